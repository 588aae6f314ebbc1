use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use clap::{ArgGroup, Args};
use fsot::analysis::{Source, Transducer};
use fsot::{Error, ErrorKind, Grammar, Result, Theory};

use super::contenders::FreeOptions;
use crate::options::ReportFormat;
use crate::progress::watch;
use crate::source::{InputOptions, SourceOptions};
use crate::terminal::Terminal;

const PARALLEL: &str = "parallel";

/// Find where two grammars, rankings or theories differ, or prove them the same
#[derive(Args)]
#[command(
    group = ArgGroup::new("second").required(true).multiple(true),
    override_usage = "fsot compare <FILE> <OTHER-FILE|--against RANKING|--against-theory NAME> [OPTIONS]",
    after_help = "Examples:
  fsot compare examples/cv.ot --against \"Dep-V >> ...\" --up-to 4
  fsot compare old.ot new.ot -i words.txt
  fsot compare examples/cv.ot cv.att --all
  fsot compare examples/clusters.ot --against-theory parallel --languages -w patka"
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
    /// The theory of the second grammar; parallel ignores its steps
    #[arg(long, value_name = "NAME", group = "second", value_parser = theories())]
    against_theory: Option<String>,
    /// Compare on this input; may be repeated
    #[arg(short, long, value_name = "WORD", allow_hyphen_values = true)]
    word: Vec<String>,
    #[command(flatten)]
    inputs: InputOptions,
    /// Compare their typologies: list the languages that only one of them has
    #[arg(long, conflicts_with_all = ["all", "differences"])]
    languages: bool,
    #[command(flatten)]
    free: FreeOptions,
    /// Take every input of any length: prove them the same, or find a shortest difference
    #[arg(long, conflicts_with_all = ["word", "input", "up_to", "matching"])]
    all: bool,
    /// The most differences to list
    #[arg(long, value_name = "N", default_value_t = 20)]
    differences: usize,
    /// A table, or JSON
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
}

fn theories() -> PossibleValuesParser {
    PossibleValuesParser::new(Theory::ALL.iter().map(|theory| theory.name()).chain([PARALLEL]))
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
        if self.free.free.is_some() && !self.languages {
            return Err(Error::new(ErrorKind::Usage, "constraints are free only in a typology")
                .with_hint("add --languages, or leave out --free"));
        }
        let first = self.source.load(terminal)?;
        let second = self.second(&first, terminal)?;
        let is_only_length = self.word.is_empty() && self.inputs.is_only_length();
        let by_length = self.all || (self.inputs.up_to.is_some() && is_only_length);
        match first.grammar().filter(|_| self.all) {
            Some(grammar) => terminal.report(&grammar.inputs_warning()),
            None => self.inputs.warn(&first, terminal),
        }
        if self.languages {
            return self.contrast(first, second, terminal);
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
            let inputs = self.inputs.read(&self.word, &first, &self.source.settings)?;
            let comparison = watch(&monitors, Some(inputs.all.len()), || match &second {
                Second::Source(second) => first.compare(second, &inputs.all, most),
                Second::Transducer(second) => {
                    first.compare_transducer_on(second, &inputs.all, most)
                }
            })?;
            inputs.report(&comparison.skipped, terminal);
            comparison
        };
        let names = self.names(&first);
        terminal.print(match self.format {
            ReportFormat::Text => comparison.to_text(&names[0], &names[1]),
            ReportFormat::Json => format!("{}\n", comparison.to_json()),
        });
        Ok(())
    }

    fn contrast(&self, first: Source, second: Second, terminal: &mut Terminal) -> Result<()> {
        let Second::Source(second) = second else {
            return Err(Error::new(ErrorKind::Usage, "a transducer has only one language")
                .with_hint("leave out --languages"));
        };
        let (first, second) = (self.free.apply(first)?, self.free.apply(second)?);
        let inputs = self.inputs.read(&self.word, &first, &self.source.settings)?;
        let monitors = [&first.limits().monitor, &second.limits().monitor];
        let contrast = watch(&monitors, None, || first.compare_languages(&second, &inputs.all))?;
        inputs.report(&contrast.skipped, terminal);
        let names = self.names(&first);
        terminal.print(match self.format {
            ReportFormat::Text => contrast.to_text(&names[0], &names[1]),
            ReportFormat::Json => format!("{}\n", contrast.to_json()),
        });
        Ok(())
    }

    /// What the report calls the two analyses.
    fn names(&self, first: &Source) -> [String; 2] {
        match (&self.other, self.against_theory.as_deref()) {
            (Some(other), _) => [&self.source.path, other].map(|path| path.display().to_string()),
            (None, Some(PARALLEL)) => ["serial", PARALLEL].map(str::to_owned),
            (None, Some(theory)) => [first.theory().name(), theory].map(str::to_owned),
            (None, None) => ["first ranking", "second ranking"].map(str::to_owned),
        }
    }

    fn second(&self, first: &Source, terminal: &mut Terminal) -> Result<Second> {
        let path = self.other.as_ref().unwrap_or(&self.source.path);
        if !is_att(path) {
            // Only the theory is to differ, so the first's ranking holds here too.
            let is_same = self.other.is_none() && self.against.is_none();
            let ranking = if is_same { &self.source.settings.ranking } else { &self.against };
            let source = self.source.open(path, ranking.as_deref(), terminal)?;
            return self.under_its_theory(source).map(Second::Source);
        }
        if self.against.is_some() || self.against_theory.is_some() {
            return Err(Error::new(ErrorKind::Usage, "a transducer has no ranking and no theory")
                .with_hint("to change the grammar's, write --ranking or --theory"));
        }
        let segments = first.grammar().map(Grammar::segments).unwrap_or_default();
        let encoding = self.source.settings.encoding.as_deref();
        Transducer::load(path, encoding, &segments, first.limits()).map(Second::Transducer)
    }

    fn under_its_theory(&self, source: Source) -> Result<Source> {
        match self.against_theory.as_deref() {
            Some(PARALLEL) if !source.grammar().is_some_and(Grammar::is_serial) => {
                Err(Error::new(ErrorKind::Usage, "without steps, this is parallel already")
                    .with_hint("give the grammar a `step`, and leave out --parallel"))
            }
            Some(PARALLEL) => source.parallel(),
            Some(theory) => source.with_theory(theory.parse()?),
            None => Ok(source),
        }
    }
}

fn is_att(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("att"))
}
