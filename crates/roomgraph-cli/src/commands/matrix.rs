//! `roomgraph matrix`.

use super::place_lists::{entries, list_file};
use crate::arguments::Matrix;
use crate::run::{self, Console, Failure};
use roomgraph::Format;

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
