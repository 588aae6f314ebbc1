//! The most marks that a winner can have, over all inputs up to a length.

use std::collections::BTreeMap;

use super::columns::Columns;
use crate::base::IndexMap;
use crate::grammar::alphabet::INPUT;
use crate::{ErrorKind, Grammar, Result};

/// The steps after which longer inputs are no longer examined.
const MAX_STEPS: usize = 1_000_000;

/// Walks all the inputs of each length at once: inputs that reach one column go on together.
pub(crate) struct WinnerBounds {
    columns: Columns,
    /// One of each kind.
    letters: Vec<u32>,
    /// For each column that inputs of `length` reach, the largest offsets on the way to it.
    reached: IndexMap<u32, Vec<i64>>,
    length: usize,
    most: Vec<u64>,
    steps: usize,
}

impl WinnerBounds {
    pub(crate) fn new(grammar: &Grammar) -> Result<Self> {
        let degree = grammar.constraints().len();
        let mut columns = Columns::new(grammar, degree, usize::MAX);
        let segments =
            grammar.compiled.generator.positions.values_at(INPUT).and(&grammar.alphabet().ordinary);
        let mut by_kind = BTreeMap::new();
        for number in segments.iter().map(|segment| segment as u32) {
            by_kind.entry(columns.letter(number)?.kind).or_insert(number);
        }
        Ok(Self {
            columns,
            letters: by_kind.into_values().collect(),
            reached: IndexMap::default(),
            length: 0,
            most: vec![0; degree],
            steps: 0,
        })
    }

    /// The bounds for inputs of up to `length` segments, unless finding them is too much work.
    pub(crate) fn up_to(&mut self, length: usize) -> Result<Option<&[u64]>> {
        while self.length < length {
            self.steps += self.reached.len() * self.letters.len();
            match (self.steps <= MAX_STEPS && !self.letters.is_empty()).then(|| self.advance()) {
                Some(Ok(true)) => {}
                Some(Err(error)) if error.kind() != ErrorKind::Limit => return Err(error),
                _ => return Ok(None),
            }
        }
        Ok(Some(&self.most))
    }

    /// Goes on by one segment, or starts again with one more constraint violable. Returns false
    /// on an overflow.
    fn advance(&mut self) -> Result<bool> {
        if self.length == 0 {
            self.reached =
                IndexMap::from_iter([(self.columns.start()?, self.columns.outcome(0).1.to_vec())]);
        }
        self.length += 1;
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
            let Some(last) = self.columns.ending(column)? else {
                if self.columns.relax() {
                    self.length = 0;
                    break;
                }
                continue;
            };
            let Some(marks) = sum(so_far, last) else { return Ok(false) };
            // The marks are those of the lowest constraints; the others have none.
            for (most, marks) in self.most.iter_mut().rev().zip(marks.into_iter().rev()) {
                *most = marks.unsigned_abs().max(*most);
            }
        }
        Ok(true)
    }
}
