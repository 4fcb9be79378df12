//! Judges written IndoorGML by the standard's geometric rules, with none of the product's code.

use geo::{Area, BooleanOps, BoundingRect, Buffer, Distance, Euclidean, Intersects};
use geo::{LineString, MultiPolygon, Point, Polygon};
use roxmltree::{Document, Node};
use std::collections::HashMap;

/// In metres.
const TOLERANCE: f64 = 0.01;

type Ring = Vec<[f64; 3]>;

struct Cell {
    footprint: MultiPolygon,
    /// The faces at its lowest height.
    floor: MultiPolygon,
    heights: (f64, f64),
    /// Whether it has only a floor, or a level floor and ceiling.
    is_prism: bool,
}

pub fn named<'a, 'i>(root: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    root.descendants().filter(move |node| node.tag_name().name() == name)
}

pub fn id<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute(("http://www.opengis.net/gml/3.2", "id")).unwrap_or_default()
}

pub fn target<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    Some(&node.attribute(("http://www.w3.org/1999/xlink", "href"))?[1..])
}

fn points(node: Node) -> Ring {
    let numbers: Vec<f64> = node.text().unwrap().split(' ').map(|n| n.parse().unwrap()).collect();
    numbers.chunks(3).map(|p| [p[0], p[1], p[2]]).collect()
}

/// Everything that is wrong with the file.
pub fn faults(text: &str) -> Vec<String> {
    let document = Document::parse(text).unwrap();
    let (root, mut faults) = (document.root(), Vec::new());
    let mut by_id = HashMap::new();
    for node in root.descendants().filter(|node| !id(*node).is_empty()) {
        faults.extend(by_id.insert(id(node), node).map(|_| format!("two are {}", id(node))));
    }
    let dangling = root.descendants().filter_map(target).filter(|id| !by_id.contains_key(id));
    faults.extend(dangling.map(|id| format!("nothing is {id}")));
    let has = |names: [&str; 2]| names.iter().any(|name| named(root, name).next().is_some());
    if has(["ConnectionSpace", "AnchorSpace"]) && has(["ConnectionBoundary", "AnchorBoundary"]) {
        faults.push("thin and thick doors are mixed".to_owned());
    }
    let origin = named(root, "pos").next().map_or([0.0; 3], |pos| points(pos)[0]);
    let local = |node: Node| -> Ring {
        points(node).iter().map(|p| [p[0] - origin[0], p[1] - origin[1], p[2]]).collect()
    };
    let mut cells = HashMap::new();
    for geometry in named(root, "cellSpaceGeometry") {
        let rings = |polygon| named(polygon, "posList").map(local).collect();
        let faces: Vec<Vec<Ring>> = named(geometry, "Polygon").map(rings).collect();
        let name = id(geometry.parent().unwrap());
        if faces.len() > 1 && !is_closed_and_outward(&faces) {
            faults.push(format!("{name} is no closed solid that faces outwards"));
        }
        cells.insert(name, Cell::new(&faces));
    }
    for layer in named(root, "SpaceLayer") {
        faults.extend(layer_faults(layer, &cells, &local));
    }
    faults
}

fn layer_faults(
    layer: Node,
    cells: &HashMap<&str, Cell>,
    local: &dyn Fn(Node) -> Ring,
) -> Vec<String> {
    let (mut faults, mut states) = (Vec::new(), HashMap::<_, (_, &Cell, _)>::new());
    for state in named(layer, "State").chain(named(layer, "AnchorState")) {
        let name = named(state, "duality").find_map(target).unwrap();
        let Some(cell) = cells.get(name) else { continue };
        let node = local(named(state, "pos").next().unwrap())[0];
        let is_within = (cell.heights.0 - 1e-3..=cell.heights.1 + 1e-3).contains(&node[2]);
        if !is_within || !cell.footprint.intersects(&Point::new(node[0], node[1])) {
            faults.push(format!("{} is not in {name}", id(state)));
        }
        let overlapped = states.values().filter(|(_, other, _)| cell.overlaps(other));
        faults.extend(overlapped.map(|(other, _, _)| format!("{name} overlaps {other}")));
        states.insert(id(state), (name, cell, node));
    }
    let name = named(layer, "name").next().unwrap().text().unwrap();
    let is_walked = ["connectivity", "accessibility", "subspace"].contains(&name);
    for edge in named(layer, "Transition") {
        let ends = named(edge, "connects").filter_map(|end| states.get(target(end)?));
        let [(_, a, start), (_, b, end)] = ends.collect::<Vec<_>>()[..] else { continue };
        let line = local(named(edge, "posList").next().unwrap());
        if [line[0], line[line.len() - 1]] != [*start, *end] {
            faults.push(format!("{} does not run from node to node", id(edge)));
        }
        if is_walked && !a.touches(b) {
            faults.push(format!("{} joins cells that do not touch", id(edge)));
        } else if is_walked && !line.windows(2).all(|leg| stays_in(leg[0], leg[1], [a, b])) {
            faults.push(format!("{} leaves its cells", id(edge)));
        }
    }
    faults
}

