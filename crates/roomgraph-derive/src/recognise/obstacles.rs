//! Finds what cannot be walked on: objects, wall lines, and wells that only a closure surface covers.

use super::elements::{Obstacle, ObstacleKind};
use super::features::heights;
use crate::shared::features::footprints;
use rayon::prelude::*;
use roomgraph_geometry::planar::repair::repair;
use roomgraph_geometry::primitives::polygon::buffer_segment;
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::tolerance::{STEP, SURVEY};
use roomgraph_geometry::{Face, Prism, Shape};
use roomgraph_model::{Feature, Geometry, Role};

/// A wall line shorter than this (m) is no obstacle, and none is flatter than half of it.
const DETAIL: f64 = 0.05;

pub(crate) fn find(features: &[Feature]) -> Vec<Obstacle> {
    let of_feature = |feature: &Feature| {
        let kind = match feature.role {
            Role::Closure => ObstacleKind::Well,
            Role::Wall => ObstacleKind::Wall,
            _ => ObstacleKind::Object,
        };
        let obstacle =
            |prism: Prism| Obstacle { source: feature.source.clone(), kind, volume: prism.into() };
        bodies(feature).into_iter().map(obstacle).collect::<Vec<_>>()
    };
    features.par_iter().flat_map_iter(of_feature).collect()
}

fn bodies(feature: &Feature) -> Vec<Prism> {
    let well = |face: Face| {
        let (rings, z) = (face.plan().open_rings().map(<[_]>::to_vec).collect(), face.middle().z);
        let plans = repair(rings).polygons.into_iter();
        plans.map(move |plan| Prism::flat(plan, z - STEP / 2.0, z + STEP / 2.0))
    };
    let plans = match (feature.role, &feature.geometry) {
        (Role::Closure, Geometry::Surfaces(mesh)) => {
            return mesh.faces().filter(|f| !f.is_vertical()).flat_map(well).collect();
        }
        (Role::Wall, Geometry::Lines(lines)) => {
            let long = lines.iter().flat_map(|line| legs(line)).filter(|leg| leg.length() > DETAIL);
            long.map(|leg| buffer_segment(leg.lengthened(SURVEY), SURVEY, SURVEY)).collect()
        }
        (Role::Obstacle | Role::Furniture, _) => footprints(feature),
        _ => return Vec::new(),
    };
    let (low, high) = feature.geometry.mesh().map_or(heights(feature), |mesh| mesh.heights());
    plans.into_iter().map(|plan| Prism::flat(plan, low, high.max(low + DETAIL / 2.0))).collect()
}
