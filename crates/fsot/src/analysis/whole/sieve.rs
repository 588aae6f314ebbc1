//! The derivation of all inputs at once, a constraint at a time.

use super::branches::{Branch, Grown, Round};
use super::judge::{Judge, Setting};
use super::spelling::Spelling;
use super::strings::Strings;
use super::survivors::Survivors;
use crate::automata::Automaton;
use crate::automata::bits::Bits;
use crate::automata::net::{Effort, Net, affordable};
use crate::automata::relation::{Relation, read, written};
use crate::{Error, ErrorKind, Grammar, Order, Result};

/// The steps that one cull may take, for each state that the limits allow.
const STEPS: usize = 16;
/// The same where the inputs can be narrowed if it fails.
const HASTY_STEPS: usize = 2;

#[derive(Clone)]
pub(super) struct Sieve {
    /// The level that is being culled, then the later ones.
    levels: Vec<Grammar>,
    /// The names of all the levels, if they are strata.
    strata: Vec<String>,
    /// From the grammar's inputs to this level's, unless it is the first.
    earlier: Option<Relation>,
    judges: Vec<Judge>,
    order: Order,
    /// A partial ranking has one for each different outcome of its orders so far. There is none
    /// if automata do not apply to the grammar.
    branches: Vec<Branch>,
    are_inputs_finite: bool,
    is_hasty: bool,
    /// Why it cannot go on.
    obstacle: Option<Error>,
    /// The column of the judge that has just culled, if there was only one.
    latest: Option<usize>,
}

/// An allowance for one cull, or for work of its size.
pub(super) fn effort(grammar: &Grammar) -> Effort<'_> {
    Effort::new(grammar.limits(), STEPS)
}

/// Why automata cannot stand for the grammar's derivations, if they cannot.
fn unsuited(grammar: &Grammar) -> Option<&'static str> {
    let positions = &grammar.compiled.generator.positions;
    let has_bonds = grammar.alphabet().bonds.is_some_and(|at| positions.values_at(at).len() > 1);
    if grammar.is_serial() {
        Some("its steps can repeat any number of times")
    } else if grammar.strata().len() > 1 && !grammar.alphabet().has_bare_inputs() {
        Some("its strata hand on more than segments")
    } else {
        has_bonds.then_some("its GEN can fuse, split or exchange segments")
    }
}

impl Sieve {
    pub(super) fn new(grammar: &Grammar) -> Result<Self> {
        if grammar.theory().is_probabilistic() {
            let message = format!("`{}` gives forms probabilities, not winners", grammar.theory());
            return Err(Error::new(ErrorKind::Usage, message)
                .with_hint("ask about the whole language with --theory ot or --theory hg"));
        }
        let mut sieve = Self {
            levels: grammar.levels(),
            strata: grammar.strata().into_iter().map(str::to_owned).collect(),
            earlier: None,
            judges: Vec::new(),
            order: Order::unranked(0),
            branches: Vec::new(),
            are_inputs_finite: false,
            is_hasty: false,
            obstacle: None,
            latest: None,
        };
        let cause = match unsuited(grammar) {
            None => affordable(sieve.begin())?.is_none().then_some("its GEN is too large"),
            cause => cause,
        };
        sieve.obstacle = cause.map(|cause| {
            let message = format!("this grammar cannot be made one transducer, since {cause}");
            Error::new(ErrorKind::Usage, message)
        });
        Ok(sieve)
    }

    /// If `is_hasty`, it gives up sooner until it is [`narrowed`](Self::narrowed).
    pub(super) fn hasty(self, is_hasty: bool) -> Self {
        Self { is_hasty, ..self }
    }

    /// Takes up all the candidates of the current level.
    fn begin(&mut self) -> Result<()> {
        let grammar = &self.levels[0];
        let (alphabet, effort) = (grammar.alphabet(), &effort(grammar));
        (self.judges, self.order) = Judge::all(grammar)?;
        let inputs = grammar.with_bare_inputs(self.earlier.is_some())?;
        let all = Survivors::new(&inputs, alphabet, effort)?;
        let survivors = all.within(grammar.generator(), alphabet, effort)?;
        self.branches = vec![Branch { judged: Bits::default(), survivors }];
        Ok(())
    }

    pub(super) fn grammar(&self) -> &Grammar {
        &self.levels[0]
    }

    /// Whether just the winners are left.
    pub(super) fn is_done(&self) -> bool {
        self.levels.len() == 1 && self.is_level_done()
    }

    fn is_level_done(&self) -> bool {
        self.branches.iter().map(|branch| branch.judged.len()).min() == Some(self.judges.len())
    }

