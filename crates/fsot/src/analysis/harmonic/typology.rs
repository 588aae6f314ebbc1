//! Every language that some positive weights give.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::program::{Demand, Solution};
use super::space::Space;
use super::whole::Whole;
use crate::analysis::{Language, Source, Typology};
use crate::base::IndexMap;
use crate::{Limits, Result};

/// How many neighbouring prefixes share what they learn, and how many conflicts they keep for a
/// contender.
const NEIGHBOURS: usize = 512;
const MAX_CONFLICTS: usize = 48;

/// A language as far as the first few inputs go.
#[derive(Clone)]
struct Prefix {
    winners: Vec<usize>,
    /// The inputs for which it had a choice. The other winners follow from theirs.
    decisive: Vec<usize>,
    solution: Solution,
}

/// For each contender of one input, winners of earlier inputs that rule it out together.
type Conflicts = Vec<Vec<Vec<(usize, usize)>>>;

struct Demands<'a> {
    fixed: Vec<Demand<'a>>,
    /// By input and contender: that it wins.
    winning: Vec<Vec<Demand<'a>>>,
}

impl Source {
    pub(in crate::analysis) fn harmonic_typology(
        &self,
        inputs: &[impl AsRef<str>],
    ) -> Result<Typology> {
        let (space, limits) = (Space::new(self)?, self.limits());
        let (found, skipped) = self.for_each_input(inputs, "contenders", |input| {
            space.contenders(input).map(|found| (found.1.len(), found))
        })?;
        let (inputs, points): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        let demands = Demands::new(&space, &points);
        let prefixes =
            demands.languages(space.solve([])?.expect("fixed rankings have no cycle"), limits)?;
        let ranked =
            (!space.keeps_weights()).then(|| self.ranked_languages(&inputs, || ())).transpose()?;
        let by_winners: IndexMap<_, _> =
            ranked.iter().flatten().map(|own| (&own.winners, own)).collect();
        let finish = |prefix: Prefix| {
            let weights = Some(space.weights(&prefix.solution, demands.of(&prefix)));
            let known = by_winners.get(&prefix.winners).map(|&own| own.clone());
            let in_ot = ranked.is_some().then_some(known.is_some());
            Language { weights, in_ot, ..known.unwrap_or_else(|| Language::new(prefix.winners)) }
        };
        let languages: Vec<_> = prefixes.into_par_iter().map(finish).collect();
        Ok(Typology::new(self, inputs, skipped, languages))
    }
}

impl<'a> Demands<'a> {
    fn new(space: &'a Space<'_>, points: &'a [Vec<Vec<Whole>>]) -> Self {
        let of_input = |(input, all): (usize, &'a Vec<Vec<Whole>>)| {
            let each = || all.iter().map(Vec::as_slice);
            each().map(|own| Demand::to_beat(own, each(), &space.mark, input)).collect()
        };
        Self { fixed: space.fixed(), winning: points.iter().enumerate().map(of_input).collect() }
    }

    /// What makes a prefix's winners win, the latest first.
    fn of(&self, prefix: &Prefix) -> impl Iterator<Item = &Demand<'a>> + Clone {
        prefix.decisive.iter().rev().map(|&input| &self.winning[input][prefix.winners[input]])
    }

    fn languages(&self, solution: Solution, limits: &Limits) -> Result<Vec<Prefix>> {
        let bytes = solution.bytes() + self.winning.len() * size_of::<usize>();
        let mut prefixes = vec![Prefix { winners: Vec::new(), decisive: Vec::new(), solution }];
        for contenders in &self.winning {
            let total = AtomicUsize::new(0);
            let extend = |neighbours: Vec<Prefix>| {
                let (mut conflicts, mut longer) = (vec![Vec::new(); contenders.len()], Vec::new());
                for prefix in neighbours {
                    let more = self.extend(prefix, &mut conflicts, limits)?;
                    let total = total.fetch_add(more.len(), Relaxed) + more.len();
                    limits.check_results(total, "languages")?;
                    limits.check(0, total.saturating_mul(bytes))?;
                    longer.extend(more);
                }
                Ok(longer)
            };
            let longer = prefixes.into_par_iter().chunks(NEIGHBOURS).map(extend);
            prefixes = longer.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
            limits.monitor.advance(1);
        }
        Ok(prefixes)
    }

    /// One longer prefix for each contender for the next input that can win with the winners so far.
    fn extend(
        &self,
        mut prefix: Prefix,
        conflicts: &mut Conflicts,
        limits: &Limits,
    ) -> Result<Vec<Prefix>> {
        let (input, mut possible) = (prefix.winners.len(), Vec::new());
        for (index, (own, known)) in self.winning[input].iter().zip(conflicts).enumerate() {
            let applies = |conflict: &Vec<(usize, usize)>| {
                conflict.iter().all(|&(earlier, winner)| prefix.winners[earlier] == winner)
            };
            if let Some(at) = known.iter().position(applies) {
                known[..=at].rotate_right(1);
                continue;
            }
            let all = [own].into_iter().chain(self.of(&prefix)).chain(&self.fixed);
            match prefix.solution.clone().meeting(all, &limits.monitor)? {
                Ok(solution) => possible.push((index, solution)),
                Err(proof) => {
                    let earlier = proof.into_iter().filter(|&earlier| earlier < input);
                    known.truncate(MAX_CONFLICTS);
                    known.insert(
                        0,
                        earlier.map(|earlier| (earlier, prefix.winners[earlier])).collect(),
                    );
                }
            }
        }
        if let [(only, _)] = possible[..] {
            // It wins outright wherever the earlier winners do.
            prefix.winners.push(only);
            return Ok(vec![prefix]);
        }
        let branch = |(index, solution)| Prefix {
            winners: [&prefix.winners[..], &[index]].concat(),
            decisive: [&prefix.decisive[..], &[input]].concat(),
            solution,
        };
        Ok(possible.into_iter().map(branch).collect())
    }
}