fn stays_in(a: [f64; 3], b: [f64; 3], cells: [&Cell; 2]) -> bool {
    let along = |t: f64| Point::new(a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t);
    let is_in = |p: Point| cells.iter().any(|c| Euclidean.distance(&c.footprint, &p) <= TOLERANCE);
    (0..=40).all(|step| is_in(along(f64::from(step) / 40.0)))
}

fn is_closed_and_outward(faces: &[Vec<Ring>]) -> bool {
    let (mut unmatched, mut volume) = (HashMap::<_, i32>::new(), 0.0);
    for ring in faces.iter().flatten() {
        for edge in ring.windows(2) {
            let ([a, b], o) = ([edge[0], edge[1]], ring[0]);
            let [from, to] = [a, b].map(|p| p.map(|v| (v * 1e5).round() as i64));
            *unmatched.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as i32;
            let cross = |i: usize, j: usize| a[i] * b[j] - a[j] * b[i];
            volume += o[0] * cross(1, 2) + o[1] * cross(2, 0) + o[2] * cross(0, 1);
        }
    }
    volume > 0.0 && unmatched.values().all(|&count| count == 0)
}

impl Cell {
    fn new(faces: &[Vec<Ring>]) -> Self {
        let flat = |ring: &Ring| LineString::from_iter(ring.iter().map(|p| [p[0], p[1]]));
        let plan = |f: &Vec<Ring>| Polygon::new(flat(&f[0]), f[1..].iter().map(flat).collect());
        let is_lid = |plan: &Polygon| plan.signed_area() > 1e-6;
        let lids: Vec<Polygon> = faces.iter().map(plan).filter(is_lid).collect();
        let zs = || faces.iter().flatten().flatten().map(|p| p[2]);
        let heights = (zs().fold(f64::MAX, f64::min), zs().fold(f64::MIN, f64::max));
        let is_prism = zs().all(|z| z == heights.0 || z == heights.1);
        let footprint = if lids.len() == 1 { MultiPolygon(lids) } else { geo::unary_union(&lids) };
        let lowest = faces.iter().filter(|face| face[0].iter().all(|p| p[2] == heights.0));
        Self { footprint, floor: lowest.map(plan).collect(), heights, is_prism }
    }

    fn shared_height(&self, other: &Self) -> f64 {
        self.heights.1.min(other.heights.1) - self.heights.0.max(other.heights.0)
    }

    fn is_flat(&self) -> bool {
        self.heights.0 == self.heights.1
    }

    fn overlaps(&self, other: &Self) -> bool {
        let boxes = self.footprint.bounding_rect().zip(other.footprint.bounding_rect());
        let common = || self.floor.intersection(&other.floor);
        // The floors of cells of any shape still must not overlap.
        let shares_height = match self.is_prism && other.is_prism && !self.is_flat() {
            true => self.shared_height(other) > TOLERANCE,
            false => (self.heights.0 - other.heights.0).abs() < TOLERANCE,
        };
        shares_height
            && boxes.is_some_and(|(a, b)| a.intersects(&b))
            && common().unsigned_area() > 1e-4
            && common().buffer(-TOLERANCE / 2.0).unsigned_area() > 0.0
    }

    fn touches(&self, other: &Self) -> bool {
        Euclidean.distance(&self.footprint, &other.footprint) <= TOLERANCE
            && (self.is_flat() || self.shared_height(other) >= -TOLERANCE)
    }
}

#[test]
fn faults_are_found() {
    use super::{door, gml, plan, room};
    let rooms = [room("a", [0., 0., 4., 4.]), room("b", [4., 0., 8., 4.]), door(4., 2.)];
    let sound = gml(&plan(rooms));
    let finds = |from: &str, to: &str, fault: &str| {
        let found = faults(&sound.replace(from, to));
        assert!(found.iter().any(|said| said.contains(fault)), "{fault}: {found:?}");
    };
    finds("<gml:pos>2 2", "<gml:pos>5 2", "is not in C1");
    finds("8 0 ", "1 0 ", "overlaps");
    finds("href=\"#B1", "href=\"#B9", "nothing is B9");
    finds(" 2 1 ", " 2 1 4 9 1 ", "leaves its cells");
    let face = sound.lines().find(|line| line.contains("\"C1f1\"")).unwrap();
    finds(face, "", "no closed solid");
}
