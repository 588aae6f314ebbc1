//! The arguments that several subcommands share.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use fsot::analysis::Source;
use fsot::{Grammar, Limits, Loader, Result};

use crate::terminal::Terminal;
use crate::theory::TheoryOptions;

/// The grammar, and how to read it.
#[derive(Args)]
pub(crate) struct GrammarOptions {
    /// The grammar file (.ot)
    #[arg(value_name = "GRAMMAR")]
    pub(crate) path: PathBuf,
    #[command(flatten)]
    pub(crate) settings: Settings,
}

#[derive(Args)]
pub(crate) struct Settings {
    /// Replace the file's ranking: "A >> B, C >> ...", where ... is the constraints not named
    #[arg(long, value_name = "RANKING", allow_hyphen_values = true)]
    pub(crate) ranking: Option<String>,
    /// Ignore the grammar's steps, and evaluate in parallel
    #[arg(long, help_heading = "Theory")]
    parallel: bool,
    /// Take just this one of the grammar's strata
    #[arg(long, help_heading = "Theory", value_name = "NAME")]
    stratum: Option<String>,
    /// The encoding of files that are not UTF-8 or UTF-16, such as windows-1252
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<String>,
    #[command(flatten)]
    pub(crate) theory: TheoryOptions,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Args)]
pub(crate) struct LimitOptions {
    /// The deepest nesting of brackets and definitions
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true, default_value_t = Limits::default().nesting)]
    max_nesting: usize,
    /// The largest number in {m,n}
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true, default_value_t = Limits::default().repetition)]
    max_repetition: usize,
    /// The most states for one statement of a grammar
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true, default_value_t = Limits::default().pattern_states)]
    max_pattern_states: usize,
    /// The most states of any other automaton or search
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true, default_value_t = Limits::default().states)]
    max_states: usize,
    /// The most megabytes for one automaton or search
    #[arg(long, value_name = "MB", help_heading = "Limits", hide_short_help = true, default_value_t = Limits::default().memory)]
    max_memory: usize,
    /// The most contenders, languages or inputs in one analysis
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true, default_value_t = Limits::default().results)]
    max_results: usize,
    /// The most changes in a serial derivation [default: 20, and 10 for each segment]
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true)]
    max_steps: Option<usize>,
    /// The most forms that tied winners lead to in a serial or stratal derivation
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true, default_value_t = Limits::default().ties)]
    max_ties: usize,
}

/// For commands that print either for a person or for a program.
#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(crate) enum ReportFormat {
    #[default]
    Text,
    Json,
}

impl GrammarOptions {
    /// Compiles the grammar and shows its warnings.
    pub(crate) fn load(&self, terminal: &mut Terminal) -> Result<Grammar> {
        self.settings.load(&self.path, terminal)
    }

    /// The same for a command that looks at one evaluation, which in a serial grammar is one step.
    pub(crate) fn load_one_step(&self, terminal: &mut Terminal) -> Result<Grammar> {
        let grammar = self.load(terminal)?;
        if !grammar.is_serial() || !grammar.strata().is_empty() {
            return Ok(grammar);
        }
        terminal
            .note("The grammar is serial, so this is for one step. --parallel ignores the steps.");
        Ok(grammar.one_step())
    }
}

impl LimitOptions {
    /// The limits, with a new monitor.
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.nesting = self.max_nesting;
        limits.repetition = self.max_repetition;
        limits.pattern_states = self.max_pattern_states;
        limits.states = self.max_states;
        limits.memory = self.max_memory;
        limits.results = self.max_results;
        limits.steps = self.max_steps;
        limits.ties = self.max_ties;
        limits
    }
}

impl Settings {
    pub(crate) fn limits(&self) -> Limits {
        self.limits.limits()
    }

    pub(crate) fn loader(&self) -> Loader {
        let mut loader = Loader::default();
        loader.limits = self.limits();
        loader.encoding.clone_from(&self.encoding);
        loader
    }

    /// As much of a source as `--parallel` and `--stratum` leave.
    pub(crate) fn part_of(&self, source: Source) -> Result<Source> {
        let source = if self.parallel { source.parallel()? } else { source };
        self.stratum.iter().try_fold(source, |source, name| source.stratum(name))
    }

    pub(crate) fn load(&self, path: &Path, terminal: &mut Terminal) -> Result<Grammar> {
        let grammar = self.loader().load(path)?;
        let mut source = self.part_of(Source::from_grammar(&grammar))?;
        if let Some(ranking) = &self.ranking {
            source = source.with_ranking(ranking)?;
        }
        let source = self.theory.apply(source, self.encoding.as_deref(), terminal)?;
        let grammar = source.grammar().cloned().unwrap_or(grammar);
        terminal.report(grammar.warnings());
        Ok(grammar)
    }
}
