//! Finds the scales that a drawing may have, from its door swings, its outlines and what is written
//! on it. Without a scale no line can be judged by its size.

use super::outlined::gap;
use super::sheet::{Claim, Sheet};
use super::swings::{self, Swing};
use super::written_scale;
use crate::shared::units::{CandidateSizes, LENGTH_UNITS, USUAL_LEAF};
use roomgraph_geometry::primitives::polygon::ring_area;
use roomgraph_geometry::primitives::vector::{least, quantile};
use roomgraph_model::options::Units;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{Error, Options};
use roomgraph_rules::lexicon::room_names;
use std::ops::Range;

/// A line is closed if the gap between its ends is less than this share of its size.
const CLOSED: f64 = 0.01;

/// The height (m) of the letters of a plan, at any usual scale.
const LETTERS: Range<f64> = 0.04..2.0;

/// The width (m) of the commonest leaf, and the factor by which a leaf of that kind differs from it.
const COMMON_LEAF: f64 = 0.82;
const LEAF_SPREAD: f64 = 1.25;

/// Two scales are one if they differ by less than this factor, as a length that is measured does.
const SAME: f64 = 1.06;

/// Fewer swings than this tell no scale by themselves.
const FEWEST_SWINGS: usize = 5;

/// The length on the ground of one unit of a drawing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale {
    pub units: Units,
    /// If the drawing has the size of its print, by what factor the building is larger.
    pub paper: Option<f64>,
}

impl Scale {
    pub fn full(units: Units) -> Self {
        Self { units, paper: None }
    }

    /// A print has only a paper scale, so `--units` does not apply to it.
    pub fn stated(options: &Options, paper_unit: Option<f64>) -> Result<Option<Self>, Error> {
        if let Some(unit) = paper_unit {
            return Ok(options.scale_factor()?.map(|factor| Self::printed(factor * unit / 1000.0)));
        }
        match (options.units, options.scale_factor()?) {
            (Some(Units::Degrees), _) => Err(Error::new("a drawing cannot be in degrees")),
            (units, None) => Ok(units.map(Self::full)),
            (units, paper) => Ok(Some(Self { units: units.unwrap_or(Units::Millimetres), paper })),
        }
    }

    fn printed(metres: f64) -> Self {
        Self { units: Units::Millimetres, paper: Some(metres * 1000.0) }
    }

    /// A unit that is about this long, or else a paper scale to three digits.
    fn of_metres(metres: f64) -> Self {
        let full =
            LENGTH_UNITS.map(Self::full).into_iter().find(|full| is_same(full.metres(), metres));
        let factor = format!("{:.2e}", metres * 1000.0).parse().ok();
        full.unwrap_or(Self { units: Units::Millimetres, paper: factor })
    }

    pub fn metres(self) -> f64 {
        self.units.metres().unwrap_or(1.0) * self.paper.unwrap_or(1.0)
    }

    /// Whether it is a guess that another scale nearby would fit too. Metric units are far apart.
    pub fn is_doubtful(self, header: Option<Units>) -> bool {
        self.paper.is_some()
            || matches!(self.units, Units::Feet | Units::Inches) && header != Some(self.units)
    }

    /// Corrected by a measured factor, unless that is about 1.
    pub fn times(self, factor: f64) -> Self {
        if is_same(factor, 1.0) { self } else { Self::of_metres(self.metres() * factor) }
    }

    /// The usual paper scale that is near to one that only the doors tell.
    fn rounded(self) -> Self {
        let is_near = |usual: &f64| {
            self.paper.is_some_and(|paper| (paper / usual).ln().abs() < LEAF_SPREAD.ln() / 1.5)
        };
        Self {
            paper: [20.0, 50.0, 100.0, 200.0, 500.0].into_iter().find(is_near).or(self.paper),
            ..self
        }
    }
}

fn is_same(a: f64, b: f64) -> bool {
    (1.0 / SAME..SAME).contains(&(a / b))
}

