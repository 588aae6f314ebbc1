//! Finding and parsing the files of a grammar.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::{Program, library, sheet};
use crate::base::limits::within;
use crate::base::text::did_you_mean;
use crate::base::{IndexMap, files};
use crate::syntax::{self, FeatureSource, Name, Source, StatementKind, Vocabulary};
use crate::{Error, ErrorKind, Limits, Result};

/// The most text that a grammar's files may hold together.
const MAX_BYTES: usize = 4 << 20;

/// Compiles grammars with other than the usual settings.
///
/// ```
/// let mut loader = fsot::Loader::default();
/// loader.limits.repetition = 3;
/// assert!(loader.compile("segments a\ngen = same{4}", "long.ot").is_err());
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Loader {
    /// The limits for compiling, and for all that the grammar does later.
    pub limits: Limits,
    /// The encoding of files that are neither UTF-8 nor UTF-16.
    pub encoding: Option<String>,
    /// Which files the grammar may name in `use` and `features`.
    pub access: FileAccess,
}

/// Where a grammar gets the files that it names. Names are relative to the file that has them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum FileAccess {
    /// From anywhere on the disk.
    #[default]
    Anywhere,
    /// Only from within this folder.
    Within(PathBuf),
    /// From these names and texts, as [`Grammar::files`](crate::Grammar::files) gives them, and never from the disk.
    Given(Vec<(String, String)>),
}

impl Loader {
    /// The statements of `text` and of the files that it uses, and the errors in the others.
    pub(in crate::grammar) fn parse(
        &self,
        text: &str,
        name: &str,
    ) -> Result<(Program, Vec<Error>)> {
        let mut reading = Reading {
            loader: self,
            program: Program::default(),
            used: IndexMap::default(),
            errors: Vec::new(),
        };
        let main = reading.add(name, text, false)?;
        reading.survey(&main, 0)?;
        reading.gather(&main);
        Ok((reading.program, reading.errors))
    }

    fn read(&self, path: &Path) -> Result<String> {
        let refusal =
            |message: String, hint: &str| Err(Error::new(ErrorKind::File, message).with_hint(hint));
        match &self.access {
            FileAccess::Anywhere => {}
            FileAccess::Given(files) => {
                return match files.iter().find(|(name, _)| tidy(Path::new(name)) == path) {
                    Some((_, text)) => Ok(text.clone()),
                    None => refusal(
                        format!("{} is not available here", path.display()),
                        "open the grammar from its folder",
                    ),
                };
            }
            FileAccess::Within(folder) => {
                let resolve = |path: &Path| path.canonicalize().ok();
                if !resolve(path)
                    .zip(resolve(folder))
                    .is_some_and(|(path, folder)| path.starts_with(folder))
                {
                    return refusal(
                        format!("{} is not in the grammar's folder", path.display()),
                        "copy it there",
                    );
                }
            }
        }
        // A browser has no files, and its engine is smaller without the tables of encodings.
        if cfg!(target_family = "wasm") || path.metadata().is_ok_and(|found| !found.is_file()) {
            return refusal(
                format!("{} is not an ordinary file", path.display()),
                "name a text file",
            );
        }
        files::read_text(path, self.encoding.as_deref())
    }
}

/// A path without needless `.` and `..`, so that a file used twice is read once.
fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for part in path.components().filter(|&part| part != Component::CurDir) {
        if !(part == Component::ParentDir
            && tidy.file_name().is_some()
            && !tidy.is_symlink()
            && tidy.pop())
        {
            tidy.push(part);
        }
    }
    tidy
}

struct Reading<'a> {
    loader: &'a Loader,
    program: Program,
    /// The source that each `use` brings in, by the place of its name.
    used: IndexMap<syntax::Span, Arc<Source>>,
    errors: Vec<Error>,
}

