//! From the syntax tree to GEN and the constraints' transducers.
//!
//! Each stage takes the results of those above it, and `compile` puts them in order:
//!
//! | Stage | Result |
//! |---|---|
//! | `sources` | A `Program`: the statements of all the files |
//! | `alphabet` | `Declarations`: the segments, features, tiers and names |
//! | `patterns` | A `Resolver`, which turns patterns into regular expressions over positions |
//! | `constraints` | The `Generator`, and the `Ranked` constraints |
//! | `display` | The `Speller` of candidates, and the `Notation` of inputs |

pub(crate) mod alphabet;
mod compile;
mod constraints;
mod culprits;
mod definitions;
mod display;
mod inventory;
mod passes;
mod patterns;
mod rewrite;
mod sources;
mod strata;
mod weighted;

use std::path::Path;
use std::sync::Arc;

use crate::automata::Automaton;
use crate::automata::regex::Regex;
use crate::base::ranking::unknown_constraint;
use crate::syntax::{self, Sources, Span, Whole};
use crate::{Constraint, Diagnostic, Error, ErrorKind, Limits, Order, Ranking, Result};
use alphabet::Alphabet;
pub(crate) use alphabet::notation;
use compile::Compiled;
pub(crate) use constraints::Rule;
use constraints::{Purpose, Ranked, locus};
pub use definitions::Definition;
pub(crate) use display::speller;
pub use inventory::FeatureChart;
pub(crate) use patterns::Kept;
use patterns::{Halt, Outcome, Resolver};
pub use sources::{FileAccess, Loader, library};

/// A compiled analysis: GEN, the constraints and their ranking. Cloning is cheap.
///
/// ```
/// let grammar = fsot::Grammar::new(
///     "segments t a
/// use syllables
/// use faithfulness
/// gen = (same | seg:0)*
/// ranking NoCoda >> Max",
/// )?;
/// assert_eq!(grammar.derive("tat")?.winners().forms(10)?.items, ["ta"]);
/// let faithful = grammar.with_ranking("Max >> ...")?;
/// assert_eq!(faithful.derive("tat")?.winners().forms(10)?.items, ["tat"]);
/// # Ok::<(), fsot::Error>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) ranked: Arc<Ranked>,
    judging: Arc<weighted::Judging>,
    /// With strata, the two fields above are those of the last.
    strata: Option<Arc<strata::Strata>>,
    /// Whether it stands for one evaluation within a derivation, whose input may be empty.
    pub(crate) is_pass: bool,
    limits: Limits,
}

impl std::fmt::Debug for Grammar {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Grammar")
            .field("ranking", &self.ranking().to_string())
            .finish_non_exhaustive()
    }
}

impl Grammar {
    /// Compiles the text of a grammar. The error lists all the mistakes found.
    pub fn new(text: &str) -> Result<Self> {
        Loader::default().compile(text, "grammar")
    }

