//! The `roomgraph` command. Data goes to stdout and messages to stderr.

mod arguments;
mod check;
mod convert;
mod inputs;
mod locate;
mod route;
mod run;

use arguments::{Arguments, Command};
use clap::Parser;
use run::{Console, Failure};
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let console = Console { quiet: arguments.quiet, json: arguments.json };
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(arguments.jobs.map_or(0, usize::from)).build();
    let result = match pool {
        Ok(pool) => pool.install(|| execute(&arguments.command, console)),
        Err(error) => Err(Failure::Failed(format!("cannot start threads: {error}"))),
    };
    result.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn execute(command: &Command, console: Console) -> Result<(), Failure> {
    match command {
        Command::Convert(arguments) => convert::run(arguments, console),
        Command::Check(arguments) => check::run(arguments, console),
        Command::Route(arguments) => route::run(arguments, console),
        Command::Locate(arguments) => locate::run(arguments, console),
        Command::Info(inputs) => {
            let info = run::converter(inputs, run::options(inputs)?).info()?;
            console.print(&if console.json { info.to_json() } else { info.to_string() })
        }
    }
}
