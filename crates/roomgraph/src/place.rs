//! How a caller refers to a room, a door or a point.

/// A place in a building, for a query or a [`crate::Correction`]. Any string converts to
/// [`Place::Text`].
///
/// ```
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
/// use roomgraph::Place;
///
/// let model = roomgraph::convert(path)?;
/// let route = model.query().route(Place::point([2., 2.], 0), Place::name("Triage"))?;
/// assert_eq!(route.path()[0], [2., 2., 0.]);
/// # Ok::<(), roomgraph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Place {
    /// The id, name, number or key of a space or door, even if that is `exit` or `1,2`.
    Name(String),
    /// A point, and the label or number of its level. A query on one floor needs no level.
    Point([f64; 2], Option<String>),
    /// The nearest exit. As a closed place it is every exit, and in a correction the outside.
    Exit,
    /// Read as on the command line: `exit`, a name, or `x,y,level`.
    Text(String),
}

impl Place {
    /// Makes a [`Place::Name`].
    pub fn name(name: impl ToString) -> Self {
        Self::Name(name.to_string())
    }

    /// Makes a [`Place::Point`] on a level.
    pub fn point(point: impl Into<[f64; 2]>, level: impl ToString) -> Self {
        Self::Point(point.into(), Some(level.to_string()))
    }

    /// The text that the query crate resolves. A name that has another meaning there is quoted.
    pub(crate) fn into_text(self) -> String {
        let is_reserved = |name: &str| name == "exit" || name == "all" || name.contains([',', '=']);
        match self {
            Self::Name(name) if is_reserved(&name) => format!("\"{name}\""),
            Self::Name(text) | Self::Text(text) => text,
            Self::Point([x, y], Some(level)) => format!("{x:?},{y:?},{level}"),
            Self::Point([x, y], None) => format!("{x:?},{y:?}"),
            Self::Exit => "exit".to_owned(),
        }
    }
}

impl<T: AsRef<str> + ?Sized> From<&T> for Place {
    fn from(text: &T) -> Self {
        Self::Text(text.as_ref().to_owned())
    }
}

impl From<String> for Place {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}
