//! Determines the CRS and unit of each input, from its metadata and the sizes of rooms and doors.

use crate::shared::units::KnownSizes;
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::crs::frame::SourceCrs;
use roomgraph_geometry::primitives::vector::quantile;
use roomgraph_geometry::{Bounds, Vector, Xy};
use roomgraph_model::options::Units;
use roomgraph_model::options::placement::Placement;
use roomgraph_model::{Building, Error, ErrorKind, Feature, Options, Role};

/// How an input's coordinates are to be read.
#[derive(Clone, Debug, PartialEq)]
pub struct System {
    pub crs: Option<Crs>,
    /// None if the CRS gives the unit.
    pub units: Option<Units>,
    /// Whether the unit was guessed from the sizes of rooms and doors.
    pub guessed: bool,
}

impl System {
    /// A point of the input in the unit of its system.
    pub(super) fn in_crs_unit(&self, point: Xy) -> Xy {
        point * self.source_crs().factors().0
    }

    /// Its longitude and latitude.
    pub(super) fn locate(&self, point: Xy) -> Option<Xy> {
        self.crs.as_ref()?.locate(self.in_crs_unit(point))
    }

    pub(super) fn source_crs(&self) -> SourceCrs {
        SourceCrs { unit: self.units.and_then(Units::metres), ..SourceCrs::of(self.crs.clone()) }
    }
}

/// The system of each input. Plans that state the same system are judged together, since a file
/// of door points has no size of its own; those that state none may follow one that does.
pub fn systems(inputs: &[Building], options: &Options) -> Vec<System> {
    let first_stated = inputs.iter().find_map(|input| input.crs.as_ref());
    let given = options.crs.as_deref().map(Crs::named);
    let stated = |input: &Building| {
        let placed = placement_entry(input, options).map(|(name, _)| name);
        let crs = given.as_ref().or(input.crs.as_ref()).or(first_stated);
        ((placed.map_or(crs, |_| input.crs.as_ref()).cloned(), input.units), placed)
    };
    let stated: Vec<(Stated, Option<&String>)> = inputs.iter().map(stated).collect();
    let mut known: Vec<(&(Stated, _), System)> = Vec::new();
    let mut system = |key| {
        if let Some((_, system)) = known.iter().find(|(other, _)| *other == key) {
            return system.clone();
        }
        let group = inputs.iter().zip(&stated).filter(|(_, other)| *other == key);
        let features: Vec<&Feature> = group.flat_map(|(input, _)| &input.features).collect();
        known.push((key, determine(key.0.clone(), &features, options)));
        known[known.len() - 1].1.clone()
    };
    stated.iter().map(&mut system).collect()
}

type Stated = (Option<Crs>, Option<Units>);

fn determine((crs, stated): Stated, features: &[&Feature], options: &Options) -> System {
    let believable = |units: &Units| {
        features.iter().any(|f| !f.geometry.is_plan()) || sizes(features).bear_out(*units)
    };
    if let Some(units) = stated.filter(|_| options.units.is_none()).filter(believable) {
        return System { crs, units: Some(units), guessed: false };
    }
    let geographic = crs.as_ref().is_some_and(Crs::is_geographic);
    let projected = crs.as_ref().is_some_and(|crs| !geographic && crs.is_known());
    if projected && options.units.is_none() {
        return System { crs, units: None, guessed: false };
    }
    let units = options.units.unwrap_or_else(|| units_by_size(features, geographic));
    let is_plan = features.iter().any(|f| f.geometry.is_plan());
    let expected =
        if geographic { units == Units::Degrees } else { units == Units::Metres && !is_plan };
    let crs = match units {
        Units::Degrees if geographic => crs,
        Units::Degrees => Some(Crs::epsg(4326)),
        _ => crs.filter(|_| !geographic),
    };
    System { crs, units: Some(units), guessed: options.units.is_none() && !expected }
}

fn sizes(features: &[&Feature]) -> KnownSizes {
    let door = diagonal(features, Role::is_doorway, 0.5);
    // Each file is measured by itself, as one may hold doors that are not yet known for doors.
    let files = features.chunk_by(|a, b| a.source.file == b.source.file);
    let rooms = files.filter_map(|file| diagonal(file, Role::is_space, 0.25));
    let walls = || diagonal(features, |role| role == Role::Wall, 0.75);
    KnownSizes { door, room: rooms.reduce(f64::max).or_else(walls) }
}

/// The unit that comes nearest to the usual sizes.
fn units_by_size(features: &[&Feature], geographic: bool) -> Units {
    let on_earth = |p: Xy| p.x.abs() <= 360.0 && p.y.abs() <= 360.0;
    let could_be_degrees = sample(features).filter_map(Feature::first_point).all(on_earth);
    let is_map = || geographic || features.iter().all(|f| f.role == Role::Path);
    let unmeasured = || if could_be_degrees && is_map() { Units::Degrees } else { Units::Metres };
    sizes(features).unit(could_be_degrees).unwrap_or_else(unmeasured)
}

fn sample<'a>(features: &[&'a Feature]) -> impl Iterator<Item = &'a Feature> {
    features.iter().copied().step_by(features.len() / 2000 + 1)
}

/// The quantile `share` of the bounding-box diagonals of the wanted features.
fn diagonal(features: &[&Feature], wanted: fn(Role) -> bool, share: f64) -> Option<f64> {
    let parts = sample(features).filter(|f| wanted(f.role)).flat_map(|f| f.geometry.parts());
    let sizes = parts.map(|part| Bounds::flat(part).size().xy().length());
    quantile(sizes.filter(|size| *size > 0.0), share)
}

/// The entry of `placements` that names the input's file, or a folder or archive that it is in.
pub(super) fn placement_entry<'a>(
    input: &Building,
    options: &'a Options,
) -> Option<(&'a String, &'a Placement)> {
    let path = || format!("/{}/", input.file.replace('\\', "/"));
    let is_named = |name: &str| path().contains(&format!("/{}/", name.trim_matches('/')));
    let named = options.placements.iter().filter(|(name, _)| is_named(name));
    named.max_by_key(|(name, _)| name.len())
}

/// The median of some features' first points, which a few wild coordinates do not move.
pub(super) fn median_point(input: &Building) -> Option<Xy> {
    // Whether furniture is read must not move the origin.
    let features = || input.features.iter().filter(|feature| feature.role != Role::Furniture);
    let sample = features().step_by(features().count() / 100 + 1);
    let mut points: Vec<Xy> = sample.filter_map(Feature::first_point).collect();
    if points.is_empty() {
        points.extend(input.features.iter().find_map(Feature::first_point));
    }
    points.retain(|p| p.x.abs() < 1e12 && p.y.abs() < 1e12);
    let median = |value: fn(&Xy) -> f64| quantile(points.iter().map(value), 0.499);
    Some(Xy { x: median(|p| p.x)?, y: median(|p| p.y)? })
}

/// The system that `--to-crs` names.
pub(super) fn projected(name: &str) -> Result<Crs, Error> {
    let crs = Crs::named(name);
    if !crs.is_known() || crs.is_geographic() {
        let cause = format!("--to-crs {name} is not a projected system with a known EPSG code");
        return Err(Error::new(cause).of_kind(ErrorKind::Crs));
    }
    Ok(crs)
}
