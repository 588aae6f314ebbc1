//! The constraints in use, in the order of a ranking.

use std::sync::Arc;

use super::directed;
use super::generator::Generator;
use super::rule::{Family, Purpose, Rule, family};
use crate::automata::machine::Machine;
use crate::base::ranking::{Fault, Item, Joint, MAX_CONSTRAINTS, REST, expand_rest, read_items};
use crate::base::{IndexMap, IndexSet};
use crate::grammar::alphabet::Namespace;
use crate::grammar::patterns::{Doubt, Halt, Outcome, Resolver};
use crate::grammar::sources::Report;
use crate::syntax::{Name, Span};
use crate::{Constraint, ConstraintKind, Diagnostic, Order, Ranking, Result};

/// The compiled constraints by name.
pub(in crate::grammar) type Families = IndexMap<String, Arc<Family>>;

#[derive(Clone, Debug)]
pub(crate) struct Ranked {
    pub(crate) ranking: Ranking,
    pub(crate) constraints: Vec<Constraint>,
    /// The rules that add to each constraint's count: one, or a pool.
    pub(crate) columns: Vec<Vec<Arc<Rule>>>,
    pub(crate) fixed: Order,
    pub(in crate::grammar) warnings: Vec<Diagnostic>,
}

impl Ranked {
    /// The rule of the constraint in this column, if it is directional.
    pub(crate) fn directed(&self, column: usize) -> Option<&Rule> {
        self.columns[column].first().map(|rule| &**rule).filter(|rule| rule.direction.is_some())
    }

    /// The machines of these constraints, each with its place among them.
    pub(crate) fn machines(
        &self,
        columns: impl IntoIterator<Item = usize>,
    ) -> impl Iterator<Item = (usize, Machine)> {
        let of_column = |(place, column): (usize, usize)| {
            self.columns[column].iter().map(move |rule| (place, rule.machine.clone()))
        };
        columns.into_iter().enumerate().flat_map(of_column)
    }
}

/// Compiles the user's own constraints that take no arguments.
pub(in crate::grammar) fn own_families(
    resolver: &mut Resolver<'_>,
    generator: Option<&Generator>,
) -> Families {
    let mut families = Families::default();
    for (text, _, index) in
        resolver.declared.all(Namespace::Constraint).filter(|&(_, parameters, _)| parameters == 0)
    {
        let span = resolver.program.statements[index].span;
        if !resolver.sources.of(span).is_library {
            let name = Name { text: text.to_owned(), is_quoted: false, span };
            if families.len() == MAX_CONSTRAINTS {
                let message = format!("a grammar can define {MAX_CONSTRAINTS} constraints");
                resolver.report.error(resolver.sources.error(
                    span,
                    message,
                    "give similar ones a parameter",
                ));
                break;
            }
            let family = resolver
                .attempt(span, |resolver| family(resolver, &name, Purpose::Judging(generator)));
            families.extend(family.map(|family| (name.text, Arc::new(family))));
        }
    }
    families
}

