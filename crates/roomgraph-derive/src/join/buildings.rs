//! Distinguishes rooms with the same number by the building column of the table.

use super::target::{Target, normalise, normalise_decimal};
use itertools::Itertools;
use roomgraph_model::source::join::{Join, Row};
use roomgraph_model::source::site::Site;
use roomgraph_model::{SiteId, Source};
use roomgraph_rules::lexicon::words;
use rustc_hash::FxHashSet;

/// What may follow the word for a building in the name of a column.
const SUFFIXES: [&str; 9] = ["", "id", "name", "no", "nr", "num", "number", "nummer", "code"];

fn is_building_name(name: &str) -> bool {
    let name = String::from_iter(name.to_lowercase().chars().filter(|c| c.is_alphanumeric()));
    let mut rests = words("table.building").stems().filter_map(|known| name.strip_prefix(known));
    rests.any(|rest| SUFFIXES.contains(&rest))
}

/// The columns that name buildings.
pub(super) fn columns(join: &Join) -> impl Iterator<Item = usize> {
    (0..join.columns.len()).filter(|&i| is_building_name(&join.columns[i]))
}

/// The form in which the names of buildings are compared.
fn form(text: &str) -> String {
    normalise_decimal(text).unwrap_or_else(|| normalise(text))
}

/// OpenStreetMap's tag of that name holds a type, and so does not count.
fn stated(source: &Source) -> impl Iterator<Item = String> {
    let is_mapped = source.attributes.get("indoor").is_some();
    let all = source.attributes.iter();
    let names =
        all.filter(move |(name, _)| is_building_name(name) && !(is_mapped && *name == "building"));
    names.map(|(_, value)| form(&value.to_string())).filter(|name| !name.is_empty())
}

/// The name of the file, and of each folder or archive that it lies in, the nearest first.
fn of_path(path: &str) -> impl Iterator<Item = String> {
    path.rsplit(['/', '\\']).flat_map(|part| {
        let stem = part.trim_end_matches(".gz").rsplit_once('.').map(|(stem, _)| stem);
        stem.into_iter().chain([part]).map(form)
    })
}

/// A table's column for the building, and what it calls the building of each target.
pub(super) struct Buildings {
    pub column: usize,
    /// None for a target in a building that the column does not name.
    of_targets: Vec<Option<String>>,
    /// Whether the model tells its buildings apart by their sites, which a door does not state.
    has_sites: bool,
}

impl Buildings {
    /// Of several such columns, the one that names the buildings of the most targets.
    pub fn of(join: &Join, key: usize, targets: &[Target], sites: &[Site]) -> Option<Self> {
        let used = FxHashSet::from_iter(targets.iter().filter_map(|target| target.site));
        let has_sites = used.iter().any(|&site| site != SiteId::SHARED);
        // The number of a lone site says nothing of which building it is.
        let of_site = |site: SiteId| match sites.get(site.0).and_then(|site| site.name.as_ref()) {
            Some(name) => Some(form(name)),
            None => (used.len() > 1 && site != SiteId::SHARED).then(|| site.0.to_string()),
        };
        let with = |column: usize| {
            let mut values =
                FxHashSet::from_iter(join.rows.iter().map(|row| form(&row.cells[column])));
            values.remove("");
            let name = |target: &Target| {
                let names = stated(target.source).chain(target.site.and_then(of_site));
                names.chain(of_path(&target.source.file)).find(|name| values.contains(name))
            };
            Self { column, of_targets: targets.iter().map(name).collect(), has_sites }
        };
        let all = columns(join).filter(|&column| column != key).map(with);
        all.min_by_key(|each| each.of_targets.iter().filter(|name| name.is_none()).count())
    }

    /// Whether any value of the column names a building of the model.
    pub fn is_used(&self) -> bool {
        self.of_targets.iter().any(Option::is_some)
    }

    /// The building that a row names, if any.
    pub fn of_row(&self, row: &Row) -> Option<String> {
        Some(form(&row.cells[self.column])).filter(|name| !name.is_empty())
    }

    /// Those of the found targets that are in the building. A door whose building is not known counts
    /// if it is the only thing found.
    pub fn retain(&self, found: &mut Vec<usize>, building: &str, targets: &[Target]) {
        let is_lone = found.iter().all(|&i| targets[i].source == targets[found[0]].source);
        let is_unplaced =
            |door: &Target| door.site.is_none() && stated(door.source).next().is_none();
        found.retain(|&i| match &self.of_targets[i] {
            Some(name) => name == building,
            None => is_lone && self.has_sites && is_unplaced(&targets[i]),
        });
    }
}

/// Whether the targets are known to lie in more than one building.
pub(super) fn are_several(
    found: &[usize],
    targets: &[Target],
    buildings: Option<&Buildings>,
) -> bool {
    !found.iter().filter_map(|&i| targets[i].site).all_equal()
        || !found.iter().filter_map(|&i| stated(targets[i].source).next()).all_equal()
        || buildings.is_some_and(|all| !found.iter().map(|&i| &all.of_targets[i]).all_equal())
}
