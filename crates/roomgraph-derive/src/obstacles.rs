//! Finds the parts of a cell's floor that cannot be walked on: wells that only a closure surface
//! covers, and obstacles. They stay part of the cell, but nodes, edges and routes keep off them.

use crate::spaces::{drop_scraps, prisms};
use rayon::prelude::*;
use roomgraph_geometry::overlap::overlaps;
use roomgraph_geometry::overlay::shadow;
use roomgraph_geometry::polygon::disc;
use roomgraph_geometry::repair::repair;
use roomgraph_geometry::tolerance::STEP;
use roomgraph_geometry::vector::range;
use roomgraph_geometry::{BoxIndex, Face, Polygon, Prism, Shape, Volume, Xy};
use roomgraph_model::{Cell, Feature, Geometry, Role, Source};
use std::sync::Arc;

/// Gaps in a piece of furniture under this (m) are closed, and one lower than this is walked over.
const DETAIL: f64 = 0.05;

pub(crate) struct Obstacle {
    /// None for a well.
    pub source: Option<Arc<Source>>,
    pub volume: Volume,
}

/// What a feature covers in plan: its polygons, the discs round its points, or the shadow of its faces.
pub(crate) fn plans(feature: &Feature) -> Vec<Polygon> {
    let valid = |plan: Polygon| repair(plan.open_rings().map(<[Xy]>::to_vec).collect()).polygons;
    match (&feature.geometry, feature.radius.filter(|radius| *radius > 0.0)) {
        (Geometry::Points(points), Some(radius)) => {
            points.iter().map(|&point| disc(point, radius)).collect()
        }
        (Geometry::Solid(faces) | Geometry::Surfaces(faces), _) => {
            shadow(faces, DETAIL).into_iter().flat_map(valid).collect()
        }
        (Geometry::Lines(lines), _) => {
            let rings = lines.iter().filter(|line| line.first() == line.last());
            rings.flat_map(|ring| repair(vec![ring.clone()]).polygons).collect()
        }
        _ => prisms(feature).0.into_iter().map(|prism| prism.plan).collect(),
    }
}

pub(crate) fn find(features: &[Feature]) -> Vec<Obstacle> {
    let well = |face: &Face| {
        let (rings, z) = (face.plan().open_rings().map(<[_]>::to_vec).collect(), face.middle().z);
        let volumes = repair(rings)
            .polygons
            .into_iter()
            .map(move |plan| Prism::flat(plan, z - STEP / 2.0, z + STEP / 2.0));
        volumes.map(|prism| Obstacle { source: None, volume: prism.into() })
    };
    let of_feature = |feature: &Feature| match (feature.role, feature.geometry.faces()) {
        (Role::Closure, Some(faces)) => {
            faces.iter().filter(|f| !f.is_vertical()).flat_map(well).collect()
        }
        (Role::Obstacle, faces) => {
            let floor = feature.elevation.unwrap_or(0.0);
            let stated = (floor, floor + feature.height.unwrap_or(0.0));
            let (low, high) = faces.map_or(stated, |faces| {
                range(faces.iter().flat_map(|face| <[f64; 2]>::from(face.heights())))
            });
            let body = |plan| Obstacle {
                source: Some(feature.source.clone()),
                volume: Prism::flat(plan, low, high.max(low + DETAIL / 2.0)).into(),
            };
            plans(feature).into_iter().map(body).collect()
        }
        _ => Vec::new(),
    };
    features.par_iter().flat_map_iter(of_feature).collect()
}

pub(crate) fn keep_off(cells: &mut [Cell], obstacles: &[Obstacle]) {
    if obstacles.is_empty() {
        return;
    }
    let index = BoxIndex::new(obstacles.iter().map(|obstacle| obstacle.volume.bounds()));
    // A stair stands in its well.
    let rooms =
        cells.par_iter_mut().filter(|cell| cell.kind.is_space() && !cell.kind.is_vertical());
    rooms.for_each(|cell| {
        let z = cell.volume.floor();
        let floor = Volume::from(Prism::flat(cell.footprint().clone(), z + DETAIL, z + 2.0 * STEP));
        let near = index.meeting(floor.bounds()).into_iter().map(|i| &obstacles[i].volume);
        let on_floor = near.filter(|obstacle| overlaps(obstacle, &floor));
        let cuts: Vec<Prism> = on_floor.map(|o| Prism::column(o.footprint().clone())).collect();
        if !cuts.is_empty() {
            // An obstacle that seems to divide its room is taken to leave a way past.
            let one_by_one = || {
                cuts.chunks(1)
                    .fold(floor.clone(), |free, cut| in_one_piece(&free, cut).unwrap_or(free))
            };
            cell.free_floor = Some(Box::new(
                in_one_piece(&floor, &cuts).unwrap_or_else(one_by_one).footprint().clone(),
            ));
        }
    });
}

/// The floor without the cuts, unless they part it. Nooks behind them do not count.
fn in_one_piece(floor: &Volume, cuts: &[Prism]) -> Option<Volume> {
    let mut parts = floor.without(cuts);
    drop_scraps(&mut parts, 0);
    let is_whole = parts.iter().skip(1).all(|part| part.size() < parts[0].size() / 10.0);
    parts.into_iter().next().filter(|_| is_whole)
}
