//! Gives an outline to the stairs and lifts of a plan that are drawn as lines and points.

use super::features::{polygon_geometry, shares_level};
use super::inheritance::{barring, in_parallel, in_series, stated, with_rules};
use crate::shared::features::assume;
use crate::shared::features::footprints;
use crate::shared::spatial_index::SpatialIndex;
use roomgraph_geometry::planar::repair::union;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::primitives::polygon::{buffer_segment, disc, rectangle};
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::{Bounds, Polygon, Shape, Xy};
use roomgraph_model::{Assumed, Code, Diagnostic, Fact, Feature, Geometry, Role};
use std::collections::BTreeMap;

/// The width (m) of a flight, and of a lift, that states none.
const FLIGHT_WIDTH: f64 = 1.2;
const LIFT_WIDTH: f64 = 1.6;

fn is_vertical(feature: &Feature) -> bool {
    matches!(feature.role, Role::Space(Some(kind)) if kind.is_vertical())
}

fn is_symbol(feature: &Feature) -> bool {
    is_vertical(feature) && matches!(feature.geometry, Geometry::Lines(_) | Geometry::Points(_))
}

pub(super) fn buffer(features: &mut [Feature], notes: &mut Vec<Diagnostic>) {
    if !features.iter().any(is_symbol) {
        return;
    }
    assume(features, |f| Assumed::when(is_symbol(f) && f.width.is_none(), Fact::Width));
    let outlined = features.iter().enumerate().filter(|(_, f)| is_vertical(f) && !is_symbol(f));
    let plans = outlined
        .flat_map(|(i, f)| footprints(f).into_iter().map(move |plan| (plan, f.levels.clone(), i)));
    let drawn = SpatialIndex::new(Vec::from_iter(plans), |(plan, ..)| plan.bounds());
    let (mut count, mut copies) = (0, BTreeMap::<usize, Vec<_>>::new());
    for feature in features.iter_mut().filter(|feature| is_symbol(feature)) {
        let Some((middle, plans)) = outline(feature) else { continue };
        // The way through a stairwell that has its own outline adds only its rules.
        let mut wells = drawn
            .near(Bounds::flat([middle]))
            .filter(|(plan, levels, _)| {
                plan.contains_point(middle) && shares_level(levels, &feature.levels)
            })
            .peekable();
        if wells.peek().is_some() {
            let copy = (feature.role, barring(stated(&feature.source)));
            wells.for_each(|(.., well)| copies.entry(*well).or_default().push(copy.clone()));
            feature.role = Role::Other;
            continue;
        }
        feature.geometry = polygon_geometry(&plans);
        count += 1;
    }
    for (well, copies) in copies {
        let well = &mut features[well];
        // A stairwell that shows only an escalator still has its stairs.
        if copies.iter().any(|(role, _)| *role == well.role) {
            let shared = in_parallel(copies.into_iter().map(|(_, rules)| rules));
            well.source =
                with_rules(&well.source, in_series(stated(&well.source), shared), Assumed::NONE);
        }
    }
    let message =
        format!("stairs and lifts that are drawn as lines or points are given a width: {count}");
    notes.extend((count > 0).then(|| Diagnostic::new(Code::StairsAssumed, message)));
}

/// The midpoint of the symbol, and the polygons that it covers.
fn outline(feature: &Feature) -> Option<(Xy, Vec<Polygon>)> {
    let width = feature.width.filter(|width| (0.5..30.0).contains(width));
    let half = |usual: f64| width.unwrap_or(usual) / 2.0;
    let parts = feature.geometry.parts();
    let line: Vec<_> =
        parts.iter().flat_map(|line| legs(line)).filter(|leg| leg.length() > 0.01).collect();
    if line.is_empty() {
        let (at, half) = (*parts.first()?.first()?, half(LIFT_WIDTH));
        return Some((at, vec![rectangle(at.x - half, at.y - half, at.x + half, at.y + half)]));
    }
    let half = half(FLIGHT_WIDTH);
    let joints = line.iter().skip(1).map(|leg| disc(leg.a, half * 0.99));
    let strips: Vec<Polygon> =
        line.iter().map(|&leg| buffer_segment(leg, half, half)).chain(joints).collect();
    Some((chain::halfway(&line), union(&strips.iter().collect::<Vec<_>>())))
}
