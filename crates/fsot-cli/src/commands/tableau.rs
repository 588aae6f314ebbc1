use clap::Args;
use fsot::Result;
use fsot::analysis::{Layout, Rivals};
use fsot::formats::LayoutFormat;

use crate::output::{OutputOptions, export, note_cut, with_tableau_formats};
use crate::progress::watch;
use crate::source::{InputOptions, SourceOptions};
use crate::terminal::Terminal;

/// Print tableaux: the winner, its contenders, and any candidates that you name
#[derive(Args)]
#[command(after_help = "Examples:
  fsot tableau examples/cv.ot CVC
  fsot tableau examples/arabic.ot alqalamu --next 2 -c al.qal.am.u
  fsot tableau examples/cv.ot CVC VC --comparative -o tableaux.html")]
pub(crate) struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// Inputs [default: those of a tableau file]
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    #[command(flatten)]
    inputs: InputOptions,
    /// Add the candidate with this form; may be repeated
    #[arg(short, long, value_name = "FORM", allow_hyphen_values = true)]
    candidate: Vec<String>,
    /// Show the N next best candidates in place of the contenders
    #[arg(long, value_name = "N")]
    next: Option<usize>,
    /// Show only the contenders of a tableau file, not all its rows
    #[arg(long, conflicts_with = "next")]
    contenders: bool,
    /// Mark each loser's cells with W and L
    #[arg(long)]
    comparative: bool,
    /// A format to print, or a tableau file for another tool [default: text]
    #[arg(long, value_parser = with_tableau_formats(own_formats()))]
    format: Option<String>,
    #[command(flatten)]
    output: OutputOptions,
}

fn own_formats() -> Vec<&'static str> {
    LayoutFormat::ALL.iter().map(|format| format.name()).chain(["json"]).collect()
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let offered = [own_formats(), vec!["praat", "pair-distribution"]].concat();
        let format = self.output.format(self.format.as_deref(), &offered)?;
        let source = self.source.load(terminal)?;
        self.inputs.warn(&source, terminal);
        let inputs = self.inputs.read(&self.words, &source, &self.source.settings)?;
        let all = if self.contenders { Rivals::Contenders } else { Rivals::Listed };
        let select =
            || source.select(&inputs.all, self.next.map_or(all, Rivals::NextBest), &self.candidate);
        let selection = watch(&[&source.limits().monitor], Some(inputs.all.len()), select)?;
        inputs.report(&selection.skipped, terminal);
        note_cut(selection.cut.first(), terminal);
        if !own_formats().contains(&format.as_str()) {
            return self.output.save(export(&selection, &format)?, terminal);
        }
        let plain = Layout::new(&selection.tableaux)?;
        let layout = if self.comparative { plain.comparative() } else { plain };
        match format.as_str() {
            "json" => self.output.save(format!("{}\n", layout.to_json()), terminal),
            _ => self.output.save(layout.render(format.parse()?)?, terminal),
        }
    }
}
