//! Reads OpenStreetMap into the records that a GeoJSON export of it would have.

pub(crate) mod json;
mod level_relations;
pub(crate) mod pbf;
pub(crate) mod xml;

use crate::file::text::TextFile;
use crate::plan::{Record, Table, nested_rings};
use roomgraph_geometry::Xy;
use roomgraph_geometry::crs::Crs;
use roomgraph_model::source::attributes::{Attributes, Type};
use roomgraph_model::{Geometry, Place};
use rustc_hash::FxHashMap;

struct Element {
    /// `node`, `way` or `relation`.
    kind: String,
    id: String,
    place: Place,
    point: Option<Xy>,
    tags: Vec<(String, String)>,
    /// The nodes of a way.
    nodes: Vec<Node>,
    members: Vec<Member>,
}

/// A member of a relation.
struct Member {
    kind: String,
    id: String,
    role: String,
    /// Those of a way, if they are written in place.
    nodes: Vec<Node>,
}

impl Element {
    fn new(kind: &str, id: String, place: Place) -> Self {
        let (tags, nodes, members) = Default::default();
        Self { kind: kind.to_owned(), id, place, point: None, tags, nodes, members }
    }

    fn tag(&self, key: &str) -> Option<&str> {
        self.tags.iter().find(|(name, _)| name == key).map(|(_, value)| value.as_str())
    }
}

/// Overpass may write a node's position where it is referred to.
enum Node {
    Id(String),
    At(Xy),
}

fn table(file: &TextFile, format: &str, elements: &[Element]) -> Table<'static> {
    let mut map = Map::default();
    for element in elements {
        match element.kind.as_str() {
            "node" => map.nodes.extend(element.point.map(|point| (element.id.as_str(), point))),
            // Overpass may repeat a way without its nodes.
            "way" if !element.nodes.is_empty() => _ = map.ways.insert(&element.id, &element.nodes),
            _ => {}
        }
    }
    let levels = level_relations::levels(elements);
    let record = |element: &Element| {
        let is_area = element.tag("type") == Some("multipolygon");
        let geometry = match element.kind.as_str() {
            _ if element.tags.is_empty() => return None,
            "node" => element
                .point
                .map(|point| Geometry::Points(vec![point]))
                .ok_or("it has no position".to_owned()),
            "way" => map.line(&element.nodes).map(|line| Geometry::Lines(vec![line])),
            _ if is_area => map.area(element),
            _ => return None,
        };
        let level =
            levels.get(&(&*element.kind, &*element.id)).filter(|_| element.tag("level").is_none());
        let tags = element
            .tags
            .iter()
            .cloned()
            .chain(level.map(|level| ("level".to_owned(), level.clone())));
        let attributes = tags.map(|(key, value)| (key.into(), value.into())).collect();
        let id = Some(format!("{}/{}", element.kind, element.id).into());
        let mut typed_attributes = Attributes::default();
        element.tags.iter().for_each(|(key, value)| typed_attributes.push(key, Type::Text, value));
        Some(Record { id, attributes, typed_attributes, ..Record::new(element.place, geometry) })
    };
    let records = elements.iter().filter_map(record).collect();
    Table { crs: Some(Crs::epsg(4326)), records, ..Table::new(file.name.clone(), format) }
}

#[derive(Default)]
struct Map<'a> {
    nodes: FxHashMap<&'a str, Xy>,
    ways: FxHashMap<&'a str, &'a [Node]>,
}

impl Map<'_> {
    fn line(&self, nodes: &[Node]) -> Result<Vec<Xy>, String> {
        let place = |node: &Node| match node {
            Node::At(point) => Ok(*point),
            Node::Id(id) => {
                let point = self.nodes.get(id.as_str()).copied();
                point.ok_or_else(|| format!("its node {id} is not in the file"))
            }
        };
        nodes.iter().map(place).collect()
    }

    /// The ways of a multipolygon, joined end to end into rings.
    fn area(&self, relation: &Element) -> Result<Geometry, String> {
        let (mut lines, mut count) = (Vec::new(), 0);
        for Member { id, nodes: inline, .. } in
            relation.members.iter().filter(|member| member.kind == "way")
        {
            let listed = self.ways.get(id.as_str()).copied();
            let nodes = if inline.is_empty() { listed } else { Some(&inline[..]) };
            let nodes = nodes.ok_or_else(|| format!("its way {id} is not in the file"))?;
            count += nodes.len();
            if count > crate::limits::MAX_PLAN_VERTICES {
                return Err("it has too many vertices".to_owned());
            }
            lines.push(self.line(nodes)?);
        }
        let mut rings = Vec::new();
        while let Some(mut ring) = lines.pop() {
            while ring.len() < 3 || ring.first() != ring.last() {
                let joins = |line: &Vec<Xy>| [line.first(), line.last()].contains(&ring.last());
                let next = lines.iter().rposition(joins).ok_or("its ways do not close")?;
                let mut next = lines.swap_remove(next);
                if next.first() != ring.last() {
                    next.reverse();
                }
                ring.extend(&next[1..]);
            }
            rings.push(ring);
        }
        Ok(Geometry::Polygons(nested_rings(rings)))
    }
}
