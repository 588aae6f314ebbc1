//! From attested forms to a ranking and the arguments for it.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::attested::{Datum, by_input};
use super::basis::Columns;
use super::condition::Condition;
use super::demotion::{Algorithm, Demotion, Generality};
use super::pool::{Tie, row};
use super::search::{Conflict, Pair, Search};
use super::source::Source;
use super::tableau::Row;
use crate::base::{IndexMap, IndexSet};
use crate::eval::searcher::unless_too_large;
use crate::eval::trials::Trials;
use crate::{Constraint, Error, ErrorKind, Order, Result, Theory};

/// What some data say about the ranking.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inference {
    /// The constraints that marks, conditions and strata refer to.
    pub constraints: Arc<[Constraint]>,
    /// How the strata were chosen.
    pub algorithm: Algorithm,
    /// The number of distinct data.
    pub data: usize,
    /// Forms that the tableaux give a frequency but that are not among the data: they must lose.
    pub variants: Vec<Datum>,
    /// Why no ranking derives the data, if none does. The fields below are then empty, unless
    /// all that is wrong is that a tableau's winner [ties](Self::ties) with a loser.
    pub conflict: Option<Conflict>,
    /// Strata, highest first, that derive the data however each is ordered within.
    pub strata: Vec<Vec<usize>>,
    /// The skeletal basis: a ranking derives the data if it meets all of these.
    pub arguments: Vec<Argument>,
    /// Attested candidates with an unattested rival that has just the same marks.
    pub ties: Vec<Pair>,
    /// Whether the ranking decides which of several candidates with an attested form is best.
    /// The arguments are then for those that win under the strata, and rankings that break them
    /// may derive the same forms with another structure. Otherwise no such ranking does.
    pub has_hidden_structure: bool,
    /// False if the search for arguments passed a limit. The data may then need more of them, and
    /// [`strata`](Self::strata) has one constraint in each: an order that is known to derive them.
    pub is_complete: bool,
    /// Whether some input has a base that stayed as the grammar's own ranking derives it.
    pub(crate) has_fixed_base: bool,
    /// For a serial, stratal or directional grammar, each stratum's name and constraints.
    pub(crate) levels: Option<Vec<(String, Range<usize>)>>,
}

/// A ranking condition and the evidence for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Argument {
    /// What the ranking must meet.
    pub condition: Condition,
    /// The comparisons that show it, given the other arguments. Empty if it was fixed in advance.
    pub pairs: Vec<Pair>,
}

/// Once the contenders of one input take more searches than this, they are no longer listed.
const MAX_LISTING: usize = 600;

/// Each distinct condition that the data impose, with the first pair that does.
pub(super) type Support = IndexMap<Condition, Option<Pair>>;

/// How a datum's rivals were found.
#[derive(Clone, Copy, PartialEq)]
enum Rivalry {
    Listed,
    Probed,
    Unfinished,
}

impl Source {
    /// Finds a ranking under which each attested form is at least as good as all its rivals.
    ///
    /// Several forms for one input must all win. The monitor advances with each derivation.
    pub fn rank(&self, data: &[Datum], algorithm: Algorithm) -> Result<Inference> {
        if self.theory() != Theory::Ot {
            let message =
                format!("the theory `{}` has weights, and no ranking to find", self.theory());
            return Err(Error::new(ErrorKind::Usage, message)
                .with_hint("find them with `fsot learn`, or add --theory ot"));
        }
        match self.in_passes() {
            Some(grammar) => self.derived_rank(grammar, data, algorithm),
            None => self.rank_listing(data, algorithm, MAX_LISTING),
        }
    }

    /// Compares each datum with its contenders until those of one take more than `most` searches,
    /// and probes for the rivals of the rest.
    pub(super) fn rank_listing(
        &self,
        data: &[Datum],
        algorithm: Algorithm,
        most: usize,
    ) -> Result<Inference> {
        let data = Vec::from_iter(IndexSet::from_iter(self.tidy_data(data)?));
        let mut inference = self.undecided(&data, algorithm);
        let mut search = Search::new(self, &data);
        match search.readings()? {
            Ok(readings) => self.argue(&data, &readings, &search, most, &mut inference)?,
            Err(conflict) => inference.conflict = Some(conflict),
        }
        Ok(inference)
    }

    /// The inference from some distinct data before anything is found.
    pub(super) fn undecided(&self, data: &[Datum], algorithm: Algorithm) -> Inference {
        Inference {
            constraints: self.shared_constraints(),
            algorithm,
            data: data.len(),
            variants: self.variants(data),
            conflict: None,
            strata: Vec::new(),
            arguments: Vec::new(),
            ties: Vec::new(),
            has_hidden_structure: false,
            is_complete: true,
            has_fixed_base: data.iter().any(|datum| self.derives_base(&datum.input)),
            levels: None,
        }
    }

