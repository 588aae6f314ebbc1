//! The fast path for the forms of a word list, where only segments are handed on.
//!
//! Each level has a [`Deriver`] whose forms are the next inputs. It gives up on anything unusual,
//! errors included, and the walk then finds the same forms or says what is wrong.

use std::ops::Range;

use super::Level;
use crate::eval::few::Forms;
use crate::{Deriver, Grammar, Result, Theory};

/// With more forms than this in one level, looking for each among the others is no longer quick.
const MAX_FORMS: usize = 512;

pub(super) struct Quick {
    grammar: Grammar,
    /// One for each level that hands on its winners. Empty if this path cannot serve.
    handing: Vec<Deriver>,
    /// The last level's, which prints its forms.
    printing: Option<Deriver>,
    /// The inputs of the current level, with the changes that each has taken, and its results.
    text: String,
    inputs: Vec<(Range<usize>, usize)>,
    results: Vec<(Range<usize>, usize)>,
    spare: Forms,
}

impl Quick {
    pub(super) fn new(grammar: &Grammar, levels: &[Level]) -> Result<Self> {
        // The steps of one derivation must agree on what a partial ranking leaves open.
        let is_plain = |Level { grammar: own, .. }: &Level| match own.theory() {
            Theory::Ot => !grammar.is_serial() || own.ranking().order().is_total(),
            theory => theory == Theory::Hg,
        };
        let serves = grammar.is_derivational()
            && grammar.alphabet().has_bare_inputs()
            && levels.iter().all(is_plain);
        let levels = if serves { levels } else { &[] };
        let deriver = |level: &Level, grammar: &Grammar| {
            Deriver::with_cache(grammar, level.cache.unwrap_or(0))
        };
        let handing = &levels[..levels.len().saturating_sub(usize::from(!grammar.is_serial()))];
        Ok(Self {
            grammar: grammar.clone(),
            handing: handing
                .iter()
                .map(|level| Ok(deriver(level, &level.grammar.spacing()?)))
                .collect::<Result<_>>()?,
            printing: levels.last().map(|level| deriver(level, &level.grammar)),
            text: String::new(),
            inputs: Vec::new(),
            results: Vec::new(),
            spare: Forms::default(),
        })
    }

    /// Puts the forms for a tidy input in `forms`, unless it gives up.
    #[inline]
    pub(super) fn forms(&mut self, input: &str, forms: &mut Forms) -> Option<()> {
        self.printing.as_ref().filter(|_| !input.is_empty())?;
        self.start(input)?;
        let (is_serial, limits) = (self.grammar.is_serial(), self.grammar.limits());
        let (most_steps, most_forms) =
            (limits.steps_for(0), (limits.ties / self.handing.len().max(1)).min(MAX_FORMS));
        let Self { handing, text, inputs, results, spare, .. } = self;
        let last = handing.len().saturating_sub(1);
        for (level, deriver) in handing.iter_mut().enumerate() {
            let mut done = 0;
            while let Some((own, changes)) = inputs.get(done).cloned() {
                let winners = few_forms(deriver, &text[own.clone()], spare)?;
                for next in winners.iter() {
                    let is_last = !is_serial || next == text[own.clone()].as_bytes();
                    // The winners are printed from their input, so none of them may be a change.
                    let is_mixed =
                        is_serial && is_last && level == last && winners.iter().len() > 1;
                    let known = if is_last { &mut *results } else { &mut *inputs };
                    if is_mixed || known.len() >= most_forms || (!is_last && changes >= most_steps)
                    {
                        return None;
                    }
                    if known.iter().all(|(other, _)| text[other.clone()].as_bytes() != next) {
                        known.push((
                            text.len()..text.len() + next.len(),
                            if is_last { 0 } else { changes + 1 },
                        ));
                        text.push_str(str::from_utf8(next).ok()?);
                    }
                }
                done += 1;
            }
            std::mem::swap(inputs, results);
            results.clear();
        }
        forms.clear();
        for (own, _) in &*inputs {
            let winners = few_forms(self.printing.as_mut()?, &text[own.clone()], spare)?;
            winners.iter().for_each(|form| forms.push_spelled(form));
        }
        forms.sort();
        (!inputs.is_empty()).then_some(())
    }

    /// Makes `input` the only one. For a step it is spaced, as the unchanged form will be.
    #[inline]
    fn start(&mut self, input: &str) -> Option<()> {
        self.text.clear();
        let mut rest = if self.grammar.is_serial() { input } else { "" };
        if rest.is_empty() {
            self.text.push_str(input);
        }
        while !rest.is_empty() {
            let (segment, length) =
                self.grammar.compiled.notation.composed.longest(rest.as_bytes())?;
            self.text.push_str(&self.grammar.alphabet().segments[usize::from(segment)]);
            self.text.push(' ');
            rest = rest[length..].trim_start_matches(' ');
        }
        self.results.clear();
        self.inputs.clear();
        self.inputs.push((0..self.text.len(), 0));
        Some(())
    }
}

/// The forms of the winners, if those are few. Where the deriver has no list, they go in `spare`.
#[inline]
fn few_forms<'a>(deriver: &'a mut Deriver, input: &str, spare: &'a mut Forms) -> Option<&'a Forms> {
    let derivation = match deriver.few_forms(input).ok()? {
        Ok(forms) => return Some(forms),
        Err(derivation) => derivation,
    };
    derivation.winners().count().ok()?.to_u64().filter(|&count| count <= MAX_FORMS as u64)?;
    spare.clear();
    let forms = derivation.winners().forms(MAX_FORMS).ok()?;
    forms.items.iter().for_each(|form| spare.push_spelled(form.as_bytes()));
    Some(spare)
}