/// Ranks by `text`, which stands at `span`, and adds the library constraints that it names to
/// `families`. `...` stands for those of `rest` that it does not name, and no text for all.
pub(in crate::grammar) fn ranked(
    resolver: &mut Resolver<'_>,
    (text, span): (Option<&str>, Span),
    rest: &[String],
    families: &mut Families,
    purpose: Purpose<'_>,
) -> Option<Ranked> {
    let locate = |resolver: &Resolver<'_>, (error, bytes): Fault| {
        Halt::Error(error.at(resolver.sources.place(span.part(&bytes))))
    };
    let defined =
        resolver.declared.all(Namespace::Constraint).filter(|&(_, parameters, _)| parameters == 0);
    let known =
        Vec::from_iter(defined.map(|(name, ..)| name.to_owned()).chain(rest.iter().cloned()));
    let written = match text {
        Some(text) => resolver.attempt(span, |resolver| {
            read_items(text, &known).map_err(|fault| locate(resolver, fault))
        })?,
        None => vec![Item { joint: Joint::NewChain, name: REST.to_owned(), bytes: 0..0 }],
    };
    let (mut items, mut chains) = (Vec::new(), Vec::new());
    for (index, item) in written.iter().enumerate() {
        let is_pooled = written[index..].iter().take(2).any(|item| item.joint == Joint::Pooled);
        let name = Name { text: item.name.clone(), is_quoted: false, span: span.part(&item.bytes) };
        let members = resolver
            .attempt(name.span, |resolver| members(resolver, &name, families, purpose))
            .unwrap_or_default();
        let member = |first: Joint, others: Joint| {
            let joints = std::iter::once(first).chain(std::iter::repeat(others));
            members.iter().zip(joints).map(|(name, joint)| Item {
                joint,
                name: name.clone(),
                ..item.clone()
            })
        };
        items.extend(member(item.joint, if is_pooled { Joint::Pooled } else { Joint::Beside }));
        if members.len() > 1 && !is_pooled {
            chains.extend(member(Joint::NewChain, Joint::Below));
        }
    }
    if resolver.report.has_failed() {
        return None;
    }
    let rest = &directed::unnamed(resolver, rest, &items);
    let mut items = expand_rest(items, rest, None);
    let pooled = items.chunk_by(|_, next| next.joint == Joint::Pooled).filter(|all| all.len() > 1);
    if let Some(item) =
        pooled.flatten().find(|item| directed::split(resolver, &item.name).is_some())
    {
        let message = format!("`{}` is directional, so its marks cannot be pooled", item.name);
        let hint = "define one constraint that has all the marks, and give that a direction";
        resolver.report.error(resolver.sources.error(span.part(&item.bytes), message, hint));
        return None;
    }
    items.extend(chains);
    let build = |items| Ranking::from_items(items, rest);
    let unfixed = resolver
        .attempt(span, |resolver| build(items.clone()).map_err(|fault| locate(resolver, fault)))?;
    let scales = fixed_chains(resolver, &unfixed.names(), families);
    for chain in &scales {
        let joints = std::iter::once(Joint::NewChain).chain(std::iter::repeat(Joint::Below));
        items.extend(chain.iter().zip(joints).map(|(name, joint)| Item {
            joint,
            name: name.clone(),
            bytes: 0..span.end - span.start,
        }));
    }
    let ranking = resolver.attempt(span, |resolver| {
        let hint = "the levels of a scale keep their order; use `stringency` for levels that can be reranked";
        build(items).map_err(|(error, bytes)| locate(resolver, (error.with_hint(hint), bytes)))
    })?;
    resolver.attempt(span, |resolver| Ok(assemble(resolver, ranking, &scales, families)?))
}

/// The names of the rules that a name in a ranking stands for.
fn members(
    resolver: &mut Resolver<'_>,
    name: &Name,
    families: &mut Families,
    purpose: Purpose<'_>,
) -> Outcome<Vec<String>> {
    if name.text == REST {
        return Ok(vec![REST.to_owned()]);
    }
    if let Some((direction, inner)) = directed::inner(resolver, name) {
        if inner.text.is_empty()
            || inner.text == REST
            || directed::split(resolver, &inner.text).is_some()
        {
            let message = format!("`{}` takes the name of one constraint", direction.word());
            let hint = format!("write, for example, `{}(Parse)`", direction.word());
            return resolver.fault(name.span, message, hint);
        }
        let directed = |member| format!("{}({member})", direction.word());
        return Ok(members(resolver, &inner, families, purpose)?
            .into_iter()
            .map(directed)
            .collect());
    }
    let is_defined =
        |text: &str| resolver.declared.definition(Namespace::Constraint, text, 0).is_some();
    let is_scale = |scale: &&str| is_defined(scale) || scale.ends_with(')');
    let scale = name
        .text
        .rsplit_once('/')
        .map(|(scale, _)| scale)
        .filter(is_scale)
        .filter(|_| !is_defined(&name.text));
    let whole = Name { text: scale.unwrap_or(&name.text).to_owned(), ..name.clone() };
    if !families.contains_key(&whole.text) {
        let family = family(resolver, &whole, purpose)?;
        families.insert(whole.text.clone(), Arc::new(family));
    }
    let members = Vec::from_iter(families[&whole.text].rules.iter().map(|rule| rule.name.clone()));
    match scale {
        None => Ok(members),
        Some(_) if members.contains(&name.text) => Ok(vec![name.text.clone()]),
        Some(_) => Err(crate::base::ranking::unknown_constraint(&name.text, &members).into()),
    }
}

