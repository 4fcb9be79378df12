//! Normalises the axis order, so that the easting or longitude comes first.
//!
//! Each format has a convention, and many files ignore it. Both orders are therefore tested against the
//! area of use of the coordinate system. The unconventional order is taken only if it alone puts the
//! building inside that area.

use roomgraph_geometry::crs::{Crs, NamedOrder};
use roomgraph_geometry::{Vector, Xy, Xyz, xy};
use roomgraph_model::options::AxisOrder;
use roomgraph_model::{Building, Code, Diagnostic, Feature, Options};

/// A point within this distance (km) of an area of use counts as inside it.
const NEAR: f64 = 50.0;

/// The axis order to expect of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Convention {
    /// The form of the system's name decides, as in GML.
    Gml,
    /// Eastings come first. Degrees follow the authority's order, since most files are converted from
    /// CityGML.
    CityJson,
    /// Eastings and longitudes come first, as in GIS formats.
    Plan,
    /// The file states its axis order.
    Stated(AxisOrder),
}

pub(crate) fn swapped(point: Xyz) -> Xyz {
    xy(point.y, point.x).at(point.z)
}

pub(crate) fn normalise(building: &mut Building, convention: Convention, options: &Options) {
    let first = building.features.iter().find_map(Feature::first_point);
    let (order, note) = order(first, building.crs.as_ref(), convention, options);
    if order == AxisOrder::NorthingFirst {
        building.features.iter_mut().for_each(|feature| feature.geometry.transform(swapped));
    }
    building.diagnostics.extend(note.map(|note| note.in_file(&building.file)));
}

/// The axis order of a file with this first point and this system, and a diagnostic if it is in doubt.
pub(crate) fn order(
    first: Option<Xy>,
    stated: Option<&Crs>,
    convention: Convention,
    options: &Options,
) -> (AxisOrder, Option<Diagnostic>) {
    use AxisOrder::*;
    let given = options.crs.as_deref().map(Crs::named);
    let known = given.as_ref().or(stated).filter(|crs| crs.is_known()).zip(first);
    let (crs, first) = match (options.axis_order, known) {
        (Some(order), _) => return (order, None),
        // A plan that declares degrees is often in metres, which is detected later from its size.
        (_, Some((crs, first))) if convention != Convention::Plan || !crs.is_geographic() => {
            (crs, first)
        }
        _ => return (EastingFirst, None),
    };
    let named = stated.filter(|stated| stated.is_same_grid(crs)).unwrap_or(crs).named_order();
    let follows_authority = match (convention, named) {
        (Convention::Stated(order), _) => order == NorthingFirst,
        (Convention::Plan, _) | (_, NamedOrder::EastingFirst) => false,
        (Convention::Gml, NamedOrder::Authority) => true,
        _ => crs.is_geographic(),
    };
    let [expected, other] = match follows_authority && crs.is_northing_first() {
        true => [NorthingFirst, EastingFirst],
        false => [EastingFirst, NorthingFirst],
    };
    let point = |order| if order == EastingFirst { first } else { swapped(first.at(0.0)).xy() };
    let [distance, other_distance] =
        [expected, other].map(|order| crs.overreach(point(order)).unwrap_or(f64::MAX));
    let word = |order| match (order == EastingFirst, crs.is_geographic()) {
        (true, true) => "longitude",
        (true, false) => "easting",
        (false, true) => "latitude",
        (false, false) => "northing",
    };
    let name = crs.name.escape_debug();
    if other_distance <= NEAR && distance > 2.0 * NEAR {
        let cause = format!("only so does the building lie in the area of {name}");
        let message = format!("coordinates are read with the {} first: {cause}", word(other));
        return (other, Some(Diagnostic::new(Code::AxesSwapped, message)));
    }
    // Both orders of two angles below 90 degrees are valid positions, so the area of use says little.
    let is_open =
        other_distance <= NEAR && crs.is_northing_first() && convention == Convention::Gml;
    let code = match named {
        NamedOrder::Unstated if !crs.is_geographic() => Some(Code::PlaceDoubtful),
        NamedOrder::Unstated => Some(Code::AxisOrder),
        NamedOrder::Authority if !crs.is_geographic() => Some(Code::AxisOrder),
        _ => None,
    };
    let message = format!(
        "coordinates are read with the {} first, as is usual under the name {name}; the other order is a place in its area too",
        word(expected)
    );
    (expected, code.filter(|_| is_open).map(|code| Diagnostic::new(code, message)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use AxisOrder::*;

    fn read(name: &str, [x, y]: [f64; 2], convention: Convention) -> (AxisOrder, Option<Code>) {
        let (order, note) =
            order(Some(xy(x, y)), Some(&Crs::named(name)), convention, &Options::default());
        (order, note.map(|note| note.code))
    }

    #[test]
    fn the_area_of_use_overrules_the_custom() {
        let (urn, east, north) = ("urn:ogc:def:crs:EPSG::3006", 674_000.0, 6_580_000.0);
        assert_eq!(read(urn, [north, east], Convention::Gml), (NorthingFirst, None));
        assert_eq!(
            read(urn, [east, north], Convention::Gml),
            (EastingFirst, Some(Code::AxesSwapped))
        );
        assert_eq!(read(urn, [east, north], Convention::Plan), (EastingFirst, None));
        assert_eq!(
            read(urn, [north, east], Convention::Plan),
            (NorthingFirst, Some(Code::AxesSwapped))
        );
        assert_eq!(read("EPSG:4258", [8.4, 49.0], Convention::Gml).0, EastingFirst);
        assert_eq!(read("EPSG:4258", [49.0, 8.4], Convention::Gml), (NorthingFirst, None));
    }

    #[test]
    fn where_both_orders_fit_the_name_decides_and_that_is_said() {
        let tokyo = |name| read(name, [-34_385.0, -12_067.0], Convention::Gml);
        assert_eq!(tokyo("urn:ogc:def:crs:EPSG::6677"), (NorthingFirst, Some(Code::AxisOrder)));
        assert_eq!(tokyo("EPSG:6677"), (EastingFirst, Some(Code::PlaceDoubtful)));
    }
}
