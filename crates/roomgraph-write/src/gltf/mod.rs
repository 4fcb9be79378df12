//! Writes a 3D scene as binary glTF 2.0: the cells as translucent solids, and the network as lines.
//!
//! The scene has a node for each building, under that one for each level, and under that one for each cell.

mod asset;
mod shapes;

use crate::markup::Sink;
use crate::overlay::{Overlay, finest_layer};
use asset::{Asset, Style};
use itertools::Itertools;
use rayon::prelude::*;
use roomgraph_geometry::solid::shell::shell;
use roomgraph_geometry::{Face, Xyz};
use roomgraph_model::answers::routing::RoutingGraph;
use roomgraph_model::options::Graph;
use roomgraph_model::{Assumed, BoundaryKind, Cell, CellKind, IndoorModel, Level, Source};
use roomgraph_rules::names::keys;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use shapes::Mesh;
use std::io;
use std::sync::Arc;

/// A line on a floor is drawn this far (m) above it, so that the floor does not hide it.
const LIFT: Xyz = Xyz { x: 0.0, y: 0.0, z: 0.1 };

/// A node with a mesh. It is on the level of a cell, or else outdoors.
struct Part<'a> {
    cell: Option<&'a Cell>,
    name: &'a str,
    extras: Value,
    style: Style,
    mesh: Mesh,
}

/// With a route as the overlay, its line replaces the network.
pub fn write(model: &IndoorModel, overlay: Overlay, out: &mut Sink) -> io::Result<()> {
    let (keys, mut asset) = (keys::of(model), Asset::default());
    let (mut roots, mut sites) = (Vec::new(), Vec::new());
    let mut children = FxHashMap::<_, Vec<(&Level, usize)>>::default();
    for part in solids(model, &keys).into_iter().chain(lines(model, overlay)) {
        let node = asset.add_mesh_node(part.name, part.extras, part.style, &part.mesh);
        let Some(cell) = part.cell else {
            roots.push(node);
            continue;
        };
        let building = model.building_of(cell).unwrap_or_default();
        sites.extend((!children.contains_key(&building)).then(|| building.clone()));
        children.entry(building).or_default().push((&cell.level, node));
    }
    for building in sites {
        let mut nodes = children.remove(&building).unwrap_or_default();
        nodes.sort_by(|(a, _), (b, _)| a.ordinal.total_cmp(&b.ordinal).then(a.label.cmp(&b.label)));
        let level = |nodes: &[(&Level, usize)]| {
            let Level { label, ordinal } = nodes[0].0;
            let extras = json!({"type": "level", "level": &**label, "ordinal": ordinal});
            asset.add_group(
                &Level::title(label),
                extras,
                nodes.iter().map(|(_, node)| *node).collect(),
            )
        };
        let levels = nodes.chunk_by(|a, b| a.0 == b.0).map(level).collect();
        let is_named = building.contains(char::is_alphabetic);
        let name = if is_named { building.to_string() } else { format!("Building {building}") };
        roots.push(asset.add_group(
            name.trim(),
            json!({"type": "building", "name": building}),
            levels,
        ));
    }
    asset.write(roots, georeference(model), out)
}

/// Where the origin of the scene is. Large coordinates would not fit glTF's single precision.
fn georeference(model: &IndoorModel) -> Value {
    let (frame, origin) = (&model.frame, Xyz::default());
    let degrees = frame.to_degrees(&[origin]).map(|points| points[0].to_array());
    let crs = frame.crs.as_ref().map(|crs| &crs.name);
    json!({"origin": frame.to_world(origin).to_array(), "crs": crs, "wgs84": degrees})
}

fn solid<'a>(
    (cell, kind): (&'a Cell, CellKind),
    key: &'a str,
    sources: &'a [Arc<Source>],
    assumed: Assumed,
    faces: &[Face],
) -> Part<'a> {
    let name = sources.first().and_then(|source| source.name.as_deref());
    let extras =
        json!({"key": key, "name": name, "type": kind.name(), "assumed": assumed.to_string()});
    let (style, mesh) = (Style::Solid(kind), Mesh::of_faces(faces));
    Part { cell: Some(cell), name: name.unwrap_or(key), extras, style, mesh }
}

/// The cells of the building and of its thematic layers, and the thin doors.
fn solids<'a>(model: &'a IndoorModel, keys: &'a roomgraph_model::indoor::Keys) -> Vec<Part<'a>> {
    let is_shown = |(i, cell): &(usize, &Cell)| {
        *i < model.building.0 || matches!(cell.kind, CellKind::Zone | CellKind::Object)
    };
    let cells = model.cells.par_iter().enumerate().filter(is_shown).map(|(i, cell)| {
        let faces = if cell.volume.is_mark() { Vec::new() } else { shell(&cell.volume) };
        solid((cell, cell.kind), &keys.cells[i], &cell.sources, cell.assumptions(), &faces)
    });
    let doors = model.building().1.par_iter().enumerate().filter_map(|(i, way)| {
        let kind = match way.kind {
            _ if way.thick_door(&model.cells).is_some() || model.is_network() => return None,
            BoundaryKind::Door => CellKind::Door,
            BoundaryKind::Exit => CellKind::Exit,
            _ => return None,
        };
        let (cell, assumed) = (model.cell(way.cell), way.assumptions(&model.cells));
        Some(solid((cell, kind), &keys.boundaries[i], &way.sources, assumed, &way.faces()))
    });
    cells.chain(doors).collect()
}

