//! Finds the parts of a cell's floor that cannot be walked on: wells that only a closure surface
//! covers, and obstacles. They stay part of the cell, but nodes and edges keep off them.

use crate::spaces::{drop_scraps, prisms};
use rayon::prelude::*;
use roomgraph_geometry::overlap::overlaps;
use roomgraph_geometry::repair::repair;
use roomgraph_geometry::tolerance::STEP;
use roomgraph_geometry::{BoxIndex, Face, Prism, Shape, Volume};
use roomgraph_model::{Cell, Feature, Role};

pub(crate) fn find(features: &[Feature]) -> Vec<Volume> {
    let well = |face: &Face| {
        let rings = face.plan().open_rings().map(<[_]>::to_vec).collect();
        let z = face.middle().z;
        repair(rings)
            .polygons
            .into_iter()
            .map(move |plan| Prism::flat(plan, z - STEP / 2.0, z + STEP / 2.0))
    };
    let of_feature = |feature: &Feature| match (feature.role, feature.geometry.faces()) {
        (Role::Closure, Some(faces)) => {
            faces.iter().filter(|f| !f.is_vertical()).flat_map(well).collect()
        }
        (Role::Obstacle, None) => prisms(feature).0,
        _ => Vec::new(),
    };
    features.iter().flat_map(of_feature).map(Volume::from).collect()
}

pub(crate) fn keep_off(cells: &mut [Cell], obstacles: &[Volume]) {
    if obstacles.is_empty() {
        return;
    }
    let index = BoxIndex::new(obstacles.iter().map(Volume::bounds));
    // A stair stands in its well.
    cells.par_iter_mut().filter(|cell| cell.kind.is_space() && !cell.kind.is_vertical()).for_each(
        |cell| {
            let z = cell.volume.floor();
            let floor = Volume::from(Prism::flat(cell.footprint().clone(), z, z + 2.0 * STEP));
            let near = index.meeting(floor.bounds()).into_iter().map(|i| &obstacles[i]);
            let on_floor = near.filter(|obstacle| overlaps(obstacle, &floor));
            let cuts: Vec<Prism> = on_floor.map(|o| Prism::column(o.footprint().clone())).collect();
            let mut parts = if cuts.is_empty() { Vec::new() } else { floor.without(&cuts) };
            drop_scraps(&mut parts, 0);
            // An obstacle that seems to divide its room is taken to leave a way past.
            if let [main, rest @ ..] = &parts[..]
                && rest.iter().all(|part| part.size() < main.size() / 10.0)
            {
                cell.free_floor = Some(Box::new(main.footprint().clone()));
            }
        },
    );
}
