//! Vertical decomposition: converts faces, watertight or not, into the prisms that they enclose.
//!
//! Only non-vertical faces (caps) are used. Over each region of their planar arrangement, a
//! vertical ray enters and leaves the volume at alternate caps (the even-odd rule). So cracks,
//! missing walls, flipped normals and triangulated faces do not affect the result.

use crate::planar::arrangement::{Arrangement, Region};
use crate::planar::repair::repair;
use crate::primitives::plane::Span;
use crate::primitives::polygon::RotatedRect;
use crate::primitives::vector::{least, range};
use crate::solid::combine::{group, merged, volumes};
use crate::solid::overlap::overlaps;
use crate::tolerance::{HEADROOM, SURVEY, VALIDATOR_WELD};
use crate::{Face, Plane, Polygon, Prism, Segment, Shape, Volume, Xy, Xyz};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

/// A body no thicker than this (m) is a wall or slab, not a room.
const BODY: f64 = 0.7;

pub struct Enclosed {
    pub volumes: Vec<Volume>,
    /// Whether much of the floor had no ceiling over it, and was extruded.
    pub extruded: bool,
}

/// `is_solid` says that the faces claim to bound the volume and nothing else. A floor with
/// neither ceiling nor walls is extruded by `default_height`.
pub fn enclosed(faces: &[Face], is_solid: bool, default_height: f64) -> Enclosed {
    let faces = if is_solid { faces.iter().collect() } else { without_bodies(faces) };
    let (low, high) = range(faces.iter().flat_map(|f| f.exterior()).map(|p| p.z));
    let caps = caps(&faces);
    if caps.is_empty() {
        return within_walls(&faces, Span::flat(low, high));
    }
    if let Some(prism) = upright_prism(&caps) {
        return Enclosed { volumes: vec![prism.into()], extruded: false };
    }
    let plans: Vec<&Polygon> = caps.iter().map(|(plan, _)| plan).collect();
    let arrangement = Arrangement::new(plans.iter().flat_map(|plan| plan.edges()), SURVEY);

    let is_flat = high - low < HEADROOM / 2.0;
    let is_floor = |plane: Plane, at: Xy| is_flat || plane.z(at) < (low + high) / 2.0;
    let top = Plane::flat(if is_flat { low + default_height } else { high });
    let main_ceiling = caps.iter().find(|(plan, plane)| !is_floor(*plane, plan.centre()));
    let ceiling = main_ceiling.map(|cap| cap.1).filter(|p| p.steepness() == 0.0).unwrap_or(top);
    let has_floor = caps.iter().any(|(plan, plane)| is_floor(*plane, plan.centre()));

    let (mut whole, mut guessed) = (0.0, 0.0);
    let covers = arrangement.covers(&plans);
    let columns = covers.iter().zip(&arrangement.regions).map(|(cover, region)| {
        let at = region.sample;
        let mut planes: Vec<Plane> = cover.iter().map(|&i| caps[i].1).collect();
        planes.sort_by(|a, b| a.z(at).total_cmp(&b.z(at)));
        planes.dedup();
        let (spans, tally) = match planes[..] {
            [] => return Vec::new(),
            [floor] if is_floor(floor, at) => (vec![Span { floor, ceiling }], &mut guessed),
            [ceiling] if !has_floor => {
                (vec![Span { floor: Plane::flat(low), ceiling }], &mut guessed)
            }
            [_] => return Vec::new(),
            _ => (paired(&planes, at, is_solid), &mut whole),
        };
        *tally += region.area;
        merged(spans, at)
    });
    let volumes = volumes(&arrangement, &columns.collect::<Vec<_>>());
    Enclosed { volumes, extruded: guessed > 0.1 * (whole + guessed) }
}

