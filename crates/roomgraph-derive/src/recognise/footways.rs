//! Derives corridors and openings from the footways of a map.
//!
//! An indoor footway outside all spaces is buffered to a corridor. An opening is added where a
//! footway crosses the wall of a room or comes in from outdoors, unless there is a door already.

use super::features::{Footprints, index_footprints, polygon_geometry};
use crate::shared::features::footprints;
use itertools::Itertools;
use roomgraph_geometry::planar::enclosure::difference;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::planar::repair::union;
use roomgraph_geometry::primitives::polygon::{buffer_segment, disc};
use roomgraph_geometry::primitives::vector::{least, legs};
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Segment, Shape, Vector, Xy};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::source::building::Entry;
use roomgraph_model::{
    Assumed, CellKind, Code, Diagnostic, Fact, Feature, Geometry, LevelName, Role, Source,
};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The width (m) of a corridor that states none.
const WIDTH: f64 = 2.0;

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

struct Piece<'a> {
    line: Segment,
    place: Place,
    way: &'a Feature,
}

/// The spaces and the doors of one level.
struct Floor<'a> {
    spaces: Footprints<'a>,
    doors: BoxIndex,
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
        let floor = Floor::new(features, ordinal);
        let pieces = Vec::from_iter(ways.into_iter().flat_map(|way| floor.pieces(way)));
        let is_here = |level: &&LevelName| level.ordinal.map(hundredths) == Some(ordinal);
        let level = floor.spaces.iter().flat_map(|(_, space)| &space.levels).find(is_here);
        let corridors = floor.corridors(&pieces);
        let openings = floor.openings(&pieces, &corridors);
        let on_level = |feature| Feature { levels: Vec::from_iter(level.cloned()), ..feature };
        made.extend(corridors.into_iter().chain(openings).map(on_level));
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

/// Equal for the ends of pieces that meet.
fn joint(point: Xy) -> [i64; 2] {
    [point.x, point.y].map(hundredths)
}

impl<'a> Floor<'a> {
    fn new(features: &'a [Feature], ordinal: i64) -> Self {
        let on_level =
            || features.iter().filter(|f| f.geometry.is_plan() && ordinals(f).contains(&ordinal));
        let spaces = on_level()
            .filter(|f| matches!(f.role, Role::Space(kind) if kind != Some(CellKind::Void)));
        let doors = on_level().filter(|f| f.role.is_doorway());
        let doors = BoxIndex::new(doors.map(|f| Bounds::flat(f.geometry.parts().concat())));
        Self { spaces: index_footprints(spaces), doors }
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
        let is_indoors = way.role == Role::Footway { is_indoors: true };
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
        pieces
    }

    /// The corridors along the indoor pieces, if they touch a space.
    fn corridors(&self, pieces: &[Piece]) -> Vec<Feature> {
        let indoor = Vec::from_iter(pieces.iter().filter(|piece| piece.place == Place::Corridor));
        let ends = indoor.iter().flat_map(|piece| [piece.line.a, piece.line.b]);
        let mut joints = ends.map(joint).counts();
        let mut strips = Vec::new();
        for Piece { line, way, .. } in &indoor {
            let half =
                way.width.filter(|width| (PASSAGE..30.0).contains(width)).unwrap_or(WIDTH) / 2.0;
            // At a slant, its end has to reach into a space to meet all of its wall.
            let reach = |end: Xy| {
                let mut near = self.near(Bounds::flat([end]));
                if near.any(|(_, plan)| plan.depth(end) > -ALONG) { half } else { 0.0 }
            };
            let long =
                Segment::new(line.along(-reach(line.a)), line.along(line.length() + reach(line.b)));
            strips.push(buffer_segment(long, half, half));
            let bends =
                [line.a, line.b].into_iter().filter(|&end| joints.insert(joint(end), 0) > Some(1));
            strips.extend(bends.map(|end| disc(end, half * 0.99)));
        }
        let mut corridors = Vec::new();
        for whole in union(&Vec::from_iter(&strips)) {
            let spaces = Vec::from_iter(self.near(whole.bounds()).map(|(_, plan)| plan.clone()));
            let is_attached = spaces.iter().any(|plan| common_area(plan, &whole) > 0.0);
            for plan in difference(&whole, &spaces).into_iter().filter(|_| is_attached) {
                let is_wide = !buffered(std::slice::from_ref(&plan), -PASSAGE / 2.0).is_empty();
                let holds = |at: Xy| plan.bounds().covers(at) && plan.contains_point(at);
                let within = indoor.iter().filter(|piece| is_wide && holds(piece.line.middle()));
                if let Some(piece) = least(within, |piece| -piece.line.length()) {
                    // The access rules of one footway do not apply to all footways that join it.
                    let Feature { source, width, .. } = piece.way;
                    let assumed = source.assumed | Assumed::when(width.is_none(), Fact::Width);
                    let source = Arc::new(Source { rules: None, assumed, ..(**source).clone() });
                    let role = Role::Space(Some(CellKind::Corridor));
                    corridors.push(Feature::new(source, role, polygon_geometry(&[plan])));
                }
            }
        }
        corridors
    }

    fn openings(&self, pieces: &[Piece], corridors: &[Feature]) -> Vec<Feature> {
        let corridors = Vec::from_iter(corridors.iter().flat_map(footprints));
        let mut joints: BTreeMap<[i64; 2], (Xy, Vec<&Piece>)> = BTreeMap::new();
        for (end, piece) in
            pieces.iter().flat_map(|piece| [(piece.line.a, piece), (piece.line.b, piece)])
        {
            joints.entry(joint(end)).or_insert((end, Vec::new())).1.push(piece);
        }
        let opening = |(at, mut pieces): (Xy, Vec<&Piece>)| {
            let is_made = || corridors.iter().any(|plan| plan.depth(at) > -ALONG);
            pieces.retain(|piece| piece.place != Place::Corridor || is_made());
            let mut places = Vec::from_iter(pieces.iter().map(|piece| piece.place));
            // One that ends at an outline leads into that space.
            let near = self.near(Bounds::flat([at]));
            let ahead = near.filter(|(_, plan)| pieces.len() == 1 && plan.depth(at).abs() < ALONG);
            let ahead = ahead.map(|(i, _)| Place::Space(i)).filter(|place| !places.contains(place));
            let only = ahead.exactly_one().ok();
            places.extend(only);
            let last = pieces.iter().max_by_key(|piece| piece.place)?;
            let is_needed =
                last.place == Place::Outdoors || places.iter().any(|&place| self.is_walled(place));
            let has_door =
                !self.doors.intersecting(Bounds::flat([at]).widened(DOOR_REACH)).is_empty();
            (places.iter().any(|&place| place != last.place) && is_needed && !has_door).then(|| {
                Feature::new(last.way.source.clone(), Role::Opening, Geometry::Points(vec![at]))
            })
        };
        joints.into_values().filter_map(opening).collect()
    }
}
