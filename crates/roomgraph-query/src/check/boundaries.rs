//! The rules on the shapes of boundaries: their dimension, their extent, and that they do not meet.

use super::scene::{FLAT, Scene};
use rayon::prelude::*;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::solid::relate::is_thick;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Segment, Shape as _, Vector, Xyz};
use roomgraph_model::dimensions::MAX_SLAB;
use roomgraph_model::options::Version;
use roomgraph_model::report::fault::{Fault, Rule};
use roomgraph_model::source::document::{Boundary, Shape};

pub(super) fn check(scene: &Scene, faults: &mut Vec<Fault>) {
    let document = scene.document;
    for (boundary, cells) in document.boundaries.iter().zip(document.cells_of_boundaries()) {
        let wrong = |&cell: &usize| {
            let what = match (&document.cells[cell].shape, &boundary.shape) {
                (Shape::Solid(_), Shape::Line(_) | Shape::Solid(_)) => {
                    "is not a surface, but bounds the solid"
                }
                (Shape::Surface(_), Shape::Surface(_) | Shape::Solid(_)) => {
                    "is not a curve, but bounds the surface"
                }
                _ => return None,
            };
            let id = scene.id(cell);
            Some(boundary.head.fault(Rule::Dimension, format!("{what} {id:?}")).and(id))
        };
        faults.extend(cells.iter().find_map(wrong));
        if document.version == Version::V2_0 {
            faults.extend(cells.iter().find_map(|&cell| beyond(scene, boundary, cell)));
        }
    }
    if document.version == Version::V2_0 {
        crossings(scene, faults);
    }
}

/// A wall or slab that is no cell may have its boundary on its centre line, off both its cells.
fn beyond(scene: &Scene, boundary: &Boundary, cell: usize) -> Option<Fault> {
    let is_closed = boundary.kind.is_some_and(|kind| !kind.is_passable());
    let slack = scene.tolerance + if is_closed { MAX_SLAB / 2.0 } else { 0.0 };
    // The volumes leave out slivers, along which a boundary may still run.
    let written = Bounds::of(scene.document.cells[cell].shape.points());
    let extent =
        scene.volumes[cell].iter().map(|part| part.bounds()).reduce(Bounds::join)?.join(written);
    let is_out = |p: &Xyz| {
        let is_between =
            scene.is_flat(cell) || (extent.min.z - slack..=extent.max.z + slack).contains(&p.z);
        !is_between || !extent.widened(slack).covers(p.xy())
    };
    let message = format!("reaches beyond its cell {:?}", scene.id(cell));
    let at = boundary.shape.points().find(is_out)?;
    Some(boundary.head.fault(Rule::BoundaryOutside, message).and(scene.id(cell)).at(at))
}

/// A flat part of a boundary, with its lowest and highest point.
enum Piece {
    Upright(Segment, (f64, f64)),
    Level(Polygon, f64),
}

fn pieces(boundary: &Boundary) -> Vec<Piece> {
    let face = |face: &roomgraph_geometry::Face| match face.is_vertical() {
        true => Some(Piece::Upright(face.foot()?, face.heights())),
        false => Some(Piece::Level(face.plan(), face.middle().z)),
    };
    // Among surfaces, a boundary between floors is the outline of its opening, and meets nothing.
    let line =
        Some(boundary.shape.line()).filter(|line| line.first() != line.last()).unwrap_or_default();
    let leg = |leg: &[Xyz]| {
        Piece::Upright(Segment::new(leg[0].xy(), leg[1].xy()), (leg[0].z, leg[0].z + FLAT))
    };
    boundary.shape.faces().iter().filter_map(face).chain(line.windows(2).map(leg)).collect()
}

impl Piece {
    fn bounds(&self) -> Bounds {
        match self {
            Self::Upright(line, (low, high)) => Bounds::of_segment(*line).with_heights(*low, *high),
            Self::Level(plan, z) => plan.bounds().with_heights(*z, *z),
        }
    }

    /// Where their interiors meet: they lie on one another, or pass through each other.
    fn intersecting(&self, other: &Self, tolerance: f64) -> Option<Xyz> {
        match (self, other) {
            (Self::Level(a, z), Self::Level(b, _)) => common(a, b)
                .iter()
                .find(|piece| is_thick(piece, tolerance))
                .map(|piece| piece.centre().at(*z)),
            (Self::Upright(a, (a0, a1)), Self::Upright(b, (b0, b1)))
                if a1.min(*b1) - a0.max(*b0) > tolerance =>
            {
                let [p, q] = [b.a, b.b].map(|end| (end - a.a).dot(a.outward()));
                let [r, s] = [a.a, a.b].map(|end| (end - b.a).dot(b.outward()));
                let (from, to) = range([b.a, b.b].map(|end| (end - a.a).dot(a.direction())));
                let (from, to) = (from.max(0.0), to.min(a.length()));
                let lies_on =
                    p.abs().max(q.abs()) < tolerance / 10.0 && to - from > 2.0 * tolerance;
                let straddles = |u: f64, v: f64| u * v < 0.0 && u.abs().min(v.abs()) > tolerance;
                let crossing = || a.crossing(*b).filter(|_| straddles(p, q) && straddles(r, s));
                let at = if lies_on { a.along((from + to) / 2.0) } else { crossing()? };
                Some(at.at(a0.max(*b0)))
            }
            _ => None,
        }
    }
}

fn crossings(scene: &Scene, faults: &mut Vec<Fault>) {
    let (boundaries, cells) = (&scene.document.boundaries, scene.document.cells_of_boundaries());
    let pieces_of = |i: usize| pieces(&boundaries[i]).into_iter().map(move |piece| (i, piece));
    let all: Vec<(usize, Piece)> = (0..boundaries.len()).flat_map(pieces_of).collect();
    let index = BoxIndex::new(all.iter().map(|(_, piece)| piece.bounds()));
    // With no heights, the floors of a plan lie on one another.
    let level = |i: usize| {
        let cell = *cells[i].first()?;
        scene.is_flat(cell).then(|| &scene.document.cells[cell].level)
    };
    let met = |(i, piece): &(usize, Piece)| {
        let near = index.select(&all, piece.bounds().widened(scene.tolerance));
        let mut near = near.filter(|(j, _)| {
            i < j
                && boundaries[*i].head.layer == boundaries[*j].head.layer
                && level(*i).zip(level(*j)).is_none_or(|(a, b)| a == b)
        });
        near.find_map(|(j, other)| Some(([*i, *j], piece.intersecting(other, scene.tolerance)?)))
    };
    let mut found: Vec<([usize; 2], Xyz)> = all.par_iter().filter_map(met).collect();
    found.dedup_by_key(|(pair, _)| *pair);
    for (pair, at) in found {
        let [a, b] = pair.map(|i| &boundaries[i].head);
        let message = format!("intersects {:?} of the same layer", b.id);
        faults.push(a.fault(Rule::BoundaryOverlap, message).and(&b.id).at(at));
    }
}