/// The scales that are worth a trial, the likeliest first.
pub(super) fn candidates(sheet: &Sheet) -> Vec<Scale> {
    let leaves = leaves(sheet);
    let names = sheet.drawing.texts.iter().filter(|text| room_names::is_room(&text.content));
    let letters = quantile(names.map(|text| text.height), 0.5).filter(|&height| height > 0.0);
    let is_legible =
        |scale: &Scale| letters.is_none_or(|height| LETTERS.contains(&(height * scale.metres())));
    let units = CandidateSizes { leaf_widths: leaves.clone(), areas: areas(sheet) }
        .units(sheet.drawing.units);
    let units = Vec::from_iter(units.into_iter().map(Scale::full));
    let legible =
        |all: Vec<f64>| Vec::from_iter(all.into_iter().map(Scale::of_metres).filter(is_legible));
    let written = [written_scale::measured, written_scale::captioned]
        .map(|find| legible(find(&sheet.drawing)));
    rank(&units, &written, &leaves)
        .into_iter()
        .enumerate()
        .filter_map(|(rank, scale)| (rank == 0 || is_legible(&scale)).then_some(scale))
        .collect()
}

/// The scale of a print, and whether that is written on it. What is written counts unless the doors
/// contradict it, as they do on a print that was reduced to fit its page.
pub(super) fn of_print(sheet: &Sheet, paper_unit: f64) -> Option<(Scale, bool)> {
    let leaves = leaves(sheet);
    let doors =
        |metres: f64| leaves.iter().filter(|&width| USUAL_LEAF.contains(&(width * metres))).count();
    let by_swings = by_swings(&leaves).filter(|&metres| doors(metres) >= FEWEST_SWINGS);
    let is_borne_out = |&metres: &f64| {
        by_swings.is_none_or(|other| {
            (1.0 / LEAF_SPREAD..LEAF_SPREAD).contains(&(metres / other))
                || doors(metres) >= doors(other)
        })
    };
    let ratios = written_scale::ratios(&sheet.drawing, paper_unit)
        .into_iter()
        .map(|factor| factor * paper_unit / 1000.0);
    // Without doors, only one scale that is written can be taken for that of the plan.
    let best = |all: Vec<f64>| match by_swings {
        Some(_) => least(all.into_iter().filter(is_borne_out), |&metres| -fit(&leaves, metres)),
        None => {
            all.first().copied().filter(|&first| all.iter().all(|&other| is_same(first, other)))
        }
    };
    let (captioned, measured) =
        (best(ratios.collect()), best(written_scale::measured(&sheet.drawing)));
    let stated = captioned.filter(|&metres| measured.is_none_or(|other| is_same(metres, other)));
    Some((Scale::printed(stated.or(measured).or(by_swings)?), stated.is_some()))
}

fn leaves(sheet: &Sheet) -> Vec<f64> {
    let is_door = |swing: &Swing| swing.has_leaf() || swing.claim >= Claim::Named;
    let swings = swings::find(sheet).into_iter().filter(is_door);
    swings
        .filter(|swing| swing.is_quarter_turn() && !swing.is_ruled_out)
        .map(|swing| swing.width())
        .collect()
}

/// How many leaves are like the commonest, counting those that differ from it for less.
fn fit(leaves: &[f64], metres: f64) -> f64 {
    let misses = leaves.iter().map(|width| (width * metres / COMMON_LEAF).ln() / LEAF_SPREAD.ln());
    misses.map(|miss| (-miss * miss / 2.0).exp()).sum()
}

/// The metres in a unit at which most leaves have the commonest width.
fn by_swings(leaves: &[f64]) -> Option<f64> {
    let sample = leaves.iter().step_by(leaves.len() / 100 + 1).map(|width| COMMON_LEAF / width);
    least(sample, |&metres| -fit(leaves, metres))
}

