//! Sets of candidates, and the search for the best among them.

use std::sync::{Arc, OnceLock};

use super::input::{Input, tidy};
use super::{Candidate, forms};
use crate::automata::machine::Machine;
use crate::automata::{Automaton, Count, Label, Listing, Symbol, contest};
use crate::base::text::{clean, excerpt};
use crate::{Error, ErrorKind, Grammar, Order, Result, Violations};

/// A set of candidates, which may be infinite. Cloning is cheap.
///
/// ```
/// let grammar = fsot::Grammar::new("segments a b\ngen = (same | a:b)*\nmarkedness *a = a")?;
/// let candidates = grammar.candidates("aab")?;
/// assert_eq!(candidates.count()?.to_u64(), Some(4));
/// assert_eq!(candidates.with_form("bab")?.list(1)?.items[0].violations()[..], [1]);
/// # Ok::<(), fsot::Error>(())
/// ```
#[derive(Clone)]
pub struct Candidates(Arc<Set>);

struct Set {
    grammar: Grammar,
    /// Trim, and of degree 0. Built from `members` when it is first needed.
    automaton: OnceLock<Automaton>,
    /// All the candidates in order, where the fast path has found few.
    members: Option<Vec<Vec<Symbol>>>,
    /// The marks of all the candidates, where they are known to be the same.
    violations: Option<Violations>,
}

/// Candidates that have the same marks, and win together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// Their marks, in the order of [`Grammar::constraints`].
    pub violations: Violations,
    /// The candidates; never empty.
    pub candidates: Candidates,
}

impl Optimum {
    pub(super) fn new(grammar: &Grammar, violations: Violations, automaton: Automaton) -> Self {
        Self {
            candidates: Candidates::from_automaton(grammar, automaton, Some(violations.clone())),
            violations,
        }
    }

    pub(super) fn listed(
        grammar: &Grammar,
        violations: Violations,
        members: Vec<Vec<Symbol>>,
    ) -> Self {
        let set = Set {
            grammar: grammar.clone(),
            automaton: OnceLock::new(),
            members: Some(members),
            violations: Some(violations.clone()),
        };
        Self { violations, candidates: Candidates(Arc::new(set)) }
    }
}

impl Grammar {
    /// All the candidates for an input. If there is none, the error names the statement that
    /// removed the last.
    pub fn candidates(&self, input: &str) -> Result<Candidates> {
        let input = tidy(self, input);
        self.within_generator(
            Input::read(self, &input)?.automaton(self)?,
            &format!("/{}/", excerpt(&input)),
        )
    }

    /// The candidates that match a pattern for whole candidates, as in the paper's (5). GEN
    /// supplies whatever the pattern leaves open.
    pub fn candidates_matching(&self, pattern: &str) -> Result<Candidates> {
        let matching = self.within_generator(self.pattern(pattern)?, "the pattern")?;
        let with_input = matching
            .automaton()
            .product(&self.compiled.generator.candidates, self.limits())?
            .compact();
        if with_input.is_empty() {
            return Err(Error::new(ErrorKind::Input, "the pattern has no candidate with an input")
                .with_hint("it matches only insertions"));
        }
        Ok(Candidates::from_automaton(self, with_input, None))
    }

    fn within_generator(&self, mut strings: Automaton, what: &str) -> Result<Candidates> {
        let automaton = strings.product(self.generator(), self.limits())?.trim();
        if !automaton.is_empty() {
            return Ok(Candidates::from_automaton(self, automaton, None));
        }
        let mut message = format!("{what} has no candidate");
        for (span, statement) in &self.compiled.generator.statements {
            if strings.is_empty() {
                break;
            }
            strings = strings.product(statement, self.limits())?.compact();
            if strings.is_empty() {
                let place = self.sources().place(*span);
                message += &format!(
                    ": the last was removed by `{}` ({}, line {})",
                    excerpt(place.text.trim()),
                    place.file,
                    place.line
                );
            }
        }
        Err(Error::new(ErrorKind::Input, message)
            .with_hint("let `gen` do more, or make an inviolable statement a ranked constraint"))
    }
}

impl Candidates {
    pub(super) fn from_automaton(
        grammar: &Grammar,
        automaton: Automaton,
        violations: Option<Violations>,
    ) -> Self {
        Self(Arc::new(Set {
            grammar: grammar.clone(),
            automaton: automaton.into(),
            members: None,
            violations,
        }))
    }

    /// The grammar that they belong to.
    pub fn grammar(&self) -> &Grammar {
        &self.0.grammar
    }

    /// The automaton, of degree 0, that accepts just these candidates.
    pub fn automaton(&self) -> &Automaton {
        self.0.automaton.get_or_init(|| {
            let members = self.0.members.iter().flatten();
            Automaton::union(
                members.map(|member| {
                    Automaton::chain(member.iter().map(|symbol| Label::single(symbol)))
                }),
            )
        })
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.0.members.is_none() && self.automaton().is_empty()
    }

    /// How many there are.
    pub fn count(&self) -> Result<Count> {
        match &self.0.members {
            Some(members) => Ok((members.len() as u64).into()),
            None => self.automaton().count(self.grammar().limits()),
        }
    }

    /// The first `limit` of them, those with the fewest positions first.
    pub fn list(&self, limit: usize) -> Result<Listing<Candidate>> {
        let listing = match &self.0.members {
            Some(members) => Listing::cut(members.clone(), limit),
            None => self.automaton().list(limit, self.grammar().limits())?,
        };
        listing
            .try_map(|symbols| Candidate::new(self.grammar(), symbols, self.0.violations.as_ref()))
    }

