//! Reads a GeoPackage or GeoJSON that roomgraph wrote back into a document.
//!
//! If they were read as a plan, their nodes and edges would be taken for doors. The tables hold the
//! cells as prisms, the graph and the passage facts. Only the first graph is kept.

use crate::formats::indoorgml;
use crate::plan::{Record, Table, rules};
use itertools::Itertools;
use roomgraph_geometry::crs::{Crs, Projection};
use roomgraph_geometry::primitives::polygon::from_rings;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::shell::shell;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Prism, Segment, Shape as _, Vector, Xy, Xyz};
use roomgraph_model::indoor::Flow;
use roomgraph_model::options::Version;
use roomgraph_model::source::attributes::is_reserved_column;
use roomgraph_model::source::document::{Boundary, Cell, Document, Edge, Head, Layer, Node, Shape};
use roomgraph_model::{
    Assumed, BoundaryKind, Building, CellKind, Code, Diagnostic, Geometry, LevelName, SiteId,
    Source,
};
use roomgraph_rules::descriptions::Notes;
use roomgraph_rules::lexicon::vocabulary;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The columns that every output table has.
pub(crate) const COLUMNS: [&str; 5] = ["id", "gml_id", "layer", "type", "ordinal"];

/// A door's sill lies this near (m) to the height of a floor beside it.
const SILL_REACH: f64 = 1.2;

/// No cell in metres is smaller than this, and none in degrees larger.
const DEGREES: f64 = 0.05;

pub(crate) fn are_own(tables: &[Table]) -> bool {
    let is_aside =
        |table: &Table| table.layer.as_deref() == Some("diagnostics") || table.records.is_empty();
    tables.iter().all(|table| table.has(&COLUMNS) || is_aside(table))
}

/// Returns `None` if roomgraph did not write the tables, or if they have no nodes.
pub(crate) fn read(tables: &mut [Table]) -> Option<Building> {
    if !are_own(tables) {
        return None;
    }
    if let [table] = tables {
        project(table);
    }
    let tables = &*tables;
    let first_table = tables.first()?;
    let rows = |kind: &'static str| {
        tables.iter().flat_map(move |table| {
            let layer = table.layer.as_deref().and_then(|name| name.strip_suffix('s'));
            table.records.iter().filter(move |row| row.get("feature").or(layer) == Some(kind))
        })
    };
    let graph = rows("node").next()?.get("layer")?;
    let [cells, doors, nodes, edges] = ["cell", "door", "node", "edge"]
        .map(|kind| Vec::from_iter(rows(kind).filter(|row| row.get("layer") == Some(graph))));
    // Tables of earlier releases lack the column.
    let has_rules = nodes[0].attributes.iter().any(|(name, _)| name == "rules");
    let buildings = Vec::from_iter(cells.iter().filter_map(|row| row.get("building")).unique());
    let sites =
        FxHashMap::from_iter(buildings.iter().copied().zip((SiteId::FIRST.0..).map(SiteId)));
    let site = |row: &Record| row.get("building").map_or(SiteId::FIRST, |name| sites[name]);
    let mut document = Document {
        site_names: buildings.iter().map(|&name| (sites[name], name.to_owned())).collect(),
        file: first_table.file.clone(),
        format: format!("roomgraph's tables as {}", first_table.format),
        version: Version::V1_0,
        is_own: false,
        has_rules,
        crs: first_table.crs.clone(),
        cells: cells
            .iter()
            .map(|row| Cell { site: site(row), ..cell(row, &first_table.file) })
            .collect(),
        boundaries: doors.iter().map(|row| boundary(row, &first_table.file, line(row))).collect(),
        nodes: Vec::new(),
        edges: Vec::new(),
        layers: vec![layer(nodes[0], graph)],
        links: Vec::new(),
        anchors: Vec::new(),
        faults: Vec::new(),
    };
    add_nodes(&nodes, &cells, &mut document);
    add_edges(&edges, &nodes, &mut document);
    add_exits(&cells, &mut document);
    let is_layered = rows("node").count() > nodes.len();
    let further =
        [(!has_rules).then_some(", who may pass"), is_layered.then_some(", further layers")];
    let lost = String::from_iter(further.into_iter().flatten());
    let message = format!(
        "the graph of these tables is kept, but not the shapes of roofs, flights and obstacles{lost}"
    );
    let note = Diagnostic::new(Code::NotKept, message).in_file(&first_table.file);
    Some(Building { diagnostics: vec![note], ..indoorgml::building(document) })
}

