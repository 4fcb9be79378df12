//! Reads GDF 5.0 XML as far as OGC 19-004 shows it: point features, and the relationships that
//! put a building along a road element.

use crate::syntax::xml::{Tag, Xml};
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::{Xy, xy};
use roomgraph_model::source::building::PathPart;
use roomgraph_model::{Building, Code, Diagnostic, Error, Feature, Geometry, Place, Role, Source};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Coordinates are whole numbers of this many to the degree, unless they have a decimal point.
const PER_DEGREE: f64 = 1e7;

/// The elements of a record that hold text, by their names in lower case.
type Fields = Vec<(String, String)>;

pub(super) fn read(xml: &mut Xml, network: &mut Building) -> Result<(), Error> {
    let mut records = Vec::new();
    collect(xml, &mut records)?;
    let mut buildings: FxHashMap<&str, Xy> = FxHashMap::default();
    for (tag, fields) in records.iter().filter(|(tag, _)| tag.name == "point_feature") {
        let id = values(fields, &["point_feat_id"]).next();
        let place = Place::Line(tag.line);
        let source = Source::new(network.file.clone(), place, id.map(str::to_owned), None);
        let [x, y] = [["x", "x_coord"], ["y", "y_coord"]]
            .map(|names| degrees(values(fields, &names).next()?));
        let is_building = values(fields, &["name", "name_n"])
            .any(|class| class.to_lowercase().contains("building"));
        match x.zip(y).filter(|(x, y)| x.abs() <= 180.0 && y.abs() <= 90.0).map(|(x, y)| xy(x, y)) {
            Some(point) if is_building => buildings.extend(id.map(|id| (id, point))),
            Some(point) => {
                let geometry = Geometry::Points(vec![point]);
                network.features.push(Feature::new(Arc::new(source), Role::Path, geometry));
            }
            None => {
                let message =
                    format!("point feature {source} is left out: it has no longitude and latitude");
                let note = Diagnostic::new(Code::BadGeometry, message).about(&source);
                network.diagnostics.push(note);
            }
        }
    }
    let mut served: FxHashMap<&str, Xy> = FxHashMap::default();
    for (_, fields) in records.iter().filter(|(tag, _)| tag.name == "relationship") {
        let members = || values(fields, &["feature_id"]);
        if let Some(&building) = members().find_map(|id| buildings.get(id)) {
            served.extend(members().map(|id| (id, building)));
        }
    }
    for feature in &mut network.features {
        let building = feature.source.id.as_deref().and_then(|id| served.get(id));
        feature.path = building.map(|&point| Box::new(PathPart::Serves(point)));
    }
    (network.format, network.crs) = ("GDF 5.0".to_owned(), Some(Crs::epsg(4326)));
    Ok(())
}

fn values<'a>(fields: &'a Fields, names: &[&str]) -> impl Iterator<Item = &'a str> {
    let named = fields.iter().filter(|(name, _)| names.contains(&name.as_str()));
    named.map(|(_, value)| value.as_str())
}

fn degrees(text: &str) -> Option<f64> {
    let value: f64 = text.trim_start_matches("coord=").parse().ok()?;
    Some(if text.contains('.') { value } else { value / PER_DEGREE })
}

fn collect(xml: &mut Xml, records: &mut Vec<(Tag, Fields)>) -> Result<(), Error> {
    while let Some(child) = xml.child()? {
        if matches!(child.name.as_str(), "point_feature" | "relationship") {
            let mut fields = Fields::new();
            flatten(xml, &mut fields)?;
            records.push((child, fields));
        } else {
            collect(xml, records)?;
        }
    }
    Ok(())
}

fn flatten(xml: &mut Xml, fields: &mut Fields) -> Result<(), Error> {
    while let Some(child) = xml.child()? {
        let name = child.name.to_lowercase().replace('.', "_");
        match name.as_str() {
            "point_feat_id" | "feature_id" | "x" | "y" | "x_coord" | "y_coord" | "name"
            | "name_n" => fields.push((name, xml.text()?)),
            _ => flatten(xml, fields)?,
        }
    }
    Ok(())
}
