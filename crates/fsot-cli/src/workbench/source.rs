//! The grammar or tableau file that a request is about.

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use base64::prelude::{BASE64_STANDARD, Engine};
use fsot::analysis::Source;
use fsot::formats::{DataFile, TableauFile};
use fsot::{FileAccess, Grammar, Loader};
use serde::Deserialize;

use super::failure::{Failure, Outcome};
use super::gallery;
use super::job::Job;

/// The most forms that the page lists of candidates that tie.
const FORM_LIMIT: usize = 12;

#[derive(Deserialize, PartialEq)]
#[serde(untagged)]
pub(super) enum Document {
    /// Only the opened file, known by its `path`, may use files on the disk.
    Grammar {
        text: String,
        path: String,
    },
    Tableaux {
        file: Upload,
        data: Option<Upload>,
        ranking: Option<String>,
    },
}

/// A file that the browser has read.
#[derive(Deserialize, PartialEq)]
pub(super) struct Upload {
    pub(super) name: String,
    base64: String,
}

/// The last document compiled, since several requests follow each edit.
#[derive(Default)]
pub(super) struct Cache(Mutex<Option<(Document, Source)>>);

impl Cache {
    fn lock(&self) -> MutexGuard<'_, Option<(Document, Source)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Upload {
    pub(super) fn bytes(&self) -> Outcome<Vec<u8>> {
        BASE64_STANDARD.decode(&self.base64).map_err(Failure::malformed)
    }
}

impl Job {
    pub(super) fn encoding(&self) -> Option<&str> {
        self.workbench.encoding.as_deref()
    }

    /// The document's candidates, under this job's limits.
    pub(super) fn source(&self, document: Document) -> Outcome<Source> {
        let cached = self.workbench.cache.lock().as_ref().and_then(|(known, source)| {
            (*known == document).then(|| source.with_limits(self.limits.clone()))
        });
        cached.map_or_else(|| self.compile(document), Ok)
    }

    pub(super) fn grammar(&self, document: Document) -> Outcome<Grammar> {
        let grammar = self.source(document)?.grammar().cloned();
        grammar.ok_or_else(|| Failure::malformed("it needs a grammar"))
    }

    /// As [`source`](Self::source), but always anew: a file that a grammar uses may have changed.
    pub(super) fn compile(&self, document: Document) -> Outcome<Source> {
        let source = match &document {
            Document::Grammar { text, path } => {
                Source::from_grammar(&self.loader(Path::new(path))?.compile(text, path)?)
            }
            Document::Tableaux { file, data, ranking } => {
                let mut read = TableauFile::new(&file.name, &file.bytes()?, self.encoding())?;
                if let Some(data) = data {
                    read.attest(&DataFile::new(&data.name, &data.bytes()?, self.encoding())?)?;
                }
                let listed = Source::from_tableaux(read.tableaux)?.with_limits(self.limits.clone());
                match (ranking, listed.ranking()) {
                    (None, Some(_)) => listed,
                    _ => listed.with_ranking(ranking.as_deref().unwrap_or("..."))?,
                }
            }
        };
        let source = source.with_form_limit(FORM_LIMIT);
        *self.workbench.cache.lock() = Some((document, source.clone()));
        Ok(source)
    }

    fn loader(&self, path: &Path) -> Outcome<Loader> {
        let opened = self.workbench.opened.as_ref().filter(|opened| opened.path() == path);
        let mut loader = Loader::default();
        loader.limits = self.limits.clone();
        loader.encoding.clone_from(&self.workbench.encoding);
        loader.access = match opened.and_then(|opened| opened.path().parent()) {
            Some(folder) => FileAccess::Within(folder.to_owned()),
            None => FileAccess::Given(gallery::grammars()?),
        };
        Ok(loader)
    }
}
