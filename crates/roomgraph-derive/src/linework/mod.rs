//! Finds the rooms, doors and walls in inputs that are only lines and text.
//!
//! Several readings are formed ([`readings`]): in each likely unit, by the outlines of rooms
//! ([`outlined`]) and by the walls ([`walled`]). The one that makes most [`sense`] is kept, and its
//! floors are laid over each other ([`views`]). What the user states stands.
//! It comes before georeferencing, because only the doors and rooms tell a drawing's unit.
//!
//! Takes a [`Building`] with a drawing, from any reader, and gives one with features in the same
//! coordinates. Invariant: each feature comes from an entity of that file, at finite coordinates.

mod account;
mod clues;
mod door_symbols;
mod doors;
mod exploded;
mod features;
mod labels;
mod naming;
mod nearby;
mod outlined;
mod parapets;
mod picture;
mod plan;
mod readings;
mod scale;
mod sense;
mod sheet;
mod spare;
mod stairs;
mod swings;
#[cfg(test)]
mod tests;
mod treads;
mod views;
mod walled;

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
    exploded::join(&mut drawing.figures);

    let sheet = Sheet::new(drawing, building.file.clone(), stated);
    let units = options.units.unwrap_or_else(|| likeliest_unit(&sheet));
    let unit = units.metres().ok_or_else(|| Error::new("a drawing cannot be in degrees"))?;
    let sheet = in_metres(&sheet, unit);
    let clues = Clues::new(&sheet);
    let mut plan = readings::best(&clues, true).plan;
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
    building.cad_floors = layout.as_stated(unit);
    let notes = account::enclosures(&plan, &layout).into_iter().chain(layout.notes);
    building.diagnostics.extend(notes.map(|note| note.in_file(&sheet.file)));
    if features.is_empty() {
        return Err(account::failure(&sheet, &building.diagnostics));
    }
    account::layers(&sheet, stated, &plan.uses, &mut building);
    let is_scale_assumed = options.units.is_none() && sheet.drawing.units != Some(units);
    let facts = Assumed::when(is_scale_assumed, Fact::Scale)
        | Assumed::when(layout.is_order_assumed, Fact::Level);
    assume(&mut features, |_| facts);
    if options.units.is_none() {
        state_units(sheet.drawing.units, units, &mut building);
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

/// The unit in which the drawing makes most sense.
fn likeliest_unit(sheet: &Sheet) -> Units {
    let units = scale::units(sheet);
    let sense = |(rank, own): (usize, &Units)| {
        let sheet = in_metres(sheet, own.metres().unwrap_or(1.0));
        let lead = if rank == 0 { readings::OVER_UNIT } else { 1.0 };
        (*own, lead * readings::best(&Clues::new(&sheet), false).sense.max(0.0))
    };
    match units[..] {
        [only] => only,
        _ => least(units.iter().enumerate().map(sense), |(_, sense)| -sense)
            .map_or(Units::Metres, |own| own.0),
    }
}

/// The work that only the chosen plan is worth.
fn finish_rooms(clues: &Clues, plan: &mut Plan) {
    naming::part_open_rooms(clues, plan);
    naming::name_rooms(clues, plan);
    let has_floors = views::are_several(plan);
    for &stair in &clues.treads.stairs {
        stairs::install(&mut plan.rooms, &stairs::outline(stair), has_floors);
    }
}

/// Georeferencing tells metric units by itself, but never feet or inches, and it believes a header
/// that is only a little off.
fn state_units(header: Option<Units>, units: Units, building: &mut Building) {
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