    fn variants(&self, data: &[Datum]) -> Vec<Datum> {
        let mut variants = IndexSet::default();
        for tableau in self.tableaux().into_iter().flat_map(|file| &file.tableaux) {
            let attested = tableau.rows.iter().filter(|row| row.frequency > 0.0);
            variants.extend(attested.map(|row| Datum::new(&tableau.input, &row.form)));
        }
        let inputs: IndexSet<_> = data.iter().map(|datum| &datum.input).collect();
        let data: IndexSet<_> = data.iter().collect();
        variants.retain(|variant| inputs.contains(&variant.input) && !data.contains(variant));
        variants.into_iter().collect()
    }

    /// Compares the readings with all their rivals, and fills in the inference.
    fn argue(
        &self,
        data: &[Datum],
        readings: &[Row],
        search: &Search<'_>,
        most: usize,
        inference: &mut Inference,
    ) -> Result<()> {
        let fixed = Condition::of_order(self.fixed());
        let mut support: Support = fixed.into_iter().map(|condition| (condition, None)).collect();
        let mut generality = Generality::new(self.constraints());
        readings.iter().for_each(|reading| generality.see(&reading.violations));
        let attested = by_input(data);
        let mut add = |support: &mut Support, datum: usize, loser: Row| {
            let winner = &readings[datum];
            let condition = Condition::between(&winner.violations, &loser.violations);
            if inference.algorithm == Algorithm::LowFaithfulness {
                generality.see(&loser.violations);
            }
            let pair =
                |loser| Pair { input: data[datum].input.clone(), winner: winner.clone(), loser };
            if loser.violations == winner.violations {
                inference.ties.push(pair(loser));
            } else {
                support.entry(condition).or_insert_with(|| Some(pair(loser)));
            }
        };
        // The search's losers only show that a ranking exists. Any other that matters wins under
        // the dominations proven so far, and short inputs prove most of them cheaply.
        let mut waiting: Vec<_> = (0..data.len()).collect();
        if !self.is_listed() {
            waiting.sort_by_key(|&datum| data[datum].input.len());
            for &datum in &waiting {
                search
                    .losers(datum)
                    .iter()
                    .for_each(|loser| add(&mut support, datum, loser.clone()));
            }
        }
        let mut size = if self.is_listed() { data.len() } else { 2 };
        let (mut is_listing, mut is_complete) = (true, true);
        while !waiting.is_empty() {
            let batch: Vec<_> = waiting.drain(..size.min(waiting.len())).collect();
            let order = is_listing.then(|| self.dominations(&support)).transpose()?;
            let known = self.trials(&support);
            let rivals = |&at: &usize| {
                let (datum, attested) = (&data[at], &attested[&*data[at].input]);
                let listed = order.as_ref().map(|order| self.few_rivals(&datum.input, order, most));
                Ok(match listed.transpose()?.flatten() {
                    Some(ties) => {
                        (self.rivals(ties, datum, &readings[at], attested)?, Rivalry::Listed)
                    }
                    None => {
                        self.probed_rivals(datum, &readings[at], attested, known.as_ref(), search)?
                    }
                })
            };
            for (&datum, rivals) in
                batch.iter().zip(batch.par_iter().map(rivals).collect::<Vec<Result<_>>>())
            {
                let (losers, rivalry) = rivals?;
                is_listing &= rivalry == Rivalry::Listed;
                is_complete &= rivalry != Rivalry::Unfinished;
                losers.into_iter().for_each(|loser| add(&mut support, datum, loser));
            }
            size *= 2;
        }
        let conditions: Vec<_> = support.keys().cloned().collect();
        let demotion = Demotion::new(self.constraints(), &conditions);
        inference.strata = demotion.strata(inference.algorithm, &generality, self.limits())?;
        if !is_complete {
            // Only the search's own ranking has been tried on all the data.
            inference.strata = search.ranking().iter().map(|&c| vec![c]).collect();
            inference.is_complete = false;
        }
        inference.arguments = self.arguments(&support, &inference.strata.concat())?;
        inference.conflict = self.losing_tie(&inference.ties);
        for Datum { input, form, .. } in data {
            let own = self.pool(input)?.with_form(form)?;
            if own.has_several()? && own.contenders(self.fixed())?.len() > 1 {
                inference.has_hidden_structure = true;
                break;
            }
        }
        Ok(())
    }

