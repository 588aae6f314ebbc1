//! Tableaux made ready for analysis: checked, indexed, and with their columns in ranking order.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::source::{dominations, no_candidate};
use super::tableau::{Row, Tableau, Tableaux};
use crate::base::text::{clean, did_you_mean, excerpt};
use crate::base::theory::Weighing;
use crate::{Error, ErrorKind, Order, Ranking, Result, Theory, Weights};

#[derive(Debug)]
pub(super) struct Listed {
    /// All the columns, for the next ranking.
    original: Arc<Tableaux>,
    ranked: Arc<Tableaux>,
    /// The ranking for when no weights are in use.
    ranking: Option<Ranking>,
    inputs: FxHashMap<String, usize>,
}

impl Listed {
    pub(super) fn new(mut file: Tableaux) -> Result<Self> {
        file.check_shape()?;
        let mut inputs = FxHashMap::default();
        let mut repeats: FxHashMap<String, usize> = FxHashMap::default();
        for (index, tableau) in file.tableaux.iter_mut().enumerate() {
            let input = clean(&tableau.input).trim().to_owned();
            tableau.input.clone_from(&input);
            while inputs.contains_key(&tableau.input) {
                let number = repeats.entry(input.clone()).and_modify(|n| *n += 1).or_insert(2);
                tableau.input = format!("{input} ({number})");
            }
            inputs.insert(tableau.input.clone(), index);
            tableau.rows.iter_mut().for_each(|row| row.form = clean(&row.form).trim().to_owned());
        }
        let original = Arc::new(file);
        let ranking = original.ranking.clone();
        let ranked = match ranking.is_some() || original.weighing.in_use().is_some() {
            true => Arc::new(arrange(&original, ranking.clone(), original.weighing.clone())?),
            false => Arc::clone(&original),
        };
        Ok(Self { original, ranked, ranking, inputs })
    }

    pub(super) fn with_weights(&self, text: &str) -> Result<Self> {
        let known = Vec::from_iter(self.original.names().into_iter().map(str::to_owned));
        let weighing = &self.ranked.weighing;
        self.with_weighing(weighing.with_weights(Weights::parse(
            text,
            &known,
            weighing.allows_negative(),
        )?))
    }

    pub(super) fn with_weighing(&self, weighing: Weighing) -> Result<Self> {
        self.arranged(self.ranking.clone(), weighing)
    }

    fn arranged(&self, ranking: Option<Ranking>, weighing: Weighing) -> Result<Self> {
        let ranked = Arc::new(arrange(&self.original, ranking.clone(), weighing)?);
        Ok(Self {
            original: Arc::clone(&self.original),
            ranked,
            ranking,
            inputs: self.inputs.clone(),
        })
    }

    pub(super) fn with_ranking(&self, text: &str) -> Result<Self> {
        // `...` follows the present ranking.
        let ranked = self.ranked.constraints.iter().chain(&self.original.constraints);
        let mut known: indexmap::IndexSet<_> = ranked.map(|column| &column.name).collect();
        known.retain(|&name| self.original.constraints.iter().any(|column| column.name == *name));
        let ranking = Ranking::parse(text, &known.into_iter().collect::<Vec<_>>())?;
        self.arranged(Some(ranking), self.ranked.weighing.reranked())
    }

    pub(super) fn tableaux(&self) -> &Tableaux {
        &self.ranked
    }

    /// The tableau for `input`, which may have slashes that the file lacks.
    pub(super) fn find(&self, input: &str) -> Option<&Tableau> {
        let find = |input: &str| self.inputs.get(input);
        let cleaned = || {
            let input = clean(input);
            find(input.trim()).or_else(|| find(input.trim().trim_matches('/')))
        };
        find(input).or_else(cleaned).map(|&index| &self.ranked.tableaux[index])
    }

    /// The candidates for `input`, at least one.
    pub(super) fn rows(&self, input: &str) -> Result<&[Row]> {
        let Some(Tableau { rows, .. }) = self.find(input) else {
            let message = format!("there is no tableau for `{}`", excerpt(input));
            let hint = did_you_mean(input, self.inputs.keys());
            return Err(Error::new(ErrorKind::Input, message)
                .with_hint(hint.as_deref().unwrap_or("write the input as the file does")));
        };
        if rows.is_empty() { Err(no_candidate(input)) } else { Ok(rows) }
    }
}

/// The tableaux with one column for each constraint or pool of the weights in use, or else of
/// `ranking`, in that order.
fn arrange(file: &Tableaux, ranking: Option<Ranking>, weighing: Weighing) -> Result<Tableaux> {
    let ranking = match (weighing.in_use(), ranking) {
        (Some(weights), _) => weights.ranking(weighing.theory == Theory::StochasticOt)?,
        (None, Some(ranking)) => ranking,
        (None, None) => return Ok(Tableaux { weighing, ..file.clone() }),
    };
    let pools = file.ranked_columns(&ranking)?;
    let (constraints, tableaux) = file.pooled(&pools, ranking.names())?;
    let places: Vec<_> = (0..file.constraints.len())
        .map(|c| pools.iter().position(|pool| pool[..] == [c]))
        .collect();
    let mut fixed = Order::unranked(pools.len());
    let acyclic =
        dominations(&file.fixed, &places).iter().all(|&(low, high)| fixed.insert(high, low));
    assert!(acyclic);
    Ok(Tableaux { constraints, tableaux, ranking: Some(ranking), fixed, weighing })
}
