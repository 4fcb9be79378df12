//! What all commands share: options, the console and the exit status.

use crate::inputs::Inputs;
use roomgraph::{Converter, Model, Options};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

pub enum Failure {
    /// Exit status 2.
    Usage(String),
    /// Exit status 1.
    Failed(String),
    /// Exit status 1, with the cause already shown.
    Told,
}

impl Failure {
    pub fn usage(cause: impl ToString) -> Self {
        Self::Usage(cause.to_string())
    }

    pub fn report(self) -> ExitCode {
        let (status, message) = match self {
            Self::Usage(message) => (2, message),
            Self::Failed(message) => (1, message),
            Self::Told => return ExitCode::FAILURE,
        };
        let _ = writeln!(io::stderr(), "error: {message}");
        ExitCode::from(status)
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
    /// A message for the user. It does not fail the run if nobody listens.
    pub fn say(self, message: impl std::fmt::Display) {
        if !self.quiet {
            let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
        }
    }

    pub fn print(self, text: &str) -> Result<(), Failure> {
        self.stream(|out| out.write_all(text.as_bytes()))
    }

    /// Writes data to stdout. A reader that has seen enough, such as `head`, is no failure.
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

/// What `--check` does.
pub fn check(model: &Model) -> Result<(), String> {
    match model.check().map_err(|error| error.to_string())? {
        verdict if verdict.valid => Ok(()),
        verdict => Err(format!("--check finds faults, so no model is written:\n{verdict}")),
    }
}

pub fn options(inputs: &Inputs) -> Result<Options, Failure> {
    inputs.options().map_err(Failure::usage)
}

pub fn converter(inputs: &Inputs, options: Options) -> Converter {
    inputs.files.iter().fold(Converter::new(options), Converter::file)
}

/// The model to put a question to. Of its warnings, only a layer that is missing is told in full.
pub fn model(inputs: &Inputs, options: &Options, console: Console) -> Result<Model, Failure> {
    let model = converter(inputs, options.clone()).convert()?;
    model.report().with_code(roomgraph::Code::LayerMissed).for_each(|note| console.say(note));
    let warnings = model.report().warning_count();
    if warnings > 0 {
        console.say(format!("warnings on the input: {warnings}; `roomgraph convert` lists them"));
    }
    Ok(model)
}

/// Refuses to write over an input, or twice to one file.
pub fn check_targets<'a>(
    inputs: &Inputs,
    options: &Options,
    targets: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    let real = |path: &Path| {
        path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or(path.to_owned())
    };
    let layers = options.layer_files()?.into_iter().map(|(_, file)| Path::new(file));
    let others =
        inputs.files.iter().chain(&inputs.config).chain(&options.outdoor).map(PathBuf::as_path);
    let mut taken: Vec<PathBuf> = others.chain(layers).map(real).collect();
    for target in targets {
        if taken.contains(&real(target)) {
            return Err(Failure::usage(format!(
                "{} is named twice, as an input or as an output",
                target.display()
            )));
        }
        taken.push(real(target));
    }
    Ok(())
}
