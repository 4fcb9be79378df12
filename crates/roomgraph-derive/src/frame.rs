//! Stage 1: brings all inputs into one frame, in metres about an origin in the building.
//!
//! Degrees are projected to their UTM zone. Whatever is assumed of the units is reported.

use crate::units::{System, first_point, systems};
use rayon::prelude::*;
use roomgraph_geometry::crs::{Crs, Projection};
use roomgraph_geometry::frame::Frame;
use roomgraph_geometry::vector::quantile;
use roomgraph_geometry::{Bounds, Vector, Xy, Xyz};
use roomgraph_model::building::Site;
use roomgraph_model::options::Units;
use roomgraph_model::{Building, Code, Diagnostic, Error, Feature, Options};

/// Anything further than this (m) from the other features, or from sea level, is a typing error.
const MAX_REACH: f64 = 2e6;
const MAX_HEIGHT: f64 = 2e4;

/// No room or door is longer than this (m).
const MAX_SIZE: f64 = 2e4;

/// All inputs as one, in the working frame.
pub(crate) struct Scene {
    pub frame: Frame,
    pub features: Vec<Feature>,
    /// The first is the one that plans share.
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
    let (lead, anchor) = (ranked.into_iter().find_map(|i| Some((i, middle(&inputs[i])?))))
        .ok_or_else(|| no_geometry(&inputs))?;
    let target = target(&systems[lead], anchor, options)?;
    let mapping = Mapping::new(&inputs[lead], &systems[lead], &target)?;
    let mut frame = Frame::new(target.clone(), mapping.apply(anchor.at(0.0)).xy());
    frame.input = (systems[lead].crs.clone(), mapping.scale);

    let mut scene = Scene { frame, features: Vec::new(), sites: vec![Site::default()] };
    for (i, (input, system)) in inputs.iter_mut().zip(&systems).enumerate() {
        notes.append(&mut input.diagnostics);
        if !systems[..i].contains(system) {
            describe(input, system, &target, notes);
        }
        let mapping = Mapping::new(input, system, &target)?;
        let to_local = |p: Xyz| scene.frame.to_local(mapping.apply(p));
        let unit = to_local(Xyz::new(0.0, 0.0, 1.0)).z;
        scale_attributes(&mut input.features, unit);
        let first_site = scene.sites.len();
        let placed: Vec<bool> = (input.features.par_iter_mut())
            .map(|feature| {
                feature.site = Some(feature.site.map_or(0, |site| first_site + site));
                move_feature(feature, to_local)
            })
            .collect();
        for (feature, is_placed) in input.features.drain(..).zip(placed) {
            if is_placed {
                scene.features.push(feature);
            } else {
                notes.push(out_of_range(&feature));
            }
        }
        let terrain = |site: &Site| site.terrain.map(|(low, high)| (low * unit, high * unit));
        scene.sites.extend(input.sites.iter().map(|site| Site { terrain: terrain(site), ..*site }));
    }
    Ok(scene)
}

fn no_geometry(inputs: &[Building]) -> Error {
    if let Some(note) = inputs.iter().flat_map(|input| &input.diagnostics).next() {
        return note.to_error("no feature has usable geometry");
    }
    let files: Vec<&str> = inputs.iter().map(|input| &*input.file).collect();
    Error::in_file(files.join(", "), roomgraph_model::Place::File, "no feature has any geometry")
}

/// The median of some features' first points, which a few wild coordinates do not move.
fn middle(input: &Building) -> Option<Xy> {
    let sample = input.features.iter().step_by(input.features.len() / 100 + 1);
    let mut points: Vec<Xy> = sample.filter_map(first_point).collect();
    points.retain(|p| p.x.abs() < 1e12 && p.y.abs() < 1e12);
    let median = |value: fn(&Xy) -> f64| quantile(points.iter().map(value), 0.499);
    Some(Xy { x: median(|p| p.x)?, y: median(|p| p.y)? })
}

fn target(system: &System, anchor: Xy, options: &Options) -> Result<Option<Crs>, Error> {
    let Some(name) = &options.to_crs else {
        let degrees = system.units == Some(Units::Degrees);
        return Ok(if degrees { Some(Crs::utm(anchor)) } else { system.crs.clone() });
    };
    let crs = Crs::named(name);
    if !crs.is_known() || crs.is_geographic() {
        return Err(Error::new(format!(
            "--to-crs {name} is not a projected system with a known EPSG code"
        )));
    }
    Ok(Some(crs))
}

