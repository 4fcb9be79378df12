//! Groups features into buildings by connected components of their extents in plan.

use crate::shared::spatial_index::SpatialIndex;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use roomgraph_geometry::primitives::polygon::{RotatedRect, hull};
use roomgraph_geometry::primitives::vector::{least, range};
use roomgraph_geometry::{Bounds, Shape, Xy};
use roomgraph_model::dimensions::WIDEST_WALL;
use roomgraph_model::{Feature, Options, Role, SiteId};
use rustc_hash::{FxHashMap, FxHashSet};

/// In one file that names no buildings, rooms this near (m) are in one building, since many plans
/// leave out their corridors.
const MISSING_CORRIDOR: f64 = 5.0;
/// A group of rooms that is no building by itself belongs to one of the same file within this
/// distance (m), or at any distance if it has fewer rooms than the second.
const ANNEX_REACH: f64 = 25.0;
const LEAST_ROOMS: usize = 3;
/// Further (m) than any two features of a scene lie apart.
const ANYWHERE: f64 = 1e7;
/// Extents that agree to this (m) count once, as those of a room on every floor do.
const SAME_EXTENT: f64 = 0.25;

/// What an input says of the building that a feature is in.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Stated {
    Site(SiteId),
    Attribute(String),
}

/// A feature that has the substance of a building. Doors, labels and furniture follow these.
struct Seed<'a> {
    feature: &'a Feature,
    extent: Bounds,
    stated: Option<Stated>,
}

fn is_seed(feature: &Feature) -> bool {
    use Role::*;
    matches!(feature.role, Space(_) | Wall | Outline | Flight(_) | Footway { is_indoors: true, .. })
}

fn gap(a: Bounds, b: Bounds) -> f64 {
    let along = |low: f64, high: f64| low.max(high).max(0.0);
    along(a.min.x - b.max.x, b.min.x - a.max.x).hypot(along(a.min.y - b.max.y, b.min.y - a.max.y))
}

/// The features of each building. `added` are the outlines of rooms that corrections add.
pub(super) fn find(
    features: Vec<Feature>,
    added: Vec<Vec<Xy>>,
    options: &Options,
) -> Vec<Vec<Feature>> {
    // Each of two buildings has an outer wall, into which its cells may reach.
    let reach = 2.0 * options.max_wall;
    let extents: Vec<Bounds> = features.par_iter().map(|f| f.geometry.extent()).collect();
    let (seeds, seed_of) = seeds(&features, &extents);
    let mut joined = components(&seeds, reach);
    for outline in added {
        let touched = seeds.positions(Bounds::flat(outline).widened(reach));
        touched.tuple_windows().for_each(|(a, b)| _ = joined.union(a, b));
    }
    let members =
        |joined: &UnionFind<usize>| Members::new(&features, &extents, &seeds, &seed_of, joined);
    if (1..seeds.len()).all(|i| joined.equiv(0, i)) {
        return vec![features];
    }
    let first = members(&joined);
    first.annexes(&features).into_iter().for_each(|[a, b]| _ = joined.union(a, b));
    let Members { of_feature, roots } = members(&joined);
    let mut buildings = vec![Vec::new(); roots.len()];
    for (feature, owners) in features.into_iter().zip(of_feature) {
        owners.iter().skip(1).for_each(|&owner| buildings[owner].push(feature.clone()));
        buildings[owners.first().copied().unwrap_or(0)].push(feature);
    }
    buildings
}

type Seeds<'a> = SpatialIndex<Vec<Seed<'a>>>;

