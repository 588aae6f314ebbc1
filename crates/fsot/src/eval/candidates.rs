//! Sets of candidates, and the search for the best among them.

mod directed;
mod drawing;
mod generating;

use std::sync::{Arc, OnceLock};

use super::cull::{self, Block};
use super::fold::{Copying, Folded};

use super::{Candidate, forms};

use crate::automata::{Automaton, Count, Label, Listing, Symbol};
use crate::base::text::clean;
use crate::grammar::speller::Speller;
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
    /// With RED. The automaton then lets the copy be of any base, and this holds it to its own.
    copying: Option<Copying>,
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
            copying: None,
        };
        Self { violations, candidates: Candidates(Arc::new(set)) }
    }
}

impl Candidates {
    pub(super) fn from_automaton(
        grammar: &Grammar,
        automaton: Automaton,
        violations: Option<Violations>,
    ) -> Self {
        Self::new(grammar, automaton, violations, None)
    }

    fn new(
        grammar: &Grammar,
        automaton: Automaton,
        violations: Option<Violations>,
        copying: Option<Copying>,
    ) -> Self {
        Self(Arc::new(Set {
            grammar: grammar.clone(),
            automaton: automaton.into(),
            members: None,
            violations,
            copying,
        }))
    }

    /// All the candidates of several sets, at least one, for the same input.
    pub(super) fn union(grammar: &Grammar, sets: &[&Self]) -> Result<Self> {
        let unfolded = Automaton::union(sets.iter().map(|set| set.automaton().clone()));
        let folded =
            sets.iter().filter_map(|set| set.folded().transpose()).collect::<Result<Vec<_>>>()?;
        let strings =
            || Automaton::union(folded.iter().map(|folded| Automaton::clone(&folded.strings)));
        Ok(Self::new(
            grammar,
            unfolded,
            None,
            folded.first().map(|first| Copying::exactly(first.with(strings()))),
        ))
    }

    /// The same set, with an automaton that is empty if it is.
    fn checked(self) -> Result<Self> {
        match &self.0.copying {
            Some(copying) if !copying.frame.meets(self.automaton(), self.grammar().limits())? => {
                Ok(Self::from_automaton(self.grammar(), Automaton::new(0), None))
            }
            _ => Ok(self),
        }
    }

    /// With RED: just these candidates, folded.
    fn folded(&self) -> Result<Option<&Folded>> {
        let Some(Copying { frame, exact }) = &self.0.copying else { return Ok(None) };
        if let Some(known) = exact.get() {
            return Ok(Some(known));
        }
        let strings = frame.product(self.automaton(), self.grammar().limits())?.compact();
        Ok(Some(exact.get_or_init(|| frame.with(strings))))
    }

    /// An automaton with one string for each candidate.
    fn strings(&self) -> Result<&Automaton> {
        Ok(self.folded()?.map_or_else(|| self.automaton(), |folded| &folded.strings))
    }

    /// The grammar that they belong to.
    pub fn grammar(&self) -> &Grammar {
        &self.0.grammar
    }

    /// The automaton, of degree 0, that accepts just these candidates, or an error if they have a
    /// copy: no finite automaton can hold that to its base.
    pub fn exact_automaton(&self) -> Result<&Automaton> {
        match self.0.copying {
            None => Ok(self.automaton()),
            Some(_) => Err(Error::new(
                ErrorKind::Usage,
                "no finite automaton accepts just the candidates of an input with RED",
            )
            .with_hint("take an input without RED, or list the candidates")),
        }
    }

