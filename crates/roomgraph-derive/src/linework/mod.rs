//! Finds the rooms, doors and walls in inputs that are only lines and text.
//!
//! Several readings are formed ([`readings`]): in each likely unit, by the outlines of rooms
//! ([`outlined`]) and by the walls ([`walls`]). The one that makes most [`sense`] is kept, and its
//! floors are laid over each other ([`views`]). What the user states stands.
//! It comes before georeferencing, because only the doors and rooms tell a drawing's unit.
//!
//! Takes a [`Building`] with a drawing, from any reader, and gives one with features in the same
//! coordinates. Invariant: each feature comes from an entity of that file, at finite coordinates.

mod account;
mod clouds;
mod clues;
mod clusters;
mod clutter;
mod dashes;
mod door_symbols;
mod doors;
mod exploded;
mod features;
mod labels;
mod lifts;
mod naming;
mod open_plans;
mod outlined;
mod parapets;
mod pens;
mod picture;
mod plan;
mod readings;
#[cfg(test)]
mod samples;
mod scale;
mod sense;
mod shafts;
mod sheet;
mod stairs;
mod swings;
#[cfg(test)]
mod tests;
mod treads;
mod underlay;
mod views;
mod walls;
mod written_areas;
mod written_scale;

use crate::shared::features::assume;
use clues::Clues;
use plan::Plan;
use rayon::prelude::*;
use roomgraph_geometry::Xy;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::options::Units;
use roomgraph_model::report::sketch::Panel;
use roomgraph_model::source::drawing::Drawing;
use roomgraph_model::source::layer_meaning::Stated;
use roomgraph_model::{Assumed, Building, Code, Diagnostic, Error, Fact, Options};
use scale::Scale;
use sheet::Sheet;

pub(crate) struct Interpreted {
    pub buildings: Result<Vec<Building>, Error>,
    /// If they are asked for, a picture of each drawing, also of one that gives no room.
    pub pictures: Vec<Panel>,
}

/// Inputs with no drawing pass through as they are.
pub(crate) fn interpret(inputs: Vec<Building>, options: &Options, draws: bool) -> Interpreted {
    let has_others = inputs.len() > 1;
    let one = |mut input: Building| {
        let mut picture = None;
        let result = match input.drawing.take() {
            Some(drawing) => {
                with_features(input, *drawing, options, has_others, draws.then_some(&mut picture))
            }
            None => Ok(input),
        };
        (result, picture)
    };
    let (results, pictures): (Vec<_>, Vec<_>) = inputs.into_par_iter().map(one).unzip();
    Interpreted {
        buildings: results.into_iter().collect(),
        pictures: pictures.into_iter().flatten().collect(),
    }
}

/// Other inputs never change the reading. If there are any, they may have the rooms that this lacks.
fn with_features(
    mut building: Building,
    mut drawing: Drawing,
    options: &Options,
    has_others: bool,
    picture: Option<&mut Option<Panel>>,
) -> Result<Building, Error> {
    let stated = &Stated::new(options)?;
    dashes::join(&mut drawing.figures);
    exploded::join(&mut drawing.figures);
    drawing.figures.retain(|figure| !clouds::is_cloud(figure));

    let sheet = Sheet::new(drawing, building.file.clone(), stated);

    let given = Scale::stated(options, sheet.drawing.paper_unit)?;
    let (scale, is_stated) =
        given.map_or_else(|| find_scale(&sheet, &building.file), |scale| Ok((scale, true)))?;
    let unit = scale.metres();
    let sheet = in_metres(&sheet, unit);
    let mut clues = Clues::new(&sheet);
    let mut plan = readings::best(&clues, true).plan;
    if clues.revise_labels(&plan) {
        plan = readings::best(&clues, true).plan;
    }
    finish_rooms(&clues, &mut plan);
    let layout = views::lay_out(&clues, &plan, &options.cad_floors, unit);
    let mut features = match plan.rooms.is_empty() {
        true if has_others => features::without_rooms(&clues, &mut plan),
        _ => features::of_floors(&clues, &mut plan, &layout),
    };
    if let Some(picture) = picture {
        *picture = Some(picture::draw(&clues, &plan, &layout));
    }
    building.diagnostics.append(&mut plan.notes);
    building.diagnostics.extend(account::losses(&sheet, &plan.uses));
    building
        .diagnostics
        .extend(naming::report_shared(&clues, &plan, |spot| layout.floor_at(spot, 0.0).is_some()));
    building.underlays = underlay::of_floors(&sheet, &plan, &layout, unit, options.for_page);
    building.cad_floors = layout.as_stated(unit);
    let guesses = account::guesses(&clues, &plan, &layout);
    let notes = account::enclosures(&plan, &layout).into_iter().chain(guesses).chain(layout.notes);
    building.diagnostics.extend(notes.map(|note| note.in_file(&sheet.file)));
    if features.is_empty() {
        return Err(account::failure(&sheet, &building.diagnostics));
    }
    account::layers(&sheet, stated, &plan.uses, &mut building);
    let facts = Assumed::when(!is_stated, Fact::Scale)
        | Assumed::when(layout.is_order_assumed, Fact::Level);
    assume(&mut features, |_| facts);
    if scale.paper.is_some() {
        (building.units, building.drawing_scale) = (Some(scale.units), scale.paper);
        (building.crs, building.placement) = (None, None);
    }
    if given.is_none() {
        state_scale(sheet.drawing.units, scale, &mut building);
    }
    features
        .iter_mut()
        .for_each(|feature| feature.geometry.transform(|point| point * (1.0 / unit)));
    debug_assert!(features.iter().all(|feature| {
        let is_finite = |point: &Xy| point.x.is_finite() && point.y.is_finite();
        feature.source.file == building.file
            && feature.geometry.parts().concat().iter().all(is_finite)
    }));
    Ok(Building { features, ..building })
}

