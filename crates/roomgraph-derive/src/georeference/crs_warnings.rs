//! Warns if the CRS of a building is unknown, lacks a datum shift or does not cover its location.

use super::systems::{System, median_point};
use roomgraph_geometry::Xy;
use roomgraph_geometry::crs::{Crs, Doubt};
use roomgraph_model::options::Units;
use roomgraph_model::{Building, Code, Diagnostic};

pub(super) fn of_input(input: &Building, system: &System) -> Option<Diagnostic> {
    let point = system.in_crs_unit(median_point(input)?);
    Some(warning(system.crs.as_ref()?, point, system.units)?.in_file(&input.file))
}

/// `units` are those that the coordinates are read in, if the system does not give them.
pub(super) fn warning(crs: &Crs, point: Xy, units: Option<Units>) -> Option<Diagnostic> {
    let name = crs.name.escape_debug();
    let doubt = crs.doubt(point)?;
    let is_unknown = matches!(doubt, Doubt::Unknown | Doubt::NoProjection);
    let message = match doubt {
        Doubt::Unknown => format!(
            "the building's system, {name}, is not known: it has no place on the earth, and its \
             unit is taken to be {}",
            units.unwrap_or(Units::Metres).name()
        ),
        Doubt::NoProjection => format!(
            "the map projection of {name} is not known: the building keeps its coordinates and \
             size, but has no place on the earth"
        ),
        Doubt::Outside(Some(km)) => {
            format!("the building lies {km:.0} km outside the area that {name} is for")
        }
        Doubt::Outside(None) => format!("the building's coordinates are not valid in {name}"),
        Doubt::LandOrSea(datum) => format!(
            "{datum:?}, the datum of {name}, has another shift at sea than the one for land: in \
             other systems the building may be some ten metres off"
        ),
        Doubt::NoShift(datum) => format!(
            "no shift to WGS 84 is known here for {datum:?}, the datum of {name}: in other systems \
             the building may be hundreds of metres off"
        ),
    };
    Some(Diagnostic::new(if is_unknown { Code::UnknownCrs } else { Code::PlaceDoubtful }, message))
}
