//! GEN: the intersection of the inviolable statements.

use std::sync::Arc;

use super::locus::{self, Pin, Sight};
use crate::automata::regex::Regex;
use crate::automata::{Automaton, Label, explore};
use crate::grammar::alphabet::autosegments::well_formed;
use crate::grammar::alphabet::{Alphabet, bonds, role};
use crate::grammar::patterns::{Outcome, Resolver, Scope};
use crate::syntax::{Extension, Span, StatementKind};
use crate::{Limits, Result, Violations};

#[derive(Clone, Debug)]
pub(crate) struct Generator {
    /// Deterministic and trim.
    pub(crate) automaton: Arc<Automaton>,
    /// All the positions that it uses.
    pub(crate) positions: Label,
    /// Its strings that have an input: the candidates of all inputs together.
    pub(crate) candidates: Automaton,
    /// Each statement alone, to tell which removed an input's last candidate.
    pub(crate) statements: Vec<(Span, Automaton)>,
}

pub(in crate::grammar) fn generator(resolver: &mut Resolver<'_>) -> Option<Generator> {
    let (mut statements, mut gen_names_autosegment) = (Vec::new(), false);
    for statement in &resolver.program.statements {
        let automaton = resolver.attempt(statement.span, |resolver| {
            let regex = inviolable(resolver, &statement.kind)?;
            Ok(regex
                .map(|regex| regex.to_automaton(&resolver.alphabet.all, resolver.limits))
                .transpose()?)
        });
        gen_names_autosegment |=
            matches!(statement.kind, StatementKind::Gen(_)) && resolver.usage.names_autosegment;
        statements.extend(automaton.flatten().map(|automaton| (statement.span, automaton)));
    }
    for statement in &resolver.program.statements {
        if let (StatementKind::Autosegments { name, .. }, Some(place)) =
            (&statement.kind, resolver.alphabet.links)
        {
            let automaton = resolver.attempt(statement.span, |resolver| {
                let (alphabet, limits) = (resolver.alphabet, resolver.limits);
                let changed = if gen_names_autosegment {
                    Label::default()
                } else {
                    alphabet.autosegmental().difference(&resolver.same())
                };
                let kept = Regex::set(alphabet.all.difference(&changed))
                    .star()
                    .to_automaton(&alphabet.all, limits)?;
                Ok(well_formed(alphabet, place, &resolver.bearer(name)?, limits)?
                    .product(&kept, limits)?)
            });
            statements.extend(automaton.map(|automaton| (statement.span, automaton)));
        }
    }
    if resolver.report.has_failed() {
        return None;
    }
    let (all, limits) = (&resolver.alphabet.all, resolver.limits);
    let mut automaton = resolver.attempt(resolver.program.statements[0].span, |r| {
        Ok(r.any().star().to_automaton(all, limits)?)
    })?;
    // Labels such as `same` have a branch for each segment, and slow down all later products.
    let mut plainest_first = Vec::from_iter(&statements);
    plainest_first.sort_by_cached_key(|(_, statement)| statement.alphabet().branches().len());
    for (span, next) in plainest_first {
        automaton = resolver.attempt(*span, |_| Ok(narrowed(&automaton, next, limits)?))?;
    }
    let alphabet = resolver.alphabet;
    if let Some(span) = resolver.program.enabling(Extension::Paradigms) {
        automaton = resolver.attempt(span, |_| {
            Ok(narrowed(&automaton, &of_one_kind(alphabet, limits)?, limits)?)
        })?;
    }
    if let Some(span) = resolver.program.enabling(Extension::Correspondence) {
        automaton = resolver.attempt(span, |_| {
            let paired = narrowed(&automaton, &bonds::paired(alphabet, limits)?, limits)?;
            let agreeing = bonds::agreeing(alphabet, &paired.alphabet(), limits)?;
            Ok(agreeing.iter().try_fold(paired, |so_far, next| narrowed(&so_far, next, limits))?)
        })?;
    }
    resolver.attempt(resolver.program.statements[0].span, |_| {
        Ok(Generator::new(automaton, statements, alphabet, limits)?)
    })
}

impl Generator {
    fn new(
        automaton: Automaton,
        statements: Vec<(Span, Automaton)>,
        alphabet: &Alphabet,
        limits: &Limits,
    ) -> Result<Self> {
        let with_input = with_input(&alphabet.all, &alphabet.insertions(), limits)?;
        Ok(Self {
            positions: automaton.alphabet(),
            candidates: automaton.product(&with_input, limits)?.trim(),
            automaton: Arc::new(automaton),
            statements,
        })
    }

    /// The same with one more inviolable statement, whose automaton is deterministic.
    pub(super) fn with(
        &self,
        statement: (Span, Automaton),
        alphabet: &Alphabet,
        limits: &Limits,
    ) -> Result<Self> {
        let automaton = narrowed(&self.automaton, &statement.1, limits)?;
        Self::new(automaton, [&self.statements[..], &[statement]].concat(), alphabet, limits)
    }
}

fn narrowed(automaton: &Automaton, next: &Automaton, limits: &Limits) -> Result<Automaton> {
    let product = automaton.product(next, limits)?;
    limits.check_pattern(product.states().len())?;
    Ok(if next.states().len() == 1 { product.compact() } else { product.minimize() })
}

/// The strings whose positions are all truncated, all derived from a base, or all neither. So an
/// inserted segment has the role of its word.
fn of_one_kind(alphabet: &Alphabet, limits: &Limits) -> Result<Automaton> {
    let kinds = [&[0, role::BASE, role::COPY][..], &[role::TRUNCATED], &[role::DERIVED]];
    explore(0, None, limits, |&so_far: &Option<usize>, exits| {
        for kind in (0..kinds.len()).filter(|&kind| so_far.is_none_or(|known| known == kind)) {
            exits.push((
                alphabet.in_role(kinds[kind].iter().copied()),
                Violations::zero(0),
                Some(kind),
            ));
        }
        Ok(Some(Violations::zero(0)))
    })
}

fn inviolable(resolver: &mut Resolver<'_>, statement: &StatementKind) -> Outcome<Option<Regex>> {
    let remedy = "use `gen`, which sees the whole candidate";
    Ok(Some(match statement {
        StatementKind::Gen(whole) => {
            resolver.in_gen(|resolver| locus::whole(resolver, whole, Sight::Generator))?
        }
        StatementKind::Require(whole) => {
            locus::whole(resolver, whole, Sight::Output("`require`", remedy))?
        }
        StatementKind::Forbid(locus) => {
            let places = locus::locus(
                resolver,
                locus,
                &Scope::default(),
                (Sight::Output("`forbid`", remedy), Pin::AfterVisible),
            )?;
            locus::without(resolver, places)
        }
        _ => return Ok(None),
    }))
}

/// The strings that are not all insertions.
fn with_input(all: &Label, insertions: &Label, limits: &Limits) -> Result<Automaton> {
    explore(0, false, limits, |&has_input, exits| {
        exits.push((all.difference(insertions), Violations::zero(0), true));
        exits.push((insertions.clone(), Violations::zero(0), has_input));
        Ok(has_input.then(Violations::default))
    })
}
