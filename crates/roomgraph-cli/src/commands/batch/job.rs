//! Converts one input of a batch, whole or building by building.

use super::names::safe;
use super::stamp::{FileState, Stamp, Stamps, hash};
use super::summary::{Outcome, Status};
use crate::arguments::Batch;
use crate::run;
use rayon::prelude::*;
use roomgraph::{
    BuildingAnalysis, CityBuilding, Converter, Error, ErrorKind, Format, Model, Options,
};
use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

/// Small buildings are gathered until they have this many bytes, and then converted in parallel.
const CHUNK_BYTES: usize = 4 << 20;

pub struct Work<'a> {
    arguments: &'a Batch,
    options: Options,
    is_strict: bool,
    formats: Vec<(String, Format)>,
    stamps: Stamps,
    recipe: u64,
    /// The names of all inputs, in lower case.
    names: HashSet<String>,
}

impl<'a> Work<'a> {
    pub fn new(
        arguments: &'a Batch,
        mut options: Options,
        formats: Vec<(String, Format)>,
        stamps: Stamps,
        names: &[String],
    ) -> Self {
        let switches =
            [arguments.split_buildings, arguments.reports, arguments.check, arguments.analyse];
        let recipe =
            hash(format!("{} {options:?} {formats:?} {switches:?}", env!("CARGO_PKG_VERSION")));
        let is_strict = std::mem::take(&mut options.strict);
        let names = names.iter().map(|name| name.to_lowercase()).collect();
        Self { arguments, options, is_strict, formats, stamps, recipe, names }
    }

    pub fn input(&self, input: &Path, name: &str) -> Vec<Outcome> {
        // Its state is recorded first, so that a change during the work is not missed by the next run.
        let before = FileState::now(input);
        let split =
            self.arguments.split_buildings.then(|| self.buildings(input, name, &before)).flatten();
        split.unwrap_or_else(|| {
            let converter = Converter::new(self.options.clone()).file(input);
            vec![self.model(input, name, None, &before, converter)]
        })
    }

    /// Nothing unless the input is CityGML.
    fn buildings(&self, input: &Path, name: &str, before: &FileState) -> Option<Vec<Outcome>> {
        let (mut outcomes, mut chunk, mut taken) =
            (Vec::new(), Vec::<(String, CityBuilding)>::new(), HashSet::new());
        let convert = |(name, building): (String, CityBuilding)| {
            let id = Some(building.id().unwrap_or(&name).to_owned());
            let converter = Converter::new(self.options.clone()).building(building);
            let outcome = self.model(input, &name, id.as_deref(), before, converter);
            Outcome { building: id, ..outcome }
        };
        let result = roomgraph::split_buildings(input, |building| {
            let number = taken.len() + 1;
            let mut model_name =
                format!("{name}.{}", building.id().map_or(number.to_string(), safe));
            while self.names.contains(&model_name.to_lowercase())
                || self.stamps.is_taken(&model_name, input)
                || !taken.insert(model_name.to_lowercase())
            {
                model_name += &format!("-{number}");
            }
            chunk.push((model_name, building));
            if chunk.iter().map(|(_, building)| building.size()).sum::<usize>() >= CHUNK_BYTES {
                outcomes.par_extend(chunk.par_drain(..).map(convert));
            }
        });
        outcomes.par_extend(chunk.into_par_iter().map(convert));
        if result == Ok(false) {
            return None;
        }
        let claim = self.stamps.claim(name, input, &[]);
        outcomes
            .extend(result.and(claim).err().map(|error| Outcome::failed(input, error.to_string())));
        Some(outcomes)
    }