/// What is written settles the scale only if the doors bear it out. A caption often gives the scale of
/// a print from a drawing at full size, so it must fit the doors clearly better than any unit.
fn rank(units: &[Scale], [measured, captioned]: &[Vec<Scale>; 2], leaves: &[f64]) -> Vec<Scale> {
    let doors = |scale: &Scale| {
        leaves.iter().filter(|&width| USUAL_LEAF.contains(&(width * scale.metres()))).count()
    };
    let fit = |metres: f64| fit(leaves, metres);
    let Some(&first) = units.first() else { return Vec::new() };
    let best = |all: &[Scale]| least(all.iter().copied(), |scale| -fit(scale.metres()));
    // Feet and inches that are guessed from the doors alone lie between the usual paper scales.
    let is_imperial = matches!(first.units, Units::Feet | Units::Inches);
    let margin = if is_imperial { 1.0 } else { 4.0 };
    let by_caption = best(captioned)
        .filter(|best| doors(best) > 0 && fit(best.metres()) > margin * fit(first.metres()));
    if let Some(settled) =
        best(measured).filter(|best| 2 * doors(best) > doors(&first)).or(by_caption)
    {
        return vec![settled];
    }
    let mut all = units.to_vec();
    if doors(&first) == 0 {
        all.extend(measured.iter().chain(captioned).filter(|scale| !units.contains(scale)));
    }
    let by_swings = by_swings(leaves).map(Scale::of_metres);
    let is_telling = |scale: &Scale| {
        doors(scale) >= FEWEST_SWINGS && all.iter().all(|other| 2 * doors(other) < doors(scale))
    };
    let by_swings = by_swings.map(Scale::rounded);
    // Feet and inches that make most doors too wide or too narrow are a paper scale.
    let is_clearly_better = |scale: &Scale| {
        is_imperial
            && doors(scale) >= FEWEST_SWINGS
            && fit(scale.metres()) > 2.0 * fit(first.metres())
    };
    match by_swings.filter(is_clearly_better) {
        Some(better) => all.insert(0, better),
        None => all.extend(by_swings.filter(is_telling)),
    }
    all
}

/// Those of the outlines that may be rooms.
fn areas(sheet: &Sheet) -> Vec<f64> {
    let areas = |least: Claim| -> Vec<f64> {
        let figures = sheet.drawing.figures.iter();
        let rooms =
            figures.filter(|figure| sheet.claim(&figure.origin, Meaning::is_space) >= least);
        let rings = rooms.filter(|figure| {
            gap(&figure.points).is_some_and(|gap| gap < figure.bounds().size().length() * CLOSED)
        });
        rings.map(|figure| ring_area(&figure.points).abs()).collect()
    };
    Some(areas(Claim::Named)).filter(|a| !a.is_empty()).unwrap_or_else(|| areas(Claim::Open))
}

#[test]
fn doors_decide_between_a_unit_and_a_written_scale() {
    let [feet, millimetres] = [Units::Feet, Units::Millimetres].map(Scale::full);
    let printed = Scale::of_metres(0.25);
    assert_eq!(printed.paper, Some(250.0));
    let (by_bar, by_caption) = ([vec![printed], Vec::new()], [Vec::new(), vec![printed]]);
    assert_eq!(rank(&[feet], &by_caption, &[3.4, 3.6]), [printed]);
    assert_eq!(rank(&[feet], &by_caption, &[2.8, 3.0]), [feet]);
    assert_eq!(rank(&[feet], &by_bar, &[2.8, 3.0]), [printed]);
    assert_eq!(rank(&[millimetres], &by_bar, &[900.0]), [millimetres]);
    assert_eq!(rank(&[feet], &Default::default(), &[4.0; 5]), [Scale::of_metres(0.2), feet]);
    let by_swings = rank(&[millimetres], &Default::default(), &[8.8; 5]);
    assert_eq!(by_swings, [millimetres, Scale::of_metres(0.1)]);
}
