//! A grammar's theory and weights.

use std::sync::Arc;

use super::Grammar;
use super::alphabet::Namespace;
use super::constraints::{self, Families, Purpose, Ranked};
use super::patterns::{Halt, Outcome, Resolver};
use crate::base::decimal::Decimal;
use crate::base::ranking::{Fault, Joint, REST, read_items};
use crate::base::theory::Weighing;
use crate::base::weights::{Entry, read_entries, twice};
use crate::syntax::{Setting, Span, StatementKind};
use crate::{Order, Result, Theory, Weights};

/// The theory, and the constraints that it can choose from.
#[derive(Debug)]
pub(crate) struct Judging {
    pub(crate) weighing: Weighing,
    by_ranking: Arc<Ranked>,
    by_weights: Option<Arc<Ranked>>,
}

/// The settings in force. A file's own replace those of the files that it uses.
#[derive(Default)]
pub(super) struct Stated<'a> {
    pub(super) weighing: Weighing,
    pub(super) weights: Option<(&'a str, Span)>,
}

impl Judging {
    /// Without a `theory` statement, weights count unless the grammar `has_ranking`.
    pub(super) fn new(
        mut weighing: Weighing,
        (by_ranking, has_ranking): (Arc<Ranked>, bool),
        weighed: Option<(Weights, Ranked)>,
    ) -> Self {
        let (weights, by_weights) = weighed.map(|(weights, own)| (weights, Arc::new(own))).unzip();
        if !weighing.is_stated && !has_ranking && weights.is_some() {
            weighing.theory = Theory::Hg;
        }
        Self { weighing: Weighing { weights, ..weighing }, by_ranking, by_weights }
    }

    /// The constraints that the theory uses.
    pub(super) fn ranked(&self) -> Arc<Ranked> {
        match (self.weighing.in_use(), &self.by_weights) {
            (Some(weights), Some(ranked)) if self.weighing.theory == Theory::StochasticOt => {
                Arc::new(ranked.by_values(weights))
            }
            (Some(_), Some(ranked)) => Arc::clone(ranked),
            _ => Arc::clone(&self.by_ranking),
        }
    }
}

impl Ranked {
    /// The same constraints, with the greater ranking value above the less.
    fn by_values(&self, weights: &Weights) -> Self {
        let chain = weights.chain(true);
        let column = |name: &str| self.constraints.iter().position(|own| own.name == name);
        let columns = Vec::from_iter(chain.iter().filter_map(|&(name, _)| column(name)));
        let joints = Vec::from_iter(chain.iter().map(|&(_, joint)| joint));
        Self {
            ranking: self.ranking.rearranged(&columns, &joints),
            constraints: columns.iter().map(|&c| self.constraints[c].clone()).collect(),
            columns: columns.iter().map(|&c| self.columns[c].clone()).collect(),
            fixed: self.fixed.among(&columns),
            warnings: self.warnings.clone(),
        }
    }
}

impl Grammar {
    /// The theory: that of its `theory` statement; failing that, Harmonic Grammar if it has
    /// weights and no ranking, and otherwise Optimality Theory.
    pub fn theory(&self) -> Theory {
        self.weighing().theory
    }

    /// The weights, if it has some and its theory uses them.
    pub fn weights(&self) -> Option<&Weights> {
        self.weighing().in_use()
    }

    /// The same grammar under another theory. Its constraints are those of its weights, if it has
    /// some and the theory uses them, and otherwise those of its ranking.
    pub fn with_theory(&self, theory: Theory) -> Result<Self> {
        self.with_weighing(self.weighing().with_theory(theory))
    }

