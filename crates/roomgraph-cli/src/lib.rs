//! The `roomgraph` command. Data goes to stdout and messages to stderr.
//!
//! It is a library only so that the Python package can install it too.

mod arguments;
mod commands;
#[cfg(unix)]
mod interrupt;
mod progress;
mod run;

use arguments::{Arguments, Command};
use clap::Parser;
use commands::{analyse, batch, check, convert, diff, info, locate, manual, matrix, route, view};
use run::{Console, Failure};
use std::ffi::OsString;

/// Runs the command once in this process, and returns its exit status. Wrong usage and `--help` end
/// the process.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = Arguments::parse_from(arguments);
    #[cfg(unix)]
    interrupt::clean_up();
    let console = Console { quiet: arguments.quiet, json: arguments.json };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.jobs.map_or(0, usize::from))
        .build_global();
    let result = match pool {
        Ok(()) => rayon::scope(|_| execute(&arguments.command, console)),
        Err(error) => Err(Failure::Failed(format!("cannot start threads: {error}"))),
    };
    result.map_or_else(Failure::report, |()| 0)
}

fn execute(command: &Command, console: Console) -> Result<(), Failure> {
    match command {
        Command::Convert(arguments) => convert::run(arguments, console),
        Command::Batch(arguments) => batch::run(arguments, console),
        Command::Completions { shell } => console.print(&manual::completions(*shell)),
        Command::Man => console.stream(manual::man_page),
        Command::Check(arguments) => check::run(arguments, console),
        Command::Diff(arguments) => diff::run(arguments, console),
        Command::View(arguments) => view::run(arguments, console),
        Command::Route(arguments) => route::run(arguments, console),
        Command::Analyse(arguments) => analyse::run(arguments, console),
        Command::Matrix(arguments) => matrix::run(arguments, console),
        Command::Locate(arguments) => locate::run(arguments, console),
        Command::Info(arguments) => info::run(arguments, console),
    }
}
