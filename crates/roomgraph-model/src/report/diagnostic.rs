//! What a conversion repaired, assumed or could not decide.

use crate::report::remedy::Remedy;
use crate::{Cell, Error, ErrorKind, Level, Source};
use roomgraph_geometry::{Xy, Xyz};
use serde::Serialize;
use std::fmt;
use std::sync::Arc;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The graph may be wrong or incomplete here.
    Warning,
    /// Faulty input was repaired.
    Repair,
    /// The input left something open, and this is what was chosen.
    Assumption,
}

impl Severity {
    /// The name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Repair => "repair",
            Self::Assumption => "assumption",
        }
    }
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $advice:literal,)*) => {
        /// The kinds of diagnostic. Their names are stable.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = $advice] #[serde(rename = $name)] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name in reports, such as `door-unused`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// How much it matters.
            pub fn severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity,)* }
            }

            /// What the user can do about it.
            pub fn advice(self) -> &'static str {
                match self { $(Self::$variant => $advice,)* }
            }
        }
    };
}

codes! {
    RoomDropped "room-dropped" Warning "Give the room an outline of its own, or remove it.",
    RoomExtruded "room-extruded" Warning "Add the missing floor or ceiling to keep the room's true shape.",
    RoomSplit "room-split" Warning "Check the outline; each part is a cell with the room's id.",
    BadGeometry "bad-geometry" Warning "Correct the coordinates.",
    BadValue "bad-value" Warning "Correct the attribute, or map another one in the config file.",
    DanglingLink "dangling-link" Warning "Add the missing element to the file, or remove the link.",
    DuplicateId "duplicate-id" Warning "Give each feature an id of its own.",
    LevelMissing "level-missing" Warning "Add a level attribute, or put the level in the file's name.",
    DoorUnused "door-unused" Warning "Move the door onto its wall, add the room behind it, or raise --max-wall.",
    DoorNotExit "door-not-exit" Warning "Add the space behind it, give the door the type `entrance`, or set --ground-height.",
    StairsUnused "stairs-unused" Warning "Draw it on each level that it serves.",
    ConnectionLost "connection-lost" Warning "Check the geometry here for slivers and overlaps.",
    Unreachable "unreachable" Warning "Add the missing door or stair. Where rooms have no doors at all, as the shops of most maps, add --infer-doors.",
    NoExit "no-exit" Warning "Add a door in an outer wall at ground level.",
    ObstacleIgnored "obstacle-ignored" Warning "If it does close the way, draw two spaces.",
    LayerMissed "layer-missed" Warning "Give the layer the coordinates and level names of the building, or state its CRS.",
    ExitNotAnchored "exit-not-anchored" Warning "Extend the outdoor network to it, or raise --max-anchor-distance.",
    PoorFit "poor-fit" Warning "Check the control points, and that the plan is not mirrored.",
    UnknownCrs "unknown-crs" Warning "Name the system with --crs, by its EPSG code or as well-known text.",
    PlaceDoubtful "place-doubtful" Warning "Look at it on a map. Set --crs or --axis-order if it is misplaced.",
    MappingUnused "mapping-unused" Warning "Correct the spelling in the config file, or remove the entry.",
    ShaftBroken "shaft-broken" Warning "Draw the lift on the level between, unless these are separate lifts.",
    Implausible "implausible" Warning "Mend the cause that is named, and look at the result.",
    LabelAstray "label-astray" Warning "Close the walls round it, or state their layers under [cad-layers].",
    ExitDoubtful "exit-doubtful" Warning "Draw a door there if it is a way out, and a window or a railing if it is none.",
    WallsDoubtful "walls-doubtful" Warning "See the reading with `info -o FILE.svg`, and state the layers under [cad-layers].",
    FloorsDoubtful "floors-doubtful" Warning "State the floors under [[cad-floors]] in the config file.",
    PassedOver "passed-over" Warning "Map its name to `door` or `stairs` under [categories] if it is one, and to `other` if not.",
    CorrectionUnmatched "correction-unmatched" Warning "Name the room or door as it is now called, or remove the entry.",
    JoinUnmatched "join-unmatched" Warning "Correct the row, or name the column to match by, as --join FILE:COLUMN.",
    CutShort "cut-short" Warning "Copy or export the file again, unless it is known to be whole.",
    SizeImplausible "size-implausible" Warning "Set --units to the unit that the coordinates really have.",
    NoText "no-text" Warning "Export the plan with its text as text, or name the rooms in a corrections file.",
    BuildingMoved "building-moved" Warning "Give each building an entry under [placements], or convert them with `batch`. If they are floors, state their levels.",
    OutlineRepaired "outline-repaired" Repair "Redraw the outline so that it does not cross or touch itself.",
    SolidClosed "solid-closed" Repair "Close the solid in the source.",
    OverlapRemoved "overlap-removed" Repair "Redraw the outlines if the wrong one gave way.",
    OutlinesSnapped "outlines-snapped" Repair "Lower --tolerance if these gaps are real.",
    NodeMoved "node-moved" Repair "Put each node inside its cell, and run each edge from node to node.",
    DoorsMerged "doors-merged" Repair "Nothing, unless they are separate doors.",
    TreadsMerged "treads-merged" Repair "Draw each stair as one outline, if these are several.",
    AxesSwapped "axes-swapped" Repair "Set --axis-order if this is wrong.",
    SpacesMoved "spaces-moved" Repair "Export the spaces at the heights of their storeys.",
    Corrected "corrected" Repair "Nothing, unless another room or door was meant.",
    Units "units" Assumption "Set --units or --crs if this is wrong.",
    Encoding "encoding" Assumption "Set --encoding if the text comes out wrong.",
    Projected "projected" Assumption "Set --to-crs for another system.",
    AxisOrder "axis-order" Assumption "Set --axis-order if the building is misplaced.",
    Heights "heights" Assumption "Set --storey-height, or give elevation and height attributes.",
    Levels "levels" Assumption "State storeys or levels in the input to name them.",
    GroundFloor "ground-floor" Assumption "Set --ground-height if this is wrong.",
    Buildings "buildings" Assumption "Draw the corridor that joins them, or give them the same `building` attribute, if they are one.",
    MissingId "missing-id" Assumption "Add ids to trace cells back to their features.",
    Ignored "ignored" Assumption "Set a type, or map the category in the config file, to use them.",
    FilesIgnored "files-ignored" Assumption "Name such a file by itself to learn why it is not read.",
    AttributeAssumed "attribute-assumed" Assumption "Map the right attribute in the config file if this is wrong.",
    MappingSpare "mapping-spare" Assumption "Nothing, if they are meant for other buildings.",
    RoomsEnclosed "rooms-enclosed" Assumption "Draw the rooms, or close the gaps in their walls, if these are wrong.",
    PartsAsRooms "parts-as-rooms" Assumption "Model the rooms as Room features if this is wrong.",
    TypeAssumed "type-assumed" Assumption "Set the type if this is wrong.",
    CadLayers "cad-layers" Assumption "State the layers under [cad-layers] in the config file if this is wrong.",
    CadViews "cad-views" Assumption "State the floors under [[cad-floors]] in the config file if this is wrong.",
    Footways "footways" Assumption "Map the corridors as areas, and the doors as nodes, if these are wrong.",
    DoorInferred "door-inferred" Assumption "Draw the door if it is elsewhere.",
    Corridor "corridor" Assumption "Set the type if this is wrong.",
    OpenPassage "open-passage" Assumption "Draw a wall or a door between them if they are separate.",
    StairsAssumed "stairs-assumed" Assumption "Draw the stair on the upper level too.",
    Placed "placed" Assumption "Add control points to check the fit.",
    AllLevels "all-levels" Assumption "Add a level attribute, or put the level in the file's name.",
    LayerClass "layer-class" Assumption "Set --layer-class if this is wrong.",
    Joined "joined" Assumption "Name the column as --join FILE:COLUMN, or map columns in the config file, if this is wrong.",
    NotKept "not-kept" Assumption "Keep the input too, or choose a version or format that holds it.",
    DoorModel "door-model" Assumption "Set --doors to choose.",
}

