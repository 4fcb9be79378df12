//! Makes openings where footways pass from one space to another, and hands their rules on to the doors
//! that they pass.

use super::{ALONG, DOOR_REACH, Floor, Joint, Piece, Place, joint};
use crate::recognise::inheritance::{barring, in_parallel, in_series, stated, with_rules};
use crate::shared::features::footprints;
use itertools::Itertools;
use roomgraph_geometry::{Bounds, Shape, Xy};
use roomgraph_model::source::rules::{OneWay, Rules};
use roomgraph_model::{Assumed, Fact, Feature, Geometry, Role};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// A point at which pieces end.
struct Crossing<'a> {
    at: Xy,
    pieces: Vec<&'a Piece<'a>>,
    /// The places that meet there, in order and without repeats.
    places: Vec<Place>,
}

impl Crossing<'_> {
    fn ends(&self) -> impl Iterator<Item = (&Piece<'_>, bool)> {
        self.pieces.iter().map(|&piece| (piece, joint(piece.line.b) == joint(self.at)))
    }
}

/// The joints at which a door or a barrier stands across a corridor, and not in the wall of a space.
pub(super) fn gates(floor: &Floor, pieces: &[Piece]) -> FxHashSet<Joint> {
    let indoor = pieces.iter().filter(|piece| piece.place == Place::Corridor);
    let ends = indoor.flat_map(|piece| [piece.line.a, piece.line.b]);
    let is_gate = |&at: &Xy| {
        floor.barriers.contains_key(&joint(at)) && !floor.has_space_within(ALONG, at)
            || floor.door_within(ALONG, at).is_some() && !floor.has_space_within(DOOR_REACH, at)
    };
    ends.filter(is_gate).map(joint).duplicates().collect()
}

/// The new openings, and the rules that the footways add to doors, by their positions among the features.
pub(super) fn find(
    floor: &Floor,
    pieces: &[Piece],
    corridors: &[Feature],
    gates: &FxHashSet<Joint>,
) -> (Vec<Feature>, Vec<(usize, Rules, Assumed)>) {
    let crossings = crossings(floor, pieces, corridors);
    // Spaces with steps between them are not level, so only their footways lead from one to the other.
    let has_steps =
        |crossing: &&Crossing| crossing.pieces.iter().any(|piece| piece.kind().is_vertical());
    let stepped =
        Vec::from_iter(crossings.iter().filter(has_steps).map(|crossing| &crossing.places));
    let (mut openings, mut at_doors) = (Vec::new(), BTreeMap::<usize, Vec<&Crossing>>::new());
    for crossing @ Crossing { at, pieces, places } in &crossings {
        let is_crossed = places.len() > 1;
        if let Some(door) = floor.door_within(if is_crossed { DOOR_REACH } else { ALONG }, *at) {
            at_doors.entry(door).or_default().push(crossing);
            continue;
        }
        let barrier = floor.barriers.get(&joint(*at)).copied();
        let is_needed = barrier.is_some()
            || places.iter().any(|&place| place == Place::Outdoors || floor.is_walled(place))
            || !places.contains(&Place::Corridor) && stepped.contains(&places);
        let Some(last) = pieces.iter().max_by_key(|piece| piece.place) else { continue };
        if is_crossed && is_needed || gates.contains(&joint(*at)) {
            let source = &barrier.unwrap_or(last.way).source;
            let source = with_rules(source, rules(floor, &[crossing]), assumed(floor, &[crossing]));
            let width = barrier.and_then(|barrier| barrier.width).or_else(|| width(crossing));
            openings.push(Feature {
                width,
                ..Feature::new(source, Role::Opening, Geometry::Points(vec![*at]))
            });
        }
    }
    let inherited = at_doors
        .into_iter()
        .map(|(door, all)| (door, barring(rules(floor, &all)), assumed(floor, &all)));
    (openings, inherited.filter(|(_, rules, _)| *rules != Rules::default()).collect())
}

