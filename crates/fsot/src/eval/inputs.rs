//! Whole sets of inputs, for richness of the base.

use super::input::Input;
use crate::automata::{Automaton, Label, Symbol, explore};
use crate::grammar::alphabet::{INPUT, OUTPUT};
use crate::{Diagnostic, Error, ErrorKind, Grammar, Result, Violations};

impl Grammar {
    /// Every string of 1 to `length` segments that GEN takes as input segments, shortest first.
    pub fn inputs_up_to(&self, length: usize) -> Result<Vec<String>> {
        let segments =
            self.compiled.generator.positions.values_at(INPUT).and(&self.alphabet().ordinary);
        let segment = Label::from_bits(vec![segments]);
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

    fn spell_inputs(&self, strings: &Automaton) -> Result<Vec<String>> {
        let limits = self.limits();
        let listing = strings.list(limits.results.saturating_add(2), limits)?;
        let nonempty = Vec::from_iter(listing.items.iter().filter(|string| !string.is_empty()));
        limits.check_results(nonempty.len(), "inputs")?;
        Ok(nonempty.into_iter().map(|string| self.spell_input(string)).collect())
    }

    /// Without spaces, unless longest match would then read other segments.
    fn spell_input(&self, string: &[Symbol]) -> String {
        let segments = Vec::from_iter(
            string.iter().map(|symbol| self.alphabet().segments[usize::from(symbol[0])].as_str()),
        );
        let joined = super::input::tidy(self, &segments.concat()).into_owned();
        let reads_back = |input: Input| {
            input.segments.iter().map(|read| read[INPUT]).eq(string.iter().map(|symbol| symbol[0]))
        };
        if Input::read(self, &joined).is_ok_and(reads_back) { joined } else { segments.join(" ") }
    }
}
