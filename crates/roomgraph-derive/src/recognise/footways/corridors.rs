//! Buffers the indoor footways that run through no space to corridors.
//!
//! Footways with the same rules merge. Those that restrict nobody take their place first, so that a
//! private branch does not block the corridor that it leaves. Steps, one-way footways and the piece
//! behind a gate each stay apart.

use super::{ALONG, Floor, Joint, Piece, Place, joint};
use crate::recognise::features::polygon_geometry;
use crate::recognise::inheritance::{barring, in_parallel, stated, with_rules};
use itertools::Itertools;
use roomgraph_geometry::planar::enclosure::difference;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::planar::repair::union;
use roomgraph_geometry::primitives::polygon::{buffer_segment, disc};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::{BoxIndex, Polygon, Segment, Shape, Xy};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::source::building::Entry;
use roomgraph_model::source::rules::{OneWay, Rules};
use roomgraph_model::{Assumed, CellKind, Fact, Feature, Role};
use rustc_hash::FxHashSet;

/// The width (m) of a corridor that states none.
const WIDTH: f64 = 2.0;

/// A narrower footway is drawn this wide (m), so that it is not taken for a sliver.
const NARROWEST: f64 = 1.1 * PASSAGE;

/// Pieces that may merge.
struct Group<'a> {
    /// Whether it is open to everyone, and has no gate.
    is_plain: bool,
    pieces: Vec<&'a Piece<'a>>,
}

/// The corridors along the indoor pieces, if they touch a space. They are divided at the `gates`.
pub(super) fn buffer(floor: &Floor, pieces: &[Piece], gates: &FxHashSet<Joint>) -> Vec<Feature> {
    let mut indoor = Vec::from_iter(pieces.iter().filter(|piece| piece.place == Place::Corridor));
    let mut networks = strips(floor, &indoor, &mut FxHashSet::default());
    networks
        .retain(|whole| floor.near(whole.bounds()).any(|(_, plan)| common_area(plan, whole) > 0.0));
    indoor.retain(|piece| networks.iter().any(|whole| holds(whole, piece.line.middle())));

    let (groups, mut joints) = (groups(&indoor, gates), FxHashSet::default());
    let wholes = Vec::from_iter(groups.iter().flat_map(|group| {
        strips(floor, &group.pieces, &mut joints).into_iter().map(move |whole| (group, whole))
    }));
    let index = BoxIndex::new(wholes.iter().map(|(_, whole)| whole.bounds()));
    let (mut corridors, mut kept) = (Vec::new(), Vec::<Vec<Polygon>>::new());
    for (group, whole) in &wholes {
        let earlier = index.intersecting(whole.bounds()).into_iter().filter_map(|i| kept.get(i));
        let spaces = floor.near(whole.bounds()).map(|(_, plan)| plan);
        let mut plans =
            difference(whole, &Vec::from_iter(spaces.chain(earlier.flatten()).cloned()));
        plans.retain(|plan| corridor(group, plan).map(|made| corridors.push(made)).is_some());
        kept.push(plans);
    }
    corridors
}

fn holds(plan: &Polygon, at: Xy) -> bool {
    plan.bounds().covers(at) && plan.contains_point(at)
}

/// The plain group comes first.
fn groups<'a>(pieces: &[&'a Piece<'a>], gates: &FxHashSet<Joint>) -> Vec<Group<'a>> {
    let (mut merged, mut apart) = (Vec::<(_, Vec<&Piece>)>::new(), Vec::new());
    let mut reached = FxHashSet::default();
    for &piece in pieces {
        let at_gates =
            [piece.line.a, piece.line.b].map(joint).into_iter().filter(|end| gates.contains(end));
        if at_gates.filter(|&gate| !reached.insert(gate)).count() > 0 {
            apart.push(Group { is_plain: false, pieces: vec![piece] });
            continue;
        }
        let way = piece.is_one_way().then_some(std::ptr::from_ref(piece.way));
        let key = (piece.kind(), way, barring(stated(&piece.way.source)));
        match merged.iter_mut().find(|(known, _)| *known == key) {
            Some((_, pieces)) => pieces.push(piece),
            None => merged.push((key, vec![piece])),
        }
    }
    let plain = (CellKind::Corridor, None, Rules::default());
    let merged = merged.into_iter().map(|(key, pieces)| Group { is_plain: key == plain, pieces });
    merged.chain(apart).sorted_by_key(|group| !group.is_plain).collect()
}

/// What the pieces cover. They are rounded where they meet each other, or one of the earlier `joints`.
fn strips(floor: &Floor, pieces: &[&Piece], joints: &mut FxHashSet<Joint>) -> Vec<Polygon> {
    let (mut strips, mut rounded) = (Vec::new(), FxHashSet::default());
    for piece @ Piece { line, .. } in pieces {
        let half = piece.width().map_or(WIDTH, |width| width.max(NARROWEST)) / 2.0;
        // At a slant, its end has to reach into a space to meet all of its wall.
        let reach = |end: Xy| if floor.has_space_within(ALONG, end) { half } else { 0.0 };
        let long =
            Segment::new(line.along(-reach(line.a)), line.along(line.length() + reach(line.b)));
        strips.push(buffer_segment(long, half, half));
        let is_bend = |&end: &Xy| !joints.insert(joint(end)) && rounded.insert(joint(end));
        strips
            .extend([line.a, line.b].into_iter().filter(is_bend).map(|end| disc(end, half * 0.99)));
    }
    union(&Vec::from_iter(&strips))
}

/// None if the plan is a scrap, through which no piece of the group runs.
fn corridor(group: &Group, plan: &Polygon) -> Option<Feature> {
    // Steps may be very short, and the plain corridor may cover the middle of a branch.
    let shares: &[f64] = if group.is_plain { &[0.5] } else { &[0.1, 0.5, 0.9] };
    let runs_through = |Piece { line, .. }: &&Piece| {
        shares.iter().any(|share| holds(plan, line.along(share * line.length())))
    };
    let within = Vec::from_iter(group.pieces.iter().copied().filter(runs_through));
    let longest = least(&within, |piece| -piece.line.length())?;
    if group.is_plain && buffered(std::slice::from_ref(plan), -PASSAGE / 2.0).is_empty() {
        return None;
    }
    let line = || within.iter().flat_map(|piece| [piece.line.a, piece.line.b]).dedup().collect();
    let rules = Rules {
        one_way: longest.is_one_way().then(|| OneWay::Along(line())),
        ..in_parallel(within.iter().map(|piece| stated(&piece.way.source)))
    };
    let source = with_rules(
        &longest.way.source,
        rules,
        Assumed::when(longest.width().is_none(), Fact::Width),
    );
    let kind = longest.kind();
    let entry = if kind.is_vertical() { Entry::WithinLevel } else { Entry::Unstated };
    let geometry = polygon_geometry(std::slice::from_ref(plan));
    Some(Feature { entry, ..Feature::new(source, Role::Space(Some(kind)), geometry) })
}
