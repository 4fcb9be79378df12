//! Computes the outlines of the levels, the buildings and the venue from the units.

use itertools::Itertools;
use rayon::prelude::*;
use roomgraph_geometry::planar::enclosure::difference;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::planar::repair::union;
use roomgraph_geometry::primitives::polygon::{buffer_segment, from_rings, hull, ring_area};
use roomgraph_geometry::primitives::vector::{least, legs};
use roomgraph_geometry::tolerance::{SURVEY, WELD};
use roomgraph_geometry::{Polygon, Shape, Xy};
use roomgraph_model::answers::imdf::{Building, Level, Opening, Unit};
use roomgraph_model::{Cell, IndoorModel, SiteId};
use roomgraph_rules::lexicon::captions::is_upper_floor;
use std::collections::HashMap;

/// A gap between units of up to this width (m) is a wall, and so a part of their level.
const WALL: f64 = 0.8;

/// A hole in a level of up to this area (m²) is a duct or a pier, and so a part of it too.
const DUCT: f64 = 10.0;

/// The venue reaches this far (m) beyond its buildings.
const GROUNDS: f64 = 2.0;

type Ranks<'a> = HashMap<(SiteId, &'a str), usize>;

/// The levels of each site, with no outlines yet. Sites that `are_joined` are numbered together.
pub(super) fn levels<'a>(
    cells: impl Iterator<Item = &'a Cell>,
    are_joined: bool,
) -> (Ranks<'a>, Vec<Level>) {
    let mut all = Vec::from_iter(cells.map(|cell| (cell.site, &cell.level)));
    all.sort_by(|a, b| {
        a.0.0.cmp(&b.0.0).then(a.1.ordinal.total_cmp(&b.1.ordinal)).then(a.1.label.cmp(&b.1.label))
    });
    all.dedup();
    let group = |site: SiteId| (!are_joined).then_some(site);
    let groups = all.iter().map(|&(site, level)| (group(site), level)).into_group_map();
    let firsts: HashMap<_, f64> =
        groups.iter().map(|(group, levels)| (*group, first_number(levels))).collect();
    let from_ground = |site: SiteId, ordinal: f64| {
        if ordinal > 0.0 { ordinal - firsts[&group(site)] } else { ordinal }
    };
    let numbers =
        ordinals(all.iter().map(|&(site, level)| from_ground(site, level.ordinal)).collect());
    let (mut sites, mut ranks, mut levels) = (Vec::new(), Ranks::new(), Vec::new());
    for (site, level) in all {
        sites.extend((sites.last() != Some(&site)).then_some(site));
        ranks.entry((site, &*level.label)).or_insert_with(|| {
            let counted = from_ground(site, level.ordinal);
            let ordinal = numbers[numbers.partition_point(|(ordinal, _)| *ordinal < counted)].1;
            let (building, label) = (sites.len() - 1, level.label.to_string());
            let (outline, structure, point) = (Vec::new(), Vec::new(), Xy::zero());
            levels.push(Level { building, label, ordinal, outline, structure, point });
            levels.len() - 1
        });
    }
    (ranks, levels)
}

/// The number of the ground floor: 1 where counting starts there, unless its label says that it is an
/// upper floor.
fn first_number(levels: &[&roomgraph_model::Level]) -> f64 {
    let lowest = least(levels.iter().filter(|level| level.ordinal >= 0.0), |level| level.ordinal);
    f64::from(lowest.is_some_and(|level| level.ordinal == 1.0 && !is_upper_floor(&level.label)))
}

/// What the floors leave of a level's outline, without slivers. It keeps just clear of the floors, so
/// that rounding cannot make its rings cross.
fn structure(outline: &[Polygon], floors: &[Polygon]) -> Vec<Polygon> {
    let parts = buffered(outline, -SURVEY);
    let left = parts.iter().flat_map(|part| difference(part, floors)).collect_vec();
    union(&Vec::from_iter(&buffered(&buffered(&left, -SURVEY / 2.0), SURVEY / 2.0 - WELD)))
}

