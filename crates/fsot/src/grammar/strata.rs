//! The levels of Stratal OT, each with a ranking or weights of its own.

use std::ops::Range;
use std::sync::Arc;

use super::Grammar;
use super::alphabet::Namespace;
use super::constraints::{self, Families, Purpose, Ranked};
use super::notation::Notation;
use super::patterns::Resolver;
use super::weighted::{self, Judging};
use crate::base::ranking::{Item, Joint, REST, read_items};
use crate::base::text::{clean, did_you_mean, excerpt};
use crate::base::theory::Weighing;
use crate::syntax::{self, Setting, Statement, StatementKind};
use crate::{Diagnostic, Error, ErrorKind, Ranking, Result};

#[derive(Debug)]
pub(super) struct Strata {
    /// At least one.
    levels: Vec<Stratum>,
    /// A constraint counts as omitted only if no stratum has it.
    pub(super) warnings: Vec<Diagnostic>,
}

#[derive(Debug)]
struct Stratum {
    name: String,
    ranked: Arc<Ranked>,
    judging: Arc<Judging>,
}

impl Strata {
    /// The constraints of each stratum in turn.
    pub(super) fn names(&self) -> Vec<String> {
        self.levels.iter().flat_map(|level| level.ranked.ranking.pools().concat()).collect()
    }
}

/// The strata in force, if there are any. A weighted one has the `default` ranking as its other.
pub(super) fn compile(
    resolver: &mut Resolver<'_>,
    (weighing, default): (&Weighing, Option<&Ranked>),
    own: &[String],
    families: &mut Families,
    purpose: Purpose<'_>,
) -> Option<Strata> {
    let (stated, mut levels) = (in_force(resolver), Vec::<Stratum>::new());
    let default = default.filter(|_| !stated.is_empty())?;
    let earlier = Vec::from_iter(families.keys().cloned());
    for (at, syntax::Stratum { name, text, span, has_weights }) in stated.iter().enumerate() {
        if stated[..at].iter().any(|other| other.name.text == name.text) {
            let message = format!("there is a stratum `{}` already", name.text);
            resolver.report.error(resolver.sources.error(name.span, message, "rename one of them"));
        }
        let judging = match has_weights {
            true => resolver
                .attempt(*span, |r| {
                    weighted::weighed(r, (text, *span), weighing, families, purpose)
                })
                .map(|own| {
                    Judging::new(weighing.clone(), (Arc::new(default.clone()), false), Some(own))
                }),
            false => constraints::ranked(resolver, (Some(text), *span), own, families, purpose)
                .map(|own| Judging::new(weighing.clone(), (Arc::new(own), true), None)),
        };
        levels.extend(judging.map(|judging| Stratum {
            name: name.text.clone(),
            ranked: judging.ranked(),
            judging: Arc::new(judging),
        }));
    }
    // What only a replaced ranking took from the library is not omitted.
    let is_wanted = |name: &String| {
        !earlier.contains(name)
            || resolver.declared.definition(Namespace::Constraint, name, 0).is_some()
    };
    let mut wanted = families.clone();
    wanted.retain(|name, _| is_wanted(name));
    let rankings = Vec::from_iter(levels.iter().map(|level| &level.ranked.ranking));
    let warnings = constraints::warnings_of_all(resolver, &rankings, &wanted);
    (!levels.is_empty()).then_some(Strata { levels, warnings })
}

/// A file's strata, ranking or weights replace those of the files that it uses.
fn in_force<'a>(resolver: &mut Resolver<'a>) -> Vec<&'a syntax::Stratum> {
    let program = resolver.program;
    let judges = |statement: &&Statement| {
        use StatementKind as Kind;
        matches!(
            statement.kind,
            Kind::Stratum(_) | Kind::Ranking(..) | Kind::Setting(Setting::Weights, ..)
        )
    };
    let precedence =
        |statement: &Statement| program.precedence.get_index_of(&statement.span.source);
    let last = program.statements.iter().filter(judges).map(precedence).max();
    let (mut strata, mut other) = (Vec::new(), None);
    for statement in
        program.statements.iter().filter(judges).filter(|s| Some(precedence(s)) == last)
    {
        match &statement.kind {
            StatementKind::Stratum(stratum) => strata.push(stratum),
            _ => other = Some(statement.span),
        }
    }
    if let Some(span) = other.filter(|_| !strata.is_empty()) {
        let hint = "remove it, or make it a stratum: `stratum Word = A >> B`, or `stratum Word = weights A 2, B 1`";
        let message = "this file has strata, which stand in place of a ranking and weights";
        resolver.report.error(resolver.sources.error(span, message, hint));
    }
    strata
}

