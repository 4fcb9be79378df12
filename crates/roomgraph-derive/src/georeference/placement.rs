//! Georeferences an input in local coordinates, by a reference point or by control points.
//!
//! Control points give a rotation and a translation, and also a scale if the unit was guessed.

use super::crs_warnings;
use super::systems::{System, placement_entry, projected};
use itertools::Itertools;
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::crs::frame::{Mapping, SourceCrs};
use roomgraph_geometry::crs::placement::Conversion;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::{Xyz, xy};
use roomgraph_model::answers::location::rounded;
use roomgraph_model::options::placement::{Fit, Pair};
use roomgraph_model::{Building, Code, Diagnostic, Error, ErrorKind, Options, Place};

/// A fit is poor if a point misses by more than this (m), or the scale that the points imply
/// differs from 1 by more than this share.
const POOR_RESIDUAL: f64 = 1.0;
const POOR_SCALE: f64 = 0.02;

/// Beyond this (m) a translation leaves the site, and the grid's north and scale are no longer those
/// of the reference point.
const FAR_TRANSLATION: f64 = 10_000.0;

#[derive(Clone)]
pub(super) struct Placed {
    pub crs: Crs,
    /// From the input's coordinates, in metres, to those of `crs`.
    pub conversion: Conversion,
    pub fit: Fit,
}

