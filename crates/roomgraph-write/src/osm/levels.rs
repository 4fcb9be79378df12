//! The numbers of the levels: 0 is the ground floor, and a mezzanine has a fraction.

use crate::markup::text_of;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::answers::imdf::ImdfMapping;
use roomgraph_model::{Cell, IndoorModel, SiteId};
use roomgraph_rules::access::flight::LANDING;
use rustc_hash::FxHashMap;

pub(super) struct Levels<'a> {
    /// For each level of the plan.
    pub numbers: Vec<f64>,
    /// For each site, the label, the number and the floor height of its levels.
    of_sites: FxHashMap<SiteId, Vec<(&'a str, f64, f64)>>,
}

/// The value of the tag `level` for some levels.
pub(super) fn listed(numbers: impl IntoIterator<Item = f64>) -> String {
    numbers.into_iter().sorted_by(f64::total_cmp).dedup().map(text_of).join(";")
}

impl<'a> Levels<'a> {
    pub fn new(model: &IndoorModel, plan: &ImdfMapping<'a>) -> Self {
        let has_fractions = model.levels().iter().any(|level| level.ordinal.fract() != 0.0);
        let mut numbers = Vec::from_iter(plan.levels.iter().map(|level| f64::from(level.ordinal)));
        let mut of_sites = FxHashMap::<_, Vec<_>>::default();
        // A shaft also has units on other levels than its own.
        let units = plan.units.iter().filter(|u| *u.cell.level.label == plan.levels[u.level].label);
        for unit in units.unique_by(|unit| unit.level) {
            let Cell { site, level, volume, .. } = unit.cell;
            if has_fractions {
                numbers[unit.level] = level.ordinal;
            }
            let entry = (&*level.label, numbers[unit.level], volume.floor());
            of_sites.entry(*site).or_default().push(entry);
        }
        Self { numbers, of_sites }
    }

    /// The level of a cell. In a cell of several storeys, it is that at the given height.
    pub fn at(&self, cell: &Cell, height: f64) -> f64 {
        let levels = self.of_sites.get(&cell.site).into_iter().flatten();
        let found = match height - cell.volume.floor() > LANDING {
            true => least(levels, |(.., floor)| (floor - height).abs()),
            false => levels.into_iter().find(|(label, ..)| **label == *cell.level.label),
        };
        found.map_or(cell.level.ordinal, |&(_, number, _)| number)
    }
}

#[test]
fn levels_are_listed_from_the_lowest_without_repeats() {
    assert_eq!(listed([1.0, -0.5, 1.0, 0.0]), "-0.5;0;1");
}
