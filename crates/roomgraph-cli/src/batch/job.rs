//! Converts one input of a batch, whole or building by building.

use super::names::safe;
use super::stamp::{Seen, Stamp, Stamps, hash, real};
use super::summary::{Outcome, Status};
use crate::arguments::Batch;
use crate::run;
use rayon::prelude::*;
use roomgraph::{CityBuilding, Converter, Format, Model, Options, Outputs};
use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

/// Small buildings are gathered until they have this many bytes, and then converted side by side.
const LOT: usize = 4 << 20;

pub struct Work<'a> {
    arguments: &'a Batch,
    options: Options,
    formats: Vec<(String, Format)>,
    stamps: Stamps,
    recipe: u64,
    /// The names of all inputs, in lower case.
    names: HashSet<String>,
}

impl<'a> Work<'a> {
    pub fn new(
        arguments: &'a Batch,
        options: Options,
        formats: Vec<(String, Format)>,
        stamps: Stamps,
        names: &[String],
    ) -> Self {
        let switches = [arguments.split_buildings, arguments.reports, arguments.check];
        let recipe =
            hash(&format!("{} {options:?} {formats:?} {switches:?}", env!("CARGO_PKG_VERSION")));
        Self {
            arguments,
            options,
            formats,
            stamps,
            recipe,
            names: names.iter().map(|name| name.to_lowercase()).collect(),
        }
    }

    pub fn input(&self, input: &Path, name: &str) -> Vec<Outcome> {
        // It is looked at first, so that a change during the work is not missed by the next run.
        let before = Seen::now(input);
        let split =
            self.arguments.split_buildings.then(|| self.buildings(input, name, &before)).flatten();
        split.unwrap_or_else(|| {
            vec![self.model(input, name, &before, Converter::new(self.options.clone()).file(input))]
        })
    }

    /// Nothing unless the input is CityGML.
    fn buildings(&self, input: &Path, name: &str, before: &Seen) -> Option<Vec<Outcome>> {
        let (mut outcomes, mut lot, mut taken) =
            (Vec::new(), Vec::<(String, CityBuilding)>::new(), HashSet::new());
        let convert = |(name, building): (String, CityBuilding)| {
            let id = Some(building.id().unwrap_or(&name).to_owned());
            Outcome {
                building: id,
                ..self.model(
                    input,
                    &name,
                    before,
                    Converter::new(self.options.clone()).building(building),
                )
            }
        };
        let result = roomgraph::split_buildings(input, |building| {
            let number = taken.len() + 1;
            let mut own = format!("{name}-{}", building.id().map_or(number.to_string(), safe));
            while self.names.contains(&own.to_lowercase()) || !taken.insert(own.to_lowercase()) {
                own += &format!("-{number}");
            }
            lot.push((own, building));
            if lot.iter().map(|(_, building)| building.size()).sum::<usize>() >= LOT {
                outcomes.par_extend(lot.par_drain(..).map(convert));
            }
        });
        outcomes.par_extend(lot.into_par_iter().map(convert));
        match result {
            Ok(false) => return None,
            Err(error) => outcomes.push(Outcome::failed(input, error.to_string())),
            Ok(true) if outcomes.iter().all(|outcome| outcome.status == Status::NoInterior) => {
                outcomes.push(Outcome::failed(
                    input,
                    format!("{}: none of its buildings has an interior", input.display()),
                ));
            }
            Ok(true) => {}
        }
        Some(outcomes)
    }

    fn model(&self, input: &Path, name: &str, before: &Seen, converter: Converter) -> Outcome {
        let path = |extension: &str| self.arguments.out_dir.join(format!("{name}.{extension}"));
        let outputs: Vec<PathBuf> =
            self.formats.iter().map(|(extension, _)| path(extension)).collect();
        if let Some(stamp) =
            self.stamps.current(name, input, self.recipe).filter(|_| !self.arguments.force)
        {
            return Outcome::done(input, Status::UpToDate, &outputs, stamp.warnings);
        }
        let attempt = || match converter.convert() {
            Err(error) if error.is_lack_of_interior() && self.arguments.split_buildings => {
                Ok(Outcome::done(input, Status::NoInterior, &[], 0))
            }
            Err(error) => Err(error.to_string()),
            Ok(model) => {
                let written = self.write(
                    &model,
                    &outputs,
                    self.arguments.reports.then(|| path("report.json")),
                )?;
                let others = model
                    .files_read()
                    .iter()
                    .filter(|file| !before.is_of(file))
                    .map(|file| Seen::now(file));
                let (sources, warnings) =
                    (others.chain([before.clone()]).collect(), model.report().warning_count());
                let stamp = Stamp {
                    input: real(input),
                    recipe: self.recipe,
                    sources,
                    outputs: written,
                    warnings,
                };
                self.stamps.write(name, &stamp).map_err(|error| error.to_string())?;
                Ok(Outcome::done(input, Status::Written, &outputs, warnings))
            }
        };
        let result = catch_unwind(AssertUnwindSafe(attempt))
            .unwrap_or_else(|_| Err("roomgraph itself failed on it".to_owned()));
        result.unwrap_or_else(|cause| {
            let file = input.display().to_string();
            Outcome::failed(
                input,
                if cause.starts_with(&file) { cause } else { format!("{file}: {cause}") },
            )
        })
    }

    fn write(
        &self,
        model: &Model,
        paths: &[PathBuf],
        report: Option<PathBuf>,
    ) -> Result<Vec<Seen>, String> {
        if self.arguments.check {
            run::check(model)?;
        }
        let (mut outputs, formats) =
            (Outputs::new(), self.formats.iter().map(|(_, format)| *format));
        let write = || {
            for (path, format) in paths.iter().zip(formats.clone()) {
                outputs.add(path, |out| model.write(format, out))?;
            }
            if let Some(path) = &report {
                let text = model.report_for(&formats.collect::<Vec<_>>()).to_json();
                outputs.add(path, |out| out.write_all(text.as_bytes()))?;
            }
            outputs.commit()
        };
        write().map_err(|error| error.to_string())?;
        Ok(paths.iter().chain(&report).map(|path| Seen::now(path)).collect())
    }
}
