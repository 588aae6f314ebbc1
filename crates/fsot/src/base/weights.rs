//! Weights as people write them: `Onset 3, NoCoda 1.5`.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::decimal::Decimal;
use super::error::{Error, ErrorKind, Result};
use super::ranking::{Fault, Item, Joint, Ranking, unknown_constraint};
use super::text::{clean, excerpt};

/// Larger weights would let a harmony pass what sums of probabilities can hold.
const LARGEST: f64 = 1e9;

/// The weights of named constraints, or for Stochastic OT their ranking values. They are kept as
/// the exact decimals that were written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights(Arc<[(String, Decimal)]>);

/// One name and its number, by their bytes in a text.
pub(crate) struct Entry {
    pub(crate) name: Range<usize>,
    pub(crate) weight: Decimal,
}

impl Weights {
    pub(crate) fn new(weights: impl IntoIterator<Item = (String, Decimal)>) -> Self {
        Self(weights.into_iter().collect())
    }

    /// Reads weights for some of the constraints `known`.
    pub(crate) fn parse(text: &str, known: &[String], allows_negative: bool) -> Result<Self> {
        let text = clean(text);
        let entries = read_entries(&text, known, allows_negative).map_err(|(error, _)| error)?;
        let mut weights: Vec<(String, Decimal)> = Vec::new();
        for Entry { name, weight } in entries {
            let name = text[name].to_owned();
            if !known.contains(&name) {
                return Err(unknown_constraint(&name, known));
            } else if weights.iter().any(|(earlier, _)| *earlier == name) {
                return Err(twice(&name));
            }
            weights.push((name, weight));
        }
        Ok(Self::new(weights))
    }

    /// Each name with the float nearest to its weight, in the order written.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, f64)> {
        self.0.iter().map(|(name, weight)| (name.as_str(), weight.to_f64()))
    }

    /// Each name with its weight, as a text has them.
    pub(crate) fn items(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(name, weight)| format!("{name} {weight}"))
    }

    pub(crate) fn of(&self, name: &str, allows_negative: bool) -> Result<Decimal> {
        match self.0.iter().find(|(own, _)| own == name) {
            Some((_, weight)) if weight.is_negative() && !allows_negative => {
                Err(negative(name, weight))
            }
            Some((_, weight)) => Ok(weight.clone()),
            None => Err(Error::new(ErrorKind::Usage, format!("`{name}` has no weight"))
                .with_hint("name it among the weights")),
        }
    }

    /// Its names in the order written, unranked; or, `by_value`, the greater above the less.
    pub(crate) fn ranking(&self, by_value: bool) -> Result<Ranking> {
        let item = |(name, joint): (&str, Joint)| Item { joint, name: name.into(), bytes: 0..0 };
        let items = self.chain(by_value).into_iter().map(item).collect();
        Ranking::from_items(items, &[]).map_err(|(error, _)| error)
    }

    /// The names of that ranking, each with the operator before it.
    pub(crate) fn chain(&self, by_value: bool) -> Vec<(&str, Joint)> {
        let mut sorted = Vec::from_iter(self.0.iter());
        if by_value {
            sorted.sort_by(|a, b| b.1.cmp(&a.1));
        }
        let joint = |at: usize| match at {
            0 => Joint::NewChain,
            _ if by_value && sorted[at].1 < sorted[at - 1].1 => Joint::Below,
            _ => Joint::Beside,
        };
        (0..sorted.len()).map(|at| (sorted[at].0.as_str(), joint(at))).collect()
    }
}

/// The weights as text that `with_weights` reads back.
impl fmt::Display for Weights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.items()).join(", "))
    }
}