    fn model(
        &self,
        input: &Path,
        name: &str,
        building: Option<&str>,
        before: &FileState,
        converter: Converter,
    ) -> Outcome {
        let path = |extension: &str| self.arguments.out_dir.join(format!("{name}.{extension}"));
        let outputs: Vec<PathBuf> =
            self.formats.iter().map(|(extension, _)| path(extension)).collect();
        let beside = roomgraph::corrections_beside(input, building.map(safe).as_deref())
            .filter(|file| self.options.corrections_beside && file.is_file());
        // A file that is new is in no stamp, so it has to change the recipe.
        let recipe = if beside.is_some() { !self.recipe } else { self.recipe };
        // The converter finds the corrections of a whole input by itself.
        let of_building = beside.filter(|_| building.is_some());
        let converter = of_building.into_iter().fold(converter, Converter::corrections);
        let current = self.stamps.current(name, input, recipe);
        if let Some(stamp) = current.filter(|_| !self.arguments.force) {
            return Outcome {
                buildings: stamp.buildings.clone(),
                ..Outcome::done(input, Status::UpToDate, &outputs, stamp.warnings)
            };
        }
        let file = input.display().to_string();
        let in_input = |cause: String| format!("{file}: {cause}");
        // A member of a folder or archive is named by a path that starts with the input's.
        let named =
            |error: Error| match error.file.as_ref().is_some_and(|path| path.starts_with(&file)) {
                true => error.to_string(),
                false => in_input(error.to_string()),
            };
        let is_split = self.arguments.split_buildings;
        let attempt = || match converter.convert() {
            Err(error) if is_split && error.kind() == ErrorKind::NoInterior => {
                Ok(Outcome::done(input, Status::NoInterior, &[], 0))
            }
            Err(error) => Err(named(error)),
            Ok(model) => {
                let report = self.arguments.reports.then(|| path("report.json"));
                let files: Vec<&PathBuf> = outputs.iter().chain(&report).collect();
                model.outputs().check(&files).map_err(named)?;
                let buildings = self.analysed(&model, &file, name).map_err(named)?;
                let claim = self.stamps.claim(name, input, &files).map_err(named)?;
                self.write(&model, &outputs, report.as_ref()).map_err(in_input)?;
                let others = model.files_read().iter().filter(|file| !before.is_of(file));
                let sources =
                    others.map(|file| FileState::now(file)).chain([before.clone()]).collect();
                let warnings = model.report().warning_count();
                let written = files.iter().map(|file| FileState::now(file)).collect();
                let stamp = Stamp {
                    recipe,
                    sources,
                    outputs: written,
                    warnings,
                    buildings: buildings.clone(),
                    ..claim
                };
                self.stamps.write(name, stamp).map_err(named)?;
                Ok(Outcome {
                    buildings,
                    ..Outcome::done(input, Status::Written, &outputs, warnings)
                })
            }
        };
        let result = catch_unwind(AssertUnwindSafe(attempt))
            .unwrap_or_else(|_| Err(in_input("internal error in roomgraph".to_owned())));
        result.unwrap_or_else(|cause| Outcome::failed(input, cause))
    }

    /// The rows of `--analyse`. A building without a name takes that of its outputs.
    fn analysed(
        &self,
        model: &Model,
        input: &str,
        name: &str,
    ) -> Result<Vec<BuildingAnalysis>, Error> {
        if !self.arguments.analyse {
            return Ok(Vec::new());
        }
        let mut rows = model.analyse(&self.options)?.buildings().to_vec();
        let is_alone = rows.len() == 1;
        for row in &mut rows {
            input.clone_into(&mut row.input);
            if row.building.is_empty() || is_alone && row.building == "1" {
                name.clone_into(&mut row.building);
            }
        }
        Ok(rows)
    }

    /// The report is written even where the model is refused.
    fn write(
        &self,
        model: &Model,
        paths: &[PathBuf],
        report: Option<&PathBuf>,
    ) -> Result<(), String> {
        let strictly = if self.is_strict { run::refuse_warnings(model.report()) } else { Ok(()) };
        let verdict =
            strictly.and_then(|()| if self.arguments.check { run::check(model) } else { Ok(()) });
        let mut outputs = model.outputs();
        let formats = self.formats.iter().map(|(_, format)| *format);
        let write = || {
            for (path, format) in paths.iter().zip(formats.clone()).filter(|_| verdict.is_ok()) {
                outputs.add(path, |out| model.write(format, out))?;
            }
            if let Some(path) = report {
                let text = model.report_for(&formats.collect::<Vec<_>>()).to_json();
                outputs.add(path, |out| out.write_all(text.as_bytes()))?;
            }
            outputs.commit()
        };
        write().map_err(|error| error.to_string()).and(verdict)
    }
}
