//! Reads the lines and points of CityGML's roads, tracks and squares at level of detail 0.

use crate::syntax::gml::geometry::{dimension, points};
use crate::syntax::xml::{Tag, Xml};
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::{Xy, Xyz};
use roomgraph_model::{Building, Code, Diagnostic, Error, Feature, Geometry, Place, Role, Source};
use std::sync::Arc;

pub(super) fn read(xml: &mut Xml, root: &Tag, network: &mut Building) -> Result<(), Error> {
    let mut reader = Reader { xml, network, dimension: None };
    reader.element(root)?;
    network.format = "CityGML".to_owned();
    Ok(())
}

struct Reader<'a, 'x> {
    xml: &'a mut Xml<'x>,
    network: &'a mut Building,
    /// The last that was stated.
    dimension: Option<usize>,
}

impl Reader<'_, '_> {
    fn notice(&mut self, tag: &Tag) {
        self.network.crs =
            self.network.crs.take().or_else(|| tag.attribute("srsName").map(Crs::named));
        let is_flat =
            tag.attribute("srsName").is_some_and(|name| Crs::named(name).code == Some(4326));
        self.dimension = dimension(tag).or(self.dimension).or(is_flat.then_some(2));
    }

    fn element(&mut self, tag: &Tag) -> Result<(), Error> {
        self.notice(tag);
        while let Some(child) = self.xml.child()? {
            if matches!(child.name.as_str(), "lod0Network" | "lod0MultiCurve") {
                let id = tag.attribute("id").map(str::to_owned);
                let source =
                    Source::new(self.network.file.clone(), Place::Line(tag.line), id, None);
                self.geometry(&child, &Arc::new(source))?;
            } else {
                self.element(&child)?;
            }
        }
        Ok(())
    }

    fn geometry(&mut self, tag: &Tag, source: &Arc<Source>) -> Result<(), Error> {
        self.notice(tag);
        if !matches!(tag.name.as_str(), "LineString" | "Curve" | "Point") {
            while let Some(child) = self.xml.child()? {
                self.geometry(&child, source)?;
            }
            return Ok(());
        }
        match points(self.xml, tag, self.dimension)? {
            Ok(points) => {
                let points: Vec<Xy> = points.into_iter().map(Xyz::xy).collect();
                let geometry = match points.len() {
                    0 | 1 => Geometry::Points(points),
                    _ => Geometry::Lines(vec![points]),
                };
                self.network.features.push(Feature::new(source.clone(), Role::Path, geometry));
            }
            Err(cause) => {
                let message =
                    format!("part of {source} is left out: the line at line {} {cause}", tag.line);
                let note = Diagnostic::new(Code::BadGeometry, message).about(source);
                self.network.diagnostics.push(note);
            }
        }
        Ok(())
    }
}
