//! Parses the XML of any IndoorGML version into elements, streaming.

use super::elements::{Elements, Kind, Reference};
use crate::file::text::TextFile;
use crate::syntax::gml::geometry::{Parser, dimension, points};
use crate::syntax::gml::shapes::{ShapeId, Shapes};
use crate::syntax::xml::{Tag, Xml};
use roomgraph_model::report::fault::Rule;
use roomgraph_model::source::document::{Head, Shape};
use roomgraph_model::{Error, Place};

/// The properties that hold text, in lower case.
const TEXTS: &str = "description name cellspacename level storey class function type theme weight \
    poi isvirtual islogical isdirected semanticextension locomotiontype typeoftopoexpression \
    navigableboundaryfunction";

struct Reader<'a> {
    xml: Xml<'a>,
    elements: Elements,
    shapes: Shapes,
    /// Elements with their faces, which may link to later ones, and whether these make a solid.
    pending: Vec<(usize, ShapeId, bool)>,
    dimension: Option<usize>,
}

pub(super) fn read(file: &TextFile) -> Result<Elements, Error> {
    let mut xml = Xml::open(file)?;
    let root = xml.child()?.ok_or_else(|| file.error("the file has no XML element"))?;
    let (elements, shapes, pending) = Default::default();
    let mut reader = Reader { xml, elements, shapes, pending, dimension: None };
    reader.any(&root, "", None)?;
    let Reader { mut elements, shapes, pending, .. } = reader;
    for (owner, shape, is_solid) in pending {
        let (found, element) = (shapes.resolve([shape]), &mut elements.all[owner]);
        let dangling = |id: &String| {
            let cause = format!("links to {id:?}, which is not in the file");
            element.head.fault(Rule::DanglingLink, cause).and(id)
        };
        let broken = |cause| element.head.fault(Rule::BadGeometry, format!("is damaged: {cause}"));
        elements.faults.extend(found.missing.iter().map(dangling));
        elements.faults.extend(found.faults.iter().map(broken));
        if !found.faces.is_empty() {
            element.shape =
                if is_solid { Shape::Solid(found.faces) } else { Shape::Surface(found.faces) };
        } else if found.missing.is_empty() && found.faults.is_empty() {
            elements.fault(owner, Rule::BadGeometry, "has a geometry with no faces");
        }
    }
    Ok(elements)
}

impl Reader<'_> {
    /// Reads any element, which lies in `property` of `owner`.
    fn any(&mut self, tag: &Tag, property: &str, owner: Option<usize>) -> Result<(), Error> {
        if self.elements.system.is_none() && tag.name != "transformReferencePoint" {
            self.elements.system = tag.attribute("srsName").map(str::to_owned);
            self.elements.axis_labels = tag.attribute("axisLabels").map(str::to_owned);
        }
        let key = tag.name.as_str().to_ascii_lowercase();
        let kind = Kind::of(&tag.name).or(Kind::within(property));
        match (kind, owner, key.as_str()) {
            (Some(kind), ..) => return self.feature(kind, tag, property, owner),
            (_, _, "envelope") => self.dimension = self.dimension.or(dimension(tag)),
            (_, _, "transformreferencepoint") => return self.xml.skip(),
            (
                _,
                Some(owner),
                "solid" | "compositesolid" | "polygon" | "surface" | "compositesurface"
                | "multisurface" | "orientablesurface",
            ) => {
                return self.faces(tag, owner, key.ends_with("solid"));
            }
            (_, Some(owner), "geometry3d" | "geometry2d") if tag.attribute("href").is_some() => {
                let is_solid = key == "geometry3d" && self.elements.all[owner].kind == Kind::Cell;
                return self.faces(tag, owner, is_solid);
            }
            (_, Some(owner), "point" | "linestring" | "curve" | "compositecurve") => {
                return self.line(tag, owner);
            }
            (_, Some(owner), "externalreference" | "externalnetworkreference") => {
                let mut reference = Reference::default();
                self.reference(&mut reference)?;
                self.elements.all[owner].references.push(reference);
                return Ok(());
            }
            (_, Some(owner), _) if TEXTS.split(' ').any(|known| known == key) => {
                // Text on its own line was indented by a pretty-printer. Other white space is
                // significant.
                let text = self.xml.exact_text()?;
                let is_exact = key.ends_with("name") && !text.starts_with('\n');
                let text = if is_exact { text } else { text.trim().to_owned() };
                self.elements.all[owner].texts.push((key, text));
                return Ok(());
            }
            (_, Some(owner), _) if !key.starts_with("geometry") => {
                let target =
                    tag.attribute("href").map(|href| (key.clone(), href.trim().to_owned()));
                self.elements.all[owner].links.extend(target);
            }
            _ => {}
        }
        while let Some(child) = self.xml.child()? {
            self.any(&child, &key, owner)?;
        }
        Ok(())
    }

    fn feature(
        &mut self,
        kind: Kind,
        tag: &Tag,
        property: &str,
        owner: Option<usize>,
    ) -> Result<(), Error> {
        let id = tag.attribute("id").unwrap_or_default().to_owned();
        let head =
            Head { id, class: tag.name.to_string(), place: Place::Line(tag.line), layer: None };
        let index = self.elements.open(kind, head, owner);
        // One that is written in place stands for a link, unless it is simply a member.
        if let Some(owner) = owner.filter(|_| Kind::within(property).is_none()) {
            let link = (property.to_owned(), format!("#{}", self.elements.all[index].head.id));
            self.elements.all[owner].links.push(link);
        }
        while let Some(child) = self.xml.child()? {
            self.any(&child, "", Some(index))?;
        }
        Ok(())
    }

    /// Of a solid and a surface for one cell, the first counts.
    fn faces(&mut self, tag: &Tag, owner: usize, is_solid: bool) -> Result<(), Error> {
        let (xml, shapes, srs_name) = (&mut self.xml, &mut self.shapes, &mut self.elements.system);
        let mut parser = Parser { xml, shapes, srs_name, saw_solid: false, saw_open_ring: false };
        let shape = parser.shape(tag, self.dimension)?;
        if parser.saw_open_ring {
            let cause = "has a ring that does not end where it starts";
            self.elements.fault(owner, Rule::BadGeometry, cause);
        }
        if self.pending.last().is_none_or(|last| last.0 != owner) {
            self.pending.push((owner, shape, is_solid));
        }
        Ok(())
    }

    fn line(&mut self, tag: &Tag, owner: usize) -> Result<(), Error> {
        match points(&mut self.xml, tag, self.dimension)? {
            Ok(line) => self.elements.all[owner].shape = Shape::Line(line),
            Err(cause) => self.elements.fault(owner, Rule::BadGeometry, cause),
        }
        Ok(())
    }

    fn reference(&mut self, reference: &mut Reference) -> Result<(), Error> {
        while let Some(child) = self.xml.child()? {
            match child.name.as_str() {
                "informationSystem" => reference.system = self.xml.text()?,
                "uri" => reference.uri = self.xml.text()?,
                "name" => {
                    let text = self.xml.exact_text()?;
                    reference.name =
                        if text.starts_with('\n') { text.trim().to_owned() } else { text };
                }
                _ => self.reference(reference)?,
            }
        }
        Ok(())
    }
}