fn crossings<'a>(floor: &Floor, pieces: &'a [Piece], corridors: &[Feature]) -> Vec<Crossing<'a>> {
    let corridors = Vec::from_iter(corridors.iter().flat_map(footprints));
    let mut joints: BTreeMap<Joint, (Xy, Vec<&Piece>)> = BTreeMap::new();
    for (end, piece) in
        pieces.iter().flat_map(|piece| [(piece.line.a, piece), (piece.line.b, piece)])
    {
        joints.entry(joint(end)).or_insert((end, Vec::new())).1.push(piece);
    }
    let crossing = |(at, mut pieces): (Xy, Vec<&'a Piece<'a>>)| {
        let is_made = || corridors.iter().any(|plan| plan.depth(at) > -ALONG);
        pieces.retain(|piece| piece.place != Place::Corridor || is_made());
        let mut places = Vec::from_iter(pieces.iter().map(|piece| piece.place));
        // One that ends at an outline leads into that space.
        let near = floor.near(Bounds::flat([at]));
        let ahead = near.filter(|(_, plan)| pieces.len() == 1 && plan.depth(at).abs() < ALONG);
        let ahead = ahead.map(|(i, _)| Place::Space(i)).filter(|place| !places.contains(place));
        let only = ahead.exactly_one().ok();
        places.extend(only);
        let places = places.into_iter().sorted().dedup().collect();
        (!pieces.is_empty()).then_some(Crossing { at, pieces, places })
    };
    joints.into_values().filter_map(crossing).collect()
}

/// What holds for passing a door or an opening. On each side one can choose among its footways.
fn rules(floor: &Floor, crossings: &[&Crossing]) -> Rules {
    let ends = crossings.iter().flat_map(|crossing| crossing.ends());
    let sides = ends.sorted_by_key(|(piece, _)| piece.place).chunk_by(|(piece, _)| piece.place);
    let of_side = |side: Vec<(&Piece, bool)>| {
        let is_directed = side.iter().all(|(piece, _)| piece.is_one_way())
            && side.iter().map(|(_, arrives)| arrives).all_equal();
        let line = side.first().filter(|_| is_directed).map(|(piece, _)| piece.line);
        Rules {
            one_way: line.map(|line| OneWay::Along(vec![line.a, line.b])),
            ..in_parallel(side.iter().map(|(piece, _)| stated(&piece.way.source)))
        }
    };
    let of_sides =
        Vec::from_iter(sides.into_iter().map(|(_, side)| barring(of_side(side.collect()))));
    let barriers = crossings.iter().filter_map(|crossing| floor.barriers.get(&joint(crossing.at)));
    let of_barriers = barriers.map(|barrier| stated(&barrier.source));
    let of_barriers = of_barriers.reduce(in_series).unwrap_or_default();
    of_sides.into_iter().fold(of_barriers, in_series)
}

/// A height of steps that is only typical stays an assumption when it is inherited.
fn assumed(floor: &Floor, crossings: &[&Crossing]) -> Assumed {
    let mut ways = crossings.iter().flat_map(|crossing| {
        let barrier = floor.barriers.get(&joint(crossing.at)).copied();
        crossing.pieces.iter().map(|piece| piece.way).chain(barrier)
    });
    let is_typical = ways.any(|way| way.source.assumed.contains(Fact::Step));
    Assumed::when(is_typical && rules(floor, crossings).step.is_some(), Fact::Step)
}

/// The width of the narrower side, where each side is as wide as its widest footway.
fn width(crossing: &Crossing) -> Option<f64> {
    let of_side = |place: &Place| {
        let side = crossing.pieces.iter().filter(|piece| piece.place == *place);
        side.map(|piece| piece.width()).reduce(|a, b| Some(a?.max(b?)))?
    };
    crossing.places.iter().filter_map(of_side).reduce(f64::min)
}
