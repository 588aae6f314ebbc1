use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueEnum};
use fsot::formats::{Batch, BatchFormat, WordList};
use fsot::{Diagnostic, Error, ErrorKind, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::source::{SourceOptions, generate};
use crate::tables::is_standard_input;
use crate::terminal::Terminal;

/// Find the winners for inputs, or their probabilities, among all candidates
#[derive(Args)]
#[command(
    group = ArgGroup::new("inputs").multiple(true),
    override_usage = "fsot derive <FILE> [WORD]... [-i FILE] [OPTIONS]",
    after_help = "Examples:
  fsot derive examples/arabic.ot alqalamu
  fsot derive examples/arabic.ot alqalamu --ranking \"Fill >> Ons\"
  fsot derive examples/japanese.ot bobu --theory maxent
  fsot derive examples/loanwords.ot -i words.txt --format tsv"
)]
pub(crate) struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// Inputs, such as alqalamu or /alqalamu/ [default: those of a tableau file]
    #[arg(value_name = "WORD", group = "inputs")]
    words: Vec<String>,
    /// Read one input a line from this file; - is standard input
    #[arg(short, long, value_name = "FILE", group = "inputs")]
    input: Option<PathBuf>,
    /// Take the candidates that match this pattern, in place of an input's
    #[arg(long, group = "inputs")]
    pattern: Option<String>,
    /// Take every input of 1 to N segments
    #[arg(long, value_name = "N", group = "inputs")]
    up_to: Option<usize>,
    /// Take every input that matches a finite pattern, such as "(C? V){1,2}"
    #[arg(long, value_name = "PATTERN", group = "inputs")]
    matching: Option<String>,
    /// How to print the results
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// The number of threads for a file of inputs [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
    /// The megabytes of cache for a file of inputs; 0 turns it off
    #[arg(long, value_name = "MB", hide_short_help = true, default_value_t = Batch::default().cache)]
    cache: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Tsv,
    Json,
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        let source = self.source.load(terminal)?;
        let mut batch = Batch::default();
        batch.format = match self.format {
            Format::Text => BatchFormat::Text,
            Format::Tsv => BatchFormat::Tsv,
            Format::Json => BatchFormat::Json,
        };
        (batch.limit, batch.threads, batch.cache) = (
            self.source.limit.unwrap_or(batch.limit),
            self.threads.map_or(0, usize::from),
            self.cache,
        );
        let is_generated =
            self.pattern.is_some() || self.up_to.is_some() || self.matching.is_some();
        let is_unnamed = self.words.is_empty() && self.input.is_none() && !is_generated;
        let misuse = |cause, hint| Err(Error::new(ErrorKind::Usage, cause).with_hint(hint));
        let grammar = match source.grammar() {
            Some(_) if is_unnamed => {
                return misuse(
                    "there is no input",
                    "name some, or use -i FILE, --up-to N or --matching PATTERN",
                );
            }
            Some(grammar) => grammar,
            None if is_generated => {
                return misuse(
                    "only a grammar can generate inputs",
                    "leave out --pattern, --up-to and --matching",
                );
            }
            None => {
                let mut inputs = if is_unnamed { source.inputs() } else { self.words.clone() };
                if let Some(path) = &self.input {
                    inputs.extend(
                        self.open(path, &ProgressBar::hidden())?
                            .read_all()?
                            .into_iter()
                            .map(|(_, input)| input),
                    );
                }
                return batch.derive_from(&source, &inputs, |results, messages| {
                    terminal.report(messages);
                    terminal.write(results)
                });
            }
        };
        let generated = generate(grammar, self.up_to, self.matching.as_deref())?;
        terminal.report(&grammar.inputs_warning().filter(|_| !generated.is_empty()));
        let progress = progress_bar(self.input.as_deref());
        let list = self.input.as_deref().map(|path| self.open(path, &progress)).transpose()?;
        let mut emit = |results: &[u8], messages: &[Diagnostic]| {
            let flow = terminal.write(results);
            if !messages.is_empty() {
                progress.suspend(|| terminal.report(messages));
            }
            flow
        };
        batch.derive(grammar, &self.words, &mut emit)?;
        batch.derive(grammar, &generated, &mut emit)?;
        if let Some(pattern) = &self.pattern {
            batch.print(&grammar.derive_matching(pattern)?, &mut emit)?;
        }
        list.map_or(Ok(()), |list| batch.derive_list(grammar, list, emit))
    }

    fn open(&self, path: &Path, progress: &ProgressBar) -> Result<WordList<'static>> {
        let encoding = self.source.settings.encoding.as_deref();
        if is_standard_input(path) {
            return WordList::new(progress.wrap_read(std::io::stdin()), "standard input", encoding);
        }
        WordList::new(
            progress.wrap_read(fsot::files::open(path)?),
            &path.to_string_lossy(),
            encoding,
        )
    }
}

/// It shows on a terminal, unless the results appear there and show the progress themselves.
fn progress_bar(list: Option<&Path>) -> ProgressBar {
    let Some(list) =
        list.filter(|_| !std::io::stdout().is_terminal() && std::io::stderr().is_terminal())
    else {
        return ProgressBar::hidden();
    };
    let (bar, template) = match list.metadata().ok().filter(std::fs::Metadata::is_file) {
        Some(file) => (ProgressBar::new(file.len()), "{wide_bar} {percent}%, {eta} left"),
        None => (ProgressBar::no_length(), "{bytes} read"),
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
