//! `roomgraph diff`.

use crate::arguments::Diff;
use crate::run::{self, Console, Failure};
use roomgraph::{Converter, Format, Page};
use std::path::PathBuf;

pub fn run(arguments: &Diff, console: Console) -> Result<(), Failure> {
    let [old, new] = &arguments.inputs.files[..] else {
        return Err(Failure::usage(
            "diff takes two inputs, the old and the new; a folder counts as one",
        ));
    };
    let format = arguments.output.as_ref().map(Format::of).transpose().map_err(Failure::usage)?;
    if format.is_some_and(|format| format != Format::Html) {
        return Err(Failure::usage("a difference is written as .html"));
    }
    let options = run::options(&arguments.inputs)?;
    if format.is_some() && options.page == Page::Visitor {
        return Err(Failure::usage("a difference is not for visitors; write it with --page full"));
    }
    run::check_targets(&arguments.inputs, &options, &arguments.output)?;
    let convert = |path: &PathBuf| {
        let model = Converter::compared(path, &options)?;
        let (name, warnings) = (path.display(), model.report().warning_count());
        if warnings > 0 {
            console.say(format!("warnings on {name}: {warnings}; `roomgraph convert` lists them"));
        }
        Ok::<_, Failure>(model)
    };
    let (old, new) = (convert(old)?, convert(new)?);
    let mut outputs = old.outputs();
    outputs.protect_inputs_of(&new);
    outputs.check(&arguments.output).map_err(Failure::usage)?;
    let difference = roomgraph::diff(&old, &new)?;
    if let Some(path) = &arguments.output {
        outputs.add(path, |out| roomgraph::write_difference(&difference, out))?;
    }
    outputs.commit()?;
    console.print(&if console.json { difference.to_json() } else { format!("{difference}\n") })?;
    let fails = arguments.exit_code && !difference.is_empty();
    if fails { Err(Failure::AlreadyReported) } else { Ok(()) }
}