    /// Why it is stuck, with a remedy.
    pub(super) fn refusal(&self, hint: &str) -> Error {
        let unknown = || Error::new(ErrorKind::Limit, "this needs more work than the limits allow");
        self.obstacle.clone().unwrap_or_else(unknown).with_hint(hint)
    }

    /// The same in a clause.
    pub(super) fn cause(&self) -> String {
        self.refusal("").diagnostics()[0].message.clone()
    }

    /// The constraint that has just culled, if it is the same under every order.
    pub(super) fn latest(&self) -> Option<&str> {
        let is_constraint = self.grammar().weights().is_none();
        Some(&self.grammar().constraints()[self.latest.filter(|_| is_constraint)?].name)
    }

    /// Culls to the end, and says whether it got there.
    pub(super) fn finish(&mut self) -> Result<bool> {
        while self.step()? {}
        Ok(self.is_done())
    }

    /// Culls once more, unless it is done or stuck.
    pub(super) fn step(&mut self) -> Result<bool> {
        if self.is_done() || self.obstacle.is_some() {
            return Ok(false);
        }
        self.latest = None;
        if self.is_level_done() {
            if let Some(next) = affordable(self.next_level())? {
                *self = next;
                return Ok(true);
            }
            let message = "the strata of this grammar are too large to compose";
            self.obstacle = Some(Error::new(ErrorKind::Limit, message));
            return Ok(false);
        }
        let mut culled = self.culled()?;
        // The earlier levels may never give this one the inputs that are hard for it.
        if culled.is_err()
            && self.earlier.is_some()
            && let Some(confined) = affordable(self.clone().confined())?
        {
            culled = confined.culled()?;
        }
        match culled {
            Ok(branches) => {
                let before = std::mem::replace(&mut self.branches, branches);
                if let ([before], [after]) = (&before[..], &self.branches[..]) {
                    let new = after.judged.minus(&before.judged);
                    self.latest = new.first_from(0).filter(|_| new.len() == 1);
                }
            }
            Err(obstacle) => self.obstacle = Some(self.locate(obstacle)),
        }
        Ok(self.obstacle.is_none())
    }

    fn locate(&self, obstacle: Error) -> Error {
        match self.strata.iter().nth_back(self.levels.len() - 1) {
            Some(name) => obstacle.with_context(format!("at the stratum `{name}`")),
            None => obstacle,
        }
    }

    fn culled(&self) -> Result<Grown> {
        let (grammar, judges, order) = (self.grammar(), &self.judges, &self.order);
        let is_decisive = self.levels.len() == 1 && self.earlier.is_none();
        let setting = Setting { are_inputs_finite: self.are_inputs_finite, is_decisive };
        let effort = Effort::new(grammar.limits(), if self.is_hasty { HASTY_STEPS } else { STEPS });
        Round { grammar, judges, order, setting, effort }.after(&self.branches)
    }

    fn next_level(&self) -> Result<Self> {
        let effort = &effort(self.grammar());
        let relation = self.joined(effort, |survivors| survivors.relation(effort))?;
        let mut next = self.clone();
        next.levels.remove(0);
        next.earlier = Some(self.after_earlier(relation.least(effort)?, effort)?);
        next.begin()?;
        // An input fails as a whole if any of its winners has no candidate at the next level.
        let segments = 1..self.grammar().alphabet().segments.len() as u32;
        let rejected = next.branches[0].survivors.inputs(effort)?.complement(&segments, effort)?;
        if let Some(earlier) = &mut next.earlier {
            let failing = earlier.filtered(&rejected, effort, written)?.minimal(effort, read)?;
            *earlier = earlier.filtered(&failing.complement(&segments, effort)?, effort, read)?;
        }
        if self.are_inputs_finite { next.confined() } else { Ok(next) }
    }

    /// With just the candidates of what the earlier levels can give.
    fn confined(mut self) -> Result<Self> {
        let grammar = self.grammar().clone();
        if let Some(earlier) = &self.earlier {
            let inputs = earlier.minimal(&effort(&grammar), written)?;
            self.keep_inputs(&inputs)?;
        }
        Ok(self)
    }

    fn keep_inputs(&mut self, inputs: &Strings) -> Result<()> {
        let grammar = &self.levels[0];
        for Branch { survivors, .. } in &mut self.branches {
            *survivors = survivors.of_inputs(inputs, grammar.alphabet(), &effort(grammar))?;
        }
        self.are_inputs_finite = inputs.is_finite();
        Ok(())
    }

