//! Violable constraints, compiled.

use std::sync::Arc;

use super::generator::Generator;
use super::locus::{self, Pin, Sight};
use super::lookup::{MARKEDNESS, conjunct, find_constraint, local};
use super::{alignment, sight, surplus};
use crate::automata::machine::{Machine, pair_marks};
use crate::automata::regex::{Pointed, Regex};
use crate::automata::{Automaton, Symbol};

use crate::grammar::alphabet::bond;
use crate::grammar::alphabet::features::Surprise;
use crate::grammar::patterns::{Doubt, Halt, Outcome, Resolver, Scope, Side};

use crate::syntax::{ConstraintBody, Locus, LocusKind, Name, Sign, Span, StatementKind};
use crate::{ConstraintKind, Direction, ErrorKind, Limits, Result};

/// One binary constraint.
#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) name: String,
    pub(crate) kind: ConstraintKind,
    pub(crate) machine: Machine,
    /// If it has one, a finite machine adds each mark on the position where it falls.
    pub(crate) direction: Option<Direction>,
    blame: Blame,
}

/// Where a rule's marks fall, which need not be where its machine adds them.
#[derive(Clone, Debug)]
enum Blame {
    AsRead,
    Places(Arc<Pointed>),
    FirstOfPair,
}

/// What one name in a ranking stands for: a rule, or the rules of a scale, worst mark first.
#[derive(Debug)]
pub(crate) struct Family {
    pub(crate) rules: Vec<Arc<Rule>>,
    /// Whether their order holds in every language.
    pub(crate) is_fixed: bool,
    pub(crate) is_violable: bool,
    /// Its name where it is defined, or for the library's, where it is ranked.
    pub(crate) span: Span,
    /// What to warn of if it is ranked.
    pub(super) doubts: Vec<Doubt>,
}

impl Rule {
    /// The rule with each mark counted `weight` times. None if it counts pairs, or overflows.
    pub(crate) fn times(&self, weight: u64) -> Option<Self> {
        let Machine::Finite(automaton) = &self.machine else { return None };
        let machine =
            Machine::Finite(Arc::new(Automaton::clone(automaton).weighed(&[weight]).ok()?));
        Some(Self {
            name: self.name.clone(),
            kind: self.kind,
            machine,
            direction: None,
            blame: Blame::AsRead,
        })
    }

    /// The same constraint under another name, evaluated directionally.
    pub(super) fn directed(
        &self,
        name: &str,
        direction: Direction,
        limits: &Limits,
    ) -> Result<Self> {
        let machine = match &self.blame {
            Blame::Places(pointed) => Machine::Finite(Arc::new(pointed.guessing(limits)?)),
            _ => self.machine.clone(),
        };
        let (name, blame) = (name.to_owned(), self.blame.clone());
        Ok(Self { name, kind: self.kind, machine, direction: Some(direction), blame })
    }

    /// Whether it counts pairs, and each mark falls on the earlier of the two.
    pub(crate) fn marks_first_of_pair(&self) -> bool {
        matches!(self.blame, Blame::FirstOfPair)
    }

    /// Whether its marks fall where a reading of a transducer has them.
    pub(crate) fn has_readings(&self) -> bool {
        matches!((&self.blame, &self.machine), (Blame::AsRead, Machine::Finite(_)))
    }

    /// The marks that fall on each position of a candidate.
    pub(crate) fn marks(&self, candidate: &[Symbol], limits: &Limits) -> Result<Vec<u64>> {
        match (&self.blame, &self.machine) {
            (Blame::Places(pointed), _) => {
                Ok(pointed.places(candidate).into_iter().map(u64::from).collect())
            }
            (Blame::FirstOfPair, Machine::Pairs(pairs)) => {
                Ok(pair_marks(candidate.iter().rev(), &pairs.second, &pairs.first)
                    .into_iter()
                    .rev()
                    .collect())
            }
            (_, machine) => machine.read(candidate, limits),
        }
    }
}

