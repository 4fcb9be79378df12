//! Tells where a drawn wall or window stands between two spaces that touch.

use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::vector::{legs, range};
use roomgraph_geometry::{Bounds, BoxIndex, Face, Segment, Vector};
use roomgraph_model::{Feature, Geometry, Role};

/// A wall or window this near (m) to where two spaces touch stands between them.
const BARRIER_REACH: f64 = 0.1;

/// The walls and windows that are drawn as lines or faces.
pub(crate) struct Barriers<'a> {
    all: Vec<Barrier<'a>>,
    index: BoxIndex,
}

enum Barrier<'a> {
    Line(Segment),
    Face(&'a Face),
    /// A window: it bars the way below its sill too.
    Glazing(&'a Face),
}

impl<'a> Barriers<'a> {
    pub fn new(features: &'a [Feature]) -> Self {
        let (mut all, mut boxes) = (Vec::new(), Vec::new());
        for feature in features.iter().filter(|f| matches!(f.role, Role::Wall | Role::Window)) {
            if let Geometry::Solid(faces) | Geometry::Surfaces(faces) = &feature.geometry {
                for face in faces.iter().filter(|face| face.is_vertical()) {
                    let (bounds, is_window) = (face.bounds(), feature.role == Role::Window);
                    all.push(if is_window { Barrier::Glazing(face) } else { Barrier::Face(face) });
                    boxes.push(bounds.with_heights(
                        bounds.min.z - if is_window { 0.5 } else { 0.0 },
                        bounds.max.z,
                    ));
                }
                continue;
            }
            let floor = feature.elevation.unwrap_or(0.0);
            for segment in feature.geometry.parts().iter().flat_map(|line| legs(line)) {
                all.push(Barrier::Line(segment));
                boxes.push(Bounds::of_segment(segment).with_heights(floor, floor + 2.0));
            }
        }
        Self { all, index: BoxIndex::new(boxes) }
    }

    /// What is left of `line` where no barrier runs along it at height `z`.
    pub fn free_parts(&self, line: Segment, z: f64) -> Vec<Segment> {
        let near =
            self.index.meeting(Bounds::of_segment(line).widened(BARRIER_REACH).with_heights(z, z));
        let segments = near.into_iter().flat_map(|i| match self.all[i] {
            Barrier::Line(segment) => vec![segment],
            Barrier::Face(face) => face.slice(z),
            Barrier::Glazing(face) => face.slice(face.middle().z),
        });
        let beside = |segment: Segment| {
            let stretch = range([segment.a, segment.b].map(|p| (p - line.a).dot(line.direction())));
            let (from, to) = (stretch.0.max(0.0), stretch.1.min(line.length()));
            let is_near =
                [from, to].iter().all(|&d| segment.distance(line.along(d)) <= BARRIER_REACH);
            (from < to && is_near).then_some((from, to))
        };
        let mut barred: Vec<(f64, f64)> = segments.filter_map(beside).collect();
        barred.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut free, mut reached) = (Vec::new(), 0.0);
        for (from, to) in barred.into_iter().chain([(line.length(), line.length())]) {
            if from - reached > SURVEY {
                free.push(Segment::new(line.along(reached), line.along(from)));
            }
            reached = to.max(reached);
        }
        free
    }
}
