//! Transforms all inputs into one working frame, in metres about an origin in the building.
//!
//! Takes the input files and gives a [`Scene`]. The CRS and unit of an input come from the options,
//! else from the file, else from the sizes of its rooms and doors; a guessed unit is reported.
//! Geographic coordinates are projected to their UTM zone unless `--to-crs` is set. Local
//! coordinates can be placed by a reference point or by control points. Features with coordinates
//! far out of range are dropped and reported.
//!
//! Invariant: all coordinates are finite and near the origin of the frame.

mod companions;
mod crs_warnings;
mod placement;
mod sizes;
mod systems;
#[cfg(test)]
mod tests;
mod transform;

pub(crate) use companions::{Companion, companions};
pub use systems::{System, systems};

use crate::shared::features::assume;
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::crs::frame::{Frame, Mapping, SourceCrs};
use roomgraph_geometry::{Vector, Xy, Xyz};
use roomgraph_model::options::Units;
use roomgraph_model::options::placement::Fit;
use roomgraph_model::source::document::Document;
use roomgraph_model::source::site::Site;
use roomgraph_model::source::underlay::Underlay;
use roomgraph_model::{
    Building, Code, Diagnostic, Error, ErrorKind, Fact, Feature, Options, SiteId,
};
use std::sync::Arc;
use systems::{median_point, placement_entry, projected};
use transform::move_features;

/// All inputs as one, in the working frame.
pub(crate) struct Scene {
    pub frame: Frame,
    pub placement: Option<Fit>,
    pub features: Vec<Feature>,
    /// Those of the drawings.
    pub underlays: Vec<Underlay>,
    /// The graph that the one input states, if it is to be kept. It is not yet in the working frame.
    pub document: Option<Box<Document>>,
    /// The first site is the default for features that name none.
    pub sites: Vec<Site>,
}

