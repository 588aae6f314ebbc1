//! The segments that some inputs have and their grammar lacks.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Input, tidy};
use crate::Grammar;
use crate::base::IndexSet;

const TIES: [char; 2] = ['\u{361}', '\u{35c}'];
/// Morphemes that are written as words.
const LABELS: [&str; 2] = ["RED", "TRUNC"];

/// Whether a character is part of the segment before it, as in kʷ and aː.
fn is_diacritic(c: char) -> bool {
    is_combining_mark(c) || matches!(c, 'ʰ'..='ʸ' | 'ʼ' | 'ː' | 'ˑ' | '˞' | 'ˠ'..='ˤ' | 'ⁿ')
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !is_diacritic(c) && !"ˈˌ".contains(c)
}

/// The length of the letter that starts `text`, with its diacritics and any letter tied to it.
fn cluster(text: &str) -> usize {
    let mut pairs = text.chars().zip(text.char_indices().skip(1));
    let next = pairs.find(|&(last, (_, c))| !is_diacritic(c) && !TIES.contains(&last));
    next.map_or(text.len(), |(_, (at, _))| at)
}

impl Grammar {
    /// The segments to declare so that these inputs can be read, in the order in which they come.
    ///
    /// A segment is a letter with its diacritics, or all that stands between spaces in an input
    /// that is spaced. Punctuation is never taken for one.
    pub fn undeclared_segments(&self, inputs: &[impl AsRef<str>]) -> Vec<String> {
        let mut found = IndexSet::default();
        for input in inputs.iter().map(|input| tidy(self, input.as_ref())) {
            if Input::read(self, &input).is_ok() {
                continue;
            }
            let text = self.without_notation(&input);
            let words = Vec::from_iter(text.split_whitespace());
            let is_short = |word: &&str| word.chars().filter(|&c| is_letter(c)).count() <= 2;
            let is_spaced = input.contains(' ') && words.iter().all(is_short);
            for word in words {
                let mut missing = self.missing_from(word);
                if is_spaced && !missing.is_empty() && word.starts_with(is_letter) {
                    missing = vec![word];
                }
                found.extend(missing.into_iter().map(|segment| segment.nfc().collect()));
            }
        }
        found.into_iter().collect()
    }

    /// The decomposed input without labels, values in square brackets and accents that are marks.
    fn without_notation(&self, input: &str) -> String {
        let text = LABELS.iter().fold(input.to_owned(), |text, label| text.replace(label, "-"));
        let is_accent = |c: char| {
            let mut marks = self.compiled.notation.marks.iter();
            is_diacritic(c) && marks.any(|mark| mark.text.chars().eq([c]))
        };
        let mut parts = text.split('[');
        let first = parts.next().unwrap_or_default();
        let rest = parts.map(|part| part.split_once(']').map_or(part, |(_, after)| after));
        [first]
            .into_iter()
            .chain(rest)
            .flat_map(|part| part.nfd())
            .filter(|&c| !is_accent(c))
            .collect()
    }

    fn missing_from<'w>(&self, mut word: &'w str) -> Vec<&'w str> {
        let mut missing = Vec::new();
        let known = |text: &str| {
            let found = self.compiled.notation.decomposed.longest(text.as_bytes());
            found.map(|(_, length)| length)
        };
        let is_whole = |rest: &str| !rest.starts_with(is_diacritic) || known(rest).is_some();
        while !word.is_empty() {
            let length = known(word).filter(|&length| is_whole(&word[length..]));
            let (segment, rest) = word.split_at(length.unwrap_or_else(|| cluster(word)));
            missing.extend((length.is_none() && word.starts_with(is_letter)).then_some(segment));
            word = rest;
        }
        missing
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn declaring_what_is_missing_makes_the_inputs_readable() {
        let plain = "segments t a // mine\nuse morphemes\ngen = same*\n";
        let accents = "use stress\nsegments t a\ngen = same*\nread \"◌́\" as primary\n";
        for (text, input, missing) in [
            (plain, "ʃa-t͡ʃaːtʰãʃ", "ʃ t͡ʃ aː tʰ ã"),
            (plain, "t a TH ts", "TH ts"),
            (plain, "/taka tila/", "k i l"),
            (accents, "táki[primary]", "k i"),
            ("features voice\n  t -\n  d +\ngen = same*\n", "tad", "a"),
        ] {
            let grammar = Grammar::new(text).unwrap();
            let found = grammar.undeclared_segments(&[input, "t"]);
            assert_eq!(found.join(" "), missing);
            let mended = Grammar::new(&grammar.text_with_segments(&found)).unwrap();
            mended.derive(input).unwrap();
        }
        let grammar = Grammar::new(plain).unwrap();
        assert!(grammar.undeclared_segments(&["ˈta.ta", "RED-ta", "ta#ta"]).is_empty());
        assert!(grammar.text_with_segments(&["ʃ"]).starts_with("segments t a ʃ // mine\n"));
    }
}
