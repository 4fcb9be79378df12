//! `roomgraph convert`.

use crate::arguments::Convert;
use crate::run::{self, Console, Failure};
use roomgraph::{Format, Outputs, Report};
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
    let mut options = run::options(&arguments.inputs)?;
    run::check_targets(
        &arguments.inputs,
        &options,
        files.iter().copied().chain(&arguments.report),
    )?;

    // Strictness is judged here and not by the library, so that the warnings can be shown.
    let strict = std::mem::take(&mut options.strict);
    let model = run::converter(&arguments.inputs, options).convert()?;
    let all: Vec<Format> =
        formats.iter().copied().chain(to_stdout.then_some(Format::IndoorGml)).collect();
    let report = &model.report_for(&all);
    if let Some(verdict) =
        arguments.check.then(|| model.check()).transpose()?.filter(|verdict| !verdict.valid)
    {
        return Err(Failure::Failed(format!(
            "--check finds faults, so no model is written:\n{verdict}"
        )));
    }
    let warnings = report.warning_count();
    let passes = !strict || warnings == 0;

    let mut outputs = Outputs::new();
    for (path, format) in files.into_iter().zip(formats).filter(|_| passes) {
        outputs.add(path, |out| model.write(format, out))?;
    }
    if let Some(path) = &arguments.report {
        outputs.add(path, |out| out.write_all(full_report(report, path).as_bytes()))?;
    }
    if to_stdout && passes {
        console.stream(|out| model.write(Format::IndoorGml, out))?;
    }
    outputs.commit()?;
    if console.json {
        console.print(&report.to_json())?
    } else {
        console.say(report)
    }
    if !passes {
        return Err(Failure::Failed(format!(
            "--strict allows no warnings, and there are {warnings}; no model is written"
        )));
    }
    Ok(())
}

fn full_report(report: &Report, path: &Path) -> String {
    let is_text = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"));
    if is_text { format!("{report:#}\n") } else { report.to_json() }
}
