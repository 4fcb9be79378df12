//! Guesses and rejections that a correction may still settle.
//!
//! A stage records one here, with what it is about, instead of reporting it. Those that are left
//! after the corrections become diagnostics, so no diagnostic ever has to be taken back.

use roomgraph_geometry::Xyz;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_model::{Diagnostic, Level, Source};
use std::sync::Arc;

#[derive(Clone, PartialEq)]
pub enum About {
    /// The connection at this point.
    Way(Xyz),
    /// A door with one room, at this point, that is not taken for an exit.
    RejectedDoor(Xyz, Arc<Source>, Level),
    /// A door that stands in no wall.
    UnusedDoor(Arc<Source>),
    /// The stair or lift with this inner point, which joins no floors.
    UnusedStairs(Xyz),
}

#[derive(Default)]
pub struct Doubts(Vec<(About, Diagnostic)>);

impl Doubts {
    pub fn add(&mut self, about: About, note: Diagnostic) {
        self.0.push((about, note));
    }

    /// Adds a doubt about the connection at a point, and places its diagnostic there.
    pub fn add_way(&mut self, at: Xyz, note: Diagnostic) {
        self.add(About::Way(at), note.at(at));
    }

    /// Drops the doubts that pass a test, and returns whether there were any.
    pub fn settle(&mut self, is_settled: impl Fn(&About) -> bool) -> bool {
        self.0.extract_if(.., |(about, _)| is_settled(about)).count() > 0
    }

    /// Drops those about the connection or the rejected door at a point.
    pub fn settle_way(&mut self, point: Xyz) -> bool {
        self.settle(|about| matches!(about, About::Way(at) | About::RejectedDoor(at, ..) if (*at - point).length() < SURVEY))
    }

    pub fn subjects(&self) -> impl Iterator<Item = &About> {
        self.0.iter().map(|(about, _)| about)
    }

    /// The doors that make no connection.
    pub fn unused_doors(&self) -> Vec<Arc<Source>> {
        let door = |about: &About| match about {
            About::RejectedDoor(_, door, _) | About::UnusedDoor(door) => Some(door.clone()),
            About::Way(_) | About::UnusedStairs(_) => None,
        };
        self.subjects().filter_map(door).collect()
    }

    pub fn into_diagnostics(self) -> impl Iterator<Item = Diagnostic> {
        self.0.into_iter().map(|(_, note)| note)
    }
}
