use clap::{ArgGroup, Args};
use fsot::Result;
use fsot::formats::Batch;

use crate::options::{GrammarOptions, ReportFormat};
use crate::terminal::Terminal;

/// List or count the candidates for an input, shortest first
#[derive(Args)]
#[command(
    group = ArgGroup::new("set").required(true),
    override_usage = "fsot candidates <GRAMMAR> <WORD> [--count] [OPTIONS]",
    after_help = "Examples:
  fsot candidates examples/gordon.ot σσσ
  fsot candidates examples/finnish.ot opiskelija --count
  fsot candidates examples/cv.ot --pattern \"C:C? V:V C:any\""
)]
pub(crate) struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The input
    #[arg(group = "set")]
    word: Option<String>,
    /// Take the candidates that match this pattern, in place of an input's
    #[arg(long, group = "set")]
    pattern: Option<String>,
    /// Print only their number, or "infinite"
    #[arg(long)]
    count: bool,
    /// The most candidates to list
    #[arg(long, value_name = "N", default_value_t = Batch::default().limit)]
    limit: usize,
    /// Their forms, or a line of JSON for each
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let grammar = self.grammar.load_one_step(terminal)?;
        let candidates = match &self.pattern {
            Some(pattern) => grammar.candidates_matching(pattern)?,
            None => grammar.candidates(&self.word.unwrap_or_default())?,
        };
        if self.count {
            terminal.print(format!("{}\n", candidates.count()?));
            return Ok(());
        }
        let listing = candidates.list(self.limit)?;
        for candidate in &listing.items {
            terminal.print(match self.format {
                ReportFormat::Text => format!(
                    "{}\n",
                    if candidate.form().is_empty() { "∅" } else { candidate.form() }
                ),
                ReportFormat::Json => format!("{}\n", candidate.to_json()?),
            });
        }
        if listing.is_cut {
            terminal.note(&format!(
                "The list is cut at {}; the count is {}. --limit lists more.",
                self.limit,
                candidates.count()?
            ));
        }
        Ok(())
    }
}
