//! The operations of Harmonic Serialism, and the GEN that applies one of them at most.

use super::generator::Generator;
use super::lines::Lines;
use super::locus::{self, Matches, Sight, mark};
use super::sight::seen_through;
use crate::automata::regex::Marker::{End, Start};
use crate::automata::regex::Regex;
use crate::automata::{Automaton, Label};
use crate::grammar::alphabet::{Namespace, bond};
use crate::grammar::patterns::{Outcome, Resolver, Scope};
use crate::syntax::{Extension, Locus, LocusKind, Name, StatementKind};

#[derive(Debug)]
pub(crate) struct Steps {
    /// Each operation's name, and the deterministic automaton of the strings with one match of it.
    pub(crate) operations: Vec<(String, Automaton)>,
    /// The deterministic automaton of the strings that change nothing.
    pub(crate) unchanged: Automaton,
    /// GEN as it is without the operations.
    pub(in crate::grammar) parallel: Generator,
}

/// GEN for one step, and the operations; or GEN as it is, if there are none.
pub(in crate::grammar) fn with_steps(
    resolver: &mut Resolver<'_>,
    parallel: Option<Generator>,
) -> (Option<Generator>, Option<Steps>) {
    let (program, alphabet, limits) = (resolver.program, resolver.alphabet, resolver.limits);
    let statements = Vec::from_iter(
        resolver.declared.all(Namespace::Step).map(|(.., at)| &program.statements[at]),
    );
    let Some(span) = statements.first().map(|first| first.span) else { return (parallel, None) };
    let lines = Lines::new(alphabet);
    let Some((idle, unchanged)) = resolver.attempt(span, |resolver| {
        let idle = idle_positions(resolver)?;
        let strings = Regex::set(idle.clone()).star();
        let strings = lines.iter().fold(strings, |strings, lines| lines.all_kept(strings));
        Ok((idle, strings))
    }) else {
        return (None, None);
    };
    let automaton = |regex: &Regex| regex.to_automaton(&alphabet.all, limits);
    let Some(unchanged_strings) = resolver.attempt(span, |_| Ok(automaton(&unchanged)?)) else {
        return (None, None);
    };
    let (mut operations, mut all) = (Vec::new(), vec![unchanged]);
    for statement in statements {
        let StatementKind::Step { name, body: Some(body) } = &statement.kind else { continue };
        resolver.attempt(statement.span, |resolver| {
            let regex = operation(resolver, body, &idle, lines.as_ref())?;
            let strings = automaton(&regex)?;
            if let Some(parallel) = &parallel {
                check_use(resolver, name, &strings, &unchanged_strings, parallel)?;
            }
            operations.push((name.text.clone(), strings));
            all.push(regex);
            Ok(())
        });
    }
    let Some(parallel) = parallel.filter(|_| !resolver.report.has_failed()) else {
        return (None, None);
    };
    let generator = resolver.attempt(span, |_| {
        Ok(parallel.with((span, automaton(&Regex::union(all))?), alphabet, limits)?)
    });
    (generator, Some(Steps { operations, unchanged: unchanged_strings, parallel }))
}

/// The positions that change nothing.
fn idle_positions(resolver: &mut Resolver<'_>) -> Outcome<Label> {
    let with_base = [Extension::Reduplication, Extension::Paradigms];
    if let Some(other) = with_base.into_iter().find_map(|one| resolver.program.enabling(one)) {
        let message = format!("steps cannot be combined with `{}`", resolver.sources.text(other));
        let hint = "a step compares its output with its own input, and has no base; use strata";
        let step = resolver.declared.all(Namespace::Step).next();
        let span = step.map_or(other, |(.., at)| resolver.program.statements[at].span);
        return resolver.fault(span, message, hint);
    }
    let moved = resolver.alphabet.bonded(bond::FUSING..=bond::DELAYED);
    Ok(resolver.same().difference(&moved).intersection(&resolver.keeping()?))
}

/// The strings with one match of `locus`, whose other positions are all `idle`.
fn operation(
    resolver: &mut Resolver<'_>,
    locus: &Locus,
    idle: &Label,
    lines: Option<&Lines>,
) -> Outcome<Regex> {
    let LocusKind::Match(pattern, environment) = &locus.kind else {
        let hint = "write a pattern, such as `seg:0`, and any context after `/`";
        return resolver.fault(locus.span, "a step cannot count pairs", hint);
    };
    let (scope, surroundings) = (&Scope::default(), (environment, locus.over.as_ref()));
    let by_view = resolver.in_gen(|resolver| {
        locus::matches(resolver, Some(pattern), surroundings, scope, Sight::Candidate)
    })?;
    let draws_lines = resolver.usage.names_autosegment || resolver.usage.names_line;
    let applied = |Matches { strings, visible, seen }| {
        let rest = || Regex::set(idle.clone()).star();
        let inside = Regex::set(visible.union(idle)).star();
        let once = seen_through(resolver, strings, &seen).intersection(Regex::sequence([
            rest(),
            mark(Start),
            inside,
            mark(End),
            rest(),
        ]));
        let redrawn = if draws_lines { visible } else { Label::default() };
        let once = lines.iter().fold(once, |once, lines| lines.kept_outside(once, &redrawn));
        once.replacing(Start, None).replacing(End, None)
    };
    Ok(Regex::union(Vec::from_iter(by_view.into_iter().map(applied))))
}

/// Fails if an operation with these `strings` could never change a form.
fn check_use(
    resolver: &Resolver<'_>,
    name: &Name,
    strings: &Automaton,
    unchanged: &Automaton,
    generator: &Generator,
) -> Outcome<()> {
    let limits = resolver.limits;
    let changes = |strings: &Automaton| strings.exceeds(unchanged, limits);
    let (cause, hint) = if strings.clone().trim().is_empty() {
        ("can match nothing", "no position is all that its pattern and its contexts ask for")
    } else if !changes(strings)? {
        let hint = "write the change as a pair, such as `seg:0`; a tier's values last only if `keep` names it";
        ("changes nothing", hint)
    } else if !changes(&strings.product(&generator.automaton, limits)?.trim())? {
        let hint = "`gen`, `require` and `forbid` apply to each step: let them allow its change";
        ("changes nothing in any candidate that GEN allows", hint)
    } else {
        return Ok(());
    };
    resolver.fault(name.span, format!("the step `{}` {cause}", name.text), hint)
}
