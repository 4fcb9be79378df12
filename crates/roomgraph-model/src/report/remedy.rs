//! The correction that would settle a diagnostic.

use crate::indoor::Drawn;
use crate::{Cell, Source};
use roomgraph_geometry::{Segment, Xy};
use std::sync::Arc;

/// A room or door, in the working frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Subject {
    pub id: Option<String>,
    pub at: Xy,
    pub level: Option<Arc<str>>,
    /// For a room with no lasting id, its feature and its shape.
    pub drawn: Option<(Arc<Source>, Drawn)>,
    /// For a door, rooms that it belongs to.
    pub rooms: Vec<Subject>,
}

impl Subject {
    pub fn new(source: &Source, at: Xy, level: Option<&Arc<str>>) -> Self {
        let id = source.lasting_id().map(str::to_owned);
        Self { id, at, level: level.cloned(), drawn: None, rooms: Vec::new() }
    }

    pub fn of(cell: &Cell) -> Self {
        let source = cell.sources.first();
        Self {
            id: source.and_then(|source| source.lasting_id()).map(str::to_owned),
            at: cell.drawn.map_or_else(|| cell.inner_point().xy(), |drawn| drawn.at),
            level: Some(cell.level.label.clone()),
            drawn: source.cloned().zip(cell.drawn),
            rooms: Vec::new(),
        }
    }

    pub fn of_room(self, room: Self) -> Self {
        Self { rooms: vec![room], ..self }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Remedy {
    Exit(Subject, bool),
    Remove(Subject),
    /// It is a plain room.
    Room(Subject),
    /// By a door in this wall. With no second room, to the outside.
    Connect(Subject, Option<Subject>, Segment),
    Disconnect(Subject, Subject),
    /// The diagnostic's outline is a room.
    AddRoom,
}

impl Remedy {
    /// As a command to the user.
    pub fn in_words(&self) -> &'static str {
        match self {
            Self::Exit(_, true) => "Make it an exit",
            Self::Exit(_, false) => "It is not an exit",
            Self::Remove(_) => "Remove it",
            Self::Room(_) | Self::AddRoom => "Make it a room",
            Self::Connect(_, None, _) => "Add an exit",
            Self::Connect(_, Some(_), _) => "Add a door",
            Self::Disconnect(..) => "Disconnect them",
        }
    }
}
