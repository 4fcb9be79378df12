//! Gathers evidence from a horizontal section through the walls, windows and doors of a 3D model.

use super::evidence::{Evidence, Sign};
use super::from_plan::of_bodies;
use crate::shared::nearby::Nearby;
use roomgraph_geometry::planar::enclosure::HAIR;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::{Polygon, Segment};

#[derive(Default)]
pub(crate) struct Section {
    /// What is cut at the height of the eye, doors included, and at that of the knee.
    pub lines: Vec<Segment>,
    pub low_lines: Vec<Segment>,
    /// The places where there is no room to stand.
    pub solids: Vec<Polygon>,
    /// The doors and the stated rooms of this floor.
    pub doors: Vec<RotatedRect>,
    pub rooms: Vec<Polygon>,
}

/// Unlike a drawing, a model tells whether a gap reaches the floor or has a parapet.
pub(crate) fn evidence<'a>(section: Section) -> Evidence<'a> {
    let mut evidence = of_bodies(&section.lines, &section.solids, &section.doors, section.rooms);
    let low = Nearby::strokes(section.low_lines.into_iter().map(|line| (line, ())));
    for opening in evidence.openings.iter_mut().filter(|opening| opening.is_bare()) {
        let has_parapet = low.reaches(opening.gap.depth + HAIR, opening.gap.line.middle());
        opening.signs.push(if has_parapet { Sign::Barred } else { Sign::Clear });
    }
    evidence
}
