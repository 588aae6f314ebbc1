use std::path::PathBuf;

use clap::Args;
use fsot::Result;

use crate::options::LimitOptions;
use crate::terminal::Terminal;
use crate::workbench::Server;

/// Open the workbench in a browser: edit a grammar and watch the tableaux change
#[derive(Args)]
#[command(after_help = "Examples:
  fsot serve
  fsot serve examples/cv.ot")]
pub(crate) struct Arguments {
    /// The grammar file (.ot) to edit [default: none; the page opens on an example]
    #[arg(value_name = "GRAMMAR")]
    path: Option<PathBuf>,
    /// The port on this computer; 0 is any free one [default: the first free one from 1994]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,
    /// The encoding of files that are not UTF-8 or UTF-16, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let server =
            Server::bind(self.port, self.path.as_deref(), self.encoding, self.limits.limits())?;
        let address = server.address();
        terminal.print(format!("The workbench is at {address}\n"));
        terminal.note("Leave this window open while you work. Ctrl-C stops the workbench.");
        if !self.no_open && open::that_detached(&address).is_err() {
            terminal.note("No browser could be opened: paste that address into one.");
        }
        server.run()
    }
}