/// Splits a text into names and numbers. A `known` name may itself hold numbers.
pub(crate) fn read_entries(
    text: &str,
    known: &[String],
    allows_negative: bool,
) -> std::result::Result<Vec<Entry>, Fault> {
    const FORM: &str = "write weights as `Onset 3, NoCoda 1.5`, with a point in a decimal";
    let fault = |message: String, hint: &str, bytes: Range<usize>| {
        (Error::new(ErrorKind::Grammar, message).with_hint(hint), bytes)
    };
    let (mut entries, mut start) = (Vec::new(), 0);
    loop {
        start = text.len() - text[start..].trim_start_matches(is_separator).len();
        if start == text.len() && !entries.is_empty() {
            return Ok(entries);
        }
        let rest = &text[start..];
        let of_known = known.iter().filter(|name| rest.starts_with(*name)).map(String::len);
        let after_name = |length: usize| Some((length, number_at(text, start + length)?));
        let found = of_known.filter_map(after_name).max_by_key(|&(length, _)| length);
        let (mut depth, mut has_passed_item) = (0, false);
        let outside = rest.char_indices().filter(|&(at, c)| {
            let is_outside = depth <= 0 && at > 0 && !has_passed_item;
            has_passed_item |= depth <= 0
                && is_separator(c)
                && known.iter().any(|name| *name == rest[..at])
                && c != ' ';
            depth += i64::from(c == '(') - i64::from(c == ')');
            is_outside
        });
        let Some((length, (weight, bytes))) =
            found.or_else(|| outside.map(|(at, _)| at).find_map(after_name))
        else {
            let item = rest.split([',', ';']).next().unwrap_or(rest).trim();
            let message = match item {
                "" => "there are no weights here".to_owned(),
                _ if Decimal::parse(item).is_some() => format!("`{item}` is the weight of nothing"),
                _ => format!("no weight follows `{}`", excerpt(item)),
            };
            return Err(fault(message, FORM, start..start + item.len()));
        };
        let name = &rest[..length];
        if weight.is_negative() && !allows_negative {
            return Err((negative(name, &weight), bytes));
        } else if weight.to_f64().abs() > LARGEST {
            let message =
                format!("the weight of `{}` is past the limit of {LARGEST}", excerpt(name));
            return Err(fault(message, "use smaller weights, or a ranking", bytes));
        }
        entries.push(Entry { name: start..start + length, weight });
        start = bytes.end;
    }
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// The number that follows a name which ends at `at`, and its bytes.
fn number_at(text: &str, at: usize) -> Option<(Decimal, Range<usize>)> {
    let rest = text[at..].trim_start_matches(|c: char| c.is_whitespace() || c == '=' || c == ':');
    let (start, word) = (text.len() - rest.len(), rest.split(is_separator).next()?);
    let number = Decimal::parse(&word.replace('−', "-")).filter(|_| start > at)?;
    Some((number, start..start + word.len()))
}

fn negative(name: &str, weight: &Decimal) -> Error {
    Error::new(ErrorKind::Grammar, format!("`{}` has the negative weight {weight}", excerpt(name)))
        .with_hint("write 0 or more: the harmony is minus the weighted marks, and only stochastic-ot takes any sign")
}

pub(crate) fn twice(name: &str) -> Error {
    Error::new(ErrorKind::Grammar, format!("`{name}` has two weights")).with_hint("keep one")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<String> {
        let known = ["A", "B,C", "Align 2", "Align", "Id(a, 1)"].map(str::to_owned);
        Weights::parse(text, &known, false).map(|weights| weights.to_string())
    }

    #[test]
    fn an_item_ends_at_its_number() {
        assert_eq!(read("B,C 1.50,A 3").unwrap(), "B,C 1.5, A 3");
        assert_eq!(read(" Align 2 4; Align 2\nA=1e-2,").unwrap(), "Align 2 4, Align 2, A 0.01");
        assert_eq!(read("Id(a, 1): 0").unwrap(), "Id(a, 1) 0");
    }

    #[test]
    fn each_mistake_is_named() {
        for (text, cause) in [
            ("", "no weights"),
            ("A", "no weight follows `A`"),
            ("A, B,C 2", "no weight follows `A`"),
            ("A 1,5", "`5` is the weight of nothing"),
            ("A −1", "negative weight -1"),
            ("A 1, A 2", "two weights"),
            ("Z 1", "no constraint `Z`"),
            ("A 1e10", "past the limit"),
        ] {
            let error = read(text).unwrap_err().to_string();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }
}
