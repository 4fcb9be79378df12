//! Reads the map projection and the axes of a projected system, under the names of any dialect.

use super::syntax::{Node, in_degrees};
use crate::crs::definition::{Axes, Conversion, Method, Parameter, Parameters};
use crate::crs::registry::plain;

/// Parts of the names of methods. The first that fits counts, so variants that are not
/// implemented come before their families.
const METHODS: [(&str, Method); 20] = [
    (
        "belgium westorientated nearconformal hyperbolic zoned krovakmodified variantc twopoint spherical laborde guam",
        Method::Other,
    ),
    ("pseudomercator auxiliarysphere popularvisuali", Method::WebMercator),
    ("transversemercator gausskruger", Method::TransverseMercator),
    ("obliquemercatorvariantb azimuthcenter orthomorphiccenter swissoblique", Method::HotineCentre),
    ("hotine rectifiedskew", Method::HotineNatural),
    ("obliquemercator", Method::HotineCentre),
    ("mercator", Method::Mercator),
    ("lambertconformal lambertconicconformal", Method::LambertConformal),
    ("albers", Method::Albers),
    ("cassini", Method::Cassini),
    ("doublestereographic obliquestereographic", Method::DoubleStereographic),
    ("stereographic", Method::Stereographic),
    ("lambertazimuthal", Method::LambertAzimuthal),
    ("azimuthalequidistant", Method::AzimuthalEquidistant),
    ("polyconic", Method::Polyconic),
    ("krovak", Method::Krovak),
    ("cylindricalequalarea", Method::CylindricalEqualArea),
    ("equalearth", Method::EqualEarth),
    ("newzealandmapgrid", Method::NewZealand),
    ("colombiaurban igacplano", Method::ColombiaUrban),
];

/// The same for parameters. Those of none are constants of their method.
const PARAMETERS: [(&str, Option<Parameter>); 11] = [
    ("scalefactor scalingfactor", Some(Parameter::Scale)),
    ("pseudostandardparallel colatitude xscale yscale", None),
    ("standardparallel2 2ndstandard", Some(Parameter::SecondParallel)),
    ("standardparallel", Some(Parameter::FirstParallel)),
    ("easting", Some(Parameter::Easting)),
    ("northing", Some(Parameter::Northing)),
    ("latitude", Some(Parameter::Latitude)),
    ("longitude centralmeridian", Some(Parameter::Longitude)),
    ("azimuth", Some(Parameter::Azimuth)),
    ("rectified xyplanerotation", Some(Parameter::Skew)),
    ("height", Some(Parameter::Height)),
];

fn look_up<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    let row = table.iter().find(|(parts, _)| parts.split(' ').any(|part| name.contains(part)));
    row.map(|(_, value)| *value)
}

/// Version 1 gives lengths in the system's unit, and angles in that of its base, here in degrees.
pub(super) fn read(system: &Node, metres: f64, degrees: f64) -> (Conversion, Axes) {
    let holder = system.child(&["CONVERSION"]).unwrap_or(system);
    let name =
        holder.child(&["PROJECTION", "METHOD"]).map_or(String::new(), |node| plain(node.name()));
    let mut method = look_up(&METHODS, &name).unwrap_or(Method::Other);
    let mut values = Parameters::default();
    for stated in holder.all(&["PARAMETER"]) {
        let name = plain(stated.name());
        let Some(mut parameter) = look_up(&PARAMETERS, &name).flatten() else { continue };
        let factor = match parameter {
            Parameter::Scale | Parameter::Height => stated.unit().unwrap_or(1.0),
            Parameter::Easting | Parameter::Northing => stated.unit().unwrap_or(metres),
            _ => stated.unit().map_or(degrees, in_degrees),
        };
        // A Lambert cone with a false origin touches the earth at its natural one.
        let has_false =
            || holder.all(&["PARAMETER"]).any(|node| plain(node.name()) == "latitudeoffalseorigin");
        if name == "latitudeofnaturalorigin" && has_false() {
            parameter = Parameter::FirstParallel;
        }
        values[parameter as usize] = stated.number(1).map(|value| value * factor);
    }
    let [latitude, _, scale, ..] = values;
    // GDAL's version 1 gives the parallel of true scale as the latitude of a polar origin.
    if name == "polarstereographic" && latitude.is_some_and(|latitude| latitude.abs() != 90.0) {
        values[Parameter::FirstParallel as usize] = latitude;
    }
    // Older texts show the web's Mercator as the true one, and tell it only by name.
    let title = plain(system.name());
    let is_web = ["webmercator", "pseudo", "google"].iter().any(|word| title.contains(word));
    if method == Method::Mercator && is_web {
        method = Method::WebMercator;
    }
    // Esri turns axes about by a negative scale, and those of Krovak's grid by a rotation.
    let is_turned = name.contains("southorientated") || scale.is_some_and(|scale| scale < 0.0);
    values[Parameter::Scale as usize] = scale.map(f64::abs);
    let axes = match method {
        Method::Krovak if values[Parameter::Skew as usize] == Some(0.0) => Axes::SouthWest,
        _ if is_turned => Axes::WestSouth,
        _ => Axes::EastNorth,
    };
    (Conversion::new(method, values), stated_axes(system).unwrap_or(axes))
}

fn stated_axes(system: &Node) -> Option<Axes> {
    let initial = |axis: &Node| axis.values.get(1)?.chars().next();
    let initials: String = system.all(&["AXIS"]).take(2).filter_map(initial).collect();
    Axes::of(&initials.to_lowercase()).map(|(axes, _)| axes)
}
