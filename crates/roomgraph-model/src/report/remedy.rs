//! The correction that would settle a diagnostic.

use crate::{Cell, Source};
use roomgraph_geometry::Xy;
use std::sync::Arc;

/// A room or door, in the working frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Subject {
    pub id: Option<String>,
    pub at: Xy,
    pub level: Option<Arc<str>>,
}

impl Subject {
    pub fn new(source: &Source, at: Xy, level: Option<&Arc<str>>) -> Self {
        Self { id: source.lasting_id().map(str::to_owned), at, level: level.cloned() }
    }

    pub fn of(cell: &Cell) -> Self {
        let id = cell.sources.first().and_then(|source| source.lasting_id()).map(str::to_owned);
        Self { id, at: cell.inner_point().xy(), level: Some(cell.level.label.clone()) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Remedy {
    Exit(Subject, bool),
    Remove(Subject),
    /// It is a plain room.
    Room(Subject),
    /// With no second room, to the outside.
    Connect(Subject, Option<Subject>),
    Disconnect(Subject, Subject),
}
