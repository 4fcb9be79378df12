//! `roomgraph convert`.

use super::depfile;
use crate::arguments::Convert;
use crate::progress;
use crate::run::{self, Console, Failure};
use roomgraph::{Converter, Format, Model};
use std::path::{Path, PathBuf};

pub fn run(arguments: &Convert, console: Console) -> Result<(), Failure> {
    let files: Vec<&PathBuf> =
        arguments.output.iter().filter(|path| path.as_os_str() != "-").collect();
    let to_stdout = files.is_empty() || files.len() < arguments.output.len();
    if to_stdout && console.json {
        return Err(Failure::usage(
            "--json prints the report on stdout, so the model needs a file: add -o",
        ));
    }
    let formats =
        files.iter().map(Format::of).collect::<Result<Vec<_>, _>>().map_err(Failure::usage)?;
    let mut options = run::options_for(&arguments.inputs, &formats)?;
    let targets = || files.iter().copied().chain(&arguments.report).chain(&arguments.depfile);
    run::check_targets(&arguments.inputs, &options, targets())?;

    // Strictness is judged here and not by the library, so that the warnings can be shown.
    let strict = std::mem::take(&mut options.strict);
    let line = progress::spinner(console, "deriving the model");
    let converter = run::converter(&arguments.inputs, options);
    let model = match &arguments.explain {
        Some(folder) => explained(&converter, folder, targets())?,
        None => converter.convert()?,
    };
    let mut outputs = model.outputs();
    outputs.check(targets()).map_err(Failure::usage)?;
    let all: Vec<Format> =
        formats.iter().copied().chain(to_stdout.then_some(Format::IndoorGml)).collect();
    let report = &model.report_for(&all);
    if arguments.check {
        line.set_message("checking the model");
        run::check(&model)?;
    }
    let verdict = if strict { run::refuse_warnings(report) } else { Ok(()) };
    let passes = verdict.is_ok();

    for (path, format) in files.iter().zip(formats).filter(|_| passes) {
        progress::count_bytes(&line, format!("writing {}", path.display()));
        outputs.add(path, |out| model.write(format, line.wrap_write(out)))?;
    }
    line.finish_and_clear();
    if let Some(path) = arguments.depfile.as_ref().filter(|_| passes) {
        let sources = model.files_read().iter().chain(&arguments.inputs.config);
        let rule = depfile::rule(&files, &sources.map(PathBuf::as_path).collect::<Vec<_>>());
        outputs.add(path, |out| out.write_all(rule.as_bytes()))?;
    }
    if let Some(path) = &arguments.report {
        outputs.add(path, |out| out.write_all(run::full_report(report, path).as_bytes()))?;
    }
    let mut is_read = true;
    if to_stdout && passes {
        is_read = console.stream_to_end(|out| model.write(Format::IndoorGml, out))?;
    }
    outputs.commit()?;
    if console.json {
        console.print(&report.to_json())?;
    } else if is_read {
        console.say(report);
    }
    // The process is about to end, which frees a large model at once.
    std::mem::forget(model);
    Ok(verdict?)
}

/// The pictures are written even if the conversion fails, since they show why, but not if one of the
/// run's other `targets` is refused.
fn explained<'a>(
    converter: &Converter,
    folder: &Path,
    targets: impl Iterator<Item = &'a PathBuf>,
) -> Result<Model, Failure> {
    let (mut pictures, mut written) = (converter.outputs()?, Ok(()));
    pictures.check(targets).map_err(Failure::usage)?;
    std::fs::create_dir_all(folder)
        .map_err(|error| format!("{}: cannot be made: {error}", folder.display()))?;
    let model = converter.explain(|picture| {
        if written.is_ok() {
            let path = folder.join(picture.file_name());
            written = pictures.check([&path]).map_err(Failure::usage).and_then(|()| {
                pictures.add(&path, |out| picture.write(out)).map_err(Failure::from)
            });
        }
    });
    written?;
    pictures.commit()?;
    Ok(model?)
}