    /// The same grammar with just the constraints that are named in a text such as
    /// `Onset 3, NoCoda 1.5`. Under Optimality Theory, it turns to Harmonic Grammar.
    pub fn with_weights(&self, weights: &str) -> Result<Self> {
        let (weights, ranked) = self.resolve_argument("weights", weights, |resolver, span| {
            let (text, mut families) =
                (resolver.sources.text(span), self.compiled.families.clone());
            let purpose = Purpose::Judging(Some(&self.compiled.generator));
            weighed(resolver, (text, span), self.weighing(), &mut families, purpose)
        })?;
        self.judged(Judging {
            weighing: self.weighing().with_weights(weights),
            by_ranking: Arc::clone(&self.judging.by_ranking),
            by_weights: Some(Arc::new(ranked)),
        })
    }

    pub(crate) fn weighing(&self) -> &Weighing {
        &self.judging.weighing
    }

    /// The same with other settings, but the same weights.
    pub(crate) fn with_weighing(&self, weighing: Weighing) -> Result<Self> {
        if self.strata.is_some() {
            return self.with_each_stratum(|_, level| {
                let own = level.weighing();
                let theory = if weighing.is_stated { weighing.theory } else { own.theory };
                level.with_weighing(Weighing {
                    theory,
                    weights: own.weights.clone(),
                    ..weighing.clone()
                })
            });
        }
        let Judging { by_ranking, by_weights, .. } = &*self.judging;
        self.judged(Judging {
            weighing,
            by_ranking: by_ranking.clone(),
            by_weights: by_weights.clone(),
        })
    }

    /// The same with a new ranking.
    pub(super) fn with_ranked(&self, ranked: Ranked) -> Result<Self> {
        let (weighing, by_weights) = (self.weighing().reranked(), self.judging.by_weights.clone());
        self.judged(Judging { weighing, by_ranking: Arc::new(ranked), by_weights })
    }

    fn judged(&self, judging: Judging) -> Result<Self> {
        Self { ranked: judging.ranked(), judging: Arc::new(judging), strata: None, ..self.clone() }
            .checked_directions()
    }

    /// A grammar with our winners under whole `weights`, whose one constraint counts the weighted
    /// marks; unless no finite machine can count them.
    pub(crate) fn pooled(&self, weights: &[u128]) -> Option<Self> {
        let weighed = self.ranked.columns.iter().zip(weights).filter(|&(_, &weight)| weight > 0);
        let rules = weighed.flat_map(|(rules, &weight)| {
            rules.iter().map(move |rule| rule.times(weight.try_into().ok()?).map(Arc::new))
        });
        let ranking = self.ranking().rearranged(&[0], &[Joint::NewChain]);
        let (constraints, fixed) = (self.constraints()[..1].to_vec(), Order::unranked(1));
        let columns = vec![rules.collect::<Option<_>>()?];
        let by_ranking =
            Arc::new(Ranked { ranking, constraints, columns, fixed, warnings: Vec::new() });
        self.judged(Judging { weighing: Weighing::default(), by_ranking, by_weights: None }).ok()
    }

    /// What a mark of each constraint takes from the harmony.
    pub(crate) fn penalties(&self) -> Result<Vec<Decimal>> {
        self.weighing().penalties(self.constraints())
    }
}

/// Reads the `theory`, `weights` and `noise` statements.
pub(super) fn stated<'a>(resolver: &mut Resolver<'a>) -> Stated<'a> {
    let program = resolver.program;
    let mut settings = Vec::from_iter(program.statements.iter().filter_map(|statement| {
        let StatementKind::Setting(setting, text, span) = &statement.kind else { return None };
        Some((*setting, text.as_str(), *span))
    }));
    settings.sort_by_key(|(.., span)| program.precedence.get_index_of(&span.source));
    let mut stated = Stated::default();
    for (at, &(setting, text, span)) in settings.iter().enumerate() {
        let is_repeated =
            settings[..at].iter().any(|own| (own.0, own.2.source) == (setting, span.source));
        resolver.attempt(span, |resolver| {
            let locate = |error: crate::Error| Halt::Error(error.at(resolver.sources.place(span)));
            match setting {
                _ if is_repeated => {
                    let hint = "keep one; an indented line continues a statement";
                    return resolver.fault(span, "this file has such a statement already", hint);
                }
                Setting::Theory => {
                    stated.weighing = stated
                        .weighing
                        .with_theory(text.parse().map_err(|error| locate(in_grammar(error)))?)
                }
                Setting::Weights => stated.weights = Some((text, span)),
                Setting::Noise => match Decimal::parse(text)
                    .map(|noise| stated.weighing.with_noise(noise.to_f64()))
                {
                    Some(weighing) => {
                        stated.weighing = weighing.map_err(|error| locate(in_grammar(error)))?
                    }
                    None => {
                        return resolver.fault(
                            span,
                            "the noise must be a number",
                            "write `noise 2`",
                        );
                    }
                },
            }
            Ok(())
        });
    }
    stated
}

