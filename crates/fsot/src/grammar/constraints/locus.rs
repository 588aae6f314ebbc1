//! Loci and whole-string patterns, as seen by the statement that has them.
//!
//! A locus becomes a pointed language: the strings `u•v` in which a match ends at the point.

pub(in crate::grammar) use super::sight::Sight;
use super::sight::{in_sight, seen_through};
use crate::automata::Label;
use crate::automata::machine::Pairs;
use crate::automata::regex::Marker::{self, DomainEnd, Edge, End, Start};
use crate::automata::regex::Regex;
use crate::base::IndexMap;
use crate::grammar::alphabet::bond;
use crate::grammar::alphabet::features::Surprise;
use crate::grammar::patterns::{Outcome, Resolver, Scope, Side};
use crate::syntax::{Context, Environment, Expr, ExprKind, Locus, LocusKind, Whole};

/// Where the point goes among the hidden positions around a match.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::grammar) enum Pin {
    AfterVisible,
    BeforeVisible,
    /// After each visible position of the match, and not only its last.
    Throughout,
}

pub(super) fn mark(marker: Marker) -> Regex {
    Regex::marker(marker)
}

pub(super) fn any_string(resolver: &Resolver<'_>) -> Regex {
    resolver.any().star()
}

fn shown_over(
    resolver: &mut Resolver<'_>,
    over: Option<&Expr>,
    scope: &Scope<'_>,
) -> Outcome<Option<Label>> {
    over.map(|over| resolver.over(over, scope)).transpose()
}

/// Fails if `#` was used since the last call.
pub(in crate::grammar) fn no_edge(resolver: &mut Resolver<'_>) -> Outcome<()> {
    match resolver.usage.edge.take() {
        Some(span) => resolver.fault(
            span,
            "`#` can only stand in a context",
            "in a constraint, write `coda / _ #`; a `let` with `#` can be used only in contexts",
        ),
        None => Ok(()),
    }
}

pub(in crate::grammar) fn whole(
    resolver: &mut Resolver<'_>,
    whole: &Whole,
    sight: Sight,
) -> Outcome<Regex> {
    let scope = &Scope::default();
    Ok(Regex::union(resolver.each_binding(scope, |resolver| {
        let regex = resolver.obligatory(&whole.pattern, scope)?;
        no_edge(resolver)?;
        let over = shown_over(resolver, whole.over.as_ref(), scope)?;
        Ok(seen_through(resolver, regex, &in_sight(resolver, over, sight)?))
    })?))
}

/// The left and right of some contexts, where they are not empty.
type Sides = Vec<[Option<Regex>; 2]>;

fn sides(resolver: &mut Resolver<'_>, contexts: &[Context], scope: &Scope<'_>) -> Outcome<Sides> {
    let mut resolve = |side: &Option<Expr>| {
        side.as_ref().map(|side| resolver.unmarked(side, scope, Side::Whole)).transpose()
    };
    let sides = contexts
        .iter()
        .map(|Context { left, right }| Ok([resolve(left)?, resolve(right)?]))
        .collect();
    resolver.usage.edge = None;
    sides
}

/// The strings with the two markers around something that stands in one of these contexts.
///
/// `#` matches beside `boundaries` too, and the rest of a context looks past the `skipped` ones.
fn contexts(resolver: &Resolver<'_>, contexts: Sides, [boundaries, skipped]: [&Label; 2]) -> Regex {
    let (alphabet, anything) = (resolver.alphabet, any_string(resolver));
    let beyond = Regex::union([resolver.any(), mark(Edge)]).star();
    let around = |side: Option<Regex>, is_right: bool| {
        let Some(side) = side else { return anything.clone() };
        let in_order = |mut parts: [Regex; 2]| {
            parts.rotate_left(usize::from(is_right));
            Regex::sequence(parts)
        };
        let inner_edge = || in_order([Regex::set(boundaries.clone()), mark(Edge)]);
        let inside = match boundaries.is_empty() {
            true => anything.clone(),
            false => Regex::union([resolver.any(), inner_edge()]).star(),
        };
        // `##` is the edge of the whole phrase.
        let is_doubled = alphabet.boundary.is_some() || alphabet.roles.is_some();
        let edge = if is_doubled { mark(Edge).repeat(1, Some(2)) } else { mark(Edge) };
        // On the left, "# and anything" must end in the context; on the right, the reverse.
        let matching = in_order([beyond.clone(), side]).ignoring(skipped.clone(), &[]);
        matching.intersection(in_order([edge, inside])).replacing(Edge, None)
    };
    Regex::union(Vec::from_iter(contexts.into_iter().map(|[left, right]| {
        Regex::sequence([
            around(left, false),
            mark(Start),
            anything.clone(),
            mark(End),
            around(right, true),
        ])
    })))
}

