//! Determines the CRS and unit of each input, from its metadata and the sizes of rooms and doors.

use super::sizes::{human_sizes, sample, sizes, units_by_size};
use roomgraph_geometry::crs::frame::SourceCrs;
use roomgraph_geometry::crs::{Crs, Doubt};
use roomgraph_geometry::primitives::vector::{least, quantile};
use roomgraph_geometry::{Bounds, Xy};
use roomgraph_model::options::Units;
use roomgraph_model::options::placement::Placement;
use roomgraph_model::{Building, CellKind, Error, ErrorKind, Feature, Options, Role};

/// How an input's coordinates are to be read.
#[derive(Clone, Debug, PartialEq)]
pub struct System {
    pub crs: Option<Crs>,
    /// None if the CRS gives the unit.
    pub units: Option<Units>,
    /// Whether the unit was guessed from the sizes of rooms and doors.
    pub guessed: bool,
    /// For a drawing at a paper scale, by what factor the building is larger.
    pub drawing_scale: Option<f64>,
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

    /// The length on the ground of one unit of its coordinates, unless the CRS gives that.
    pub fn metres_per_unit(&self) -> Option<f64> {
        Some(self.units?.metres()? * self.drawing_scale.unwrap_or(1.0))
    }

    pub(super) fn source_crs(&self) -> SourceCrs {
        SourceCrs { unit: self.metres_per_unit(), ..SourceCrs::of(self.crs.clone()) }
    }
}

/// Inputs that overlap are judged together if their extents differ by less than this factor.
const SAME_SIZE: f64 = 5.0;
/// A file with fewer rooms than this and no door is taken for a part of a building.
const LEAST_ROOMS: usize = 3;

/// What the files of a building state. Each entry of `placements` has its own.
#[derive(Clone, PartialEq)]
struct Stated<'a> {
    crs: Option<Crs>,
    units: Option<Units>,
    placement: Option<&'a String>,
}

/// Inputs that are taken to have one system, such as the floors of a building and its file of doors.
struct Group<'a> {
    stated: Stated<'a>,
    extent: Bounds,
    is_plan: bool,
    /// Whether it states its own graph, which is then kept as it is.
    is_document: bool,
    features: Vec<&'a Feature>,
}

impl Group<'_> {
    fn size(&self) -> f64 {
        self.extent.size().length()
    }

    fn is_whole(&self) -> bool {
        let is_room =
            |f: &&&Feature| f.role.is_space() && !f.role.kind().is_some_and(CellKind::is_vertical);
        let rooms = self.features.iter().filter(is_room).take(LEAST_ROOMS).count();
        let has = |test: fn(Role) -> bool| self.features.iter().any(|f| test(f.role));
        rooms == LEAST_ROOMS
            || has(Role::is_doorway) && (rooms > 0 || has(|role| role == Role::Wall))
    }

    fn is_floor_of(&self, other: &Self) -> bool {
        (&self.stated, self.is_plan) == (&other.stated, other.is_plan)
            && self.extent.intersects(other.extent)
            && (1.0 / SAME_SIZE..SAME_SIZE).contains(&(self.size() / other.size()))
    }

    /// GeoJSON has degrees by default, also where its coordinates are local.
    fn is_part_of(&self, whole: &Self) -> bool {
        let (ours, theirs) = (&self.stated, &whole.stated);
        let is_default = |crs: &Crs| crs.is_geographic() && theirs.crs.is_none();
        ours.placement == theirs.placement
            && (ours.crs == theirs.crs || ours.crs.as_ref().is_none_or(is_default))
            && (ours.units == theirs.units
                || ours.units.is_none() && (whole.is_plan || theirs.units.is_none()))
            && whole.extent.widened(whole.size() / 10.0).intersects(self.extent)
    }
}

