//! Reads the scales that are written on a drawing: in scale bars, dimensions and captions.

use crate::shared::nearby::Nearby;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::quantile;
use roomgraph_geometry::{Vector, Xy};
use roomgraph_model::source::drawing::{Drawing, Text};
use rustc_hash::FxHashSet;

const FOOT: f64 = 0.3048;

/// Lengths that are written agree with those drawn to within this share.
const AGREEMENT: f64 = 0.04;

/// A scale bar is at most this many letter heights long.
const LONGEST_BAR: f64 = 200.0;

/// A scale needs this many dimensions, or marks of a bar after the zero.
const FEWEST_DIMENSIONS: usize = 3;
const FEWEST_MARKS: usize = 2;

/// The metres that one unit may stand for, by the scale bars and dimensions. A length without a unit
/// gives a value for each usual one.
pub(super) fn measured(drawing: &Drawing) -> Vec<f64> {
    distinct(bars(&drawing.texts).into_iter().chain(dimensions(drawing)))
}

/// The same by the captions, for paper in millimetres and centimetres, or in inches.
pub(super) fn captioned(drawing: &Drawing) -> Vec<f64> {
    let metres = |(factor, is_imperial): (f64, bool)| {
        if is_imperial { vec![factor * FOOT / 12.0] } else { vec![factor * 0.001, factor * 0.01] }
    };
    distinct(drawing.texts.iter().flat_map(|text| caption(&text.content)).flat_map(metres))
}

/// The factors of a print by its captions. `1:200 (A3)` is 1:100 on a page of size A1.
pub(super) fn ratios(drawing: &Drawing, paper_unit: f64) -> Vec<f64> {
    let of_text = |text: &Text| {
        let named = paper_length(&text.content);
        let reduction = named.map_or(1.0, |length| length / (drawing.page_length * paper_unit));
        caption(&text.content).into_iter().map(move |(factor, _)| factor * reduction)
    };
    distinct(drawing.texts.iter().flat_map(of_text))
}

/// The longer side (mm) of the size of paper that a text names.
fn paper_length(text: &str) -> Option<f64> {
    let sizes = [("A0", 1189.0), ("A1", 841.0), ("A2", 594.0), ("A3", 420.0), ("A4", 297.0)];
    let mut words = text.split(|c: char| !c.is_alphanumeric());
    words.find_map(|word| Some(sizes.iter().find(|(name, _)| *name == word)?.1))
}

fn distinct(values: impl Iterator<Item = f64>) -> Vec<f64> {
    values.filter(|metres| metres.is_normal()).unique_by(|metres| metres.to_bits()).collect()
}

