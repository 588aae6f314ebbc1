use std::path::PathBuf;

use clap::{Args, ValueEnum};
use fsot::Result;
use fsot::formats::Precision;

use crate::options::GrammarOptions;
use crate::terminal::Terminal;

/// Write the hierarchy as a weighted transducer for OpenFst or HFST
#[derive(Args)]
#[command(after_help = "Example:
  fsot export examples/cv.ot -o cv.att
  fstcompile --isymbols=cv.isyms --osymbols=cv.osyms cv.att cv.fst")]
pub(crate) struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The file for the AT&T text; the symbol tables go beside it, as .isyms and .osyms
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The floating-point numbers that will hold the weights
    #[arg(long, value_enum, default_value = "single")]
    precision: PrecisionName,
}

#[derive(Clone, Copy, ValueEnum)]
enum PrecisionName {
    Single,
    Double,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let export = self.grammar.load(terminal)?.to_att(match self.precision {
            PrecisionName::Single => Precision::Single,
            PrecisionName::Double => Precision::Double,
        })?;
        terminal.save(Some(&self.output.with_extension("isyms")), export.input_symbols)?;
        terminal.save(Some(&self.output.with_extension("osyms")), export.output_symbols)?;
        terminal.save(Some(&self.output), export.transducer)?;
        terminal.print(format!(
            "The weights are exact for inputs of up to {} segments.\n",
            export.exact_length
        ));
        Ok(())
    }
}
