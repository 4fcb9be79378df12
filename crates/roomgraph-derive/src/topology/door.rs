//! A door in its wall, with what lies on its two sides.

use crate::recognise::DoorwayKind;
use crate::spaces::SpaceId;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::{Polygon, Segment, Vector, Xy, Xyz};
use roomgraph_model::Source;
use std::sync::Arc;

/// A door, opening or closure surface, located in the wall of a space.
#[derive(Clone, Debug)]
pub(crate) struct Door {
    pub sources: Vec<Arc<Source>>,
    pub kind: DoorwayKind,
    pub space: SpaceId,
    pub behind: Side,
    pub aperture: Aperture,
    /// The clear width that it states.
    pub width: Option<f64>,
    /// Whether its shape gives no width, so that its aperture has the default one.
    pub has_default_width: bool,
    /// The only direction in which it may be passed.
    pub heading: Option<Xy>,
}

/// What lies behind a door.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Space(SpaceId),
    /// The open air, at any height.
    OpenAir,
    /// A shaft, a yard or an unmodelled room that is enclosed by spaces.
    Enclosed,
}

impl Door {
    pub fn other(&self) -> Option<SpaceId> {
        if let Side::Space(other) = self.behind { Some(other) } else { None }
    }

    pub fn pair(&self) -> Option<[SpaceId; 2]> {
        Some([self.space, self.other()?])
    }

    /// Its one or two spaces.
    pub fn spaces(&self) -> impl Iterator<Item = SpaceId> + use<> {
        std::iter::once(self.space).chain(self.other())
    }
}

/// The hole that a door makes in its wall.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aperture {
    /// Where it leaves the first space and where it reaches the other side. Both have that space on
    /// their left.
    pub faces: [Segment; 2],
    pub span: Span,
    /// Whether a space's own shape reaches into it.
    pub has_reveal: bool,
    /// Whether its two spaces touch, so that its wall has no thickness.
    pub is_flush: bool,
}

impl Aperture {
    pub fn centre_line(&self) -> Segment {
        let [near, far] = self.faces;
        Segment::new(near.a.lerp(far.a, 0.5), near.b.lerp(far.b, 0.5))
    }

    /// The thickness of its wall.
    pub fn depth(&self) -> f64 {
        (self.faces[1].middle() - self.faces[0].middle()).dot(self.faces[0].outward())
    }

    pub fn sill(&self) -> Xyz {
        let middle = self.centre_line().middle();
        middle.at(self.span.floor.z(middle))
    }

    /// The floor between its faces.
    pub fn threshold(&self) -> Polygon {
        let [near, far] = self.faces;
        from_points([near.b, near.a, far.a, far.b])
    }
}
