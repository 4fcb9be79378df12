//! Derives corridors and openings from the footways of a map.
//!
//! An indoor footway outside all spaces is buffered to a corridor. An opening is added where a
//! footway crosses the wall of a room or comes in from outdoors, unless there is a door already.
//! Corridors, openings and doors inherit the rules of their footways.

mod corridors;
mod crossings;

use super::features::{Footprints, index_footprints};
use super::inheritance::{in_series, stated, with_rules};
use crate::shared::spatial_index::SpatialIndex;
use roomgraph_geometry::primitives::vector::{least, legs};
use roomgraph_geometry::{Bounds, Polygon, Segment, Shape, Vector, Xy};
use roomgraph_model::source::building::Entry;
use roomgraph_model::source::rules::{OneWay, Rules};
use roomgraph_model::{Assumed, CellKind, Code, Diagnostic, Feature, Geometry, LevelName, Role};
use std::collections::BTreeMap;

/// A line this near (m) to an outline runs along it, and is on neither side.
const ALONG: f64 = 0.05;

/// A door this near (m) to where a footway passes through a wall is the one that it uses.
const DOOR_REACH: f64 = 1.5;

/// What a piece of a footway runs through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Space(usize),
    Corridor,
    Outdoors,
}

/// Equal for the ends of pieces that meet.
type Joint = [i64; 2];

struct Piece<'a> {
    /// If the footway is one-way, in that direction.
    line: Segment,
    place: Place,
    way: &'a Feature,
}

impl Piece<'_> {
    fn kind(&self) -> CellKind {
        if let Role::Footway { kind, .. } = self.way.role { kind } else { CellKind::Corridor }
    }

    fn width(&self) -> Option<f64> {
        self.way.width.filter(|&width| width > 0.0 && width < 30.0)
    }

    fn is_one_way(&self) -> bool {
        matches!(direction(self.way), Some(OneWay::Forward | OneWay::Backward))
    }
}

fn direction(way: &Feature) -> Option<&OneWay> {
    way.source.rules.as_ref()?.one_way.as_ref()
}

/// The spaces and the doors of one level.
struct Floor<'a> {
    spaces: Footprints<'a>,
    /// With their positions among the features.
    doors: SpatialIndex<Vec<(usize, Bounds)>>,
    /// The kerbs and gates on the footways that state a rule.
    barriers: BTreeMap<Joint, &'a Feature>,
}

fn hundredths(value: f64) -> i64 {
    (value * 100.0).round() as i64
}

/// The level numbers of a feature, in hundredths. A feature with no level is on the ground floor.
fn ordinals(feature: &Feature) -> Vec<i64> {
    let stated = feature.levels.iter().filter_map(|level| level.ordinal);
    stated.map(hundredths).chain(feature.levels.is_empty().then_some(0)).collect()
}

/// Afterwards no feature is a footway.
pub(super) fn apply(features: &mut Vec<Feature>, notes: &mut Vec<Diagnostic>) {
    let ways = Vec::from_iter(features.extract_if(.., |f| matches!(f.role, Role::Footway { .. })));
    let mut levels: BTreeMap<i64, Vec<&Feature>> = BTreeMap::new();
    for way in &ways {
        ordinals(way).into_iter().for_each(|ordinal| levels.entry(ordinal).or_default().push(way));
    }
    let mut made = Vec::new();
    for (ordinal, ways) in levels {
        let floor = Floor::new(features, &ways, ordinal);
        let pieces = Vec::from_iter(ways.into_iter().flat_map(|way| floor.pieces(way)));
        let is_here = |level: &&LevelName| level.ordinal.map(hundredths) == Some(ordinal);
        let level = floor.spaces.iter().flat_map(|(_, space)| &space.levels).find(is_here);
        let gates = crossings::gates(&floor, &pieces);
        let corridors = corridors::buffer(&floor, &pieces, &gates);
        let (openings, inherited) = crossings::find(&floor, &pieces, &corridors, &gates);
        let on_level = |feature| Feature { levels: Vec::from_iter(level.cloned()), ..feature };
        made.extend(corridors.into_iter().chain(openings).map(on_level));
        inherited.into_iter().for_each(|added| inherit(features, ordinal, added));
    }
    let corridors = made.iter().filter(|feature| feature.role.is_space()).count();
    for (count, what) in [
        (corridors, "corridors made of indoor footways that run through no space"),
        (made.len() - corridors, "openings where a footway passes through a wall"),
    ] {
        let note = Diagnostic::new(Code::Footways, format!("{what}: {count}"));
        notes.extend((count > 0).then(|| note.in_file(&made[0].source.file)));
    }
    features.append(&mut made);
}

