//! Finds the rooms and doors that a cell of a table names.

use super::Target;
use super::buildings::{self, Buildings};
use roomgraph_model::source::join::{Join, Row};
use roomgraph_model::source::site::Site;
use roomgraph_model::{Code, Diagnostic, Source};
use roomgraph_rules::level_label;
use rustc_hash::{FxHashMap, FxHashSet};

/// How a cell names something, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum By {
    Exact,
    /// Its id or number, in any case and with any blanks.
    Plain,
    Name,
    /// As a spreadsheet respells a number: 7 for 007, and 3.1 for 3.10.
    Number,
}

pub(super) struct Index(FxHashMap<(By, String), Vec<usize>>);

/// In lower case and without blanks.
pub(super) fn plain(text: &str) -> String {
    // An East Asian keyboard gives letters and digits in their full-width forms.
    let narrow = |c: char| match c {
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        _ => c,
    };
    let text = String::from_iter(text.chars().map(narrow));
    text.trim_start_matches('\'').split_whitespace().collect::<String>().to_lowercase()
}

/// A decimal number without its idle zeros. `1E0` is a room's number, not another way to write 1.
pub(super) fn plain_decimal(text: &str) -> Option<String> {
    let text = Some(text).filter(|text| !text.trim().contains(' ')).map(plain)?;
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
    let is_plain = !whole.is_empty()
        && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    let whole =
        Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
    let number = format!("{sign}{whole}.{}", fraction.trim_end_matches('0'));
    is_plain.then(|| number.trim_end_matches('.').to_owned())
}

impl By {
    const ALL: [Self; 4] = [Self::Exact, Self::Plain, Self::Name, Self::Number];

    fn form(self, text: &str) -> Option<String> {
        let form = match self {
            Self::Exact => text.to_owned(),
            Self::Plain | Self::Name => plain(text),
            Self::Number => plain_decimal(text)?,
        };
        Some(form).filter(|form| !form.is_empty())
    }

    fn texts(self, source: &Source) -> [Option<&str>; 2] {
        match self {
            Self::Name => [source.name.as_deref(), source.id.as_deref()],
            _ => [
                source.room_number().filter(|_| {
                    source.number.is_some() || source.room_number() != source.id.as_deref()
                }),
                source.lasting_id(),
            ],
        }
    }
}

impl Index {
    pub fn new(targets: &[Target]) -> Self {
        let mut all: FxHashMap<(By, String), Vec<usize>> = FxHashMap::default();
        for (i, target) in targets.iter().enumerate() {
            for by in By::ALL {
                for form in
                    by.texts(target.source).into_iter().flatten().filter_map(|text| by.form(text))
                {
                    let known = all.entry((by, form)).or_default();
                    known.extend((known.last() != Some(&i)).then_some(i));
                }
            }
        }
        Self(all)
    }

    fn find(&self, text: &str) -> Option<(By, &[usize])> {
        self.find_all(text).next()
    }

    fn find_all(&self, text: &str) -> impl Iterator<Item = (By, &[usize])> {
        By::ALL
            .into_iter()
            .filter_map(move |by| Some((by, &self.0.get(&(by, by.form(text)?))?[..])))
    }

    /// What a row names, or why it names nothing.
    fn targets_of(
        &self,
        (join, row): (&Join, &Row),
        column: usize,
        targets: &[Target],
        buildings: Option<&Buildings>,
    ) -> Result<(By, Vec<usize>), String> {
        let (title, key) = (&join.columns[column], &row.cells[column]);
        let building = buildings.and_then(|buildings| Some((buildings, buildings.of_row(row)?)));
        let narrow = |(by, found): (By, &[usize])| {
            // Rooms go before doors, which often have the numbers of their rooms.
            let mut found = preferring(found.to_vec(), |i| targets[i].typed.is_some());
            if let Some((buildings, name)) = &building {
                buildings.retain(&mut found, name, targets);
            }
            (!found.is_empty()).then_some((by, found))
        };
        let (by, found) = self.find_all(key).find_map(narrow).ok_or_else(|| {
            let within = building.as_ref().map(|(buildings, _)| {
                format!(" in the building {:?}", row.cells[buildings.column])
            });
            format!(
                "its {title:?} is {key:?}, which no room or door{} has",
                within.unwrap_or_default()
            )
        })?;
        let found = preferring(found, |i| is_on_level(&targets[i], row));
        match buildings::are_several(&found, targets, buildings) {
            true => Err(format!(
                "{key:?} fits rooms or doors in several buildings; a column \"building\" with their names tells them apart"
            )),
            false => Ok((by, found)),
        }
    }

