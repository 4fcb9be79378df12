//! Iterated snap rounding: makes solids that meet also do so in the rounded output coordinates.
//!
//! Rounding leaves a door's corner slightly inside or beside the slanted wall that it stands on. So
//! vertices are rounded to the output grid, near ones are merged, and each edge is rerouted through
//! the nearby vertices of its neighbours. Two solids then share the same vertex chain along their
//! wall. A vertex on an axis-parallel edge is already exactly on it, and is not inserted. Floors
//! and ceilings that nearly meet get the same height.
//!
//! An edge is rerouted through each vertex at most once, which bounds the size of the result.

use crate::primitives::polygon::ring_area;
use crate::primitives::vector::legs;
pub use crate::solid::levelling::Solid;
use crate::tolerance::{SURVEY, WELD};
use crate::{Bounds, BoxIndex, Polygon, Prism, Segment, Shape, Vector, Xy, Xyz, map_by_place};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// Points closer than this (m) are snapped together. It exceeds the weld distance, so that building
/// a shell from the result merges no further vertices.
pub const REACH: f64 = 1.25 * WELD;

/// Rings are compared in runs of at most so many edges.
const RUN: usize = 6;

/// A bent edge may come near further corners; this many rounds settle real plans.
const ROUNDS: usize = 12;

/// A stretch of a ring, with both its ends.
struct Run {
    points: SmallVec<[Xy; RUN + 1]>,
    solid: u32,
    prism: u32,
    ring: u32,
}

/// The vertices of one edge of a run, from its start to its end, as it is bent so far.
type Chain = Vec<Xy>;

/// The solids that have to change, by their positions. `written` gives a point as it will be read.
pub fn conformed(
    solids: &[Solid],
    written: impl Fn(Xyz) -> Xyz + Sync,
) -> FxHashMap<usize, Vec<Prism>> {
    let all = solids.par_iter().enumerate();
    let all = all.flat_map_iter(|(i, solid)| solid.prisms.iter().enumerate().map(move |p| (i, p)));
    let (mut runs, boxes): (Vec<Run>, Vec<Bounds>) =
        all.flat_map_iter(|(solid, (i, prism))| runs_of(prism, [solid, i], &written)).unzip();
    let index = BoxIndex::of(boxes);
    let neighbours = |runs: &[Run], i: usize| {
        let (run, bounds) = (&runs[i], index.bounds(i));
        let mut near = index.intersecting(bounds.widened(2.0 * REACH));
        near.retain(|&j| {
            let [a, b] = [run, &runs[j]].map(|run| run.solid as usize);
            let is_beside = || bounds.common(index.bounds(j)).size().z > WELD / 2.0;
            match a == b {
                true => run.prism != runs[j].prism,
                false => solids[a].group == solids[b].group && is_beside(),
            }
        });
        near
    };
    let strays = |runs: &[Run], i: usize| {
        let reach = Bounds::flat(runs[i].points.iter().copied()).widened(REACH);
        let corners = neighbours(runs, i).into_iter().flat_map(|j| &runs[j].points);
        let is_stray = |&p: &Xy| reach.covers(p) && legs(&runs[i].points).any(|e| misses(e, p));
        Vec::from_iter(corners.copied().filter(is_stray))
    };
    let unsettled = |runs: &[Run], among: Vec<usize>| -> Vec<(usize, Vec<Xy>)> {
        let found =
            map_by_place(among.len(), |k| index.bounds(among[k]), |k| strays(runs, among[k]));
        among.into_iter().zip(found).filter(|(_, corners)| !corners.is_empty()).collect()
    };

    let mut open = unsettled(&runs, (0..runs.len()).collect());
    let mut changed = Vec::new();
    let moves = welds(&runs, &open);
    if !moves.is_empty() {
        let weld = |(i, run): (usize, &mut Run)| {
            let before = run.points.clone();
            run.points.iter_mut().for_each(|p| *p = moves.get(&p.key()).copied().unwrap_or(*p));
            (run.points != before).then_some(i)
        };
        changed = runs.par_iter_mut().enumerate().filter_map(weld).collect();
        open = unsettled(&runs, (0..runs.len()).collect());
    }
    let mut chains_of_runs: FxHashMap<usize, Vec<Chain>> = FxHashMap::default();
    for _ in 0..ROUNDS {
        open.retain(|(i, corners)| {
            let points = &mut runs[*i].points;
            let straight = || legs(points).map(|edge| vec![edge.a, edge.b]).collect();
            let chains = chains_of_runs.entry(*i).or_insert_with(straight);
            let count = points.len();
            bend(chains, corners);
            points.truncate(1);
            points.extend(chains.iter().flat_map(|chain| &chain[1..]).copied());
            points.len() > count
        });
        changed.extend(open.iter().map(|(i, _)| *i));
        let around =
            open.par_iter().flat_map_iter(|&(i, _)| neighbours(&runs, i).into_iter().chain([i]));
        let mut around: Vec<usize> = around.collect();
        around.par_sort_unstable();
        around.dedup();
        open = unsettled(&runs, around);
    }

    let heights = crate::solid::levelling::levelled(solids, &written);
    let mut changed = Vec::from_iter(changed.into_iter().map(|i| runs[i].solid as usize));
    changed.par_extend((0..solids.len()).into_par_iter().filter(|&i| match solids[i].prisms {
        [only] => !crate::planar::necks::pinches(&only.plan.exterior().0).is_empty(),
        // The shell of several prisms welds them, and has to start from what its neighbours see.
        _ => true,
    }));
    changed.extend(heights.keys().map(|&[solid, ..]| solid));
    changed.par_sort_unstable();
    changed.dedup();
    let redraw = |solid: usize| {
        let start = runs.partition_point(|run| (run.solid as usize) < solid);
        let its_runs = &runs[start..runs.partition_point(|run| run.solid as usize <= solid)];
        let prism = |same: &[Run]| {
            let i = same[0].prism as usize;
            let mut span = solids[solid].prisms[i].span;
            for (k, plane) in [&mut span.floor, &mut span.ceiling].into_iter().enumerate() {
                *plane = heights.get(&[solid, i, k]).copied().unwrap_or(*plane);
            }
            Some(Prism { plan: plan_of(same)?, span })
        };
        let prisms = Vec::from_iter(its_runs.chunk_by(|a, b| a.prism == b.prism).filter_map(prism));
        (!prisms.is_empty()).then_some((solid, prisms))
    };
    changed.into_par_iter().filter_map(redraw).collect()
}

