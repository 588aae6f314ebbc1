use clap::{Args, CommandFactory};
use clap_complete::Shell;
use fsot::Result;

use crate::terminal::Terminal;

/// Print a script that lets your shell complete fsot's arguments
#[derive(Args)]
#[command(after_help = "Examples:
  fsot completions bash > ~/.local/share/bash-completion/completions/fsot
  fsot completions fish > ~/.config/fish/completions/fsot.fish")]
pub(crate) struct Arguments {
    /// Your shell
    #[arg(value_enum)]
    shell: Shell,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::Cli::command(), "fsot", &mut script);
        terminal.save(None, script)
    }
}
