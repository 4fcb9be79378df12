//! What is wrong with an IndoorGML file or an IMDF archive.

use crate::Place;
use roomgraph_geometry::Xyz;
use serde::Serialize;
use std::fmt;

macro_rules! rules {
    ($($variant:ident $name:literal $meaning:literal,)*) => {
        /// The kinds of fault. Their names are stable.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = $meaning] #[serde(rename = $name)] $variant,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The code in verdicts, such as `node-outside`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

rules! {
    Structure "structure" "An element lacks what the model requires of it, or links to one of the wrong class.",
    DuplicateId "duplicate-id" "Two elements have one id.",
    DanglingLink "dangling-link" "A link points at nothing in the file.",
    Duality "duality" "The dual of a cell or boundary names another as its own dual.",
    EdgeEnds "edge-ends" "An edge does not join two nodes of its layer, or a node lists an edge that is not its own.",
    LinkLayers "link-layers" "An inter-layer connection does not join two layers, with a member of each in their order.",
    Theme "theme" "A feature does not belong to its layer's theme.",
    Dimension "dimension" "A boundary is not one dimension lower than its cell.",
    MixedDoors "mixed-doors" "There are both thin and thick doors.",
    ThickDoorClass "thick-door-class" "A thick door is no ConnectionSpace or AnchorSpace.",
    ThinDoorClass "thin-door-class" "A thin door is no ConnectionBoundary or AnchorBoundary.",
    DoorWallBoundary "door-wall-boundary" "The boundary of a thick door and a thick wall is navigable.",
    BadGeometry "bad-geometry" "Coordinates cannot be read, a ring is open, a face is not flat, or an outline crosses itself.",
    OpenSolid "open-solid" "An edge of a solid has no opposite twin.",
    InsideOut "inside-out" "The faces of a solid look inwards.",
    SelfIntersection "self-intersection" "The faces of a solid pass through each other.",
    Overlap "overlap" "Two cells of a layer overlap.",
    SubspaceLayer "subspace-layer" "A cell lies within another of its layer.",
    ObjectOverlap "object-overlap" "An object space overlaps another cell of its layer.",
    BoundaryOverlap "boundary-overlap" "Two boundaries of a layer intersect.",
    BoundaryOutside "boundary-outside" "A boundary reaches beyond its cell.",
    NodeOutside "node-outside" "A node lies outside its cell.",
    EdgeGeometry "edge-geometry" "An edge crosses itself, or does not run from its first node to its second.",
    CellsApart "cells-apart" "A way joins cells that do not touch.",
    LinkRelation "link-relation" "The cells of an inter-layer connection do not lie as it says.",
    BadValue "bad-value" "A property of an IMDF feature has a value that is not allowed.",
    NotCovered "not-covered" "An IMDF feature reaches beyond the one that it belongs to.",
}

/// One breach of a rule.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// The rule.
    pub code: Rule,
    /// For IMDF, the name that the specification gives the rule.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    /// What is wrong.
    pub message: String,
    /// The ids of the elements, the one at fault first.
    pub ids: Vec<String>,
    /// The place of the first in the file, such as `line 12`.
    pub place: Option<String>,
    /// The spot, in the file's coordinates.
    pub position: Option<[f64; 3]>,
}

#[doc(hidden)]
impl Fault {
    pub fn new(code: Rule, id: &str, place: Place, message: String) -> Self {
        let (ids, place) = (vec![id.to_owned()], place.describe());
        Self { code, rule: None, message, ids, place, position: None }
    }

    pub fn and(mut self, id: &str) -> Self {
        self.ids.push(id.to_owned());
        self
    }

    pub fn at(self, position: Xyz) -> Self {
        Self { position: Some(position.to_array()), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // With `{:#}`, the caller writes the severity.
        write!(f, "{}[{}]: ", if f.alternate() { "" } else { "fault" }, self.code.name())?;
        self.place.iter().try_for_each(|place| write!(f, "{place}: "))?;
        f.write_str(&self.message.replace(char::is_control, " "))?;
        self.rule.iter().try_for_each(|rule| write!(f, " [{rule}]"))?;
        self.position.iter().try_for_each(|[x, y, z]| write!(f, " (at {x}, {y}, {z})"))
    }
}
