//! The order in which a parsed program becomes a grammar.

use std::path::Path;
use std::sync::Arc;

use super::Grammar;
use super::alphabet::notation::Notation;
use super::alphabet::{Declarations, Namespace};
use super::constraints::{self, Families, Generator, Purpose, Steps, rule_names};
use super::display::{self, speller::Speller};
use super::patterns::{Kept, Outcome, Resolver, Scope, Side};
use super::sources::{Loader, Program, Report};
use super::strata;
use super::weighted::{self, Judging};
use crate::base::{IndexSet, files};
use crate::syntax::{Name, Span, StatementKind};
use crate::{Diagnostic, Error, ErrorKind, Limits, Result};

/// All of a grammar that no ranking changes.
#[derive(Clone, Debug)]
pub(crate) struct Compiled {
    pub(super) program: Arc<Program>,
    pub(super) declared: Arc<Declarations>,
    /// With steps, GEN for one step.
    pub(crate) generator: Generator,
    pub(crate) steps: Option<Arc<Steps>>,
    pub(crate) kept: Vec<Kept>,
    pub(crate) speller: Speller,
    /// The speller for tableaux, if it is another.
    pub(crate) annotator: Option<Speller>,
    pub(crate) notation: Notation,
    pub(super) families: Families,
    /// What `...` stands for in a new ranking: the file's ranking, then what that omits.
    pub(super) rest: Vec<String>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Loader {
    /// Compiles the grammar in a file.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Grammar> {
        let path = path.as_ref();
        self.compile(&files::read_text(path, self.encoding.as_deref())?, &path.to_string_lossy())
    }

    /// Compiles `text` as if it were in a file called `name`.
    pub fn compile(&self, text: &str, name: &str) -> Result<Grammar> {
        super::with_deep_stack(&self.limits, || {
            let (program, errors) = self.parse(text, name)?;
            compile(program, errors, &self.limits)
        })
    }
}

fn compile(program: Program, syntax_errors: Vec<Error>, limits: &Limits) -> Result<Grammar> {
    let mut report = Report::default();
    syntax_errors.into_iter().for_each(|error| report.error(error));
    let declared = Declarations::new(&program, &mut report)?;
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
    check_definitions(&mut resolver);
    let generator = constraints::generator(&mut resolver);
    let kept = resolver.attempt(start, Resolver::kept_tiers);
    let (generator, steps) = constraints::with_steps(&mut resolver, generator);
    let mut families = constraints::own_families(&mut resolver, generator.as_ref());
    let ranking =
        ranking_in_force(&mut resolver).map_or((None, start), |(text, span)| (Some(text), span));
    let (stated, mut with_weighed) = (weighted::stated(&mut resolver), families.clone());
    let weighed = stated.weights.and_then(|weights| {
        let purpose = Purpose::Judging(generator.as_ref());
        resolver.attempt(weights.1, |resolver| {
            weighted::weighed(resolver, weights, &stated.weighing, &mut with_weighed, purpose)
        })
    });
    let (weighing, has_ranking) = (stated.weighing, ranking.0.is_some());
    if !has_ranking {
        families = with_weighed;
    }
    let own = Vec::from_iter(rule_names(&families));
    let (speller, notation) = (display::shows(&mut resolver), display::notation(&mut resolver));
    let purpose = Purpose::Judging(generator.as_ref());
    let ranked = constraints::ranked(&mut resolver, ranking, &own, &mut families, purpose);
    let strata =
        strata::compile(&mut resolver, (&weighing, ranked.as_ref()), &own, &mut families, purpose);
    if let Some(notation) = notation.as_ref().filter(|_| steps.is_some() || strata.is_some()) {
        strata::check_signs(&mut resolver, notation);
    }
    resolver.report.check()?;
    let (Some(generator), Some(ranked), Some((speller, annotator)), Some(notation)) =
        (generator, ranked, speller, notation)
    else {
        return Err(Error::new(ErrorKind::Grammar, "this grammar has no statements")
            .with_hint("add a `gen` statement"));
    };
    let stated = strata.as_ref().map_or_else(|| ranked.ranking.pools().concat(), |all| all.names());
    let rest = Vec::from_iter(IndexSet::from_iter(stated.into_iter().chain(own)));
    let warnings = resolver.report.into_warnings();
    let compiled = Compiled {
        program: Arc::new(program),
        declared: Arc::new(declared),
        generator,
        steps: steps.map(Arc::new),
        kept: kept.unwrap_or_default(),
        speller,
        annotator,
        notation,
        families,
        rest,
        warnings,
    };
    let judging = Arc::new(Judging::new(weighing, (Arc::new(ranked), has_ranking), weighed));
    let (compiled, ranked) = (Arc::new(compiled), judging.ranked());
    let grammar =
        Grammar { compiled, ranked, judging, strata: None, is_pass: false, limits: limits.clone() };
    strata.map_or(grammar.clone(), |strata| grammar.with_strata(strata)).checked_directions()
}

/// Resolves the user's definitions, so that a mistake shows even in one that is not used.
fn check_definitions(resolver: &mut Resolver<'_>) {
    for (_, parameters, index) in
        resolver.declared.all(Namespace::Pattern).chain(resolver.declared.all(Namespace::Feature))
    {
        let statement = &resolver.program.statements[index];
        if parameters == 0 && !resolver.sources.of(statement.span).is_library {
            resolver.attempt(statement.span, |resolver| check_definition(resolver, index));
        }
    }
}

fn check_definition(resolver: &mut Resolver<'_>, index: usize) -> Outcome<()> {
    let check_feature =
        |resolver: &mut Resolver<'_>, name: &Name| resolver.known_values(name).map(drop);
    match &resolver.program.statements[index].kind {
        StatementKind::Class { name, .. } | StatementKind::Let { name, .. } => {
            resolver.definition(index, name, &Scope::default(), Side::Whole).map(drop)
        }
        StatementKind::Feature { name, .. } => check_feature(resolver, name),
        StatementKind::Node { features, .. } => {
            resolver.leaves(features)?.iter().try_for_each(|name| check_feature(resolver, name))
        }
        _ => Ok(()),
    }
}

/// A file's ranking replaces those of the files that it uses.
fn ranking_in_force<'a>(resolver: &mut Resolver<'a>) -> Option<(&'a str, Span)> {
    let mut rankings: Vec<(&str, Span)> = Vec::new();
    for statement in &resolver.program.statements {
        if let StatementKind::Ranking(text, span) = &statement.kind {
            if rankings.iter().any(|(_, earlier)| earlier.source == span.source)
                && !resolver.report.is_full()
            {
                let hint = "keep one; `;` joins chains in it, as in `ranking A >> B; C >> D`";
                resolver.report.error(resolver.sources.error(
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
        .max_by_key(|(_, span)| resolver.program.precedence.get_index_of(&span.source))
}