/// Projects a table in degrees to UTM, since cells are built in metres. GeoJSON does not say whether it
/// is in degrees or in a local frame, so the size decides.
fn project(table: &mut Table) -> Option<()> {
    let bounds = table.records.iter().find_map(footprint)?.bounds();
    let near = bounds.min.xy();
    let is_degrees =
        bounds.size().length() < DEGREES && near.x.abs() <= 180.0 && near.y.abs() <= 90.0;
    let grid = Some(Crs::utm(near)).filter(|_| is_degrees && table.crs.is_none())?;
    let projection = Projection::new(&Crs::epsg(4326), &grid, near)?;
    for geometry in table.records.iter_mut().flat_map(|row| &mut row.geometry) {
        geometry.transform(|p| projection.apply(p.xy()).map_or(p, |placed| placed.at(p.z)));
    }
    table.crs = Some(grid);
    Some(())
}

fn head(row: &Record) -> Head {
    let id = row.get("gml_id").unwrap_or_default().to_owned();
    Head { id, class: String::new(), place: row.place, layer: Some(0) }
}

fn assumed(row: &Record) -> Assumed {
    Assumed::parse(row.get("assumed").unwrap_or_default())
}

fn notes(row: &Record) -> Notes {
    Notes(row.get("rules").unwrap_or_default().to_owned())
}

fn sources(row: &Record, file: &Arc<str>) -> Vec<Arc<Source>> {
    let [id, name] = ["ref", "name"].map(|column| row.get(column).map(str::to_owned));
    let is_stated = id.is_some() || name.is_some() || row.get("key").is_some();
    let mut source = Source::new(file.clone(), row.place, id, name);
    source.stored_key = row.get("key").map(Into::into);
    source.assumed = assumed(row);
    let number = row.get("number").filter(|&number| Some(number) != source.room_number());
    source.number = number.map(str::to_owned);
    let is_kept = |name: &str| name == "building" || !is_reserved_column(name);
    for (name, value) in row.typed_attributes.iter().filter(|(name, _)| is_kept(name)) {
        source.attributes.push(name, value.kind(), &value.to_string());
    }
    let notes = notes(row);
    let stated = rules::MEANINGS.map(|meaning| Some(((meaning, 0), notes.get(meaning.name())?)));
    let values = stated.iter().flatten().map(|(meaning, text)| (*meaning, text.as_str()));
    Vec::from_iter(is_stated.then(|| Arc::new(rules::apply(source, values, &mut Vec::new()))))
}

/// The row's geometry as a line at the height of its lowest point.
fn line(row: &Record) -> Vec<Xyz> {
    row.points().map(|point| point.at(row.z.unwrap_or(0.0))).collect()
}

fn footprint(row: &Record) -> Option<Polygon> {
    let Ok(Geometry::Polygons(polygons)) = &row.geometry else { return None };
    let is_ring = |ring: &Vec<Xy>| ring.len() > 3 && ring.iter().all(|p| p.length() < 1e12);
    let rings = polygons.first().filter(|rings| !rings.is_empty() && rings.iter().all(is_ring))?;
    Some(from_rings(rings.clone()))
}

fn layer(node: &Record, name: &str) -> Layer {
    let head = Head { id: name.to_owned(), ..head(node) };
    Layer { head, name: Some(name.to_owned()), class: None, is_core_only: false, is_logical: false }
}

fn cell(row: &Record, file: &Arc<str>) -> Cell {
    let floor = row.z.unwrap_or(0.0);
    let prism = |(plan, height): (Polygon, f64)| Prism::flat(plan, floor, floor + height).into();
    let volume = footprint(row).zip(row.number("height")).map(prism);
    let level = |label: &str| LevelName { label: label.into(), ordinal: row.number("ordinal") };
    let kind = row.get("type").and_then(CellKind::named);
    let room_name = row.get("name").filter(|_| kind == Some(CellKind::Room));
    Cell {
        head: head(row),
        shape: volume.map_or(Shape::None, |volume| Shape::Solid(shell(&volume))),
        kind,
        purpose: room_name.and_then(vocabulary::purpose),
        sources: sources(row, file),
        level: row.get("level").map(level),
        site: SiteId::FIRST,
        is_part: false,
        node: None,
        boundaries: Vec::new(),
        same: None,
    }
}

fn boundary(row: &Record, file: &Arc<str>, line: Vec<Xyz>) -> Boundary {
    Boundary {
        head: head(row),
        shape: if line.len() > 1 { Shape::Line(line) } else { Shape::None },
        kind: row.get("type").and_then(BoundaryKind::named),
        sources: sources(row, file),
        level: row.get("level").map(str::to_owned),
        width: row.number("width"),
        assumed: assumed(row),
        flow: match notes(row).get("oneway").as_deref() {
            Some("out") => Flow::Forward,
            Some("in") => Flow::Backward,
            _ => Flow::Both,
        },
        edge: None,
        same: None,
    }
}

fn positions<'r>(rows: &[&'r Record], column: &str) -> FxHashMap<&'r str, usize> {
    rows.iter().enumerate().filter_map(|(i, row)| Some((row.get(column)?, i))).collect()
}

