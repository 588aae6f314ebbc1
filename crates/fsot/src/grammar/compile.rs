//! The order in which a parsed program becomes a grammar.

use std::sync::Arc;

use super::Grammar;
use super::declare::{Declarations, Namespace};
use super::generator::Generator;
use super::loader::Program;
use super::notation::Notation;
use super::ranked::{Families, rule_names};
use super::report::Report;
use super::resolve::{Outcome, Resolver, Scope, Side};
use super::speller::Speller;
use crate::base::IndexSet;
use crate::syntax::{Name, Span, StatementKind};
use crate::{Diagnostic, Error, ErrorKind, Limits, Result};

/// All of a grammar that no ranking changes.
#[derive(Debug)]
pub(crate) struct Compiled {
    pub(super) program: Program,
    pub(super) declared: Declarations,
    pub(crate) generator: Generator,
    pub(crate) speller: Speller,
    pub(crate) notation: Notation,
    pub(super) families: Families,
    /// What `...` stands for in a new ranking: the file's ranking, then what that omits.
    pub(super) rest: Vec<String>,
    pub(super) warnings: Vec<Diagnostic>,
}

pub(super) fn compile(
    program: Program,
    syntax_errors: Vec<Error>,
    limits: &Limits,
) -> Result<Grammar> {
    let mut report = Report::default();
    syntax_errors.into_iter().for_each(|error| report.error(error));
    let declared = Declarations::new(&program, &mut report);
    let start = Span { source: 0, start: 0, end: 0 };
    if declared.alphabet.ordinary.is_empty() {
        report.check()?;
        return Err(program.sources.error(
            start,
            "this grammar has no segments",
            "declare them, as in `segments p t k a i u`",
        ));
    }
    let mut resolver = Resolver::new(&program, &program.sources, &declared, limits);
    resolver.report = report;
    resolver.check_definitions();
    let generator = resolver.generator();
    let mut families = resolver.own_families(generator.as_ref());
    let own = Vec::from_iter(rule_names(&families));
    let ranking =
        resolver.ranking_in_force().map_or((None, start), |(text, span)| (Some(text), span));
    let (speller, notation) = (resolver.speller(), resolver.notation());
    let ranked = resolver.ranked(ranking, &own, &mut families, generator.as_ref());
    resolver.report.check()?;
    let (Some(generator), Some(ranked), Some(speller), Some(notation)) =
        (generator, ranked, speller, notation)
    else {
        return Err(Error::new(ErrorKind::Grammar, "this grammar has no statements")
            .with_hint("add a `gen` statement"));
    };
    let rest =
        Vec::from_iter(IndexSet::from_iter(ranked.ranking.pools().concat().into_iter().chain(own)));
    let warnings = resolver.report.warnings;
    let compiled =
        Compiled { program, declared, generator, speller, notation, families, rest, warnings };
    Ok(Grammar { compiled: Arc::new(compiled), ranked: Arc::new(ranked), limits: limits.clone() })
}

impl<'a> Resolver<'a> {
    /// Resolves the user's definitions, so that a mistake shows even in one that is not used.
    fn check_definitions(&mut self) {
        for (_, parameters, index) in
            self.declared.all(Namespace::Pattern).chain(self.declared.all(Namespace::Feature))
        {
            let statement = &self.program.statements[index];
            if parameters == 0 && !self.sources.of(statement.span).is_library {
                self.attempt(statement.span, |resolver| resolver.check_definition(index));
            }
        }
    }

    fn check_definition(&mut self, index: usize) -> Outcome<()> {
        let check_feature =
            |resolver: &mut Self, name: &Name| resolver.known_values(name).map(drop);
        match &self.program.statements[index].kind {
            StatementKind::Class { name, .. } | StatementKind::Let { name, .. } => {
                self.definition(index, name, &Scope::default(), Side::Whole).map(drop)
            }
            StatementKind::Feature { name, .. } => check_feature(self, name),
            StatementKind::Node { features, .. } => {
                self.leaves(features)?.iter().try_for_each(|name| check_feature(self, name))
            }
            _ => Ok(()),
        }
    }

    /// A file's ranking replaces those of the files that it uses.
    fn ranking_in_force(&mut self) -> Option<(&'a str, Span)> {
        let mut rankings: Vec<(&str, Span)> = Vec::new();
        for statement in &self.program.statements {
            if let StatementKind::Ranking(text, span) = &statement.kind {
                if rankings.iter().any(|(_, earlier)| earlier.source == span.source)
                    && !self.report.is_full()
                {
                    let hint = "keep one; `;` joins chains in it, as in `ranking A >> B; C >> D`";
                    self.report.error(self.sources.error(
                        statement.span,
                        "this file has a ranking already",
                        hint,
                    ));
                }
                rankings.push((text, *span));
            }
        }
        rankings
            .into_iter()
            .max_by_key(|(_, span)| self.program.precedence.get_index_of(&span.source))
    }
}
