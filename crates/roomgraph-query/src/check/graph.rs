//! The rules for the geometry of nodes and edges, and for the relations that inter-layer links
//! state.

use super::scene::Scene;
use rayon::prelude::*;
use roomgraph_geometry::solid::relate::{Relation, relation};
use roomgraph_geometry::{
    Bounds, BoxIndex, Face, Polygon, Prism, Segment, Shape, Vector, Volume, Xyz,
};
use roomgraph_model::options::{Graph, LayerClass};
use roomgraph_model::report::fault::{Fault, Rule};
use roomgraph_model::source::document::{Document, Edge, Head, InterLayerConnection};

pub(super) fn check(scene: &Scene, faults: &mut Vec<Fault>) {
    let document = scene.document;

    for (node, &cell) in document.nodes.iter().zip(&scene.cells_of_nodes) {
        if let Some((point, cell)) = node.point.zip(cell)
            && is_placed(document, &node.head)
            && !scene.contains_point(cell, point, scene.tolerance)
        {
            let message = format!("lies outside its cell {:?}", scene.id(cell));
            faults.push(node.head.fault(Rule::NodeOutside, message).and(scene.id(cell)).at(point));
        }
    }
    let of_edge = |(edge, is_way): (&Edge, bool)| {
        line(scene, edge).into_iter().chain(is_way.then(|| apart(scene, edge)).flatten())
    };
    faults.par_extend(document.edges.par_iter().zip(ways(document)).flat_map_iter(of_edge));
    faults.par_extend(document.links.par_iter().filter_map(|link| contradiction(scene, link)));
}

fn is_placed(document: &Document, head: &Head) -> bool {
    head.layer.is_none_or(|layer| !document.layers[layer].is_logical)
}

/// For each edge, whether it is navigable, which requires its cells to touch.
pub(super) fn ways(document: &Document) -> Vec<bool> {
    let is_way = |(edge, boundary): (&Edge, Option<usize>)| {
        let layer = edge.head.layer.map(|layer| &document.layers[layer]);
        let is_built = layer.is_none_or(|layer| {
            layer.class.is_none_or(|class| class == LayerClass::Topographic)
                && layer.name.as_deref() != Some(Graph::Adjacency.name())
        });
        let kind = boundary.and_then(|i| document.boundaries[i].kind);
        is_built && is_placed(document, &edge.head) && kind.is_none_or(|kind| kind.is_passable())
    };
    document.edges.iter().zip(document.boundaries_of_edges()).map(is_way).collect()
}

fn line(scene: &Scene, edge: &Edge) -> Option<Fault> {
    let legs: Vec<&[Xyz]> = edge.line.windows(2).collect();
    let flat = |leg: &[Xyz]| Segment::new(leg[0].xy(), leg[1].xy());
    let height = |leg: &[Xyz], at| {
        leg[0].z + (leg[1].z - leg[0].z) * leg[0].xy().distance(at) / flat(leg).length()
    };
    let index = BoxIndex::new(legs.iter().map(|leg| Bounds::of_segment(flat(leg))));
    for (i, a) in legs.iter().enumerate() {
        let near = index.intersecting(Bounds::of_segment(flat(a))).into_iter();
        for b in near.filter(|&j| j > i + 1).map(|j| legs[j]) {
            let is_inner = |at: &_| {
                [a[0], a[1], b[0], b[1]].iter().all(|end| end.xy().distance(*at) > scene.tolerance)
            };
            if let Some(at) = flat(a).crossing(flat(b)).filter(is_inner)
                && (height(a, at) - height(b, at)).abs() < scene.tolerance / 10.0
            {
                let at = at.at(height(a, at));
                return Some(edge.head.fault(Rule::EdgeGeometry, "crosses itself").at(at));
            }
        }
    }
    let [from, to] =
        <[usize; 2]>::try_from(&edge.ends[..]).ok()?.map(|end| scene.document.nodes[end].point);
    let (first, last) = (*edge.line.first()?, *edge.line.last()?);
    let joins = |a: Xyz, b: Xyz| (first - a).length().max((last - b).length()) <= scene.tolerance;
    let fits = joins(from?, to?) || (!edge.is_directed && joins(to?, from?));
    let message = "does not run from its first node to its second";
    (!fits).then(|| edge.head.fault(Rule::EdgeGeometry, message).at(first))
}

