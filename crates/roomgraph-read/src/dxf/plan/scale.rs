//! Tells the unit of a drawing, without which no line can be judged by its size.
//!
//! A header often keeps the unit of its template. It stands unless the swings, or else the
//! outlines, have the size of doors and rooms only in another unit.

use super::meaning::Meaning;
use super::outlines::gap;
use super::sheet::{Claim, Sheet};
use super::swings::{self, USUAL_WIDTH};
use roomgraph_geometry::polygon::ring_area;
use roomgraph_geometry::vector::least;
use roomgraph_model::options::Units;
use std::ops::Range;

/// In the order that settles a tie.
const UNITS: [Units; 5] =
    [Units::Metres, Units::Millimetres, Units::Centimetres, Units::Inches, Units::Feet];

/// The area (m²) of most rooms, and of all but a few.
const USUAL_AREA: Range<f64> = 4.0..100.0;
const ANY_AREA: Range<f64> = 2.0..5000.0;

/// A line is closed if the gap between its ends is less than this share of its size.
const CLOSED: f64 = 0.01;

/// Another unit must fit this many times as many things to overrule the header.
const MAJORITY: usize = 4;

pub(super) fn unit(sheet: &Sheet) -> Units {
    let mut swings = swings::find(sheet);
    swings.retain(|swing| swing.has_usual_shape());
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
    let metres = |units: Units| units.metres().unwrap_or(1.0);
    let doors = |units: Units| {
        swings.iter().filter(|swing| USUAL_WIDTH.contains(&(swing.width() * metres(units)))).count()
    };
    let rooms = |units: Units, sizes: Range<f64>| {
        areas.iter().filter(|&area| sizes.contains(&(area * metres(units).powi(2)))).count()
    };
    // Rooms vary too much in size to tell feet from metres, or inches from centimetres.
    let is_told =
        |&units: &Units| !matches!(units, Units::Inches | Units::Feet) || doors(units) > 0;
    let fit = |&units: &Units| 2 * doors(units) + rooms(units, USUAL_AREA) + rooms(units, ANY_AREA);
    let best = least(UNITS.into_iter().filter(is_told), |units| -(fit(units) as f64));
    let best = best.unwrap_or(Units::Metres);
    let is_believed = |&stated: &Units| match (doors(stated), doors(best)) {
        (own, other) if own > 0 || other > 1 => MAJORITY * own >= other,
        _ => MAJORITY * rooms(stated, ANY_AREA) >= rooms(best, ANY_AREA),
    };
    sheet.drawing.units.filter(is_believed).unwrap_or(best)
}
