//! A way through a model.

use crate::{Assumption, Cell, Diagnostic, Error, Format, Model};
use roomgraph_model::IndoorModel;
use roomgraph_write::{Overlay, json};
use std::fmt;
use std::io::{self, Write};
use std::path::Path;

/// The result of [`crate::Model::route`]. It displays as numbered steps.
#[derive(Clone)]
pub struct Route<'a> {
    pub(crate) owner: &'a Model,
    pub(crate) model: &'a IndoorModel,
    pub(crate) diagnostics: &'a [Diagnostic],
    pub(crate) inner: roomgraph_model::answers::route::Route,
}

impl<'a> Route<'a> {
    /// The length of its path in metres, climbs included.
    pub fn length(&self) -> f64 {
        self.inner.length()
    }

    /// How long it takes the profile, with any waits for lifts.
    pub fn seconds(&self) -> f64 {
        self.inner.seconds
    }

    /// The cells that it passes, in order. Corridors are whole, however the model divides them.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'a>> {
        let (model, cells) = (self.model, self.model.undivided().0);
        self.inner.legs.iter().map(move |leg| Cell {
            model,
            inner: &cells[leg.cell.0],
            id: leg.cell,
        })
    }

    /// Its points on the floor, in the output's coordinates.
    pub fn path(&self) -> Vec<[f64; 3]> {
        self.inner
            .path()
            .into_iter()
            .map(|point| self.model.frame.to_world(point).to_array())
            .collect()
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
        json::route(self.model, &self.inner)
    }

    /// Writes an IndoorGML `Route`, a GeoJSON line, or a picture or page with the route on it.
    pub fn write(&self, format: Format, mut out: impl Write + Send) -> io::Result<()> {
        format.write(self.model, self.diagnostics, Overlay::Route(&self.inner), &mut out)
    }

    /// Writes a file in the format of its extension. If that fails, an older file stays whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        crate::output::save(self.owner.outputs(), path.as_ref(), |format, out| {
            self.write(format, out)
        })
    }
}

impl fmt::Display for Route<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.steps()
            .iter()
            .zip(1..)
            .try_for_each(|(step, number)| writeln!(f, "{number:>2}. {step}"))?;
        let seconds = self.seconds().round();
        writeln!(f, "Length: {:.1} m", self.length())?;
        write!(f, "Time: {}:{:02} min", seconds as u64 / 60, seconds as u64 % 60)?;
        for (fact, keys) in roomgraph_model::source::assumed::by_fact(self.assumes()) {
            write!(f, "\nUnverified: {}", roomgraph_model::source::assumed::in_words(fact, &keys))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Route<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.cells()).finish()
    }
}