/// A number, and the metres in its unit if it has one. Feet may be followed by inches.
fn length(text: &str) -> Option<(f64, Option<f64>)> {
    let text = text.trim().replace(',', ".").to_lowercase();
    let (figure, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let value: f64 = figure.parse().ok()?;
    if let Some(inches) = rest.strip_prefix('\'') {
        let inches = inches.trim_start_matches(['-', ' ']).split(['"', ' ']).next()?;
        return Some((value + inches.parse().unwrap_or(0.0) / 12.0, Some(FOOT)));
    }
    let unit = match rest.trim().trim_end_matches('.') {
        "" => None,
        "m" | "mt" | "mts" | "м" | "meter" | "meters" | "metres" | "metros" => Some(1.0),
        "cm" => Some(0.01),
        "mm" => Some(0.001),
        "ft" | "feet" => Some(FOOT),
        _ => return None,
    };
    Some((value, unit))
}

/// The value that most of the ratios agree on, if they are at least `fewest`.
fn consensus(ratios: &[f64], fewest: usize) -> Option<f64> {
    let median = quantile(ratios.iter().copied(), 0.5)?;
    let agreeing = ratios.iter().filter(|ratio| (*ratio / median - 1.0).abs() < AGREEMENT).count();
    (agreeing >= fewest && 2 * agreeing > ratios.len()).then_some(median)
}

/// A bar is a row of numbers that stand as far from a zero as they say.
fn bars(texts: &[Text]) -> Vec<f64> {
    let marks =
        texts.iter().filter_map(|text| Some((text.spots[0], (text, length(&text.content)?))));
    let marks = Nearby::spots(marks);
    let bar = |zero: &Text| {
        let along = zero.half_line.unit();
        let near = marks.within(LONGEST_BAR * zero.height, zero.spots[0]).map(|(_, mark)| mark);
        let row = Vec::from_iter(near.filter(|(text, (value, _))| {
            let step = text.spots[0] - zero.spots[0];
            *value > 0.0 && step.cross(along).abs() < zero.height && step.dot(along) > 0.0
        }));
        // A unit after the last number moves its middle away from its mark.
        let place = |text: &Text| -> Xy {
            let letters = text.content.trim().chars().count() as f64;
            let digits = text.content.chars().filter(char::is_ascii_digit).count() as f64;
            let is_centred = text.spots[0].distance(text.spots[1]) < text.height;
            text.spots[0] - text.half_line * if is_centred { 0.0 } else { 1.0 - digits / letters }
        };
        let ratios =
            row.iter().map(|(text, (value, _))| value / (place(text) - place(zero)).dot(along));
        let ratio = consensus(&ratios.collect_vec(), FEWEST_MARKS)?;
        let units =
            row.iter().find_map(|(_, (_, unit))| *unit).map_or(vec![1.0, FOOT], |unit| vec![unit]);
        Some(units.into_iter().map(move |unit| ratio * unit))
    };
    let zeros = marks.all().filter(|(_, (_, (value, _)))| *value == 0.0);
    zeros.filter_map(|(_, (zero, _))| bar(zero)).flatten().collect()
}

fn dimensions(drawing: &Drawing) -> Vec<f64> {
    let lengths =
        drawing.dimensions.iter().filter_map(|drawn| Some((length(&drawn.text)?, drawn.length)));
    let (ratios, units): (Vec<f64>, FxHashSet<bool>) = lengths
        .map(|((value, unit), drawn)| (value * unit.unwrap_or(1.0) / drawn, unit.is_some()))
        .unzip();
    let units: &[f64] = if units.contains(&false) { &[1.0, 0.01, 0.001] } else { &[1.0] };
    let ratio = consensus(&ratios, FEWEST_DIMENSIONS);
    ratio.into_iter().flat_map(|ratio| units.iter().map(move |unit| ratio * unit)).collect()
}

/// The factor of `1:200` or `1/8" = 1'-0"`, and whether it is the latter kind.
fn caption(text: &str) -> Vec<(f64, bool)> {
    let text = text.replace('：', ":").replace(' ', "");
    let count = |from: &str| from.split(|c: char| !c.is_ascii_digit()).next()?.parse::<f64>().ok();
    if let Some((paper, _)) = text.split_once("\"=1'") {
        let fraction = paper.rsplit(|c: char| !c.is_ascii_digit() && c != '/').next();
        let parts = fraction.and_then(|fraction| fraction.split('/').map(count).collect_tuple());
        return Vec::from_iter(
            parts.and_then(|(above, below)| Some((12.0 * below? / above?, true))),
        );
    }
    let starts = text.match_indices("1:").chain(text.match_indices("1/"));
    let starts = starts.filter(|(at, _)| !text[..*at].ends_with(|c: char| c.is_ascii_digit()));
    let factors = starts.filter_map(|(at, _)| count(&text[at + 2..]));
    let usual = factors.filter(|factor| (20.0..=2000.0).contains(factor) && factor % 5.0 == 0.0);
    usual.map(|factor| (factor, false)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linework::samples::Sample;
    use roomgraph_model::source::drawing::Dimension;

    fn in_millimetres(metres: Vec<f64>) -> Vec<i64> {
        metres.into_iter().map(|metres| (metres * 1000.).round() as i64).collect()
    }

    #[test]
    fn a_bar_has_numbers_at_their_distances_from_zero() {
        let of_row = |marks: &[&str]| {
            let sheets = Sample::default().texts("0", [0., 0., 10., 0.], marks).poses();
            sheets.map(|sheet| in_millimetres(measured(&sheet.drawing)))
        };
        assert_eq!(of_row(&["0", "2", "4", "6 m"]), [[200]; 3]);
        assert_eq!(of_row(&["0", "8'", "16'"]), [[244]; 3]);
        assert!(of_row(&["0", "7", "3", "20"]).iter().all(Vec::is_empty));
    }

    #[test]
    fn most_dimensions_must_agree() {
        let of_texts = |texts: [&str; 4]| {
            let dimension =
                |(length, text): (f64, &str)| Dimension { length, text: text.to_owned() };
            let dimensions = [20., 35., 50., 10.].into_iter().zip(texts).map(dimension).collect();
            in_millimetres(measured(&Drawing { dimensions, ..Drawing::default() }))
        };
        assert_eq!(of_texts(["200", "350", "500", "EQ"]), [10_000, 100, 10]);
        assert_eq!(of_texts(["2,0 m", "3,5 m", "5 m", "9 m"]), [100]);
        assert!(of_texts(["200", "200", "200", "200"]).is_empty());
    }

    #[test]
    fn captions_have_usual_ratios() {
        assert_eq!(caption("Plan M 1 : 200"), [(200.0, false)]);
        assert_eq!(caption("SCALE: 1/8\" = 1'-0\""), [(96.0, true)]);
        assert!(["Ramp 1:12", "11:30", "1/2"].map(caption).iter().all(Vec::is_empty));
    }
}
