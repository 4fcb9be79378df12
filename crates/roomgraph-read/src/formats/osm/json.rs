//! The JSON of Overpass and of the editing API.

use super::{Element, Member, Node};
use crate::file::text::TextFile;
use crate::plan::Table;
use crate::syntax::json::{self, Object, parse, scalar};
use roomgraph_geometry::{Xy, xy};
use roomgraph_model::{Code, Diagnostic, Error, Options, Place};
use serde_json::value::RawValue;

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Table<'static>, Error> {
    let mut notes = Vec::new();
    let text = file.decode(None, options, &mut notes)?;
    let root: Object =
        serde_json::from_str(&text).map_err(|error| json::malformed(file, &error))?;
    // Overpass answers with what it has when its time or memory runs out.
    if let Some(remark) = root.scalar("remark").filter(|text| text.contains("error")) {
        let message = format!("the answer may lack features: Overpass remarks {remark:?}");
        notes.push(Diagnostic::new(Code::BadValue, message).in_file(&file.name));
    }
    let elements =
        objects(&root, "elements").enumerate().filter_map(|(i, object)| element(i, &object));
    Ok(Table { notes, ..super::table(file, "OpenStreetMap JSON", &Vec::from_iter(elements)) })
}

fn items<'a>(owner: &Object<'a>, key: &str) -> Vec<&'a RawValue> {
    owner.get(key).and_then(|list| parse(list).ok()).unwrap_or_default()
}

fn objects<'a>(owner: &Object<'a>, key: &str) -> impl Iterator<Item = Object<'a>> + use<'a> {
    items(owner, key).into_iter().map(|item| Object::of(item).unwrap_or_default())
}

fn position(owner: &Object) -> Option<Xy> {
    Some(xy(owner.string("lon").parse().ok()?, owner.string("lat").parse().ok()?))
}

/// Those with positions if all have one, and else their ids.
fn nodes(way: &Object) -> Vec<Node> {
    let placed: Option<Vec<Node>> =
        objects(way, "geometry").map(|point| position(&point).map(Node::At)).collect();
    let id = |id| Node::Id(scalar(id).unwrap_or_default().into_owned());
    let ids = || items(way, "nodes").into_iter().map(id).collect();
    placed.filter(|nodes| !nodes.is_empty()).unwrap_or_else(ids)
}

fn element(index: usize, object: &Object) -> Option<Element> {
    let tags = object.object("tags").0.into_iter();
    let member = |member: Object| {
        let [kind, id, role] = ["type", "ref", "role"].map(|name| member.string(name));
        Member { kind, id, role, nodes: nodes(&member) }
    };
    (object.string("visible") != "false").then(|| Element {
        point: position(object),
        tags: tags.filter_map(|(key, value)| Some((key.into(), scalar(value)?.into()))).collect(),
        nodes: nodes(object),
        members: objects(object, "members").map(member).collect(),
        ..Element::new(&object.string("type"), object.string("id"), Place::Feature(index))
    })
}
