//! Finds the rooms that walls enclose, for drawings, plans and sections of 3D models alike.
//!
//! | Module | Job |
//! |---|---|
//! | [`from_drawing`], [`from_plan`], [`from_section`] | Gather [`evidence`], and decide nothing |
//! | [`face_graph`] | Divides the plane into faces, which are candidate rooms |
//! | [`costs`] | Prices every label of a face or an edge |
//! | [`solve`] | Finds the labels with the least total cost, and the margin of each |
//!
//! Nothing here depends on the direction of the axes. This is no stage: `linework` and `recognise`
//! both call it.

mod costs;
pub(crate) mod evidence;
mod face_graph;
pub(crate) mod from_drawing;
pub(crate) mod from_plan;
pub(crate) mod from_section;
mod solve;
#[cfg(test)]
mod tests;

pub(crate) use costs::Label;
pub(crate) use solve::Decision;

use crate::shared::spatial_index::SpatialIndex;
use evidence::{Evidence, Line};
use face_graph::FaceGraph;
use rayon::prelude::*;
use roomgraph_geometry::planar::enclosure::{HAIR, difference};
use roomgraph_geometry::planar::offset::{buffered, opened};
use roomgraph_geometry::primitives::polygon::buffer_segment;
use roomgraph_geometry::{Polygon, Segment, Shape};
use roomgraph_model::dimensions::PASSAGE;
use solve::Solution;

/// No part of a room is narrower than this (m): the depth of a cupboard.
const NARROWEST: f64 = 0.437;

#[derive(Default)]
pub(crate) struct Enclosure {
    /// Without the stated rooms. From the top left, in the order of reading.
    pub rooms: Vec<Polygon>,
    /// What is closed in, but is no room: masonry, shafts and voids.
    pub solids: Vec<Polygon>,
    /// The openings that lie at the edge of a room.
    pub decisions: Vec<Decision>,
    /// The lines outside the masonry that have become walls between rooms.
    pub partitions: Vec<Segment>,
}

pub(crate) fn enclose(evidence: &Evidence) -> Enclosure {
    let graph = FaceGraph::new(evidence);
    let Solution { regions, labels, decisions } = solve::solve(evidence, &graph);
    let between_rooms = graph.borders.iter().filter(|border| {
        let [a, b] = border.faces.map(|face| regions[face]);
        a != b && [labels[a], labels[b]] == [Label::Room; 2]
    });
    let lines = between_rooms.clone().map(|border| buffer_segment(border.line, HAIR, HAIR));
    let gaps = decisions.iter().map(|decision| decision.opening.gap);
    let infills =
        gaps.filter(|gap| graph.face_at(gap.line.middle()).is_some()).map(|gap| gap.infill(HAIR));

    let stated = SpatialIndex::new(evidence.rooms.clone(), Shape::bounds);
    let cuts = SpatialIndex::new(Vec::from_iter(lines.chain(infills)), Shape::bounds);
    // The masonry is a hair too wide, and so is every cut.
    let floors = |plan: Polygon| {
        let without = |plan: &Polygon, others: &SpatialIndex<Vec<Polygon>>| {
            difference(plan, &Vec::from_iter(others.near(plan.bounds()).cloned()))
        };
        let floors = buffered(&opened(&without(&plan, &cuts), NARROWEST), HAIR);
        Vec::from_iter(floors.iter().flat_map(|floor| without(floor, &stated)))
    };
    let plans =
        |label| graph.polygons(|face| (labels[regions[face]] == label).then_some(regions[face]));
    let mut rooms: Vec<Polygon> =
        plans(Label::Room).into_par_iter().flat_map_iter(floors).collect();
    rooms.retain(|floor| floor.area() >= PASSAGE * PASSAGE);
    rooms.sort_by_cached_key(|floor| {
        [-floor.bounds().max.y, floor.bounds().min.x].map(|v| (v / PASSAGE).round() as i64)
    });
    let mut solids = plans(Label::Solid);
    solids.retain(|solid| solid.mean_width() >= PASSAGE / 2.0);
    let partitions =
        between_rooms.filter(|border| border.kind != Line::Gap).map(|border| border.line);
    Enclosure { rooms, solids, partitions: partitions.collect(), decisions }
}
