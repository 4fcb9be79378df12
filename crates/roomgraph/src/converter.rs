//! Gathers inputs and converts them.

use crate::{Error, Feature, Info, Model, Options, Severity};
use rayon::prelude::*;
use roomgraph_model::Building;
use roomgraph_read::plan;
use std::path::{Path, PathBuf};

/// Converts one file with the default options.
pub fn convert(path: impl AsRef<Path>) -> Result<Model, Error> {
    Converter::new(Options::default()).file(path).convert()
}

/// Makes one model of any number of inputs.
#[derive(Clone, Debug)]
pub struct Converter {
    options: Options,
    inputs: Vec<Input>,
}

#[derive(Clone, Debug)]
enum Input {
    File(PathBuf),
    Plan(Vec<Feature>),
}

impl Converter {
    /// A converter with no inputs yet.
    pub fn new(options: Options) -> Self {
        Self { options, inputs: Vec::new() }
    }

    /// Adds a file. Its format is told from its content.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.push(Input::File(path.as_ref().to_owned()));
        self
    }

    /// Adds a plan that was built in memory.
    pub fn plan(mut self, features: impl IntoIterator<Item = Feature>) -> Self {
        self.inputs.push(Input::Plan(features.into_iter().collect()));
        self
    }

    /// Says what is recognised in the inputs, without converting them.
    pub fn info(&self) -> Result<Info, Error> {
        Ok(Info::new(&self.read()?, &self.options))
    }

    /// Reads the inputs and derives their model.
    pub fn convert(&self) -> Result<Model, Error> {
        let (model, diagnostics) = roomgraph_derive::derive(self.read()?, &self.options)?;
        let mut warnings = diagnostics.iter().filter(|note| note.severity == Severity::Warning);
        if let Some(first) = warnings.next().filter(|_| self.options.strict) {
            let count = 1 + warnings.count();
            return Err(Error::new(format!(
                "strict mode allows no warnings, but there are {count}; the first is {first}"
            )));
        }
        Ok(Model::new(model, diagnostics))
    }

    fn read(&self) -> Result<Vec<Building>, Error> {
        self.options.validate()?;
        plan::attributes::check_mappings(&self.options)?;
        if self.inputs.is_empty() {
            return Err(Error::new("there is no input"));
        }
        let read = |input: &Input| match input {
            Input::File(path) => roomgraph_read::read(path, &self.options),
            Input::Plan(features) => {
                let records = features.iter().map(Feature::record).collect();
                Ok(Building {
                    format: "plan".to_owned(),
                    ..plan::building("plan".into(), None, records, &self.options)
                })
            }
        };
        // Collected first, so that the error is that of the first faulty input whatever the timing.
        self.inputs.par_iter().map(read).collect::<Vec<_>>().into_iter().collect()
    }
}
