//! The tiers whose values last from one step or stratum to the next.

use super::{Outcome, Resolver, Scope, Side};
use crate::automata::Label;
use crate::automata::bits::Bits;
use crate::grammar::alphabet::OUTPUT;
use crate::syntax::StatementKind;

/// A tier in a `keep` statement.
#[derive(Clone, Debug)]
pub(crate) struct Kept {
    /// Its places in a symbol.
    pub(crate) output: usize,
    pub(crate) input: usize,
    /// The positions that hand their value on. The others hand on the tier's first.
    pub(crate) over: Label,
}

impl Resolver<'_> {
    pub(in crate::grammar) fn kept_tiers(&mut self) -> Outcome<Vec<Kept>> {
        let (alphabet, outer) = (self.alphabet, self.usage.clone());
        let whole = |&(output, input)| Kept { output, input, over: alphabet.all.clone() };
        let mut kept = Vec::from_iter(alphabet.kept.iter().map(whole));
        for (index, statement) in self.program.statements.iter().enumerate() {
            let StatementKind::Keep { tiers, over: Some(over) } = &statement.kind else { continue };
            let over = self.inside(index, &tiers[0], |resolver| {
                resolver.position(over, &Scope::default(), Side::Output)
            })?;
            for tier in &mut kept {
                if tiers.iter().any(|name| name.text == alphabet.tier(tier.output).name) {
                    tier.over = tier.over.intersection(&over);
                }
            }
        }
        self.usage = outer;
        Ok(kept)
    }

    /// The positions that hand on the kept values that they were given; an insertion, the first.
    pub(in crate::grammar) fn keeping(&mut self) -> Outcome<Label> {
        let (alphabet, only) = (self.alphabet, |value: usize| Bits::from_iter([value]));
        let valueless = alphabet.all.difference(&alphabet.select(OUTPUT, alphabet.ordinary.iter()));
        let mut keeping = alphabet.all.clone();
        for Kept { output, input, over } in self.kept_tiers()? {
            let pair =
                |old: usize| alphabet.select_all([(input, only(old)), (output, only(old.max(1)))]);
            let same = Vec::from_iter((0..=alphabet.tier(output).values.len()).map(pair));
            let inside = Label::union_of(&same).intersection(&over);
            let outside = alphabet.select(input, [0_u16, 1]).difference(&over);
            keeping = keeping.intersection(&Label::union_of(&[inside, outside, valueless.clone()]));
        }
        Ok(keeping)
    }
}
