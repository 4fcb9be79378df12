//! Where the graph runs: the point of a node in its cell, and the line of an edge through its two.

use roomgraph_geometry::paths::geodesic::Floor;
use roomgraph_geometry::primitives::vector::{legs, straightened};
use roomgraph_geometry::{Segment, Shape, Vector, Xy, Xyz};
use roomgraph_model::indoor::BoundaryShape;
use roomgraph_model::options::GeometryOutput;
use roomgraph_model::{Boundary, Cell};

/// Among solids, the graph runs this high (m) above the floor, where there is room.
const WAIST: f64 = 1.0;

/// An edge keeps this far (m) from a corner that it turns round, where there is room.
const CLEARANCE: f64 = 0.5;

/// How high above the floor the graph runs.
pub fn lift(geometry: GeometryOutput) -> f64 {
    if geometry == GeometryOutput::Surfaces { 0.0 } else { WAIST }
}

/// The line from the node of one cell to that of another, through their boundary.
pub fn line(ends: [(&Cell, Xyz); 2], boundary: &Boundary, lift: f64) -> Vec<Xyz> {
    let [from, to] =
        ends.map(|(cell, node)| spokes(cell, node, &[crossing(boundary, lift)]).concat());
    straightened(from.into_iter().chain(to.into_iter().rev()).collect())
}

pub fn node_point(cell: &Cell, lift: f64) -> Xyz {
    let foot = cell.inner_point();
    if lift == 0.0 {
        return foot.xy().at(cell.volume.floor());
    }
    let height = cell.volume.span_at(foot.xy(), foot.z).height(foot.xy());
    foot.xy().at(foot.z + lift.min(height / 2.0))
}

/// Where the graph passes through a boundary.
pub fn crossing(boundary: &Boundary, lift: f64) -> Xyz {
    let foot = boundary.crossing;
    match &boundary.shape {
        BoundaryShape::Upright(_, span) => {
            foot.xy().at(foot.z + lift.min(span.height(foot.xy()) / 2.0))
        }
        BoundaryShape::Flat(..) => foot,
    }
}

/// The lines from a cell's node to each target, rising evenly.
pub fn spokes(cell: &Cell, node: Xyz, targets: &[Xyz]) -> Vec<Vec<Xyz>> {
    if targets.is_empty() || cell.walkable().is_convex_shape() {
        return targets.iter().map(|&target| vec![node, target]).collect();
    }
    let floor = Floor::new(cell.walkable().clone());
    let paths = floor.from(node.xy());
    let spoke = |target: &Xyz| {
        let mut path: Vec<Xy> =
            paths.to(target.xy()).unwrap_or_else(|| vec![node.xy(), target.xy()]);
        floor.ease(&mut path, CLEARANCE);
        let whole: f64 = legs(&path).map(Segment::length).sum();
        let mut walked = 0.0;
        let rest = legs(&path).map(|leg| {
            walked += leg.length();
            leg.b.at(node.z + (target.z - node.z) * if whole > 0.0 { walked / whole } else { 1.0 })
        });
        std::iter::once(node).chain(rest).collect()
    };
    targets.iter().map(spoke).collect()
}