/// The codes of which any one keeps a result from being called sound.
const DOUBTS: [Code; 9] = {
    use Code::*;
    [
        RoomDropped,
        BadGeometry,
        ConnectionLost,
        PoorFit,
        ExitDoubtful,
        WallsDoubtful,
        FloorsDoubtful,
        CutShort,
        SizeImplausible,
    ]
};

/// One thing that was repaired, assumed or left undecided.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What kind of thing it is.
    pub code: Code,
    /// The code's severity.
    pub severity: Severity,
    /// What happened.
    pub message: String,
    /// The code's advice.
    pub advice: &'static str,
    /// The feature's id, or its name if it has none.
    pub feature: Option<String>,
    /// The input file, as it was given.
    pub file: Option<String>,
    /// The place in the file, such as `line 12`.
    pub place: Option<String>,
    /// The line number in [`Self::place`], if it has one.
    #[serde(skip)]
    pub line: Option<u64>,
    /// The name of the building, if the model has several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub building: Option<String>,
    /// The label of the level.
    pub level: Option<String>,
    /// The spot, in the output's coordinates.
    pub position: Option<[f64; 3]>,
    /// A suggested entry for a corrections file that would settle it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub correction: Option<String>,
    /// What the suggested correction does.
    #[doc(hidden)]
    #[serde(skip)]
    pub remedy: Option<Box<Remedy>>,
    /// Whether it keeps the result from being called sound.
    #[doc(hidden)]
    #[serde(skip)]
    pub is_doubt: bool,
    /// If it sums up many cases, each of them. Only the page shows these.
    #[doc(hidden)]
    #[serde(skip)]
    pub cases: Vec<Diagnostic>,
    /// The outline of the area that it is about, in the working frame.
    #[doc(hidden)]
    #[serde(skip)]
    pub outline: Vec<Xy>,
    /// If it reports on an entry of a corrections file, that entry in words.
    #[doc(hidden)]
    #[serde(skip)]
    pub entry: Option<String>,
}

