//! Loci and whole-string patterns, as seen by the statement that has them.
//!
//! A locus becomes a pointed language: the strings `u•v` in which a match ends at the point.

use super::resolve::{Outcome, Resolver, Scope, Side};
use crate::automata::Label;
use crate::automata::machine::Pairs;
use crate::automata::regex::Marker::{self, DomainEnd, DomainStart, Edge, End, Start};
use crate::automata::regex::Regex;
use crate::base::IndexMap;
use crate::syntax::{Context, Environment, Expr, Locus, LocusKind, Whole};

/// What a statement sees of a candidate.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sight {
    /// The output only. The texts say what the statement is, and what to use to see the input.
    Output(&'static str, &'static str),
    Candidate,
    /// The output, unless its patterns refer to the input.
    Inferred,
}

/// Where the point goes among the hidden positions around a match.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pin {
    AfterVisible,
    BeforeVisible,
}

fn mark(marker: Marker) -> Regex {
    Regex::marker(marker)
}

impl Resolver<'_> {
    fn anything(&self) -> Regex {
        self.any().star()
    }

    /// The positions that the statement sees, given all that its patterns have named.
    fn visible(&self, over: Option<Label>, sight: Sight) -> Outcome<Label> {
        let mut visible = over.unwrap_or_else(|| self.alphabet.all.clone());
        if !self.usage.names_autosegment && self.alphabet.links.is_some() {
            visible = visible.difference(&self.alphabet.autosegmental());
        }
        match (sight, self.usage.input) {
            (Sight::Output(statement, remedy), Some(span)) => {
                let message = format!(
                    "{statement} sees the output only, but `{}` refers to the input",
                    self.sources.text(span)
                );
                self.fault(span, message, remedy)
            }
            (Sight::Candidate, _) | (Sight::Inferred, Some(_)) => Ok(visible),
            _ => Ok(visible.difference(&self.alphabet.deletions())),
        }
    }

    /// `regex` as a pattern for whole candidates, in which the positions out of sight may stand anywhere.
    fn seen_through(&self, regex: Regex, visible: &Label) -> Regex {
        regex.ignoring(self.alphabet.all.difference(visible), &[])
    }

    fn over(&mut self, over: Option<&Expr>, scope: &Scope<'_>) -> Outcome<Option<Label>> {
        over.map(|over| self.position(over, scope, Side::Whole)).transpose()
    }

    /// Fails if `#` was used since the last call.
    pub(super) fn no_edge(&mut self) -> Outcome<()> {
        match self.usage.edge.take() {
            Some(span) => self.fault(
                span,
                "`#` can only stand in a context",
                "in a constraint, write `coda / _ #`; a `let` with `#` can be used only in contexts",
            ),
            None => Ok(()),
        }
    }

    pub(super) fn whole(&mut self, whole: &Whole, sight: Sight) -> Outcome<Regex> {
        let scope = &Scope::default();
        Ok(Regex::union(self.each_binding(scope, |resolver| {
            let regex = resolver.unmarked(&whole.pattern, scope, Side::Whole)?;
            resolver.no_edge()?;
            let over = resolver.over(whole.over.as_ref(), scope)?;
            Ok(resolver.seen_through(regex, &resolver.visible(over, sight)?))
        })?))
    }

    /// The strings with the two markers around something that stands in one of these contexts.
    fn contexts(&mut self, contexts: &[Context], scope: &Scope<'_>) -> Outcome<Regex> {
        let beyond = Regex::union([self.any(), mark(Edge)]).star();
        let mut alternatives = Vec::new();
        for Context { left, right } in contexts {
            let mut sides = [self.anything(), self.anything()];
            for (index, side) in [left, right].into_iter().enumerate() {
                let Some(side) = side else { continue };
                // On the left, "# and anything" must end in the context; on the right, the reverse.
                let mut parts = [
                    [beyond.clone(), self.unmarked(side, scope, Side::Whole)?],
                    [mark(Edge), self.anything()],
                ];
                if index == 1 {
                    parts.iter_mut().for_each(|pair| pair.reverse());
                }
                let [matching, word] = parts.map(Regex::sequence);
                sides[index] = matching.intersection(word).replacing(Edge, None);
            }
            let [left, right] = sides;
            alternatives.push(Regex::sequence([
                left,
                mark(Start),
                self.anything(),
                mark(End),
                right,
            ]));
        }
        self.usage.edge = None;
        Ok(Regex::union(alternatives))
    }

    /// The places where `pattern` ends in its environment; with no pattern, the places in it.
    pub(super) fn places(
        &mut self,
        pattern: Option<&Expr>,
        (environment, over): (&Environment, Option<&Expr>),
        scope: &Scope<'_>,
        (sight, pin): (Sight, Pin),
    ) -> Outcome<Regex> {
        let anything = self.anything();
        let anywhere = |body| {
            Regex::sequence([anything.clone(), mark(Start), body, mark(End), anything.clone()])
        };
        let has_contexts = !environment.within.is_empty() || !environment.unless.is_empty();
        // The bindings that see the same positions are joined early: there may be hundreds.
        let mut by_view: IndexMap<Label, Vec<Regex>> = IndexMap::default();
        self.each_binding(scope, |resolver| {
            let body = pattern
                .map_or(Ok(Regex::sequence([])), |pattern| resolver.nonempty(pattern, scope))?;
            let over = resolver.over(over, scope)?;
            let mut found = if has_contexts { anywhere(body) } else { body };
            if !environment.within.is_empty() {
                found = found.intersection(resolver.contexts(&environment.within, scope)?);
            }
            if !environment.unless.is_empty() {
                // A variable that first appears here blocks the match with any of its values.
                let blocked = resolver.each_binding(scope, |resolver| {
                    resolver.contexts(&environment.unless, scope)
                })?;
                found = found.difference(Regex::union(blocked));
            }
            by_view.entry(resolver.visible(over, sight)?).or_default().push(found);
            Ok(())
        })?;
        let pointed = |(visible, found): (Label, Vec<Regex>)| {
            let found =
                if has_contexts { Regex::union(found) } else { anywhere(Regex::union(found)) };
            let found = if self.marks_whole_matches { self.throughout(found) } else { found };
            let beside = |parts: [Regex; 2]| Regex::sequence(parts).repeat(0, Some(1));
            let (neighbour, rest) = (Regex::set(visible.clone()), || anything.clone());
            let pinned = match pin {
                Pin::AfterVisible => [beside([rest(), neighbour]), mark(End), rest()],
                Pin::BeforeVisible => [rest(), mark(End), beside([neighbour, rest()])],
            };
            self.seen_through(found.replacing(Start, None), &visible)
                .intersection(Regex::sequence(pinned))
        };
        Ok(Regex::union(Vec::from_iter(by_view.into_iter().map(pointed))))
    }

    fn nonempty(&mut self, pattern: &Expr, scope: &Scope<'_>) -> Outcome<Regex> {
        let body = self.unmarked(pattern, scope, Side::Whole)?;
        self.no_edge()?;
        if body.matches_empty() {
            let hint = "make some part of it obligatory, for example with `+` in place of `*`";
            return self.fault(
                pattern.span,
                "this pattern can match nothing at all, so it has no position to mark",
                hint,
            );
        }
        Ok(body)
    }

    /// The places where a locus is; for pairs, the positions that end one.
    pub(super) fn locus(
        &mut self,
        locus: &Locus,
        scope: &Scope<'_>,
        sight: Sight,
    ) -> Outcome<Regex> {
        match &locus.kind {
            LocusKind::Match(pattern, environment) => self.places(
                Some(pattern),
                (environment, locus.over.as_ref()),
                scope,
                (sight, Pin::AfterVisible),
            ),
            LocusKind::Pairs { .. } => {
                let Some(Pairs { first, second }) = self.pairs(locus, scope, sight)? else {
                    return Ok(Regex::union([]));
                };
                let [first, second] = [first, second].map(Regex::set);
                Ok(Regex::sequence([
                    self.anything(),
                    first,
                    self.anything(),
                    second,
                    mark(End),
                    self.anything(),
                ]))
            }
        }
    }

    /// The pairs that a locus counts, if it is of that kind.
    pub(super) fn pairs(
        &mut self,
        locus: &Locus,
        scope: &Scope<'_>,
        sight: Sight,
    ) -> Outcome<Option<Pairs>> {
        let LocusKind::Pairs { counted, anchor, is_before } = &locus.kind else { return Ok(None) };
        let (counted, anchor) = (
            self.position(counted, scope, Side::Whole)?,
            self.position(anchor, scope, Side::Whole)?,
        );
        let over = self.over(locus.over.as_ref(), scope)?;
        let visible = self.visible(over, sight)?;
        let [first, second] = if *is_before { [counted, anchor] } else { [anchor, counted] }
            .map(|label| label.intersection(&visible));
        Ok(Some(Pairs { first, second }))
    }

    /// The strings that have none of these places.
    pub(super) fn without(&self, places: Regex) -> Regex {
        self.anything().difference(places.replacing(End, None))
    }

    /// The ends of the domains that hold a place of each of two sets, or two places of one set.
    ///
    /// A domain is a match in the output that is not inside a longer one; by default, a position.
    pub(super) fn conjunction(
        &mut self,
        first: Regex,
        second: Option<Regex>,
        domain: Option<&Expr>,
        scope: &Scope<'_>,
    ) -> Outcome<Regex> {
        let (anything, something) = (self.anything(), self.any().repeat(1, None));
        let around = |inner: Vec<Regex>| {
            Regex::sequence([vec![anything.clone()], inner, vec![anything.clone()]].concat())
        };
        let beside_domain = |places: Regex, others: &[Marker]| {
            places.ignoring(Label::default(), &[&[DomainStart, DomainEnd], others].concat())
        };
        let inside = |points: Vec<Regex>| {
            around(
                [
                    vec![mark(DomainStart), something.clone()],
                    points,
                    vec![anything.clone(), mark(DomainEnd)],
                ]
                .concat(),
            )
        };
        let both = match second {
            Some(second) => {
                let holds = |places| {
                    beside_domain(places, &[])
                        .intersection(inside(vec![mark(End)]))
                        .replacing(End, None)
                };
                holds(first).intersection(holds(second))
            }
            None => {
                let earlier = beside_domain(first.clone().replacing(End, Some(Start)), &[End]);
                let twice = inside(vec![mark(Start), something.clone(), mark(End)]);
                twice
                    .intersection(earlier)
                    .intersection(beside_domain(first, &[Start]))
                    .replacing(Start, None)
                    .replacing(End, None)
            }
        };
        let domains = match domain {
            None => around(vec![mark(DomainStart), self.any(), mark(DomainEnd)]),
            Some(domain) => {
                let outer = std::mem::take(&mut self.usage);
                let body = Regex::union(
                    self.each_binding(scope, |resolver| resolver.nonempty(domain, scope))?,
                );
                let visible = self.visible(None, Sight::Inferred)?;
                let inner = std::mem::replace(&mut self.usage, outer);
                self.usage.include(inner, domain.span);
                let shown = Regex::set(visible.clone());
                let tight = Regex::sequence([
                    shown.clone(),
                    Regex::sequence([anything.clone(), shown]).repeat(0, Some(1)),
                ]);
                let span = self.seen_through(body, &visible).intersection(tight);
                let within = |before: &Regex, after: &Regex| {
                    Regex::sequence([
                        before.clone(),
                        mark(DomainStart),
                        anything.clone(),
                        mark(DomainEnd),
                        after.clone(),
                    ])
                };
                let longer =
                    Regex::union([within(&something, &anything), within(&anything, &something)]);
                let enclosed = around(vec![beside_domain(span.clone(), &[]).intersection(longer)]);
                around(vec![mark(DomainStart), span, mark(DomainEnd)]).difference(enclosed)
            }
        };
        Ok(domains.intersection(both).replacing(DomainStart, None).replacing(DomainEnd, Some(End)))
    }
}