/// The placement of each input. All use one CRS: that of the first, unless another input states
/// one.
pub(super) fn resolve_all(
    inputs: &[Building],
    systems: &[System],
    lead: usize,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<Option<Placed>>, Error> {
    // What the user states takes precedence over the place that a drawing states.
    let is_open = options.placement.pairs()?.is_empty()
        && options.placements.is_empty()
        && systems[lead].crs.is_none();
    let mut file_options = options.clone();
    if let Some(stated) = inputs[lead].placement.as_deref().filter(|_| is_open) {
        file_options.placement = stated.clone();
    }
    let shared = resolve(&systems[lead], &file_options, notes)?;
    let if_local = |system: &System| shared.clone().filter(|_| system.crs.is_none());
    let mut all = systems.iter().map(if_local).collect_vec();
    let mut stated = systems.iter().filter_map(|system| system.crs.as_ref());
    let stated = stated.find(|crs| crs.is_known() && !crs.is_geographic());
    let common = shared.as_ref().map(|placed| &placed.crs).or(stated);
    file_options.to_crs = file_options.to_crs.or(common.map(|crs| crs.name.clone()));
    for (i, input) in
        inputs.iter().enumerate().filter(|&(i, _)| is_open && i != lead && systems[i].crs.is_none())
    {
        if let Some(stated) =
            input.placement.as_deref().filter(|_| input.placement != inputs[lead].placement)
        {
            file_options.placement = stated.clone();
            all[i] = resolve(&systems[i], &file_options, notes)?;
        }
    }
    for (name, placement) in &options.placements {
        let entries = inputs.iter().map(|input| placement_entry(input, options));
        let members = entries.positions(|entry| entry.is_some_and(|(key, _)| key == name));
        let members = members.collect_vec();
        let first = *members.first().ok_or_else(|| {
            Error::new(format!("placements has {name:?}, but no input has that name"))
                .of_kind(ErrorKind::Options)
        })?;
        file_options.placement = placement.clone();
        let (file, mut said) = (&inputs[first].file, Vec::new());
        let placed = resolve(&systems[first], &file_options, &mut said).map_err(|error| {
            Error::in_file(file, Place::File, &error.cause).of_kind(error.kind())
        })?;
        notes.extend(said.into_iter().map(|note| note.in_file(file)));
        file_options.to_crs = placed.as_ref().map(|placed| placed.crs.name.clone());
        members.into_iter().for_each(|i| all[i].clone_from(&placed));
    }
    let is_loose =
        |&i: &usize| all[i].is_none() && systems[i].crs.is_none() && !inputs[i].features.is_empty();
    if let Some(i) = (0..inputs.len()).find(is_loose).filter(|_| !options.placements.is_empty()) {
        let cause = "it has no entry under [placements], as other inputs have";
        return Err(Error::in_file(&inputs[i].file, Place::File, cause));
    }
    Ok(all)
}

/// Nothing if the options ask for no placement.
fn resolve(
    system: &System,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<Option<Placed>, Error> {
    let (request, given) = (&options.placement, options.placement.pairs()?);
    let Some(&(_, [east, north, _])) = given.first() else { return Ok(None) };
    if let Some(Crs { name, .. }) = &system.crs {
        let cause = format!("the input is in {name} already: only local coordinates can be placed");
        return Err(Error::new(cause));
    }
    let earth = request.earth_crs.as_deref().map_or(Crs::epsg(4326), Crs::named);
    let is_degrees = earth.is_geographic();
    if is_degrees && given.iter().any(|(_, [x, y, _])| x.abs() > 180.0 || y.abs() > 85.0) {
        return Err(Error::new(
            "a point is no longitude and latitude: put the longitude first, or set --earth-crs",
        ));
    }
    let near = earth.locate(xy(east, north)).unwrap_or_default();
    let default_crs = || if is_degrees { Crs::utm(near) } else { earth.clone() };
    let crs = options.to_crs.as_deref().map(projected).transpose()?.unwrap_or_else(default_crs);
    let crs_error = |cause: String| Error::new(cause).of_kind(ErrorKind::Crs);
    let (from, to) = (&earth.name, &crs.name);
    if !earth.is_known() {
        return Err(crs_error(format!("--earth-crs {from} is not a known system")));
    }
    if crs.axes().is_mirrored() {
        let cause = format!("the axes of {to} mirror a plan; set --to-crs to another system");
        return Err(crs_error(cause));
    }
    let mapping = Mapping::new(&SourceCrs::of(Some(earth.clone())), Some(&crs), near)
        .ok_or_else(|| crs_error(format!("cannot project from {from} to {to}")))?;
    let project = |[x, y, z]: [f64; 3]| mapping.apply(Xyz::new(x, y, z));
    let factor = system.source_crs().factors().0;
    let pair = |&(local, earth): &Pair| (local.map(|v| v * factor), project(earth).to_array());
    let pairs = given.iter().map(pair).collect_vec();
    let (metres, metres_up) = crs.scale(project(given[0].1).xy());

    let (mut conversion, mut unapplied_scale) = (Conversion::default(), None);
    if let [(anchor, reference)] = pairs[..] {
        // The user's rotation is against the north of the user's system, which the grid's may not
        // be.
        let up = project([east, north + if is_degrees { 1e-4 } else { 10.0 }, 0.0])
            - project(given[0].1);
        let [x, y, z] = request.translation.unwrap_or_default();
        if x.hypot(y) > FAR_TRANSLATION {
            let km = x.hypot(y) / 1000.0;
            let message =
                format!("the translation takes the building {km:.0} km from its reference point");
            notes.push(Diagnostic::new(Code::PlaceDoubtful, message));
        }
        let turn = -up.x.atan2(up.y).to_degrees();
        conversion.rotation[0] = turn;
        conversion.translation = conversion.to_global([x / metres, y / metres, z / metres_up]);
        conversion.rotation[0] += request.rotation.unwrap_or(0.0);
        conversion.scale = [request.scale.unwrap_or(1.0) / metres; 3];
        (conversion.anchor, conversion.reference) = (anchor, reference);
    } else {
        conversion = Conversion::fit(&pairs)
            .ok_or_else(|| Error::new("the control points all lie in one place"))?;
        if !system.guessed {
            // The least-squares rotation and shift are the same at any scale.
            unapplied_scale = Some(conversion.scale[0] * metres);
            conversion.scale = [1.0 / metres; 3];
        }
    }
    // A fit tells nothing of heights: they keep their size.
    conversion.scale[2] = request.scale.unwrap_or(1.0) / metres_up;
    let residuals = if pairs.len() > 1 { conversion.residuals(&pairs) } else { Vec::new() };
    let residuals = residuals.into_iter().map(|miss| rounded(miss * metres, 4)).collect();
    let [rotation, scale] = [conversion.rotation[0], conversion.scale[0] * metres];
    let fit = Fit::new(rounded(rotation, 6), rounded(scale, 6), residuals);
    report(&fit, unapplied_scale, &crs, notes);
    notes.extend(crs_warnings::warning(&earth, xy(east, north), None));
    Ok(Some(Placed { crs, conversion, fit }))
}

/// `unapplied_scale` is what the control points imply, where the input keeps its size.
fn report(fit: &Fit, unapplied_scale: Option<f64>, crs: &Crs, notes: &mut Vec<Diagnostic>) {
    let (count, worst) = (fit.residuals.len(), range(fit.residuals.iter().copied()).1);
    let mean = (fit.residuals.iter().map(|miss| miss * miss).sum::<f64>() / count as f64).sqrt();
    let residual = match count {
        0 => String::new(),
        2 if unapplied_scale.is_none() => "; two points leave no residual".to_owned(),
        _ => format!("; the residual is {mean:.3} m (root mean square), and {worst:.3} m at most"),
    };
    let scaling = match unapplied_scale {
        Some(scale) => format!(
            "not scaled, as its unit is known; the control points imply a scale of {scale:.5}"
        ),
        None => format!("scaled by {:.5}", fit.scale),
    };
    let (name, turn) = (&crs.name, fit.rotation);
    let message = format!("placed in {name}, turned by {turn:.3} degrees and {scaling}{residual}");
    let scale_error = (unapplied_scale.unwrap_or(fit.scale) - 1.0).abs();
    let is_poor = count > 0 && (worst > POOR_RESIDUAL || scale_error > POOR_SCALE);
    notes.push(Diagnostic::new(if is_poor { Code::PoorFit } else { Code::Placed }, message));
}
