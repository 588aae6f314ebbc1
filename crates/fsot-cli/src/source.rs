//! The arguments that the analysis commands share: a grammar or tableau file, and inputs.

use std::path::{Path, PathBuf};

use clap::Args;
use fsot::analysis::Source;
use fsot::formats::{Batch, DataFile, TableauFile, WordList};
use fsot::{Error, ErrorKind, Result};

use crate::options::Settings;
use crate::terminal::Terminal;

/// Where the candidates come from.
#[derive(Args)]
pub(crate) struct SourceOptions {
    /// A grammar (.ot), or tableaux from OTSoft, OT-Help, Praat, OTWorkplace or maxent.ot
    #[arg(value_name = "FILE")]
    pub(crate) path: PathBuf,
    /// Rankings that hold in advance: "A >> B; C >> D". "... >> A" puts A at the bottom
    #[arg(long, value_name = "RANKING", allow_hyphen_values = true)]
    fixed: Vec<String>,
    /// The same from an OTSoft a-priori file, for tableaux
    #[arg(long, value_name = "FILE")]
    fixed_file: Option<PathBuf>,
    /// The most forms to list of candidates that tie
    #[arg(long, value_name = "N", default_value_t = Batch::default().limit)]
    limit: usize,
    #[command(flatten)]
    pub(crate) settings: Settings,
}

/// Inputs by name, from a file, or generated.
#[derive(Args)]
pub(crate) struct InputOptions {
    /// Read one input a line from this file; - is standard input
    #[arg(short, long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Take every input of 1 to N segments
    #[arg(long, value_name = "N")]
    pub(crate) up_to: Option<usize>,
    /// Take every input that matches a finite pattern, such as "(C? V){1,2}"
    #[arg(long, value_name = "PATTERN")]
    matching: Option<String>,
}

/// Inputs, and where the user wrote them.
#[derive(Default)]
pub(crate) struct Inputs {
    pub(crate) all: Vec<String>,
    /// For each of the first inputs, those that the user named: its file and line, if it has one.
    places: Vec<Option<String>>,
}

impl SourceOptions {
    /// Reads the file and shows its warnings.
    pub(crate) fn load(&self, terminal: &mut Terminal) -> Result<Source> {
        Ok(self.load_with_data(None, terminal)?.0)
    }

    /// Reads the file and the data. For tableaux, the data become their frequencies.
    pub(crate) fn load_with_data(
        &self,
        data: Option<&Path>,
        terminal: &mut Terminal,
    ) -> Result<(Source, Option<DataFile>)> {
        let data =
            data.map(|path| DataFile::load(path, self.settings.encoding.as_deref())).transpose()?;
        terminal.report(data.iter().flat_map(|file| &file.warnings));
        let source =
            self.open(&self.path, data.as_ref(), self.settings.ranking.as_deref(), terminal)?;
        let data = data.filter(|_| source.grammar().is_some());
        Ok((source, data))
    }

    /// The source in `path` under `ranking`, with our other options.
    pub(crate) fn open(
        &self,
        path: &Path,
        data: Option<&DataFile>,
        ranking: Option<&str>,
        terminal: &mut Terminal,
    ) -> Result<Source> {
        let encoding = self.settings.encoding.as_deref();
        let is_grammar =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ot"));
        let mut source = match (!is_grammar).then(|| TableauFile::load(path, encoding)) {
            Some(Ok(mut file)) => {
                self.fixed_file.iter().try_for_each(|fixed| file.load_fixed(fixed, encoding))?;
                data.into_iter().try_for_each(|data| file.attest(data))?;
                terminal.report(&file.warnings);
                Source::from_tableaux(file.tableaux)?.with_limits(self.settings.limits())
            }
            other => {
                // An editor may have added `.txt` to a grammar's name.
                let grammar = self.settings.loader().load(path);
                let grammar =
                    grammar.map_err(|error| other.and_then(Result::err).unwrap_or(error))?;
                if self.fixed_file.is_some() {
                    let error =
                        Error::new(ErrorKind::Usage, "an a-priori file belongs with tableaux");
                    return Err(error.with_hint("for a grammar, write --fixed \"A >> B\""));
                }
                Source::from_grammar(&grammar)
            }
        };
        if let Some(ranking) = ranking {
            source = source.with_ranking(ranking)?;
        }
        terminal.report(source.grammar().into_iter().flat_map(|grammar| grammar.warnings()));
        for fixed in &self.fixed {
            source = source.with_fixed(fixed)?;
        }
        Ok(source.with_form_limit(self.limit))
    }
}

impl InputOptions {
    /// Warns if the inputs that it generates leave out some that `source` could take.
    pub(crate) fn warn(&self, source: &Source, terminal: &mut Terminal) {
        let grammar = source.grammar().filter(|_| self.up_to.is_some() || self.matching.is_some());
        terminal.report(&grammar.and_then(|grammar| grammar.inputs_warning()));
    }

    /// Whether only `--up-to` asks for inputs.
    pub(crate) fn is_only_length(&self) -> bool {
        self.input.is_none() && self.matching.is_none()
    }

    /// `words` and the inputs that the options ask for; failing all that, those of the tableaux.
    pub(crate) fn read(
        &self,
        words: &[String],
        source: &Source,
        settings: &Settings,
    ) -> Result<Inputs> {
        let mut inputs = Inputs { all: words.to_vec(), places: vec![None; words.len()] };
        if let Some(path) = &self.input {
            let encoding = settings.encoding.as_deref();
            let (list, name) = match path == Path::new("-") {
                true => (
                    WordList::new(std::io::stdin(), "standard input", encoding)?,
                    "standard input".into(),
                ),
                false => (WordList::open(path, encoding)?, path.to_string_lossy()),
            };
            for (line, input) in list.read_all()? {
                inputs.all.push(input);
                inputs.places.push(Some(format!("{name}, line {line}")));
            }
        }
        let misuse =
            |message: &str, hint: &str| Error::new(ErrorKind::Usage, message).with_hint(hint);
        let grammar = || {
            let hint = "leave out --up-to and --matching, to use the inputs of the tableaux";
            source.grammar().ok_or_else(|| misuse("only a grammar can generate inputs", hint))
        };
        if let Some(length) = self.up_to {
            inputs.all.extend(grammar()?.inputs_up_to(length)?);
        }
        if let Some(pattern) = &self.matching {
            inputs.all.extend(grammar()?.inputs_matching(pattern)?);
        }
        if inputs.all.is_empty() && self.input.is_none() {
            inputs.all = source.inputs();
        }
        if inputs.all.is_empty() {
            return Err(misuse(
                "there is no input",
                "name some, or use -i FILE, --up-to N or --matching PATTERN",
            ));
        }
        Ok(inputs)
    }
}

impl Inputs {
    /// Reports each input that failed, as an error if the user named it.
    pub(crate) fn report(&self, skipped: &[(String, Error)], terminal: &mut Terminal) {
        let places: std::collections::HashMap<_, _> =
            self.all.iter().zip(&self.places).rev().collect();
        let mut generated = Vec::new();
        for (input, error) in skipped {
            match places.get(input) {
                Some(Some(place)) => {
                    terminal.report(error.clone().with_context(place).diagnostics())
                }
                Some(None) => terminal.report(error.diagnostics()),
                None => generated.push(input),
            }
        }
        if let Some(example) = generated.first() {
            let count = generated.len();
            terminal.note(&format!(
                "Inputs without a candidate, such as /{example}/, are left out: {count} in all."
            ));
        }
    }
}
