//! A source whose grammar has steps or strata.

use std::ops::Range;

use super::Source;
use crate::base::IndexSet;
use crate::{Error, ErrorKind, Grammar, Result};

/// Names that an option may use, and for each stratum the constraint that each stands for there.
pub(super) struct Naming {
    pub(super) names: Vec<String>,
    pub(super) places: Vec<Vec<Option<usize>>>,
}

impl Source {
    /// The same without the grammar's steps: see [`Grammar::parallel`].
    pub fn parallel(&self) -> Result<Self> {
        self.continued_by(Self::from_grammar(&self.stepped()?.parallel()))
    }

    /// The same with just one of the grammar's strata: see [`Grammar::stratum`].
    pub fn stratum(&self, name: &str) -> Result<Self> {
        self.continued_by(Self::from_grammar(&self.stepped()?.stratum(name)?))
    }

    fn stepped(&self) -> Result<&Grammar> {
        self.grammar().ok_or_else(|| {
            Error::new(ErrorKind::Usage, "a tableau file has no steps or strata")
                .with_hint("leave out --parallel and --stratum")
        })
    }

    /// The source of one evaluation at the `level` that has these of our constraints.
    pub(in crate::analysis) fn at_level(&self, level: &Grammar, columns: Range<usize>) -> Self {
        let (form_limit, lists_whole_ties) = (self.form_limit, self.lists_whole_ties);
        let fixed = self.fixed.among(&Vec::from_iter(columns));
        Self { fixed, form_limit, lists_whole_ties, ..Self::from_grammar(level) }
    }

    /// The names for `text`. Unless it has some such as `Word:Max`, `Max` is that of every stratum.
    pub(super) fn naming(&self, text: &str) -> Naming {
        let all = self.names();
        let (strata, levels) = match self.grammar() {
            Some(grammar) => (grammar.strata(), grammar.columns()),
            None => (Vec::new(), Vec::from_iter(std::iter::once(0..all.len()))),
        };
        let is_bare =
            !strata.is_empty() && strata.iter().all(|name| !text.contains(&format!("{name}:")));
        let name =
            |c: usize| all[c].split_once(':').filter(|_| is_bare).map_or(&*all[c], |own| own.1);
        let names = IndexSet::from_iter((0..all.len()).map(name));
        let places = |level: Range<usize>| {
            names.iter().map(|&wanted| level.clone().find(|&c| name(c) == wanted)).collect()
        };
        let places = levels.into_iter().map(places).collect();
        Naming { names: names.into_iter().map(str::to_owned).collect(), places }
    }
}
