//! Reads OpenStreetMap XML into the records that a GeoJSON export of it would have.

use crate::plan::{Record, Table, nested};
use crate::text::TextFile;
use crate::xml::{Tag, Xml};
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::{Xy, xy};
use roomgraph_model::{Error, Geometry, Place};
use rustc_hash::FxHashMap;

#[derive(Default)]
struct Element {
    kind: String,
    id: String,
    line: u64,
    point: Option<Xy>,
    tags: Vec<(String, String)>,
    /// The nodes of a way.
    nodes: Vec<Node>,
    /// The ways of a relation, each with its nodes if they are written in place.
    ways: Vec<(String, Vec<Node>)>,
}

/// Overpass may write a node's position where it is referred to.
enum Node {
    Id(String),
    At(Xy),
}

fn position(tag: &Tag) -> Option<Xy> {
    let number = |name| tag.attribute(name)?.trim().parse().ok();
    Some(xy(number("lon")?, number("lat")?))
}

pub(crate) fn read(file: &TextFile) -> Result<Table<'static>, Error> {
    let (mut xml, mut elements) = (Xml::open(file)?, Vec::new());
    xml.child()?;
    while let Some(tag) = xml.child()? {
        let is_deleted =
            tag.attribute("action") == Some("delete") || tag.attribute("visible") == Some("false");
        match tag.name.as_str() {
            "node" | "way" | "relation" if !is_deleted => elements.push(element(&mut xml, &tag)?),
            _ => xml.skip()?,
        }
    }
    let mut map = Map::default();
    for element in &elements {
        match element.kind.as_str() {
            "node" => map.nodes.extend(element.point.map(|point| (element.id.as_str(), point))),
            // Overpass may repeat a way without its nodes.
            "way" if !element.nodes.is_empty() => _ = map.ways.insert(&element.id, &element.nodes),
            _ => {}
        }
    }
    let record = |element: &Element| {
        let is_area =
            element.tags.iter().any(|(key, value)| key == "type" && value == "multipolygon");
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
        let attributes = element
            .tags
            .iter()
            .map(|(key, value)| (key.clone().into(), value.clone().into()))
            .collect();
        let id = Some(format!("{}/{}", element.kind, element.id).into());
        Some(Record { id, attributes, ..Record::new(Place::Line(element.line), geometry) })
    };
    let records = elements.iter().filter_map(record).collect();
    Ok(Table {
        crs: Some(Crs::epsg(4326)),
        records,
        ..Table::new(file.name.clone(), "OpenStreetMap XML")
    })
}

fn element(xml: &mut Xml, tag: &Tag) -> Result<Element, Error> {
    let text = |tag: &Tag, name| tag.attribute(name).unwrap_or_default().to_owned();
    let mut own = Element {
        kind: tag.name.to_string(),
        id: text(tag, "id"),
        line: tag.line,
        point: position(tag),
        ..Element::default()
    };
    while let Some(child) = xml.child()? {
        let inner = element(xml, &child)?;
        match child.name.as_str() {
            "tag" => own.tags.push((text(&child, "k"), text(&child, "v"))),
            "nd" => {
                own.nodes.push(inner.point.map_or_else(|| Node::Id(text(&child, "ref")), Node::At))
            }
            "member" if child.attribute("type") == Some("way") => {
                own.ways.push((text(&child, "ref"), inner.nodes))
            }
            _ => {}
        }
    }
    Ok(own)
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
            Node::Id(id) => self
                .nodes
                .get(id.as_str())
                .copied()
                .ok_or_else(|| format!("its node {id} is not in the file")),
        };
        nodes.iter().map(place).collect()
    }

    /// The ways of a multipolygon, joined end to end into rings.
    fn area(&self, relation: &Element) -> Result<Geometry, String> {
        let (mut lines, mut count) = (Vec::new(), 0);
        for (id, own) in &relation.ways {
            let nodes = Some(&own[..])
                .filter(|own| !own.is_empty())
                .or(self.ways.get(id.as_str()).copied());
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
        Ok(nested(rings))
    }
}
