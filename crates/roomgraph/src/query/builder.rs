//! Typed options for routes, analyses and matrices.

use crate::{Analysis, Error, Matrix, Measure, Model, Options, Place, Profile, Route};

/// Who travels, which decides the doors, stairs and lifts that can be used.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Traveller {
    /// The built-in profile `walk`.
    Walk,
    /// The built-in profile `wheelchair`.
    Wheelchair,
    /// The built-in profile `visitor`.
    Visitor,
    /// The built-in profile `evacuation`.
    Evacuation,
    /// An entry of [`Options::profiles`].
    Named(String),
    /// A profile that is defined here. Results call it `custom`.
    Custom(Profile),
}

/// The options of a route, an analysis or a matrix, made by [`Model::query`].
///
/// ```
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
/// use roomgraph::{ErrorKind, Place, Traveller};
///
/// let model = roomgraph::convert(path)?;
/// let query = model.query().traveller(Traveller::Wheelchair).closed("Lift");
/// assert_eq!(query.route("Meeting", Place::Exit).unwrap_err().kind(), ErrorKind::NoRoute);
/// # Ok::<(), roomgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Query<'a> {
    model: &'a Model,
    options: Options,
}

impl Model {
    /// Starts a query with the options that the model was converted with.
    pub fn query(&self) -> Query<'_> {
        Query { model: self, options: self.options.clone() }
    }
}

impl<'a> Query<'a> {
    /// Sets who travels. An analysis then uses this profile for egress too.
    pub fn traveller(mut self, traveller: Traveller) -> Self {
        self.options.profile = match traveller {
            Traveller::Walk => "walk".to_owned(),
            Traveller::Wheelchair => "wheelchair".to_owned(),
            Traveller::Visitor => "visitor".to_owned(),
            Traveller::Evacuation => "evacuation".to_owned(),
            Traveller::Named(name) => name,
            Traveller::Custom(profile) => {
                self.options.profiles.insert("custom".to_owned(), profile);
                "custom".to_owned()
            }
        };
        self.options.egress_profile = Some(self.options.profile.clone());
        self
    }

    /// Applies opening hours at this local time.
    pub fn time(mut self, time: chrono::NaiveDateTime) -> Self {
        self.options.time = Some(time.format("%Y-%m-%dT%H:%M:%S").to_string());
        self
    }

    /// Treats a door or space as closed. If several share the name, all are closed.
    pub fn closed(mut self, place: impl Into<Place>) -> Self {
        self.options.closed.push(place.into().into_text());
        self
    }

    /// Chooses between the shortest and the quickest route.
    pub fn by(mut self, measure: Measure) -> Self {
        self.options.by = measure;
        self
    }

    /// Sets the distance to keep from walls where there is room, in metres.
    pub fn clearance(mut self, metres: f64) -> Self {
        self.options.clearance = metres;
        self
    }

    /// Sets the longest egress distance that passes an analysis, in metres.
    pub fn max_egress(mut self, metres: f64) -> Self {
        self.options.max_egress = Some(metres);
        self
    }

    /// Runs [`Model::route`] with these options.
    pub fn route(&self, from: impl Into<Place>, to: impl Into<Place>) -> Result<Route<'a>, Error> {
        self.model.route(from, to, &self.options)
    }

    /// Runs [`Model::analyse`] with these options.
    pub fn analyse(&self) -> Result<Analysis<'a>, Error> {
        self.model.analyse(&self.options)
    }

    /// Runs [`Model::matrix`] with these options.
    pub fn matrix(&self, from: &[Place], to: &[Place]) -> Result<Matrix<'a>, Error> {
        self.model.matrix(from, to, &self.options)
    }
}
