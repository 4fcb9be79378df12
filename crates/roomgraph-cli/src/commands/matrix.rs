//! `roomgraph matrix`.

use crate::arguments::Matrix;
use crate::run::{self, Console, Failure};
use roomgraph::Format;
use std::path::Path;

/// The file that `@FILE` names. A key may start with `@` too.
fn list_file(set: &str) -> Option<&str> {
    set.strip_prefix('@').filter(|path| Path::new(path).exists() || !path.contains(','))
}

/// The entries of some sets, with each `@FILE` as its lines.
fn entries(sets: &[String]) -> Result<Vec<String>, Failure> {
    let mut all = Vec::new();
    for set in sets {
        let Some(path) = list_file(set) else {
            all.push(set.clone());
            continue;
        };
        let text = std::fs::read_to_string(path)
            .map_err(|error| format!("{path}: cannot be read: {error}"))?;
        let lines = text.trim_start_matches('\u{feff}').split(['\n', '\r']).map(str::trim);
        let before = all.len();
        all.extend(lines.filter(|line| !line.is_empty()).map(str::to_owned));
        if all.len() == before {
            return Err(format!("{path}: it names no place").into());
        }
    }
    Ok(all)
}

pub fn run(arguments: &Matrix, console: Console) -> Result<(), Failure> {
    let file = arguments.output.as_ref().filter(|path| path.as_os_str() != "-");
    let is_other = |path: &&std::path::PathBuf| {
        Format::of(path) != Ok(Format::Csv) && path.extension().is_some()
    };
    if console.json || file.filter(is_other).is_some() {
        return Err(Failure::usage("a matrix is written as CSV"));
    }
    let options =
        run::walking(&arguments.walk, |options| options.by = arguments.by.unwrap_or(options.by))?;

    let (from, to) = (entries(&arguments.from)?, entries(&arguments.to)?);
    let lists =
        Vec::from_iter(arguments.from.iter().chain(&arguments.to).filter_map(|set| list_file(set)));
    let targets = Vec::from_iter(file.cloned());
    let (model, mut outputs) =
        run::walked_model(&arguments.walk, &options, &targets, &lists, console)?;
    let matrix = model.matrix(&from, &to, &options)?;
    match file {
        Some(path) => outputs.add(path, |out| matrix.write_csv(out))?,
        None => console.stream(|out| matrix.write_csv(out))?,
    }
    Ok(outputs.commit()?)
}
