//! A serial or stratal grammar as the ordinary grammars of its single evaluations.

use std::sync::Arc;

use super::Grammar;
use super::compile::Compiled;
use super::speller::Speller;
use crate::{Constraint, Error, ErrorKind, Result, Theory};

impl Grammar {
    /// Whether it derives by the steps of Harmonic Serialism.
    pub fn is_serial(&self) -> bool {
        self.compiled.steps.is_some() && !self.is_pass
    }

    /// The same grammar without its `step` statements.
    ///
    /// ```
    /// let text = "segments a t\nuse faithfulness\nstep Delete = seg:0\n\
    ///             markedness *Final = t / _ #\nranking *Final >> Max >> Dep >> Ident";
    /// let serial = fsot::Grammar::new(text)?;
    /// assert_eq!(serial.derive("att")?.winners().forms(9)?.items, ["att"]);
    /// assert_eq!(serial.parallel().derive("att")?.winners().forms(9)?.items, ["ata"]);
    /// # Ok::<(), fsot::Error>(())
    /// ```
    #[must_use]
    pub fn parallel(&self) -> Self {
        let Some(steps) = &self.compiled.steps else { return self.clone() };
        let generator = steps.parallel.clone();
        self.recompiled(Compiled { generator, steps: None, ..Compiled::clone(&self.compiled) })
    }

    /// The ordinary grammar whose candidates for an input are those of one step: the input
    /// unchanged, and with one match of one operation. Of strata, it is for the first.
    #[must_use]
    pub fn one_step(&self) -> Self {
        if self.is_serial() { self.levels().swap_remove(0) } else { self.clone() }
    }

    /// Whether an input takes more than one evaluation.
    pub(crate) fn is_derivational(&self) -> bool {
        self.is_serial() || self.strata.is_some()
    }

    /// Whether some constraint is directional; with strata, in the last.
    pub fn is_directional(&self) -> bool {
        self.constraints().iter().any(|constraint| constraint.direction.is_some())
    }

    /// The grammar of one evaluation in each stratum, or in the only one.
    pub(crate) fn levels(&self) -> Vec<Self> {
        let is_pass = self.is_pass || self.is_derivational();
        let mut levels = self.each_stratum();
        levels.iter_mut().for_each(|level| level.is_pass = is_pass);
        levels
    }

    /// The constraints of all the strata in turn, each named with its stratum, as `Word:Max`.
    pub(crate) fn all_constraints(&self) -> Vec<Constraint> {
        let (names, mut all) = (self.strata(), Vec::new());
        for (at, level) in self.each_stratum().iter().enumerate() {
            let prefix = names.get(at).map(|name| format!("{name}:")).unwrap_or_default();
            let named =
                |own: &Constraint| Constraint { name: prefix.clone() + &own.name, ..own.clone() };
            all.extend(level.constraints().iter().map(named));
        }
        all
    }

    /// The same grammar, whose forms are just the output segments with a space after each.
    pub(crate) fn spacing(&self) -> Result<Self> {
        let speller = Speller::spacing(self.alphabet(), self.limits())?;
        Ok(self.recompiled(Compiled {
            speller,
            annotator: None,
            ..Compiled::clone(&self.compiled)
        }))
    }

    fn recompiled(&self, compiled: Compiled) -> Self {
        Self { compiled: Arc::new(compiled), ..self.clone() }
    }

    /// Fails for a serial or stratal grammar, which does not have `what` is wanted.
    pub(crate) fn check_one_pass(&self, what: &str) -> Result<()> {
        let (kind, remedy) = match self.strata().first() {
            Some(first) => ("stratal", format!("take one stratum, as with --stratum {first}")),
            None if self.is_serial() => ("serial", "ignore its steps with --parallel".to_owned()),
            None => return Ok(()),
        };
        let message = match self
            .each_stratum()
            .iter()
            .map(Self::theory)
            .find(|t| t.is_probabilistic())
        {
            Some(theory) => format!(
                "a {kind} grammar cannot follow `{theory}`, whose probabilities are for one evaluation"
            ),
            None => format!(
                "a {kind} grammar evaluates an input several times, so it does not have {what}"
            ),
        };
        Err(Error::new(ErrorKind::Usage, message).with_hint(remedy))
    }

    /// Fails unless each input has one set of candidates, compared by their numbers of marks.
    pub(crate) fn check_counted(&self) -> Result<()> {
        self.check_one_pass("one set of candidates")?;
        let Some(constraint) = self.constraints().iter().find(|c| c.direction.is_some()) else {
            return Ok(());
        };
        let message =
            format!("this needs numbers of marks, but `{}` compares their places", constraint.name);
        Err(Error::new(ErrorKind::Usage, message).with_hint("rank it without a direction"))
    }

    /// Fails if a constraint has a direction and the theory has weights.
    pub(super) fn checked_directions(self) -> Result<Self> {
        for level in self.each_stratum().iter().filter(|level| level.theory() != Theory::Ot) {
            if let Some(constraint) = level.constraints().iter().find(|c| c.direction.is_some()) {
                let (name, theory) = (&constraint.name, level.theory());
                let message = format!(
                    "`{name}` compares marks by their places, but `{theory}` needs one number for them"
                );
                return Err(Error::new(ErrorKind::Grammar, message)
                    .with_hint("leave out the direction, or use a ranking with --theory ot"));
            }
        }
        Ok(self)
    }
}
