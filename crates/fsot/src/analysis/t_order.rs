//! Implicational universals: the t-order of Anttila & Andrus (2006).

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::typology::Typology;
use crate::automata::bits::Bits;
use crate::base::IndexMap;
use crate::{Error, ErrorKind, Result};

/// Which mappings entail which, in every language of a typology.
///
/// One mapping entails another if they are in one group, or a chain of implications leads from
/// its group to the other's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TOrder {
    /// The mappings, grouped by the languages that have them.
    pub groups: Vec<MappingGroup>,
    /// Pairs of groups: every language with the first has the second. None follows from others.
    pub implications: Vec<(usize, usize)>,
}

/// Mappings from input to forms that occur in just the same languages.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MappingGroup {
    /// Each an index into [`Typology::inputs`], and the index of one of that input's contenders.
    /// Contenders with the same forms are one mapping, and the first stands for them.
    pub mappings: Vec<(usize, usize)>,
    /// The number of languages that have them.
    pub languages: usize,
}

impl Typology {
    /// The implicational universals of these languages.
    pub fn t_order(&self) -> Result<TOrder> {
        let mut groups: IndexMap<Bits, Vec<(usize, usize)>> = IndexMap::default();
        for (input, contenders) in self.inputs.iter().enumerate() {
            self.limits.check(0, groups.len() * self.languages.len() / 8)?;
            let mut having = vec![Bits::default(); contenders.contenders.len()];
            for (index, language) in self.languages.iter().enumerate() {
                let winner = language.winners.get(input).and_then(|&won| having.get_mut(won));
                winner.ok_or_else(altered)?.insert(index);
            }
            let mut alike: IndexMap<_, (usize, Bits)> = IndexMap::default();
            for (index, (contender, languages)) in
                contenders.contenders.iter().zip(having).enumerate()
            {
                // Lists that are cut may go on differently.
                let look =
                    (BTreeSet::from_iter(&contender.forms), contender.is_cut.then_some(index));
                alike.entry(look).or_insert((index, Bits::default())).1.insert_all(&languages);
            }
            for (first, languages) in alike.into_values() {
                groups.entry(languages).or_default().push((input, first));
            }
        }
        let sets: Vec<_> = groups.keys().collect();
        let sizes: Vec<_> = sets.iter().map(|set| set.len()).collect();
        let nearest_supersets = |from: usize| {
            self.limits.monitor.check()?;
            let sample = sets[from].iter().next().unwrap_or_default();
            let mut supersets: Vec<_> = (0..sets.len())
                .filter(|&to| sizes[to] > sizes[from] && sets[to].contains(sample))
                .filter(|&to| sets[from].is_subset(sets[to]))
                .collect();
            supersets.sort_by_key(|&to| sizes[to]);
            let mut nearest: Vec<(usize, usize)> = Vec::new();
            for to in supersets {
                if !nearest.iter().any(|&(_, between)| sets[between].is_subset(sets[to])) {
                    nearest.push((from, to));
                }
            }
            nearest.sort_unstable();
            Ok(nearest)
        };
        let each: Result<Vec<_>> = (0..sets.len()).into_par_iter().map(nearest_supersets).collect();
        let group = |(mappings, languages)| MappingGroup { mappings, languages };
        let groups = groups.into_values().zip(sizes).map(group).collect();
        Ok(TOrder { groups, implications: each?.concat() })
    }
}

fn altered() -> Error {
    Error::new(ErrorKind::Usage, "the typology's languages do not match its inputs")
        .with_hint("compute the typology again")
}
