use clap::Args;
use fsot::Result;
use fsot::formats::Batch;

use crate::options::{GrammarOptions, ReportFormat};
use crate::progress::watch;
use crate::terminal::Terminal;

/// Find the inputs for which a form wins, and those that lexicon optimization chooses
#[derive(Args)]
#[command(after_help = "Examples:
  fsot inputs examples/devoicing.ot bet
  fsot inputs examples/cv.ot CV.CV --up-to 3")]
pub(crate) struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The form as it prints, or in square brackets as it is heard; ∅ is the empty form
    form: String,
    /// Consider only inputs of 1 to N segments [default: all lengths]
    #[arg(long, value_name = "N")]
    up_to: Option<usize>,
    /// The most inputs to list
    #[arg(long, value_name = "N", default_value_t = Batch::default().limit)]
    limit: usize,
    /// A list, or JSON
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let grammar = self.grammar.load(terminal)?;
        terminal.report(&grammar.inputs_warning());
        let search = || grammar.inputs_for(&self.form, self.up_to, self.limit);
        let found = watch(&[&grammar.limits().monitor], None, search)?;
        terminal.fail_if(found.inputs.is_empty() && !found.is_cut);
        terminal.print(match self.format {
            ReportFormat::Text => found.to_text(),
            ReportFormat::Json => format!("{}\n", found.to_json()),
        });
        Ok(())
    }
}
