//! Whole sets of inputs, for richness of the base.

use super::input::Input;
use crate::automata::bits::Bits;
use crate::automata::{Automaton, Label, Symbol, explore};
use crate::grammar::alphabet::{INPUT, OUTPUT, edge, morpheme};
use crate::{Diagnostic, Error, ErrorKind, Grammar, Result, Violations};

impl Grammar {
    /// Every string of 1 to `length` segments that GEN takes as input segments, shortest first.
    pub fn inputs_up_to(&self, length: usize) -> Result<Vec<String>> {
        let segment = Label::from_bits(vec![self.input_segments()]);
        self.spell_inputs(&explore(0, 0, self.limits(), |&read, exits| {
            exits.extend((read < length).then(|| (segment.clone(), Violations::zero(0), read + 1)));
            Ok(Some(Violations::zero(0)))
        })?)
    }

    /// Every string of segments that matches a finite pattern such as `(C? V C?){1,2}`, shortest first.
    pub fn inputs_matching(&self, pattern: &str) -> Result<Vec<String>> {
        let positions = self.pattern(pattern)?;
        let ordinary = &self.alphabet().ordinary;
        let strings =
            explore(0, crate::automata::StateId::INITIAL, self.limits(), |&state, exits| {
                let segments =
                    |label: &Label| Label::from_bits(vec![label.values_at(OUTPUT).and(ordinary)]);
                exits.extend(
                    positions
                        .arcs(state)
                        .iter()
                        .map(|arc| (segments(&arc.label), Violations::zero(0), arc.target)),
                );
                Ok(positions.final_marks(state).cloned())
            })?;
        let strings = strings.trim();
        if strings.find_cycle().is_some() {
            let message = format!("infinitely many inputs match `{pattern}`");
            return Err(Error::new(ErrorKind::Usage, message)
                .with_hint("write `{1,3}` or the like in place of `*` and `+`"));
        }
        if strings.is_empty() {
            let error = Error::new(ErrorKind::Usage, format!("no input matches `{pattern}`"));
            return Err(error
                .with_hint("in a pattern, `-` is a difference; list inputs that have morphemes"));
        }
        self.spell_inputs(&strings)
    }

    /// A warning for [`inputs_up_to`](Self::inputs_up_to) and
    /// [`inputs_matching`](Self::inputs_matching), if this grammar's inputs can be more than segments.
    pub fn inputs_warning(&self) -> Option<Diagnostic> {
        let message = "generated inputs are bare segments, with no morpheme boundaries, tier values or autosegments";
        let hint = Some("to try those, list the inputs".to_owned());
        let is_kept = |place| self.alphabet().kept.iter().any(|&(_, input)| input == place);
        self.alphabet()
            .tiers()
            .any(|(place, tier)| tier.side == INPUT && !is_kept(place))
            .then(|| Diagnostic { hint, is_warning: true, ..Diagnostic::new(message) })
    }

    /// The segments that GEN takes in inputs.
    pub(crate) fn input_segments(&self) -> Bits {
        self.compiled.generator.positions.values_at(INPUT).and(&self.alphabet().ordinary)
    }

    /// The strings of positions without bonds whose inputs are bare segments: one root, if the
    /// grammar has morphemes.
    pub(crate) fn with_bare_inputs(&self, may_be_empty: bool) -> Result<Automaton> {
        let (alphabet, segments) = (self.alphabet(), self.input_segments());
        let reading = |is_first, is_last| {
            let positions = |segment: usize| {
                let mut symbol = alphabet.bare_input(segment as u16);
                if let Some(place) = alphabet.morphemes {
                    symbol.0[place] = morpheme::ROOT;
                    symbol.0[place + 1] = edge::of(is_first, is_last);
                }
                alphabet.with_input(&symbol)
            };
            Label::union_of(&Vec::from_iter(segments.iter().map(positions)))
        };
        // A state is whether the first segment has been read, and whether the last has.
        explore(0, (false, false), self.limits(), |&(has_begun, has_ended), exits| {
            exits.push((alphabet.insertions(), Violations::zero(0), (has_begun, has_ended)));
            let has_edges = alphabet.morphemes.is_some();
            for is_last in [false, true].into_iter().filter(|&last| !has_ended && has_edges >= last)
            {
                exits.push((reading(!has_begun, is_last), Violations::zero(0), (true, is_last)));
            }
            let is_whole = if has_begun { has_ended == has_edges } else { may_be_empty };
            Ok(is_whole.then(Violations::default))
        })
    }

    fn spell_inputs(&self, strings: &Automaton) -> Result<Vec<String>> {
        let limits = self.limits();
        let listing = strings.list(limits.results.saturating_add(2), limits)?;
        let nonempty = Vec::from_iter(listing.items.iter().filter(|string| !string.is_empty()));
        limits.check_results(nonempty.len(), "inputs")?;
        let segments = |string: &[Symbol]| Vec::from_iter(string.iter().map(|one| one[0].into()));
        Ok(nonempty.into_iter().map(|string| self.spell_input(&segments(string))).collect())
    }

    /// Without spaces, unless longest match would then read other segments.
    pub(crate) fn spell_input(&self, string: &[u32]) -> String {
        let segments = Vec::from_iter(
            string.iter().map(|&segment| self.alphabet().segments[segment as usize].as_str()),
        );
        let joined = super::input::tidy(self, &segments.concat()).into_owned();
        let reads_back = |input: Input| {
            input.segments.iter().map(|read| u32::from(read[INPUT])).eq(string.iter().copied())
        };
        if Input::read(self, &joined).is_ok_and(reads_back) { joined } else { segments.join(" ") }
    }
}
