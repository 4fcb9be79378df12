//! Snaps nearly coincident outlines together, by vertex snapping followed by edge snapping.
//!
//! Each vertex moves onto the nearest vertex of an earlier volume within the tolerance. Each edge
//! is then rerouted through the vertices of other volumes that are that close to it. Volumes that
//! need no change are left exactly as they are.

use crate::contacts::side::Sides;
use crate::primitives::polygon::from_rings;
use crate::primitives::vector::least;
use crate::tolerance::STRAIGHT;
use crate::{Bounds, Prism, Segment, Shape, Vector, Volume, Xy};
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// For each volume its snapped form, or nothing if it stays as it is. The list is empty if all do.
pub fn snapped(volumes: &[&Volume], sides: &Sides, tolerance: f64) -> Vec<Option<Volume>> {
    let strays = sides.with_neighbours(tolerance, |side, near| {
        let strays = near.iter().filter(|&&other| is_stray(sides, [side, other], tolerance));
        Vec::from_iter(strays.map(|&other| (side, other)))
    });
    if strays.iter().all(Vec::is_empty) {
        return Vec::new();
    }
    let mut near = vec![Vec::new(); sides.all.len()];
    strays.into_iter().flatten().for_each(|(side, other)| near[side].push(other));
    let mut places: Vec<Xy> = sides.all.iter().map(|side| side.segment.a).collect();
    for (i, side) in sides.all.iter().enumerate() {
        let earlier = near[i].iter().filter(|&&j| sides.all[j].owner < side.owner);
        let distance = |p: &Xy| p.distance(side.segment.a);
        let target = least(earlier.map(|&j| places[j]), distance);
        places[i] = target.filter(|p| distance(p) <= tolerance * 1.5).unwrap_or(places[i]);
    }
    let redraw = |(owner, volume): (usize, &&Volume)| {
        let range = sides.of(owner);
        if range.clone().all(|i| near[i].is_empty()) {
            return None;
        }
        let moves = range.clone().map(|i| (sides.all[i].segment.a.key(), places[i])).collect();
        let guides: Vec<Xy> = range.flat_map(|i| &near[i]).map(|&j| places[j]).collect();
        redrawn(volume, &moves, &guides, tolerance)
    };
    volumes.par_iter().enumerate().map(redraw).collect()
}

/// Whether the second side is of another volume, and starts near the first but not exactly on it.
fn is_stray(sides: &Sides, pair: [usize; 2], tolerance: f64) -> bool {
    let [this, other] = pair.map(|i| &sides.all[i]);
    let (vertex, start) = (other.segment.a, this.segment.a);
    let around = || Bounds::flat([vertex]).widened(2.0 * tolerance);
    other.owner != this.owner && this.segment.box_meets(around()) && {
        let to_side = this.segment.distance(vertex);
        let is_near_start = || (STRAIGHT / 2.0..=tolerance).contains(&vertex.distance(start));
        to_side <= tolerance && (to_side > STRAIGHT / 2.0 || is_near_start())
    }
}

fn redrawn(
    volume: &Volume,
    moves: &FxHashMap<(u64, u64), Xy>,
    guides: &[Xy],
    tolerance: f64,
) -> Option<Volume> {
    let index = crate::BoxIndex::new(guides.iter().map(|&p| Bounds::flat([p])));
    let redraw = |ring: &[Xy]| {
        let ring = ring.iter().map(|p| moves.get(&p.key()).copied().unwrap_or(*p)).collect_vec();
        let mut drawn = Vec::with_capacity(ring.len());
        for (i, &a) in ring.iter().enumerate() {
            let edge = Segment::new(a, ring[(i + 1) % ring.len()]);
            let near = index.select(guides, Bounds::of_segment(edge).widened(tolerance));
            let progress = |p: &Xy| (*p - a).dot(edge.direction());
            let inner = tolerance / 2.0..edge.length() - tolerance / 2.0;
            let is_stop = |p: &Xy| edge.distance(*p) <= tolerance && inner.contains(&progress(p));
            let stops = near.copied().filter(is_stop);
            drawn.push(a);
            drawn.extend(stops.sorted_by(|p, q| progress(p).total_cmp(&progress(q))));
        }
        drawn
    };
    let prisms: Vec<Prism> = (volume.prisms().iter())
        .map(|p| Prism { plan: from_rings(p.plan.open_rings().map(redraw)), span: p.span })
        .collect();
    if prisms == volume.prisms() {
        return None;
    }
    // A volume about as thin as the tolerance would collapse; it is better left alone.
    Volume::union(&prisms).into_iter().next().filter(|new| new.size() > volume.size() * 0.7)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;

    fn snap_across(gap: f64) -> Vec<Option<Volume>> {
        let rooms =
            [0., 4. + gap].map(|x| Volume::from(Prism::flat(rectangle(x, 0., x + 4., 4.), 0., 3.)));
        let rooms = Vec::from_iter(&rooms);
        snapped(&rooms, &Sides::new(&rooms), 0.05)
    }

    #[test]
    fn the_later_room_moves_onto_the_earlier() {
        let changes = snap_across(0.03);
        assert!(changes[0].is_none());
        assert_eq!(changes[1].as_ref().unwrap().bounds().min.x, 4.);
    }

    #[test]
    fn a_gap_wider_than_the_tolerance_stays() {
        assert!(snap_across(0.2).is_empty());
    }
}
