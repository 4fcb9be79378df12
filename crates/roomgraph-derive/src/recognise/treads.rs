//! Merges the treads of a stair that a plan draws one by one into one stair.

use super::features::polygon_geometry;
use crate::shared::features::footprints;
use crate::shared::spatial_index::SpatialIndex;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::polygon::{RotatedRect, buffer_segment};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Polygon, Shape, Vector};
use roomgraph_model::{CellKind, Code, Diagnostic, Feature, Geometry, Role};
use std::ops::Range;

/// The depth (m) of the deepest tread, which is a winder, and the width of a flight.
const DEEPEST_TREAD: f64 = 0.65;
const FLIGHT_WIDTH: Range<f64> = 0.5..20.0;
/// A tread that is drawn as a line covers this depth (m).
const LINE_DEPTH: f64 = 0.3;
/// Treads are drawn no further apart than this (m).
const GAP: f64 = 0.1;
/// A flight has at least so many treads, and a landing at most this area (m²).
const LEAST_TREADS: usize = 3;
const LANDING: f64 = 12.0;

/// A stair feature with one part.
struct Piece {
    feature: usize,
    plan: Polygon,
    outline: RotatedRect,
}

impl Piece {
    fn of((i, feature): (usize, &Feature)) -> Option<Self> {
        let plan = match (feature.role, &feature.geometry) {
            (Role::Space(Some(CellKind::Stairs | CellKind::Escalator)), Geometry::Polygons(_)) => {
                footprints(feature).into_iter().exactly_one().ok()?
            }
            // A line on several levels is the way along a flight.
            (Role::Space(Some(CellKind::Stairs)), Geometry::Lines(lines))
                if feature.levels.len() < 2 =>
            {
                let line = RotatedRect::around(lines.concat())
                    .filter(|line| line.width < GAP && line.length > GAP)?;
                buffer_segment(line.spine(), LINE_DEPTH / 2.0, LINE_DEPTH / 2.0)
            }
            _ => return None,
        };
        Some(Self { feature: i, outline: RotatedRect::around(plan.vertices())?, plan })
    }

    fn is_tread(&self) -> bool {
        self.outline.width <= DEEPEST_TREAD && FLIGHT_WIDTH.contains(&self.outline.length)
    }

    /// Whether it continues the flight of a tread, or is the stairwell around that.
    fn goes_with(&self, tread: &Self) -> bool {
        let touches = self.outline.intersects(tread.outline, GAP);
        // Treads follow each other across their length. Those that meet end to end are in two flights.
        let follows = self
            .outline
            .intersects(RotatedRect { length: tread.outline.length / 2.0, ..tread.outline }, GAP);
        touches && follows && (self.is_tread() || self.plan.area() <= LANDING)
            || self.plan.contains_point(tread.outline.centre) && !self.is_tread()
    }
}

pub(super) fn merge(features: &mut [Feature], notes: &mut Vec<Diagnostic>) {
    let pieces = Vec::from_iter(features.iter().enumerate().filter_map(Piece::of));
    if pieces.iter().filter(|piece| piece.is_tread()).count() < LEAST_TREADS {
        return;
    }
    let (mut joined, pieces) =
        (UnionFind::new(pieces.len()), SpatialIndex::new(pieces, |piece| piece.plan.bounds()));
    for (i, tread) in pieces.iter().enumerate().filter(|(_, piece)| piece.is_tread()) {
        for j in pieces.positions(tread.plan.bounds().widened(GAP)) {
            let [a, b] = [tread, &pieces[j]].map(|piece| &features[piece.feature]);
            let is_level = !a.levels.is_empty()
                || (a.elevation.unwrap_or(0.0) - b.elevation.unwrap_or(0.0)).abs() < DEEPEST_TREAD;
            if (a.role, &a.levels) == (b.role, &b.levels) && is_level && pieces[j].goes_with(tread)
            {
                joined.union(i, j);
            }
        }
    }
    for group in (0..pieces.len()).into_group_map_by(|&i| joined.find(i)).into_values().sorted() {
        let group = Vec::from_iter(group.into_iter().map(|i| &pieces[i]));
        let treads = group.iter().filter(|piece| piece.is_tread()).count();
        // The largest piece names the stair, since that is its stairwell if it has one.
        let Some(first) =
            least(&group, |piece| if piece.is_tread() { 0.0 } else { -piece.plan.area() })
                .filter(|_| treads >= LEAST_TREADS)
        else {
            continue;
        };
        let plans = Vec::from_iter(group.iter().map(|piece| piece.plan.clone()));
        let elevation =
            group.iter().filter_map(|piece| features[piece.feature].elevation).reduce(f64::min);
        let role = features[first.feature].role;
        group.iter().for_each(|piece| features[piece.feature].role = Role::Other);
        let stair = &mut features[first.feature];
        (stair.role, stair.elevation, stair.height) =
            (role, elevation, stair.height.filter(|_| !first.is_tread()));
        stair.geometry = polygon_geometry(&buffered(&buffered(&plans, GAP), -GAP));
        let message = format!(
            "{} and the treads that touch it are taken for one stair; treads: {treads}",
            stair.source
        );
        let note = Diagnostic::new(Code::TreadsMerged, message).about(&stair.source);
        let at = first.plan.centre().at(elevation.unwrap_or(0.0));
        notes.push(note.at(at).on_level(stair.levels.first().map(|level| &*level.label)));
    }
}
