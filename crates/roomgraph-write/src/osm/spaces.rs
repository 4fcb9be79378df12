//! Adds the buildings, levels, spaces and doors, in Simple Indoor Tagging.

use super::levels::Levels;
use super::map::Map;
use super::tags::Tags;
use crate::markup::text_of;
use itertools::Itertools;
use roomgraph_geometry::planar::repair::union;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy};
use roomgraph_model::answers::imdf::{ImdfMapping, Opening, Relationship, Unit};
use roomgraph_model::answers::osm::{KEY, LEADS_TO, ONE_WAY};
use roomgraph_model::indoor::BoundaryId;
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::source::rules::{Restriction, Rules};
use roomgraph_model::{Assumed, CellKind, Fact, IndoorModel};
use rustc_hash::FxHashMap;

/// The node of each boundary that has one.
pub(super) type Doors = FxHashMap<BoundaryId, usize>;

/// Makes the rings of outlines. Those of one level share their corners.
struct Outlines<'m> {
    map: &'m mut Map,
    /// By their level, and their place in millimetres.
    corners: FxHashMap<(usize, [i64; 2]), usize>,
}

impl Outlines<'_> {
    fn corner(&mut self, level: usize, at: Xy) -> usize {
        let place = [at.x, at.y].map(|value| (value * 1e3).round() as i64);
        *self
            .corners
            .entry((level, place))
            .or_insert_with(|| self.map.add_node(at, Tags::default()))
    }

    /// Each of the `doors` becomes a node of the side that it lies on.
    fn add(&mut self, polygons: &[Polygon], level: usize, mut doors: Vec<usize>, tags: Tags) {
        let mut ring = |points: &[Xy]| {
            let mut nodes = Vec::new();
            for (&a, &b) in points.iter().circular_tuple_windows() {
                nodes.push(self.corner(level, a));
                let at = |door: usize| self.map.nodes[door].0;
                let is_on_side = |door: &mut usize| Segment::new(a, b).distance(at(*door)) < SURVEY;
                let on_side = doors.extract_if(.., is_on_side);
                nodes.extend(
                    on_side.sorted_by(|&p, &q| at(p).distance(a).total_cmp(&at(q).distance(a))),
                );
            }
            nodes
        };
        let rings = polygons.iter().map(|polygon| polygon.open_rings().map(&mut ring).collect());
        let rings = rings.collect();
        self.map.add_area(rings, tags);
    }
}

pub(super) fn add(
    model: &IndoorModel,
    plan: &ImdfMapping,
    levels: &Levels,
    map: &mut Map,
) -> Doors {
    let (mut doors, mut of_units) = (Doors::default(), vec![Vec::new(); plan.units.len()]);
    let related =
        FxHashMap::from_iter(plan.relationships.iter().filter_map(|r| Some((r.opening?, r))));
    for (i, opening) in plan.openings.iter().enumerate() {
        let tags = of_opening(plan, opening, related.get(&i).copied());
        let tags = tags.with("level", text_of(levels.numbers[opening.level]));
        let node = map.add_node(model.undivided().1[opening.boundary].crossing.xy(), tags);
        doors.insert(opening.boundary, node);
        opening.units.iter().flatten().for_each(|&unit| of_units[unit].push(node));
    }
    let mut tags = Vec::from_iter(plan.units.iter().map(of_unit));
    state_ways(plan, levels, &mut tags);
    let on_level = |tags: Tags, level: usize| {
        let (number, label) = (text_of(levels.numbers[level]), &plan.levels[level].label);
        tags.with_any("level:ref", Some(label).filter(|label| **label != number))
            .with("level", number)
    };
    let mut outlines = Outlines { map, corners: FxHashMap::default() };
    for ((unit, tags), doors) in plan.units.iter().zip(tags).zip(of_units) {
        if unit.cell.kind.is_space() {
            outlines.add(&unit.outline, unit.level, doors, on_level(tags, unit.level));
        }
    }
    for (i, level) in plan.levels.iter().enumerate() {
        outlines.add(
            &level.outline,
            i,
            Vec::new(),
            on_level(Tags::derived().with("indoor", "level"), i),
        );
    }
    for (i, building) in plan.buildings.iter().enumerate() {
        let its_levels = plan.levels.iter().positions(|level| level.building == i);
        let (low, high) = range(its_levels.map(|level| levels.numbers[level]));
        let tags = Tags::derived().with("building", "yes").with_any("name", building.name.as_ref());
        let tags = tags.with("min_level", text_of(low)).with("max_level", text_of(high));
        let footprint = union(&building.footprints.iter().flat_map(|(_, all)| all).collect_vec());
        outlines.add(&footprint, plan.levels.len(), Vec::new(), tags);
    }
    doors
}

