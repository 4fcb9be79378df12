//! Validates an IndoorGML file against the requirements of 1.0.3 and the abstract tests of 2.0 Part
//! 1.
//!
//! Lengths are compared in metres, and deviations within the tolerance are not faults. An exact
//! check also tests the solids with no tolerance.

mod boundaries;
mod cells;
mod doors;
mod exact;
mod graph;
pub mod imdf;
mod links;
mod scene;

use rayon::prelude::*;
use roomgraph_geometry::crs::frame::{Frame, SourceCrs};
use roomgraph_geometry::crs::{Crs, Projection};
use roomgraph_geometry::{Vector, Xyz};
use roomgraph_model::Place;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::report::fault::{Fault, Rule};
use roomgraph_model::source::document::{Document, Shape};
use scene::{FLAT, Scene};
use std::collections::HashSet;

/// No coordinate of a building lies further (m) from its first.
const REACH: f64 = 1e7;

/// All faults of a document, ordered by rule and then by position in the file.
pub fn faults(mut document: Document, tolerance: f64, is_exact: bool) -> Vec<Fault> {
    let mut slight = if is_exact { exact::faults(&document) } else { Vec::new() };
    let mut faults = std::mem::take(&mut document.faults);
    let to_file = localise(&mut document);
    for cell in &mut document.cells {
        if cell.shape.points().any(|point| point.length() > REACH) {
            let message = "has coordinates that are far out of range";
            faults.push(cell.head.fault(Rule::BadGeometry, message));
            cell.shape = Shape::None;
        }
    }
    if document.cells.is_empty() && document.nodes.is_empty() {
        let message = "the file has no cells and no nodes".to_owned();
        faults.push(Fault::new(Rule::Structure, "IndoorFeatures", Place::File, message));
    }
    let volumes = document.cells.par_iter().map(|cell| cell.shape.volumes(FLAT)).collect();
    let cells_of_nodes = document.cells_of_nodes();
    let scene = Scene { document: &document, volumes, cells_of_nodes, tolerance };
    links::check(&scene, &mut faults);
    doors::check(&document, &mut faults);
    cells::check(&scene, &mut faults);
    boundaries::check(&scene, &mut faults);
    graph::check(&scene, &mut faults);
    for at in faults.iter_mut().filter_map(|fault| fault.position.as_mut()) {
        *at = to_file(Xyz::new(at[0], at[1], at[2]));
    }
    let known: HashSet<&[String]> = faults.iter().map(|fault| &fault.ids[..]).collect();
    slight.retain(|fault| !known.contains(&fault.ids[..]));
    for fault in &mut slight {
        fault.position = fault.position.map(|at| at.map(|v| rounded(v, 8)));
    }
    faults.append(&mut slight);
    faults.sort_by_key(|fault| fault.code);
    faults
}

/// Transforms the document to local metres, and returns the inverse. That gives longitude first.
fn localise(document: &mut Document) -> impl Fn(Xyz) -> [f64; 3] + use<> {
    let first = document.first_point().unwrap_or_default();
    // Without a stated system, a building less than 0.01 units across must be in degrees.
    let is_tiny = |point: Xyz| {
        point.xy().distance(first.xy()) < 0.01 && point.x.abs() <= 180.0 && point.y.abs() <= 85.0
    };
    let mut points = document.cells.iter().flat_map(|cell| cell.shape.points()).peekable();
    let unstated = (points.peek().is_some() && points.all(is_tiny)).then(|| Crs::epsg(4326));
    drop(points);
    let geographic = document.crs.clone().or(unstated).filter(Crs::is_geographic);
    let degrees = geographic.map(|crs| (crs, Crs::utm(first.xy())));
    let forth = degrees.as_ref().and_then(|(stated, utm)| Projection::new(stated, utm, first.xy()));
    let back = degrees.as_ref().and_then(|(stated, utm)| Projection::new(utm, stated, first.xy()));
    let apply = |projection: &Option<Projection>, p: Xyz| {
        let plan = projection.as_ref().and_then(|projection| projection.apply(p.xy()));
        plan.map_or(p, |plan| plan.at(p.z))
    };
    let crs = degrees.map(|(_, utm)| utm).or(document.crs.clone());
    let frame = Frame::new(crs, SourceCrs::of(None), apply(&forth, first));
    document.transform(|point| frame.to_local(apply(&forth, point)));
    let decimals = if back.is_some() { 8 } else { 3 };
    move |point| apply(&back, frame.to_world(point)).to_array().map(|v| rounded(v, decimals))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::Plan;
    use roomgraph_geometry::solid::shell::shell;
    use roomgraph_model::source::document::{Cell, Head};

    /// A document with the rooms of a plan as solids, and no graph.
    fn document(plan: Plan) -> Document {
        let model = plan.build();
        let cell = |cell: &roomgraph_model::Cell| Cell {
            head: Head {
                id: cell.sources[0].key(),
                class: "CellSpace".to_owned(),
                place: Place::File,
                layer: None,
            },
            shape: Shape::Solid(shell(&cell.volume)),
            kind: None,
            purpose: None,
            sources: Vec::new(),
            level: None,
            site: cell.site,
            is_part: false,
            node: None,
            boundaries: Vec::new(),
            same: None,
        };
        Document {
            site_names: Vec::new(),
            file: "plan".into(),
            format: String::new(),
            version: model.version,
            is_own: false,
            has_rules: false,
            crs: None,
            cells: model.cells.iter().map(cell).collect(),
            boundaries: Vec::new(),
            nodes: Vec::new(),
            edges: Vec::new(),
            layers: Vec::new(),
            links: Vec::new(),
            anchors: Vec::new(),
            faults: Vec::new(),
        }
    }

    fn codes(document: Document, is_exact: bool) -> Vec<Rule> {
        faults(document, 0.02, is_exact).iter().map(|fault| fault.code).collect()
    }

    #[test]
    fn rooms_that_only_touch_are_valid() {
        assert_eq!(codes(document(Plan::row()), true), []);
    }

    #[test]
    fn a_room_may_not_overlap_another_or_lie_within_it() {
        let with = |extent| codes(document(Plan::row().room("D", extent)), false);
        assert_eq!(with([0., 3., 4., 8.]), [Rule::Overlap]);
        assert_eq!(with([1., 1., 2., 2.]), [Rule::SubspaceLayer]);
    }

    #[test]
    fn an_overlap_within_the_tolerance_fails_only_the_exact_check() {
        let plan = || document(Plan::row().room("D", [0.5, 3.99, 3.5, 8.]));
        assert_eq!([codes(plan(), false), codes(plan(), true)], [vec![], vec![Rule::Overlap]]);
    }

    #[test]
    fn a_solid_with_a_missing_face_is_open() {
        let mut document = document(Plan::row());
        document.cells[0].shape = Shape::Solid(document.cells[0].shape.faces()[..5].to_vec());
        assert_eq!(codes(document, false), [Rule::OpenSolid]);
    }
}