fn runs_of<'a>(
    prism: &'a Prism,
    [solid, rank]: [usize; 2],
    written: &'a impl Fn(Xyz) -> Xyz,
) -> impl Iterator<Item = (Run, Bounds)> + 'a {
    let Bounds { min, max } = prism.bounds();
    let rings = std::iter::once(prism.plan.exterior()).chain(prism.plan.interiors());
    rings.zip(0..).flat_map(move |(line, ring)| {
        (0..line.0.len().saturating_sub(1)).step_by(RUN).map(move |start| {
            let points = line.0[start..].iter().take(RUN + 1).map(|p| written(p.at(0.0)).xy());
            let run =
                Run { points: points.collect(), solid: solid as u32, prism: rank as u32, ring };
            // Prisms of one solid that lie on one another are neighbours too.
            let bounds = Bounds::flat(run.points.iter().copied());
            (run, bounds.with_heights(min.z - WELD / 8.0, max.z + WELD / 8.0))
        })
    })
}

/// Whether the edge passes near the point, but not through it.
fn misses(edge @ Segment { a, b }: Segment, p: Xy) -> bool {
    let is_on = |a: Xy, b: Xy, p: Xy| {
        a.x == p.x && b.x == p.x && (a.y - p.y).abs().min((b.y - p.y).abs()) >= REACH
    };
    let swapped = |p: Xy| crate::xy(p.y, p.x);
    edge.box_meets(Bounds { min: p.at(0.0), max: p.at(0.0) }.widened(REACH))
        && p != a
        && p != b
        && !(is_on(a, b, p) || is_on(swapped(a), swapped(b), swapped(p)))
        && edge.distance(p) < REACH
}

/// Where each corner goes that nearly coincides with others: to that of the first solid.
fn welds(runs: &[Run], strays: &[(usize, Vec<Xy>)]) -> FxHashMap<(u64, u64), Xy> {
    // Two corners that an edge will pass through are welded even if their own solids do not meet.
    let pairs = strays.iter().flat_map(|(i, corners)| {
        let index = BoxIndex::new(corners.iter().map(|&p| Bounds::flat([p])));
        runs[*i].points.iter().chain(corners).flat_map(move |&point| {
            let near = index.intersecting(Bounds::flat([point]).widened(REACH)).into_iter();
            let near = near.map(move |k| corners[k]);
            near.filter(move |p| *p != point && p.distance(point) < REACH).map(move |p| [point, p])
        })
    });
    let (mut places, mut ranks) = (Vec::new(), FxHashMap::default());
    let mut rank = |point: Xy| {
        *ranks.entry(point.key()).or_insert_with(|| {
            places.push(point);
            places.len() - 1
        })
    };
    let pairs = Vec::from_iter(pairs.map(|pair| pair.map(&mut rank)));
    let leaders = crate::solid::levelling::leaders(places.len(), pairs);
    let moved = places.iter().zip(leaders).map(|(&point, leader)| (point, places[leader]));
    let moved = moved.filter(|(from, to)| from != to && from.distance(*to) < SURVEY);
    moved.map(|(from, to)| (from.key(), to)).collect()
}