/// A form is handed on as an input is typed, so the signs for that must not spell anything else.
pub(super) fn check_signs(resolver: &mut Resolver<'_>, notation: &Notation) {
    let alphabet = resolver.alphabet;
    let of_values = (!alphabet.kept.is_empty() || alphabet.links.is_some()).then_some("[");
    let signs = of_values.into_iter().chain(alphabet.morphemes.map(|_| "{}-")).flat_map(str::bytes);
    let spelled = |sign: &u8| notation.decomposed.has_byte(*sign);
    if let Some(sign) = { signs }.find(spelled).map(char::from) {
        let has_sign = |(segment, _): &(&String, _)| segment.contains(sign);
        let span = resolver.declared.segments.iter().find(has_sign).map(|(_, &span)| span);
        let message = format!(
            "with steps or strata, `{sign}` cannot be in this grammar's segments or `read` marks"
        );
        let hint = "inputs need it for their structure: use another sign, and print it with `show`";
        let span = span.unwrap_or(resolver.program.statements[0].span);
        resolver.report.error(resolver.sources.error(span, message, hint));
    }
}

impl Grammar {
    /// The names of its strata, in order; none unless it is stratal.
    pub fn strata(&self) -> Vec<&str> {
        self.strata.iter().flat_map(|all| &all.levels).map(|level| level.name.as_str()).collect()
    }

    /// The grammar that has just one of its [`strata`](Self::strata).
    pub fn stratum(&self, name: &str) -> Result<Self> {
        let (names, name) = (self.strata(), clean(name));
        let Some(at) = names.iter().position(|own| *own == name) else {
            let hint = did_you_mean(&name, &names).unwrap_or_else(|| match &names[..] {
                [] => "this grammar has no strata".to_owned(),
                _ => format!("the strata are: {}", names.join(", ")),
            });
            let message = format!("there is no stratum `{}`", excerpt(&name));
            return Err(Error::new(ErrorKind::Usage, message).with_hint(hint));
        };
        let level = self.each_stratum().swap_remove(at);
        // What the other strata rank is not omitted by mistake.
        let warnings = self.strata.iter().flat_map(|all| all.warnings.clone()).collect();
        Ok(Self { ranked: Arc::new(Ranked { warnings, ..Ranked::clone(&level.ranked) }), ..level })
    }

    /// Where each stratum's constraints are among those of all; without strata, all of them.
    pub(crate) fn columns(&self) -> Vec<Range<usize>> {
        let stratal = self.strata.iter().flat_map(|all| &all.levels).map(|level| &level.ranked);
        let next = |end: &mut usize, ranked: &Arc<Ranked>| {
            let start = std::mem::replace(end, *end + ranked.constraints.len());
            Some(start..*end)
        };
        stratal.chain(self.strata.is_none().then_some(&self.ranked)).scan(0, next).collect()
    }

    /// The rankings of all its strata side by side, if it has strata.
    pub(crate) fn ranking_of_strata(&self) -> Option<Ranking> {
        let levels = self.strata.as_ref()?.levels.iter();
        Some(Ranking::of_strata(levels.map(|level| (&*level.name, &level.ranked.ranking))))
    }

    /// Each stratum as a grammar, or just this one.
    pub(super) fn each_stratum(&self) -> Vec<Self> {
        let Some(strata) = &self.strata else { return vec![self.clone()] };
        let alone = |Stratum { ranked, judging, .. }: &Stratum| Self {
            ranked: Arc::clone(ranked),
            judging: Arc::clone(judging),
            strata: None,
            ..self.clone()
        };
        strata.levels.iter().map(alone).collect()
    }

