use std::path::PathBuf;

use clap::Args;
use fsot::Result;
use fsot::analysis::{Layout, Rivals, Selection, Source};
use fsot::formats::LayoutFormat;

use super::contenders::FreeOptions;
use crate::output::{OutputOptions, export, note_cut, with_tableau_formats};
use crate::progress::watch;
use crate::source::{InputOptions, SourceOptions};
use crate::terminal::Terminal;

/// Print tableaux: the winner, the losers that argue for the ranking, and any that you name
#[derive(Args)]
#[command(after_help = "Examples:
  fsot tableau examples/devoicing.ot bed --letters
  fsot tableau examples/devoicing.ot --data examples/devoicing.tsv --columns \"*VoicedCoda, Max\"
  fsot tableau examples/cv.ot CVC --contenders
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
    /// Add the attested forms in this table of inputs and forms, and take its inputs by default
    #[arg(long, value_name = "DATA-FILE")]
    data: Option<PathBuf>,
    /// Show the losers that argue for the ranking: the default for a grammar, where it is printed
    #[arg(long, conflicts_with_all = ["next", "contenders", "free"])]
    brief: bool,
    /// Make the tableau brief, with at most N rows [default: 12]
    #[arg(long, value_name = "N", conflicts_with_all = ["next", "contenders", "free"])]
    rows: Option<usize>,
    /// Show the N next best candidates
    #[arg(long, value_name = "N")]
    next: Option<usize>,
    /// Show every candidate that wins under some ranking
    #[arg(long, conflicts_with = "next")]
    contenders: bool,
    /// For a serial or stratal grammar: one tableau with a row for each step
    #[arg(long, conflicts_with_all = ["next", "contenders", "free", "brief", "rows", "candidate", "comparative"])]
    improvement: bool,
    #[command(flatten)]
    free: FreeOptions,
    /// Print just these constraints: "A, B, C", or ... for all
    #[arg(long, value_name = "NAMES", allow_hyphen_values = true)]
    columns: Option<String>,
    /// Letter the rows: a, b, c
    #[arg(long)]
    letters: bool,
    /// Set the constraints' names in small capitals, in HTML, LaTeX and Typst
    #[arg(long)]
    small_capitals: bool,
    /// Print no notes below a tableau
    #[arg(long)]
    no_notes: bool,
    /// Mark each loser's cells with W and L
    #[arg(long)]
    comparative: bool,
    /// A format to print, or a tableau file for another tool [default: text]
    #[arg(long, value_parser = with_tableau_formats(own_formats()))]
    format: Option<String>,
    #[command(flatten)]
    output: OutputOptions,
}

/// The formats in which a grammar's tableaux are brief unless told otherwise.
const FOR_READING: [&str; 6] = ["text", "html", "latex", "pdflatex", "typst", "markdown"];

fn own_formats() -> Vec<&'static str> {
    LayoutFormat::ALL.iter().map(|format| format.name()).collect()
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let offered = [own_formats(), vec!["praat", "pair-distribution"]].concat();
        let format = self.output.format(self.format.as_deref(), &offered)?;
        let (source, file) = self.source.load_with_data(self.data.as_deref(), terminal)?;
        let data = file.map(|file| file.data).unwrap_or_default();
        let source = self.free.apply(source)?.with_attested(&data);
        self.inputs.warn(&source, terminal);
        let is_unnamed =
            self.words.is_empty() && self.inputs.is_only_length() && self.inputs.up_to.is_none();
        let attested = Vec::from_iter(data.into_iter().map(|datum| datum.input));
        let words = if is_unnamed { &attested } else { &self.words };
        let inputs = self.inputs.read(words, &source, &self.source.settings)?;
        let is_own = own_formats().contains(&format.as_str());
        let source = if is_own { source } else { self.source.for_export(source) };
        let select = || source.select(&inputs.all, self.rivals(&source, &format), &self.candidate);
        let selection = watch(&[&source.limits().monitor], Some(inputs.all.len()), select)?;
        inputs.report(&selection.skipped, terminal);
        note_cut(selection.cut.first(), terminal);
        if !is_own {
            return self.output.save(export(&selection, &format, terminal)?, terminal);
        }
        self.output.save(self.lay_out(&selection)?.render(format.parse()?)?, terminal)
    }

    fn rivals(&self, source: &Source, format: &str) -> Rivals {
        let is_read = source.grammar().is_some() && FOR_READING.contains(&format);
        match self.next {
            _ if self.improvement => Rivals::Steps,
            Some(count) => Rivals::NextBest(count),
            None if self.contenders || self.free.free.is_some() => Rivals::Contenders,
            None if self.brief || self.rows.is_some() || is_read => {
                Rivals::Brief(self.rows.unwrap_or(Rivals::BRIEF_ROWS))
            }
            None => Rivals::Listed,
        }
    }

    fn lay_out(&self, selection: &Selection) -> Result<Layout> {
        let mut layout = selection.layout()?;
        if let Some(names) = &self.columns {
            layout = layout.with_columns(names)?;
        }
        layout = if self.comparative { layout.comparative() } else { layout };
        layout = if self.letters { layout.lettered() } else { layout };
        layout = if self.small_capitals { layout.with_small_capitals() } else { layout };
        Ok(if self.no_notes { layout.without_notes() } else { layout })
    }
}
