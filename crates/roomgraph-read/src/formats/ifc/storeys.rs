//! Gives each space its building and its level.
//!
//! A level keeps its storey's name. It has the number in that name if the names of the building
//! rise with its floors; otherwise the storeys with rooms are counted from the ground floor.

use super::project::{Notes, Project, box_of};
use super::shape::Placement;
use super::spaces::Space;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::{least, quantile};
use roomgraph_geometry::tolerance::{HEADROOM, STEP};
use roomgraph_geometry::{Bounds, BoxIndex};
use roomgraph_model::dimensions::SLAB;
use roomgraph_model::source::site::{Site, SiteId};
use roomgraph_model::{Code, Diagnostic, Level, LevelName};
use roomgraph_rules::level_label;
use roomgraph_rules::storeys::DATUM;
use std::collections::BTreeMap;

struct Storey {
    name: Option<LevelName>,
    is_at_datum: bool,
    floor: f64,
    spaces: Vec<usize>,
}

/// The storey that a product is filed under.
pub(super) fn storey_of(project: &Project, product: u64) -> Option<u64> {
    project.relations.ancestors(product).find(|&id| project.step.class_of(id) == "BUILDINGSTOREY")
}

/// Where a storey is placed; or else its stated elevation.
pub(super) fn height_of(project: &Project, storey: u64) -> Option<f64> {
    let entity = project.step.get(storey)?;
    let placed = Placement::of_product(&entity, &project.context).ok().filter(|_| entity.is_set(5));
    placed.map(|place| place.origin.z).or(entity.number(9).ok().map(|z| z * project.context.metres))
}

pub(super) fn name_of(project: &Project, storey: u64) -> Option<LevelName> {
    let entity = project.step.get(storey)?;
    entity.text(2).or(entity.text(7)).map(|name| level_label::parse(&name))
}

fn building_name(project: &Project, building: u64) -> Option<String> {
    let entity = project.step.get(building)?;
    entity.text(2).or(entity.text(7)).or(entity.text(0))
}

/// Returns the sites that the spaces now refer to.
pub(super) fn assign(project: &Project, spaces: &mut [Space], notes: &mut Notes) -> Vec<Site> {
    let only = project.step.instances("BUILDING").iter().copied().exactly_one().ok();
    let building_of = |id: u64| {
        let all =
            project.relations.ancestors(id).filter(|&id| project.step.class_of(id) == "BUILDING");
        all.last().or(only)
    };
    let mut buildings: BTreeMap<Option<u64>, BTreeMap<Option<u64>, Vec<usize>>> = BTreeMap::new();
    for (i, space) in spaces.iter().enumerate() {
        let storeys = buildings.entry(building_of(space.id)).or_default();
        storeys.entry(storey_of(project, space.id)).or_default().push(i);
    }
    let (boxes, mut sites) =
        (Vec::from_iter(spaces.iter().map(|space| box_of(&space.feature))), Vec::new());
    for (building, members) in buildings {
        let site = Some(SiteId(sites.len()));
        members.values().flatten().for_each(|&i| spaces[i].feature.site = site);
        let mut all = project.step.instances("BUILDINGSTOREY").to_vec();
        all.retain(|&id| building_of(id) == building);
        let mut storeys = Vec::new();
        for (id, members) in members.into_iter().filter_map(|(id, members)| Some((id?, members))) {
            storeys.extend(floors_of(project, id, members, &boxes, &all, notes));
        }
        storeys.sort_by(|a, b| a.floor.total_cmp(&b.floor));
        merge_datum_lines(&mut storeys);
        // Some exporters leave every elevation at zero, so the lowest storey there is taken.
        let at_datum = storeys.iter().position(|storey| storey.is_at_datum);
        let ground = at_datum.max(storeys.iter().position(|storey| storey.ordinal() == Some(0.0)));
        for (storey, level) in storeys.iter().zip(levels(&storeys, ground)) {
            storey.spaces.iter().for_each(|&i| spaces[i].feature.levels = vec![level.clone()]);
        }
        let is_basement = |storey: &&Storey| storey.ordinal().is_some_and(|n| n < 0.0);
        let ground = ground.and_then(|i| storeys.get(i)).filter(|storey| !is_basement(storey));
        let name = building.and_then(|id| building_name(project, id));
        sites.push(Site { name, ground_storey: ground.map(|s| s.floor), ..Site::default() });
    }
    sites
}

/// The site of a model with no spaces. Its ground is the storey that is named so, or else that at zero.
pub(super) fn bare_site(project: &Project) -> Site {
    let storey = |&id: &u64| {
        let elevation = project.step.get(id)?.number(9).ok()? * project.context.metres;
        let ordinal = name_of(project, id).and_then(|name| name.ordinal);
        Some((height_of(project, id)?, elevation, ordinal))
    };
    let all = Vec::from_iter(project.step.instances("BUILDINGSTOREY").iter().filter_map(storey));
    let is_flat = all.iter().all(|storey| storey.1 == all[0].1);
    let at_datum = all.iter().filter(|s| s.1.abs() < DATUM && s.2.is_none_or(|n| n >= 0.0));
    let named = all.iter().find(|storey| storey.2 == Some(0.0));
    let ground = named.or(least(at_datum, |storey| storey.1.abs())).filter(|_| !is_flat);
    let name =
        project.step.instances("BUILDING").first().and_then(|&id| building_name(project, id));
    Site { name, ground_storey: ground.map(|storey| storey.0), ..Site::default() }
}