    /// The same for some of the inputs alone, and no longer stuck. None if that cannot be had.
    pub(super) fn narrowed(&self, inputs: &Strings) -> Result<Option<Self>> {
        if self.branches.is_empty() {
            return Ok(None);
        }
        let mut narrowed = Self { obstacle: None, is_hasty: false, ..self.clone() };
        affordable(match &self.earlier {
            None => narrowed.keep_inputs(inputs).map(|()| narrowed),
            Some(earlier) => earlier
                .filtered(inputs, &effort(self.grammar()), read)
                .and_then(|earlier| Self { earlier: Some(earlier), ..narrowed }.confined()),
        })
    }

    /// [`narrowed`](Self::narrowed) to the inputs of at most `length` segments.
    pub(super) fn up_to(&self, length: usize) -> Result<Option<Self>> {
        affordable(self.all_inputs(Some(length)))?.map_or(Ok(None), |short| self.narrowed(&short))
    }

    /// Every string of segments that could be an input, of at most `longest`.
    pub(super) fn all_inputs(&self, longest: Option<usize>) -> Result<Strings> {
        let segments = Vec::from_iter(self.grammar().input_segments().iter());
        Strings::over(segments.into_iter(), longest, &effort(self.grammar()))
    }

    /// Inputs that include all with a winner that `filter` accepts: just those, once it is done.
    pub(super) fn inputs_with(&self, filter: Option<&Automaton>) -> Result<Strings> {
        if self.branches.is_empty() || self.levels.len() > 1 {
            return self.all_inputs(None);
        }
        let (alphabet, effort) = (self.grammar().alphabet(), &effort(self.grammar()));
        let own = self.joined(effort, |survivors| match filter {
            Some(filter) => survivors.within(filter, alphabet, effort)?.inputs(effort),
            None => survivors.inputs(effort),
        })?;
        let own = own.minimal(effort, Some)?;
        match &self.earlier {
            Some(earlier) => earlier.filtered(&own, effort, written)?.minimal(effort, read),
            None => Ok(own),
        }
    }

    /// The survivors of the last level that `filter` accepts.
    pub(super) fn candidates_with(&self, filter: &Automaton) -> Result<Automaton> {
        let (alphabet, effort) = (self.grammar().alphabet(), &effort(self.grammar()));
        let accepted =
            |own: &Branch| Ok(own.survivors.within(filter, alphabet, effort)?.automaton());
        Ok(Automaton::union(self.branches.iter().map(accepted).collect::<Result<Vec<_>>>()?))
    }

    /// From the inputs to the forms of the survivors of the last level.
    pub(super) fn spelling(&self) -> Result<Spelling> {
        let (effort, mut texts) = (&Effort::unbounded(self.grammar().limits()), Vec::new());
        let relation = self.joined(effort, |survivors| {
            let spelling = Spelling::of(self.grammar(), &survivors.automaton(), effort)?;
            texts = spelling.texts;
            Ok(spelling.relation)
        })?;
        Ok(Spelling { relation: self.after_earlier(relation, effort)?, texts })
    }

    /// The survivors, if there is one level and one branch.
    pub(super) fn survivors(&self) -> Option<&Survivors> {
        let [only] = &self.branches[..] else { return None };
        (self.levels.len() == 1 && self.earlier.is_none()).then_some(&only.survivors)
    }

    /// The judges that have yet to cull those [`survivors`](Self::survivors), if their order is total.
    pub(super) fn waiting(&self) -> Option<Vec<&Judge>> {
        self.survivors().filter(|_| self.order.is_total())?;
        let left =
            self.order.linear().into_iter().filter(|&c| !self.branches[0].judged.contains(c));
        Some(left.map(|at| &self.judges[at]).collect())
    }

    /// Takes over the step of a sieve that had the same survivors and the same next judge.
    pub(super) fn follow(&mut self, other: &Self) {
        self.obstacle.clone_from(&other.obstacle);
        if other.obstacle.is_none() {
            let Branch { judged, survivors } = &mut self.branches[0];
            judged.insert(self.order.linear()[judged.len()]);
            survivors.clone_from(&other.branches[0].survivors);
        }
    }

    fn joined<L: Copy + Ord + std::hash::Hash>(
        &self,
        effort: &Effort<'_>,
        mut each: impl FnMut(&Survivors) -> Result<Net<L>>,
    ) -> Result<Net<L>> {
        let parts = self.branches.iter().map(|branch| each(&branch.survivors));
        Net::union(&parts.collect::<Result<Vec<_>>>()?, effort)
    }

    fn after_earlier(&self, relation: Relation, effort: &Effort<'_>) -> Result<Relation> {
        match &self.earlier {
            Some(earlier) => earlier.then(&relation, effort),
            None => Ok(relation),
        }
    }
}