fn in_metres(sheet: &Sheet, unit: f64) -> Sheet {
    let mut sheet = sheet.in_metres(unit);
    outlined::close_loops(&mut sheet);
    sheet
}

/// Also whether the drawing states it, and so is no guess.
fn find_scale(sheet: &Sheet, file: &str) -> Result<(Scale, bool), Error> {
    let Some(paper_unit) = sheet.drawing.paper_unit else {
        let scale = likeliest_scale(sheet);
        return Ok((scale, sheet.drawing.units.map(Scale::full) == Some(scale)));
    };
    let untold = "nothing tells its scale: it has no ratio, scale bar, dimensions or door swings. \
        Set --drawing-scale, such as 1:200";
    match scale::of_print(sheet, paper_unit) {
        Some((scale, false)) => Ok((checked_by_areas(sheet, scale), false)),
        found => found.ok_or_else(|| Error::in_file(file, roomgraph_model::Place::File, untold)),
    }
}

/// The scale at which the drawing makes most sense.
fn likeliest_scale(sheet: &Sheet) -> Scale {
    let scales = scale::candidates(sheet);
    let sense = |(rank, &scale): (usize, &Scale)| {
        let sheet = in_metres(sheet, scale.metres());
        let lead = if rank == 0 { readings::OVER_UNIT } else { 1.0 };
        (scale, lead * readings::best(&Clues::new(&sheet), false).sense.max(0.0))
    };
    let scale = match scales[..] {
        [only] => only,
        _ => least(scales.iter().enumerate().map(sense), |(_, sense)| -sense)
            .map_or(Scale::full(Units::Metres), |(scale, _)| scale),
    };
    if scale.is_doubtful(sheet.drawing.units) { checked_by_areas(sheet, scale) } else { scale }
}

fn checked_by_areas(sheet: &Sheet, scale: Scale) -> Scale {
    let sheet = in_metres(sheet, scale.metres());
    let factor = written_areas::find(&sheet).and_then(|areas| {
        let rooms = readings::best(&Clues::new(&sheet), false).plan.rooms;
        written_areas::correction(&areas, &Vec::from_iter(rooms.iter().map(|room| &room.floor)))
    });
    factor.map_or(scale, |factor| scale.times(factor))
}

/// The work that only the chosen plan is worth.
fn finish_rooms(clues: &Clues, plan: &mut Plan) {
    open_plans::part(clues, plan);
    naming::name_rooms(clues, plan);
    shafts::install(clues, plan);
    for &stair in &clues.treads.stairs {
        stairs::install(&mut plan.rooms, &stairs::outline(stair));
    }
    naming::name_symbols(clues, plan);
}

/// Georeferencing tells metric units by itself, but never feet or inches, and it believes a header
/// that is only a little off.
fn state_scale(header: Option<Units>, Scale { units, paper }: Scale, building: &mut Building) {
    if let Some(factor) = paper {
        let message = match building.paper_unit {
            Some(unit) => format!("the print is taken to be at a scale of 1:{:.0}", factor / unit),
            None => format!(
                "the drawing is taken to be in {} of paper, at a scale of 1:{factor}",
                units.name()
            ),
        };
        return building
            .diagnostics
            .push(Diagnostic::new(Code::Units, message).in_file(&building.file));
    }
    if header.is_none() && !matches!(units, Units::Feet | Units::Inches) {
        return;
    }
    building.units = Some(units);
    if header != Some(units) {
        let (header, units) = (header.map_or("no unit", Units::name), units.name());
        let message = format!(
            "the header states {header}, but by the size of doors and rooms the unit is {units}"
        );
        building.diagnostics.push(Diagnostic::new(Code::Units, message).in_file(&building.file));
    }
}
