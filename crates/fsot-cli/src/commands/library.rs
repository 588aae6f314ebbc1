use clap::Args;
use fsot::{Result, library};

use crate::terminal::Terminal;

/// Print the standard library, or one of its definitions
#[derive(Args)]
#[command(after_help = "Examples:
  fsot library
  fsot library syllables
  fsot library FootBin")]
pub(crate) struct Arguments {
    /// A library, constraint, class or pattern [default: list the libraries]
    name: Option<String>,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        match self.name {
            Some(name) => terminal.print(library::describe(&name)?),
            None => library::names().for_each(|name| terminal.print(format!("{name}\n"))),
        }
        Ok(())
    }
}
