use std::path::PathBuf;

use clap::Args;
use fsot::Result;
use fsot::analysis::Verdict;

use crate::options::ReportFormat;
use crate::progress::watch;
use crate::source::SourceOptions;
use crate::terminal::Terminal;

/// Test a ranking against attested forms, and explain each failure
#[derive(Args)]
#[command(after_help = "Examples:
  fsot check examples/finnish.ot finnish.tsv
  fsot check tableaux.txt --ranking \"NoCoda >> ...\"")]
pub(crate) struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// A table of inputs and their forms [default: the winners of a tableau file]
    #[arg(value_name = "DATA-FILE")]
    data: Option<PathBuf>,
    /// Also fail where a form that is not attested wins too
    #[arg(long)]
    strict: bool,
    /// A report, or JSON
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let (source, file) = self.source.load_with_data(self.data.as_deref(), terminal)?;
        let (data, lines) =
            file.map_or_else(|| (source.data(), Vec::new()), |file| (file.data, file.lines));
        let check = watch(&[&source.limits().monitor], Some(data.len()), || source.check(&data))?;
        if source.ranking().is_none() {
            terminal.note("The file has no ranking, so its columns are ranked from left to right. --ranking gives one.");
        }
        for ((_, verdict), line) in check.verdicts.iter().zip(lines) {
            if let (Verdict::BadInput(error), Some(path)) = (verdict, &self.data) {
                let place = format!("{}, line {line}", path.display());
                terminal.report(error.clone().with_context(place).diagnostics());
            }
        }
        terminal.print(match self.format {
            ReportFormat::Text => check.to_text(self.strict),
            ReportFormat::Json => format!("{}\n", check.to_json(self.strict)),
        });
        terminal.fail_if(check.failures(self.strict) > 0);
        Ok(())
    }
}
