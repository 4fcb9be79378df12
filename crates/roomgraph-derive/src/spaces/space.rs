//! The result of the `spaces` stage.

use crate::recognise::RoomId;
use roomgraph_geometry::{Polygon, Volume, Xy, Xyz};
use roomgraph_model::indoor::Described;
use roomgraph_model::source::building::Entry;
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{CellKind, LevelName, SiteId, Source};
use std::fmt;
use std::sync::Arc;

roomgraph_model::id! {
    /// A position in [`Spaces::all`]. Later stages keep that order.
    pub(crate) SpaceId
}

pub(crate) struct Spaces {
    pub all: Vec<Space>,
    pub runs: Vec<Run>,
}

/// One valid solid of a room, or the place of a flight on one floor.
#[derive(Clone)]
pub(crate) struct Space {
    /// There is at least one.
    pub sources: Vec<Arc<Source>>,
    /// The kind that its type or name implies, if any.
    pub kind: Option<CellKind>,
    pub purpose: Option<Purpose>,
    pub site: SiteId,
    /// The level that it states.
    pub level: Option<LevelName>,
    pub volume: Volume,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub(crate) enum Origin {
    Room {
        room: RoomId,
        entry: Entry,
        /// The room that this one was drawn on top of.
        nested_in: Option<RoomId>,
    },
    /// A flight stands in or beside the space `host`, and is stepped onto at `access`.
    Flight { host: SpaceId, access: Xy },
    /// A correction made it, or took away the room that it stood in.
    Added,
}

/// The part of a 3D flight between two consecutive floors.
pub(crate) struct Run {
    pub kind: CellKind,
    /// The lower, then the upper.
    pub spaces: [SpaceId; 2],
    pub sources: Vec<Arc<Source>>,
    /// The outline of the flight, if one of the two spaces is a room that contains it.
    pub within: Option<Polygon>,
    /// The line that one walks up it, if its body shows that.
    pub line: Option<Vec<Xyz>>,
}

impl Space {
    pub fn footprint(&self) -> &Polygon {
        self.volume.footprint()
    }

    /// Whether it is said to lead from one floor to another.
    pub fn is_vertical(&self) -> bool {
        self.kind.is_some_and(CellKind::is_vertical)
    }

    /// Whether people can be in it, as they cannot in a void.
    pub fn has_floor(&self) -> bool {
        self.kind.is_none_or(CellKind::is_space)
    }
}

impl Origin {
    pub fn entry(self) -> Entry {
        if let Self::Room { entry, .. } = self { entry } else { Entry::Unstated }
    }

    pub fn host(self) -> Option<SpaceId> {
        if let Self::Flight { host, .. } = self { Some(host) } else { None }
    }

    pub fn is_nested_in(self, other: Self) -> bool {
        matches!((self, other), (Self::Room { nested_in, .. }, Self::Room { room, .. }) if nested_in == Some(room))
    }
}

impl AsRef<Volume> for Space {
    fn as_ref(&self) -> &Volume {
        &self.volume
    }
}

impl fmt::Display for Space {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Described(self.kind.unwrap_or(CellKind::Room), &self.sources).fmt(f)
    }
}
