//! Turns the unmapped part of a floor outline into a corridor, if an entrance leads into it.

use super::features::{polygon_geometry, shares_level};
use crate::shared::features::footprints;
use roomgraph_geometry::planar::enclosure::difference;
use roomgraph_geometry::planar::offset::opened;
use roomgraph_geometry::{Polygon, Shape, Xy};
use roomgraph_model::{CellKind, Code, Diagnostic, Feature, Role};

/// An entrance stands in a wall that is this near (m).
const REACH: f64 = 0.5;

/// What is narrower than this (m) between the rooms and the outline is their walls.
const NARROWEST: f64 = 1.5;

pub(super) fn add(features: &mut Vec<Feature>, notes: &mut Vec<Diagnostic>) {
    let of = |is_wanted: fn(Role) -> bool| {
        features.iter().filter(move |f| is_wanted(f.role) && f.geometry.is_plan())
    };
    let mut made: Vec<Feature> = Vec::new();
    for outline in of(|role| role == Role::Outline) {
        for edge in footprints(outline) {
            for entrance in of(|role| role == Role::Entrance) {
                let is_level = |other: &&Feature| shares_level(&other.levels, &entrance.levels);
                let is_on_edge = |at: &Xy| is_level(&outline) && edge.depth(*at).abs() <= REACH;
                let Some(at) = entrance.first_point().filter(is_on_edge) else { continue };
                let spaces = features.iter().chain(&made).filter(|f| f.role.is_space());
                let spaces = Vec::from_iter(spaces.filter(is_level).flat_map(footprints));
                let is_at = |plan: &Polygon| plan.depth(at) >= -REACH;
                if spaces.is_empty() || spaces.iter().any(is_at) {
                    continue;
                }
                let blank = opened(&difference(&edge, &spaces), NARROWEST);
                let Some(plan) = blank.into_iter().find(is_at) else { continue };
                let message = format!(
                    "the unmapped area of {} is taken for a corridor, as the entrance {} leads there",
                    outline.source, entrance.source
                );
                notes.push(Diagnostic::new(Code::Corridor, message).about(&outline.source));
                let (levels, role) =
                    (entrance.levels.clone(), Role::Space(Some(CellKind::Corridor)));
                let corridor =
                    Feature::new(outline.source.clone(), role, polygon_geometry(&[plan]));
                made.push(Feature { levels, site: outline.site, ..corridor });
            }
        }
    }
    features.append(&mut made);
}
