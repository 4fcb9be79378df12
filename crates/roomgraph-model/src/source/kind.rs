//! The kinds of cell and boundary.

/// What a cell is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum CellKind {
    /// A space that people stay in.
    Room,
    /// A corridor, hall or lobby.
    Corridor,
    /// A stair or stairwell.
    Stairs,
    /// A lift shaft.
    Elevator,
    /// An escalator.
    Escalator,
    /// A ramp.
    Ramp,
    /// A thick door between two rooms.
    Door,
    /// A thick doorway with no leaf.
    Opening,
    /// A thick door to the outside.
    Exit,
    /// A thick wall.
    Wall,
    /// A space with no floor.
    Void,
    /// A cell of a further layer: a zone, or where the same sensors are received.
    Zone,
    /// Furniture, or another obstacle.
    Object,
}

impl CellKind {
    /// The kind with this name.
    #[doc(hidden)]
    pub fn named(name: &str) -> Option<Self> {
        use CellKind::*;
        [
            Room, Corridor, Stairs, Elevator, Escalator, Ramp, Door, Opening, Exit, Wall, Void,
            Zone, Object,
        ]
        .into_iter()
        .find(|kind| kind.name() == name)
    }

    /// How one moves in it, where the input does not say.
    #[doc(hidden)]
    pub fn locomotion(self) -> &'static str {
        if matches!(self, Self::Elevator | Self::Ramp) { "Rolling" } else { "Walking" }
    }

    /// The kind's name in plans and reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Room => "room",
            Self::Corridor => "corridor",
            Self::Stairs => "stairs",
            Self::Elevator => "elevator",
            Self::Escalator => "escalator",
            Self::Ramp => "ramp",
            Self::Door => "door",
            Self::Opening => "opening",
            Self::Exit => "exit",
            Self::Wall => "wall",
            Self::Void => "void",
            Self::Zone => "zone",
            Self::Object => "object",
        }
    }

    /// Whether it leads from one floor to another.
    pub fn is_vertical(self) -> bool {
        matches!(self, Self::Stairs | Self::Elevator | Self::Escalator | Self::Ramp)
    }

    /// Whether it is there to be passed through: a corridor, or a way between floors.
    pub fn is_circulation(self) -> bool {
        self == Self::Corridor || self.is_vertical()
    }

    /// Whether it is a thick door, opening or exit.
    pub fn is_doorway(self) -> bool {
        matches!(self, Self::Door | Self::Opening | Self::Exit)
    }

    /// Whether it is a room or a circulation space.
    pub fn is_space(self) -> bool {
        self == Self::Room || self.is_circulation()
    }
}

/// What a room is used for, as far as IndoorGML has a code for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Office,
    Meeting,
    Classroom,
    Laboratory,
    Library,
    Kitchen,
    Dining,
    Bedroom,
    Bathroom,
    Toilet,
    Storage,
    Shop,
}

impl Purpose {
    pub const ALL: [Self; 12] = {
        use Purpose::*;
        [
            Office, Meeting, Classroom, Laboratory, Library, Kitchen, Dining, Bedroom, Bathroom,
            Toilet, Storage, Shop,
        ]
    };

    /// Whether visitors look for such a room, which makes it a point of interest.
    pub fn is_sought(self) -> bool {
        matches!(self, Self::Toilet | Self::Shop | Self::Dining | Self::Library)
    }

    /// Its class and its function in Annex D of IndoorGML 1.0.
    pub fn codes(self) -> [&'static str; 2] {
        match self {
            Self::Office => ["1000", "2090"],
            Self::Meeting => ["1000", "2280"],
            Self::Classroom => ["1020", "1190"],
            Self::Laboratory => ["1060", "2060"],
            Self::Library => ["1020", "1430"],
            Self::Kitchen => ["1070", "2540"],
            Self::Dining => ["1070", "2340"],
            Self::Bedroom => ["1110", "2520"],
            Self::Bathroom => ["1070", "4030"],
            Self::Toilet => ["1070", "4040"],
            Self::Storage => ["1090", "3750"],
            Self::Shop => ["1010", "3800"],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Office => "office",
            Self::Meeting => "meeting",
            Self::Classroom => "classroom",
            Self::Laboratory => "laboratory",
            Self::Library => "library",
            Self::Kitchen => "kitchen",
            Self::Dining => "dining",
            Self::Bedroom => "bedroom",
            Self::Bathroom => "bathroom",
            Self::Toilet => "toilet",
            Self::Storage => "storage",
            Self::Shop => "shop",
        }
    }
}

/// What a boundary is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoundaryKind {
    /// A thin door between two spaces.
    Door,
    /// A thin door to the outside, or the outer face of a thick one.
    Exit,
    /// Nothing is built here: an open passage, or the face of a thick door.
    Open,
    /// Between two parts of one space.
    Virtual,
    /// Where a stair, lift, escalator or ramp passes from one floor to the next.
    Vertical(CellKind),
    /// Between cells side by side, with no way through.
    Wall,
    /// Between a cell and the one over it, with no way through.
    Slab,
    /// Between two cells of a further layer.
    Border,
}

impl BoundaryKind {
    #[doc(hidden)]
    pub fn named(name: &str) -> Option<Self> {
        let vertical = CellKind::named(name).filter(|kind| kind.is_vertical()).map(Self::Vertical);
        use BoundaryKind::*;
        let others = [Door, Exit, Open, Virtual, Wall, Slab, Border];
        vertical.or(others.into_iter().find(|kind| kind.name() == name))
    }

    /// Whether people can cross it.
    pub fn is_passable(self) -> bool {
        !matches!(self, Self::Wall | Self::Slab | Self::Border)
    }

    /// The name in tables, such as `door`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Door => "door",
            Self::Exit => "exit",
            Self::Open => "open",
            Self::Virtual => "virtual",
            Self::Vertical(kind) => kind.name(),
            Self::Wall => "wall",
            Self::Slab => "slab",
            Self::Border => "border",
        }
    }
}
