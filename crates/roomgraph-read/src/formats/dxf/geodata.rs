//! Reads where a drawing lies on the earth from its `GEODATA` object.

use super::records::{Groups, Record};
use super::text::unescaped;
use roomgraph_geometry::crs::Crs;
use roomgraph_model::options::placement::Placement;

/// The type of a drawing's coordinates that are those of its system. Any other is a local grid.
const PROJECTED_GRID: i64 = 2;

pub(super) enum Location {
    /// The coordinates are in this system.
    In(Crs),
    /// They are local.
    Placed(Placement),
    /// The system with this name is not known.
    Unknown(String),
}

/// None if the object names no system, as that of many templates.
pub(super) fn read(record: &Record) -> Option<Location> {
    // The first version of the object has other group codes, and holds only a place for the sun.
    if record.integer(90) < 2 {
        return None;
    }
    let definition = unescaped(&String::from_iter(record.all(303).chain(record.all(301))));
    let name = system_name(definition.trim())?;
    let crs = Crs::named(&name);
    if !crs.is_known() {
        return Some(Location::Unknown(crs.name));
    }
    if record.integer(70) == PROJECTED_GRID && !crs.is_geographic() {
        return Some(Location::In(crs));
    }
    let [design, reference, north] = [10, 11, 12].map(|code| record.point(code));
    let mut placement = Placement::default();
    placement.reference_point =
        Some(format!("{},{}={},{}", design.x, design.y, reference.x, reference.y));
    placement.rotation = Some(north.x.atan2(north.y).to_degrees()).filter(|turn| turn.is_finite());
    placement.earth_crs = Some(name);
    Some(Location::Placed(placement))
}

/// A definition is a name, WKT, or XML in which an alias gives the EPSG code.
fn system_name(definition: &str) -> Option<String> {
    if !definition.starts_with('<') {
        return Some(definition.to_owned()).filter(|name| !name.is_empty());
    }
    let id = |element: &str| Some(element.split("id=\"").nth(1)?.split('"').next()?.to_owned());
    let is_code =
        |alias: &&str| alias.contains("\"CoordinateSystem\"") && alias.contains("EPSG Code");
    let code = definition.split("<Alias ").skip(1).find(is_code).and_then(id);
    code.map(|code| format!("EPSG:{code}")).or_else(|| id(definition))
}

#[test]
fn the_code_is_that_of_the_system_and_not_of_its_datum() {
    let alias = |id, kind| {
        format!(r#"<Alias id="{id}" type="{kind}"><Namespace>EPSG Code</Namespace></Alias>"#)
    };
    let system = r#"<Dictionary><ProjectedCoordinateSystem id="ETRS89.UTM-32N"/>"#;
    let both = [system, &alias(6258, "Datum"), &alias(25832, "CoordinateSystem")].concat();
    assert_eq!(system_name(&both).as_deref(), Some("EPSG:25832"));
    assert_eq!(system_name(system).as_deref(), Some("ETRS89.UTM-32N"));
    assert_eq!(system_name(""), None);
}