/// Most rooms have a level ceiling over just their level floor, and need no arrangement.
fn upright_prism(caps: &[(Polygon, Plane)]) -> Option<Prism> {
    let [(a, first), (b, second)] = caps else { return None };
    let (low, high) = range([first, second].map(|plane| plane.z(Xy::zero())));
    let is_plain = first.steepness() + second.steepness() == 0.0
        && high - low > BODY
        && a.interiors().len() + b.interiors().len() == 0
        && a.exterior().0.len() == b.exterior().0.len()
        && a.exterior().0.len() < 64
        && a.edges()
            .all(|edge| edge.length() > 2.0 * SURVEY && b.edges().any(|other| other == edge));
    let repaired = is_plain.then(|| repair(vec![a.exterior().0.clone()]))?;
    let plan = repaired.polygons.into_iter().next_back().filter(|_| repaired.fault.is_none())?;
    (plan.mean_width() > BODY / 2.0).then(|| Prism::flat(plan, low, high))
}

/// Like [`enclosed`], for a solid that may have inner shells. These are subtracted even where they
/// touch the outer shell, as a shaft in a hall does.
pub fn with_cavities(faces: &[Face], default_height: f64) -> Vec<Volume> {
    let (mut joined, mut first) = (UnionFind::<usize>::new(faces.len()), FxHashMap::default());
    for (i, face) in faces.iter().enumerate() {
        face.edges()
            .for_each(|(a, b)| _ = joined.union(i, *first.entry(edge_key(a, b)).or_insert(i)));
    }
    let mut shells = Vec::new();
    (0..faces.len()).for_each(|i| group(&mut shells, joined.find(i), i));
    let whole = || enclosed(faces, true, default_height).volumes;
    if shells.len() < 2 {
        return whole();
    }
    let faces_of = |members: &[usize]| members.iter().map(|&i| faces[i].clone()).collect();
    let shells: Vec<Vec<Face>> = shells.iter().map(|(_, members)| faces_of(members)).collect();
    let mut parts: Vec<Volume> =
        shells.iter().flat_map(|shell| enclosed(shell, true, default_height).volumes).collect();
    parts.sort_by(|a, b| b.size().total_cmp(&a.size()));
    match parts.split_first() {
        Some((outer, inner))
            if shells.iter().all(|shell| is_watertight(shell))
                && inner.iter().all(|part| overlaps(part, outer)) =>
        {
            outer.without(inner.iter().flat_map(Volume::prisms))
        }
        _ => whole(),
    }
}

/// What upright faces close in, if there is neither floor nor ceiling.
fn within_walls(faces: &[&Face], span: Span) -> Enclosed {
    let feet =
        faces.iter().flat_map(|face| face.edges()).map(|(a, b)| Segment::new(a.xy(), b.xy()));
    let arrangement = Arrangement::new(feet, SURVEY);
    let column = |region: &Region| Vec::from_iter((!region.is_outside).then_some(span));
    let volumes = volumes(&arrangement, &arrangement.regions.iter().map(column).collect_vec());
    Enclosed { extruded: !volumes.is_empty(), volumes }
}

/// The plan and plane of each face that is not vertical, largest first. Faces in one plane, give
/// or take the survey, get the very same plane.
fn caps(faces: &[&Face]) -> Vec<(Polygon, Plane)> {
    let mut caps: Vec<(&Face, Xyz)> =
        faces.iter().filter(|f| !f.is_vertical()).map(|&f| (f, f.area_vector())).collect();
    caps.sort_by(|a, b| b.1.z.abs().total_cmp(&a.1.z.abs()));
    let mut planes: Vec<Plane> = Vec::new();
    let mut cap = |(face, normal): (&Face, Xyz)| {
        let fits =
            |plane: &Plane| face.exterior().iter().all(|p| (plane.z(p.xy()) - p.z).abs() <= SURVEY);
        let plane = planes.iter().copied().find(fits).unwrap_or_else(|| {
            let level = Plane::flat((face.middle().z * 1e6).round() / 1e6);
            planes.push(if fits(&level) { level } else { Plane::through(face.middle(), normal) });
            planes[planes.len() - 1]
        });
        (face.plan(), plane)
    };
    caps.into_iter().map(&mut cap).collect()
}