/// Also gives the position of the seed that stands for each feature.
fn seeds<'a>(features: &'a [Feature], extents: &[Bounds]) -> (Seeds<'a>, Vec<Option<usize>>) {
    let seed = |(feature, &extent): (&'a Feature, &Bounds)| {
        let attribute = || feature.source.building().map(Stated::Attribute);
        let stated = || feature.site.map(Stated::Site).or_else(attribute);
        (is_seed(feature) && !extent.is_empty()).then(|| Seed { feature, extent, stated: stated() })
    };
    let all: Vec<Option<Seed>> = features.par_iter().zip(extents).map(seed).collect();
    let (mut seeds, mut known) = (Vec::new(), FxHashMap::default());
    let mut position = |seed: Seed<'a>| {
        let Bounds { min, max } = seed.extent;
        let corners = [min.x, min.y, max.x, max.y].map(|v| (v / SAME_EXTENT) as i32);
        *known.entry((corners, seed.stated.clone())).or_insert_with(|| {
            seeds.push(seed);
            seeds.len() - 1
        })
    };
    let seed_of = all.into_iter().map(|seed| seed.map(&mut position)).collect();
    (SpatialIndex::new(seeds, |seed| seed.extent), seed_of)
}

/// Seeds are joined if they are stated to be in one building, or are no further apart than `reach`.
fn components(seeds: &Seeds, reach: f64) -> UnionFind<usize> {
    let (mut joined, mut firsts) = (UnionFind::new(seeds.len()), FxHashMap::default());
    for (i, stated) in
        seeds.iter().enumerate().filter_map(|(i, seed)| Some((i, seed.stated.as_ref()?)))
    {
        joined.union(i, *firsts.entry(stated).or_insert(i));
    }
    let neighbours = |i: usize| {
        let seed = &seeds[i];
        let near = seeds.positions(seed.extent.widened(MISSING_CORRIDOR.max(reach)));
        let is_new =
            move |&j: &usize| j < i && (seed.stated.is_none() || seed.stated != seeds[j].stated);
        near.filter(is_new).map(move |j| [i, j])
    };
    let pairs: Vec<[usize; 2]> =
        (0..seeds.len()).into_par_iter().flat_map_iter(neighbours).collect();
    for [i, j] in pairs {
        let (a, b) = (&seeds[i], &seeds[j]);
        let is_one_plan = || {
            a.stated.is_none()
                && b.stated.is_none()
                && a.feature.source.file == b.feature.source.file
        };
        if joined.find_mut(i) != joined.find_mut(j)
            && (is_one_plan()
                || gap(a.extent, b.extent) <= reach && are_near(a.feature, b.feature, reach))
        {
            joined.union(i, j);
        }
    }
    joined
}

/// Boxes along the axes are too coarse for a turned building.
fn are_near(a: &Feature, b: &Feature, reach: f64) -> bool {
    let [a, b] = [a, b].map(|feature| RotatedRect::around(feature.geometry.parts().concat()));
    a.zip(b).is_some_and(|(a, b)| a.intersects(b, reach))
}

/// The building of each feature, for some grouping of the seeds.
struct Members {
    /// A slab or an outdoor footway is in every building that it touches.
    of_feature: Vec<Vec<usize>>,
    /// A seed of each building.
    roots: Vec<usize>,
}

impl Members {
    fn new(
        features: &[Feature],
        extents: &[Bounds],
        seeds: &Seeds,
        seed_of: &[Option<usize>],
        joined: &UnionFind<usize>,
    ) -> Self {
        let roots = Vec::from_iter((0..seeds.len()).map(|i| joined.find(i)).unique());
        let ranks = FxHashMap::from_iter(roots.iter().copied().zip(0..));
        let of_seed: Vec<usize> = (0..seeds.len()).map(|i| ranks[&joined.find(i)]).collect();
        let (mut of_site, mut of_file) = (FxHashMap::default(), FxHashMap::default());
        for (feature, building) in
            features.iter().zip(seed_of).filter_map(|(f, seed)| Some((f, of_seed[(*seed)?])))
        {
            of_site.extend(feature.site.map(|site| (site, building)));
            let only = of_file.entry(&feature.source.file).or_insert(Some(building));
            *only = only.filter(|&known| known == building);
        }
        let owners = |((feature, &extent), seed): ((&Feature, &Bounds), &Option<usize>)| {
            let stated = feature.site.and_then(|site| of_site.get(&site).copied());
            if let Some(building) = seed.map(|seed| of_seed[seed]).or(stated) {
                return vec![building];
            }
            let within = |reach: f64| seeds.positions(extent.widened(reach));
            let nearest = |reach: f64| {
                least(within(reach), |&i| gap(extent, seeds[i].extent)).map(|i| of_seed[i])
            };
            if matches!(feature.role, Role::Slab | Role::Footway { .. })
                && nearest(WIDEST_WALL).is_some()
            {
                return within(WIDEST_WALL).map(|i| of_seed[i]).unique().collect();
            }
            let further = || (1..12).find_map(|step| nearest(4f64.powi(step)));
            Vec::from_iter(
                nearest(WIDEST_WALL)
                    .or(of_file.get(&feature.source.file).copied().flatten())
                    .or_else(further),
            )
        };
        let of_feature = features.par_iter().zip(extents).zip(seed_of).map(owners).collect();
        Self { of_feature, roots }
    }

