//! Solids, held as prisms with a sloping floor and ceiling.
//!
//! Any polyhedron divides into such prisms. In that form a room with a pitched roof can be cut,
//! grown and divided by work in plan, and [`crate::solid::shell`] always closes it again.

use crate::primitives::plane::Span;
use crate::primitives::polygon::rectangle;
use crate::primitives::vector::{least, range};
use crate::solid::floor::FloorPlan;
use crate::{Bounds, Face, Polygon, Segment, Shape, Vector, Xy, Xyz};
use rayon::iter::Either;
use std::sync::Arc;

/// The space between a floor and a ceiling over a polygon.
#[derive(Clone, Debug, PartialEq)]
pub struct Prism {
    pub plan: Polygon,
    pub span: Span,
}

impl Prism {
    pub fn flat(plan: Polygon, low: f64, high: f64) -> Self {
        Self { plan, span: Span::flat(low, high) }
    }

    /// Everything above and below `plan`.
    pub fn column(plan: Polygon) -> Self {
        Self { plan, span: Span::endless() }
    }

    pub fn bounds(&self) -> Bounds {
        let vertices = || self.plan.open_rings().flatten();
        let low = range(vertices().map(|&p| self.span.floor.z(p))).0;
        let high = range(vertices().map(|&p| self.span.ceiling.z(p))).1;
        self.plan.bounds().with_heights(low, high.max(low))
    }
}

/// One connected solid: prisms that do not overlap. There is at least one.
#[derive(Clone, Debug)]
pub struct Volume {
    prisms: Vec<Prism>,
    bounds: Bounds,
    /// The footprint and sides, if there are several prisms.
    floor_plan: Option<Box<FloorPlan>>,
    /// Its faces as read from a file. Any operation that changes its shape drops them.
    given: Option<Arc<[Face]>>,
}

impl From<Prism> for Volume {
    /// The prism's plan must be a valid polygon.
    fn from(prism: Prism) -> Self {
        Self { bounds: prism.bounds(), prisms: vec![prism], floor_plan: None, given: None }
    }
}

impl Volume {
    pub(crate) fn new(mut prisms: Vec<Prism>) -> Option<Self> {
        if prisms.len() <= 1 {
            return prisms.pop().map(Self::from);
        }
        let bounds = prisms.iter().map(Prism::bounds).fold(Bounds::EMPTY, Bounds::join);
        let floor_plan = Some(Box::new(FloorPlan::new(&prisms)?));
        Some(Self { floor_plan, prisms, bounds, given: None })
    }

    /// The same volume, to be written with exactly these faces. With no faces it is a position
    /// marker.
    pub fn given_as(self, faces: Vec<Face>) -> Self {
        Self { given: Some(faces.into()), ..self }
    }

    pub fn given(&self) -> Option<&[Face]> {
        self.given.as_deref()
    }

    /// A small cube that stands for a cell with no shape.
    pub fn mark(at: Xyz) -> Self {
        const HALF: f64 = 0.4;
        let plan = rectangle(at.x - HALF, at.y - HALF, at.x + HALF, at.y + HALF);
        Self::from(Prism::flat(plan, at.z, at.z + 2.0 * HALF)).given_as(Vec::new())
    }

    pub fn is_mark(&self) -> bool {
        self.given().is_some_and(<[Face]>::is_empty)
    }

    pub fn prisms(&self) -> &[Prism] {
        &self.prisms
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The floor that one can walk on, without window niches and overhangs.
    pub fn footprint(&self) -> &Polygon {
        self.floor_plan.as_ref().map_or(&self.prisms[0].plan, |floor_plan| &floor_plan.footprint)
    }

    /// The height of the greater part of the floor.
    pub fn floor(&self) -> f64 {
        self.floor_plan.as_ref().map_or(self.bounds.min.z, |floor_plan| floor_plan.floor)
    }

    /// How many upright faces enclose it.
    pub fn side_count(&self) -> usize {
        let of_plan = || self.footprint().open_rings().map(<[Xy]>::len).sum();
        self.floor_plan.as_ref().map_or_else(of_plan, |floor_plan| floor_plan.sides.len())
    }

    /// Its vertical faces, each with the inside on its left.
    pub(crate) fn sides(&self) -> impl Iterator<Item = (Segment, Span)> {
        match &self.floor_plan {
            Some(floor_plan) => Either::Left(floor_plan.sides.iter().copied()),
            None => Either::Right(self.footprint().edges().map(|edge| (edge, self.prisms[0].span))),
        }
    }

    /// The floor and ceiling at `point` that are nearest to height `z`; for a point outside,
    /// those of the nearest prism.
    pub fn span_at(&self, point: Xy, z: f64) -> Span {
        if let [only] = &self.prisms[..] {
            return only.span;
        }
        let distance = |prism: &&Prism| {
            let (low, high) = prism.span.heights(point);
            (-prism.plan.depth(point)).max(0.0) * 100.0 + (low - z).max(z - high).max(0.0)
        };
        least(&self.prisms, distance).unwrap_or(&self.prisms[0]).span
    }

    /// The floor that one stands on at `point`, and its ceiling.
    pub fn lowest_span_at(&self, point: Xy) -> Span {
        self.span_at(point, self.floor())
    }

    /// The height of that floor.
    pub fn floor_at(&self, point: Xy) -> f64 {
        self.lowest_span_at(point).floor.z(point)
    }

    /// A point on the floor, well inside.
    pub fn inner_point(&self) -> Xyz {
        let point = crate::planar::interior::inner_point(self.footprint());
        point.at(self.floor_at(point))
    }

    /// Whether the point lies inside, or within `slack` of that.
    pub fn contains_point(&self, point: Xyz, slack: f64) -> bool {
        let contains = |prism: &Prism| {
            let (low, high) = prism.span.heights(point.xy());
            (low - slack..=high + slack).contains(&point.z)
                && prism.plan.depth(point.xy()) >= -slack
        };
        self.bounds.widened(slack).covers(point.xy()) && self.prisms.iter().any(contains)
    }

    /// In cubic metres.
    pub fn size(&self) -> f64 {
        self.prisms.iter().map(|p| p.plan.area() * p.span.height(p.plan.centre())).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;
    use crate::{Plane, xy};

    #[test]
    fn a_room_under_a_sloping_roof_has_its_mean_height() {
        let ceiling = Plane::through(Xyz::new(0., 0., 2.), Xyz::new(-1., 0., 2.));
        let span = Span { floor: Plane::flat(0.), ceiling };
        let attic = Volume::from(Prism { plan: rectangle(0., 0., 4., 5.), span });
        assert_eq!((attic.size(), attic.bounds().max.z), (60., 4.));
        assert_eq!([1., 3.].map(|x| attic.contains_point(xy(x, 1.).at(3.), 0.)), [false, true]);
    }
}
