use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use fsot::analysis::{Source, Transducer};
use fsot::{Error, ErrorKind, Grammar, Result};

use crate::options::ReportFormat;
use crate::progress::watch;
use crate::source::{InputOptions, SourceOptions};
use crate::terminal::Terminal;

/// Find the shortest inputs on which two grammars or two rankings differ, or prove them the same
#[derive(Args)]
#[command(
    group = ArgGroup::new("second").required(true).multiple(true),
    override_usage = "fsot compare <FILE> <OTHER-FILE|--against RANKING> [--all|--up-to N] [OPTIONS]",
    after_help = "Examples:
  fsot compare examples/cv.ot --against \"Dep-V >> ...\" --up-to 4
  fsot compare old.ot new.ot -i words.txt
  fsot compare examples/cv.ot cv.att --all"
)]
pub(crate) struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// The second grammar, or a transducer in AT&T text (.att) [default: the first]
    #[arg(value_name = "OTHER-FILE", group = "second")]
    other: Option<PathBuf>,
    /// The ranking of the second grammar
    #[arg(long, value_name = "RANKING", group = "second", allow_hyphen_values = true)]
    against: Option<String>,
    #[command(flatten)]
    inputs: InputOptions,
    /// Take every input of any length: prove them the same, or find a shortest difference
    #[arg(long, conflicts_with_all = ["input", "up_to", "matching"])]
    all: bool,
    /// The most differences to list
    #[arg(long, value_name = "N", default_value_t = 20)]
    differences: usize,
    /// A table, or JSON
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
}

enum Second {
    Source(Source),
    Transducer(Transducer),
}

impl Arguments {
    pub(super) fn run(self, terminal: &mut Terminal) -> Result<()> {
        if is_att(&self.source.path) {
            return Err(Error::new(ErrorKind::Usage, "a transducer can only be the second file")
                .with_hint("name the grammar first"));
        }
        let first = self.source.load(terminal)?;
        let second = self.second(&first, terminal)?;
        let by_length = self.all || (self.inputs.up_to.is_some() && self.inputs.is_only_length());
        match first.grammar().filter(|_| self.all) {
            Some(grammar) => terminal.report(&grammar.inputs_warning()),
            None => self.inputs.warn(&first, terminal),
        }
        let mut monitors = vec![&first.limits().monitor];
        if let Second::Source(second) = &second {
            monitors.push(&second.limits().monitor);
        }
        let (up_to, most) = (self.inputs.up_to, self.differences);
        let comparison = if by_length {
            watch(&monitors, None, || match (&second, up_to) {
                (Second::Source(second), Some(length)) => first.compare_up_to(second, length, most),
                (Second::Source(second), None) => first.compare_all(second, most),
                (Second::Transducer(second), _) => first.compare_transducer(second, up_to, most),
            })?
        } else {
            let inputs = self.inputs.read(&[], &first, &self.source.settings)?;
            let comparison = watch(&monitors, Some(inputs.all.len()), || match &second {
                Second::Source(second) => first.compare(second, &inputs.all, most),
                Second::Transducer(second) => {
                    first.compare_transducer_on(second, &inputs.all, most)
                }
            })?;
            inputs.report(&comparison.skipped, terminal);
            comparison
        };
        let names = match &self.other {
            Some(other) => [&self.source.path, other].map(|path| path.display().to_string()),
            None => ["first ranking", "second ranking"].map(str::to_owned),
        };
        terminal.print(match self.format {
            ReportFormat::Text => comparison.to_text(&names[0], &names[1]),
            ReportFormat::Json => format!("{}\n", comparison.to_json()),
        });
        Ok(())
    }

    fn second(&self, first: &Source, terminal: &mut Terminal) -> Result<Second> {
        let path = self.other.as_ref().unwrap_or(&self.source.path);
        if !is_att(path) {
            return self.source.open(path, self.against.as_deref(), terminal).map(Second::Source);
        }
        if self.against.is_some() {
            return Err(Error::new(ErrorKind::Usage, "a transducer has no ranking")
                .with_hint("to rerank the grammar, write --ranking"));
        }
        let segments = first.grammar().map(Grammar::segments).unwrap_or_default();
        let encoding = self.source.settings.encoding.as_deref();
        Transducer::load(path, encoding, &segments, first.limits()).map(Second::Transducer)
    }
}

fn is_att(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("att"))
}
