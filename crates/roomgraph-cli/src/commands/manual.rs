//! Shell completions and the man page, both generated from the help texts.

use crate::arguments::Arguments;
use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;
use std::io::{self, Write};

const STATUS: &str =
    ".SH EXIT STATUS\n0 for success, 1 for a failed conversion or check, 2 for wrong usage.\n";

pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "roomgraph", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// One page, with a section for each command. The options that several share are listed once.
pub fn man_page(out: &mut (dyn Write + Send)) -> io::Result<()> {
    let root = Arguments::command();
    let shared = root.find_subcommand("info").cloned().unwrap_or_default();
    let page = Man::new(root.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    for command in root.get_subcommands() {
        let is_shared = |arg: &clap::Arg| {
            shared
                .get_arguments()
                .any(|other| other.get_id() == arg.get_id() && other.get_help() == arg.get_help())
        };
        let specific =
            command.clone().mut_args(|arg| if is_shared(&arg) { arg.hide(true) } else { arg });
        let about = command.get_about().unwrap_or_default();
        writeln!(out, ".SH \"ROOMGRAPH {}\"\n{about}.", command.get_name().to_uppercase())?;
        options(specific, out)?;
        let examples = command.get_after_help().unwrap_or_default().to_string();
        writeln!(out, ".PP\n.nf\n{}\n.fi", examples.replace('-', "\\-"))?;
    }
    writeln!(out, ".SH INPUT OPTIONS\nThese are for every command that reads a building.")?;
    options(shared, out)?;
    out.write_all(STATUS.as_bytes())
}

/// A command's options, as a part of the current section.
fn options(command: clap::Command, out: &mut dyn Write) -> io::Result<()> {
    let mut text = Vec::new();
    Man::new(command.disable_help_flag(true)).render_options_section(&mut text)?;
    let text = String::from_utf8_lossy(&text);
    text.lines()
        .filter(|line| *line != ".SH OPTIONS")
        .try_for_each(|line| writeln!(out, "{}", line.replace(".SH ", ".SS ")))
}