/// Whole numbers stay. If there is a mezzanine, all are counted from the level that is nearest to 0.
fn ordinals(mut all: Vec<f64>) -> Vec<(f64, i32)> {
    all.sort_by(f64::total_cmp);
    all.dedup();
    let ground = least(0..all.len(), |&i| all[i].abs()).unwrap_or(0);
    let is_whole = all.iter().all(|ordinal| ordinal.fract() == 0.0);
    let number = |ordinal, i| if is_whole { ordinal as i32 } else { i - ground as i32 };
    all.iter().zip(0..).map(|(&ordinal, i)| (ordinal, number(ordinal, i))).collect()
}

fn without_ducts(polygons: Vec<Polygon>) -> Vec<Polygon> {
    let filled = |polygon: &Polygon| {
        let rings = polygon.open_rings().enumerate();
        let rings = rings.filter(|(i, ring)| *i == 0 || ring_area(ring).abs() > DUCT);
        from_rings(rings.map(|(_, ring)| ring.to_vec()))
    };
    union(&Vec::from_iter(&polygons.iter().map(filled).collect_vec()))
}

/// Gives each level its outline, and returns the buildings and the outline of the venue.
pub(super) fn outlines(
    model: &IndoorModel,
    levels: &mut [Level],
    units: &[Unit],
    openings: &[Opening],
) -> (Vec<Building>, Polygon) {
    let sites =
        units.iter().map(|unit| unit.cell.site).sorted_by_key(|site| site.0).dedup().collect_vec();
    let mut members = vec![(Vec::new(), Vec::new()); levels.len()];
    units.iter().for_each(|unit| members[unit.level].0.push(unit));
    for opening in openings.iter().filter(|opening| opening.is_widened) {
        members[opening.level]
            .1
            .extend(legs(&opening.line).map(|leg| buffer_segment(leg, SURVEY, SURVEY)));
    }
    levels.par_iter_mut().zip(&members).for_each(|(level, (units, widened))| {
        let floors = Vec::from_iter(units.iter().flat_map(|unit| unit.outline.iter().cloned()));
        let closed = buffered(&buffered(&floors, WALL / 2.0), -WALL / 2.0);
        level.outline = without_ducts(buffered(&[&closed[..], &floors, widened].concat(), SURVEY));
        level.structure = structure(&level.outline, &floors);
        let largest = least(units, |unit| -unit.cell.footprint().area());
        level.point = largest.map(|unit| unit.point).unwrap_or_default();
    });
    let building = |(rank, site): (usize, &SiteId)| {
        let its_levels = || levels.iter().filter(|level| level.building == rank);
        let footprint = |(category, ordinals): (&'static str, std::ops::RangeInclusive<i32>)| {
            let within = its_levels().filter(|level| ordinals.contains(&level.ordinal));
            let parts = within.flat_map(|level| &level.outline).collect_vec();
            (!parts.is_empty()).then(|| (category, union(&parts)))
        };
        let footprints =
            [("ground", 0..=0), ("aerial", 0..=i32::MAX), ("subterranean", i32::MIN..=-1)];
        let name = model.sites.get(site.0).cloned().flatten();
        let first = units.iter().filter(|unit| unit.cell.site == *site).map(|unit| &unit.key).min();
        let is_unique = |name: &String| {
            model.sites.iter().flatten().filter(|other| *other == name).count() == 1
        };
        let key = name.clone().filter(is_unique).or(first.cloned()).filter(|_| sites.len() != 1);
        let ground = least(its_levels(), |level| f64::from(level.ordinal.abs()));
        Building {
            key: key.unwrap_or_default(),
            name,
            footprints: footprints.into_iter().filter_map(footprint).collect(),
            point: ground.map(|level| level.point).unwrap_or_default(),
        }
    };
    let whole = hull(levels.iter().flat_map(|level| &level.outline).flat_map(Shape::vertices));
    let outline = buffered(std::slice::from_ref(&whole), GROUNDS).pop().unwrap_or(whole);
    (sites.par_iter().enumerate().map(building).collect(), outline)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mezzanine_takes_a_number_of_its_own() {
        let numbers = |all: &[f64]| {
            Vec::from_iter(ordinals(all.to_vec()).into_iter().map(|(_, ordinal)| ordinal))
        };
        assert_eq!(
            [numbers(&[3., 1., 1., -2.]), numbers(&[-1., 0., 0.5, 1.])],
            [vec![-2, 1, 3], vec![-1, 0, 1, 2]]
        );
    }
}