/// The strings of the positions in sight with a match between the two markers.
pub(super) struct Matches {
    pub(super) strings: Regex,
    /// The positions that can be part of the match.
    pub(super) visible: Label,
    /// Those and the boundaries that its contexts see.
    pub(super) seen: Label,
}

/// The matches of `pattern` in its environment, for each set of positions that it may see.
pub(super) fn matches(
    resolver: &mut Resolver<'_>,
    pattern: Option<&Expr>,
    (environment, over): (&Environment, Option<&Expr>),
    scope: &Scope<'_>,
    sight: Sight,
) -> Outcome<Vec<Matches>> {
    let anything = any_string(resolver);
    let anywhere =
        |body| Regex::sequence([anything.clone(), mark(Start), body, mark(End), anything.clone()]);
    let has_contexts = !environment.within.is_empty() || !environment.unless.is_empty();
    // Text that is printed between positions goes by the edges of the whole phrase.
    let boundaries = match pattern.is_some() && has_contexts {
        true => resolver.alphabet.boundaries(),
        false => Label::default(),
    };
    // The bindings that see the same positions are joined early: there may be hundreds.
    let mut by_view: IndexMap<Label, Vec<Regex>> = IndexMap::default();
    resolver.each_binding(scope, |resolver| {
        let body = pattern
            .map_or(Ok(Regex::sequence([])), |pattern| nonempty(resolver, pattern, scope))?;
        let over = shown_over(resolver, over, scope)?;
        let within = sides(resolver, &environment.within, scope)?;
        // A variable that first appears here blocks the match with any of its values.
        let unless = resolver
            .each_binding(scope, |resolver| sides(resolver, &environment.unless, scope))?
            .concat();
        let visible = in_sight(resolver, over, sight)?;
        let skipped = boundaries.difference(&visible);
        let mut found = match skipped.is_empty() {
            true => body,
            false => {
                let first = Regex::sequence([Regex::set(visible.clone()), anything.clone()]);
                body.ignoring(skipped.clone(), &[]).intersection(first)
            }
        };
        if has_contexts {
            found = anywhere(found);
        }
        if !within.is_empty() {
            found = found.intersection(contexts(resolver, within, [&boundaries, &skipped]));
        }
        if !unless.is_empty() {
            found = found.difference(contexts(resolver, unless, [&boundaries, &skipped]));
        }
        by_view.entry(visible).or_default().push(found);
        Ok(())
    })?;
    let joined = |(visible, found): (Label, Vec<Regex>)| Matches {
        strings: if has_contexts { Regex::union(found) } else { anywhere(Regex::union(found)) },
        seen: visible.union(&boundaries),
        visible,
    };
    Ok(by_view.into_iter().map(joined).collect())
}

/// The places where `pattern` ends in its environment; with no pattern, the places in it.
pub(in crate::grammar) fn places(
    resolver: &mut Resolver<'_>,
    pattern: Option<&Expr>,
    surroundings: (&Environment, Option<&Expr>),
    scope: &Scope<'_>,
    (sight, pin): (Sight, Pin),
) -> Outcome<Regex> {
    let by_view = matches(resolver, pattern, surroundings, scope, sight)?;
    let anything = any_string(resolver);
    let pointed = |Matches { strings: found, visible, seen }| {
        let found = if pin == Pin::Throughout { throughout(resolver, found) } else { found };
        let beside = |parts: [Regex; 2]| Regex::sequence(parts).repeat(0, Some(1));
        let (neighbour, rest) = (Regex::set(visible.clone()), || anything.clone());
        let pinned = match pin {
            Pin::AfterVisible | Pin::Throughout => [beside([rest(), neighbour]), mark(End), rest()],
            Pin::BeforeVisible => [rest(), mark(End), beside([neighbour, rest()])],
        };
        seen_through(resolver, found.replacing(Start, None), &seen)
            .intersection(Regex::sequence(pinned))
    };
    Ok(Regex::union(Vec::from_iter(by_view.into_iter().map(pointed))))
}

pub(super) fn nonempty(
    resolver: &mut Resolver<'_>,
    pattern: &Expr,
    scope: &Scope<'_>,
) -> Outcome<Regex> {
    let body = resolver.obligatory(pattern, scope)?;
    no_edge(resolver)?;
    if body.matches_empty() {
        let hint = "make some part of it obligatory, for example with `+` in place of `*`";
        return resolver.fault(
            pattern.span,
            "this pattern can match nothing at all, so it has no position to mark",
            hint,
        );
    }
    Ok(body)
}

