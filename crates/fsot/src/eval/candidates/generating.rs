//! The candidates that GEN makes for an input or a pattern.

use super::Candidates;
use crate::automata::Automaton;
use crate::base::text::excerpt;
use crate::eval::fold::{Copying, Folded};
use crate::eval::input::{Input, tidy};
use crate::{Error, ErrorKind, Grammar, Result};

impl Grammar {
    /// All the candidates for an input. If there is none, the error names the statement that
    /// removed the last.
    ///
    /// A serial or stratal grammar has them only for [`one_step`](Self::one_step) or one
    /// [`stratum`](Self::stratum).
    pub fn candidates(&self, input: &str) -> Result<Candidates> {
        self.check_one_pass("one set of candidates")?;
        let text = tidy(self, input);
        let (input, what) = (Input::read(self, &text)?, format!("/{}/", excerpt(&text)));
        let all = self.within_generator(input.automaton(self)?, &what)?;
        let Some(is_copy_first) = input.is_copy_first() else { return Ok(all) };
        let folded = Folded::all(self.alphabet(), is_copy_first, self.limits())?;
        let all = Candidates::new(
            self,
            all.automaton().clone().compact(),
            None,
            Some(Copying::within(folded)),
        )
        .checked()?;
        if all.is_empty() {
            let error = Error::new(
                ErrorKind::Input,
                format!("{what} has no candidate: no copy of its base is allowed"),
            );
            return Err(
                error.with_hint("make an inviolable statement about the copy a ranked constraint")
            );
        }
        Ok(all)
    }

    /// The candidates that match a pattern for whole candidates, as in the paper's (5). GEN
    /// supplies whatever the pattern leaves open.
    pub fn candidates_matching(&self, pattern: &str) -> Result<Candidates> {
        self.check_one_pass("one set of candidates")?;
        let matching = self.within_generator(self.pattern(pattern)?, "the pattern")?;
        let with_input = matching
            .automaton()
            .product(&self.compiled.generator.candidates, self.limits())?
            .compact();
        if with_input.is_empty() {
            return Err(Error::new(ErrorKind::Input, "the pattern has no candidate with an input")
                .with_hint("it matches only insertions"));
        }
        Ok(Candidates::from_automaton(self, with_input, None))
    }

    fn within_generator(&self, mut strings: Automaton, what: &str) -> Result<Candidates> {
        let automaton = strings.product(self.generator(), self.limits())?.trim();
        if !automaton.is_empty() {
            return Ok(Candidates::from_automaton(self, automaton, None));
        }
        let mut message = format!("{what} has no candidate");
        for (span, statement) in &self.compiled.generator.statements {
            if strings.is_empty() {
                break;
            }
            strings = strings.product(statement, self.limits())?.compact();
            if strings.is_empty() {
                let place = self.sources().place(*span);
                message += &format!(
                    ": the last was removed by `{}` ({}, line {})",
                    excerpt(place.text.trim()),
                    place.file,
                    place.line
                );
            }
        }
        Err(Error::new(ErrorKind::Input, message)
            .with_hint("let `gen` do more, or make an inviolable statement a ranked constraint"))
    }
}
