//! Judges an IndoorGML file by the requirements of 1.0.3 and the abstract tests of 2.0 Part 1.
//!
//! Lengths are compared in metres, and what is off by less than the tolerance is no fault. An exact
//! check also judges the solids with none.

mod boundaries;
mod cells;
mod doors;
mod exact;
mod graph;
pub mod imdf;
mod links;

use rayon::prelude::*;
use roomgraph_geometry::crs::frame::{Frame, SourceCrs};
use roomgraph_geometry::crs::{Crs, Projection};
use roomgraph_geometry::{Vector, Volume, Xyz};
use roomgraph_model::Place;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::report::fault::{Fault, Rule};
use roomgraph_model::source::document::{Document, Shape};
use std::collections::HashSet;

/// A surface is judged as a slab this thick (m), so those of one floor meet and no others.
const FLAT: f64 = 0.5;

/// No coordinate of a building lies further (m) from its first.
const REACH: f64 = 1e7;

/// A document in metres about its first point.
struct Scene<'a> {
    document: &'a Document,
    /// What each cell fills.
    volumes: Vec<Vec<Volume>>,
    cells_of_nodes: Vec<Option<usize>>,
    tolerance: f64,
}

impl Scene<'_> {
    fn is_flat(&self, cell: usize) -> bool {
        matches!(self.document.cells[cell].shape, Shape::Surface(_))
    }

    fn id(&self, cell: usize) -> &str {
        &self.document.cells[cell].head.id
    }

    /// Whether the point is in the cell, or within `slack` of it. A surface is judged in plan.
    fn contains_point(&self, cell: usize, point: Xyz, slack: f64) -> bool {
        let contains = |volume: &Volume| {
            volume.contains_point(
                if self.is_flat(cell) { point.xy().at(volume.floor()) } else { point },
                slack,
            )
        };
        self.volumes[cell].is_empty() || self.volumes[cell].iter().any(contains)
    }
}

/// All its faults, by rule and then in the order of the file.
pub fn faults(mut document: Document, tolerance: f64, is_exact: bool) -> Vec<Fault> {
    let mut slight = if is_exact { exact::faults(&document) } else { Vec::new() };
    let mut faults = std::mem::take(&mut document.faults);
    let to_file = localise(&mut document);
    for cell in document
        .cells
        .iter_mut()
        .filter(|cell| cell.shape.points().any(|point| point.length() > REACH))
    {
        faults
            .push(cell.head.fault(Rule::BadGeometry, "has coordinates that are far out of range"));
        cell.shape = Shape::None;
    }
    if document.cells.is_empty() && document.nodes.is_empty() {
        faults.push(Fault::new(
            Rule::Structure,
            "IndoorFeatures",
            Place::File,
            "the file has no cells and no nodes".to_owned(),
        ));
    }
    let volumes = document.cells.par_iter().map(|cell| cell.shape.volumes(FLAT)).collect();
    let scene = Scene {
        document: &document,
        volumes,
        cells_of_nodes: document.cells_of_nodes(),
        tolerance,
    };
    links::check(&scene, &mut faults);
    doors::check(&document, &mut faults);
    cells::check(&scene, &mut faults);
    boundaries::check(&scene, &mut faults);
    graph::check(&scene, &mut faults);
    faults
        .iter_mut()
        .filter_map(|fault| fault.position.as_mut())
        .for_each(|at| *at = to_file(Xyz::new(at[0], at[1], at[2])));
    let known: HashSet<&[String]> = faults.iter().map(|fault| &fault.ids[..]).collect();
    slight.retain(|fault| !known.contains(&fault.ids[..]));
    for fault in &mut slight {
        fault.position = fault.position.map(|at| at.map(|v| rounded(v, 8)));
    }
    faults.append(&mut slight);
    faults.sort_by_key(|fault| fault.code);
    faults
}

/// Takes the document to metres, and returns the way back. Degrees come back longitude first.
fn localise(document: &mut Document) -> impl Fn(Xyz) -> [f64; 3] + use<> {
    let first = document.first_point().unwrap_or_default();
    // With no system stated, a building that is a hundredth across can only be in degrees.
    let is_tiny = |point: Xyz| {
        point.xy().distance(first.xy()) < 0.01 && point.x.abs() <= 180.0 && point.y.abs() <= 85.0
    };
    let mut points = document.cells.iter().flat_map(|cell| cell.shape.points()).peekable();
    let unstated = (points.peek().is_some() && points.all(is_tiny)).then(|| Crs::epsg(4326));
    drop(points);
    let degrees = document
        .crs
        .clone()
        .or(unstated)
        .filter(Crs::is_geographic)
        .map(|crs| (crs, Crs::utm(first.xy())));
    let forth = degrees.as_ref().and_then(|(own, utm)| Projection::new(own, utm, first.xy()));
    let back = degrees.as_ref().and_then(|(own, utm)| Projection::new(utm, own, first.xy()));
    let apply = |projection: &Option<Projection>, p: Xyz| {
        projection
            .as_ref()
            .and_then(|projection| projection.apply(p.xy()))
            .map_or(p, |plan| plan.at(p.z))
    };
    let crs = degrees.map(|(_, utm)| utm).or(document.crs.clone());
    let frame = Frame::new(crs, SourceCrs::of(None), apply(&forth, first));
    document.transform(|point| frame.to_local(apply(&forth, point)));
    move |point| {
        apply(&back, frame.to_world(point))
            .to_array()
            .map(|v| rounded(v, if back.is_some() { 8 } else { 3 }))
    }
}
