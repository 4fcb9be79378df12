//! Checks a guessed scale against the areas that are written in the rooms.

use super::plan::Floors;
use super::sheet::Sheet;
use roomgraph_geometry::primitives::vector::quantile;
use roomgraph_geometry::{Polygon, Shape, Xy};

const SQUARE_FOOT: f64 = 0.3048 * 0.3048;

/// A scale needs this many rooms, whose sizes agree with what is written to within this share.
const FEWEST_ROOMS: usize = 5;
const AGREEMENT: f64 = 0.05;

/// The first area in each text that has one (m²), if there are enough.
pub(super) fn find(sheet: &Sheet) -> Option<Vec<(Xy, f64)>> {
    let texts = sheet.drawing.texts.iter();
    let areas =
        Vec::from_iter(texts.filter_map(|text| Some((text.spots[0], area(&text.content)?))));
    (areas.len() >= FEWEST_ROOMS).then_some(areas)
}

pub(super) fn area(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace(',', ".");
    let metric = ["m²", "m2", "㎡", "м²", "м2", "sqm", "qm"].map(|unit| (unit, 1.0));
    let imperial = ["sf", "sq ft", "sq. ft", "sqft"].map(|unit| (unit, SQUARE_FOOT));
    metric.into_iter().chain(imperial).find_map(|(unit, size)| {
        let before = text.split_once(unit)?.0.trim_end();
        let figure = before.rsplit(|c: char| !c.is_ascii_digit() && c != '.').next()?;
        figure.parse::<f64>().ok().map(|value| value * size).filter(|area| area.is_normal())
    })
}

/// By what factor the rooms are longer than they have been read, if most of them agree.
pub(super) fn correction(areas: &[(Xy, f64)], rooms: &[&Polygon]) -> Option<f64> {
    let floors = Floors::new(rooms.iter().copied());
    let factor = |&(spot, area): &(Xy, f64)| Some((area / rooms[floors.at(spot)?].area()).sqrt());
    let factors = Vec::from_iter(areas.iter().filter_map(factor));
    let median = quantile(factors.iter().copied(), 0.5)?;
    let agreeing =
        factors.iter().filter(|factor| (*factor / median - 1.0).abs() < AGREEMENT).count();
    (agreeing >= FEWEST_ROOMS && 2 * agreeing > factors.len()).then_some(median)
}

#[test]
fn rooms_of_a_quarter_of_their_written_area_are_twice_as_long() {
    use roomgraph_geometry::primitives::polygon::rectangle;
    let texts = ["Office\n16,0 m²", "A=16m2", "面积：16㎡", "172 SF", "16 qm", "40 m²", "Transfer"];
    let rooms =
        Vec::from_iter((0..6).map(|i| 3.0 * f64::from(i)).map(|x| rectangle(x, 0., x + 2., 2.)));
    let areas =
        Vec::from_iter(rooms.iter().map(Shape::centre).zip(texts.into_iter().filter_map(area)));
    let rooms = Vec::from_iter(&rooms);
    assert_eq!(correction(&areas, &rooms), Some(2.0));
    assert_eq!(correction(&areas[1..], &rooms), None);
}