fn add_nodes(rows: &[&Record], cells: &[&Record], document: &mut Document) {
    let cells = positions(cells, "gml_id");
    document.nodes.extend(rows.iter().map(|row| Node {
        head: head(row),
        name: row.get("name").map(str::to_owned),
        point: line(row).first().copied(),
        cell: row.get("cell").and_then(|id| cells.get(id)).copied(),
        edges: Vec::new(),
    }));
}

fn ids(door: &Boundary) -> impl Iterator<Item = &String> {
    door.sources.iter().flat_map(|source| &source.id)
}

fn middle(door: &Boundary) -> Option<Xyz> {
    let line = door.shape.line();
    Some((*line.first()? + *line.last()?) * 0.5)
}

/// An edge of the type `door` has the row of the doors that it crosses.
fn add_edges(rows: &[&Record], nodes: &[&Record], document: &mut Document) {
    let nodes = positions(nodes, "id");
    let spots = document.boundaries.iter().map(|door| Bounds::of(middle(door)));
    let doors = BoxIndex::new(spots);
    let key = |(i, door): (usize, &Boundary)| Some((door.sources.first()?.stored_key.clone()?, i));
    let keys: FxHashMap<Box<str>, usize> =
        document.boundaries.iter().enumerate().filter_map(key).collect();
    for row in rows {
        let end = |column| nodes.get(row.get(column)?).copied();
        let (ends, line) =
            (Vec::from_iter(["source", "target"].into_iter().filter_map(end)), line(row));
        let mut crossing = boundary(row, &document.file, Vec::new());
        // The key in this row is the edge's, and not its door's.
        let is_flight = matches!(crossing.kind, Some(BoundaryKind::Vertical(_)));
        crossing.sources.retain(|source| {
            source.id.is_some() || source.name.is_some() || is_flight && source.rules.is_some()
        });
        crossing.sources.iter_mut().for_each(|source| Arc::make_mut(source).stored_key = None);
        let (near, floor) = (Bounds::of(line.iter().copied()), row.z.unwrap_or(0.0));
        let near =
            doors.intersecting(near.with_heights(floor - 2.0 * SILL_REACH, floor + SILL_REACH));
        let is_it = |&i: &usize| {
            let door = &document.boundaries[i];
            (door.kind, &door.level, door.edge) == (crossing.kind, &crossing.level, None)
                && ids(door).eq(ids(&crossing))
        };
        let distance = |&i: &usize| {
            let at = middle(&document.boundaries[i]).unwrap_or_default().xy();
            let legs = line.windows(2).map(|leg| Segment::new(leg[0].xy(), leg[1].xy()));
            legs.map(|leg| leg.distance(at)).fold(f64::MAX, f64::min)
        };
        // The key of an edge ends in that of its door. Tables of format 1 have no keys.
        let found = match row.get("key") {
            Some(key) => {
                key.match_indices('|').skip(1).find_map(|(at, _)| keys.get(&key[at + 1..]).copied())
            }
            None => least(near.into_iter().filter(is_it), distance),
        };
        let way = found.filter(|&i| document.boundaries[i].edge.is_none()).unwrap_or_else(|| {
            document.boundaries.push(crossing);
            document.boundaries.len() - 1
        });
        document.boundaries[way].edge = Some(document.edges.len());
        let is_level = ends.iter().all(|&end| document.nodes[end].point.map(|p| p.z) == row.z);
        document.edges.push(Edge {
            head: head(row),
            ends,
            line: if is_level { line } else { Vec::new() },
            weight: None,
            boundary: Some(way),
            is_directed: row.number("reverse_cost").is_some_and(|cost| cost < 0.0),
            same: None,
        });
    }
}

/// A thin exit lies on the outline of its cell.
fn add_exits(cells: &[&Record], document: &mut Document) {
    let plans: Vec<Option<Polygon>> = cells.iter().map(|row| footprint(row)).collect();
    let bounds = |plan: &Option<Polygon>| plan.as_ref().map_or(Bounds::EMPTY, Polygon::bounds);
    let index = BoxIndex::new(plans.iter().map(bounds));
    for (i, exit) in document.boundaries.iter().enumerate() {
        let Some(at) = middle(exit).filter(|_| exit.kind == Some(BoundaryKind::Exit)) else {
            continue;
        };
        let reach = Bounds::flat(exit.shape.line().iter().map(|point| point.xy()));
        let near = index.intersecting(reach.widened(reach.size().length() / 2.0)).into_iter();
        let below = near.filter(|&j| cells[j].z.unwrap_or(0.0) < at.z + SILL_REACH);
        let on_level = below.filter(|&j| cells[j].get("level") == exit.level.as_deref());
        let depth = |&j: &usize| plans[j].as_ref().map_or(f64::MAX, |plan| -plan.depth(at.xy()));
        least(on_level, depth).inspect(|&cell| document.cells[cell].boundaries.push(i));
    }
}
