//! Tells whether a table of text ends within its last row, where a rule may have been lost.

use crate::csv;
use crate::plan::attributes::{Meaning, meaning};
use crate::plan::rules;
use crate::text::TextFile;
use roomgraph_model::source::rules::Rules;
use roomgraph_model::{Error, Options, Place};

/// The values of rule columns. The start of one that is not itself among them is a cut word.
const RULE_WORDS: &str = "private restricted staff employees employeesonly permit delivery emergency \
    closed outofservice public open all customers permissive none unrestricted limited designated \
    yes true y ja wahr oui vrai no false n nein falsch non faux \
    up down both reversible out exit outside in entry inside backward reverse forward";

pub(super) fn check(
    file: &TextFile,
    (text, separator): (&str, u8),
    (header_line, header): &(u64, Vec<String>),
    options: &Options,
) -> Result<(), Error> {
    let Some((line, row)) = csv::numbered_rows(text, separator).last() else { return Ok(()) };
    let has_line_end = text.trim_end_matches([' ', '\t', '\u{1a}']).ends_with('\n');
    let is_remark = row
        .iter()
        .find(|cell| !cell.is_empty())
        .is_none_or(|cell| csv::is_sum(cell) || cell.starts_with("# "));
    let sign = match header.get(row.len().saturating_sub(1)).zip(row.iter().next_back()) {
        _ if csv::ends_within_quotes(text, line, separator) => {
            Some("leaves a quote open".to_owned())
        }
        _ if has_line_end || is_remark => None,
        _ if line == *header_line => Some("is its header, and has no line end".to_owned()),
        _ if row.len() < header.len() => {
            Some(format!("has {} of {} cells, and no line end", row.len(), header.len()))
        }
        Some((column, cell)) if is_cut_rule(column, cell, options) => {
            Some(format!("has {cell:?} for {column:?}, and no line end"))
        }
        _ => None,
    };
    let Some(sign) = sign else { return Ok(()) };
    let cause = format!(
        "the table is cut short: its last row {sign}; export it again, or complete that line if nothing is missing"
    );
    Err(Error::in_file(&file.name, Place::Line(line), cause))
}

fn is_cut_rule(column: &str, cell: &str, options: &Options) -> bool {
    let rule = meaning(column, options).filter(|(meaning, _)| *meaning >= Meaning::Access);
    let Some((meaning, rank)) = rule else { return false };
    let (word, known) = (cell.to_lowercase(), || RULE_WORDS.split_whitespace());
    (known().any(|whole| whole.starts_with(&word)) && known().all(|whole| whole != word))
        || rules::read(&mut Rules::default(), meaning, rank == 0, cell).is_err()
}