/// The system of each input. The files of one building are judged together, since a file of door
/// points has no size of its own. A building that states no system may follow one that does.
pub fn systems<'a>(inputs: &'a [Building], options: &'a Options) -> Vec<System> {
    let alone = |input: &'a Building| {
        let Building { crs, units, features, .. } = input;
        let placement = placement_entry(input, options).map(|(name, _)| name);
        let given = options.crs.as_deref().filter(|_| placement.is_none()).map(Crs::named);
        let features = Vec::from_iter(features);
        let extent =
            sample(&features).map(|f| f.geometry.extent()).fold(Bounds::EMPTY, Bounds::join);
        let is_plan = sample(&features).any(|f| f.geometry.is_plan());
        Group {
            stated: Stated { crs: given.or(crs.clone()), units: *units, placement },
            extent,
            is_plan,
            is_document: input.document.is_some(),
            features,
        }
    };
    let (wholes, parts): (Vec<_>, Vec<_>) =
        inputs.iter().map(alone).enumerate().partition(|(_, input)| input.is_whole());
    let (mut groups, mut group_of, count) =
        (Vec::<Group>::new(), vec![0; inputs.len()], wholes.len());
    for (rank, (i, mut input)) in wholes.into_iter().chain(parts).enumerate() {
        let all = || 0..groups.len();
        let found = match rank < count {
            true => all().find(|&g| input.is_floor_of(&groups[g])),
            false => least(all().filter(|&g| input.is_part_of(&groups[g])), |&g| groups[g].size())
                .or_else(|| all().find(|&g| groups[g].stated == input.stated)),
        };
        group_of[i] = found.unwrap_or(groups.len());
        match found {
            Some(g) => groups[g].features.append(&mut input.features),
            None => groups.push(input),
        }
    }
    let of_stated =
        |group: &Group| Some(determine(Some(group.stated.crs.clone()?), group, options));
    let stated = Vec::from_iter(groups.iter().map(of_stated));
    let shared = stated.iter().flatten().find_map(|system| system.crs.clone());
    let system = |(group, stated): (&Group, Option<System>)| {
        stated.unwrap_or_else(|| {
            determine(shared.clone().filter(|_| group.stated.placement.is_none()), group, options)
        })
    };
    let systems = Vec::from_iter(groups.iter().zip(stated).map(system));
    let of_input = |(input, group): (&Building, usize)| match input.drawing_scale {
        None => systems[group].clone(),
        drawing_scale => System { crs: None, units: input.units, guessed: false, drawing_scale },
    };
    inputs.iter().zip(group_of).map(of_input).collect()
}

/// The stated or usual system, unless the sizes of doors, storeys and stairs show another unit.
fn determine(crs: Option<Crs>, group: &Group, options: &Options) -> System {
    let system = expected(crs, group, options);
    let lies_in = |system: &System| {
        let doubt = |crs: &Crs| crs.doubt(system.in_crs_unit(group.extent.centre().xy()));
        system.crs.as_ref().is_some_and(|crs| !matches!(doubt(crs), Some(Doubt::Outside(_))))
    };
    let metres = match system.units {
        Some(units) => units.metres(),
        None => system.crs.as_ref().map(|crs| crs.units().0),
    };
    // The doors of a plan are too weak a sign to move it from a plausible place. A stated unit of a
    // plan has been checked already.
    let is_settled = options.units.is_some()
        || group.is_document
        || group.is_plan
            && (lies_in(&system) || system.units.is_some() && system.units == group.stated.units);
    let other = metres
        .filter(|_| !is_settled)
        .and_then(|metres| human_sizes(&group.features).overruling(metres));
    let Some(units) = other else { return system };
    let rescaled = System { units: Some(units), guessed: true, ..system };
    // An exporter that states the wrong unit also states a system that it never used.
    let is_placed = options.crs.is_some() || lies_in(&rescaled);
    System { crs: rescaled.crs.filter(|_| is_placed), ..rescaled }
}

fn expected(crs: Option<Crs>, group: &Group, options: &Options) -> System {
    let Group { features, is_plan, .. } = group;
    let believable = |units: &Units| !is_plan || sizes(features).bear_out(*units);
    if let Some(units) = group.stated.units.filter(|_| options.units.is_none()).filter(believable) {
        return System { crs, units: Some(units), guessed: false, drawing_scale: None };
    }
    let geographic = crs.as_ref().is_some_and(Crs::is_geographic);
    let projected = crs.as_ref().is_some_and(|crs| !geographic && crs.is_known());
    if projected && options.units.is_none() {
        return System { crs, units: None, guessed: false, drawing_scale: None };
    }
    let units = options.units.unwrap_or_else(|| units_by_size(features, geographic));
    let is_expected =
        if geographic { units == Units::Degrees } else { units == Units::Metres && !is_plan };
    let crs = match units {
        Units::Degrees if geographic => crs,
        Units::Degrees => Some(Crs::epsg(4326)),
        _ => crs.filter(|_| !geographic),
    };
    System {
        crs,
        units: Some(units),
        guessed: options.units.is_none() && !is_expected,
        drawing_scale: None,
    }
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
