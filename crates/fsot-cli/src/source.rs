//! The arguments that the analysis commands share: a grammar or tableau file, and inputs.

use std::path::{Path, PathBuf};

use clap::Args;
use fsot::analysis::Source;
use fsot::formats::{Batch, DataFile, Roles, WordList};
use fsot::{Error, ErrorKind, Grammar, Result};

use crate::options::Settings;
use crate::tables::{TableOptions, is_standard_input};
use crate::terminal::Terminal;

/// Where the candidates come from.
#[derive(Args)]
pub(crate) struct SourceOptions {
    /// A grammar (.ot), or tableaux from a spreadsheet or another tool; - is standard input
    #[arg(value_name = "FILE")]
    pub(crate) path: PathBuf,
    /// Rankings that hold in advance: "A >> B; C >> D". "... >> A" puts A at the bottom
    #[arg(long, value_name = "RANKING", allow_hyphen_values = true)]
    fixed: Vec<String>,
    /// The same from an OTSoft a-priori file, for tableaux
    #[arg(long, value_name = "FILE")]
    fixed_file: Option<PathBuf>,
    /// The most winners or forms to list [default: 100, or all in a file for another tool]
    #[arg(long, value_name = "N")]
    pub(crate) limit: Option<usize>,
    #[command(flatten)]
    tables: TableOptions,
    #[command(flatten)]
    pub(crate) settings: Settings,
    /// Whether numbers after a data file's forms are frequencies, even without a heading.
    #[arg(skip)]
    pub(crate) expects_frequencies: bool,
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
        if data.is_some_and(is_standard_input) && is_standard_input(&self.path) {
            let error = Error::new(ErrorKind::Usage, "standard input can hold only one file");
            return Err(error.with_hint("write - once, and name the other file"));
        }
        self.open_with_data(&self.path, data, self.settings.ranking.as_deref(), terminal)
    }

    /// Whether `path` holds tableaux with one of the constraints of `source`.
    pub(crate) fn has_tableaux_like(&self, path: &Path, source: &Source) -> bool {
        let file = self.tables.tableaux(path, self.settings.encoding.as_deref());
        file.is_ok_and(|file| {
            source.constraints().iter().any(|own| file.tableaux.names().contains(&&*own.name))
        })
    }

    /// The source in `path` under `ranking`, with our other options.
    pub(crate) fn open(
        &self,
        path: &Path,
        ranking: Option<&str>,
        terminal: &mut Terminal,
    ) -> Result<Source> {
        Ok(self.open_with_data(path, None, ranking, terminal)?.0)
    }

    fn open_with_data(
        &self,
        path: &Path,
        data: Option<&Path>,
        ranking: Option<&str>,
        terminal: &mut Terminal,
    ) -> Result<(Source, Option<DataFile>)> {
        let (encoding, roles) = (self.settings.encoding.as_deref(), self.tables.roles()?);
        let read_data = |roles: &Roles, terminal: &mut Terminal| {
            let roles =
                if self.expects_frequencies { &roles.clone().with_frequencies() } else { roles };
            let file = data.map(|path| self.tables.data(path, encoding, roles)).transpose()?;
            terminal.report(file.iter().flat_map(|file| &file.warnings));
            Ok::<_, Error>(file)
        };
        let is_grammar =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ot"));
        let (source, data) = match (!is_grammar).then(|| self.tables.tableaux(path, encoding)) {
            Some(Ok(mut file)) => {
                self.fixed_file.iter().try_for_each(|fixed| file.load_fixed(fixed, encoding))?;
                terminal.report(file.warnings_under(self.settings.theory.asked()));
                let data = read_data(&Roles::default(), terminal)?;
                data.iter().try_for_each(|data| file.attest(data))?;
                (Source::from_tableaux(file.tableaux)?.with_limits(self.settings.limits()), None)
            }
            other => {
                // An editor may have added `.txt` to a grammar's name.
                let grammar = self.grammar(path);
                let grammar =
                    grammar.map_err(|error| other.and_then(Result::err).unwrap_or(error))?;
                let misuse = |cause, hint| Err(Error::new(ErrorKind::Usage, cause).with_hint(hint));
                if self.fixed_file.is_some() {
                    let hint = "for a grammar, write --fixed \"A >> B\"";
                    return misuse("an a-priori file belongs with tableaux", hint);
                }
                if data.is_none() && roles != Roles::default() {
                    let hint = "leave out --column-role, --row-role and --minus";
                    return misuse("a grammar has no columns or rows", hint);
                }
                let data = read_data(&roles, terminal)?;
                terminal.report(&data.as_ref().and_then(|file| file.header_warning(&grammar)));
                (Source::from_grammar(&grammar), data)
            }
        };
        Ok((self.adjust(source, ranking, terminal)?, data))
    }

    fn grammar(&self, path: &Path) -> Result<Grammar> {
        if path.is_file() && !is_standard_input(path) {
            return self.settings.loader().load(path);
        }
        let (name, bytes) = self.tables.read(path)?;
        let text = fsot::files::decode(&bytes, self.settings.encoding.as_deref())?;
        self.settings.loader().compile(&text, &name)
    }

    fn adjust(
        &self,
        mut source: Source,
        ranking: Option<&str>,
        terminal: &mut Terminal,
    ) -> Result<Source> {
        source = self.settings.part_of(source)?;
        if let Some(ranking) = ranking {
            source = source.with_ranking(ranking)?;
        }
        source = self.settings.theory.apply(source, self.settings.encoding.as_deref(), terminal)?;
        terminal.report(source.grammar().into_iter().flat_map(|grammar| grammar.warnings()));
        for fixed in &self.fixed {
            source = source.with_fixed(fixed)?;
        }
        Ok(source.with_form_limit(self.limit.unwrap_or(Batch::default().limit)))
    }

    /// The source for a file that another tool will analyse, and which must lack no rival.
    pub(crate) fn for_export(&self, source: Source) -> Source {
        if self.limit.is_none() { source.with_whole_ties() } else { source }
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
            let (list, name) = match is_standard_input(path) {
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
        if self.up_to.is_some() || self.matching.is_some() {
            let hint = "leave out --up-to and --matching, to use the inputs of the tableaux";
            let grammar =
                source.grammar().ok_or_else(|| misuse("only a grammar can generate inputs", hint));
            inputs.all.extend(generate(grammar?, self.up_to, self.matching.as_deref())?);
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

/// The inputs that `--up-to` and `--matching` ask for.
pub(crate) fn generate(
    grammar: &Grammar,
    up_to: Option<usize>,
    matching: Option<&str>,
) -> Result<Vec<String>> {
    let mut inputs = up_to.map_or(Ok(Vec::new()), |length| grammar.inputs_up_to(length))?;
    inputs.extend(matching.map_or(Ok(Vec::new()), |pattern| grammar.inputs_matching(pattern))?);
    Ok(inputs)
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