fn touch(a: &Polygon, b: &Polygon, tolerance: f64) -> bool {
    let reaches = |a: &Polygon, b: &Polygon| {
        let near = b.bounds().widened(tolerance);
        a.vertices().any(|p| near.covers(p) && b.depth(p) >= -tolerance)
    };
    a.bounds().widened(tolerance).intersects(b.bounds())
        && (reaches(a, b)
            || reaches(b, a)
            || a.edges().any(|p| b.edges().any(|q| p.crossing(q).is_some())))
}

fn apart(scene: &Scene, edge: &Edge) -> Option<Fault> {
    let [a, b] = <[usize; 2]>::try_from(&edge.ends[..]).ok()?.map(|end| scene.cells_of_nodes[end]);
    let (a, b) = (a?, b?);
    let prisms = |cell: usize| scene.volumes[cell].iter().flat_map(Volume::prisms);
    let meet = |p: &Prism, q: &Prism| {
        let is_level =
            scene.is_flat(a) || p.bounds().common(q.bounds()).size().z >= -scene.tolerance;
        is_level && touch(&p.plan, &q.plan, scene.tolerance)
    };
    let centre = |cell: usize| Some(scene.volumes[cell].first()?.bounds().centre());
    let at = (centre(a)? + centre(b)?) * 0.5;
    let message = format!("joins {:?} and {:?}, which do not touch", scene.id(a), scene.id(b));
    let fault =
        || edge.head.fault(Rule::CellsApart, message).and(scene.id(a)).and(scene.id(b)).at(at);
    let meet_as_written = || {
        let [near, far] = [a, b].map(|cell| sides(scene, cell));
        let index = BoxIndex::new(far.iter().map(|side| side.plan.bounds()));
        let around = |p: &Prism| index.select(&far, p.plan.bounds().widened(scene.tolerance));
        near.iter().any(|p| around(p).any(|q| meet(p, q)))
    };
    (!prisms(a).any(|p| prisms(b).any(|q| meet(p, q))) && !meet_as_written()).then(fault)
}

/// The upright and level faces of a cell. Its volumes leave out slivers, which these still bound.
fn sides(scene: &Scene, cell: usize) -> Vec<Prism> {
    let side = |face: &Face| {
        let (low, high) = face.heights();
        (face.is_vertical() || high - low <= scene.tolerance)
            .then(|| Prism::flat(face.plan(), low, high))
    };
    scene.document.cells[cell].shape.faces().iter().filter_map(side).collect()
}

/// A stated relation is accepted if it holds at the tolerance, or at a somewhat finer or coarser
/// one.
fn contradiction(scene: &Scene, link: &InterLayerConnection) -> Option<Fault> {
    let cell = |k: usize| {
        link.cells.get(k).copied().or_else(|| scene.cells_of_nodes[*link.nodes.get(k)?])
    };
    let (pair, stated) = (Some([cell(0)?, cell(1)?]).filter(|[a, b]| a != b)?, link.relation?);
    let ([a], [b]) = (&scene.volumes[pair[0]][..], &scene.volumes[pair[1]][..]) else {
        return None;
    };
    let in_plan = |volume: &Volume| Volume::from(Prism::flat(volume.footprint().clone(), 0.0, 1.0));
    let plans = pair.iter().any(|&cell| scene.is_flat(cell)).then(|| (in_plan(a), in_plan(b)));
    let (a, b) = plans.as_ref().map_or((a, b), |(a, b)| (a, b));
    let agrees = |factor: f64| match (stated, relation(a, b, scene.tolerance * factor)) {
        (Relation::Equals | Relation::Contains | Relation::Within, Some(found)) => {
            found == stated || found == Relation::Equals
        }
        (_, found) => {
            found.is_some() || (stated == Relation::Intersects && a.bounds().intersects(b.bounds()))
        }
    };
    let [first, second] = pair.map(|cell| scene.id(cell));
    let message =
        format!("says {first:?} {} {second:?}, but their geometry disagrees", stated.name());
    let fault = || link.head.fault(Rule::LinkRelation, message).and(first).and(second);
    (![1.0, 0.25, 3.0].into_iter().any(agrees)).then(|| fault().at(a.bounds().centre()))
}