    /// A tableau says that its unattested rows lose, and no ranking can make one of `ties` do so.
    /// Data for a grammar only say what is attested.
    fn losing_tie(&self, ties: &[Pair]) -> Option<Conflict> {
        let is_only_reading = |tie: &&Pair| {
            let own = self.pool(&tie.input).and_then(|all| all.with_form(&tie.winner.form));
            own.and_then(|own| own.contenders(self.fixed()))
                .is_ok_and(|readings| readings.len() == 1)
        };
        let tie = ties.iter().filter(|_| self.is_listed()).find(is_only_reading)?;
        Some(Conflict {
            data: vec![Datum::new(&tie.input, &tie.winner.form)],
            pairs: vec![tie.clone()],
        })
    }

    /// The conditions, as they allow trial rankings.
    fn trials(&self, support: &Support) -> Option<Trials> {
        let mut trials = Trials::new(self.fixed(), self.limits()).filter(|_| !self.is_listed())?;
        support
            .values()
            .flatten()
            .for_each(|pair| trials.prefer(&pair.winner.violations, &pair.loser.violations));
        Some(trials)
    }

    /// As [`rivals`](Self::rivals), but only those that add to the `known` conditions.
    fn probed_rivals(
        &self,
        datum: &Datum,
        reading: &Row,
        attested: &[&str],
        known: Option<&Trials>,
        search: &Search<'_>,
    ) -> Result<(Vec<Row>, Rivalry)> {
        let own = self.winner(&datum.input, search.ranking())?;
        let mut rivals = self.rivals(vec![own], datum, reading, attested)?;
        let probed = known.map(|known| unless_too_large(self.probe(datum, reading, known)));
        let (losers, is_complete) = probed.transpose()?.flatten().unwrap_or_default();
        rivals.extend(losers);
        Ok((rivals, if is_complete { Rivalry::Probed } else { Rivalry::Unfinished }))
    }

    /// Of these `ties`, the candidates with another form, which `reading` must beat, and those
    /// that tie with it but are not `attested`.
    fn rivals(
        &self,
        ties: Vec<Tie<'_>>,
        datum: &Datum,
        reading: &Row,
        attested: &[&str],
    ) -> Result<Vec<Row>> {
        let mut rivals = Vec::new();
        for tie in ties {
            if tie.violations == reading.violations {
                let forms = self.unattested(&tie, &datum.input, attested)?;
                rivals.extend(forms.iter().map(|form| row(form, &tie.violations)));
            } else if self.reading(&tie, datum)?.is_none() {
                rivals.push(tie.example()?);
            }
        }
        self.limits().monitor.advance(1);
        Ok(rivals)
    }

    /// The dominations that the conditions state outright.
    fn dominations(&self, support: &Support) -> Result<Order> {
        let conditions: Vec<_> = support.keys().cloned().collect();
        let columns = Columns::new(&conditions, self.constraints().len());
        let mut order = self.fixed().clone();
        for condition in columns.basis(&self.limits().monitor)? {
            if let [high] = condition.higher()[..] {
                let acyclic = condition.lower.iter().all(|low| order.insert(high, low));
                assert!(acyclic);
            }
        }
        Ok(order)
    }

    /// The skeletal basis, from the top of `ranking` down.
    pub(super) fn arguments(&self, support: &Support, ranking: &[usize]) -> Result<Vec<Argument>> {
        let needed = support.iter().filter(|(condition, _)| !condition.is_trivial());
        let (conditions, pairs): (Vec<_>, Vec<_>) =
            needed.map(|(c, pair)| (c.clone(), pair)).unzip();
        let columns = Columns::new(&conditions, self.constraints().len());
        let mut arguments = Vec::new();
        for condition in columns.basis(&self.limits().monitor)? {
            let lower = condition.lower.iter();
            let found = condition.beyond(self.fixed());
            let given = lower.filter(|&c| !found.as_ref().is_some_and(|f| f.lower.contains(c)));
            let given = Condition { higher: condition.higher.clone(), lower: given.collect() };
            if !given.is_trivial() {
                arguments.push(Argument { condition: given, pairs: Vec::new() });
            }
            if let Some(condition) = found {
                let rows = columns.support(&condition).into_iter();
                let pairs = rows.filter_map(|row| pairs[row].clone()).collect();
                arguments.push(Argument { condition, pairs });
            }
        }
        arguments.sort_by_cached_key(|argument| {
            ranking.iter().position(|&c| argument.condition.higher.contains(c))
        });
        Ok(arguments)
    }
}