/// Adds to the rules of a door on one of its levels. A copy of it keeps its other levels.
fn inherit(
    features: &mut Vec<Feature>,
    ordinal: i64,
    (door, rules, assumed): (usize, Rules, Assumed),
) {
    let door = &mut features[door];
    let is_elsewhere = |level: &mut LevelName| level.ordinal.map(hundredths) != Some(ordinal);
    let levels = Vec::from_iter(door.levels.extract_if(.., is_elsewhere));
    let copy = (!levels.is_empty()).then(|| Feature { levels, ..door.clone() });
    door.source = with_rules(&door.source, in_series(stated(&door.source), rules), assumed);
    features.extend(copy);
}

fn joint(point: Xy) -> Joint {
    [point.x, point.y].map(hundredths)
}

impl<'a> Floor<'a> {
    fn new(features: &'a [Feature], ways: &[&'a Feature], ordinal: i64) -> Self {
        let is_here = |f: &Feature| f.geometry.is_plan() && ordinals(f).contains(&ordinal);
        let spaces = features.iter().filter(|f| {
            is_here(f) && matches!(f.role, Role::Space(kind) if kind != Some(CellKind::Void))
        });
        let doors = features.iter().enumerate().filter(|(_, f)| f.role.is_doorway() && is_here(f));
        let doors =
            Vec::from_iter(doors.map(|(i, f)| (i, Bounds::flat(f.geometry.parts().concat()))));
        let barrier = |&way: &&'a Feature| {
            let is_point = matches!(way.geometry, Geometry::Points(_));
            let has_rule = way.source.rules.is_some() || way.width.is_some();
            Some((joint(way.first_point().filter(|_| is_point && has_rule)?), way))
        };
        Self {
            spaces: index_footprints(spaces),
            doors: SpatialIndex::new(doors, |(_, bounds)| *bounds),
            barriers: ways.iter().filter_map(barrier).collect(),
        }
    }

    fn has_space_within(&self, reach: f64, at: Xy) -> bool {
        self.near(Bounds::flat([at]).widened(reach)).any(|(_, plan)| plan.depth(at) > -reach)
    }

    /// The nearest door, by its position among the features.
    fn door_within(&self, reach: f64, at: Xy) -> Option<usize> {
        let near = self.doors.near(Bounds::flat([at]).widened(reach));
        least(near, |(_, bounds)| bounds.centre().xy().distance(at)).map(|(i, _)| *i)
    }

    fn near(&self, bounds: Bounds) -> impl Iterator<Item = (usize, &Polygon)> {
        self.spaces.positions(bounds.widened(ALONG)).map(|i| (i, &self.spaces[i].0))
    }

    fn is_walled(&self, place: Place) -> bool {
        let Place::Space(i) = place else { return false };
        let space = self.spaces[i].1;
        space.entry == Entry::ByDoors
            || !matches!(space.role, Role::Space(Some(kind)) if kind.is_circulation())
    }

    /// A footway, cut wherever it meets an outline.
    fn pieces<'w>(&self, way: &'w Feature) -> Vec<Piece<'w>> {
        let is_indoors = matches!(way.role, Role::Footway { is_indoors: true, .. });
        let beyond = if is_indoors { Place::Corridor } else { Place::Outdoors };
        let mut pieces = Vec::new();
        for leg in way.geometry.parts().iter().flat_map(|line| legs(line)) {
            let edges = self.near(Bounds::of_segment(leg)).flat_map(|(_, plan)| plan.edges());
            let mut cuts = Vec::from_iter(edges.filter_map(|edge| leg.crossing(edge)));
            cuts.retain(|cut| cut.distance(leg.a).min(cut.distance(leg.b)) > ALONG);
            cuts.sort_by(|a, b| a.distance(leg.a).total_cmp(&b.distance(leg.a)));
            cuts.dedup_by(|b, a| a.distance(*b) <= ALONG);
            let stops = [vec![leg.a], cuts, vec![leg.b]].concat();
            for line in legs(&stops).filter(|line| line.length() > 0.0) {
                let near = self.near(Bounds::flat([line.middle()]));
                let depths = near.map(|(i, plan)| (i, plan.depth(line.middle()), plan.area()));
                // Along a wall it keeps to the side that is open, and else to the innermost space.
                let rank = |&(i, depth, area): &(usize, f64, f64)| {
                    if depth < ALONG && self.is_walled(Place::Space(i)) { f64::MAX } else { area }
                };
                let place = least(depths.filter(|(_, depth, _)| *depth > -ALONG), rank);
                let place = place.map_or(beyond, |(i, ..)| Place::Space(i));
                pieces.push(Piece { line, place, way });
            }
        }
        if direction(way) == Some(&OneWay::Backward) {
            pieces.reverse();
            pieces.iter_mut().for_each(|piece| piece.line = piece.line.reversed());
        }
        pieces
    }
}