fn in_grammar(error: crate::Error) -> crate::Error {
    crate::Error::all(crate::ErrorKind::Grammar, error.diagnostics().to_vec())
}

/// The weights in `text`, which stands at `span`, and their constraints. Those of the library
/// are added to `families`.
pub(super) fn weighed(
    resolver: &mut Resolver<'_>,
    (text, span): (&str, Span),
    weighing: &Weighing,
    families: &mut Families,
    purpose: Purpose<'_>,
) -> Outcome<(Weights, Ranked)> {
    let sources = resolver.sources;
    let locate = |(error, bytes): Fault| Halt::Error(error.at(sources.place(span.part(&bytes))));
    let defined = resolver.declared.all(Namespace::Constraint).filter(|own| own.1 == 0);
    let known = Vec::from_iter(defined.map(|(name, ..)| name.to_owned()));
    let entries = read_entries(text, &known, weighing.allows_negative()).map_err(locate)?;
    // With commas for the numbers, the text is a ranking whose names stand where they stood.
    let (mut names, mut weights) = (String::new(), Vec::<(String, Decimal)>::new());
    for Entry { name: bytes, weight } in &entries {
        let items = read_items(&text[bytes.clone()], &known).ok().filter(|items| {
            items[0].name != REST && items[1..].iter().all(|item| item.joint == Joint::Pooled)
        });
        let Some(items) = items else {
            let hint = "follow each name with its weight, as in `Onset 3, NoCoda 1.5`";
            return resolver.fault(span.part(bytes), "this is not one constraint", hint);
        };
        let name = Vec::from_iter(items.into_iter().map(|item| item.name)).join(" + ");
        if weights.iter().any(|(earlier, _)| *earlier == name) {
            return Err(locate((twice(&name), bytes.clone())));
        }
        names += if weights.is_empty() { "" } else { "," };
        names.extend(std::iter::repeat_n(' ', bytes.start - names.len()));
        names += &text[bytes.clone()];
        weights.push((name, weight.clone()));
    }
    let ranked = constraints::ranked(resolver, (Some(&names), span), &[], families, purpose);
    let mut ranked = ranked.ok_or(Halt::Follows)?;
    for ((name, _), entry) in weights.iter().zip(&entries) {
        if ranked.constraints.iter().all(|own| own.name != *name) {
            let is_level = |own: &&crate::Constraint| own.name.starts_with(&format!("{name}/"));
            let level =
                ranked.constraints.iter().find(is_level).map_or("NAME/LEVEL", |own| &own.name);
            let hint = format!("give each level a weight of its own, as in `{level} 2`");
            return resolver.fault(span.part(&entry.name), format!("`{name}` is a scale"), hint);
        }
    }
    for warning in &mut ranked.warnings {
        if let Some(rest) = warning.message.strip_prefix("the ranking omits") {
            warning.message = format!("the weights omit{rest}");
            warning.hint = Some("to use a constraint, give it a weight".to_owned());
        }
    }
    Ok((Weights::new(weights), ranked))
}
