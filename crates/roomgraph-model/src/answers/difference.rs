//! How two models of one building differ.

use roomgraph_geometry::{Polygon, Segment};
use serde::Serialize;
use std::fmt;

/// What was added, removed and changed from one model to another. Rooms are named by their ids, or
/// else by their names.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The rooms, corridors, stairs and lifts.
    pub cells: Changes<String>,
    /// Each is the pair that it joins. The open air is `OUTSIDE`.
    pub connections: Changes<[String; 2]>,
    /// The rooms that had a way out, and have none now.
    pub cut_off: Vec<String>,
    /// A line for each of the changed rooms and connections, saying how.
    pub details: Vec<String>,
    #[doc(hidden)]
    #[serde(skip)]
    pub plans: Vec<Plan>,
}

/// The things of one kind that differ.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Changes<T> {
    /// Only in the new model.
    pub added: Vec<T>,
    /// Only in the old model.
    pub removed: Vec<T>,
    /// In both, as the new one calls them.
    pub changed: Vec<T>,
}

/// One level of both models, in the working frame of the old.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub level: String,
    pub rooms: Vec<(Status, String, Polygon)>,
    pub connections: Vec<(Status, Segment)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Same,
    Changed,
    Added,
    CutOff,
    Removed,
}

impl Difference {
    /// Whether the models are alike.
    pub fn is_empty(&self) -> bool {
        self.lines().is_empty()
    }

    /// All of it as JSON.
    pub fn to_json(&self) -> String {
        // Plain data with string keys always serialises.
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    #[doc(hidden)]
    pub fn lines(&self) -> Vec<(Status, String)> {
        let Self { cells, connections, cut_off, details, .. } = self;
        let mut lines = Vec::new();
        for (status, word, rooms, pairs) in [
            (Status::Added, "added", &cells.added, &connections.added),
            (Status::Removed, "removed", &cells.removed, &connections.removed),
        ] {
            lines.extend(rooms.iter().map(|room| (status, format!("{word}: room {room:?}"))));
            lines.extend(
                pairs.iter().map(|[a, b]| (status, format!("{word}: connection {a:?} - {b:?}"))),
            );
        }
        lines.extend(details.iter().map(|detail| (Status::Changed, format!("changed: {detail}"))));
        lines.extend(
            cut_off.iter().map(|room| {
                (Status::CutOff, format!("cut off: room {room:?} has lost its way out"))
            }),
        );
        lines
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let lines = Vec::from_iter(self.lines().into_iter().map(|(_, line)| line));
        f.write_str(&if lines.is_empty() { "no difference".to_owned() } else { lines.join("\n") })
    }
}
