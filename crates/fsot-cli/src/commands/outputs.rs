use clap::Args;
use fsot::Result;
use fsot::formats::Batch;

use crate::options::{GrammarOptions, ReportFormat};
use crate::progress::watch;
use crate::terminal::Terminal;

/// List the forms that win for some input, or ask whether any can have a pattern
#[derive(Args)]
#[command(after_help = "Examples:
  fsot outputs examples/cv.ot --limit 10
  fsot outputs examples/devoicing.ot --containing \"[coda +voice -sonorant]\"
  fsot outputs examples/adaptation.ot --containing \"ŋ / # _\"")]
pub(crate) struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Prove that no output has this pattern, written as in a constraint, or give a shortest
    /// input for one that does
    #[arg(long, value_name = "LOCUS", allow_hyphen_values = true)]
    containing: Option<String>,
    /// Consider only inputs of 1 to N segments [default: all lengths]
    #[arg(long, value_name = "N")]
    up_to: Option<usize>,
    /// The most forms to list
    #[arg(long, value_name = "N", default_value_t = Batch::default().limit, conflicts_with = "containing")]
    limit: usize,
    /// Text, or JSON
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let grammar = self.grammar.load(terminal)?;
        terminal.report(&grammar.inputs_warning());
        let (text, json) = watch(&[&grammar.limits().monitor], None, || match &self.containing {
            Some(locus) => {
                grammar.output_containing(locus, self.up_to).map(|a| (a.to_text(), a.to_json()))
            }
            None => grammar.outputs(self.up_to, self.limit).map(|a| (a.to_text(), a.to_json())),
        })?;
        terminal.print(if self.format == ReportFormat::Text { text } else { format!("{json}\n") });
        Ok(())
    }
}