/// What constraints are compiled for.
#[derive(Clone, Copy)]
pub(in crate::grammar) enum Purpose<'a> {
    /// To judge the candidates of GEN, if that compiled.
    Judging(Option<&'a Generator>),
    /// To find all the positions of each match.
    Blaming,
}

/// Compiles the constraint of this name, which may give arguments to a definition.
pub(super) fn family(
    resolver: &mut Resolver<'_>,
    name: &Name,
    purpose: Purpose<'_>,
) -> Outcome<Family> {
    let (generator, pin) = match purpose {
        Purpose::Judging(generator) => (generator, Pin::AfterVisible),
        Purpose::Blaming => (None, Pin::Throughout),
    };
    let (rules, body, span) = match alignment::misaligned(resolver, name)? {
        Some(places) => {
            let rule = Rule {
                kind: ConstraintKind::Markedness,
                ..marking(resolver, &name.text, &places)?
            };
            (vec![rule], None, name.span)
        }
        None => defined(resolver, name, pin)?,
    };
    let mut is_violable = generator.is_none();
    for (rule, generator) in rules.iter().filter_map(|rule| Some(rule).zip(generator)) {
        if let (Some(ConstraintBody::Transducer(_)), Machine::Finite(transducer)) =
            (body, &rule.machine)
            && generator.candidates.exceeds(transducer, resolver.limits)?
            && let Some(unread) = generator.candidates.first_outside(transducer, resolver.limits)?
        {
            let positions =
                Vec::from_iter(unread.iter().map(|symbol| resolver.alphabet.spell(symbol)))
                    .join(" ");
            let hint = "a constraint may not eliminate candidates: give it a reading for all of them, or rule them out with `forbid`";
            return resolver.fault(
                span,
                format!("`{}` has no reading of the candidate {positions}", name.text),
                hint,
            );
        }
        is_violable = is_violable || {
            let unmarked = rule.machine.unmarked(&resolver.alphabet.all, resolver.limits)?;
            match generator.candidates.exceeds(&unmarked, resolver.limits) {
                // A warning that is too costly to establish is no reason to refuse the grammar.
                Err(error) if error.kind() == ErrorKind::Limit => true,
                result => result?,
            }
        };
    }
    let is_fixed = matches!(body, Some(ConstraintBody::Scale { is_stringent: false, .. }));
    let (rules, doubts) = (rules.into_iter().map(Arc::new).collect(), resolver.doubts());
    Ok(Family { rules, is_fixed, is_violable, span, doubts })
}

/// The rules of a constraint that a statement defines, that statement's body, and the family's span.
fn defined<'a>(
    resolver: &mut Resolver<'a>,
    name: &Name,
    pin: Pin,
) -> Outcome<(Vec<Rule>, Option<&'a ConstraintBody>, Span)> {
    let (index, arguments) = find_constraint(resolver, name)?;
    let StatementKind::Constraint { name: defined, parameters, body: Some(body) } =
        &resolver.program.statements[index].kind
    else {
        return Err(Halt::Follows);
    };
    let (caller, is_library) = (Scope::default(), resolver.sources.of(defined.span).is_library);
    let rules =
        rules(resolver, &name.text, body, &Scope::of_call(parameters, &arguments, &caller), pin)?;
    if let Some(surprise) = is_library.then(|| surprise_in(resolver, &name.text)).flatten() {
        resolver.doubt(surprise, name.span);
    }
    Ok((
        rules,
        Some(body),
        if arguments.is_empty() && !is_library { defined.span } else { name.span },
    ))
}

/// What one of the library's constraints counts that its name does not lead one to expect.
fn surprise_in(resolver: &Resolver<'_>, name: &str) -> Option<Surprise> {
    let is_vowel = |segment: &String| {
        resolver.declared.features.value(segment, "syllabic") == Some(Sign::Plus)
    };
    let (message, hint) = match name {
        "Agree(place)" if resolver.alphabet.segments.iter().any(is_vowel) => (
            "`Agree(place)` also compares each vowel with its neighbours",
            "for clusters alone, write `Agree(place,consonant)`",
        ),
        "Max-Link" => (
            "`Max-Link` counts the segments that lose all their lines, not the lines",
            "`Max-Line` gives a mark for each lost line",
        ),
        _ => return None,
    };
    Some(Surprise::new(name, message, hint))
}

