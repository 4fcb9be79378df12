//! Orders floors by the level marks in their rooms, such as `±0.00` and `+3.20`.

use crate::linework::clues::Clues;
use crate::linework::plan::Floors;
use roomgraph_geometry::primitives::vector::{least, range};

/// Marks tell floors apart if they differ by this much (m). The ground floor is within it of zero.
const STOREY: f64 = 2.0;

/// Each mark that stands in a room, with that room.
pub(super) fn in_rooms(clues: &Clues, floors: &Floors) -> Vec<(usize, f64)> {
    let texts = clues.sheet.drawing.texts.iter().filter(|text| text.is_visible);
    let marks = texts.filter_map(|text| Some((height(&text.content)?, text.spots[0])));
    marks.filter_map(|(height, spot)| Some((floors.at(spot)?, height))).collect()
}

fn height(text: &str) -> Option<f64> {
    let text = text.trim().trim_end_matches('m');
    let figure = text.strip_prefix(['+', '-', '±'])?.trim().replace(',', ".");
    let size =
        figure.parse::<f64>().ok().filter(|size| size.is_finite() && figure.contains('.'))?;
    Some(if text.starts_with('-') { -size } else { size })
}

/// Sorts the floors that have a height among their places in `order`, and returns the place of the
/// ground floor. Nothing changes unless the marks tell one.
pub(super) fn sort(order: &mut [usize], height: impl Fn(usize) -> Option<f64>) -> Option<usize> {
    let mut marked = Vec::from_iter(order.iter().filter_map(|&i| Some((i, height(i)?))));
    let (lowest, highest) = range(marked.iter().map(|floor| floor.1));
    let &(ground, _) = least(&marked, |floor| floor.1.abs())
        .filter(|floor| floor.1.abs() < STOREY && highest - lowest >= STOREY && highest >= 0.0)?;
    marked.sort_by(|a, b| a.1.total_cmp(&b.1));
    let places = order.iter_mut().filter(|i| height(**i).is_some());
    places.zip(marked).for_each(|(place, (i, _))| *place = i);
    order.iter().position(|&i| i == ground)
}

#[test]
fn only_a_signed_decimal_is_a_mark_and_basement_numbers_order_nothing() {
    let texts = ["±0.00", "+ 3,20 m", "-4.500", "2.07", "-1", "+inf"];
    assert_eq!(texts.map(height), [Some(0.0), Some(3.2), Some(-4.5), None, None, None]);
    let mut order = [0, 1, 2, 3];
    assert_eq!(sort(&mut order, |i| [Some(-1.05), Some(-3.07), None, None][i]), None);
    assert_eq!(sort(&mut order, |i| [Some(3.2), Some(0.15), Some(-3.0), None][i]), Some(1));
    assert_eq!(order, [2, 1, 0, 3]);
}
