//! How two models of one building differ.

use crate::CellKind;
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
    #[doc(hidden)]
    #[serde(skip)]
    pub changes: Vec<Change>,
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

/// One level of the new model, in the working frame of the old.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub level: String,
    pub rooms: Vec<Room>,
    /// The line of each door, and whether it is an exit.
    pub doors: Vec<(Vec<Segment>, bool)>,
}

#[derive(Clone, Debug)]
pub struct Room {
    pub id: Option<String>,
    pub name: Option<String>,
    pub kind: CellKind,
    pub plan: Polygon,
}

/// A room or a connection that differs, as the page shows it.
#[derive(Clone, Debug)]
pub struct Change {
    pub status: Status,
    pub title: String,
    /// Each property with its old and its new value.
    pub values: Vec<[String; 3]>,
    pub marks: Vec<Mark>,
}

/// Where a change is on one level, in the old model or in the new.
#[derive(Clone, Debug)]
pub struct Mark {
    pub level: String,
    pub is_old: bool,
    pub outlines: Vec<Polygon>,
    /// For a connection, the line from the middle of one of its rooms to its door.
    pub link: Option<Segment>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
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

    fn lines(&self) -> Vec<String> {
        let Self { cells, connections, cut_off, details, .. } = self;
        let mut lines = Vec::new();
        for (word, rooms, pairs) in [
            ("added", &cells.added, &connections.added),
            ("removed", &cells.removed, &connections.removed),
        ] {
            lines.extend(rooms.iter().map(|room| format!("{word}: room {room:?}")));
            lines.extend(pairs.iter().map(|[a, b]| format!("{word}: connection {a:?} - {b:?}")));
        }
        lines.extend(details.iter().map(|detail| format!("changed: {detail}")));
        lines.extend(
            cut_off.iter().map(|room| format!("cut off: room {room:?} has lost its way out")),
        );
        lines
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let lines = self.lines();
        f.write_str(&if lines.is_empty() { "no difference".to_owned() } else { lines.join("\n") })
    }
}