impl Reading<'_> {
    fn add(&mut self, name: &str, text: &str, is_library: bool) -> Result<Arc<Source>> {
        if self.program.sources.iter().map(|source| source.text.len()).sum::<usize>() + text.len()
            > MAX_BYTES
        {
            let message =
                format!("{name}: a grammar may hold at most {} MB of text", MAX_BYTES >> 20);
            return Err(Error::new(ErrorKind::Limit, message).with_hint("is this file a grammar?"));
        }
        Ok(self.program.sources.add(name, text, is_library))
    }

    /// Reads a file or library, unless it has been read.
    fn open(&mut self, from: &Source, name: &Name) -> Result<Option<Arc<Source>>> {
        let is_library = !name.is_quoted;
        let path = match is_library {
            true => PathBuf::from(format!("<{}>", name.text)),
            false => tidy(&Path::new(&from.name).with_file_name("").join(&name.text)),
        };
        if self.program.sources.iter().any(|source| tidy(Path::new(&source.name)) == path) {
            return Ok(None);
        }
        let text = match library::text(&name.text) {
            _ if !is_library => {
                self.loader.read(&path).map_err(|error| error.at(from.place(name.span)))?
            }
            Some(text) => text.to_owned(),
            None => {
                let names = library::names().collect::<Vec<_>>();
                let listed = || {
                    format!("the libraries are {}; a file name goes in quotes", names.join(", "))
                };
                let hint = library::part_for(&name.text)
                    .or_else(|| did_you_mean(&name.text, &names))
                    .unwrap_or_else(listed);
                return Err(from.error(
                    name.span,
                    format!("there is no library `{}`", name.text),
                    hint,
                ));
            }
        };
        self.add(&path.to_string_lossy(), &text, is_library).map(Some)
    }

    /// The first pass: finds the files, and the names that parsing their patterns depends on.
    fn survey(&mut self, source: &Source, depth: usize) -> Result<()> {
        for statement in syntax::parse(source, &Vocabulary::default(), &self.loader.limits).0 {
            let declared = match statement.kind {
                StatementKind::Use(name)
                | StatementKind::Features(FeatureSource::Textbook(name)) => {
                    within(depth, self.loader.limits.depth(), "levels of nesting", "nesting")?;
                    self.program.is_textbook |= name.text == "textbook" && !name.is_quoted;
                    if let Some(used) = self.open(source, &name)? {
                        self.used.insert(name.span, Arc::clone(&used));
                        self.survey(&used, depth + 1)?;
                    }
                    continue;
                }
                StatementKind::Features(table) => self.add_features(source, table)?,
                StatementKind::Let { name, parameters, .. } if !parameters.is_empty() => {
                    self.program.vocabulary.functions.insert(name.text.clone());
                    parameters.into_iter().chain([name]).collect()
                }
                StatementKind::Let { name, .. }
                | StatementKind::Class { name, .. }
                | StatementKind::Feature { name, .. }
                | StatementKind::Node { name, .. } => vec![name],
                StatementKind::Segments(names) | StatementKind::Tier { values: names, .. } => names,
                StatementKind::Autosegments { name, symbols, .. } => {
                    symbols.into_iter().chain([name]).collect()
                }
                _ => continue,
            };
            if !source.is_library {
                self.program.vocabulary.names.extend(declared.into_iter().map(|name| name.text));
            }
        }
        self.program.precedence.insert(source.id);
        Ok(())
    }

    /// Adds a table of features and returns its cells.
    fn add_features(&mut self, source: &Source, table: FeatureSource) -> Result<Vec<Name>> {
        let rows = match table {
            FeatureSource::Ipa | FeatureSource::Textbook(_) => {
                self.program.keeps_ipa = true;
                return Ok(Vec::new());
            }
            FeatureSource::Table(rows) => rows,
            FeatureSource::File(name) => match self.open(source, &name)? {
                Some(file) => sheet::read_rows(&file)?,
                None => return Ok(Vec::new()),
            },
        };
        let cells = rows.concat();
        self.program.tables.push(rows);
        Ok(cells)
    }

    /// The second pass: parses with the vocabulary, and puts the statements in order.
    fn gather(&mut self, source: &Source) {
        let declared = &mut self.program.vocabulary;
        let built_in = syntax::FUNCTIONS.iter().filter(|name| !declared.names.contains(**name));
        let built_in: Vec<_> = built_in.map(|name| (*name).to_owned()).collect();
        declared.functions.extend(built_in);
        let library_words;
        let vocabulary = if source.is_library {
            let functions =
                declared.functions.iter().cloned().chain(syntax::FUNCTIONS.map(str::to_owned));
            library_words = Vocabulary { functions: functions.collect(), ..Vocabulary::default() };
            &library_words
        } else {
            &*declared
        };
        let (statements, errors) = syntax::parse(source, vocabulary, &self.loader.limits);
        self.errors.extend(errors);
        for statement in statements {
            match &statement.kind {
                StatementKind::Use(name)
                | StatementKind::Features(FeatureSource::Textbook(name)) => {
                    if let Some(used) = self.used.get(&name.span).cloned() {
                        self.gather(&used);
                    }
                }
                _ => self.program.statements.push(statement),
            }
        }
    }
}
