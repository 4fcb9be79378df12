//! OpenStreetMap XML.

use super::{Element, Member, Node};
use crate::file::text::TextFile;
use crate::plan::Table;
use crate::syntax::xml::{Tag, Xml};
use roomgraph_geometry::{Xy, xy};
use roomgraph_model::{Error, Place};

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
    Ok(super::table(file, "OpenStreetMap XML", &elements))
}

fn element(xml: &mut Xml, tag: &Tag) -> Result<Element, Error> {
    let text = |tag: &Tag, name| tag.attribute(name).unwrap_or_default().to_owned();
    let parsed = Element::new(&tag.name, text(tag, "id"), Place::Line(tag.line));
    let mut parsed = Element { point: position(tag), ..parsed };
    while let Some(child) = xml.child()? {
        let inner = element(xml, &child)?;
        match child.name.as_str() {
            "tag" => parsed.tags.push((text(&child, "k"), text(&child, "v"))),
            "nd" => parsed
                .nodes
                .push(inner.point.map_or_else(|| Node::Id(text(&child, "ref")), Node::At)),
            "member" => {
                let [kind, id, role] = ["type", "ref", "role"].map(|name| text(&child, name));
                parsed.members.push(Member { kind, id, role, nodes: inner.nodes })
            }
            _ => {}
        }
    }
    Ok(parsed)
}
