//! Matches the key column of a table to rooms and doors.

use super::buildings::{self, Buildings};
use super::target::{Target, normalise, normalise_decimal};
use itertools::Itertools;
use roomgraph_model::source::join::{Join, Row};
use roomgraph_model::source::site::Site;
use roomgraph_model::{Code, Diagnostic, Source};
use roomgraph_rules::level_label;
use rustc_hash::{FxHashMap, FxHashSet};

/// How a key matches a target, from the most to the least reliable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum MatchKind {
    Exact,
    /// Its id or number, in any case and with any blanks.
    Normalised,
    Name,
    /// As a spreadsheet respells a number: 7 for 007, and 3.1 for 3.10.
    Number,
}

pub(super) struct KeyIndex(FxHashMap<(MatchKind, String), Vec<usize>>);

impl MatchKind {
    const ALL: [Self; 4] = [Self::Exact, Self::Normalised, Self::Name, Self::Number];

    fn form(self, text: &str) -> Option<String> {
        let form = match self {
            Self::Exact => text.to_owned(),
            Self::Normalised | Self::Name => normalise(text),
            Self::Number => normalise_decimal(text)?,
        };
        Some(form).filter(|form| !form.is_empty())
    }

    fn texts(self, source: &Source) -> [Option<&str>; 2] {
        let is_distinct =
            |number: &&str| source.number.is_some() || source.id.as_deref() != Some(number);
        match self {
            Self::Name => [source.name.as_deref(), source.id.as_deref()],
            _ => [source.room_number().filter(is_distinct), source.lasting_id()],
        }
    }
}

/// The result of matching the rows of one table.
pub(super) struct Matches {
    /// For each target, the position of its row.
    pub rows: Vec<Option<usize>>,
    /// The number of rows that were rejected, each with a diagnostic.
    pub rejected: usize,
}

impl KeyIndex {
    pub fn new(targets: &[Target]) -> Self {
        let mut all: FxHashMap<(MatchKind, String), Vec<usize>> = FxHashMap::default();
        for (i, target) in targets.iter().enumerate() {
            for by in MatchKind::ALL {
                let texts = by.texts(target.source).into_iter().flatten();
                for form in texts.filter_map(|text| by.form(text)) {
                    let known = all.entry((by, form)).or_default();
                    known.extend((known.last() != Some(&i)).then_some(i));
                }
            }
        }
        Self(all)
    }

    fn find(&self, text: &str) -> Option<(MatchKind, &[usize])> {
        self.find_all(text).next()
    }

    fn find_all(&self, text: &str) -> impl Iterator<Item = (MatchKind, &[usize])> {
        let lookup = move |by: MatchKind| Some((by, &self.0.get(&(by, by.form(text)?))?[..]));
        MatchKind::ALL.into_iter().filter_map(lookup)
    }

    /// What a row names, or why it names nothing.
    fn targets_of(
        &self,
        (join, row): (&Join, &Row),
        column: usize,
        targets: &[Target],
        buildings: Option<&Buildings>,
    ) -> Result<(MatchKind, Vec<usize>), String> {
        let (title, key) = (&join.columns[column], &row.cells[column]);
        let building = buildings.and_then(|buildings| Some((buildings, buildings.of_row(row)?)));
        let narrow = |(by, found): (MatchKind, &[usize])| {
            // Rooms go before doors, which often have the numbers of their rooms.
            let mut found = preferring(found.to_vec(), |i| targets[i].typed.is_some());
            if let Some((buildings, name)) = &building {
                buildings.retain(&mut found, name, targets);
            }
            (!found.is_empty()).then_some((by, found))
        };
        let (by, found) = self.find_all(key).find_map(narrow).ok_or_else(|| {
            let name = building.as_ref().map(|(buildings, _)| &row.cells[buildings.column]);
            let within = name.map(|name| format!(" in the building {name:?}")).unwrap_or_default();
            format!("its {title:?} is {key:?}, which no room or door{within} has")
        })?;
        let found = preferring(found, |i| is_on_level(&targets[i], row));
        match buildings::are_several(&found, targets, buildings) {
            true => Err(format!(
                "{key:?} fits rooms or doors in several buildings; a column \"building\" with their names tells them apart"
            )),
            false => Ok((by, found)),
        }
    }