/// The places where a locus is; for pairs, the positions that end one.
pub(in crate::grammar) fn locus(
    resolver: &mut Resolver<'_>,
    locus: &Locus,
    scope: &Scope<'_>,
    (sight, pin): (Sight, Pin),
) -> Outcome<Regex> {
    match &locus.kind {
        LocusKind::Match(pattern, environment) => {
            doubt_alternatives(resolver, pattern, environment);
            places(resolver, Some(pattern), (environment, locus.over.as_ref()), scope, (sight, pin))
        }
        LocusKind::Pairs { .. } => {
            let Some(Pairs { first, second }) = pairs(resolver, locus, scope, sight)? else {
                return Ok(Regex::union([]));
            };
            let [first, second] = [first, second].map(Regex::set);
            Ok(Regex::sequence([
                any_string(resolver),
                first,
                any_string(resolver),
                second,
                mark(End),
                any_string(resolver),
            ]))
        }
    }
}

/// Notes that in `b | d / _ #` the context is also that of b.
fn doubt_alternatives(resolver: &mut Resolver<'_>, pattern: &Expr, environment: &Environment) {
    let ExprKind::Union(parts) = &pattern.kind else { return };
    let has_contexts = !environment.within.is_empty() || !environment.unless.is_empty();
    let is_bare = parts[0].span.start == pattern.span.start;
    if has_contexts && is_bare && !resolver.sources.of(pattern.span).is_library {
        let [first, all] = [parts[0].span, pattern.span]
            .map(|span| crate::base::text::excerpt(resolver.sources.text(span)));
        let message = format!("the context covers every alternative, `{first}` too");
        let hint = format!(
            "if that is meant, write `({all})`; if not, write two constraints and pool them with `+`"
        );
        resolver.doubt(
            Surprise::new(&format!("context {:?}", pattern.span), message, hint),
            pattern.span,
        );
    }
}

/// The places right after the next output segment that follows each of these; or with `is_back`,
/// after the last one before the position that each follows.
pub(super) fn neighbouring(resolver: &Resolver<'_>, places: Regex, is_back: bool) -> Regex {
    let alphabet = resolver.alphabet;
    let silent = Label::union_of(&[
        alphabet.deletions(),
        alphabet.bonded([bond::FUSING]),
        alphabet.autosegmental(),
        alphabet.boundaries(),
    ]);
    let (spoken, anything) = (Regex::set(alphabet.all.difference(&silent)), any_string(resolver));
    let [from, to] = if is_back { [End, Start] } else { [Start, End] }.map(mark);
    let step = [anything.clone(), from, Regex::set(silent).star(), spoken, to, anything];
    let moved = places.replacing(End, Some(Start)).ignoring(Label::default(), &[End]);
    moved.intersection(Regex::sequence(step)).replacing(Start, None)
}

/// The pairs that a locus counts, if it is of that kind.
pub(in crate::grammar) fn pairs(
    resolver: &mut Resolver<'_>,
    locus: &Locus,
    scope: &Scope<'_>,
    sight: Sight,
) -> Outcome<Option<Pairs>> {
    let LocusKind::Pairs { counted, anchor, is_before } = &locus.kind else { return Ok(None) };
    let (counted, anchor) = (
        resolver.position(counted, scope, Side::Whole)?,
        resolver.position(anchor, scope, Side::Whole)?,
    );
    let over = shown_over(resolver, locus.over.as_ref(), scope)?;
    let visible = in_sight(resolver, over, sight)?;
    let [first, second] = if *is_before { [counted, anchor] } else { [anchor, counted] }
        .map(|label| label.intersection(&visible));
    Ok(Some(Pairs { first, second }))
}

/// The strings that have none of these places.
pub(in crate::grammar) fn without(resolver: &Resolver<'_>, places: Regex) -> Regex {
    any_string(resolver).difference(places.replacing(End, None))
}

/// `matches` with the end marker after any position of the match, not only after its last.
fn throughout(resolver: &Resolver<'_>, matches: Regex) -> Regex {
    let rest = resolver.any().star();
    let [start, point, end] = [Start, End, DomainEnd].map(Regex::marker);
    let parts = [rest.clone(), start, resolver.any(), rest.clone(), point, rest.clone(), end, rest];
    matches
        .replacing(End, Some(DomainEnd))
        .ignoring(Label::default(), &[End])
        .intersection(Regex::sequence(parts))
        .replacing(DomainEnd, None)
}
