//! Gives the cells and doors of an IndoorGML file as features, from which a graph can be derived.

use roomgraph_geometry::{Face, Xyz};
use roomgraph_model::options::Units;
use roomgraph_model::source::document::{Document, Head, Shape};
use roomgraph_model::source::site::Site;
use roomgraph_model::{BoundaryKind, Building, CellKind, Feature, Geometry, Role, Source};
use std::sync::Arc;

pub(crate) fn building(document: Document) -> Building {
    let layer = document.cells_of_layers().swap_remove(document.building_layer());
    // A plan in two dimensions has all its floors at height zero.
    let has_heights =
        document.cells.iter().flat_map(|cell| cell.shape.points()).any(|p| p.z != 0.0);
    let feature = |head: &Head, sources: &[Arc<Source>], role: Role, shape: &Shape| {
        let source =
            sources.first().cloned().unwrap_or_else(|| Arc::new(head.source(&document.file, None)));
        let flat = |ring: &Vec<Xyz>| ring.iter().map(|point| point.xy()).collect();
        let geometry = match shape {
            Shape::Solid(faces) => Geometry::solid(faces),
            Shape::Surface(faces) if faces.iter().any(Face::is_vertical) => {
                Geometry::surfaces(faces)
            }
            Shape::Surface(faces) => Geometry::Polygons(
                faces.iter().map(|face| face.rings.iter().map(flat).collect()).collect(),
            ),
            Shape::Line(line) => Geometry::Lines(vec![flat(line)]),
            Shape::None => Geometry::Points(Vec::new()),
        };
        let is_plan = geometry.is_plan() && has_heights;
        let elevation = shape.points().map(|point| point.z).reduce(f64::min).filter(|_| is_plan);
        Feature { elevation, ..Feature::new(source, role, geometry) }
    };
    let mut features = Vec::new();
    for cell in layer.iter().map(|&i| &document.cells[i]) {
        let role = match cell.kind {
            Some(CellKind::Door) => Role::Door,
            Some(CellKind::Exit) => Role::Entrance,
            Some(CellKind::Opening) => Role::Opening,
            Some(CellKind::Object) => Role::Obstacle,
            Some(CellKind::Wall) => continue,
            kind => Role::Space(kind.filter(|kind| *kind != CellKind::Zone)),
        };
        let levels = Vec::from_iter(cell.level.clone());
        let words = Vec::from_iter(cell.purpose.map(|purpose| purpose.name().to_owned()));
        let made = feature(&cell.head, &cell.sources, role, &cell.shape);
        features.push(Feature { levels, words, ..made });
    }
    for (boundary, cells) in document.boundaries.iter().zip(document.cells_of_boundaries()) {
        let is_space = |i: &usize| {
            layer.binary_search(i).is_ok() && document.cells[*i].kind.is_none_or(CellKind::is_space)
        };
        let role = match (boundary.kind, &boundary.shape) {
            _ if boundary.same.is_some() || !cells.iter().all(is_space) => continue,
            (Some(BoundaryKind::Door), _) => Role::Door,
            (Some(BoundaryKind::Exit), _) => Role::Entrance,
            (Some(BoundaryKind::Open | BoundaryKind::Virtual), Shape::Line(_)) => Role::Opening,
            (Some(BoundaryKind::Open | BoundaryKind::Virtual), _) => Role::Closure,
            _ => continue,
        };
        let levels = Vec::from_iter(cells.first().and_then(|&i| document.cells[i].level.clone()));
        let made = feature(&boundary.head, &boundary.sources, role, &boundary.shape);
        features.push(Feature { levels, width: boundary.width, ..made });
    }
    // A file with no shapes still needs a point to be placed by.
    let point = || Geometry::Points(vec![document.first_point().unwrap_or_default().xy()]);
    let has_no_shapes = document.cells.iter().all(|cell| cell.shape.faces().is_empty());
    if let Some(first) = features.first_mut().filter(|_| has_no_shapes) {
        first.geometry = point();
    } else if let Some(node) = document.nodes.first().filter(|_| document.cells.is_empty()) {
        let source = node.head.source(&document.file, None);
        features.push(Feature::new(Arc::new(source), Role::Other, point()));
    }
    // Among the sites of a model, those of its input follow the shared one.
    let mut sites = vec![
        Site::default();
        document.site_names.iter().map(|(site, _)| site.0).max().unwrap_or(0)
    ];
    for (site, name) in document.site_names.iter().filter(|(site, _)| site.0 > 0) {
        sites[site.0 - 1].name = Some(name.clone());
    }
    Building {
        file: document.file.clone(),
        sites,
        format: document.format.clone(),
        units: document.crs.as_ref().is_none_or(|crs| !crs.is_known()).then_some(Units::Metres),
        crs: document.crs.clone(),
        features,
        document: Some(Box::new(document)),
        ..Building::default()
    }
}