/// The route, or else the network: the routing graph if it was asked for, or else the finest layer.
fn lines<'a>(model: &'a IndoorModel, overlay: Overlay) -> Vec<Part<'a>> {
    let lifted = |line: &[Xyz]| Vec::from_iter(line.iter().map(|&point| point + LIFT));
    let routing = model.routing.get().filter(|_| model.options.graph.contains(&Graph::Routing));
    let (name, style, lines) = match (overlay, routing) {
        (Overlay::Route(route), _) => {
            ("route", Style::Line("route"), vec![(None, lifted(&route.path()))])
        }
        (_, Some(graph)) => {
            let lines = graph.open_edges().map(|edge| {
                let cell = edge.cell().or(graph.nodes[edge.ends[0]].cell);
                (cell.map(|cell| &model.undivided().0[cell]), lifted(&edge.line))
            });
            (RoutingGraph::LAYER, Style::Line("network"), lines.collect())
        }
        _ => {
            let layer = &model.layers[finest_layer(model)];
            let edges =
                layer.edges.iter().filter(|edge| model.boundary(edge.boundary).kind.is_passable());
            let edges = edges
                .map(|edge| (Some(model.cell(layer.nodes[edge.ends[0]].cell)), edge.line.clone()));
            let anchors = model.anchors.iter().map(|anchor| (None, anchor.line.clone()));
            (&*layer.name, Style::Line("network"), edges.chain(anchors).collect_vec())
        }
    };
    let (mut parts, mut ranks) = (Vec::<Part>::new(), FxHashMap::default());
    for (cell, line) in lines {
        let floor = cell.map(|cell: &Cell| (model.building_of(cell), &*cell.level.label));
        let rank = *ranks.entry(floor).or_insert_with(|| {
            let (extras, mesh) = (json!({"type": "network", "name": name}), Mesh::default());
            parts.push(Part { cell, name, extras, style, mesh });
            parts.len() - 1
        });
        parts[rank].mesh.add_line(&line);
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{route, two_rooms};

    /// The JSON chunk.
    fn scene(overlay: Overlay) -> Value {
        let mut bytes = Vec::new();
        write(&two_rooms(), overlay, &mut bytes).unwrap();
        let word = |i: usize| u32::from_le_bytes(bytes[4 * i..][..4].try_into().unwrap()) as usize;
        assert_eq!((&bytes[..4], word(1), word(2), word(3) % 4), (&b"glTF"[..], 2, bytes.len(), 0));
        serde_json::from_slice(&bytes[20..][..word(3)]).unwrap()
    }

    fn children<'a>(scene: &'a Value, list: &Value) -> Vec<&'a Value> {
        list.as_array()
            .unwrap()
            .iter()
            .map(|i| &scene["nodes"][i.as_u64().unwrap() as usize])
            .collect()
    }

    #[test]
    fn cells_lie_under_their_level_and_building_with_y_upwards() {
        let scene = scene(Overlay::Graph);
        let [building] = children(&scene, &scene["scenes"][0]["nodes"])[..] else { panic!() };
        let [level] = children(&scene, &building["children"])[..] else { panic!() };
        let parts = children(&scene, &level["children"]);
        let kinds = Vec::from_iter(parts.iter().map(|part| &part["extras"]["type"]));
        assert_eq!(
            (&level["name"], json!(kinds)),
            (&json!("Level 0"), json!(["room", "room", "door", "network"]))
        );
        assert_eq!([&parts[1]["extras"]["key"], &parts[1]["name"]], ["b", "=<b>"]);
        let [corners, triangles, outline] = [0, 1, 2].map(|i| &scene["accessors"][i]);
        assert_eq!(
            [&corners["min"], &corners["max"]],
            [&json!([0., 0., -2.]), &json!([4., 3., 0.])]
        );
        assert_eq!([&corners["count"], &triangles["count"], &outline["count"]], [8, 36, 24]);
    }

    #[test]
    fn a_route_replaces_the_network() {
        let scene = scene(Overlay::Route(&route()));
        let names =
            Vec::from_iter(scene["nodes"].as_array().unwrap().iter().map(|node| &node["name"]));
        assert!(names.contains(&&json!("route")) && !names.contains(&&json!("connectivity")));
    }
}
