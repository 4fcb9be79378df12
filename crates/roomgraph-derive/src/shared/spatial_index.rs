//! A list of items that can be searched by bounding box.

use roomgraph_geometry::solid::collection;
use roomgraph_geometry::solid::overlap::{intrudes, overlaps};
use roomgraph_geometry::{Bounds, BoxIndex, Segment, Shape, Volume, Xy};
use std::ops::Deref;

/// `List` is a `Vec` or a borrowed slice. Searches return items in the order of the list.
pub struct SpatialIndex<List> {
    items: List,
    index: BoxIndex,
}

impl<T, List: Deref<Target = [T]>> SpatialIndex<List> {
    pub fn new(items: List, bounds: impl Fn(&T) -> Bounds) -> Self {
        Self { index: BoxIndex::new(items.iter().map(bounds)), items }
    }

    /// The positions of the items whose boxes intersect `query`.
    pub fn positions(&self, query: Bounds) -> impl Iterator<Item = usize> + use<T, List> {
        self.index.intersecting(query).into_iter()
    }

    /// The items whose boxes intersect `query`.
    pub fn near<'a>(&'a self, query: Bounds) -> impl Iterator<Item = &'a T>
    where
        T: 'a,
    {
        self.positions(query).map(|i| &self.items[i])
    }
}

impl<'a, T: AsRef<Volume> + Sync> SpatialIndex<&'a [T]> {
    pub fn of_solids(items: &'a [T]) -> Self {
        Self { index: collection::index(items), items }
    }

    /// The solids whose interiors overlap `volume`, with their positions.
    pub fn overlapping(&self, volume: &Volume) -> impl Iterator<Item = (usize, &'a T)> {
        let near = self.positions(volume.bounds()).map(|i| (i, &self.items[i]));
        near.filter(move |(_, solid)| overlaps(volume, solid.as_ref()))
    }

    /// The solids that overlap `volume`, if only by a corner.
    pub fn intruding(&self, volume: &Volume) -> impl Iterator<Item = &'a T> {
        let near = self.positions(volume.bounds()).map(|i| &self.items[i]);
        near.filter(move |solid| intrudes(volume, solid.as_ref()))
    }

    /// The solids before position `i` that overlap the solid at that position, if only by a corner.
    pub fn intruding_earlier(&self, i: usize) -> impl Iterator<Item = &'a T> {
        let volume = self.items[i].as_ref();
        let earlier =
            self.positions(volume.bounds()).filter(move |&j| j < i).map(|j| &self.items[j]);
        earlier.filter(move |solid| intrudes(volume, solid.as_ref()))
    }

    /// The points at which a horizontal ray at height `z` crosses the footprints of the solids.
    pub fn ray_hits(&self, ray: Segment, z: f64) -> impl Iterator<Item = Xy> {
        let near = self.near(Bounds::of_segment(ray).with_heights(z, z));
        let edges = near.flat_map(|solid| solid.as_ref().footprint().edges());
        edges.filter_map(move |edge| ray.crossing(edge))
    }
}

impl<List> Deref for SpatialIndex<List> {
    type Target = List;

    fn deref(&self) -> &List {
        &self.items
    }
}

impl<T> Default for SpatialIndex<Vec<T>> {
    fn default() -> Self {
        Self::new(Vec::new(), |_| Bounds::EMPTY)
    }
}
