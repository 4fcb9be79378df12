//! Merges the stated buildings that are linked or federated models of one building.

use super::BuildingScene;
use crate::shared::spatial_index::SpatialIndex;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::Bounds;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::{least, quantile};
use roomgraph_geometry::tolerance::HEADROOM;
use roomgraph_model::source::site::Site;
use roomgraph_model::{Feature, LevelName, Options, Role, SiteId};
use std::collections::BTreeMap;

/// Gives the features of one cluster their sites. `new_site` makes one for those that name none.
pub(super) fn assign(
    mut features: Vec<Feature>,
    stated: &[Site],
    mut new_site: impl FnMut() -> SiteId,
    options: &Options,
) -> BuildingScene {
    let groups = linked(&features, options);
    let (mut sites, mut site_ids, mut positions) = (Vec::new(), Vec::new(), BTreeMap::new());
    let is_unplaced = |group: &Vec<Option<SiteId>>| group.iter().all(Option::is_none);
    // Features that name no site take the first, which must be nobody's if there are several.
    if groups.iter().filter(|group| !is_unplaced(group)).count() != 1
        || groups.iter().any(is_unplaced)
    {
        sites.push(Site::default());
        site_ids.push(new_site());
    }
    for group in groups.iter().filter(|group| !is_unplaced(group)) {
        let members = Vec::from_iter(group.iter().flatten().map(|&id| &stated[id]));
        positions.extend(group.iter().map(|&id| (id, SiteId(sites.len()))));
        site_ids.extend(group.iter().flatten().next());
        sites.push(merged(&members));
        if members.len() > 1 {
            reconcile_levels(&mut features, group);
        }
    }
    features.iter_mut().for_each(|feature| feature.site = positions.get(&feature.site).copied());
    BuildingScene { features, sites, site_ids }
}

/// The sites in groups, each with its largest first. `None` stands for the rooms that name no site.
///
/// Two are one building if most of the smaller lies over, under or within the larger.
fn linked(features: &[Feature], options: &Options) -> Vec<Vec<Option<SiteId>>> {
    let is_body = |f: &&Feature| f.role.is_space() || f.role == Role::Wall && f.site.is_some();
    let bodies = || features.iter().filter(is_body);
    if bodies().map(|f| f.site).all_equal() {
        return Vec::from_iter(bodies().next().map(|f| vec![f.site]));
    }
    let mut members = Vec::from_iter(bodies().into_group_map_by(|f| f.site));
    let rooms = |all: &[&Feature]| all.iter().filter(|f| f.role.is_space()).count();
    members.sort_by_cached_key(|(site, all)| (std::cmp::Reverse((rooms(all), all.len())), *site));
    let outline = |rank: usize, f: &Feature| {
        Some((rank, RotatedRect::around(f.geometry.parts().concat())?, f.geometry.extent()))
    };
    let outlines = members
        .iter()
        .enumerate()
        .flat_map(|(rank, (_, all))| all.iter().filter_map(move |f| outline(rank, f)));
    let outlines = SpatialIndex::new(Vec::from_iter(outlines), |(.., extent)| *extent);
    let mut joined = UnionFind::new(members.len());
    for all in outlines.chunk_by(|a, b| a.0 == b.0) {
        // The walls of a structural model lie beside the rooms, and not in them.
        let (rank, has_rooms) = (all[0].0, rooms(&members[all[0].0].1) > 0);
        let reach = if has_rooms { 0.0 } else { options.max_wall };
        let hosts = all.iter().flat_map(|(_, body, _)| {
            let near = outlines.near(Bounds::flat([body.centre]).widened(reach));
            near.filter(|(other, host, _)| *other < rank && host.covers(body.centre, reach))
                .map(|host| host.0)
                .unique()
        });
        for (host, _) in hosts.counts().into_iter().filter(|(_, count)| 2 * count >= all.len()) {
            joined.union(rank, host);
        }
    }
    let groups = (0..members.len()).into_group_map_by(|&rank| joined.find(rank));
    groups
        .into_values()
        .sorted()
        .map(|group| group.into_iter().map(|rank| members[rank].0).collect())
        .collect()
}

/// Each linked model may count from its own datum, so the lowest ground storey is the building's.
fn merged(sites: &[&Site]) -> Site {
    Site {
        name: sites.iter().find_map(|site| site.name.clone()),
        terrain: sites.iter().find_map(|site| site.terrain),
        ground_storey: least(sites.iter().filter_map(|site| site.ground_storey), |&z| z),
        storeys_below_ground: sites.iter().find_map(|site| site.storeys_below_ground),
    }
}

/// Linked models that each count their own storeys give one number to several floors. Their numbers
/// are then dropped, so that the floors are counted again by height.
fn reconcile_levels(features: &mut [Feature], group: &[Option<SiteId>]) {
    let is_member =
        |f: &Feature| f.role.is_space() && !f.geometry.is_plan() && group.contains(&f.site);
    let floor = |f: &Feature| {
        Some(((f.site, f.levels.first()?.ordinal?.to_bits()), f.geometry.mesh()?.heights().0))
    };
    let floors = features.iter().filter(|f| is_member(f)).filter_map(floor).into_group_map();
    let storey =
        |((site, ordinal), heights)| Some((site, f64::from_bits(ordinal), quantile(heights, 0.5)?));
    let storeys: Vec<(Option<SiteId>, f64, f64)> = floors.into_iter().filter_map(storey).collect();
    let is_conflict = |(a, b): (&(_, f64, f64), &(_, f64, f64))| {
        let rise = if (b.2 - a.2).abs() < HEADROOM { 0.0 } else { b.2 - a.2 };
        a.0 != b.0 && rise.partial_cmp(&0.0) != b.1.partial_cmp(&a.1)
    };
    if storeys.iter().tuple_combinations().any(is_conflict) {
        let is_name = |level: &LevelName| level.label.parse::<f64>().is_err();
        for feature in features.iter_mut().filter(|f| is_member(f)) {
            feature.levels.retain(is_name);
            feature.levels.iter_mut().for_each(|level| level.ordinal = None);
        }
    }
}
