//! Violable constraints, compiled.

use std::sync::Arc;

use super::declare::Namespace;
use super::generator::Generator;
use super::library;
use super::locus::Sight;
use super::resolve::{Halt, Outcome, Resolver, Scope, Side};
use crate::automata::Symbol;
use crate::automata::machine::{Machine, pair_marks};
use crate::automata::regex::{Pointed, Regex};
use crate::base::text::did_you_mean;
use crate::syntax::{self, ConstraintBody, Expr, Locus, LocusKind, Name, Span, StatementKind};
use crate::{ConstraintKind, ErrorKind, Limits, Result};

/// One binary constraint.
#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) name: String,
    pub(crate) kind: ConstraintKind,
    pub(crate) machine: Machine,
    blame: Blame,
}

/// Where a rule's marks fall, which need not be where its machine adds them.
#[derive(Debug)]
enum Blame {
    AsRead,
    Places(Pointed),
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
}

impl Rule {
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

const MARKEDNESS: Sight =
    Sight::Output("a markedness constraint", "make it a `faithfulness` constraint");

impl<'a> Resolver<'a> {
    /// Compiles the constraint of this name, which may give arguments to a definition.
    pub(super) fn family(&mut self, name: &Name, generator: Option<&Generator>) -> Outcome<Family> {
        let (index, arguments) = self.find_constraint(name)?;
        let StatementKind::Constraint { name: defined, parameters, body: Some(body) } =
            &self.program.statements[index].kind
        else {
            return Err(Halt::Follows);
        };
        let caller = Scope::default();
        let rules =
            self.rules(&name.text, body, &Scope::of_call(parameters, &arguments, &caller))?;
        let span = if arguments.is_empty() && !self.sources.of(defined.span).is_library {
            defined.span
        } else {
            name.span
        };
        let mut is_violable = generator.is_none();
        for (rule, generator) in rules.iter().filter_map(|rule| Some(rule).zip(generator)) {
            if let (ConstraintBody::Transducer(_), Machine::Finite(transducer)) =
                (body, &rule.machine)
                && generator.candidates.exceeds(transducer, self.limits)?
                && let Some(unread) = generator.candidates.first_outside(transducer, self.limits)?
            {
                let positions =
                    Vec::from_iter(unread.iter().map(|symbol| self.alphabet.spell(symbol)))
                        .join(" ");
                let hint = "a constraint may not eliminate candidates: give it a reading for all of them, or rule them out with `forbid`";
                return self.fault(
                    span,
                    format!("`{}` has no reading of the candidate {positions}", name.text),
                    hint,
                );
            }
            is_violable = is_violable || {
                let unmarked = rule.machine.unmarked(&self.alphabet.all, self.limits)?;
                match generator.candidates.exceeds(&unmarked, self.limits) {
                    // A warning that is too costly to establish is no reason to refuse the grammar.
                    Err(error) if error.kind() == ErrorKind::Limit => true,
                    result => result?,
                }
            };
        }
        let is_fixed = matches!(body, ConstraintBody::Scale { is_stringent: false, .. });
        Ok(Family { rules: rules.into_iter().map(Arc::new).collect(), is_fixed, is_violable, span })
    }

    /// The statement that defines a constraint, and the arguments in its name.
    fn find_constraint(&self, name: &Name) -> Outcome<(usize, Vec<Expr>)> {
        if let Some(index) = self.declared.definition(Namespace::Constraint, &name.text, 0) {
            return Ok((index, Vec::new()));
        }
        let bare = name.text.split('(').next().unwrap_or_default();
        let is_template =
            |&(known, parameters, _): &(&str, usize, usize)| known == bare && parameters > 0;
        if self.declared.all(Namespace::Constraint).any(|definition| is_template(&definition)) {
            let bare = Name { text: bare.to_owned(), ..name.clone() };
            if bare.text != name.text && !name.is_quoted {
                let written = self.sources.text(name.span);
                let span = name.span.part(
                    &(bare.text.len()
                        ..written
                            .rfind(')')
                            .map_or(written.len(), |last| last + 1)
                            .max(bare.text.len())),
                );
                let arguments = syntax::parse_constraint_name(
                    self.sources.of(span),
                    span,
                    &self.program.vocabulary,
                    self.limits,
                )?;
                if let Some(index) =
                    self.declared.definition(Namespace::Constraint, &bare.text, arguments.len())
                {
                    return Ok((index, arguments));
                }
            }
            return self.wrong_arguments(Namespace::Constraint, &bare);
        }
        if self.report.excuses(&name.text) {
            return Err(Halt::Follows);
        }
        let known =
            Vec::from_iter(self.declared.all(Namespace::Constraint).map(|(known, ..)| known));
        let stem = name.text.split(['(', '[', '-']).next().unwrap_or_default();
        let hint = did_you_mean(&name.text, &known)
            .or_else(|| did_you_mean(bare, &known))
            .or_else(|| library::hint_for(bare))
            .or_else(|| {
                library::hint_for(stem)
                    .map(|_| format!("`fsot library {stem}` shows the library's way to write it"))
            })
            .unwrap_or_else(|| {
                "define it with `markedness` or `faithfulness`, or look for it with `fsot library`"
                    .to_owned()
            });
        self.fault(
            name.span,
            format!("there is no constraint `{}`", crate::base::text::excerpt(&name.text)),
            hint,
        )
    }

