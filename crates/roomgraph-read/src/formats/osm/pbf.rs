//! OpenStreetMap's binary format.

use super::{Element, Member, Node};
use crate::file::text::TextFile;
use crate::limits;
use crate::plan::Table;
use osmpbf::{BlobDecode, BlobReader, RelMemberType};
use roomgraph_geometry::{Xy, xy};
use roomgraph_model::{Error, Place};
use rustc_hash::FxHashMap;

#[derive(Default)]
struct Reader {
    elements: Vec<Element>,
    /// Most nodes have no tags, and are kept as no more than this.
    points: FxHashMap<i64, Xy>,
    /// The position of each way among the elements, and its nodes.
    ways: Vec<(usize, Vec<i64>)>,
    count: usize,
}

pub(crate) fn read(file: &TextFile) -> Result<Table<'static>, Error> {
    let damaged =
        |error: osmpbf::Error| file.error(format!("the PBF is damaged or truncated: {error}"));
    let (bytes, mut reader) = (file.bytes()?, Reader::default());
    let limit = limits::unpacked(bytes.len() as u64);
    let is_history = |feature: &String| feature == "HistoricalInformation";
    for blob in BlobReader::new(&bytes[..]) {
        match blob.map_err(damaged)?.decode().map_err(damaged)? {
            BlobDecode::OsmData(block) => block.for_each_element(|element| reader.add(element)),
            BlobDecode::OsmHeader(header) if header.required_features().iter().any(is_history) => {
                let cause =
                    "this PBF holds every past version of the map; cut one moment out of it";
                return Err(file.error(cause));
            }
            _ => {}
        }
        if (reader.count * size_of::<Xy>()) as u64 > limit {
            return Err(file.error(limits::too_much_unpacked(limit)));
        }
    }
    let Reader { mut elements, points, ways, .. } = reader;
    for (way, ids) in ways {
        let node =
            |id: i64| points.get(&id).map_or_else(|| Node::Id(id.to_string()), |&at| Node::At(at));
        elements[way].nodes = ids.into_iter().map(node).collect();
    }
    Ok(super::table(file, "OpenStreetMap PBF", &elements))
}

impl Reader {
    fn add(&mut self, element: osmpbf::Element) {
        self.count += 1;
        // Divided, they are the very numbers that the decimals of XML give.
        let point = |east: i64, north: i64| xy(east as f64 / 1e9, north as f64 / 1e9);
        match element {
            osmpbf::Element::Node(node) => {
                self.node(node.id(), point(node.nano_lon(), node.nano_lat()), node.tags())
            }
            osmpbf::Element::DenseNode(node) => {
                self.node(node.id(), point(node.nano_lon(), node.nano_lat()), node.tags())
            }
            osmpbf::Element::Way(stored) => {
                let mut way = self.element("way", stored.id(), stored.tags());
                let places = stored.node_locations().map(|at| point(at.nano_lon(), at.nano_lat()));
                way.nodes.extend(places.map(Node::At));
                if way.nodes.is_empty() {
                    self.ways.push((self.elements.len(), stored.refs().collect()));
                }
                self.elements.push(way);
            }
            osmpbf::Element::Relation(relation) => {
                let member = |member: osmpbf::RelMember| {
                    let kind = match member.member_type {
                        RelMemberType::Node => "node",
                        RelMemberType::Way => "way",
                        RelMemberType::Relation => "relation",
                    };
                    let role = member.role().unwrap_or_default().to_owned();
                    Member {
                        kind: kind.to_owned(),
                        id: member.member_id.to_string(),
                        role,
                        nodes: Vec::new(),
                    }
                };
                let members = relation.members().map(member).collect();
                let element = self.element("relation", relation.id(), relation.tags());
                self.elements.push(Element { members, ..element });
            }
        }
    }

    fn node<'t>(&mut self, id: i64, point: Xy, tags: impl Iterator<Item = (&'t str, &'t str)>) {
        self.points.insert(id, point);
        let mut tags = tags.peekable();
        if tags.peek().is_some() {
            self.elements.push(Element { point: Some(point), ..self.element("node", id, tags) });
        }
    }

    fn element<'t>(
        &self,
        kind: &str,
        id: i64,
        tags: impl Iterator<Item = (&'t str, &'t str)>,
    ) -> Element {
        let tags = tags.map(|(key, value)| (key.to_owned(), value.to_owned())).collect();
        Element { tags, ..Element::new(kind, id.to_string(), Place::Feature(self.count - 1)) }
    }
}
