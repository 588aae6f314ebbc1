use std::path::PathBuf;

use clap::{Args, ValueEnum};
use fsot::Result;

use crate::options::GrammarOptions;
use crate::progress::watch;
use crate::terminal::Terminal;

/// Compile the whole grammar into one exact transducer, for foma, HFST or OpenFst
#[derive(Args)]
#[command(after_help = "Examples:
  fsot compile examples/cv.ot -o cv.att
  foma -q -e \"read att cv.att\" -e \"save stack cv.fst\" -s
  echo VCC | flookup -i -x cv.fst")]
pub(crate) struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Write the AT&T text to this file
    #[arg(short, long, value_name = "FILE", required_if_eq("tool", "openfst"))]
    output: Option<PathBuf>,
    /// The tool that will read it
    #[arg(long = "for", value_enum, value_name = "TOOL", default_value = "foma")]
    tool: Tool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Tool {
    /// A space stands for itself
    Foma,
    /// A space is @_SPACE_@
    Hfst,
    /// The same, with a table of symbols beside the file, as .syms
    Openfst,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let grammar = self.grammar.load(terminal)?;
        let transducer = watch(&[&grammar.limits().monitor], None, || grammar.compile())?;
        terminal.report(&grammar.inputs_warning());
        let text = match self.tool {
            Tool::Foma => transducer.to_att(),
            Tool::Hfst | Tool::Openfst => transducer.to_att_with_named_spaces(),
        };
        if let Some(file) = self.output.as_ref().filter(|_| self.tool == Tool::Openfst) {
            terminal.save(Some(&file.with_extension("syms")), transducer.symbol_table())?;
        }
        terminal.save(self.output.as_deref(), text)?;
        if self.output.is_some() {
            terminal.print(format!("Exact for inputs of any length: {}", transducer.summary()));
        }
        Ok(())
    }
}