/// The spans between two or more planes, in ascending order.
fn paired(mut planes: &[Plane], at: Xy, is_solid: bool) -> Vec<Span> {
    // Loose floors and ceilings may be slabs, with a face on either side.
    let is_slab = |a: &Plane, b: &Plane| !is_solid && b.z(at) - a.z(at) <= BODY;
    while let [a, b, _, ..] = planes
        && is_slab(a, b)
    {
        planes = &planes[1..];
    }
    while let [.., _, a, b] = planes
        && is_slab(a, b)
    {
        planes = &planes[..planes.len() - 1];
    }
    if planes.len() % 2 == 1 {
        return vec![Span { floor: planes[0], ceiling: planes[planes.len() - 1] }];
    }
    planes.iter().tuples().map(|(&floor, &ceiling)| Span { floor, ceiling }).collect()
}

/// The faces, less those that make up the bodies of walls and columns: faces that hang together
/// and have a top and a bottom too narrow for a room.
fn without_bodies(faces: &[Face]) -> Vec<&Face> {
    let mut users: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (i, face) in faces.iter().enumerate() {
        for (a, b) in face.edges() {
            users.entry(edge_key(a, b)).or_default().push(i);
        }
    }
    // Where a body abuts the room, more than two faces share an edge: that joins nothing.
    let mut joined = UnionFind::<usize>::new(faces.len());
    for pair in users.values().filter(|faces| faces.len() == 2) {
        joined.union(pair[0], pair[1]);
    }
    let mut parts: FxHashMap<usize, Vec<&Face>> = FxHashMap::default();
    for (i, face) in faces.iter().enumerate() {
        parts.entry(joined.find(i)).or_default().push(face);
    }
    parts.retain(|_, part| {
        let caps = || part.iter().filter(|face| !face.is_vertical());
        let (low, high) = range(caps().map(|face| face.middle().z));
        let outline = RotatedRect::around(part.iter().flat_map(|f| f.exterior()).map(|p| p.xy()));
        let widest = least(caps(), |face| -face.plan().mean_width());
        high - low >= HEADROOM
            && (outline.is_some_and(|o| o.width <= BODY)
                || widest.is_some_and(|f| f.rings.len() > 1 && f.plan().mean_width() <= BODY))
    });
    let rest = (0..faces.len()).filter(|&i| !parts.contains_key(&joined.find(i)));
    let rest: Vec<&Face> = rest.map(|i| &faces[i]).collect();
    if rest.iter().all(|face| face.is_vertical()) { faces.iter().collect() } else { rest }
}

/// Whether every edge is shared by an even number of faces, to the millimetre.
pub fn is_watertight(faces: &[Face]) -> bool {
    let edges = faces.iter().flat_map(Face::edges).map(|(a, b)| edge_key(a, b));
    let edges = edges.filter(|(a, b)| a != b).sorted_unstable();
    edges.dedup_with_count().all(|(count, _)| count % 2 == 0)
}

/// A key that is equal for both directions of an edge, to the millimetre.
fn edge_key(a: Xyz, b: Xyz) -> ([i64; 3], [i64; 3]) {
    let [a, b] = [a, b].map(|p| p.to_array().map(|v| (v * VALIDATOR_WELD.recip()).round() as i64));
    (a.min(b), a.max(b))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;
    use crate::solid::shell::shell_of;

    #[test]
    fn a_missing_wall_does_not_change_the_volume() {
        let mut faces = shell_of(&[Prism::flat(rectangle(0., 0., 4., 5.), 0., 3.)]);
        assert!(is_watertight(&faces));
        faces.pop();
        let found = enclosed(&faces, true, 2.5);
        assert_eq!(
            (is_watertight(&faces), found.volumes[0].size(), found.extruded),
            (false, 60., false)
        );
    }

    #[test]
    fn a_lone_floor_is_extruded_by_the_default_height() {
        let found = enclosed(&[Face::lifted(&rectangle(0., 0., 4., 5.), |_| 1.)], false, 2.5);
        assert_eq!((found.volumes[0].size(), found.extruded), (50., true));
    }
}
