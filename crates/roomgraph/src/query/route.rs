//! The route between two places.

use crate::{Assumption, Cell, Error, Format, Model, Options, Place};
use roomgraph_model::source::assumed;
use roomgraph_write::{Overlay, json};
use std::fmt;
use std::io::{self, Write};
use std::path::Path;

/// The result of [`Model::route`]. It displays as numbered steps.
#[derive(Clone)]
pub struct Route<'a> {
    model: &'a Model,
    inner: roomgraph_model::answers::route::Route,
    options: Box<Options>,
}

impl Model {
    /// The shortest or quickest route between two places, for the profile, time, clearance and
    /// closed places of `options`. If there is none, the error says what blocks it.
    /// [`Self::query`] sets the same options with typed values.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
    /// let mut options = roomgraph::Options::default();
    /// options.profile = "wheelchair".to_owned();
    /// let model = roomgraph::convert(path)?;
    /// let route = model.route("Meeting", "exit", &options)?;
    /// assert!(route.cells().any(|cell| cell.name() == Some("Lift")));
    /// # Ok::<(), roomgraph::Error>(())
    /// ```
    pub fn route(
        &self,
        from: impl Into<Place>,
        to: impl Into<Place>,
        options: &Options,
    ) -> Result<Route<'_>, Error> {
        self.route_to_nearest(from, [to], options)
    }

    /// The best route to the nearest of some destinations that the profile can reach. As in
    /// [`Self::matrix`], a text such as `type=toilet,wheelchair=yes` stands for all spaces that match it.
    pub fn route_to_nearest(
        &self,
        from: impl Into<Place>,
        to: impl IntoIterator<Item = impl Into<Place>>,
        options: &Options,
    ) -> Result<Route<'_>, Error> {
        options.validate()?;
        let to = Vec::from_iter(to.into_iter().map(|place| place.into().into_text()));
        let to = Vec::from_iter(to.iter().map(String::as_str));
        let inner =
            roomgraph_query::route(self.furnished(), &from.into().into_text(), &to, options)?;
        Ok(Route { model: self, inner, options: Box::new(options.clone()) })
    }
}

impl<'a> Route<'a> {
    /// The length of its path in metres, climbs included.
    pub fn length(&self) -> f64 {
        self.inner.length()
    }

    /// The travel time for the profile, including waits for lifts.
    pub fn seconds(&self) -> f64 {
        self.inner.seconds
    }

    /// The cells that it passes, in order. A subdivided corridor counts as one cell.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'a>> {
        let (model, cells) = (&self.model.inner, self.model.inner.undivided().0);
        let ids = self.inner.legs.iter().map(|leg| leg.cell);
        ids.map(move |id| Cell { model, inner: &cells[id.0], id })
    }

    /// Its points on the floor, in the output's coordinates.
    pub fn path(&self) -> Vec<[f64; 3]> {
        let frame = &self.model.inner.frame;
        self.inner.path().into_iter().map(|point| frame.to_world(point).to_array()).collect()
    }

    /// Directions in English.
    pub fn steps(&self) -> &[String] {
        &self.inner.steps
    }

    /// The assumed facts that it depends on.
    pub fn assumes(&self) -> &[Assumption] {
        &self.inner.assumes
    }

    /// Whether it depends on no assumed fact.
    pub fn is_verified(&self) -> bool {
        self.assumes().is_empty()
    }

    /// An object with `length`, `seconds`, `cells`, `path`, `steps`, `assumes` and `verified`.
    pub fn to_json(&self) -> String {
        json::route(&self.model.inner, &self.inner)
    }

    /// Writes an IndoorGML `Route`, a GeoJSON line, or a picture or page with the route on it.
    pub fn write(&self, format: Format, mut out: impl Write + Send) -> io::Result<()> {
        let diagnostics = &self.model.report().diagnostics;
        format.write(
            &self.model.inner,
            diagnostics,
            Overlay::Route(&self.inner),
            Some(&self.options),
            &mut out,
        )
    }

    /// Writes a file in the format of its extension. If that fails, an existing file is unchanged.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.model.outputs().save(path.as_ref(), |format, out| self.write(format, out))
    }
}

impl fmt::Display for Route<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (step, number) in self.steps().iter().zip(1..) {
            writeln!(f, "{number:>2}. {step}")?;
        }
        let seconds = self.seconds().round();
        writeln!(f, "Length: {:.1} m", self.length())?;
        write!(f, "Time: {}:{:02} min", seconds as u64 / 60, seconds as u64 % 60)?;
        for (fact, keys) in assumed::by_fact(self.assumes()) {
            write!(f, "\nUnverified: {}", assumed::in_words(fact, &keys))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Route<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.cells()).finish()
    }
}
