//! The `fsot` command as a function, so that the Python package can offer it too.
//!
//! Each subcommand is a file in `commands` that reads its arguments, calls the library and prints.

#![forbid(unsafe_code)]

mod commands;
mod options;
mod output;
mod progress;
mod source;
mod tables;
mod terminal;
mod theory;
mod workbench;

use std::ffi::OsString;

use clap::Parser;

use commands::Command;
use terminal::Terminal;

/// An exact engine for Optimality Theory: finds the winners among all candidates.
#[derive(Parser)]
#[command(
    name = "fsot",
    bin_name = "fsot",
    version,
    max_term_width = 100,
    after_help = "Examples:
  fsot derive examples/arabic.ot alqalamu
  fsot derive examples/cv.ot CVC --ranking \"Max >> ...\"
  fsot typology examples/cv.ot CVC V

Exit status: 0 success; 1 an input or a check failed, or no ranking exists;
2 a wrong call, an unreadable file or an error in the grammar."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

/// Runs the command with these arguments, the first being its name, and returns its exit status.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let command = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli.command,
        Err(help_or_error) => {
            // There is nowhere left to report a failure to print.
            let _ = help_or_error.print();
            return if help_or_error.use_stderr() { 2 } else { 0 };
        }
    };
    let mut terminal = Terminal::default();
    let result = command.run(&mut terminal);
    terminal.finish(result)
}
