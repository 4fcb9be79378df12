//! The rules for cell geometry: each cell is valid, and the cells of a layer do not overlap.

use super::scene::Scene;
use rayon::prelude::*;
use roomgraph_geometry::planar::repair::repair;
use roomgraph_geometry::solid::polyhedron::Polyhedron;
use roomgraph_geometry::solid::relate::{Relation, relation};
use roomgraph_geometry::solid::validation::{ShellError, shell_error};
use roomgraph_geometry::{BoxIndex, Face, Shape as _, Volume, Xy};
use roomgraph_model::report::fault::{Fault, Rule};
use roomgraph_model::source::document::{Cell, Shape};

pub(super) fn check(scene: &Scene, faults: &mut Vec<Fault>) {
    let cells = &scene.document.cells;
    faults.par_extend(cells.par_iter().filter_map(|cell| unsound(cell, scene.tolerance)));
    let mut pairs = Vec::new();
    for layer in scene.document.cells_of_layers() {
        let parts_of = |i: usize| scene.volumes[i].iter().map(move |part| (i, part));
        let parts: Vec<(usize, &Volume)> = layer.into_iter().flat_map(parts_of).collect();
        let index = BoxIndex::new(parts.iter().map(|(_, part)| part.bounds()));
        let parts = &parts;
        pairs.par_extend(parts.par_iter().flat_map_iter(|&(i, part)| {
            let near = index.select(parts, part.bounds()).copied();
            let near = near.filter(move |&(j, _)| i < j && may_meet(scene, [i, j]));
            near.filter_map(move |(j, other)| {
                let relation = relation(part, other, scene.tolerance)?;
                Some(([i, j], relation, part.bounds().common(other.bounds())))
            })
        }));
    }
    pairs.sort_by_key(|(pair, ..)| *pair);
    pairs.dedup_by_key(|(pair, ..)| *pair);
    for (pair, relation, shared) in pairs {
        let [a, b] = pair.map(|i| &scene.document.cells[i].head);
        let (rule, verb) = match relation {
            _ if a.class == "ObjectSpace" || b.class == "ObjectSpace" => {
                (Rule::ObjectOverlap, "overlaps")
            }
            Relation::Contains => (Rule::SubspaceLayer, "holds"),
            Relation::Within => (Rule::SubspaceLayer, "lies within"),
            _ => (Rule::Overlap, "overlaps"),
        };
        let message = format!("{verb} {:?} of the same layer", b.id);
        faults.push(a.fault(rule, message).and(&b.id).at(shared.centre()));
    }
}

/// Surfaces meet only on one level and at one height.
fn may_meet(scene: &Scene, pair: [usize; 2]) -> bool {
    let [a, b] = pair.map(|i| scene.document.cells[i].level.as_ref());
    let [low, high] = pair.map(|i| scene.volumes[i][0].floor());
    !pair.iter().all(|&i| scene.is_flat(i))
        || (a.zip(b).is_none_or(|(a, b)| a.label == b.label)
            && (high - low).abs() <= scene.tolerance)
}

fn unsound(cell: &Cell, tolerance: f64) -> Option<Fault> {
    let is_bent = |face: &&Face| {
        let (normal, middle) = (face.area_vector(), face.middle());
        let most = tolerance * normal.length().max(tolerance);
        face.rings.iter().flatten().any(|&p| (p - middle).dot(normal).abs() > most)
    };
    let is_tangled = |face: &&Face| {
        let repaired = repair(face.plan().open_rings().map(<[Xy]>::to_vec).collect());
        let change =
            repaired.polygons.iter().map(|plan| plan.area()).sum::<f64>() - face.plan().area();
        repaired.polygons.is_empty()
            || (repaired.fault.is_some() && change.abs() > tolerance * face.plan().perimeter())
    };
    let fault = |rule, message: &str, at| Some(cell.head.fault(rule, message).at(at));
    match &cell.shape {
        Shape::Solid(faces) => match shell_error(faces) {
            Some(ShellError::Open(at)) => {
                fault(Rule::OpenSolid, "is not closed: an edge has no opposite twin", at)
            }
            Some(ShellError::InsideOut) => {
                fault(Rule::InsideOut, "has faces that look inwards", faces[0].middle())
            }
            None => {
                if let Some(face) = faces.iter().find(is_bent) {
                    return fault(Rule::BadGeometry, "has a face that is not flat", face.middle());
                }
                let at = Polyhedron::new(faces).self_crossing(tolerance)?;
                fault(Rule::SelfIntersection, "has faces that pass through each other", at)
            }
        },
        Shape::Surface(faces) => {
            let at = faces.iter().find(is_tangled)?.middle();
            fault(Rule::BadGeometry, "has an outline that crosses itself or has no area", at)
        }
        Shape::Line(line) => fault(Rule::Dimension, "is a line or a point", *line.first()?),
        Shape::None => None,
    }
}