    /// Compiles the grammar in a file. A [`Loader`] has more settings.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Loader::default().load(path)
    }

    /// The same grammar with another [`Ranking`]. In it, `...` stands for the constraints that it
    /// does not name, in the order of the file's ranking. It replaces weights that are in use.
    ///
    /// It also replaces all strata with one, unless its names say their strata, as in
    /// `Word:Max >> ...`. Each stratum that it names then has the ranking of those names.
    pub fn with_ranking(&self, ranking: &str) -> Result<Self> {
        if let Some(reranked) = self.with_strata_reranked(ranking)? {
            return Ok(reranked);
        }
        let ranked = self.resolve_argument("ranking", ranking, |resolver, span| {
            let Compiled { families, rest, generator, .. } = &*self.compiled;
            let (text, mut families) = (resolver.sources.text(span), families.clone());
            constraints::ranked(
                resolver,
                (Some(text), span),
                rest,
                &mut families,
                Purpose::Judging(Some(generator)),
            )
            .ok_or(Halt::Follows)
        })?;
        self.with_ranked(ranked)
    }

    /// The same grammar with other limits, or another monitor, for what it does from now on.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        Self { limits, ..self.clone() }
    }

    /// The limits on its work.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The constraints in the ranking, in the order of all this grammar's violation vectors.
    /// With strata, those of the last.
    pub fn constraints(&self) -> &[Constraint] {
        &self.ranked.constraints
    }

    /// The ranking, over [`constraints`](Self::constraints).
    pub fn ranking(&self) -> &Ranking {
        &self.ranked.ranking
    }

    /// The rankings that hold in every language: those within scales.
    pub fn fixed(&self) -> &Order {
        &self.ranked.fixed
    }

    /// What is allowed but probably not meant, such as a constraint that nothing can violate.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        let of_ranking = self.strata.as_ref().map_or(&self.ranked.warnings, |all| &all.warnings);
        self.compiled.warnings.iter().chain(of_ranking)
    }

    /// The name and text of the grammar's file, then of each that it uses. With
    /// [`FileAccess::Given`] they make the same grammar anywhere.
    pub fn files(&self) -> Vec<(String, String)> {
        let own = self.sources().iter().filter(|source| !source.is_library);
        own.map(|source| (source.name.clone(), source.text.clone())).collect()
    }

    /// GEN: the automaton of the candidates of all inputs; with steps, for one step.
    pub fn generator(&self) -> &Automaton {
        &self.compiled.generator.automaton
    }

    /// The transducer, of degree 1, for one of [`constraints`](Self::constraints).
    ///
    /// Fails for gradient alignment, which no finite transducer counts.
    pub fn transducer(&self, constraint: &str) -> Result<Automaton> {
        let (names, name) = (self.ranking().names(), crate::base::text::clean(constraint));
        let column = names
            .iter()
            .position(|known| *known == name)
            .ok_or_else(|| unknown_constraint(&name, &names))?;
        self.transducer_within(column, self.generator())
    }

    /// A constraint's transducer, which need only be right on the strings of `within`.
    pub(crate) fn transducer_within(&self, column: usize, within: &Automaton) -> Result<Automaton> {
        if let Some(rule) = self.ranked.directed(column) {
            let message =
                format!("`{}` compares marks by their places, which no weights can do", rule.name);
            return Err(
                Error::new(ErrorKind::Usage, message).with_hint("rank it without a direction")
            );
        }
        let mut pooled: Option<Automaton> = None;
        for rule in &self.ranked.columns[column] {
            let Some(next) = rule.machine.to_automaton(within, &self.limits)? else {
                let message = format!(
                    "`{}` counts pairs at any distance, which no finite transducer can do",
                    rule.name
                );
                return Err(Error::new(ErrorKind::Usage, message)
                    .with_hint("leave it out of the ranking, or work with one input at a time"));
            };
            pooled = Some(match pooled {
                Some(earlier) => earlier.augmented_product(&next, &self.limits)?.pooled()?,
                None => next,
            });
        }
        Ok(pooled.unwrap_or_else(|| Automaton::new(1)))
    }

    /// The whole hierarchy precompiled into one transducer, together with GEN. An input then needs
    /// one product and one cull.
    ///
    /// It can be exponentially large, and fails as [`transducer`](Self::transducer) does.
    pub fn hierarchy(&self) -> Result<Automaton> {
        self.check_one_pass("one hierarchy")?;
        self.constraints().iter().try_fold(self.generator().clone(), |upper, constraint| {
            Ok(upper
                .augmented_product(&self.transducer(&constraint.name)?, &self.limits)?
                .minimize())
        })
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.compiled.declared.alphabet
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.compiled.program.sources
    }

    /// The automaton of a pattern for whole candidates.
    pub(crate) fn pattern(&self, pattern: &str) -> Result<Automaton> {
        self.resolve_argument("pattern", pattern, |resolver, span| {
            let pattern = syntax::parse_pattern(
                resolver.sources.of(span),
                &resolver.program.vocabulary,
                resolver.limits,
            )?;
            let regex =
                locus::whole(resolver, &Whole { pattern, over: None }, locus::Sight::Candidate)?;
            let simple = Regex::set(resolver.alphabet.simple()).star();
            Ok(regex.intersection(simple).to_automaton(&resolver.alphabet.all, resolver.limits)?)
        })
    }

    /// The automaton of the strings of positions that have a locus.
    pub(crate) fn containing(&self, text: &str) -> Result<Automaton> {
        self.resolve_argument("locus", text, |resolver, span| {
            let (source, vocabulary) = (resolver.sources.of(span), &resolver.program.vocabulary);
            let parsed = syntax::parse_locus(source, vocabulary, resolver.limits)?;
            let view = (locus::Sight::Inferred, locus::Pin::AfterVisible);
            let places = locus::locus(resolver, &parsed, &Default::default(), view)?;
            let strings = places.replacing(crate::automata::regex::Marker::End, None);
            Ok(strings.to_automaton(&resolver.alphabet.all, resolver.limits)?)
        })
    }

    /// Resolves a text that is not in the grammar's files against their declarations.
    fn resolve_argument<T: Send>(
        &self,
        name: &str,
        text: &str,
        resolve: impl FnOnce(&mut Resolver<'_>, Span) -> Outcome<T> + Send,
    ) -> Result<T> {
        with_deep_stack(&self.limits, || {
            let mut sources = self.sources().clone();
            let argument = sources.add(name, text, false);
            let span = Span { source: argument.id, start: 0, end: argument.text.len() };
            let mut resolver = Resolver::new(
                &self.compiled.program,
                &sources,
                &self.compiled.declared,
                &self.limits,
            );
            let resolved = resolver.attempt(span, |resolver| resolve(resolver, span));
            resolver.report.check()?;
            resolved
                .ok_or_else(|| Error::new(ErrorKind::Grammar, format!("the {name} cannot be read")))
        })
    }
}

/// Runs recursive work on a stack that is large enough for the nesting limit, whatever the caller's is.
fn with_deep_stack<T: Send>(limits: &Limits, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    // WebAssembly has no threads, and the size of its one stack is set when it is linked.
    if cfg!(target_family = "wasm") {
        return work();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size((8 << 20) + (limits.depth() << 17))
            .spawn_scoped(scope, work);
        let thread = thread.map_err(|cause| {
            Error::new(ErrorKind::Limit, format!("cannot start a thread: {cause}"))
        })?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
