//! Gathers inputs and converts them.

use super::corrections_file;
use crate::output::paths::{STDIN, is_same_file};
use crate::{
    Correction, Error, ErrorKind, Feature, Graph, Ids, Info, Model, Options, Outputs, Severity,
    StagePicture,
};
use itertools::Itertools;
use roomgraph_derive::Explain;
use roomgraph_model::options::check_layer_name;
use roomgraph_model::source::inputs::Inputs;
use roomgraph_read::plan::{self, Table};
use roomgraph_read::{CityBuilding, Content};
use std::path::{Path, PathBuf};

/// Converts one file with the default options.
pub fn convert(path: impl AsRef<Path>) -> Result<Model, Error> {
    Converter::new(Options::default()).file(path).convert()
}

/// Streams a CityGML file, and passes on each of its buildings, for [`Converter::building`]. Only
/// one is in memory at a time. Returns `false`, having done nothing, for any other input.
pub fn split_buildings(
    path: impl AsRef<Path>,
    mut each: impl FnMut(CityBuilding),
) -> Result<bool, Error> {
    roomgraph_read::split_buildings(path.as_ref(), &mut each)
}

/// Makes one model of any number of inputs.
#[derive(Clone, Debug)]
pub struct Converter {
    options: Options,
    inputs: Vec<Input>,
    layers: Vec<(String, Input)>,
    /// Each is a path, and the text if that is in memory.
    corrections: Vec<(PathBuf, Option<String>)>,
    /// The name and the text of the one corrections file that the model's page is to edit.
    edited: Option<(String, String)>,
}

#[derive(Clone, Debug)]
enum Input {
    File(PathBuf),
    Bytes(String, Vec<u8>),
    Plan(Vec<Feature>),
    Building(CityBuilding),
}

/// The inputs, the files that they came from, and the name and text of each corrections file.
struct Read {
    inputs: Inputs,
    paths: Vec<PathBuf>,
    corrections: Vec<(String, String)>,
}

impl Converter {
    /// A converter with no inputs yet.
    pub fn new(options: Options) -> Self {
        let (inputs, layers, corrections) = (Vec::new(), Vec::new(), Vec::new());
        Self { options, inputs, layers, corrections, edited: None }
    }