/// The floors that the spaces of a storey form: one, unless some spaces are stacked. An extra floor
/// takes the name of the storey at its height among `all`, or else a name derived from its own storey.
fn floors_of(
    project: &Project,
    id: u64,
    mut members: Vec<usize>,
    boxes: &[Bounds],
    all: &[u64],
    notes: &mut Notes,
) -> Vec<Storey> {
    let index = BoxIndex::new(members.iter().map(|&i| boxes[i]));
    let is_over_another = |&i: &usize| {
        let (z, centre) = (boxes[i].min.z, Bounds::of([boxes[i].centre()]));
        let below = index.intersecting(centre.with_heights(f64::MIN, z));
        let mut below = below.into_iter().map(|k| boxes[members[k]]);
        below.any(|lower| lower.min.z < z - HEADROOM - SLAB && lower.max.z < z + STEP)
    };
    if !members.iter().any(is_over_another) {
        return Vec::from_iter(storey(project, id, members, boxes));
    }
    members.sort_by(|&a, &b| boxes[a].min.z.total_cmp(&boxes[b].min.z));
    let groups = Vec::from_iter(roomgraph_rules::storeys::storeys(&members, |&i| boxes[i].min.z));
    let off = |id: u64, group: &[usize]| {
        height_of(project, id).map_or(f64::MAX, |z| (z - boxes[group[group.len() / 2]].min.z).abs())
    };
    let main = least(&groups, |group| off(id, group)).map_or(0, |group| group[0]);
    let floor = |group: &&[usize]| {
        let other = least(all, |&&other| off(other, group))
            .filter(|&&other| other != id && off(other, group) < DATUM);
        if group[0] == main || other.is_some() {
            let named_after = other.filter(|_| group[0] != main).map_or(id, |id| *id);
            return storey(project, named_after, group.to_vec(), boxes);
        }
        let extra = storey(project, id, group.to_vec(), boxes)?;
        let label =
            |name: LevelName| format!("{} ({:+.1} m)", name.label, extra.floor - boxes[main].min.z);
        let name = extra.name.map(|name| LevelName { label: label(name).into(), ordinal: None });
        Some(Storey { name, is_at_datum: false, ..extra })
    };
    let name = name_of(project, id).map(|name| name.label).unwrap_or_default();
    let message = format!(
        "the storey {name:?} holds spaces over one another, and is parted into {} levels",
        groups.len()
    );
    notes.push(Diagnostic::new(Code::Levels, message).in_file(project.file));
    groups.iter().filter_map(floor).collect()
}

/// Merges storeys whose floors are within one step of each other, such as structural and finished floor
/// levels. The one with the most spaces gives the name.
fn merge_datum_lines(storeys: &mut Vec<Storey>) {
    storeys.dedup_by(|upper, lower| {
        let is_same = upper.floor - lower.floor < STEP;
        if is_same {
            if upper.spaces.len() > lower.spaces.len() {
                std::mem::swap(upper, lower);
            }
            lower.spaces.append(&mut upper.spaces);
            lower.is_at_datum |= upper.is_at_datum;
        }
        is_same
    });
}

impl Storey {
    fn ordinal(&self) -> Option<f64> {
        self.name.as_ref()?.ordinal
    }
}

fn storey(project: &Project, id: u64, members: Vec<usize>, boxes: &[Bounds]) -> Option<Storey> {
    let floor = quantile(members.iter().map(|&i| boxes[i].min.z), 0.5)?;
    let stated = project.step.get(id)?.number(9);
    let elevation = stated.map_or(floor, |stated| stated * project.context.metres);
    let name = name_of(project, id);
    Some(Storey { name, is_at_datum: elevation.abs() < DATUM, floor, spaces: members })
}

fn levels(storeys: &[Storey], ground: Option<usize>) -> Vec<LevelName> {
    let named: Option<Vec<f64>> = storeys.iter().map(Storey::ordinal).collect();
    let is_rising = named.is_some_and(|ordinals| ordinals.is_sorted_by(|a, b| a < b));
    let basements = || storeys.iter().take_while(|s| s.ordinal().is_some_and(|n| n < 0.0)).count();
    let ground = ground.unwrap_or_else(basements) as f64;
    let level = |(rank, storey): (usize, &Storey)| {
        let counted = Level::numbered(rank as f64 - ground);
        LevelName {
            label: storey.name.as_ref().map_or(counted.label, |name| name.label.clone()),
            ordinal: storey.ordinal().filter(|_| is_rising).or(Some(counted.ordinal)),
        }
    };
    storeys.iter().enumerate().map(level).collect()
}