fn rules(
    resolver: &mut Resolver<'_>,
    name: &str,
    body: &ConstraintBody,
    scope: &Scope<'_>,
    pin: Pin,
) -> Outcome<Vec<Rule>> {
    let rule = match body {
        ConstraintBody::Markedness(locus) => {
            counting(resolver, name, locus, scope, (MARKEDNESS, pin))?
        }
        ConstraintBody::Faithfulness(locus) => Rule {
            kind: ConstraintKind::Faithfulness,
            ..counting(resolver, name, locus, scope, (Sight::Candidate, pin))?
        },
        ConstraintBody::Transducer(pattern) => {
            let regex = resolver.closed(pattern, scope, Side::Whole)?;
            locus::no_edge(resolver)?;
            let mut transducer = regex.to_transducer(&resolver.alphabet.all, resolver.limits)?;
            let compares_input = resolver.usage.input.is_some();
            let unspoken = resolver.alphabet.bonded((!compares_input).then_some(bond::FUSING));
            let hidden = sight::unnamed(resolver, compares_input).union(&unspoken);
            if !hidden.is_empty() {
                transducer = transducer.skipping(&hidden);
            }
            rule(resolver, name, Machine::Finite(Arc::new(transducer)), Blame::AsRead)
        }
        ConstraintBody::Surplus { counted, offset, run } => {
            let counter = surplus::counter(resolver, [counted, offset], run, scope)?;
            rule(resolver, name, Machine::Finite(Arc::new(counter)), Blame::AsRead)
        }
        ConstraintBody::Conjunction { .. } => {
            // A conjunction counts its conjuncts' marks, so each must stay one.
            let places = conjunct(resolver, body, scope, None);
            marking(resolver, name, &places?)?
        }
        ConstraintBody::Scale { levels, is_stringent } => {
            let (mut rules, mut worse) = (Vec::new(), Vec::new());
            for (label, locus) in levels {
                let name = format!("{name}/{label}");
                let usage = &mut resolver.usage;
                (usage.names_autosegment, usage.names_base, usage.names_boundary) =
                    (false, false, false);
                if *is_stringent {
                    worse.push(local(resolver, locus, scope, (Sight::Inferred, pin))?);
                    rules.push(marking(resolver, &name, &Regex::union(worse.clone()))?);
                } else {
                    resolver.usage.input = None;
                    rules.push(counting(resolver, &name, locus, scope, (Sight::Inferred, pin))?);
                }
            }
            return Ok(rules);
        }
    };
    Ok(vec![rule])
}

fn rule(resolver: &Resolver<'_>, name: &str, machine: Machine, blame: Blame) -> Rule {
    let kind = if resolver.usage.input.is_some() {
        ConstraintKind::Faithfulness
    } else {
        ConstraintKind::Markedness
    };
    Rule { name: name.to_owned(), kind, machine, direction: None, blame }
}

fn counting(
    resolver: &mut Resolver<'_>,
    name: &str,
    locus: &Locus,
    scope: &Scope<'_>,
    (sight, pin): (Sight, Pin),
) -> Outcome<Rule> {
    let Some(pairs) = locus::pairs(resolver, locus, scope, sight)? else {
        let places = locus::locus(resolver, locus, scope, (sight, pin))?;
        return marking(resolver, name, &places);
    };
    let is_before = matches!(locus.kind, LocusKind::Pairs { is_before: true, .. });
    Ok(rule(
        resolver,
        name,
        Machine::Pairs(pairs),
        if is_before { Blame::FirstOfPair } else { Blame::AsRead },
    ))
}

fn marking(resolver: &Resolver<'_>, name: &str, places: &Regex) -> Outcome<Rule> {
    let pointed = places.to_pointed(&resolver.alphabet.all, resolver.limits)?;
    Ok(rule(
        resolver,
        name,
        Machine::Finite(Arc::new(pointed.to_counter(resolver.limits)?)),
        Blame::Places(Arc::new(pointed)),
    ))
}