    /// Adds a file, a folder or an archive. Formats are detected from the content. The path `-` is the
    /// standard input. Its [`crate::corrections_beside`] are applied after all other corrections,
    /// unless [`Options::corrections_beside`] is off.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.push(Input::File(path.as_ref().to_owned()));
        self
    }

    /// Adds the content of a file or archive. Messages and references use `name` for it.
    pub fn bytes(mut self, name: &str, content: impl Into<Vec<u8>>) -> Self {
        self.inputs.push(Input::Bytes(name.to_owned(), content.into()));
        self
    }

    /// Adds one building from [`split_buildings`].
    pub fn building(mut self, building: CityBuilding) -> Self {
        self.inputs.push(Input::Building(building));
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

    /// Adds a corrections file, after that of [`Options::corrections`].
    pub fn corrections(mut self, path: impl AsRef<Path>) -> Self {
        self.corrections.push((path.as_ref().to_owned(), None));
        self
    }

    /// Adds the text of a corrections file. Messages and references use `name` for it.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
    /// let fixes = "[[fix]]\nroom = 'Meeting'\nset = { name = 'Board room' }";
    /// let converter = roomgraph::Converter::new(Default::default()).file(path);
    /// let model = converter.corrections_text("fixes.toml", fixes).convert()?;
    /// assert!(model.cells().any(|cell| cell.name() == Some("Board room")));
    /// # Ok::<(), roomgraph::Error>(())
    /// ```
    pub fn corrections_text(mut self, name: &str, text: &str) -> Self {
        self.corrections.push((name.into(), Some(text.to_owned())));
        self
    }

    /// Adds corrections that were built in code. Messages refer to them by their line in a file
    /// named `corrections`, which has their entries one after another.
    pub fn correct(self, corrections: impl IntoIterator<Item = Correction>) -> Self {
        let entries = corrections.into_iter().map(|correction| correction.to_string());
        self.corrections_text("corrections", &String::from_iter(entries))
    }

    /// Adds the unsaved text of a corrections file. The model's page edits this text alone.
    #[doc(hidden)]
    pub fn editing(mut self, file: &Path, text: &str) -> Self {
        self.corrections.push((file.to_owned(), Some(text.to_owned())));
        Self { edited: Some((file.to_string_lossy().into_owned(), text.to_owned())), ..self }
    }

    /// Outputs that refuse to replace the files that a conversion would read. They are for what is
    /// written without a model; a model has [`Model::outputs`].
    pub fn outputs(&self) -> Result<Outputs, Error> {
        let (options, mut outputs) = (&self.options, Outputs::new());
        let layers = options.layer_files()?;
        let previous = options.previous.iter().filter(|path| !roomgraph_read::is_own_output(path));
        let inputs = self.inputs.iter().filter_map(Input::path);
        let named = inputs
            .chain(layers.iter().map(|(_, file)| Path::new(file)))
            .chain(options.outdoor.iter().chain(previous).map(PathBuf::as_path));
        for path in named {
            outputs.protect(path);
            roomgraph_read::files_of(path).into_iter().for_each(|file| outputs.protect(file));
        }
        self.all_corrections().into_iter().for_each(|(file, _)| outputs.protect(file));
        options.join_files().for_each(|(file, _)| outputs.protect(file));
        Ok(outputs)
    }

    /// Says what is recognised in the inputs, without converting them.
    pub fn info(&self) -> Result<Info, Error> {
        self.survey(Explain::default())
    }

    /// Like [`Self::info`], and passes a picture of what is recognised, drawn over the input's
    /// linework, to `take`. It does so even if no room is found.
    pub fn info_with_picture(&self, mut take: impl FnMut(StagePicture)) -> Result<Info, Error> {
        self.survey(Explain::to(&mut |number, stage, sketch| {
            take(StagePicture { number, stage, sketch })
        }))
    }

    fn survey(&self, explain: Explain) -> Result<Info, Error> {
        let inputs = self.read()?.inputs.building;
        roomgraph_derive::survey(inputs, &self.options, explain).map(Info::new)
    }

    /// Reads the inputs and derives their model.
    pub fn convert(&self) -> Result<Model, Error> {
        self.derive(Explain::default())
    }

    /// Like [`Self::convert`], and passes a picture of the plan after each stage to `each`, even if a
    /// later stage fails.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
    /// let mut names = Vec::new();
    /// let converter = roomgraph::Converter::new(Default::default()).file(path);
    /// converter.explain(|picture| names.push(picture.file_name()))?;
    /// assert_eq!(names[..2], ["2-georeference.svg", "3-recognise.svg"]);
    /// # Ok::<(), roomgraph::Error>(())
    /// ```
    pub fn explain(&self, mut each: impl FnMut(StagePicture)) -> Result<Model, Error> {
        self.derive(Explain::to(&mut |number, stage, sketch| {
            each(StagePicture { number, stage, sketch })
        }))
    }

    /// Converts one side of a comparison. The options that place or scale the source do not apply to
    /// an output that was made with them.
    #[doc(hidden)]
    pub fn compared(path: &Path, options: &Options) -> Result<Model, Error> {
        let convert = |options: Options| Self::new(options).file(path).convert();
        if !roomgraph_read::is_own_output(path) {
            return convert(options.clone());
        }
        let mut plain = options.clone();
        (plain.units, plain.drawing_scale) = (None, None);
        let in_metres = plain.clone();
        (plain.placement, plain.placements, plain.crs, plain.axis_order) = Default::default();
        let has_place = options.crs.is_some() || !options.placement.pairs()?.is_empty();
        match convert(plain) {
            Ok(model) if !has_place || model.inner.frame.crs.is_some() => Ok(model),
            _ => convert(in_metres),
        }
    }

    fn derive(&self, explain: Explain) -> Result<Model, Error> {
        let Read { inputs, mut paths, corrections } = self.read()?;
        let (mut model, diagnostics) = roomgraph_derive::derive(inputs, &self.options, explain)?;
        let mut lines = 0;
        for (name, text) in self.edited.clone().map_or(corrections, |edited| vec![edited]) {
            let gap = if model.correction_files.is_empty() { "" } else { "\n" };
            model.corrections.extend([gap, &text]);
            model.correction_files.push((name, lines));
            lines += 1 + text.matches('\n').count() as u64;
        }
        let previous =
            self.options.previous.as_deref().map(|path| self.previous(path)).transpose()?;
        // The earlier model is often the output that this one replaces, so it is not in `files_read`.
        super::keys::assign(&mut model, previous.as_ref().map(|old| &old.inner), &self.options)?;
        if self.options.graph.contains(&Graph::Routing) {
            crate::query::routing::graph_of(&model)?;
        }
        let mut warnings = diagnostics.iter().filter(|note| note.severity == Severity::Warning);
        if let Some(first) = warnings.next().filter(|_| self.options.strict) {
            let count = 1 + warnings.count();
            let cause = format!(
                "strict mode allows no warnings, but there are {count}; the first is {first}"
            );
            return Err(Error::new(cause).of_kind(ErrorKind::Strict));
        }
        let mut protected = Outputs::new();
        paths.iter().for_each(|path| protected.protect(path));
        if let Some((path, previous)) = self.options.previous.as_ref().zip(previous)
            && !roomgraph_read::is_own_output(path)
        {
            protected.protect_inputs_of(&previous);
        }
        paths.retain(|path| path != Path::new(STDIN));
        Ok(Model::new(model, diagnostics, paths, protected, self.options.clone()))
    }

    /// An output is read as it is. A source is read as this one is, with the same corrections, except
    /// that a file beside it takes the place of those beside the present inputs.
    fn previous(&self, path: &Path) -> Result<Model, Error> {
        let mut options = Options::default();
        options.corrections_beside = false;
        let plain = roomgraph_read::read(&[path], &options);
        if plain.is_ok_and(|content| content.buildings.iter().all(|input| input.document.is_some()))
        {
            return Self::new(options).file(path).convert();
        }
        options = self.options.clone();
        (options.previous, options.strict, options.ids) = (None, false, Ids::Position);
        let mut corrections = self.corrections.clone();
        if corrections_file::existing(path).is_none() {
            (corrections, options.corrections) = (self.all_corrections(), None);
        }
        Self { corrections, ..Self::new(options) }.file(path).convert()
    }

    /// In the order in which they apply. A file that is named twice counts once.
    fn all_corrections(&self) -> Vec<(PathBuf, Option<String>)> {
        let inputs = self.inputs.iter().filter(|_| self.options.corrections_beside);
        let beside = inputs.filter_map(Input::path).filter_map(corrections_file::existing);
        let stated = self.options.corrections.iter().map(|path| (path.clone(), None));
        let mut all: Vec<(PathBuf, Option<String>)> = Vec::new();
        let beside = beside.map(|path| (path, None));
        for (path, text) in stated.chain(self.corrections.iter().cloned()).chain(beside) {
            if text.is_some() || !all.iter().any(|(known, _)| is_same_file(known, &path)) {
                all.push((path, text));
            }
        }
        all
    }

    fn read(&self) -> Result<Read, Error> {
        let options = &self.options;
        options.validate()?;
        plan::attributes::check_mappings(options)?;
        roomgraph_write::html::check_words(options)?;
        if self.inputs.is_empty() {
            return Err(Error::new("there is no input"));
        }
        let files = options.layer_files()?.into_iter();
        let files = files.map(|(name, file)| (name.to_owned(), Input::File(file.into())));
        let layers: Vec<(String, Input)> = files.chain(self.layers.iter().cloned()).collect();
        layers.iter().try_for_each(|(name, _)| check_layer_name(name))?;
        let is_unknown = |name: &&String| layers.iter().all(|(known, _)| known != *name);
        if let Some(name) = options.layer_class.keys().find(is_unknown) {
            let cause = format!("layer-class names {name:?}, but there is no such layer");
            return Err(Error::new(cause));
        }
        // `crs` and `axis_order` describe the building's files, not those of layers and streets.
        let mut plain = options.clone();
        (plain.crs, plain.axis_order) = (None, None);
        plain.is_companion = true;
        let (mut inputs, mut paths, mut corrections) = (Inputs::default(), Vec::new(), Vec::new());
        for (path, text) in self.all_corrections() {
            paths.extend(text.is_none().then(|| path.clone()));
            let text = text.map_or_else(|| roomgraph_read::read_text(&path), Ok)?;
            let entries = roomgraph_read::corrections::read(&path.to_string_lossy(), &text)?;
            inputs.corrections.extend(entries);
            corrections.push((path.to_string_lossy().into_owned(), text));
        }
        for (path, column) in options.join_files() {
            paths.push(path.to_owned());
            inputs.joins.push(roomgraph_read::join::read(path, column, options)?);
        }
        let mut keep = |mut content: Content| {
            paths.append(&mut content.paths);
            content.buildings
        };
        for same in self.inputs.chunk_by(Input::is_read_with) {
            inputs.building.extend(keep(read(same, "plan", options)?));
        }
        for (name, input) in &layers {
            let files = keep(read(std::slice::from_ref(input), name, &plain)?);
            inputs.layers.extend(files.into_iter().map(|file| (name.clone(), file)));
        }
        let outdoor: Vec<&Path> = options.outdoor.iter().map(PathBuf::as_path).collect();
        inputs.outdoor = keep(roomgraph_read::read_outdoor(&outdoor, &plain)?);
        Ok(Read { inputs, paths, corrections })
    }
}

impl Input {
    /// Files are read together, as one may hold the levels of another.
    fn is_read_with(&self, other: &Self) -> bool {
        self.path().is_some() && other.path().is_some()
    }

    fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            _ => None,
        }
    }
}

/// Reads some files, or one input that is in memory.
fn read(inputs: &[Input], name: &str, options: &Options) -> Result<Content, Error> {
    match inputs {
        [Input::Plan(features)] => {
            let records =
                features.iter().enumerate().map(|(i, feature)| feature.record(i)).collect();
            let mut table = Table { records, ..Table::new(name.into(), "plan") };
            table.infer_types(false, options);
            Ok(Content { buildings: vec![plan::building(table, options)], paths: Vec::new() })
        }
        [Input::Building(building)] => roomgraph_read::read_building(building, options),
        [Input::Bytes(name, bytes)] => roomgraph_read::read_bytes(name, bytes.clone(), options),
        files => roomgraph_read::read(&files.iter().filter_map(Input::path).collect_vec(), options),
    }
}
