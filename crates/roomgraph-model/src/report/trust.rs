//! How far a result can be trusted.

use crate::{Diagnostic, Fact};
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt;

/// How far to trust a result.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Trust {
    /// `sound`, `doubtful` or `implausible`.
    pub verdict: &'static str,
    /// How many rooms, corridors, stairs and lifts there are.
    pub rooms: usize,
    /// How many of them reach an exit that is not doubtful.
    pub reach_exit: usize,
    /// The id or name of each of the others.
    pub cut_off: Vec<String>,
    /// How many of those others reach a doubtful exit.
    pub reach_doubtful_exit: usize,
    /// How many names of rooms stand in no room.
    pub labels_astray: usize,
    /// How many `doors`, `exits`, `open passages` and `stairs` the input does not show.
    pub inferred: BTreeMap<&'static str, usize>,
    /// For each kind of fact, the number of spaces and connections of which it is assumed.
    pub assumed: BTreeMap<Fact, usize>,
    /// The five warnings that are most worth a look, of as many kinds as there are.
    pub look_at: Vec<Diagnostic>,
}

/// Such as `doors 2, exits 1`.
fn tally<'a>(counts: impl Iterator<Item = (&'a str, &'a usize)>) -> String {
    let all = Vec::from_iter(counts.map(|(what, count)| format!("{what} {count}")));
    if all.is_empty() { "nothing".to_owned() } else { all.join(", ") }
}

impl fmt::Display for Trust {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { verdict, rooms, reach_exit, labels_astray, .. } = self;
        let share = 100 * reach_exit / rooms.max(&1);
        write!(f, "trust: {verdict}; {reach_exit} of {rooms} rooms reach an exit ({share}%)")?;
        if self.reach_doubtful_exit > 0 {
            write!(f, ", {} only a doubtful one", self.reach_doubtful_exit)?;
        }
        let inferred = tally(self.inferred.iter().map(|(what, count)| (*what, count)));
        let assumed = tally(self.assumed.iter().map(|(fact, count)| (fact.name(), count)));
        writeln!(
            f,
            "; labels in no room: {labels_astray}; inferred: {inferred}; assumed: {assumed}"
        )?;
        for (note, rank) in self.look_at.iter().zip(1..) {
            writeln!(f, "  {rank}. {}", note.message)?;
        }
        Ok(())
    }
}
