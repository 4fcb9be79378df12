//! Finds the rooms that lie in one place, before they have solids or storeys.

use crate::shared::spatial_index::SpatialIndex;
use rayon::prelude::*;
use roomgraph_geometry::primitives::polygon::{from_points, hull};
use roomgraph_geometry::tolerance::HEADROOM;
use roomgraph_geometry::{Bounds, Polygon, Shape, Xy};
use roomgraph_model::{CellKind, Feature, Geometry, Options};
use std::sync::Arc;

/// About this many rooms of a file are compared.
const SAMPLE: usize = 200;
/// Rooms are of comparable size if neither has more than this many times the other's area.
const COMPARABLE: f64 = 3.0;
/// The extents of one room in two inputs differ by no more than this (m) on any side.
const SAME_OUTLINE: f64 = 0.5;

/// A room or corridor. Stairs and lifts are often drawn over those, and so do not count.
pub(super) struct Room<'a> {
    pub feature: &'a Feature,
    pub area: f64,
    outline: Polygon,
    centre: Xy,
    /// Its stated or likely floor height. None in a plan that states neither level nor elevation.
    pub floor: Option<f64>,
}

impl<'a> Room<'a> {
    fn of(feature: &'a Feature, options: &Options) -> Option<Self> {
        let outline = match &feature.geometry {
            _ if !feature.role.is_space()
                || feature.role.kind().is_some_and(CellKind::is_vertical) =>
            {
                return None;
            }
            Geometry::Polygons(all) => from_points(all.first()?.first()?.iter().copied()),
            Geometry::Points(_) | Geometry::Lines(_) => return None,
            geometry => hull(geometry.parts().concat()),
        };
        let by_level =
            || Some(feature.levels.first()?.ordinal.unwrap_or(0.0) * options.storey_height);
        let floor = feature
            .geometry
            .mesh()
            .map(|mesh| mesh.heights().0)
            .or_else(by_level)
            .or(feature.elevation);
        let (area, centre) = (outline.area().abs(), outline.centre());
        (area > 0.0).then_some(Self { feature, area, outline, centre, floor })
    }

    pub fn file(&self) -> &'a Arc<str> {
        &self.feature.source.file
    }

    pub fn shares_storey(&self, other: &Self) -> bool {
        match (self.feature.levels.first(), other.feature.levels.first()) {
            (Some(a), Some(b))
                if self.feature.geometry.is_plan() || other.feature.geometry.is_plan() =>
            {
                a.label == b.label || a.ordinal.is_some() && a.ordinal == b.ordinal
            }
            _ => self.floor.zip(other.floor).is_none_or(|(a, b)| (a - b).abs() < HEADROOM),
        }
    }

    pub fn is_comparable(&self, other: &Self) -> bool {
        (1.0 / COMPARABLE..COMPARABLE).contains(&(self.area / other.area))
    }

    /// Whether the two have nearly the same extent in plan.
    pub fn coincides(&self, other: &Self) -> bool {
        let [a, b] = [self, other].map(|room| room.outline.bounds());
        [a.min - b.min, a.max - b.max]
            .iter()
            .all(|offset| offset.x.abs().max(offset.y.abs()) <= SAME_OUTLINE)
    }
}

pub(super) struct Rooms<'a>(SpatialIndex<Vec<Room<'a>>>);

impl<'a> Rooms<'a> {
    pub fn new(features: impl Iterator<Item = &'a Feature>, options: &Options) -> Self {
        let features = Vec::from_iter(features.filter(|f| f.role.is_space()));
        let rooms =
            features.into_par_iter().filter_map(|f| Room::of(f, options)).collect::<Vec<_>>();
        Self(SpatialIndex::new(rooms, |room| room.outline.bounds()))
    }

    pub fn all(&self) -> &[Room<'a>] {
        &self.0
    }

    pub fn sample<T>(rooms: &[T]) -> impl Iterator<Item = &T> {
        rooms.iter().step_by(rooms.len() / SAMPLE + 1)
    }

    /// The other rooms, on any floor, in which the centre of this one lies.
    pub fn around<'s>(&'s self, room: &'s Room<'a>) -> impl Iterator<Item = &'s Room<'a>> {
        let near = self.0.near(Bounds::flat([room.centre]).with_heights(f64::MIN, f64::MAX));
        near.filter(move |other| {
            !std::ptr::eq(room, *other) && other.outline.contains_point(room.centre)
        })
    }
}