fn of_unit(Unit { key, cell, rules, .. }: &Unit) -> Tags {
    let kind: &[_] = match cell.kind {
        CellKind::Corridor => &[("indoor", "corridor")],
        CellKind::Stairs => &[("indoor", "room"), ("room", "stairs"), ("stairs", "yes")],
        CellKind::Elevator => &[("indoor", "room"), ("room", "elevator"), ("elevator", "yes")],
        CellKind::Escalator => &[("indoor", "area"), ("stairs", "yes"), ("conveying", "yes")],
        CellKind::Ramp => &[("indoor", "area"), ("room", "ramp")],
        _ => &[("indoor", "room")],
    };
    let purpose =
        cell.purpose.filter(|_| cell.kind == CellKind::Room).map(|purpose| match purpose {
            Purpose::Toilet => "toilets",
            Purpose::Meeting => "conference",
            Purpose::Classroom => "class",
            other => other.name(),
        });
    (Tags::default().with_all(kind).with_any("room", purpose))
        .with_any("name", cell.name())
        .with_any(
            "ref",
            cell.sources.first().and_then(|source| source.room_number()).filter(|number| {
                !number.contains('/') || cell.sources[0].id.as_deref() != Some(number)
            }),
        )
        .with_rules(rules)
        .with_assumed(cell.assumed & Assumed::from(Fact::Step))
        .with(KEY, key)
}

/// `way` is its relationship, which a one-way door and a passage between spaces with no door have.
fn of_opening(plan: &ImdfMapping, opening: &Opening, way: Option<&Relationship>) -> Tags {
    let Opening { rules, assumed, is_exit, is_one_way, .. } = opening;
    let is_plain = *rules == Rules::default() && assumed.is_empty() && !is_one_way;
    let goal = way.filter(|_| *is_one_way).map(|way| way.ends[1]);
    let entrance = match goal {
        Some(None) if rules.restriction == Restriction::Emergency => "emergency",
        Some(None) => "exit",
        Some(Some(_)) => "entrance",
        None => "yes",
    };
    let into = goal.flatten().filter(|_| !is_exit).map(|unit| &plan.units[unit].key);
    let tags = match way {
        Some(_) if is_plain => Tags::derived(),
        _ => Tags::default().with(KEY, &opening.key),
    };
    (tags.with_door(opening.has_leaf, rules.door_type))
        .with_any("entrance", is_exit.then_some(entrance))
        .with_any("name", opening.source.and_then(|source| source.name.as_ref()))
        .with_width(
            Some(
                roomgraph_geometry::primitives::vector::legs(&opening.line)
                    .map(Segment::length)
                    .sum(),
            ),
            *assumed,
        )
        .with_rules(rules)
        .with_assumed(*assumed)
        .with_any(ONE_WAY, into)
}

/// Tags the spaces with the ways between them that no door shows.
fn state_ways(plan: &ImdfMapping, levels: &Levels, tags: &mut [Tags]) {
    let number = |unit: usize| levels.numbers[plan.units[unit].level];
    let (mut goals, mut directions) = (vec![Vec::new(); tags.len()], vec![Vec::new(); tags.len()]);
    for way in &plan.relationships {
        let [Some(from), Some(to)] = way.ends else { continue };
        let rises = number(from) <= number(to);
        let [lower, upper] = if rises { [from, to] } else { [to, from] };
        goals[lower].push(&plan.units[upper].key);
        if number(from) != number(to) {
            let direction = way.is_directed.then_some(if rises { "up" } else { "down" });
            [from, to].into_iter().for_each(|unit| directions[unit].push(direction));
        }
    }
    for ((tags, goals), directions) in tags.iter_mut().zip(goals).zip(directions) {
        let direction = directions.into_iter().all_equal_value().ok().flatten();
        let directed = std::mem::take(tags).with_any(ONE_WAY, direction);
        let goals = goals.into_iter().unique().zip(1..);
        *tags = goals.fold(directed, |tags, (goal, i)| tags.with(format!("{LEADS_TO}{i}"), goal));
    }
}
