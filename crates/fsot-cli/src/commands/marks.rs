use clap::Args;
use fsot::Result;

use crate::options::{GrammarOptions, ReportFormat};
use crate::terminal::Terminal;

/// Show the marks of a candidate that you name, and where each falls
///
/// Where several candidates print as the form, the best under the ranking are shown.
#[derive(Args)]
#[command(after_help = "Examples:
  fsot marks examples/arabic.ot alqalamu al.qal.am.u
  fsot marks examples/cv.ot CVC CV --format json")]
pub(crate) struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The input
    word: String,
    /// The candidate, as the grammar prints it
    form: String,
    /// The most candidates to show
    #[arg(long, value_name = "N", default_value_t = 10)]
    limit: usize,
    /// A chart, or a line of JSON, for each candidate
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let grammar = self.grammar.load_one_step(terminal)?;
        let listing = grammar.derive_form(&self.word, &self.form)?.winners().list(self.limit)?;
        for (index, candidate) in listing.items.iter().enumerate() {
            terminal.print(match self.format {
                ReportFormat::Text => {
                    format!("{}{}", if index > 0 { "\n" } else { "" }, candidate.to_text()?)
                }
                ReportFormat::Json => format!("{}\n", candidate.to_json()?),
            });
        }
        if listing.is_cut {
            terminal.note(&format!("The list is cut at {}. --limit shows more.", self.limit));
        }
        Ok(())
    }
}
