//! Whether an outer wall faces open ground, rather than a shaft or a court.

use roomgraph_geometry::{Polygon, Segment, Shape};
use roomgraph_model::dimensions::PASSAGE;

/// An outer wall has no room before it for this far (m).
const OPEN_GROUND: f64 = 30.0;

/// `floors` are those of the spaces on its level.
pub fn is_open_before<'a>(wall: Segment, floors: impl Iterator<Item = &'a Polygon>) -> bool {
    let [near, far] = [PASSAGE, OPEN_GROUND].map(|far| wall.middle() + wall.outward() * far);
    let ray = Segment::new(near, far);
    floors.flat_map(Shape::edges).all(|edge| ray.crossing(edge).is_none())
}
