//! What became of each input of a batch.

use super::inputs::Found;
use super::stamp::Stamps;
use crate::arguments::Batch;
use crate::run::{Console, Failure, real};
use roomgraph::{BuildingAnalysis, Outputs};
use serde::Serialize;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The stem of the table of buildings.
pub const TABLE: &str = "summary";

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Written,
    UpToDate,
    /// A building of a city that has only its outside.
    NoInterior,
    Failed,
}

#[derive(Clone, Serialize)]
pub struct Outcome {
    pub input: String,
    pub building: Option<String>,
    pub status: Status,
    pub outputs: Vec<String>,
    pub warnings: usize,
    pub error: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub buildings: Vec<BuildingAnalysis>,
}

impl Outcome {
    pub fn done(input: &Path, status: Status, outputs: &[PathBuf], warnings: usize) -> Self {
        let outputs = outputs.iter().map(|path| path.display().to_string()).collect();
        let input = input.display().to_string();
        Self {
            input,
            building: None,
            status,
            outputs,
            warnings,
            error: None,
            buildings: Vec::new(),
        }
    }

    pub fn failed(input: &Path, error: String) -> Self {
        Self { error: Some(error), ..Self::done(input, Status::Failed, &[], 0) }
    }
}

#[derive(Serialize)]
pub struct Summary {
    written: usize,
    up_to_date: usize,
    no_interior: usize,
    failed: usize,
    passed_over: usize,
    results: Vec<Outcome>,
}

/// The path of the table of buildings, which from now on counts as an output of the batch.
pub fn claim_table(arguments: &Batch, found: &Found, stamps: &Stamps) -> Result<PathBuf, Failure> {
    let name = arguments.shard.map_or(TABLE.to_owned(), |shard| format!("{TABLE}-{}", shard.rank));
    let path = arguments.out_dir.join(format!("{name}.csv"));
    if path.exists() && !stamps.is_table(&path) || found.others.contains(&real(&path)) {
        return Err(Failure::usage(format!(
            "{}: --analyse would replace this file, which is not its own",
            path.display()
        )));
    }
    stamps.claim_table(&name, &path)?;
    Ok(path)
}

impl Summary {
    /// An input that failed has a row too. It is an error if rooms fail the egress limit.
    pub fn write_table(&self, path: &Path, console: Console) -> Result<(), Failure> {
        let rows = |outcome: &Outcome| match outcome.status {
            Status::Failed => {
                let mut row = BuildingAnalysis::default();
                (row.building, row.input, row.trust) = (
                    outcome.building.clone().unwrap_or_default(),
                    outcome.input.clone(),
                    "failed".to_owned(),
                );
                vec![row]
            }
            _ => outcome.buildings.clone(),
        };
        let (rows, mut outputs) =
            (Vec::from_iter(self.results.iter().flat_map(rows)), Outputs::new());
        outputs.add(path, |out| roomgraph::write_summary(&rows, out))?;
        outputs.commit()?;
        console.say(format!("{}: buildings: {}", path.display(), rows.len()));
        match rows.iter().filter(|row| row.failing > Some(0)).count() {
            0 => Ok(()),
            count => Err(Failure::Failed(format!(
                "buildings with rooms that fail the egress limit: {count}"
            ))),
        }
    }

    pub fn new(results: Vec<Outcome>, passed_over: usize) -> Self {
        let count = |status| results.iter().filter(|outcome| outcome.status == status).count();
        let [written, up_to_date, no_interior, failed] =
            [Status::Written, Status::UpToDate, Status::NoInterior, Status::Failed].map(count);
        Self { written, up_to_date, no_interior, failed, passed_over, results }
    }

    /// Failures are shown even when the run is quiet.
    pub fn show(&self, console: Console) -> Result<(), Failure> {
        let written = self.results.iter().filter(|outcome| outcome.status == Status::Written);
        for outcome in written.filter(|outcome| outcome.warnings > 0) {
            console.say(format!("{}: warnings: {}", outcome.outputs[0], outcome.warnings));
        }
        for outcome in &self.results {
            let Some(error) = &outcome.error else { continue };
            let building = outcome.building.as_ref().map(|id| format!(" (building {id:?})"));
            let _ = writeln!(io::stderr(), "error: {error}{}", building.unwrap_or_default());
        }
        let others = [
            (self.no_interior, "buildings with no interior"),
            (self.passed_over, "other files skipped"),
        ];
        let others = others.iter().filter(|(count, _)| *count > 0);
        let others: String = others.map(|(count, what)| format!("; {what}: {count}")).collect();
        let Self { written, up_to_date, failed, .. } = self;
        console.say(format!("{written} written, {up_to_date} up to date, {failed} failed{others}"));
        if console.json {
            console.print(&(serde_json::to_string_pretty(self).unwrap_or_default() + "\n"))?;
        }
        if self.failed > 0 { Err(Failure::AlreadyReported) } else { Ok(()) }
    }
}
