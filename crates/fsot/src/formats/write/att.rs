//! The precompiled hierarchy as AT&T text, for OpenFst and HFST.
//!
//! Those tools have one number for a weight, so a vector of marks is packed: a constraint's mark
//! weighs more than all the marks that a *winner* can have on lower constraints. Then a rival
//! that loses anywhere is heavier than the winner, whatever its other marks.

use std::fmt::Write;

use crate::automata::Symbol;
use crate::base::IndexSet;
use crate::eval::fast::bounds::WinnerBounds;
use crate::grammar::alphabet::{INPUT, OUTPUT};
use crate::{Error, ErrorKind, Grammar, Result};

/// HFST's name for the empty symbol. OpenFst takes any name for symbol 0.
pub(in crate::formats) const EPSILON: &str = "@0@";
const MAX_LENGTH: usize = 1_000;

/// A weighted transducer from inputs to candidates whose shortest paths are the winners.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AttExport {
    /// The arcs and final states. An output symbol is a segment with its tier values: `a[nucleus]`.
    pub transducer: String,
    /// The table of input symbols.
    pub input_symbols: String,
    /// The table of output symbols.
    pub output_symbols: String,
    /// The weight of one mark of each constraint.
    pub weights: Vec<u64>,
    /// The shortest paths are exactly the winners for every input of up to this many segments.
    pub exact_length: usize,
}

/// The floating-point numbers that will hold the weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// 32 bits: the default of OpenFst and HFST.
    Single,
    /// 64 bits.
    Double,
}

impl Grammar {
    /// Exports the hierarchy. Fails where no such transducer is exact, as for gradient alignment.
    pub fn to_att(&self, precision: Precision) -> Result<AttExport> {
        let refusal =
            |message: &str, hint| Err(Error::new(ErrorKind::Usage, message).with_hint(hint));
        if self.theory() != crate::Theory::Ot {
            return refusal("only a ranking can be exported", "add --theory ot");
        }
        if !self.ranking().order().is_total() {
            return refusal(
                "one set of weights cannot stand for a partial ranking",
                "rank all the constraints",
            );
        }
        if self.alphabet().tiers().any(|(_, tier)| tier.side == INPUT) {
            return refusal(
                "only a grammar whose inputs are plain segments can be exported",
                "remove `read`, `morphemes` and `autosegments`",
            );
        }
        let hierarchy = self.hierarchy()?;
        let ceiling = 1
            << if precision == Precision::Double {
                f64::MANTISSA_DIGITS
            } else {
                f32::MANTISSA_DIGITS
            };
        let (mut bounds, mut weights, mut exact_length) = (WinnerBounds::new(self)?, Vec::new(), 0);
        while exact_length < MAX_LENGTH
            && let Some(packed) =
                bounds.up_to(exact_length + 1)?.and_then(|most| pack(most, ceiling))
        {
            (weights, exact_length) = (packed, exact_length + 1);
        }
        if exact_length == 0 {
            return refusal(
                "the marks of these constraints do not fit into one number",
                "try double precision, or fewer constraints",
            );
        }
        // A weight past the ceiling is on no winner's path, so it may be rounded.
        let weight = |marks: &[u64]| {
            marks
                .iter()
                .zip(&weights)
                .map(|(&marks, &weight)| marks as f64 * weight as f64)
                .fold(0.0, |a, b| a + b)
        };
        let mut tables = [(); 2].map(|()| IndexSet::from_iter([EPSILON.to_owned()]));
        let mut transducer = String::new();
        for state in hierarchy.states() {
            for arc in hierarchy.arcs(state) {
                for symbol in arc.label.symbols() {
                    let [input, output] = self.att_symbols(&symbol);
                    // Writing to a string cannot fail.
                    let _ = writeln!(
                        transducer,
                        "{}\t{}\t{input}\t{output}\t{}",
                        state.index(),
                        arc.target.index(),
                        weight(&arc.marks)
                    );
                    tables[OUTPUT].insert(output);
                    self.limits().check(0, transducer.len())?;
                }
            }
            transducer.extend(
                hierarchy
                    .final_marks(state)
                    .map(|marks| format!("{}\t{}\n", state.index(), weight(marks))),
            );
        }
        tables[INPUT].extend(self.segments().into_iter().map(str::to_owned));
        let [input_symbols, output_symbols] = tables.map(|table| {
            table.iter().enumerate().map(|(id, name)| format!("{name}\t{id}\n")).collect()
        });
        Ok(AttExport { transducer, input_symbols, output_symbols, weights, exact_length })
    }

    fn att_symbols(&self, symbol: &Symbol) -> [String; 2] {
        let position = crate::Position::new(self, symbol);
        let values = Vec::from_iter(position.tiers().filter_map(|(_, value)| value));
        let tiers =
            if values.is_empty() { String::new() } else { format!("[{}]", values.join(",")) };
        [
            position.input().unwrap_or(EPSILON).to_owned(),
            position.output().unwrap_or(EPSILON).to_owned() + &tiers,
        ]
    }
}

/// The weights for winners with at most these marks, if all their sums stay below `ceiling`.
fn pack(most: &[u64], ceiling: u64) -> Option<Vec<u64>> {
    let (mut weights, mut below) = (vec![0; most.len()], 0_u64);
    for (weight, &most) in weights.iter_mut().zip(most).rev() {
        *weight = below + 1;
        below = weight.checked_mul(most)?.checked_add(below).filter(|&sum| sum < ceiling)?;
    }
    Some(weights)
}
