//! Lines and text that state no meaning, with blocks expanded and curves made of chords.
//!
//! Any reader can give its file in this form, and the rooms and doors are then found in it.

use crate::Place;
use crate::options::Units;
use crate::source::attributes::Attributes;
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::{Bounds, Segment, Xy};
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    /// The level that it is stated to show.
    pub level: Option<crate::LevelName>,
    /// The unit that it states, which may just be the default of its template.
    pub units: Option<Units>,
    /// If it is a print, the millimetres of paper in each of its units. It then has no unit on the ground.
    pub paper_unit: Option<f64>,
    /// The longer side of a print's page, in its units.
    pub page_length: f64,
    pub layers: Vec<Layer>,
    pub figures: Vec<Figure>,
    pub texts: Vec<Text>,
    /// Where a print has text that cannot be read, as it is drawn as outlines.
    pub lettering: Vec<Xy>,
    pub inserts: Vec<Insert>,
    pub dimensions: Vec<Dimension>,
    /// The arrows of notes and labels, each from its tail to its tip.
    pub leaders: Vec<Segment>,
    /// The entities whose geometry cannot be used, each with the cause.
    pub faults: Vec<(Origin, String)>,
    /// The entities of a type that is not read, each with that type.
    pub unread: Vec<(Origin, String)>,
}

#[derive(Clone, Debug)]
pub struct Layer {
    pub name: String,
    pub is_off: bool,
    pub is_frozen: bool,
}

impl Layer {
    pub fn is_hidden(&self) -> bool {
        self.is_off || self.is_frozen
    }
}

/// Where something in the drawing came from.
#[derive(Clone, Debug)]
pub struct Origin {
    /// Its handle, after those of the block references that it is in.
    pub id: Option<String>,
    pub place: Place,
    /// A position in [`Drawing::layers`].
    pub layer: usize,
    /// The innermost block reference that it is in: a position in [`Drawing::inserts`].
    pub insert: Option<usize>,
    /// The attributes of the innermost enclosing block reference that has any.
    pub attributes: Option<Arc<Attributes>>,
}

/// A line, a curve, or one filled patch.
#[derive(Clone, Debug)]
pub struct Figure {
    pub origin: Origin,
    /// If it is closed, the last is the first.
    pub points: Vec<Xy>,
    pub holes: Vec<Vec<Xy>>,
    pub is_fill: bool,
    pub pen: Pen,
}

/// How a line is drawn. In a drawing with one layer, only this distinguishes the walls.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pen {
    /// The number of its colour, unless it has that of its layer or block.
    pub colour: Option<i64>,
    /// Dashed lines show what is overhead or hidden, and the axes.
    pub is_dashed: bool,
    /// The width of a wide polyline; otherwise zero.
    pub width: f64,
}

impl Figure {
    pub fn strokes(&self) -> impl Iterator<Item = Segment> {
        self.lines().flat_map(|line| legs(line))
    }

    pub fn lines(&self) -> impl Iterator<Item = &Vec<Xy>> {
        std::iter::once(&self.points).chain(&self.holes)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::flat(self.points.iter().copied())
    }
}

#[derive(Clone, Debug)]
pub struct Text {
    pub origin: Origin,
    /// Without formatting. It may have several lines.
    pub content: String,
    /// The tag, if it is an attribute of a block reference.
    pub tag: Option<String>,
    pub is_visible: bool,
    pub height: f64,
    /// From its middle to the end of its longest line.
    pub half_line: Xy,
    /// The points that it may refer to, the likelier first.
    pub spots: [Xy; 2],
}

/// A length that is written on the drawing.
#[derive(Clone, Debug)]
pub struct Dimension {
    /// As it is drawn, in the unit of the file.
    pub length: f64,
    pub text: String,
}

/// One placed copy of a block.
#[derive(Clone, Debug)]
pub struct Insert {
    pub origin: Origin,
    pub block: String,
}

impl Drawing {
    /// The block references that enclose an entity, from the innermost outwards.
    pub fn inserts_round(&self, origin: &Origin) -> impl Iterator<Item = usize> {
        std::iter::successors(origin.insert, |&insert| self.inserts[insert].origin.insert)
    }
}
