//! A whole grammar as one transducer.

use super::sieve::Sieve;
use super::spelling::Spelling;
use super::strings::Strings;
use crate::automata::Listing;
use crate::automata::net::Effort;
use crate::automata::relation::{Relation, read, written};
use crate::base::IndexSet;
use crate::base::text::{clean, excerpt};
use crate::{Error, ErrorKind, Grammar, Limits, Result};

/// An unweighted transducer from inputs to forms: a compiled grammar, or another tool's.
///
/// It reads segments, and its output symbols together spell a form.
#[derive(Clone, Debug)]
pub struct Transducer {
    /// Its texts are the symbols of both sides.
    pub(crate) spelling: Spelling,
    pub(crate) limits: Limits,
}

impl Grammar {
    /// The transducer from every input of bare segments to the forms of its winners. It is proved
    /// exact at all lengths, and minimal as an automaton over pairs of symbols.
    ///
    /// If it fails, the error names the constraint. Its kind is [`ErrorKind::Usage`] where the
    /// grammar is proved not to be finite-state or is of a kind that cannot be compiled, and
    /// [`ErrorKind::Limit`] where no proof was found either way.
    ///
    /// ```
    /// let grammar = fsot::Grammar::new(
    ///     "segments a t d\nuse faithfulness\ngen = (same | d:t)*
    /// markedness *Final = d / _ #\nranking *Final >> Ident",
    /// )?;
    /// assert_eq!(grammar.compile()?.forms("dadad", 10)?.items, ["dadat"]);
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn compile(&self) -> Result<Transducer> {
        let mut sieve = Sieve::new(self)?;
        if !sieve.finish()? {
            return Err(
                sieve.refusal("`inputs`, `outputs` and `compare` still work with --up-to N")
            );
        }
        let mut symbols = IndexSet::from_iter(self.alphabet().segments.iter().cloned());
        let cut = |mut text: &str| {
            let mut cut = Vec::new();
            while let Some(first) = text.chars().next() {
                let segment = self.compiled.notation.composed.longest(text.as_bytes());
                let symbol;
                (symbol, text) = text.split_at(segment.map_or(first.len_utf8(), |(_, end)| end));
                cut.push(symbols.insert_full(symbol.to_owned()).0 as u32);
            }
            cut
        };
        let relation = sieve.spelling()?.cut(&Effort::unbounded(self.limits()), cut)?;
        Transducer::new(&relation, symbols.into_iter().collect(), self.limits())
    }
}

impl Transducer {
    /// Sorts the symbols, so that its states get the same numbers when it is written and read.
    pub(crate) fn new(relation: &Relation, symbols: Vec<String>, limits: &Limits) -> Result<Self> {
        let mut texts = symbols.clone();
        texts.sort_unstable();
        let place = |symbol: &String| texts.partition_point(|earlier| earlier < symbol) as u32;
        let places = Vec::from_iter(symbols.iter().map(place));
        let relation = relation.relabelled(&Effort::unbounded(limits), |(input, output)| {
            [(places[input as usize], places[output as usize])]
        })?;
        Ok(Self { spelling: Spelling { relation, texts }, limits: limits.clone() })
    }

    /// The number of its states.
    pub fn states(&self) -> usize {
        self.spelling.relation.states().len()
    }

    /// The number of its arcs.
    pub fn arcs(&self) -> usize {
        self.spelling.relation.labels().len()
    }

    /// The same transducer with other limits, or another monitor, for what it does from now on.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        Self { limits, ..self.clone() }
    }

    /// The first `limit` forms that it gives an input, shortest first; none if it rejects the
    /// input. That is split at spaces, and then by longest match.
    pub fn forms(&self, input: &str, limit: usize) -> Result<Listing<String>> {
        self.all_forms(input)?.texts(limit, &self.limits)
    }

    /// The least automaton for the characters of those forms.
    pub(crate) fn all_forms(&self, input: &str) -> Result<Strings> {
        let (symbols, effort) = (self.read(input)?, &Effort::unbounded(&self.limits));
        let only = Strings::build(0, effort, |&at, exits| {
            exits.extend(symbols.get(at).map(|&symbol| (symbol, at + 1)));
            Ok(at == symbols.len())
        })?;
        let Spelling { relation, texts } = &self.spelling;
        let relation = relation.filtered(&only, effort, read)?;
        let relation = relation.relabelled(effort, |(_, text)| [(0, text)])?;
        Spelling { relation, texts: texts.clone() }.in_characters(effort)?.minimal(effort, written)
    }

    /// Its inputs of at most `length` symbols that have one which is no input segment of `grammar`.
    pub(crate) fn inputs_beside(&self, grammar: &Grammar, length: usize) -> Result<Vec<String>> {
        let (Spelling { relation, texts }, limits) = (&self.spelling, &self.limits);
        let (segments, effort) = (grammar.input_segments(), &Effort::unbounded(limits));
        let known = IndexSet::from_iter(segments.iter().map(|at| &grammar.alphabet().segments[at]));
        let inputs = Relation::build((0, false), effort, |&(state, is_foreign), exits| {
            for &((input, _), target) in relation.arcs(state) {
                let is_foreign =
                    is_foreign || (input != 0 && !known.contains(&texts[input as usize]));
                exits.push(((input, 0), (target, is_foreign)));
            }
            Ok(is_foreign && relation.is_final(state))
        })?;
        let inputs = inputs.trim(effort)?.projected(effort, read)?.up_to(Some(length), effort)?;
        let listing = inputs.first(limits.results, limits)?;
        limits.check_results(listing.items.len() + usize::from(listing.is_cut), "inputs")?;
        let spell = |input: &Vec<u32>| {
            Vec::from_iter(input.iter().map(|&at| &*texts[at as usize])).join(" ")
        };
        Ok(listing.items.iter().map(spell).collect())
    }

    fn read(&self, input: &str) -> Result<Vec<u32>> {
        let Spelling { relation, texts } = &self.spelling;
        let known = IndexSet::from_iter(relation.labels().filter_map(read));
        let (input, mut symbols) = (clean(input), Vec::new());
        for mut rest in input.split(' ') {
            while !rest.is_empty() {
                let fitting = known.iter().filter(|&&own| rest.starts_with(&texts[own as usize]));
                let Some(&longest) = fitting.max_by_key(|&&own| texts[own as usize].len()) else {
                    let (input, rest) = (excerpt(&input), excerpt(rest));
                    let message = format!("cannot read /{input}/: no input symbol begins `{rest}`");
                    return Err(Error::new(ErrorKind::Input, message)
                        .with_hint("write it in the symbols that the transducer reads"));
                };
                symbols.push(longest);
                rest = &rest[texts[longest as usize].len()..];
            }
        }
        Ok(symbols)
    }
}
