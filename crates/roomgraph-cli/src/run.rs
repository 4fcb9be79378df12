//! What all commands share: options, the console and the exit status.

use crate::arguments::{Inputs, Walk};
use itertools::chain;
use roomgraph::{Converter, Format, Graph, Model, Options, Outputs, Report};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub enum Failure {
    /// Exit status 2.
    Usage(String),
    /// Exit status 1.
    Failed(String),
    /// Exit status 1, with the cause already shown.
    AlreadyReported,
}

impl Failure {
    pub fn usage(cause: impl ToString) -> Self {
        Self::Usage(cause.to_string())
    }

    pub fn report(self) -> u8 {
        let (status, message) = match self {
            Self::Usage(message) => (2, message),
            Self::Failed(message) => (1, message),
            Self::AlreadyReported => return 1,
        };
        let _ = writeln!(io::stderr(), "error: {message}");
        status
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Failed(message)
    }
}

impl From<roomgraph::Error> for Failure {
    fn from(error: roomgraph::Error) -> Self {
        Self::Failed(error.to_string())
    }
}

#[derive(Clone, Copy)]
pub struct Console {
    pub quiet: bool,
    pub json: bool,
}

impl Console {
    /// A message for the user. A closed stderr does not fail the run.
    pub fn say(self, message: impl std::fmt::Display) {
        if !self.quiet {
            let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
        }
    }

    pub fn print(self, text: &str) -> Result<(), Failure> {
        self.stream(|out| out.write_all(text.as_bytes()))
    }

    /// Writes data to stdout. A pipe that the reader closes early, as `head` does, is not an error.
    pub fn stream(
        self,
        write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.stream_to_end(write).map(drop)
    }

    /// The same, and returns whether all of it was read.
    pub fn stream_to_end(
        self,
        write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> Result<bool, Failure> {
        let mut out = io::BufWriter::new(io::stdout());
        match write(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::Failed(format!("cannot write to stdout: {error}")))
            }
            result => Ok(result.is_ok()),
        }
    }
}

/// What `--strict` does.
pub fn refuse_warnings(report: &Report) -> Result<(), String> {
    match report.warning_count() {
        0 => Ok(()),
        count => {
            Err(format!("--strict allows no warnings, and there are {count}; no model is written"))
        }
    }
}

/// What `--check` does.
pub fn check(model: &Model) -> Result<(), String> {
    match model.check().map_err(|error| error.to_string())? {
        verdict if verdict.valid => Ok(()),
        verdict => Err(format!("--check finds faults, so no model is written:\n{verdict}")),
    }
}

pub fn options(inputs: &Inputs) -> Result<Options, Failure> {
    options_for(inputs, &[])
}

/// The options for a model that is written in these formats.
pub fn options_for(inputs: &Inputs, formats: &[Format]) -> Result<Options, Failure> {
    let adjust = |options: &mut Options| {
        // The routing graph avoids the furniture, and follows the streets without anchors.
        options.for_page = formats.contains(&Format::Html);
        options.furniture = options.for_page || formats.contains(&Format::Osm);
        options.requires_anchors = !options.furniture && !options.graph.contains(&Graph::Routing);
    };
    inputs.options(adjust).map_err(Failure::usage)
}

/// The format of each output. `usage` is the error for one that is `unsupported`.
pub fn formats(
    paths: &[PathBuf],
    unsupported: &[Format],
    usage: &str,
) -> Result<Vec<Format>, Failure> {
    let format = |path| match Format::of(path).map_err(Failure::usage)? {
        format if unsupported.contains(&format) => Err(Failure::usage(usage)),
        format => Ok(format),
    };
    paths.iter().map(format).collect()
}

/// The options of `route`, `analyse` or `matrix`.
pub fn walking(walk: &Walk, adjust: impl FnOnce(&mut Options)) -> Result<Options, Failure> {
    let options = walk.inputs.options(|options| {
        options.clearance = walk.clearance.unwrap_or(options.clearance);
        options.closed.extend(walk.closed.iter().cloned());
        // Routes use the floor geometry and avoid furniture. They need no subdivision or anchors.
        (options.subdivide, options.furniture, options.anchors) = (None, true, false);
        adjust(options);
    });
    options.map_err(Failure::usage)
}

pub fn converter(inputs: &Inputs, options: Options) -> Converter {
    inputs.files.iter().fold(Converter::new(options), Converter::file)
}

/// Converts the inputs for a query. Prints the trust line, and any `layer-missed` warning.
pub fn model(inputs: &Inputs, options: &Options, console: Console) -> Result<Model, Failure> {
    let model = converter(inputs, options.clone()).convert()?;
    console.say(model.report().trust.to_string().trim_end());
    model.report().with_code(roomgraph::Code::LayerMissed).for_each(|note| console.say(note));
    let warnings = model.report().warning_count();
    if warnings > 0 {
        console.say(format!("warnings on the input: {warnings}; `roomgraph convert` lists them"));
    }
    Ok(model)
}

/// The model for a route query, and outputs that may replace neither its inputs nor the files
/// `also_read`. The report is written at once, since it may explain why the query fails.
pub fn walked_model(
    walk: &Walk,
    options: &Options,
    targets: &[PathBuf],
    also_read: &[&str],
    console: Console,
) -> Result<(Model, Outputs), Failure> {
    let targets = || targets.iter().chain(&walk.report);
    check_targets(&walk.inputs, options, targets())?;
    let model = model(&walk.inputs, options, console)?;
    let mut outputs = model.outputs();
    also_read.iter().for_each(|file| outputs.protect(file));
    outputs.check(targets()).map_err(Failure::usage)?;
    if let Some(path) = &walk.report {
        let mut report = model.outputs();
        report.add(path, |out| out.write_all(full_report(model.report(), path).as_bytes()))?;
        report.commit()?;
    }
    Ok((model, outputs))
}

/// As text if the name ends in `.txt`, and otherwise as JSON.
pub fn full_report(report: &Report, path: &Path) -> String {
    let is_text = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"));
    if is_text { format!("{report:#}\n") } else { report.to_json() }
}

/// The files that are read in addition to the building.
pub fn other_inputs<'a>(
    inputs: &'a Inputs,
    options: &'a Options,
) -> impl Iterator<Item = &'a Path> {
    let layers = options.layer.iter().filter_map(|layer| Some(Path::new(layer.split_once('=')?.1)));
    let files = chain!(&inputs.config, &options.outdoor, &options.corrections);
    chain!(files.map(PathBuf::as_path), layers, options.join_files().map(|(file, _)| file))
}

/// The path without links, as far as it exists.
pub fn real(path: &Path) -> PathBuf {
    let by_folder =
        || Some(Path::new(".").join(path.parent()?).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(by_folder).unwrap_or_else(|| path.to_owned())
}

/// Refuses to write over an input, or twice to one file, and clears away what killed runs left.
pub fn check_targets<'a>(
    inputs: &Inputs,
    options: &Options,
    targets: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    let files = inputs.files.iter().map(PathBuf::as_path);
    let mut taken: Vec<PathBuf> = files.chain(other_inputs(inputs, options)).map(real).collect();
    for target in targets {
        if taken.contains(&real(target)) {
            let cause = format!("{} is named twice, as an input or as an output", target.display());
            return Err(Failure::usage(cause));
        }
        taken.push(real(target));
        Outputs::sweep(target);
    }
    Ok(())
}