    /// The first `limit` distinct forms that they print as, shortest first.
    pub fn forms(&self, limit: usize) -> Result<Listing<String>> {
        let Some(members) = &self.0.members else {
            return forms::list(self.grammar(), self.automaton(), limit);
        };
        Ok(Listing::cut(
            forms::sorted(
                members
                    .iter()
                    .map(|member| self.grammar().compiled.speller.spell(member))
                    .collect(),
            ),
            limit,
        ))
    }

    /// If there are infinitely many: positions that can repeat in them without end, as a pattern.
    pub fn repeating(&self) -> Result<Option<String>> {
        let cycle = self.0.members.is_none().then(|| self.automaton().find_cycle()).flatten();
        let Some(cycle) = cycle else { return Ok(None) };
        let example =
            |label: &Label| Some(self.grammar().alphabet().spell(&label.first_after(None)?));
        Ok(Some(Vec::from_iter(cycle.iter().filter_map(example)).join(" ")))
    }

    /// Those that print as `form`. There may be several, with different hidden structure, or none.
    ///
    /// A form in square brackets, or one that no candidate prints exactly, is taken as heard:
    /// the kinds of punctuation that it lacks altogether (dots, brackets, hyphens, spaces) may
    /// stand anywhere.
    pub fn with_form(&self, form: &str) -> Result<Self> {
        let automaton =
            forms::matching(self.grammar(), self.automaton(), clean(form).trim(), false)?;
        Ok(self.subset(automaton))
    }

    /// Whether one of them prints as just this clean `form`, punctuation and all.
    pub(crate) fn prints_as(&self, form: &str) -> Result<bool> {
        let speller = &self.grammar().compiled.speller;
        Ok(self.0.members.iter().flatten().any(|member| speller.spell(member) == form)
            || !forms::matching(self.grammar(), self.automaton(), form, true)?.is_empty())
    }

    /// The automaton of the bytes of their forms.
    pub(crate) fn form_bytes(&self) -> Result<Automaton> {
        forms::bytes(self.grammar(), self.automaton())
    }

    /// Those that are not in `other`.
    pub fn without(&self, other: &Self) -> Result<Self> {
        Ok(self.subset(self.automaton().difference(other.automaton(), self.grammar().limits())?))
    }

    fn subset(&self, automaton: Automaton) -> Self {
        Self::from_automaton(self.grammar(), automaton, self.0.violations.clone())
    }

    /// The same candidates, to be judged by the constraints of another ranking of the same
    /// grammar. This is how the winners of one derivation go on to further constraints.
    pub fn under(&self, grammar: &Grammar) -> Result<Self> {
        if !Arc::ptr_eq(&grammar.compiled, &self.grammar().compiled) {
            let error = Error::new(ErrorKind::Usage, "these candidates belong to another grammar");
            return Err(
                error.with_hint("make the second grammar from the first with `with_ranking`")
            );
        }
        Ok(Self::from_automaton(grammar, self.automaton().clone(), None))
    }

    /// The winners under a total order: the indices of all the constraints, highest first.
    pub fn best(&self, ranking: &[usize]) -> Result<Option<Optimum>> {
        let mut sorted = ranking.to_vec();
        sorted.sort_unstable();
        if !sorted.into_iter().eq(0..self.grammar().constraints().len()) {
            return Err(Error::new(
                ErrorKind::Usage,
                "a total order must have each constraint of the grammar once",
            ));
        }
        Ok(self.cull(ranking.chunks(1), &Order::unranked(ranking.len()))?.pop())
    }

    /// The candidates that win under some total order that fits `order`, by ascending marks.
    pub fn contenders(&self, order: &Order) -> Result<Vec<Optimum>> {
        if order.constraints() != self.grammar().constraints().len() {
            return Err(Error::new(
                ErrorKind::Usage,
                "the order must be over the constraints of the grammar",
            ));
        }
        let mut optima = self.cull(order.blocks().iter().map(Vec::as_slice), order)?;
        optima.sort_by(|a, b| a.violations.cmp(&b.violations));
        Ok(optima)
    }

    /// Culls by one block of constraints after another; within a block, by all orders that fit.
    fn cull<'a>(
        &self,
        blocks: impl Iterator<Item = &'a [usize]>,
        order: &Order,
    ) -> Result<Vec<Optimum>> {
        let (grammar, limits) = (self.grammar(), self.grammar().limits());
        let start = || (Violations::zero(order.constraints()), self.automaton().clone());
        let mut survivors = Vec::from_iter((!self.is_empty()).then(start));
        for block in blocks {
            let machines = Vec::from_iter(grammar.ranked.machines(block.iter().copied()));
            let mut next = Vec::new();
            for (so_far, automaton) in &survivors {
                let optima = match &machines[..] {
                    [(_, Machine::Finite(constraint))] => {
                        let surface = automaton.augmented_product(constraint, limits)?;
                        let labels = surface.label_nodes(limits)?;
                        let winners = surface.prune(&labels)?.without_marks().compact();
                        Vec::from_iter(labels.optimum().map(|marks| (marks.clone(), winners)))
                    }
                    _ => contest::contenders(
                        automaton,
                        machines.iter().cloned(),
                        &order.among(block),
                        limits,
                    )?,
                };
                for (marks, winners) in optima {
                    let of_column = |column| {
                        block
                            .iter()
                            .position(|&own| own == column)
                            .map_or(so_far[column], |at| marks[at])
                    };
                    next.push(((0..so_far.len()).map(of_column).collect(), winners));
                }
                limits.check_results(next.len(), "contenders")?;
            }
            survivors = next;
        }
        Ok(survivors
            .into_iter()
            .map(|(violations, automaton)| Optimum::new(grammar, violations, automaton))
            .collect())
    }
}

impl std::fmt::Debug for Candidates {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Candidates").field("forms", &self.forms(5).ok()).finish()
    }
}
