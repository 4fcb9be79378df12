use super::*;
use crate::samples::{source, volume};
use crate::shared::boundaries::upright_boundary;
use roomgraph_geometry::crs::frame::SourceCrs;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::{Prism, Segment, Xyz, xy};
use roomgraph_model::options::Graph;
use roomgraph_model::{BoundaryKind, Cell, CellId, CellKind, Level, Primal};

/// A hall like an L, with a room at the end of its thin arm.
fn model(options: &Options) -> IndoorModel {
    let corners =
        [(0., 0.), (6., 0.), (6., 6.), (1., 6.), (1., 19.), (9., 19.), (9., 20.), (0., 20.)];
    let hall = Prism::flat(from_points(corners.map(|(x, y)| xy(x, y))), 0., 2.7).into();
    let cell = |volume| Cell::new(CellKind::Room, vec![source("r")], Level::numbered(0.), volume);
    let face = (Segment::new(xy(9., 19.), xy(9., 20.)), Span::flat(0., 2.1));
    let door = upright_boundary(BoundaryKind::Door, CellId(0), Some(CellId(1)), &[face], None);
    let cells = vec![cell(hall), cell(volume([9., 17., 13., 21.], 0.))];
    let building = Primal { cells, boundaries: Vec::from_iter(door) };
    let primal = PrimalSpace { building, thick_doors: false, replaced: None, subspace: None };
    build(primal, Frame::new(None, SourceCrs::of(None), Xyz::default()), options).unwrap()
}

#[test]
fn an_edge_bends_to_stay_in_its_cells() {
    let model = model(&Options::default());
    let line = &model.layers[0].edges[0].line;
    let is_inside = |p: Xyz| model.cells.iter().any(|cell| cell.volume.contains_point(p, 1e-6));
    assert!(line.len() > 3 && line.windows(2).all(|leg| is_inside((leg[0] + leg[1]) * 0.5)));
    assert_eq!(model.connections[0].pair(), Some([CellId(0), CellId(1)]));
}

#[test]
fn graphs_share_their_cells_and_are_linked() {
    let mut options = Options::default();
    options.graph = vec![Graph::Adjacency, Graph::Connectivity];
    let model = model(&options);
    assert_eq!([0, 1].map(|i| model.layers[i].name.as_str()), ["connectivity", "adjacency"]);
    assert_eq!((model.cells.len(), model.links.len()), (2, 2));
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "lacks its node")]
fn the_invariant_rejects_a_node_outside_its_cell() {
    let mut model = model(&Options::default());
    model.layers[0].nodes[0].point.x += 50.0;
    check(&model);
}
