//! Makes a graph of the outdoor network.
//!
//! Lines join where they cross on one level, and where one ends on or near another. Polygons are
//! squares, which are crossed by the shortest way between the lines and ties that they hold.

use crate::shared::features::footprints;
use roomgraph_geometry::paths::geodesic::Floor;
use roomgraph_geometry::planar::repair::union;
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::{Bounds, BoxIndex, Shape, Vector, Xy};
use roomgraph_model::indoor::BoundaryId;
use roomgraph_model::indoor::outdoors::{Outdoors, Path};
use roomgraph_model::source::attributes::Value;
use roomgraph_model::source::building::PathPart;
use roomgraph_model::{CellKind, Feature, Geometry};
use roomgraph_rules::lexicon::vocabulary;
use rustc_hash::FxHashMap;

/// An end that is this near (m) to a line is meant to lie on it.
const NEAR: f64 = 0.5;

fn tag<'a>(feature: &'a Feature, name: &str) -> Option<&'a str> {
    if let Value::Text(text) = feature.source.attributes.get(name)? { Some(text) } else { None }
}

/// A street map tags its ways, and has fences, streams and houses too.
pub(super) fn is_map(features: &[Feature]) -> bool {
    features.iter().any(|feature| tag(feature, "highway").is_some())
}

pub(super) fn is_for_walking(feature: &Feature, is_map: bool) -> bool {
    let is_open = |kind: &str| !kind.starts_with("motorway") && tag(feature, "foot") != Some("no");
    !is_map || tag(feature, "highway").is_some_and(is_open)
}

fn kind(feature: &Feature) -> CellKind {
    let mut words =
        tag(feature, "highway").into_iter().chain(feature.words.iter().map(String::as_str));
    match feature.path.as_deref() {
        Some(PathPart::Link { kind, .. }) => *kind,
        _ => words
            .find_map(vocabulary::kind)
            .filter(|kind| kind.is_vertical())
            .unwrap_or(CellKind::Corridor),
    }
}

/// The grade of a line. Lines that cross are joined only at the same grade, unlike at a bridge.
fn grade(feature: &Feature) -> (Option<f64>, [Option<&str>; 3]) {
    let level = feature.levels.first().and_then(|level| level.ordinal);
    let of_highway = |name| tag(feature, name).filter(|_| tag(feature, "highway").is_some());
    (level, ["layer", "bridge", "tunnel"].map(of_highway))
}

#[derive(Default)]
struct Graph {
    all: Outdoors,
    /// By their places, to a centimetre.
    points: FxHashMap<[i64; 2], usize>,
}

impl Graph {
    fn point(&mut self, at: Xy) -> usize {
        *self.points.entry([at.x, at.y].map(|v| (v * 100.0).round() as i64)).or_insert_with(|| {
            self.all.points.push(at);
            self.all.points.len() - 1
        })
    }

    fn add(&mut self, line: &[Xy], feature: &Feature) {
        for leg in legs(line) {
            let ends = [self.point(leg.a), self.point(leg.b)];
            let path = || Path { ends, kind: kind(feature), source: feature.source.clone() };
            self.all.paths.extend((ends[0] != ends[1]).then(path));
        }
    }
}

pub(super) fn network(features: &[Feature], ties: &[(BoundaryId, Xy)]) -> Outdoors {
    let (is_map, mut graph) = (is_map(features), Graph::default());
    let is_indoors = |feature: &Feature| {
        matches!(feature.path.as_deref(), Some(PathPart::Link { is_indoors: true, .. }))
    };
    let features =
        Vec::from_iter(features.iter().filter(|f| is_for_walking(f, is_map) && !is_indoors(f)));
    let (mut pieces, mut ends) = (Vec::new(), Vec::<Xy>::new());
    for &feature in &features {
        let Geometry::Lines(lines) = &feature.geometry else { continue };
        pieces.extend(lines.iter().flat_map(|line| legs(line)).map(|leg| (feature, leg)));
        ends.extend(lines.iter().flat_map(|line| [line.first(), line.last()]).flatten());
    }
    ends.extend(ties.iter().map(|(_, at)| *at));
    let index = BoxIndex::new(pieces.iter().map(|(_, leg)| Bounds::of_segment(*leg)));
    let mut stops = Vec::from_iter(pieces.iter().map(|(_, leg)| vec![leg.a, leg.b]));
    for (i, &(feature, leg)) in pieces.iter().enumerate() {
        for j in index.intersecting(Bounds::of_segment(leg)).into_iter().filter(|&j| j > i) {
            let crossing =
                leg.crossing(pieces[j].1).filter(|_| grade(feature) == grade(pieces[j].0));
            crossing.inspect(|&at| [i, j].into_iter().for_each(|k| stops[k].push(at)));
        }
    }

    for &end in &ends {
        for i in index.intersecting(Bounds::flat([end]).widened(NEAR)) {
            let foot = pieces[i].1.nearest(end);
            if foot.distance(end) <= NEAR {
                stops[i].push(foot);
                graph.add(&[end, foot], pieces[i].0);
            }
        }
    }
    for ((feature, leg), mut stops) in pieces.iter().zip(stops) {
        stops.sort_by(|a, b| a.distance(leg.a).total_cmp(&b.distance(leg.a)));
        graph.add(&stops, feature);
    }
    cross_squares(&features, &ends, &mut graph);
    graph.all.ties = ties.iter().map(|&(exit, at)| (exit, graph.point(at))).collect();
    graph.all
}

fn cross_squares(features: &[&Feature], ends: &[Xy], graph: &mut Graph) {
    let squares = features.iter().copied().filter(|f| matches!(f.geometry, Geometry::Polygons(_)));
    let plans = Vec::from_iter(squares.clone().flat_map(footprints));
    for plan in union(&Vec::from_iter(&plans)) {
        let reach = plan.bounds().widened(NEAR);
        let is_inside = |&end: &Xy| reach.covers(end) && plan.depth(end) > -NEAR;
        let inside = Vec::from_iter(ends.iter().copied().filter(is_inside));
        let is_part = |f: &&Feature| f.first_point().is_some_and(|at| plan.depth(at) > -NEAR);
        let Some(feature) = squares.clone().find(is_part) else { continue };
        let floor = Floor::new(plan);
        for (i, &from) in inside.iter().enumerate() {
            let paths = floor.from(from);
            for line in inside[..i].iter().filter_map(|&to| paths.to(to)) {
                graph.add(&line, feature);
            }
        }
    }
}
