//! Collects what a plan shows outside its doors: railings, outdoor labels and floor outlines.

use crate::shared::features::footprints;
use crate::shared::spatial_index::SpatialIndex;
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::{Bounds, Polygon, Segment, Shape, Xy};
use roomgraph_model::{Feature, Level, LevelName, Role};
use roomgraph_rules::lexicon::room_names::{self, Outdoor};

#[derive(Default)]
pub(crate) struct Surroundings {
    pub railings: OnLevels<Segment>,
    /// Balconies, terraces and porches that are only a label, each with its name.
    pub places: OnLevels<(Xy, Outdoor, String)>,
    pub outlines: OnLevels<Polygon>,
}

/// Things, each on some levels or on all.
pub(crate) struct OnLevels<T>(SpatialIndex<Vec<(T, Vec<LevelName>)>>);

impl<T> Default for OnLevels<T> {
    fn default() -> Self {
        Self(SpatialIndex::default())
    }
}

impl<T> OnLevels<T> {
    fn new(
        features: &[Feature],
        of: impl Fn(&Feature) -> Vec<T>,
        bounds: impl Fn(&T) -> Bounds,
    ) -> Self {
        let plans = features.iter().filter(|feature| feature.geometry.is_plan());
        let all = plans.flat_map(|f| of(f).into_iter().map(|item| (item, f.levels.clone())));
        Self(SpatialIndex::new(Vec::from_iter(all), |(item, _)| bounds(item)))
    }

    pub fn near(&self, bounds: Bounds, level: &Level) -> impl Iterator<Item = &T> {
        let is_level =
            |name: &LevelName| name.label == level.label || name.ordinal == Some(level.ordinal);
        let near = self.0.near(bounds);
        near.filter(move |(_, levels)| levels.is_empty() || levels.iter().any(is_level))
            .map(|(item, _)| item)
    }
}

impl Surroundings {
    pub fn new(features: &[Feature]) -> Self {
        let railings = |feature: &Feature| {
            let is_named =
                || feature.words.iter().any(|word| word.to_lowercase().contains("railing"));
            match feature.role == Role::Railing || feature.role == Role::Wall && is_named() {
                true => feature.geometry.parts().iter().flat_map(|line| legs(line)).collect(),
                false => Vec::new(),
            }
        };
        let place = |feature: &Feature| {
            let name = feature.source.name.as_ref().filter(|_| feature.role == Role::Label)?;
            Some((feature.first_point()?, room_names::outdoor(name)?, name.clone()))
        };
        let outlines =
            |f: &Feature| if f.role == Role::Outline { footprints(f) } else { Vec::new() };
        Self {
            railings: OnLevels::new(features, railings, |line| Bounds::of_segment(*line)),
            places: OnLevels::new(features, |f| Vec::from_iter(place(f)), |p| Bounds::flat([p.0])),
            outlines: OnLevels::new(features, outlines, Shape::bounds),
        }
    }
}