fn assemble(
    resolver: &Resolver<'_>,
    ranking: Ranking,
    scales: &[Vec<String>],
    families: &Families,
) -> Result<Ranked> {
    let rules: IndexMap<_, _> = families
        .values()
        .flat_map(|family| &family.rules)
        .map(|rule| (&*rule.name, rule))
        .collect();
    let rule = |name: &String| match directed::split(resolver, name) {
        Some((direction, inner)) => {
            rules[inner].directed(name, direction, resolver.limits).map(Arc::new)
        }
        None => Ok(Arc::clone(rules[name.as_str()])),
    };
    let columns = ranking.pools().iter().map(|names| names.iter().map(rule).collect());
    let (names, columns) = (ranking.names(), columns.collect::<Result<Vec<Vec<_>>>>()?);
    let constraint = |(name, rules): (&String, &Vec<Arc<Rule>>)| {
        let is_faithful = rules.iter().any(|rule| rule.kind == ConstraintKind::Faithfulness);
        let kind =
            if is_faithful { ConstraintKind::Faithfulness } else { ConstraintKind::Markedness };
        Constraint { direction: rules[0].direction, ..Constraint::new(name, kind) }
    };
    let mut fixed = Order::unranked(names.len());
    for chain in scales {
        let columns = Vec::from_iter(
            chain.iter().filter_map(|name| names.iter().position(|other| other == name)),
        );
        let acyclic = columns.windows(2).all(|pair| fixed.insert(pair[0], pair[1]));
        assert!(acyclic);
    }
    Ok(Ranked {
        constraints: names.iter().zip(&columns).map(constraint).collect(),
        warnings: warnings_of_all(resolver, &[&ranking], families),
        ranking,
        columns,
        fixed,
    })
}

/// The warnings about the constraints that are in some of these rankings, and about the others.
pub(in crate::grammar) fn warnings_of_all(
    resolver: &Resolver<'_>,
    rankings: &[&Ranking],
    families: &Families,
) -> Vec<Diagnostic> {
    let names = rankings.iter().flat_map(|ranking| ranking.pools()).flatten();
    let names = IndexSet::from_iter(names.map(|name| directed::bare(resolver, name)));
    let (mut report, mut unranked, mut told) = (Report::default(), Vec::new(), IndexSet::default());
    for (name, family) in families {
        let source = resolver.sources.of(family.span);
        let is_ranked = |rule: &&Arc<Rule>| names.contains(&*rule.name);
        let omitted = Vec::from_iter(
            family.rules.iter().filter(|rule| !is_ranked(rule)).map(|rule| &*rule.name),
        );
        for Doubt { surprise, span, .. } in
            family.doubts.iter().filter(|_| omitted.len() < family.rules.len())
        {
            if told.insert(&surprise.topic) {
                let span = if resolver.sources.of(*span).is_library { family.span } else { *span };
                report.warn(resolver.sources.of(span).warning(
                    span,
                    &surprise.message,
                    &surprise.hint,
                ));
            }
        }
        if !omitted.is_empty() && (name.starts_with("Edge-L(") || name.starts_with("Edge-R(")) {
            // These are defined for `Align`, not to be ranked.
        } else if !omitted.is_empty() {
            let omitted = if omitted.len() == family.rules.len() {
                name.clone()
            } else {
                omitted.join("`, `")
            };
            unranked.push((omitted, family.span));
        } else if !family.is_violable {
            let hint = match resolver.alphabet.links {
                Some(_) => {
                    "check its definition; autosegments stay as they are unless `gen` names them"
                }
                None if resolver.alphabet.roles.is_some()
                    && ["BR", "BT"].iter().any(|relation| name.contains(relation)) =>
                {
                    "what is taken from a base stays as it is unless `gen` allows more, as in `BR(change(nasal))`"
                }
                None => "check its definition against `gen`, `require` and `forbid`",
            };
            report.warn(source.warning(
                family.span,
                format!("no candidate can violate `{name}`"),
                hint,
            ));
        }
    }
    if let Some(&(_, span)) = unranked.first() {
        let names = Vec::from_iter(unranked.iter().map(|(name, _)| name.as_str())).join("`, `");
        let message = format!(
            "the ranking omits `{names}`, so {} not used",
            if unranked.len() == 1 { "it is" } else { "they are" }
        );
        report.warn(resolver.sources.of(span).warning(
            span,
            message,
            "to rank the rest, end the ranking with `>> ...`",
        ));
    }
    report.into_warnings()
}

/// For each scale, those of its levels that are among `names`, in their fixed order.
fn fixed_chains(
    resolver: &Resolver<'_>,
    names: &[String],
    families: &Families,
) -> Vec<Vec<String>> {
    let ranked = |rule: &Arc<Rule>| {
        names.iter().find(|name| directed::bare(resolver, name) == rule.name).cloned()
    };
    let levels = |family: &Arc<Family>| family.rules.iter().filter_map(ranked).collect();
    families.values().filter(|family| family.is_fixed).map(levels).collect()
}

/// The names of all the rules of these families.
pub(in crate::grammar) fn rule_names(families: &Families) -> impl Iterator<Item = String> {
    families.values().flat_map(|family| &family.rules).map(|rule| rule.name.clone())
}
