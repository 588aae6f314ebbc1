//! The most marks that a winner can have, over all inputs up to a length.

use super::columns::Columns;
use crate::base::IndexMap;
use crate::{ErrorKind, Grammar, Result};

/// The steps after which longer inputs are no longer examined.
const MAX_STEPS: usize = 1_000_000;

/// Walks all the inputs of each length at once: inputs that reach one column go on together.
pub(crate) struct WinnerBounds {
    columns: Columns,
    letters: Vec<u32>,
    /// For each column that the current length reaches, the largest offsets on the way to it.
    reached: IndexMap<u32, Vec<i64>>,
    most: Vec<u64>,
    steps: usize,
}

impl WinnerBounds {
    pub(crate) fn new(grammar: &Grammar) -> Result<Self> {
        let (mut columns, mut letters) = (Columns::new(grammar, 0, usize::MAX), Vec::new());
        columns.plain_letters(
            &Vec::from_iter(grammar.alphabet().ordinary.iter().map(|segment| segment as u16)),
            &mut letters,
        )?;
        letters.sort_by_key(|&letter| columns.letters[letter as usize].kind);
        letters.dedup_by_key(|letter| columns.letters[*letter as usize].kind);
        let reached = IndexMap::from_iter([(columns.start()?, columns.outcome(0).1.to_vec())]);
        Ok(Self { columns, letters, reached, most: vec![0; grammar.constraints().len()], steps: 0 })
    }

    /// The bounds for inputs of one more segment, unless finding them is too much work.
    pub(crate) fn lengthen(&mut self) -> Result<Option<&[u64]>> {
        self.steps += self.reached.len() * self.letters.len();
        match (self.steps <= MAX_STEPS).then(|| self.advance()) {
            Some(Ok(true)) => Ok(Some(&self.most)),
            Some(Err(error)) if error.kind() != ErrorKind::Limit => Err(error),
            _ => Ok(None),
        }
    }

    /// Returns false on an overflow.
    fn advance(&mut self) -> Result<bool> {
        let sum = |a: &[i64], b: &[i64]| {
            a.iter().zip(b).map(|(a, b)| a.checked_add(*b)).collect::<Option<Vec<_>>>()
        };
        for (column, so_far) in std::mem::take(&mut self.reached) {
            for &letter in &self.letters {
                self.columns.allow(1);
                let step = self.columns.step(column, letter)?;
                let (next, offsets) = self.columns.outcome(step);
                let Some(marks) = sum(&so_far, offsets) else { return Ok(false) };
                let largest = self.reached.entry(next).or_insert_with(|| marks.clone());
                largest
                    .iter_mut()
                    .zip(marks)
                    .for_each(|(largest, marks)| *largest = marks.max(*largest));
            }
        }
        for (&column, so_far) in &self.reached {
            let Some(last) = self.columns.ending(column)? else { continue };
            let Some(marks) = sum(so_far, last) else { return Ok(false) };
            self.most
                .iter_mut()
                .zip(marks)
                .for_each(|(most, marks)| *most = marks.unsigned_abs().max(*most));
        }
        Ok(true)
    }
}
