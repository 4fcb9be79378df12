//! Names the buildings of an estate, so that reports, places, joins and corrections can refer to them.

use super::BuildingScene;
use itertools::Itertools;
use roomgraph_model::SiteId;
use std::collections::BTreeSet;

/// A building keeps its stated name. One that has none, or shares it, takes that of the file or
/// folder that holds it and no other.
/// Within its own scene, a building that still has no name goes by its number.
pub(super) fn assign(buildings: &mut [BuildingScene], names: &mut [Option<String>]) {
    let mut stated = vec![BTreeSet::new(); names.len()];
    let mut paths = vec![BTreeSet::new(); names.len()];
    for BuildingScene { features, site_ids, .. } in buildings.iter() {
        let rooms = features.iter().filter(|f| f.role.is_space());
        let bodies = rooms.clone().chain(
            features.first().filter(|_| site_ids.len() == 1 && rooms.clone().next().is_none()),
        );
        if buildings.len() > 1 {
            for room in rooms.clone() {
                stated[site_ids[room.site.unwrap_or(SiteId::SHARED)]]
                    .insert(room.source.building());
            }
        }
        for (site, file) in
            bodies.map(|f| (site_ids[f.site.unwrap_or(SiteId::SHARED)], &f.source.file)).dedup()
        {
            paths[site].insert(file.clone());
        }
    }
    for (name, stated) in names.iter_mut().zip(stated) {
        *name = stated.into_iter().exactly_one().ok().flatten().or(name.take());
    }
    let used = Vec::from_iter((0..names.len()).filter(|&site| !paths[site].is_empty()));
    if used.len() > 1 {
        let parts_of = |site: usize| paths[site].iter().flat_map(|path| parts(path)).unique();
        let users = used.iter().flat_map(|&site| parts_of(site)).counts();
        let choices = |site: usize| {
            let is_in_all = |part: &&str| paths[site].iter().all(|path| parts(path).contains(part));
            let part = parts_of(site).filter(|part| users[part] == 1).find(is_in_all);
            let qualified = |part: &str| {
                names[site].as_ref().map_or(part.to_owned(), |name| format!("{name} ({part})"))
            };
            Vec::from_iter(names[site].clone().into_iter().chain(part.map(qualified)))
        };
        let choices = Vec::from_iter(used.iter().map(|&site| choices(site)));
        let counts = choices.iter().flatten().counts();
        for (&site, choices) in used.iter().zip(&choices) {
            let numbered = names[site].as_ref().map(|name| format!("{name} ({site})"));
            names[site] = choices.iter().find(|name| counts[name] == 1).cloned().or(numbered);
        }
    }
    for building in buildings {
        for (site, &id) in building.sites.iter_mut().zip(&building.site_ids) {
            site.name =
                names[id].clone().or_else(|| (id != SiteId::SHARED).then(|| id.0.to_string()));
        }
    }
}

/// The file's stem, and then the names of its folders from the nearest on.
fn parts(path: &str) -> impl Iterator<Item = &str> {
    let names = path.trim_end_matches(".gz").rsplit(['/', '\\']);
    names
        .map(|name| name.rsplit_once('.').map_or(name, |(stem, _)| stem))
        .filter(|stem| !stem.trim_matches('.').is_empty())
}
