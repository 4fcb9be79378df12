//! Reads CityGML 1.0, 2.0 and 3.0, streaming.
//!
//! A pass over the file keeps the geometry of rooms, their openings and stairs, and skips the
//! rest unparsed. If an xlink then points at something that was skipped, another pass fetches
//! just that. So links may run in either direction, and façades and furniture cost no memory.

mod assemble;
pub(crate) mod codes;
mod objects;
pub(crate) mod split;

use crate::text::TextFile;
use crate::xml::Xml;
use objects::{Document, Wanted};
use roomgraph_geometry::Xyz;
use roomgraph_geometry::crs::Crs;
use roomgraph_model::{Building, Error, Options};

/// Each pass follows links one step further. Real files need two passes at most.
const MAX_PASSES: usize = 8;

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Building, Error> {
    let mut wanted = Wanted::default();
    for _ in 0..MAX_PASSES {
        let mut xml = Xml::open(file)?;
        let root = xml.child()?.ok_or_else(|| file.error("the file has no XML element"))?;
        let document = Document::read(&mut xml, &root, &wanted, options)?;
        let (mut building, lacking) = assemble::building(&document, &file.name, options);
        if wanted.add(lacking) {
            continue;
        }
        if !building.features.iter().any(|f| f.role.is_space() || f.role.is_doorway()) {
            return Err(file.error(
                match document.objects.is_empty() && root.name != "CityModel" {
                    true => format!("this XML is not CityGML: its root element is <{}>", root.name),
                    false => format!(
                        "this CityGML {}: it has no Room or BuildingRoom, as LoD4 models do",
                        roomgraph_model::error::NO_INTERIOR
                    ),
                },
            ));
        }
        building.format = format!("CityGML {}", document.version).trim_end().to_owned();
        building.crs = document.srs_name.as_deref().map(Crs::named);
        let crs = options.crs.as_deref().map(Crs::named).or(building.crs.clone());
        put_longitude_first(&mut building, crs);
        return Ok(building);
    }
    Err(file.error(format!("xlinks are chained more than {MAX_PASSES} deep")))
}

pub(crate) fn put_longitude_first(building: &mut Building, crs: Option<Crs>) {
    let first =
        building.features.iter().find_map(|f| f.geometry.parts().into_iter().flatten().next());
    if crate::gml::has_latitude_first(first, crs.as_ref()) {
        for feature in &mut building.features {
            feature.geometry.transform(|p| Xyz::new(p.y, p.x, p.z));
        }
    }
}
