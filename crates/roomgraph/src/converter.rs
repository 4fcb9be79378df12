//! Gathers inputs and converts them.

use crate::{Error, Feature, Info, Model, Options, Severity};
use rayon::prelude::*;
use roomgraph_model::Building;
use roomgraph_model::building::Inputs;
use roomgraph_model::options::check_layer_name;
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
    layers: Vec<(String, Input)>,
}

#[derive(Clone, Debug)]
enum Input {
    File(PathBuf),
    Plan(Vec<Feature>),
}

impl Converter {
    /// A converter with no inputs yet.
    pub fn new(options: Options) -> Self {
        Self { options, inputs: Vec::new(), layers: Vec::new() }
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

    /// Adds a layer that was built in memory, after those of [`Options::layer`]. Its features are
    /// polygons, or points with a `radius`.
    pub fn layer(mut self, name: &str, features: impl IntoIterator<Item = Feature>) -> Self {
        self.layers.push((name.to_owned(), Input::Plan(features.into_iter().collect())));
        self
    }

    /// Says what is recognised in the inputs, without converting them.
    pub fn info(&self) -> Result<Info, Error> {
        Ok(Info::new(&self.read()?.building, &self.options))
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

    fn read(&self) -> Result<Inputs, Error> {
        let options = &self.options;
        options.validate()?;
        plan::attributes::check_mappings(options)?;
        if self.inputs.is_empty() {
            return Err(Error::new("there is no input"));
        }
        let files = options
            .layer_files()?
            .into_iter()
            .map(|(name, file)| (name.to_owned(), Input::File(file.into())));
        let layers: Vec<(String, Input)> = files.chain(self.layers.iter().cloned()).collect();
        layers.iter().try_for_each(|(name, _)| check_layer_name(name))?;
        if let Some(name) =
            options.layer_class.keys().find(|name| layers.iter().all(|(known, _)| known != *name))
        {
            return Err(Error::new(format!(
                "layer-class names {name:?}, but there is no such layer"
            )));
        }
        // The building's own system says nothing of the axes of other files.
        let mut plain = options.clone();
        plain.crs = None;
        Ok(Inputs {
            building: each(&self.inputs, |input| input.read("plan", options))?,
            layers: each(&layers, |(name, input)| Ok((name.clone(), input.read(name, &plain)?)))?,
            outdoor: each(&options.outdoor, |path| roomgraph_read::read_outdoor(path, &plain))?,
        })
    }
}

/// Reads in parallel. The error is that of the first faulty input, whatever the timing.
fn each<T: Sync, U: Send>(
    inputs: &[T],
    read: impl Fn(&T) -> Result<U, Error> + Send + Sync,
) -> Result<Vec<U>, Error> {
    inputs.par_iter().map(read).collect::<Vec<_>>().into_iter().collect()
}

impl Input {
    fn read(&self, name: &str, options: &Options) -> Result<Building, Error> {
        match self {
            Self::File(path) => roomgraph_read::read(path, options),
            Self::Plan(features) => {
                let records = features.iter().map(Feature::record).collect();
                Ok(Building {
                    format: "plan".to_owned(),
                    ..plan::building(name.into(), None, records, options)
                })
            }
        }
    }
}
