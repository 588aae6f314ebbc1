//! From a document to its candidates.

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use fsot::analysis::Source;
use fsot::{FileAccess, Grammar, Loader, Theory};

use crate::Job;
use crate::document::{Document, TableauDocument};
use crate::failure::{Failure, Outcome};
use crate::gallery;

/// The most forms that the page lists of candidates that tie.
pub(crate) const FORM_LIMIT: usize = 12;

/// The last document compiled, since several requests follow each edit.
#[derive(Default)]
pub(crate) struct Cache(Mutex<Option<(Document, Source)>>);

impl Cache {
    fn lock(&self) -> MutexGuard<'_, Option<(Document, Source)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job<'_> {
    pub(crate) fn encoding(&self) -> Option<&str> {
        self.workbench.encoding.as_deref()
    }

    /// The document's candidates, under this job's limits.
    pub(crate) fn source(&self, document: Document) -> Outcome<Source> {
        let cached = self.workbench.cache.lock().as_ref().and_then(|(known, source)| {
            (*known == document).then(|| source.with_limits(self.limits.clone()))
        });
        cached.map_or_else(|| self.compile(document), Ok)
    }

    pub(crate) fn grammar(&self, document: Document) -> Outcome<Grammar> {
        let grammar = self.source(document)?.grammar().cloned();
        grammar.ok_or_else(|| Failure::malformed("it needs a grammar"))
    }

    /// As [`source`](Self::source), but always anew: a file that a grammar uses may have changed.
    pub(crate) fn compile(&self, document: Document) -> Outcome<Source> {
        let source = match &document {
            Document::Grammar { text, path } => {
                Source::from_grammar(&self.loader(Path::new(path))?.compile(text, path)?)
            }
            Document::Tableaux(own) => self.listed(own)?,
        };
        let source = source.with_form_limit(FORM_LIMIT);
        *self.workbench.cache.lock() = Some((document, source.clone()));
        Ok(source)
    }

    fn listed(&self, document: &TableauDocument) -> Outcome<Source> {
        let tableaux = document.read(self.encoding())?.tableaux;
        let mut listed = Source::from_tableaux(tableaux)?.with_limits(self.limits.clone());
        if let Some(fixed) = document.fixed() {
            listed = listed.with_fixed(fixed)?;
        }
        let ranked = match (document.ranking.as_deref(), listed.ranking()) {
            (None, Some(_)) => listed,
            (ranking, _) => listed.with_ranking(ranking.unwrap_or("..."))?,
        };
        let theory = document.theory.as_deref().map_or(Ok(Theory::Ot), str::parse)?;
        Ok(match (theory, &document.weights) {
            (Theory::Ot, _) => ranked,
            (_, None) => ranked.with_theory(theory)?,
            (_, Some(weights)) => ranked.with_theory(theory)?.with_weights(weights)?,
        })
    }

    fn loader(&self, path: &Path) -> Outcome<Loader> {
        let opened = self.workbench.opened.as_ref().filter(|opened| opened.path() == path);
        let mut loader = Loader::default();
        loader.limits = self.limits.clone();
        loader.encoding.clone_from(&self.workbench.encoding);
        loader.access = match opened.and_then(|opened| opened.path().parent()) {
            Some(folder) => FileAccess::Within(folder.to_owned()),
            None => FileAccess::Given(gallery::grammars()),
        };
        Ok(loader)
    }
}
