//! What a feature of an input stands for.

use crate::CellKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// With its kind, if the input states one.
    Space(Option<CellKind>),
    Door,
    /// A door that is stated to lead outside.
    Entrance,
    /// A doorway with no leaf.
    Opening,
    /// A virtual face that closes a space.
    Closure,
    /// An upright face that is said to be virtual, which exporters also say of faces that they
    /// cannot name. With the number, in its file, of the one space that says so.
    Virtual(Option<u32>),
    Window,
    Wall,
    /// The body of a column, which closes rooms as a wall does.
    Column,
    /// The tops and undersides of a floor or a roof.
    Slab,
    /// It keeps people on a balcony, and closes no room.
    Railing,
    /// The body of a stair, lift, escalator or ramp, standing in rooms.
    Flight(CellKind),
    Obstacle,
    /// The furniture of a 3D model that is read without `--objects`. Only routes keep off it.
    Furniture,
    /// A point that gives its name to the enclosed room that it lies in.
    Label,
    /// The outer edge of a floor, which closes the rooms that walls leave open.
    Outline,
    /// A node or link of a pedestrian network.
    Path,
    /// A line among the rooms of a map, along which one can walk. As a point, it is a kerb or a
    /// gate on such a line.
    Footway {
        is_indoors: bool,
        /// A corridor, or steps or an escalator within one level.
        kind: CellKind,
    },
    /// Something that has no part in the network.
    Other,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Space(kind) => kind.unwrap_or(CellKind::Room).name(),
            Self::Door => "door",
            Self::Entrance => "entrance",
            Self::Opening => "opening",
            Self::Closure | Self::Virtual(_) => "closure",
            Self::Window => "window",
            Self::Wall => "wall",
            Self::Column => "column",
            Self::Slab => "slab",
            Self::Footway { .. } => "footway",
            Self::Railing => "railing",
            Self::Flight(_) => "flight",
            Self::Obstacle => "obstacle",
            Self::Furniture => "furniture",
            Self::Label => "label",
            Self::Outline => "outline",
            Self::Path => "path",
            Self::Other => "other",
        }
    }

    /// That of a space, if it states one.
    pub fn kind(self) -> Option<CellKind> {
        if let Self::Space(kind) = self { kind } else { None }
    }

    pub fn is_space(self) -> bool {
        matches!(self, Self::Space(_))
    }

    /// Whether it is a way through a wall.
    pub fn is_doorway(self) -> bool {
        matches!(self, Self::Door | Self::Entrance | Self::Opening)
    }
}