    /// That whose values name the most things. Sure matches count for more, and then the first.
    pub fn best_column(&self, join: &Join) -> Option<usize> {
        let merit = |column: usize| {
            let found = join.rows.iter().filter_map(|row| self.find(&row.cells[column]));
            let found: FxHashSet<(By, usize)> = found.map(|(by, all)| (by, all[0])).collect();
            found
                .iter()
                .map(|(by, _)| if matches!(by, By::Exact | By::Plain) { 3 } else { 2 })
                .sum::<usize>()
        };
        let is_key = |&column: &usize| buildings::columns(join).all(|other| other != column);
        let merits =
            (0..join.columns.len()).rev().filter(is_key).map(|column| (column, merit(column)));
        merits
            .filter(|(_, merit)| *merit > 0)
            .max_by_key(|(_, merit)| *merit)
            .map(|(column, _)| column)
    }

    /// For each target, its row. Every other row is reported, as is one that is in doubt.
    pub fn rows_of_targets(
        &self,
        join: &Join,
        column: usize,
        targets: &[Target],
        sites: &[Site],
        notes: &mut Vec<Diagnostic>,
    ) -> Vec<Option<usize>> {
        let mut rows: Vec<Option<usize>> = vec![None; targets.len()];
        let mut say = |row: &Row, message: String| {
            let source = Source::new(join.file.clone(), row.place, None, None);
            let message =
                message + &sheet_of(row).map(|sheet| format!(" ({sheet})")).unwrap_or_default();
            notes.push(Diagnostic::new(Code::JoinUnmatched, message).about(&source));
        };
        let buildings = Buildings::of(join, column, targets, sites);
        let used = buildings.as_ref().filter(|buildings| buildings.is_used());
        let named = Vec::from_iter(
            join.rows.iter().map(|row| self.targets_of((join, row), column, targets, used)),
        );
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
            let (by, found) = match named {
                Ok(named) => named,
                Err(cause) => {
                    say(row, format!("this row is not joined: {cause}"));
                    continue;
                }
            };
            if found.iter().any(|j| claims.get(j).is_some_and(|names| names.len() > 1)) {
                say(
                    row,
                    format!(
                        "this row is not joined: {key:?} has rows for several buildings, and none of them is the name of a building of the model"
                    ),
                );
                continue;
            }
            let is_one = found.iter().all(|&j| targets[j].source == targets[found[0]].source);
            if let Some(earlier) = found.iter().find_map(|&j| rows[j]) {
                let earlier = &join.rows[earlier];
                let place = earlier.place.describe().into_iter().chain(sheet_of(earlier));
                let place = Vec::from_iter(place).join(" of ");
                say(row, format!("this row is not joined: {key:?} has a row already, on {place}"));
                continue;
            }
            if !is_one && by == By::Number {
                say(
                    row,
                    format!(
                        "this row is not joined: {key:?} may be any of {} numbers that are written otherwise",
                        found.len()
                    ),
                );
                continue;
            }
            if !is_one {
                say(
                    row,
                    format!(
                        "{key:?} fits {} rooms or doors, and is joined to each; a column for the level may tell them apart",
                        found.len()
                    ),
                );
            }
            found.into_iter().for_each(|j| rows[j] = Some(i));
        }
        if self.find(&join.columns[column]).is_some_and(|(by, _)| by != By::Name) {
            let message = format!(
                "its first row is taken for the header, though {:?} names a room",
                join.columns[column]
            );
            notes.push(Diagnostic::new(Code::JoinUnmatched, message).in_file(&join.file));
        }
        rows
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