    /// The automaton, of degree 0, that accepts these candidates. For an input with RED it also
    /// accepts strings whose copy is of another base: see [`exact_automaton`](Self::exact_automaton).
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
            None => self.strings()?.count(self.grammar().limits()),
        }
    }

    /// The first `limit` of them, those with the fewest positions first.
    pub fn list(&self, limit: usize) -> Result<Listing<Candidate>> {
        self.symbols(limit)?
            .try_map(|symbols| Candidate::new(self.grammar(), symbols, self.0.violations.as_ref()))
    }

    fn symbols(&self, limit: usize) -> Result<Listing<Vec<Symbol>>> {
        if let Some(members) = &self.0.members {
            return Ok(Listing::cut(members.clone(), limit));
        }
        let listing = self.strings()?.list(limit, self.grammar().limits())?;
        match self.folded()? {
            Some(folded) => listing.try_map(|string| Ok(folded.unfold(string))),
            None => Ok(listing),
        }
    }

    /// The first `limit` distinct forms that they print as, shortest first.
    pub fn forms(&self, limit: usize) -> Result<Listing<String>> {
        self.spelled(&self.grammar().compiled.speller, limit)
    }

    /// The same with what the `annotate` statements add for tableaux, such as subscripts.
    pub(crate) fn annotated_forms(&self, limit: usize) -> Result<Listing<String>> {
        let compiled = &self.grammar().compiled;
        self.spelled(compiled.annotator.as_ref().unwrap_or(&compiled.speller), limit)
    }

    fn spelled(&self, speller: &Speller, limit: usize) -> Result<Listing<String>> {
        /// So few are quicker to spell one by one.
        const FEW: usize = 32;
        let each = |members: &[Vec<Symbol>]| {
            Listing::cut(
                forms::sorted(members.iter().map(|member| speller.spell(member)).collect()),
                limit,
            )
        };
        if let Some(members) = &self.0.members {
            return Ok(each(members));
        }
        let Some(folded) = self.folded()? else {
            return forms::list(self.grammar(), speller, self.automaton(), limit);
        };
        match self.symbols(FEW)? {
            Listing { items, is_cut: false } => Ok(each(&items)),
            _ => forms::list_folded(self.grammar(), speller, (self.automaton(), folded), limit),
        }
    }

    /// If there are infinitely many: positions that can repeat in them without end, as a pattern.
    pub fn repeating(&self) -> Result<Option<String>> {
        let cycle = if self.0.members.is_none() { self.strings()?.find_cycle() } else { None };
        let Some(cycle) = cycle else { return Ok(None) };
        let example =
            |label: &Label| Some(self.grammar().alphabet().spell(&label.first_after(None)?));
        Ok(Some(Vec::from_iter(cycle.iter().filter_map(example)).join(" ")))
    }

    /// Those that print as `form`. There may be several, with different hidden structure, or none.
    ///
    /// A form in square brackets, or one that no candidate prints exactly, is taken as heard:
    /// the kinds of punctuation that it lacks altogether (dots, brackets, hyphens, spaces) may
    /// stand anywhere. Signs between morphemes are passed over if the grammar prints none.
    pub fn with_form(&self, form: &str) -> Result<Self> {
        let automaton =
            forms::matching(self.grammar(), self.automaton(), clean(form).trim(), false)?;
        self.subset(automaton)
    }

    /// Whether one of them prints as just this clean `form`, punctuation and all.
    pub(crate) fn prints_as(&self, form: &str) -> Result<bool> {
        let speller = &self.grammar().compiled.speller;
        Ok(self.0.members.iter().flatten().any(|member| speller.spell(member) == form)
            || !self
                .subset(forms::matching(self.grammar(), self.automaton(), form, true)?)?
                .is_empty())
    }

    /// The automaton of the bytes of their forms.
    pub(crate) fn form_bytes(&self) -> Result<Automaton> {
        if self.0.copying.is_none() {
            return forms::bytes(self.grammar(), self.automaton());
        }
        // Copies are no regular language, so only a finite set of them has an automaton.
        let limits = self.grammar().limits();
        if self.count()?.is_infinite() {
            let error = Error::new(
                ErrorKind::Input,
                "infinitely many forms with a copy cannot be compared",
            );
            return Err(
                error.with_hint("rank Dep-IO and Dep-BR, so that insertion costs something")
            );
        }
        let forms = self.forms(limits.results)?;
        limits.check_results(forms.items.len() + usize::from(forms.is_cut), "forms")?;
        let spell = |form: &String| {
            Automaton::chain(form.bytes().map(|byte| Label::single(&[byte.into()])))
        };
        Ok(Automaton::union(forms.items.iter().map(spell)))
    }

    /// Those that are not in `other`.
    pub fn without(&self, other: &Self) -> Result<Self> {
        let rest = self.strings()?.difference(other.strings()?, self.grammar().limits())?;
        match self.folded()?.filter(|_| !rest.is_empty()) {
            Some(folded) => {
                let copying = Some(Copying::exactly(folded.with(rest)));
                Ok(Self::new(
                    self.grammar(),
                    self.automaton().clone(),
                    self.0.violations.clone(),
                    copying,
                ))
            }
            None => Ok(Self::from_automaton(self.grammar(), rest, self.0.violations.clone())),
        }
    }

    /// Those that `automaton` accepts. It must be trim, and accept no more than theirs does.
    pub(super) fn subset(&self, automaton: Automaton) -> Result<Self> {
        Self::new(self.grammar(), automaton, self.0.violations.clone(), self.same_copying())
            .checked()
    }

    fn same_copying(&self) -> Option<Copying> {
        self.0.copying.as_ref().map(|copying| Copying::within(copying.tightest().clone()))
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
        Ok(Self::new(grammar, self.automaton().clone(), None, self.same_copying()))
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
        let grammar = self.grammar();
        if grammar.is_directional() {
            return self.directed_optima(&Vec::from_iter(blocks), order);
        }
        let blocks = Vec::from_iter(blocks.map(|columns| Block {
            columns: columns.to_vec(),
            machines: grammar.ranked.machines(columns.iter().copied()).collect(),
            order: Some(order.among(columns)),
            weights: None,
        }));
        self.cull_by(&blocks)
    }

    /// Those whose marks no other's bound. Only they can win under positive weights.
    pub(crate) fn unbounded(&self) -> Result<Vec<Optimum>> {
        let columns = Vec::from_iter(0..self.grammar().constraints().len());
        let machines = self.grammar().ranked.machines(columns.clone()).collect();
        self.cull_by(&[Block { columns, machines, order: None, weights: None }])
    }

    /// With RED: those with the least weighted sum of marks, and the marks of one of them.
    pub(super) fn lightest_copies(&self, weights: &[u128]) -> Result<Option<(Violations, Self)>> {
        let (grammar, columns) =
            (self.grammar(), Vec::from_iter((0..weights.len()).filter(|&c| weights[c] > 0)));
        let block = Block {
            machines: grammar.ranked.machines(columns.iter().copied()).collect(),
            order: None,
            weights: Some(columns.iter().map(|&c| weights[c]).collect()),
            columns,
        };
        let Some(best) = self.cull_by(&[block])?.pop() else { return Ok(None) };
        Ok(Some((best.violations, best.candidates.under(grammar)?)))
    }

    fn cull_by(&self, blocks: &[Block]) -> Result<Vec<Optimum>> {
        let (grammar, limits) = (self.grammar(), self.grammar().limits());
        let start = (Violations::zero(grammar.constraints().len()), self.automaton().clone());
        let Some(copying) = &self.0.copying else {
            let start = Vec::from_iter((!self.is_empty()).then_some(start));
            let optima = cull::survivors(start, blocks, limits, |block, strings| {
                block.optima(&strings, limits)
            })?;
            return Ok(optima
                .into_iter()
                .map(|(marks, strings)| Optimum::new(grammar, marks, strings))
                .collect());
        };
        let (unfolded, optima) = cull::with_copies(start, copying, blocks, limits)?;
        let optimum = |(violations, strings): (Violations, Automaton)| {
            let copying = Some(Copying::exactly(copying.frame.with(strings)));
            let candidates =
                Self::new(grammar, unfolded.clone(), Some(violations.clone()), copying);
            Optimum { violations, candidates }
        };
        Ok(optima.into_iter().map(optimum).collect())
    }
}

impl std::fmt::Debug for Candidates {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Candidates").field("forms", &self.forms(5).ok()).finish()
    }
}