    fn rules(
        &mut self,
        name: &str,
        body: &ConstraintBody,
        scope: &Scope<'_>,
    ) -> Outcome<Vec<Rule>> {
        let rule = match body {
            ConstraintBody::Markedness(locus) => self.counting(name, locus, scope, MARKEDNESS)?,
            ConstraintBody::Faithfulness(locus) => Rule {
                kind: ConstraintKind::Faithfulness,
                ..self.counting(name, locus, scope, Sight::Candidate)?
            },
            ConstraintBody::Transducer(pattern) => {
                let regex = self.closed(pattern, scope, Side::Whole)?;
                self.no_edge()?;
                let mut transducer = regex.to_transducer(&self.alphabet.all, self.limits)?;
                if self.alphabet.links.is_some() && !self.usage.names_autosegment {
                    transducer = transducer.skipping(&self.alphabet.autosegmental());
                }
                self.rule(name, Machine::Finite(Arc::new(transducer)), Blame::AsRead)
            }
            ConstraintBody::Conjunction { .. } => {
                // A conjunction counts its conjuncts' marks, so each must stay one.
                let outer = std::mem::take(&mut self.marks_whole_matches);
                let places = self.conjunct(body, scope, None);
                self.marks_whole_matches = outer;
                self.marking(name, &places?)?
            }
            ConstraintBody::Scale { levels, is_stringent } => {
                let (mut rules, mut worse) = (Vec::new(), Vec::new());
                for (label, locus) in levels {
                    let name = format!("{name}/{label}");
                    self.usage.names_autosegment = false;
                    if *is_stringent {
                        worse.push(self.local(locus, scope, Sight::Inferred)?);
                        rules.push(self.marking(&name, &Regex::union(worse.clone()))?);
                    } else {
                        self.usage.input = None;
                        rules.push(self.counting(&name, locus, scope, Sight::Inferred)?);
                    }
                }
                return Ok(rules);
            }
        };
        Ok(vec![rule])
    }

    fn rule(&self, name: &str, machine: Machine, blame: Blame) -> Rule {
        let kind = if self.usage.input.is_some() {
            ConstraintKind::Faithfulness
        } else {
            ConstraintKind::Markedness
        };
        Rule { name: name.to_owned(), kind, machine, blame }
    }

    fn counting(
        &mut self,
        name: &str,
        locus: &Locus,
        scope: &Scope<'_>,
        sight: Sight,
    ) -> Outcome<Rule> {
        let Some(pairs) = self.pairs(locus, scope, sight)? else {
            let places = self.locus(locus, scope, sight)?;
            return self.marking(name, &places);
        };
        let is_before = matches!(locus.kind, LocusKind::Pairs { is_before: true, .. });
        Ok(self.rule(
            name,
            Machine::Pairs(pairs),
            if is_before { Blame::FirstOfPair } else { Blame::AsRead },
        ))
    }

    fn marking(&self, name: &str, places: &Regex) -> Outcome<Rule> {
        let pointed = places.to_pointed(&self.alphabet.all, self.limits)?;
        Ok(self.rule(
            name,
            Machine::Finite(Arc::new(pointed.to_counter(self.limits)?)),
            Blame::Places(pointed),
        ))
    }

    /// A locus whose marks each have one place.
    fn local(&mut self, locus: &Locus, scope: &Scope<'_>, sight: Sight) -> Outcome<Regex> {
        if matches!(locus.kind, LocusKind::Pairs { .. }) {
            return self.fault(
                locus.span,
                "a count of pairs cannot be combined with other loci",
                "write it as a pattern with a context",
            );
        }
        self.locus(locus, scope, sight)
    }

    /// The places of the marks of a conjunction, or of the constraint that `name` joins to one.
    fn conjunct(
        &mut self,
        body: &ConstraintBody,
        scope: &Scope<'_>,
        name: Option<&Name>,
    ) -> Outcome<Regex> {
        match body {
            ConstraintBody::Markedness(locus) => self.local(locus, scope, MARKEDNESS),
            ConstraintBody::Faithfulness(locus) => self.local(locus, scope, Sight::Candidate),
            ConstraintBody::Conjunction { conjuncts: [first, second], domain } => {
                let places = self.named_conjunct(first)?;
                let other =
                    (first.text != second.text).then(|| self.named_conjunct(second)).transpose()?;
                self.conjunction(places, other, domain.as_ref(), scope)
            }
            _ => {
                let Some(name) = name else { return Err(Halt::Follows) };
                self.fault(
                    name.span,
                    format!("`{}` cannot be conjoined", name.text),
                    "conjoin `markedness` and `faithfulness` constraints",
                )
            }
        }
    }

    fn named_conjunct(&mut self, name: &Name) -> Outcome<Regex> {
        let (index, arguments) = self.find_constraint(name)?;
        let StatementKind::Constraint { parameters, body: Some(body), .. } =
            &self.program.statements[index].kind
        else {
            return Err(Halt::Follows);
        };
        let (outer, caller) = (std::mem::take(&mut self.usage), Scope::default());
        let scope = Scope::of_call(parameters, &arguments, &caller);
        let places =
            self.inside(index, name, |resolver| resolver.conjunct(body, &scope, Some(name)));
        let inner = std::mem::replace(&mut self.usage, outer);
        self.usage.include(inner, name.span);
        places
    }
}