    /// The column whose values match the most targets. Reliable matches weigh more; the first wins
    /// a tie.
    pub fn best_column(&self, join: &Join) -> Option<usize> {
        let score = |column: usize| {
            let found = join.rows.iter().filter_map(|row| self.find(&row.cells[column]));
            let weight = |(by, _)| match by {
                MatchKind::Exact | MatchKind::Normalised => 3,
                _ => 2,
            };
            found.map(|(by, all)| (by, all[0])).unique().map(weight).sum::<usize>()
        };
        let is_key = |&column: &usize| buildings::columns(join).all(|other| other != column);
        let scores =
            (0..join.columns.len()).rev().filter(is_key).map(|column| (column, score(column)));
        let best = scores.filter(|(_, score)| *score > 0).max_by_key(|(_, score)| *score);
        best.map(|(column, _)| column)
    }

    /// Finds the row of each target. Rows that match nothing or are ambiguous are reported.
    pub fn rows_of_targets(
        &self,
        join: &Join,
        column: usize,
        targets: &[Target],
        sites: &[Site],
        notes: &mut Vec<Diagnostic>,
    ) -> Matches {
        let (mut rows, mut rejected) = (vec![None::<usize>; targets.len()], 0);
        let mut say = |row: &Row, message: String| {
            let source = Source::new(join.file.clone(), row.place, None, None);
            let message =
                message + &sheet_of(row).map(|sheet| format!(" ({sheet})")).unwrap_or_default();
            notes.push(Diagnostic::new(Code::JoinUnmatched, message).about(&source));
        };
        let buildings = Buildings::of(join, column, targets, sites);
        let used = buildings.as_ref().filter(|buildings| buildings.is_used());
        let named = join.rows.iter().map(|row| self.targets_of((join, row), column, targets, used));
        let named = named.collect_vec();
        // Where the model's building has no name in the table, any of its buildings may be the model's.
        let mut claims: FxHashMap<usize, FxHashSet<String>> = FxHashMap::default();
        if let Some(buildings) = buildings.as_ref().filter(|_| used.is_none()) {
            for (row, named) in join.rows.iter().zip(&named) {
                for &target in named.iter().flat_map(|(_, found)| found) {
                    claims.entry(target).or_default().extend(buildings.of_row(row));
                }
            }
        }
        for ((i, row), named) in join.rows.iter().enumerate().zip(named) {
            let key = &row.cells[column];
            let is_one = |found: &[usize]| found.iter().map(|&j| &targets[j].source).all_equal();
            let accepted = named.and_then(|(by, found)| {
                if found.iter().any(|j| claims.get(j).is_some_and(|names| names.len() > 1)) {
                    let cause = "none of them is the name of a building of the model";
                    return Err(format!("{key:?} has rows for several buildings, and {cause}"));
                }
                if let Some(earlier) = found.iter().find_map(|&j| rows[j]).map(|i| &join.rows[i]) {
                    let mut place = earlier.place.describe().into_iter().chain(sheet_of(earlier));
                    return Err(format!("{key:?} has a row already, on {}", place.join(" of ")));
                }
                if by == MatchKind::Number && !is_one(&found) {
                    let numbers =
                        format!("{} room numbers with the same numeric value", found.len());
                    return Err(format!("{key:?} may be any of {numbers}"));
                }
                Ok(found)
            });
            match accepted {
                Ok(found) => {
                    if !is_one(&found) {
                        let advice = "a column for the level may tell them apart";
                        let fits = format!("{key:?} fits {} rooms or doors", found.len());
                        say(row, format!("{fits}, and is joined to each; {advice}"));
                    }
                    found.into_iter().for_each(|j| rows[j] = Some(i));
                }
                Err(cause) => {
                    say(row, format!("this row is not joined: {cause}"));
                    rejected += 1;
                }
            }
        }
        let title = &join.columns[column];
        if self.find(title).is_some_and(|(by, _)| by != MatchKind::Name) {
            let message =
                format!("its first row is taken for the header, though {title:?} names a room");
            notes.push(Diagnostic::new(Code::JoinUnmatched, message).in_file(&join.file));
        }
        Matches { rows, rejected }
    }
}

fn sheet_of(row: &Row) -> Option<String> {
    row.sheet.as_ref().map(|name| format!("sheet {name:?}"))
}

/// Those that pass the test, or all if none does.
fn preferring(mut found: Vec<usize>, test: impl Fn(usize) -> bool) -> Vec<usize> {
    if found.iter().any(|&i| test(i)) {
        found.retain(|&i| test(i));
    }
    found
}

fn is_on_level(target: &Target, row: &Row) -> bool {
    let level = row.set.level.as_deref().map(level_label::parse);
    level.as_ref().zip(target.level).is_some_and(|(a, b)| {
        a.label.eq_ignore_ascii_case(&b.label) || a.ordinal.is_some() && a.ordinal == b.ordinal
    })
}
