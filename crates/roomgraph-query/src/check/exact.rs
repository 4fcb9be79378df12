//! The rules on solids with no tolerance at all, in the coordinates as the file has them.

use super::graph::ways;
use rayon::prelude::*;
use roomgraph_geometry::solid::polyhedron::Polyhedron;
use roomgraph_geometry::tolerance::VALIDATOR_WELD;
use roomgraph_geometry::{Bounds, BoxIndex, Xyz};
use roomgraph_model::report::fault::{Fault, Rule};
use roomgraph_model::source::document::{Cell, Document, Edge, Shape};

pub(super) fn faults(document: &Document) -> Vec<Fault> {
    let solid = |cell: &Cell| match &cell.shape {
        Shape::Solid(faces) if cell.shape.points().all(|p| p.length().is_finite()) => {
            Some(Polyhedron::new(faces))
        }
        _ => None,
    };
    let solids: Vec<Option<Polyhedron>> = document.cells.par_iter().map(solid).collect();
    let (head, solids) = (|cell: usize| &document.cells[cell].head, &solids);
    let unsound = |i: usize| {
        let (cause, at) = match solids[i].as_ref()?.self_contact() {
            Some(at) => ("has faces that touch or cross", at),
            None => ("has two corners within a millimetre", twin_corner(&document.cells[i])?),
        };
        Some(head(i).fault(Rule::SelfIntersection, cause).at(at))
    };
    let mut faults: Vec<Fault> = (0..solids.len()).into_par_iter().filter_map(unsound).collect();

    for layer in document.cells_of_layers() {
        let bounds = |&i: &usize| solids[i].as_ref().map_or(Bounds::EMPTY, Polyhedron::bounds);
        let index = BoxIndex::new(layer.iter().map(bounds));
        let overlap = |i: usize, j: usize| {
            let at = solids[i].as_ref()?.overlap(solids[j].as_ref()?)?;
            let message =
                format!("overlaps {:?} of the same layer, in exact arithmetic", head(j).id);
            Some(head(i).fault(Rule::Overlap, message).and(&head(j).id).at(at))
        };
        faults.par_extend(layer.par_iter().flat_map_iter(|&i| {
            let near = index.intersecting(bounds(&i)).into_iter().map(|k| layer[k]);
            near.filter(move |&j| i < j).filter_map(move |j| overlap(i, j))
        }));
    }

    let cells = document.cells_of_nodes();
    let apart = |(edge, is_way): (&Edge, bool)| {
        let [a, b] = <[usize; 2]>::try_from(&edge.ends[..]).ok()?.map(|end| cells[end]);
        let (a, b) = a.zip(b).filter(|_| is_way)?;
        let (near, far) = solids[a].as_ref().zip(solids[b].as_ref())?;
        let [a, b] = [a, b].map(|cell| &head(cell).id);
        let message = format!("joins {a:?} and {b:?}, which have no point in common");
        let fault = edge.head.fault(Rule::CellsApart, message).and(a).and(b);
        (!near.touches(far)).then(|| fault.at(near.bounds().common(far.bounds()).centre()))
    };
    faults.par_extend(document.edges.par_iter().zip(ways(document)).filter_map(apart));
    faults
}

fn twin_corner(cell: &Cell) -> Option<Xyz> {
    let corners = Vec::from_iter(cell.shape.points());
    let index = BoxIndex::new(corners.iter().map(|&p| Bounds { min: p, max: p }));
    corners.iter().copied().find(|&p| {
        let around = Bounds::flat([p.xy()]).widened(VALIDATOR_WELD);
        let around = around.with_heights(p.z - VALIDATOR_WELD, p.z + VALIDATOR_WELD);
        index.select(&corners, around).any(|&q| q != p && (q - p).length() < VALIDATOR_WELD)
    })
}
