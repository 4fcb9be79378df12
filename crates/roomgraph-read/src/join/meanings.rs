//! Interprets the columns of a joined table. They are recognised like the attributes of a plan.

use crate::plan::attributes::{Meaning, is_room_number, meaning};
use crate::plan::rules;
use roomgraph_model::source::correction::Settings;
use roomgraph_model::source::join::Join;
use roomgraph_model::source::rules::Rules;
use roomgraph_model::{CellKind, Code, Diagnostic, Options, Role};
use roomgraph_rules::categories::mapped_role;
use roomgraph_rules::lexicon::vocabulary;

pub(super) fn apply(join: &mut Join, options: &Options) {
    let known =
        join.columns.iter().enumerate().filter_map(|(i, name)| Some((meaning(name, options)?, i)));
    let mut known = Vec::from_iter(known);
    // The best-ranked column is applied last, so that it overrides the others.
    known.sort_unstable_by(|a, b| b.cmp(a));
    for ((meaning, rank), i) in known {
        let is_number = meaning == Meaning::Name && is_room_number(rank);
        for row in join.rows.iter_mut().filter(|row| !row.cells[i].is_empty()) {
            let text = &row.cells[i];
            if is_number {
                row.set.number = Some(text.clone());
                continue;
            }
            match read(&mut row.set, (meaning, rank), text, options) {
                Ok(true) => {
                    _ = join.meanings.insert(meaning.name().to_owned(), join.columns[i].clone())
                }
                Ok(false) => {}
                Err(expected) => {
                    let message =
                        format!("the {} is not used: {text:?} is not {expected}", meaning.name());
                    let mut note = Diagnostic::new(Code::BadValue, message).in_file(&join.file);
                    note.place = row.place.describe();
                    join.diagnostics.push(note);
                }
            }
        }
    }
}

/// Returns whether the value sets anything.
fn read(
    set: &mut Settings,
    (meaning, rank): (Meaning, usize),
    text: &str,
    options: &Options,
) -> Result<bool, &'static str> {
    let mut stated = Rules::default();
    rules::read(&mut stated, meaning, rank == 0, text)?;
    match meaning {
        Meaning::Name => set.name = Some(text.to_owned()),
        Meaning::Level => set.level = Some(text.to_owned()),
        Meaning::Type => {
            let purpose = vocabulary::purpose(text);
            let kind = mapped_role(text, options).and_then(Role::kind).or(vocabulary::kind(text));
            let kind =
                kind.or(CellKind::named(&text.to_lowercase()).filter(|kind| kind.is_space()));
            let Some(kind) = kind.or(purpose.map(|_| CellKind::Room)) else { return Ok(false) };
            (set.role, set.purpose) =
                (Some(Role::Space(Some(kind))), purpose.filter(|_| kind == CellKind::Room));
        }
        Meaning::Access => set.restriction = Some(stated.restriction),
        Meaning::Wheelchair => set.wheelchair = stated.wheelchair,
        Meaning::StepHeight | Meaning::StepCount => set.step = stated.step,
        Meaning::Poi => set.is_poi = Some(stated.is_poi),
        Meaning::Hours => set.hours = stated.hours,
        _ => return Ok(false),
    }
    Ok(true)
}
