//! Operations on input features.

use roomgraph_geometry::planar::repair::repair;
use roomgraph_geometry::planar::shadow::shadow;
use roomgraph_geometry::primitives::polygon::disc;
use roomgraph_geometry::{Polygon, Shape, Xy};
use roomgraph_model::{Assumed, Source};
use roomgraph_model::{Feature, Geometry};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Gaps under this (m) between the faces of one body are closed in its footprint.
const CRACK: f64 = 0.05;

/// What a feature covers in plan: its polygons, the discs round its points, or the shadow of its faces.
pub fn footprints(feature: &Feature) -> Vec<Polygon> {
    let valid = |plan: Polygon| repair(plan.open_rings().map(<[Xy]>::to_vec).collect()).polygons;
    match (&feature.geometry, feature.radius.filter(|radius| *radius > 0.0)) {
        (Geometry::Points(points), Some(radius)) => {
            points.iter().map(|&point| disc(point, radius)).collect()
        }
        (Geometry::Points(_), None) => Vec::new(),
        (Geometry::Solid(mesh) | Geometry::Surfaces(mesh), _) => {
            shadow(&Vec::from_iter(mesh.faces()), CRACK).into_iter().flat_map(valid).collect()
        }
        (Geometry::Lines(lines), _) => {
            let rings = lines.iter().filter(|line| line.first() == line.last());
            rings.flat_map(|ring| repair(vec![ring.clone()]).polygons).collect()
        }
        (Geometry::Polygons(all), _) => {
            all.iter().flat_map(|rings| repair(rings.clone()).polygons).collect()
        }
    }
}

/// Adds to what is assumed of the chosen features. Those that share a source go on sharing it.
pub fn assume(features: &mut [Feature], facts: impl Fn(&Feature) -> Assumed) {
    let mut copies: FxHashMap<*const Source, [Arc<Source>; 2]> = FxHashMap::default();
    for feature in features {
        let facts = facts(feature);
        if feature.source.assumed.contains(facts) {
            continue;
        }
        match Arc::get_mut(&mut feature.source) {
            Some(source) => source.assumed |= facts,
            None => {
                // The original is kept, so that its address stays unique.
                let old = feature.source.clone();
                let [_, new] = copies.entry(Arc::as_ptr(&old)).or_insert_with(|| {
                    let new = Source { assumed: old.assumed | facts, ..(*old).clone() };
                    [old, Arc::new(new)]
                });
                feature.source = new.clone();
            }
        }
    }
}
