//! Detects a joined table that is truncated within its last row, where an access rule may have been
//! lost.

use super::header;
use crate::file::text::TextFile;
use crate::plan::attributes::{Meaning, meaning};
use crate::plan::rules;
use crate::syntax::grid::Grid;
use roomgraph_model::source::rules::Rules;
use roomgraph_model::{Error, Options};

/// The values of rule columns. A prefix of one that is not itself in the list is a truncated word.
const RULE_WORDS: &str = "private restricted staff employees employeesonly permit delivery emergency \
    closed outofservice public open all customers permissive none unrestricted limited designated \
    yes true y ja wahr oui vrai no false n nein falsch non faux \
    up down both reversible out exit outside in entry inside backward reverse forward";

pub(super) fn check(file: &TextFile, grid: &Grid, options: &Options) -> Result<(), Error> {
    let Some((first, last)) = header::find(grid).zip(grid.rows.last()) else { return Ok(()) };
    let (header, count) = (&grid.rows[first].cells, last.cells.len());
    let is_remark =
        last.is_total() || last.values().next().is_some_and(|cell| cell.starts_with("# "));
    let sign = match header.get(count - 1).zip(last.cells.last()) {
        _ if grid.has_open_quote => "leaves a quote open".to_owned(),
        _ if !grid.is_unterminated || is_remark => return Ok(()),
        _ if first + 1 == grid.rows.len() => "is its header, and has no line end".to_owned(),
        _ if count < header.len() => {
            format!("has {count} of {} cells, and no line end", header.len())
        }
        Some((column, cell)) if is_cut_rule(column, cell, options) => {
            format!("has {cell:?} for {column:?}, and no line end")
        }
        _ => return Ok(()),
    };
    let cause = format!(
        "the table is cut short: its last row {sign}; export it again, or complete that line if nothing is missing"
    );
    Err(file.error_at(last.line, cause))
}

fn is_cut_rule(column: &str, cell: &str, options: &Options) -> bool {
    let rule = meaning(column, options).filter(|(meaning, _)| *meaning >= Meaning::Access);
    let Some((meaning, rank)) = rule else { return false };
    let (word, known) = (cell.to_lowercase(), || RULE_WORDS.split_whitespace());
    (known().any(|whole| whole.starts_with(&word)) && known().all(|whole| whole != word))
        || rules::read(&mut Rules::default(), meaning, rank == 0, cell).is_err()
}
