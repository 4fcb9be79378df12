//! `roomgraph check`.

use crate::arguments::Check;
use crate::run::{Console, Failure};
use roomgraph::Options;

pub fn run(arguments: &Check, console: Console) -> Result<(), Failure> {
    let mut options = Options::default();
    options.tolerance = arguments.tolerance.unwrap_or(options.tolerance);
    options.validate().map_err(Failure::usage)?;
    let check = if arguments.exact { roomgraph::check_exactly } else { roomgraph::check_with };
    let verdict = check(&arguments.file, &options)?;
    console.print(&match (console.json, arguments.all) {
        (true, _) => verdict.to_json(),
        (_, true) => format!("{verdict:#}\n"),
        _ => format!("{verdict}\n"),
    })?;
    if verdict.valid { Ok(()) } else { Err(Failure::AlreadyReported) }
}