fn describe(input: &Building, system: &System, target: &Option<Crs>, notes: &mut Vec<Diagnostic>) {
    if let Some(units) = system.units.filter(|_| system.guessed) {
        let message = format!(
            "coordinates are taken to be in {}, from the size of rooms and doors",
            units.name()
        );
        notes.push(Diagnostic::new(Code::Units, message).in_file(&input.file));
    }
    if let (Some(from), Some(to)) = (&system.crs, target)
        && from.code != to.code
    {
        let message = format!("projected from {} to {}", from.name, to.name);
        notes.push(Diagnostic::new(Code::Projected, message).in_file(&input.file));
    }
}

/// From an input's coordinates to the output's.
struct Mapping {
    scale: f64,
    projection: Option<Projection>,
    /// Output units for each input unit of height.
    rise: f64,
}

impl Mapping {
    fn new(input: &Building, system: &System, target: &Option<Crs>) -> Result<Self, Error> {
        let unit = |crs: &Option<Crs>| crs.as_ref().map_or(1.0, |crs| crs.scale(Xy::zero()).1);
        let scale = system.units.and_then(Units::metres).map_or(1.0, |m| m / unit(&system.crs));
        let rise = scale * unit(&system.crs) / unit(target);
        let fail = |cause: String| Error::in_file(&input.file, roomgraph_model::Place::File, cause);
        let projection = match (&system.crs, target) {
            (Some(from), Some(to)) if from.code != to.code => {
                Some(Projection::new(from, to).ok_or_else(|| {
                    fail(format!(
                        "cannot project from {} to {}; name the input's system with --crs",
                        from.name, to.name
                    ))
                })?)
            }
            (None, Some(to)) => {
                return Err(fail(format!(
                    "local coordinates cannot be projected to {}; name their system with --crs",
                    to.name
                )));
            }
            _ => None,
        };
        Ok(Self { scale, projection, rise })
    }

    /// Not a number where the projection fails.
    fn apply(&self, point: Xyz) -> Xyz {
        let plan = point.xy() * self.scale;
        let plan = self.projection.as_ref().map_or(Some(plan), |projection| projection.apply(plan));
        plan.unwrap_or(Xy { x: f64::NAN, y: f64::NAN }).at(point.z * self.rise)
    }
}

/// Plans in millimetres give their heights and widths in millimetres or in metres. Each
/// attribute is read in the plan's unit, unless that would make all its values tiny.
fn scale_attributes(features: &mut [Feature], unit: f64) {
    let fields: [fn(&mut Feature) -> &mut Option<f64>; 3] =
        [|f| &mut f.elevation, |f| &mut f.height, |f| &mut f.width];
    for field in fields {
        let largest =
            features.iter_mut().filter_map(|f| *field(f)).fold(0.0, |a: f64, b| a.max(b.abs()));
        if largest * unit >= 0.5 {
            features.iter_mut().filter_map(|f| field(f).as_mut()).for_each(|value| *value *= unit);
        }
    }
}

/// Returns whether the feature lands anywhere sensible.
fn move_feature(feature: &mut Feature, to_local: impl Fn(Xyz) -> Xyz) -> bool {
    let (mut sound, mut bounds) = (true, Bounds::EMPTY);
    feature.geometry.transform(|point| {
        let local = to_local(point);
        sound &= local.xy().length() < MAX_REACH && local.z.abs() < MAX_HEIGHT;
        bounds = bounds.join(Bounds::of([local]));
        local
    });
    let lengths = [feature.elevation, feature.height, feature.width];
    sound
        && (bounds.is_empty() || bounds.size().length() < MAX_SIZE)
        && lengths.into_iter().flatten().all(|value| value.abs() < MAX_HEIGHT)
}

fn out_of_range(feature: &Feature) -> Diagnostic {
    let code = if feature.role.is_space() { Code::RoomDropped } else { Code::BadGeometry };
    let (role, source) = (feature.role.name(), &feature.source);
    let message =
        format!("{role} {source} is left out: its coordinates or sizes are far out of range");
    Diagnostic::new(code, message).about(source)
}