    pub(super) fn with_strata(&self, strata: Strata) -> Self {
        let Stratum { ranked, judging, .. } = &strata.levels[strata.levels.len() - 1];
        let (ranked, judging) = (Arc::clone(ranked), Arc::clone(judging));
        Self { ranked, judging, strata: Some(Arc::new(strata)), ..self.clone() }
    }

    /// The same strata, each as `change` makes it from its name and its grammar.
    pub(super) fn with_each_stratum(
        &self,
        change: impl Fn(&str, Self) -> Result<Self>,
    ) -> Result<Self> {
        let changed = |(name, level): (&str, Self)| {
            let Self { ranked, judging, .. } = change(name, level)?;
            Ok(Stratum { name: name.to_owned(), ranked, judging })
        };
        let levels = self.strata().into_iter().zip(self.each_stratum()).map(changed);
        let warnings = self.strata.iter().flat_map(|all| all.warnings.clone()).collect();
        Ok(self.with_strata(Strata { levels: levels.collect::<Result<_>>()?, warnings }))
    }

    /// The grammar under a ranking whose names say their strata; none for any other.
    pub(super) fn with_strata_reranked(&self, ranking: &str) -> Result<Option<Self>> {
        let Some(rankings) = self.split_by_stratum(ranking)? else { return Ok(None) };
        let rerank = |name: &str, level: Self| match rankings.iter().find(|own| own.0 == name) {
            Some((_, ranking)) => level.with_ranking(ranking),
            None => Ok(level),
        };
        self.with_each_stratum(rerank).map(Some)
    }

    /// Each stratum that `ranking` names, with the ranking of its own constraints there.
    pub(super) fn split_by_stratum(&self, ranking: &str) -> Result<Option<Vec<(&str, String)>>> {
        let (names, levels) = (self.strata(), self.each_stratum());
        let own_names = |level: usize| levels[level].ranking().pools().concat();
        let qualified = |level| own_names(level).into_iter().map(move |own| (level, own));
        let known =
            (0..names.len()).flat_map(qualified).map(|(at, own)| format!("{}:{own}", names[at]));
        let items = read_items(&clean(ranking), &Vec::from_iter(known)).unwrap_or_default();
        let level_of = |item: &Item| {
            item.name
                .split_once(':')
                .and_then(|(name, _)| names.iter().position(|own| *own == name))
        };
        let Some(mut level) = items.iter().find_map(level_of) else { return Ok(None) };
        // For each stratum: its items, and the strongest operator since the last of them.
        let mut parts = vec![(Vec::new(), Joint::Pooled); names.len()];
        for item in &items {
            level = level_of(item).unwrap_or(level);
            let name = item.name.strip_prefix(&format!("{}:", names[level])).unwrap_or(&item.name);
            if name == item.name && name != REST && item.joint != Joint::Pooled {
                let message = format!("`{name}` does not say its stratum, though other names do");
                let hint = format!(
                    "write `{}:{name}`; or to replace all the strata, name none",
                    names[level]
                );
                return Err(Error::new(ErrorKind::Grammar, message).with_hint(hint));
            }
            for (_, joint) in &mut parts {
                *joint = if (item.joint as u8) < *joint as u8 { item.joint } else { *joint };
            }
            let (own, joint) = &mut parts[level];
            let joint = std::mem::replace(joint, Joint::Pooled);
            own.push(Item { joint, name: name.to_owned(), bytes: 0..0 });
        }
        let text = |level: usize, items: Vec<Item>| {
            let items = crate::base::ranking::expand_rest(items, &own_names(level), None);
            let written = |(at, item): (usize, Item)| {
                format!("{}{}", if at == 0 { "" } else { item.joint.sign() }, item.name)
            };
            (names[level], items.into_iter().enumerate().map(written).collect())
        };
        let named = parts.into_iter().enumerate().filter(|(_, (items, _))| !items.is_empty());
        Ok(Some(named.map(|(level, (items, _))| text(level, items)).collect()))
    }
}
