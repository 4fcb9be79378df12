//! The solids of rooms that are merged and split.

use roomgraph_geometry::contacts::contact::between;
use roomgraph_geometry::contacts::side::Sides;
use roomgraph_geometry::planar::partition::pieces;
use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::tolerance::WELD;
use roomgraph_geometry::{Prism, Segment, Shape, Volume, Xy};

/// The walls between some rooms, each as its centre line and its body.
pub(super) fn walls(rooms: &[&Volume], max_wall: f64) -> Vec<(Segment, Option<Prism>)> {
    let sides = Sides::new(rooms);
    let pairs = (0..rooms.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
    let wall = |contact: roomgraph_geometry::contacts::contact::Contact| {
        let side = sides.all[contact.side].segment;
        let [a, b] = contact.stretch.map(|distance| side.along(distance));
        let [c, d] = contact.gaps.map(|gap| side.outward() * gap.max(0.0));
        let (line, span) = contact.face(&sides, contact.owners()[0]);
        let body = Prism { plan: from_points([b, a, a + c, b + d]), span };
        (line, (contact.gaps[0].max(contact.gaps[1]) > WELD).then_some(body))
    };
    pairs.flat_map(|pair| between(&sides, pair, max_wall)).map(wall).collect()
}

/// The rooms with their walls, if that is one solid.
pub(super) fn merged(rooms: &[&Volume], walls: &[(Segment, Option<Prism>)]) -> Option<Volume> {
    let bodies = walls.iter().filter_map(|(_, body)| body.as_ref());
    let all = Vec::from_iter(rooms.iter().flat_map(|room| room.prisms()).chain(bodies).cloned());
    let whole = Volume::union(&all).into_iter().next()?;
    let is_in = |room: &&Volume| whole.footprint().contains_point(room.inner_point().xy());
    rooms.iter().all(is_in).then_some(whole)
}

/// The parts, the largest first. A line that stops up to `reach` short of the outline still cuts.
pub(super) fn parts(room: &Volume, lines: &[Vec<Xy>], reach: f64) -> Option<Vec<Volume>> {
    let mut cuts = Vec::new();
    for line in lines {
        let mut line_cuts = Vec::from_iter(legs(line).filter(|leg| leg.length() > WELD));
        line_cuts.first_mut().into_iter().for_each(|leg| leg.a = leg.lengthened(reach).a);
        line_cuts.last_mut().into_iter().for_each(|leg| leg.b = leg.lengthened(reach).b);
        cuts.append(&mut line_cuts);
    }
    let mut plans = pieces(room.footprint(), &cuts);
    // Of equal parts the western comes first, and then the southern, whatever the rounding.
    plans.sort_by_key(|plan| {
        [-plan.area(), plan.centre().x, plan.centre().y].map(|v| (v * 10.0 + 0.37).floor() as i64)
    });
    (plans.len() > 1).then(|| room.shared_out(&plans))?
}