#[doc(hidden)]
impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.severity(),
            message: message.into(),
            advice: code.advice(),
            feature: None,
            file: None,
            place: None,
            line: None,
            building: None,
            level: None,
            position: None,
            correction: None,
            remedy: None,
            cases: Vec::new(),
            outline: Vec::new(),
            entry: None,
            is_doubt: DOUBTS.contains(&code),
        }
    }

    /// For a code of which only some cases keep the result from being called sound.
    pub fn doubting(self, is_doubt: bool) -> Self {
        Self { is_doubt: self.is_doubt || is_doubt, ..self }
    }

    pub fn settled_by(self, remedy: impl Into<Option<Remedy>>) -> Self {
        Self { remedy: remedy.into().map(Box::new), ..self }
    }

    /// The error that an input has no rooms, with this as one cause.
    pub fn to_error(&self, failure: &str) -> Error {
        let cause = format!("{failure}; for one, {}", self.message);
        let mut error = Error::new(cause).of_kind(ErrorKind::NoRooms);
        (error.file, error.place) = (self.file.clone(), self.place.clone());
        error
    }

    pub fn in_file(self, file: &str) -> Self {
        Self { file: Some(file.to_owned()), ..self }
    }

    pub fn in_building(self, building: Option<String>) -> Self {
        Self { building, ..self }
    }

    pub fn about(self, source: &Source) -> Self {
        let feature = source.id.clone().or_else(|| source.name.clone());
        let line = if let crate::Place::Line(line) = source.place { Some(line) } else { None };
        Self { feature, line, place: source.place.describe(), ..self.in_file(&source.file) }
    }

    pub fn at(self, position: Xyz) -> Self {
        Self { position: Some(position.to_array()), ..self }
    }

    pub fn on_level(self, label: Option<&str>) -> Self {
        Self { level: label.filter(|label| !label.is_empty()).map(str::to_owned), ..self }
    }

    pub fn on(self, cell: &Cell) -> Self {
        self.on_level(Some(&cell.level.label))
    }

    /// About the first of some features, if there is one.
    pub fn about_first(self, sources: &[Arc<Source>]) -> Self {
        match sources.first() {
            Some(source) => self.about(source),
            None => self,
        }
    }

    pub fn about_cell(self, cell: &Cell) -> Self {
        self.on(cell).at(cell.inner_point()).about_first(&cell.sources)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}[{}]: ", self.severity.name(), self.code.name())?;
        for part in [&self.file, &self.place].into_iter().flatten() {
            write!(f, "{part}: ")?;
        }
        if let Some(building) = &self.building {
            write!(f, "building {building:?}: ")?;
        }
        f.write_str(&self.message)?;
        match (&self.level, self.position) {
            (Some(level), Some([x, y, _])) => {
                write!(f, " ({}, at {x:.2}, {y:.2})", Level::called(level))
            }
            (None, Some([x, y, z])) => write!(f, " (at {x:.2}, {y:.2}, {z:.2})"),
            _ => Ok(()),
        }
    }
}
