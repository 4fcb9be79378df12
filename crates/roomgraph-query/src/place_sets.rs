//! Finds the places of a set: `all`, one place, or the spaces that pass tests such as
//! `type=toilet,wheelchair=yes`.

use crate::places::{self, Place, Spot, unknown_place};
use itertools::Itertools;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::source::rules::Rules;
use roomgraph_model::{Cell, CellId, Error, IndoorModel};
use roomgraph_rules::lexicon::vocabulary;
use roomgraph_rules::names::keys;
use std::collections::HashMap;
use std::sync::Arc;

/// The names and the places of all entries of a set.
pub(crate) fn members(
    model: &IndoorModel,
    set: &[&str],
) -> Result<(Vec<String>, Vec<Place>), Error> {
    let (named, mut all) = (std::cell::LazyCell::new(|| places::named(model)), Vec::new());
    for &entry in set {
        if entry == "all" {
            all.extend(spaces(model, |_| true));
            continue;
        }
        match (Place::among(entry, model, &named), &tests(entry)[..]) {
            (Ok(place), _) => all.push((entry.to_owned(), place)),
            (Err(error), []) => return Err(error),
            (Err(_), tests) => {
                let passing = |tests: &[(&str, &str)]| {
                    spaces(model, |cell| {
                        tests.iter().all(|(name, value)| has(model, cell, name, value))
                    })
                };
                let mut found = passing(tests);
                if found.is_empty() {
                    found = passing(&tests.iter().map(in_our_terms).collect_vec());
                }
                if found.is_empty() {
                    let wanted = tests
                        .iter()
                        .map(|(name, value)| format!("{value:?} as its {name:?}"))
                        .join(" and ");
                    return Err(unknown_place(format!("no space has {wanted}")));
                }
                all.extend(found);
            }
        }
    }
    Ok(all.into_iter().unzip())
}

/// The nearest member of a set is the goal. The exit cannot be joined with other places, so it stays apart.
pub(crate) fn goals(model: &IndoorModel, set: &[&str]) -> Result<Vec<Place>, Error> {
    let places = members(model, set)?.1;
    let spots = Vec::from_iter(places.iter().flat_map(Place::spots).copied());
    let exit = places.into_iter().find(|place| matches!(place, Place::Exit));
    Ok(Some(Place::Spots(spots))
        .filter(|place| !place.spots().is_empty())
        .into_iter()
        .chain(exit)
        .collect())
}

/// The `ATTRIBUTE=VALUE` tests of an entry. A comma separates two only if each part is such a test.
fn tests(entry: &str) -> Vec<(&str, &str)> {
    let several = entry.split(',').map(|part| part.split_once('=')).collect::<Option<Vec<_>>>();
    let all = several.unwrap_or_else(|| Vec::from_iter(entry.split_once('=')));
    all.into_iter().map(|(name, value)| (name.trim(), value.trim())).collect()
}

/// A test of the type with our word for it, such as `elevator` for `lift` or `toilet` for `WC`.
fn in_our_terms<'a>(&(name, value): &(&'a str, &'a str)) -> (&'a str, &'a str) {
    let kind = vocabulary::kind(value).filter(|kind| kind.is_vertical()).map(|kind| kind.name());
    // The other purposes are too broad: not every shop is a pharmacy.
    let toilet = vocabulary::purpose(value).filter(|&purpose| purpose == Purpose::Toilet);
    let ours = kind.or(toilet.map(Purpose::name));
    (name, ours.filter(|_| name.eq_ignore_ascii_case("type")).unwrap_or(value))
}

/// Whether one of our columns, its purpose, a passage fact or an attribute has the value, in any letter
/// case. An attribute may list several values, with semicolons between them.
fn has(model: &IndoorModel, cell: &Cell, name: &str, value: &str) -> bool {
    let source = cell.sources.first();
    let column = match name.to_lowercase().as_str() {
        "type" => Some(cell.kind.name().into()),
        "level" => Some((*cell.level.label).into()),
        "name" => cell.name().map(Into::into),
        "ref" => source.and_then(|source| source.id.as_deref()).map(Into::into),
        "number" => source.and_then(|source| source.room_number()).map(Into::into),
        "building" => model.building_of(cell),
        _ => None,
    };
    let is_named = |key: &str| {
        [name, name.trim_start_matches("source_")].iter().any(|name| key.eq_ignore_ascii_case(name))
    };
    let attributes = source.into_iter().flat_map(|source| source.attributes.iter());
    let stated = attributes.filter(|(key, _)| is_named(key));
    let purpose =
        cell.purpose.filter(|_| is_named("type")).map(|purpose| purpose.name().to_owned());
    let facts =
        rules_of(&cell.sources).flat_map(Rules::attributes).filter(|(key, _)| is_named(key));
    let texts =
        column.map(String::from).into_iter().chain(purpose).chain(facts.map(|(_, fact)| fact));
    let is_wanted = |text: &str| text.trim().to_lowercase() == value.to_lowercase();
    texts
        .chain(stated.map(|(_, value)| value.to_string()))
        .any(|text| is_wanted(&text) || text.split(';').any(is_wanted))
}

/// The named places of the wanted spaces. A feature with several cells is one place, as in a route.
/// Its name is its id, name or position in the file if that is unique, and otherwise its key.
fn spaces(model: &IndoorModel, is_wanted: impl Fn(&Cell) -> bool) -> Vec<(String, Place)> {
    let cells = model.walked().0;
    let (mut groups, mut ranks) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for (i, cell) in cells.iter().enumerate().filter(|(_, cell)| cell.kind.is_space()) {
        let rank = cell.sources.first().map_or(groups.len(), |source| {
            *ranks.entry(Arc::as_ptr(source)).or_insert(groups.len())
        });
        groups.resize(groups.len().max(rank + 1), Vec::new());
        groups[rank].push(i);
    }
    // A stair is also in the rooms that it arrives in, as a later source of theirs.
    for (i, cell) in cells.iter().enumerate().filter(|(_, cell)| cell.kind.is_space()) {
        let later =
            cell.sources.iter().skip(1).filter_map(|source| ranks.get(&Arc::as_ptr(source)));
        later.for_each(|&rank| groups[rank].push(i));
    }
    let name = |group: &[usize]| {
        cells[group[0]].sources.first().map(|source| source.key()).unwrap_or_default()
    };
    let counts = groups.iter().counts_by(|group| name(group));
    let keys = std::cell::LazyCell::new(|| keys::undivided(model));
    let place = |group: &Vec<usize>| {
        let wanted = Vec::from_iter(group.iter().copied().filter(|&i| is_wanted(&cells[i])));
        wanted.iter().find(|&&i| cells[i].sources.first() == cells[group[0]].sources.first())?;
        let spots = wanted.into_iter().map(|i| Spot::in_middle(CellId(i), cells)).collect();
        let is_unique = |name: &String| counts[name] == 1 && !name.is_empty() && name != "exit";
        let unique = Some(name(group)).filter(is_unique);
        Some((unique.unwrap_or_else(|| keys.cells[group[0]].clone()), Place::Spots(spots)))
    };
    groups.iter().filter_map(place).collect()
}
