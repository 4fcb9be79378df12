//! Gathers evidence from a plan that states what its features are: walls, windows, doors and rooms.

use super::costs::DOORWAY;
use super::evidence::{
    Evidence, FRAME, Opening, Origin, SLIT, Sign, edges, wall_gaps, without_crossings,
};
use crate::shared::features::footprints;
use crate::shared::nearby::Nearby;
use roomgraph_geometry::planar::enclosure::closing;
use roomgraph_geometry::planar::gaps::Gap;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::{least, legs};
use roomgraph_geometry::{Polygon, Segment, Shape, Vector};
use roomgraph_model::dimensions::WIDEST_WALL;
use roomgraph_model::{Feature, Geometry, Role};

/// `features` are those of one level. Whatever its walls enclose has a floor.
pub(crate) fn evidence<'a>(
    features: &[&Feature],
    doors: &[RotatedRect],
    rooms: Vec<Polygon>,
) -> Evidence<'a> {
    let (mut lines, mut solids) = (Vec::new(), Vec::new());
    for feature in features
        .iter()
        .filter(|f| matches!(f.role, Role::Wall | Role::Window) || f.role.is_doorway())
    {
        if let Geometry::Lines(all) = &feature.geometry {
            lines.extend(all.iter().flat_map(|line| legs(line)));
            continue;
        }
        // A "wall" polygon that covers the whole floor stands for the floor's edge.
        let (bodies, floors): (Vec<_>, Vec<_>) =
            footprints(feature).into_iter().partition(|plan| plan.mean_width() < WIDEST_WALL);
        solids.extend(bodies);
        lines.extend(floors.iter().flat_map(Shape::edges));
    }
    // Only where the outer walls are not drawn does the floor's outline stand in for them.
    let walls = edges(&closing(&lines, &[&solids[..], &rooms].concat(), SLIT));
    for outline in features.iter().filter(|f| f.role == Role::Outline).flat_map(|f| footprints(f)) {
        let is_walled = |edge: &Segment| {
            [0.25, 0.75].iter().all(|&share| walls.reaches(WIDEST_WALL, edge.a.lerp(edge.b, share)))
        };
        let walled: f64 = outline.edges().filter(is_walled).map(Segment::length).sum();
        lines.extend(outline.edges().filter(|_| 2.0 * walled < outline.perimeter()));
    }
    let mut evidence = of_bodies(&lines, &solids, doors, rooms);
    evidence.openings.retain(|opening| opening.has(Sign::Jambs) || opening.has(Sign::Door));
    Evidence { survey: Some(&|_| 1.0), ..evidence }
}

/// The evidence of walls that are known to be walls, and of doors that are known to be doors. The
/// lines and solids include the doors that have a size.
pub(super) fn of_bodies<'a>(
    lines: &[Segment],
    solids: &[Polygon],
    doors: &[RotatedRect],
    rooms: Vec<Polygon>,
) -> Evidence<'a> {
    let walls = closing(lines, solids, SLIT);
    let (faces, mut gaps, mut openings) = (edges(&walls), wall_gaps(&walls), Vec::new());
    for (i, door) in doors.iter().enumerate() {
        let opening = |line: Segment, depth: f64| {
            let gap = Gap { line, depth, is_mutual: true };
            Opening { gap, signs: vec![Sign::Door, Sign::Jambs], origin: Origin::Symbol(i) }
        };
        let across = |axis, length: f64| {
            Segment::new(door.centre - axis * (length / 2.0), door.centre + axis * (length / 2.0))
        };
        if door.length >= SLIT / 2.0 {
            // A door that is about as deep as it is wide may face either way.
            let is_square = door.width >= SLIT;
            openings.push(opening(door.spine(), if is_square { 0.0 } else { door.width }));
            openings.extend(is_square.then(|| opening(across(door.axis.left(), door.width), 0.0)));
            continue;
        }
        // A point stands in the gap of a wall, or else on the wall.
        let hosts = gaps
            .iter()
            .map(|host| host.gap)
            .filter(|gap| gap.line.distance(door.centre) <= gap.depth / 2.0 + FRAME);
        let host =
            least(hosts.filter(|gap| gap.line.length() <= DOORWAY.end), |gap| gap.line.length());
        let wall = least(faces.within(FRAME, door.centre), |(face, _)| face.distance(door.centre));
        let on_wall = || wall.map(|(face, _)| opening(across(face.direction(), SLIT), 0.0));
        openings.extend(host.map(|gap| opening(gap.line, gap.depth)).or_else(on_wall));
    }
    let placed = Nearby::strokes(openings.iter().map(|door| (door.gap.line, ())));
    gaps.retain(|gap| gap.has(Sign::Jambs) && !placed.reaches(FRAME, gap.gap.line.middle()));
    // Jambs that are further apart than a double door are the ends of two walls in one room.
    gaps.iter_mut()
        .filter(|gap| gap.gap.line.length() > DOORWAY.start.midpoint(DOORWAY.end))
        .for_each(|gap| gap.signs.clear());
    openings.extend(gaps);
    let masonry =
        if rooms.is_empty() { walls } else { closing(lines, &[solids, &rooms].concat(), SLIT) };
    Evidence { masonry, openings: without_crossings(openings), rooms, ..Evidence::default() }
}