/// Takes each chain through the corners that it misses and does not have yet. In a cluster of corners
/// every leg between two misses a third, so without that condition the chain would grow in each round.
fn bend(chains: &mut [Chain], corners: &[Xy]) {
    let index = BoxIndex::new(corners.iter().map(|&p| Bounds::flat([p])));
    for chain in chains {
        let mut visited = FxHashSet::from_iter(chain.iter().map(|p| p.key()));
        let mut bent = chain[..1].to_vec();
        for edge in legs(chain) {
            let near = index.intersecting(Bounds::of_segment(edge).widened(REACH));
            let progress = |p: Xy| (p - edge.a).dot(edge.b - edge.a);
            let stops = near.into_iter().map(|i| corners[i]).filter(|&p| misses(edge, p));
            let stops = stops.filter(|&p| progress(p) > 0.0 && progress(p) < progress(edge.b));
            // The bits of a positive float sort as the float does.
            let stops = BTreeMap::from_iter(stops.map(|p| (progress(p).to_bits(), p)));
            bent.extend(stops.into_values().filter(|p| visited.insert(p.key())).chain([edge.b]));
        }
        *chain = bent;
    }
}

/// The plan of a prism, without what has collapsed to a line, or nearly.
fn plan_of(runs: &[Run]) -> Option<Polygon> {
    let ring = |same: &[Run]| {
        let mut ring: Vec<Xy> = Vec::new();
        for &point in same.iter().flat_map(|run| &run.points) {
            match ring[..] {
                [.., last] if last == point => {}
                [.., before, _] if before == point => _ = ring.pop(),
                _ => ring.push(point),
            }
        }
        while let [_, second, .., before, _] = ring[..]
            && second == before
        {
            ring.pop();
            ring.remove(0);
        }
        let ring = crate::planar::necks::without_pinches(ring);
        (ring.len() > 3 && ring_area(&ring).abs() > REACH * REACH).then_some(geo::LineString(ring))
    };
    let mut rings = runs.chunk_by(|a, b| a.ring == b.ring).map(ring);
    Some(Polygon::new(rings.next()??, rings.flatten().collect())).filter(|plan| plan.area() > 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::{from_points, rectangle};
    use crate::solid::polyhedron::Polyhedron;
    use crate::solid::shell::shell_of;
    use crate::xy;

    fn written(p: Xyz) -> Xyz {
        let [x, y, z] = p.to_array().map(|v| (v * 1e4).round() / 1e4);
        Xyz::new(x, y, z)
    }

    fn changes(prisms: &[Prism]) -> FxHashMap<usize, Vec<Prism>> {
        conformed(
            &Vec::from_iter(prisms.chunks(1).map(|prisms| Solid { prisms, group: 0 })),
            written,
        )
    }

    #[test]
    fn a_door_meets_its_slanted_wall_exactly() {
        for degrees in (1..90).step_by(7) {
            let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
            let turned = |plan: Polygon, height: f64| {
                let turn = |p: Xy| xy(p.x * cos - p.y * sin, p.x * sin + p.y * cos);
                Prism::flat(from_points(plan.vertices().map(turn)), 0.0, height)
            };
            let room = turned(rectangle(0., 0., 7., 4.), 2.7);
            let door = turned(rectangle(2., 4., 2.9, 4.2), 2.1);
            let new = changes(&[room, door.clone()]);
            let [room, door] = [&new[&0][..], &[door]].map(|prisms| {
                let mut faces = shell_of(prisms);
                faces.iter_mut().flat_map(|f| &mut f.rings[0]).for_each(|p| *p = written(*p));
                Polyhedron::new(&faces)
            });
            assert!(room.touches(&door) && room.overlap(&door).is_none(), "{degrees}");
        }
    }

    #[test]
    fn an_edge_passes_each_corner_of_a_cluster_once() {
        let corners = [xy(1.0, 0.001), xy(1.001, -0.001), xy(1.002, 0.0012), xy(1.0005, 0.002)];
        let mut chains = [vec![xy(0., 0.), xy(2., 0.0001)]];
        (0..ROUNDS).for_each(|_| bend(&mut chains, &corners));
        assert_eq!(chains[0].len(), 2 + corners.len());
    }

    #[test]
    fn what_meets_along_an_axis_stays_as_it_is() {
        let plans = [rectangle(0., 0., 7., 0.1 + 0.2), rectangle(2., 0.3, 2.9, 0.5)];
        assert!(changes(&plans.map(|plan| Prism::flat(plan, 0.0, 2.0))).is_empty());
    }

    #[test]
    fn a_millimetre_between_corners_or_floors_is_closed() {
        let new = changes(&[
            Prism::flat(rectangle(0., 0., 4., 4.), 0.0, 3.001),
            Prism::flat(rectangle(4.001, 0., 8., 4.), 0.0, 2.0),
            Prism::flat(rectangle(0., 0., 3., 3.), 3.0, 6.0),
        ]);
        assert_eq!(new[&0][0].bounds().max.z, 3.0);
        assert_eq!(new[&1][0].bounds().min.x, 4.0);
    }
}
