//! An upright oriented box that approximates a door, a window, an opening or a shaft.

use crate::formats::ifc::project::bounds;
use crate::formats::ifc::shape::extruded;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::{least, range};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Bounds, Face, Segment, Vector, Xy, Xyz};

/// Faces within this angle (a sine) of each other are sides of one wall.
const PARALLEL: f64 = 0.2;

/// An opening that leaves no more of its wall than this (m) goes through: the rest is a finish.
const SKIN: f64 = 0.03;

#[derive(Clone, Copy)]
pub(crate) struct UprightBox {
    /// Once it is fitted into a wall, its length runs along that, even if it is the shorter side.
    pub plan: RotatedRect,
    pub low: f64,
    pub high: f64,
}

impl UprightBox {
    pub fn around(faces: &[Face]) -> Option<Self> {
        let Bounds { min, max } = bounds(faces);
        Some(Self { plan: RotatedRect::around(corners(faces))?, low: min.z, high: max.z })
    }

    /// The part of an opening that lies in its wall, and whether it goes through. Exporters make
    /// openings deeper than their walls, some by metres.
    pub fn in_wall(opening: &[Face], wall: &[Face]) -> Option<(Self, bool)> {
        let whole = Self::around(opening)?;
        let (centre, reach) = (whole.plan.centre, whole.plan.length / 2.0 + SKIN);
        let is_beside = |side: &Segment| {
            let along = (centre - side.a).dot(side.direction());
            (0.0..=side.length()).contains(&along)
        };
        let sides: Vec<Segment> = wall.iter().filter_map(foot).filter(is_beside).collect();
        let crossed = sides.iter().filter(|side| side.distance(centre) <= reach);
        let Some(axis) = least(crossed, |side| -side.length()).map(|side| side.direction()) else {
            return Some((whole, true));
        };
        let across = |point: Xy| (point - centre).dot(axis.left());
        let parallel = sides.iter().filter(|side| side.direction().cross(axis).abs() < PARALLEL);
        let depths = parallel.map(|side| across(side.nearest(centre)));
        let (front, back) = range(depths.filter(|depth| depth.abs() <= 2.0 * reach));
        let (near, far) = range(corners(opening).map(across));
        let (from, to) = range(corners(opening).map(|point| (point - centre).dot(axis)));
        let is_through = near <= front + SKIN && far >= back - SKIN;
        let (near, far) = (near.max(front), far.min(back));
        if near > far + SURVEY {
            return Some((whole, false));
        }
        let centre = centre + axis * ((from + to) / 2.0) + axis.left() * ((near + far) / 2.0);
        let plan = RotatedRect { centre, axis, length: to - from, width: (far - near).max(0.0) };
        Some((Self { plan, ..whole }, is_through))
    }

    pub fn faces(&self) -> Vec<Face> {
        let (Segment { a, b }, aside) = (self.plan.spine(), self.plan.axis.left());
        let aside = aside * (self.plan.width / 2.0);
        let base = [a - aside, b - aside, b + aside, a + aside].map(|point| point.at(self.low));
        extruded(Face::simple(base.to_vec()), Xyz::new(0.0, 0.0, self.high - self.low))
    }

    /// The upright face down its middle.
    pub fn panel(&self) -> Face {
        let Segment { a, b } = self.plan.spine();
        Face::simple(vec![a.at(self.low), b.at(self.low), b.at(self.high), a.at(self.high)])
    }

    pub fn bounds(&self) -> Bounds {
        let plan = Bounds::of_segment(self.plan.spine()).widened(self.plan.width / 2.0);
        plan.with_heights(self.low, self.high)
    }
}

fn corners(faces: &[Face]) -> impl Iterator<Item = Xy> {
    faces.iter().flat_map(Face::exterior).map(|point| point.xy())
}

/// The line in plan that an upright face stands on.
fn foot(face: &Face) -> Option<Segment> {
    let along = face.area_vector().xy().left().unit();
    let start = face.exterior().first().filter(|_| face.is_vertical())?.xy();
    let (from, to) = range(face.exterior().iter().map(|point| (point.xy() - start).dot(along)));
    (to > from).then(|| Segment::new(start + along * from, start + along * to))
}
