//! Measures the arcs and outlines of a drawing, which tell its unit. Without that no line can be
//! judged by its size.

use super::outlined::gap;
use super::sheet::{Claim, Sheet};
use super::swings::{self, Swing};
use crate::shared::units::CandidateSizes;
use roomgraph_geometry::primitives::polygon::ring_area;
use roomgraph_geometry::primitives::vector::quantile;
use roomgraph_model::options::Units;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_rules::lexicon::room_names;
use std::ops::Range;

/// A line is closed if the gap between its ends is less than this share of its size.
const CLOSED: f64 = 0.01;

/// The height (m) of the letters of a plan, at any usual scale.
const LETTERS: Range<f64> = 0.04..2.0;

/// The units that are worth a trial, the likeliest first.
pub(super) fn units(sheet: &Sheet) -> Vec<Units> {
    let mut swings = swings::find(sheet);
    swings.retain(|swing| swing.has_usual_shape() && !swing.is_ruled_out);
    let areas = |least: Claim| -> Vec<f64> {
        let figures = sheet.drawing.figures.iter();
        let rooms =
            figures.filter(|figure| sheet.claim(&figure.origin, Meaning::is_space) >= least);
        let rings = rooms.filter(|figure| {
            gap(&figure.points).is_some_and(|gap| gap < figure.bounds().size().length() * CLOSED)
        });
        rings.map(|figure| ring_area(&figure.points).abs()).collect()
    };
    let areas =
        Some(areas(Claim::Named)).filter(|a| !a.is_empty()).unwrap_or_else(|| areas(Claim::Open));
    let leaf_widths = swings.iter().map(Swing::width).collect();
    let mut units = CandidateSizes { leaf_widths, areas }.units(sheet.drawing.units);
    let names = sheet.drawing.texts.iter().filter(|text| room_names::is_room(&text.content));
    let letters = quantile(names.map(|text| text.height), 0.5).filter(|&height| height > 0.0);
    let first = units.first().copied();
    let is_legible = |units: Units, height: f64| {
        units.metres().is_some_and(|unit| LETTERS.contains(&(height * unit)))
    };
    units.retain(|&own| Some(own) == first || letters.is_none_or(|height| is_legible(own, height)));
    units
}