    /// Pairs of seeds that join each group that is no building by itself to the one that it belongs to.
    fn annexes(&self, features: &[Feature]) -> Vec<[usize; 2]> {
        let mut members = vec![Vec::new(); self.roots.len()];
        for (feature, owners) in features.iter().zip(&self.of_feature) {
            owners.iter().take(1).for_each(|&owner| members[owner].push(feature));
        }
        let groups = SpatialIndex::new(
            members.par_iter().map(|all| Group::of(all)).collect::<Vec<_>>(),
            |group| group.extent,
        );
        let host = |i: usize| {
            let annex = &groups[i];
            let is_stray = annex.rooms < LEAST_ROOMS && !annex.has_doors;
            let reach = if is_stray { ANYWHERE } else { ANNEX_REACH };
            let near = groups.positions(annex.extent.widened(reach));
            let hosts = near.filter(|&j| j != i && annex.belongs_to(&groups[j]));
            least(hosts, |&j| gap(annex.extent, groups[j].extent))
                .map(|j| [self.roots[i], self.roots[j]])
        };
        let is_unstated = |&i: &usize| !groups[i].is_stated;
        (0..groups.len()).into_par_iter().filter(is_unstated).filter_map(host).collect()
    }
}

/// Features that hang together.
struct Group<'a> {
    spaces: Vec<&'a Feature>,
    files: FxHashSet<&'a str>,
    extent: Bounds,
    rooms: usize,
    has_doors: bool,
    is_stated: bool,
    /// Its lowest and highest level number at or above ground.
    levels: (f64, f64),
}

impl<'a> Group<'a> {
    fn of(features: &[&'a Feature]) -> Self {
        let seeds = || features.iter().copied().filter(|f| is_seed(f));
        let spaces = Vec::from_iter(seeds().filter(|f| f.role.is_space()));
        let ordinals = spaces.iter().flat_map(|f| &f.levels).filter_map(|level| level.ordinal);
        Self {
            files: seeds().map(|f| &*f.source.file).dedup().collect(),
            extent: seeds().map(|f| f.geometry.extent()).fold(Bounds::EMPTY, Bounds::join),
            rooms: spaces.len(),
            has_doors: features.iter().any(|f| f.role.is_doorway()),
            is_stated: seeds().any(|f| f.site.is_some() || f.source.building().is_some()),
            levels: range(ordinals.filter(|&ordinal| ordinal >= 0.0)),
            spaces,
        }
    }

    /// A building has doors, stands on the ground, and is not surrounded by another.
    fn belongs_to(&self, host: &Self) -> bool {
        let is_surrounded = || {
            host.extent.covers(self.extent.centre().xy())
                && hull(host.spaces.iter().flat_map(|f| f.geometry.parts().concat()))
                    .contains_point(self.extent.centre().xy())
        };
        let is_aloft = self.levels.0 == self.levels.1 && self.levels.0 > host.levels.0;
        let is_smaller = (self.has_doors, self.rooms) <= (host.has_doors, host.rooms);
        !self.files.is_disjoint(&host.files)
            && (is_aloft || is_smaller && (!self.has_doors || is_surrounded()))
    }
}