pub(crate) fn place(
    mut inputs: Vec<Building>,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<Scene, Error> {
    let systems = systems(&inputs, options);
    let mut ranked: Vec<usize> = (0..inputs.len()).collect();
    ranked.sort_by_key(|&i| !inputs[i].features.iter().any(|f| f.role.is_space()));
    let (lead, anchor) = (ranked.into_iter().find_map(|i| Some((i, median_point(&inputs[i])?))))
        .ok_or_else(|| no_geometry(&inputs))?;
    let all = placement::resolve_all(&inputs, &systems, lead, options, notes)?;
    let placed = all.iter().flatten().next();
    let near = systems[lead].locate(anchor).unwrap_or_default();
    let target = match placed {
        Some(placed) => Some(placed.crs.clone()),
        None => target(&systems[lead], near, options)?,
    };
    let source_crs = |i: usize| SourceCrs {
        placement: all[i].as_ref().map(|placed| placed.conversion),
        ..systems[i].source_crs()
    };
    let mapping = Mapping::new(&source_crs(lead), target.as_ref(), near)
        .ok_or_else(|| unmappable(&inputs[lead], &systems[lead], &target))?;
    let origin = mapping.apply(anchor.at(0.0));
    if let Some(crs) = target.as_ref().filter(|_| options.to_crs.is_some()) {
        notes.extend(crs_warnings::warning(crs, origin.xy(), None));
    }
    let frame = Frame::new(target.clone(), source_crs(lead), origin);

    let placement = placed.as_ref().map(|placed| placed.fit.clone());
    let sites = vec![Site::default()];
    let inputs_with_crs = placed_inputs(&inputs, &systems, &frame);
    let mut scene = Scene {
        frame,
        placement,
        features: Vec::new(),
        underlays: Vec::new(),
        document: None,
        sites,
    };
    for (i, (input, system)) in inputs.iter_mut().zip(&systems).enumerate() {
        notes.append(&mut input.diagnostics);
        if !systems[..i].contains(system) {
            describe(input, system, &target, notes);
            notes.extend(crs_warnings::of_input(input, system));
        }
        let to_local = scene.frame.transform_from(&source_crs(i));
        let to_local = to_local.ok_or_else(|| unmappable(input, system, &target))?;
        if input.crs.is_none() && system.crs.is_some() && options.crs.is_none() {
            check_is_near(input, &to_local, &inputs_with_crs)?;
        }
        let named = placement_entry(input, options).map(|(name, _)| name);
        let anchor = named.and_then(|_| median_point(input)).unwrap_or(anchor);
        // The features of a document have only served to place the frame.
        scene.document = input.document.take().inspect(|_| input.features.clear());
        for mut underlay in input.underlays.drain(..) {
            underlay.transform(|point| to_local(point.at(0.0)).xy());
            scene.underlays.push(underlay);
        }
        let unit = move_features(&mut input.features, anchor, to_local, notes);
        // A plan that is placed by itself is a building by itself.
        let own_site = named.filter(|_| input.sites.is_empty()).map(|name| {
            let name = Some(name.rsplit_once('.').map_or(&**name, |(stem, _)| stem).to_owned());
            let known = scene.sites.iter().position(|site| site.name == name);
            scene.sites.extend(known.is_none().then(|| Site { name, ..Site::default() }));
            SiteId(known.unwrap_or(scene.sites.len() - 1))
        });
        if is_scale_assumed(system, all[i].as_ref().map(|placed| &placed.fit)) {
            assume(&mut input.features, |_| Fact::Scale.into());
        }
        let first_site = scene.sites.len();
        input.features.iter_mut().for_each(|feature| {
            feature.site = feature.site.map(|site| SiteId(first_site + site.0)).or(own_site)
        });
        match scene.features.is_empty() {
            true => scene.features = std::mem::take(&mut input.features),
            false => scene.features.append(&mut input.features),
        }
        input.sites.iter_mut().for_each(|site| site.transform_heights(|z| z * unit));
        scene.sites.append(&mut input.sites);
    }
    if cfg!(debug_assertions) {
        check(&scene);
    }
    Ok(scene)
}

/// An input that states no system takes that of another only if it then lies within this distance (m).
const SAME_SITE: f64 = 50_000.0;

/// The file and the location of each input that states a system.
fn placed_inputs(inputs: &[Building], systems: &[System], frame: &Frame) -> Vec<(Arc<str>, Xy)> {
    let place = |(input, system): (&Building, &System)| {
        input.crs.as_ref().and(system.crs.as_ref())?;
        let to_local = frame.transform_from(&system.source_crs())?;
        Some((input.file.clone(), to_local(median_point(input)?.at(0.0)).xy()))
    };
    match inputs.iter().any(|input| input.crs.is_none()) {
        true => inputs.iter().zip(systems).filter_map(place).collect(),
        false => Vec::new(),
    }
}

fn check_is_near(
    input: &Building,
    to_local: impl Fn(Xyz) -> Xyz,
    placed: &[(Arc<str>, Xy)],
) -> Result<(), Error> {
    let (Some(at), Some((other, _))) = (median_point(input), placed.first()) else { return Ok(()) };
    let at = to_local(at.at(0.0)).xy();
    if placed.iter().any(|(_, place)| place.distance(at) <= SAME_SITE) {
        return Ok(());
    }
    let cause = format!(
        "it has local coordinates, while {other} has a place on the earth; give it an entry under [placements], or convert the two with `batch`"
    );
    Err(Error::in_file(&input.file, roomgraph_model::Place::File, cause).of_kind(ErrorKind::Crs))
}

fn check(scene: &Scene) {
    for Feature { source, geometry, .. } in &scene.features {
        let is_near = geometry.parts().concat().into_iter().all(|p| Frame::reaches(p.at(0.0)));
        assert!(is_near, "{source} is far from the origin");
    }
}

/// A fitted scale that changes lengths by more than this share is marked as assumed, unless a third
/// control point checks it. So is a unit other than metres or degrees that was guessed from sizes.
const SCALE_CHANGE: f64 = 0.02;

fn is_scale_assumed(system: &System, fit: Option<&Fit>) -> bool {
    let is_unchecked =
        |fit: &Fit| fit.residuals.len() == 2 && (fit.scale - 1.0).abs() > SCALE_CHANGE;
    let is_default = matches!(system.units, Some(Units::Metres | Units::Degrees));
    system.guessed && (!is_default || fit.is_some_and(is_unchecked))
}

fn no_geometry(inputs: &[Building]) -> Error {
    if let Some(note) = inputs.iter().flat_map(|input| &input.diagnostics).next() {
        return note.to_error("no feature has usable geometry");
    }
    let files: Vec<&str> = inputs.iter().map(|input| &*input.file).collect();
    Error::in_file(files.join(", "), roomgraph_model::Place::File, "no feature has any geometry")
        .of_kind(ErrorKind::NoRooms)
}

fn target(system: &System, near: Xy, options: &Options) -> Result<Option<Crs>, Error> {
    let Some(name) = &options.to_crs else {
        let degrees = system.units == Some(Units::Degrees);
        return Ok(if degrees { Some(Crs::utm(near)) } else { system.crs.clone() });
    };
    projected(name).map(Some)
}

fn describe(input: &Building, system: &System, target: &Option<Crs>, notes: &mut Vec<Diagnostic>) {
    if let Some(units) = system.units.filter(|_| system.guessed) {
        let units = units.name();
        let mut message =
            format!("coordinates are taken to be in {units}, from the size of rooms and doors");
        if let Some(crs) =
            input.crs.as_ref().filter(|crs| system.crs.is_none() && !crs.is_geographic())
        {
            message += &format!("; they are local, and not in {}", crs.name.escape_debug());
        }
        notes.push(Diagnostic::new(Code::Units, message).in_file(&input.file));
    }
    if let (Some(from), Some(to)) = (&system.crs, target)
        && !from.is_same_grid(to)
    {
        let message = format!("projected from {} to {}", from.name, to.name);
        notes.push(Diagnostic::new(Code::Projected, message).in_file(&input.file));
    }
}

fn unmappable(input: &Building, system: &System, target: &Option<Crs>) -> Error {
    let (from, to) = (system.crs.as_ref(), target.as_ref());
    let why = match [from, to].into_iter().flatten().find(|crs| !crs.is_projectable()) {
        Some(crs) if crs.is_known() => format!("the map projection of {} is not known", crs.name),
        Some(crs) => format!("{} is not known; name the input's system with --crs", crs.name),
        None => "name the input's system with --crs".to_owned(),
    };
    let [from, to] = [from, to].map(|crs| crs.map_or("local coordinates", |crs| &crs.name));
    let cause = format!("cannot project from {from} to {to}; {why}");
    Error::in_file(&input.file, roomgraph_model::Place::File, cause).of_kind(ErrorKind::Crs)
}
