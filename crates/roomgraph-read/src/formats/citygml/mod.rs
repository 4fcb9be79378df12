//! Reads CityGML 1.0, 2.0 and 3.0, streaming.
//!
//! A pass over the file keeps the geometry of rooms, their openings and stairs, and skips the
//! rest unparsed. If an xlink then points at something that was skipped, another pass fetches
//! just that. So links may run in either direction, and façades and furniture cost no memory.
//! A building that links to nothing outside itself is turned into features as soon as it is read.

mod assemble;
pub(crate) mod codes;
mod objects;
pub(crate) mod split;

use crate::axes::{self, Convention};
use crate::file::text::TextFile;
use crate::syntax::xml::Xml;
use objects::{Document, Wanted};
use roomgraph_geometry::crs::Crs;
use roomgraph_model::{Building, Error, ErrorKind, Options};

/// Each pass follows links one step further. Real files need two passes at most.
const MAX_PASSES: usize = 8;

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Building, Error> {
    let (mut wanted, mut is_piecewise) = (Wanted::default(), true);
    for _ in 0..=MAX_PASSES {
        let mut building = Building { file: file.name.clone(), ..Building::default() };
        let mut finish = |document: &mut Document| {
            if is_piecewise && !document.objects.is_empty() && document.has_rooms {
                let (part, lacking) = assemble::building(document, &file.name, options);
                is_piecewise = lacking.is_empty() && document.has_all_members();
                if is_piecewise {
                    append(&mut building, part);
                    document.clear();
                }
            }
        };
        let (document, root) = Xml::ahead(file, |xml| {
            let root = xml.child()?.ok_or_else(|| file.error("the file has no XML element"))?;
            Ok((Document::read(xml, &root, &wanted, options, &mut finish)?, root))
        })?;
        let (rest, lacking) = assemble::building(&document, &file.name, options);
        is_piecewise = false;
        // What is lacking may be in a building that is already forgotten.
        let has_forgotten = !building.sites.is_empty() || !building.features.is_empty();
        let is_whole = lacking.is_empty() && document.has_all_members();
        if (has_forgotten && !is_whole) || wanted.add(lacking) {
            continue;
        }
        append(&mut building, rest);
        if !building.features.iter().any(|f| f.role.is_space() || f.role.is_doorway()) {
            if document.objects.is_empty() && root.name != "CityModel" {
                let cause = format!("this XML is not CityGML: its root element is <{}>", root.name);
                return Err(file.unknown_format(cause));
            }
            let cause =
                "this CityGML has no interior: it has no Room or BuildingRoom, as LoD4 models do";
            return Err(file.error(cause).of_kind(ErrorKind::NoInterior));
        }
        building.format = format!("CityGML {}", document.version).trim_end().to_owned();
        building.attributes = document.mapped;
        building.crs = document.srs_name.as_deref().map(Crs::named);
        axes::normalise(&mut building, Convention::Gml, options);
        return Ok(building);
    }
    Err(file.error(format!("xlinks are chained more than {MAX_PASSES} deep")))
}

fn append(building: &mut Building, mut part: Building) {
    let first = building.sites.len();
    part.features.iter_mut().flat_map(|feature| &mut feature.site).for_each(|site| site.0 += first);
    building.features.append(&mut part.features);
    building.sites.append(&mut part.sites);
    building.diagnostics.append(&mut part.diagnostics);
}
