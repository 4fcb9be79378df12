//! Topological relations between volumes, as in Egenhofer's 9-intersection model, with a tolerance.
//!
//! Two volumes are related if they share a part that is thicker than the tolerance, both in plan
//! and in height. One is within the other if no such part of it lies outside. Comparing areas
//! decides the clear cases, and Boolean operations decide the rest.
//!
//! ```
//! use roomgraph_geometry::{Prism, Volume, primitives::polygon::rectangle, solid::relate::{Relation, relation}};
//! let strip = |from, to| Volume::from(Prism::flat(rectangle(from, 0., to, 2.), 0., 3.));
//! assert_eq!(relation(&strip(1., 5.01), &strip(0., 5.), 0.02), Some(Relation::Within));
//! assert_eq!(relation(&strip(0., 5.01), &strip(5., 9.), 0.02), None);
//! ```

use crate::planar::offset::buffered;
use crate::primitives::vector::range;
use crate::solid::overlap::{common, common_area};
use crate::tolerance::TOUCH_AREA;
use crate::{BoxIndex, Polygon, Prism, Shape, Volume, Xy};
use geo::BooleanOps;
use rayon::prelude::*;

/// The topological relation of two cells whose interiors intersect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Relation {
    /// They fill the same space.
    Equals,
    /// The second lies inside the first.
    Contains,
    /// The first lies inside the second.
    Within,
    /// Each has a part outside the other.
    Overlaps,
    /// One passes through the other. Only other tools' files state this.
    Crosses,
    /// They meet in some other way. Only other tools' files state this.
    Intersects,
}

impl Relation {
    /// The name in IndoorGML, such as `CONTAINS`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Equals => "EQUALS",
            Self::Contains => "CONTAINS",
            Self::Within => "WITHIN",
            Self::Overlaps => "OVERLAPS",
            Self::Crosses => "CROSSES",
            Self::Intersects => "INTERSECTS",
        }
    }
}

/// Every related pair of one of `first` and one of `second`, by their positions, in order.
pub fn relations(
    first: &[&Volume],
    second: &[&Volume],
    tolerance: f64,
) -> Vec<([usize; 2], Relation)> {
    let index = BoxIndex::new(second.iter().map(|volume| volume.bounds()));
    let related = |i: usize| {
        let near = index.intersecting(first[i].bounds()).into_iter();
        near.filter_map(move |j| Some(([i, j], relation(first[i], second[j], tolerance)?)))
    };
    (0..first.len()).into_par_iter().flat_map_iter(related).collect()
}

pub fn relation(a: &Volume, b: &Volume, tolerance: f64) -> Option<Relation> {
    let size = a.bounds().common(b.bounds()).size();
    if size.x.min(size.y).min(size.z) <= tolerance {
        return None;
    }
    let shared = level(a).zip(level(b)).map(|(p, q)| common_area(p, q));
    let is_clear = shared.is_some_and(|area| {
        area > tolerance * a.footprint().perimeter().min(b.footprint().perimeter())
    });
    let meet = || a.prisms().iter().any(|p| b.prisms().iter().any(|q| meet(p, q, tolerance)));
    let is_slight = shared.is_some_and(|area| area < TOUCH_AREA.min(tolerance * tolerance / 2.0));
    if !is_clear && (is_slight || !meet()) {
        return None;
    }
    Some(match (is_within(a, b, shared, tolerance), is_within(b, a, shared, tolerance)) {
        (true, true) => Relation::Equals,
        (true, false) => Relation::Within,
        (false, true) => Relation::Contains,
        (false, false) => Relation::Overlaps,
    })
}

/// The plan of a volume with one level floor and one level ceiling.
fn level(volume: &Volume) -> Option<&Polygon> {
    let [Prism { plan, span }] = volume.prisms() else { return None };
    (span.floor.steepness() == 0.0 && span.ceiling.steepness() == 0.0).then_some(plan)
}

/// Whether a disc as wide as the tolerance fits into the polygon.
pub fn is_thick(plan: &Polygon, tolerance: f64) -> bool {
    let could_fit = plan.area() >= 0.75 * tolerance * tolerance;
    could_fit
        && (plan.mean_width() > tolerance
            || !buffered(std::slice::from_ref(plan), -tolerance / 2.0).is_empty())
}

/// Whether the height passes the tolerance anywhere on the polygon's outline or in its middle.
fn is_tall(plan: &Polygon, height: impl Fn(Xy) -> f64, tolerance: f64) -> bool {
    range(plan.vertices().chain([plan.centre()]).map(height)).1 > tolerance
}

fn meet(a: &Prism, b: &Prism, tolerance: f64) -> bool {
    let is_real = |piece: &Polygon| {
        is_tall(piece, |p| a.span.shared(b.span, p), tolerance) && is_thick(piece, tolerance)
    };
    common(&a.plan, &b.plan).iter().any(is_real)
}

/// `shared` is the area that the two have in common, if both are level.
fn is_within(inner: &Volume, outer: &Volume, shared: Option<f64>, tolerance: f64) -> bool {
    let (bounds, other) = (inner.bounds(), outer.bounds());
    let Some(shared) = shared else {
        // A sharp corner may stick out by many times the tolerance, and still be thinner than that.
        let is_near = (bounds.join(other).size() - other.size()).length() <= 50.0 * tolerance;
        let is_real = |p: &Prism| {
            is_tall(&p.plan, |at| p.span.height(at), tolerance) && is_thick(&p.plan, tolerance)
        };
        return is_near
            && !inner.without(outer.prisms()).iter().flat_map(Volume::prisms).any(is_real);
    };
    let (plan, outside) = (inner.footprint(), inner.footprint().area() - shared);
    let is_left =
        || plan.difference(outer.footprint()).iter().any(|piece| is_thick(piece, tolerance));
    (other.min.z - bounds.min.z).max(bounds.max.z - other.max.z) <= tolerance
        && outside <= tolerance * plan.perimeter()
        && (outside < 0.75 * tolerance * tolerance || !is_left())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;

    #[test]
    fn each_relation_holds_within_the_tolerance() {
        let strip = |from, to| Volume::from(Prism::flat(rectangle(from, 0., to, 2.), 0., 3.));
        let to = |from, to| relation(&strip(0., 5.), &strip(from, to), 0.02);
        assert_eq!(to(0.01, 5.01), Some(Relation::Equals));
        assert_eq!(to(1., 2.), Some(Relation::Contains));
        assert_eq!(to(0., 9.), Some(Relation::Within));
        assert_eq!(to(4., 9.), Some(Relation::Overlaps));
        assert_eq!(to(4.99, 9.), None);
    }
}
