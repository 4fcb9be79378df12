//! The point to which a diagnostic about two spaces refers.

use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::{Polygon, Shape, Vector, Xy};

/// The middle of their largest overlap, or else the point of `plan` that is nearest to `other`.
pub fn facing(plan: &Polygon, other: &Polygon) -> Xy {
    if let Some(overlap) = least(common(plan, other), |overlap| -overlap.area()) {
        return inner_point(&overlap);
    }
    let centre = other.centre();
    let nearest =
        |point: Xy| least(plan.edges().map(|edge| edge.nearest(point)), |at| at.distance(point));
    let corner = least(other.vertices(), |&corner| -plan.depth(corner)).unwrap_or(centre);
    let spots = [centre, corner].into_iter().filter_map(nearest);
    least(spots, |&at| -other.depth(at)).unwrap_or(centre)
}

#[test]
fn the_spot_is_at_the_end_of_a_corridor_where_the_room_is() {
    use roomgraph_geometry::{primitives::polygon::rectangle, xy};
    let corridor = rectangle(0., 0., 50., 2.);
    assert!(facing(&corridor, &rectangle(44., 1., 46., 5.)).distance(xy(45., 1.5)) < 0.6);
    assert_eq!(facing(&corridor, &rectangle(44., 3., 46., 5.)), xy(45., 2.));
}
