//! Praat's text files, long or short: a stream of strings, numbers and `<choices>` among labels.

use super::sheet::split_quoted;
use super::{Entry, MAX_CELLS, MAX_CONSTRAINTS, MAX_ROWS, Origin};
use crate::analysis::{Datum, Row, Tableau, Tableaux};
use crate::base::ranking::{Item, Joint};
use crate::base::text::excerpt;
use crate::{Constraint, Error, Order, Ranking, Result};

const REMEDY: &str = "check the counts above this line, or save the file again from Praat";

pub(super) fn recognises(text: &str) -> bool {
    let first = text.trim_start().lines().next().unwrap_or_default();
    first.contains("\"ooTextFile")
}

/// An OTGrammar of version 0, 1 or 2.
pub(super) fn grammar(text: &str, origin: &mut Origin) -> Result<Tableaux> {
    let mut tokens = Tokens { rest: text, line: 1, origin };
    let version = match tokens.class()?.as_str() {
        "OTGrammar" | "OTGrammar 0" => 0,
        "OTGrammar 1" => 1,
        "OTGrammar 2" => 2,
        "PairDistribution" => {
            let hint = "give the OTGrammar, and this file as its data";
            return Err(tokens.error("a PairDistribution has frequencies but no marks", hint));
        }
        other => return Err(tokens.wrong_class(other, "an OTGrammar")),
    };
    let strategy = if version > 0 { Some(tokens.choice("the decision strategy")?) } else { None };
    if version > 1 {
        tokens.real("the leak")?;
    }
    let (mut names, mut heights) = (Vec::new(), Vec::new());
    for _ in 0..tokens.count("constraints", MAX_CONSTRAINTS)? {
        names.push(tokens.name()?);
        tokens.real("a ranking value")?;
        heights.push(tokens.real("a disharmony")?);
        if version > 1 {
            tokens.real("a plasticity")?;
        }
    }
    let fixed = tokens.fixed(names.len())?;
    let tableaux = tokens.tableaux(names.len())?;
    tokens.finish()?;
    let constraints = origin.constraints(&names)?;
    let ranking = match strategy {
        None | Some("OptimalityTheory") => ranking(&constraints, &heights)?,
        Some(other) => {
            let cause = format!("the weights for <{}> were passed over", excerpt(other));
            origin.warn("", cause, "fsot ranks constraints strictly; give a ranking if needed");
            None
        }
    };
    Ok(Tableaux { constraints, tableaux, ranking, fixed })
}

/// The pairs of a PairDistribution that have some weight.
pub(super) fn pairs(text: &str, origin: &Origin) -> Result<Vec<Entry>> {
    let mut tokens = Tokens { rest: text, line: 1, origin };
    let class = tokens.class()?;
    if class != "PairDistribution" {
        return Err(tokens.wrong_class(&class, "a PairDistribution"));
    }
    let mut data = Vec::new();
    for _ in 0..tokens.count("pairs", MAX_ROWS)? {
        let input = tokens.string("an input")?;
        let line = tokens.line;
        let form = tokens.string("an output")?;
        let weight = |word: &str| real(word).filter(|&weight| weight >= 0.0);
        let frequency = tokens.expect("a weight of 0 or more", weight)?;
        if frequency > 0.0 {
            data.push(Entry { datum: Datum::new(input, form), line, frequency });
        }
    }
    tokens.finish()?;
    Ok(data)
}

/// Praat evaluates by disharmony and pools constraints that tie. If all tie, none was ranked yet.
fn ranking(constraints: &[Constraint], heights: &[f64]) -> Result<Option<Ranking>> {
    if heights.iter().all(|&height| height == heights[0]) {
        return Ok(None);
    }
    let mut sorted: Vec<_> = heights.iter().zip(constraints).collect();
    sorted.sort_by(|a, b| b.0.total_cmp(a.0));
    let item = |index: usize| {
        let is_tied = index > 0 && sorted[index - 1].0 == sorted[index].0;
        let joint = if is_tied { Joint::Pooled } else { Joint::Below };
        Item { joint, name: sorted[index].1.name.clone(), bytes: 0..0 }
    };
    let ranking = Ranking::from_items((0..sorted.len()).map(item).collect(), &[]);
    ranking.map(Some).map_err(|(error, _)| error)
}

/// `N\s{O}C\s{ODA}` as `NoCoda`: the markup for small capitals becomes lower case.
fn without_small_capitals(name: &str) -> String {
    let mut parts = name.split("\\s{");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (small, rest) = part.split_once('}').unwrap_or((part, ""));
        plain += &(small.to_lowercase() + rest);
    }
    plain
}

fn real(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

struct Tokens<'a, 's> {
    rest: &'a str,
    line: usize,
    origin: &'s Origin<'s>,
}

impl<'a> Tokens<'a, '_> {
    fn class(&mut self) -> Result<String> {
        self.string("the file type")?;
        self.string("the object class")
    }

    fn wrong_class(&self, class: &str, wanted: &str) -> Error {
        let hint = format!("in Praat, select {wanted} alone and choose Save as text file");
        self.error(&format!("this is a Praat `{}`, not {wanted}", excerpt(class)), &hint)
    }

    fn name(&mut self) -> Result<String> {
        let name = without_small_capitals(&self.string("a constraint's name")?);
        if name.trim().is_empty() {
            return Err(self.error("a constraint has no name", "give it one"));
        }
        Ok(name.trim().to_owned())
    }

    fn fixed(&mut self, constraints: usize) -> Result<Order> {
        let mut fixed = Order::unranked(constraints);
        for _ in 0..self.count("fixed rankings", MAX_ROWS)? {
            let index = |word: &str| {
                word.parse::<usize>().ok()?.checked_sub(1).filter(|&c| c < constraints)
            };
            let what = format!("a constraint's number from 1 to {constraints}");
            if !fixed.insert(self.expect(&what, index)?, self.expect(&what, index)?) {
                return Err(self.error("the fixed rankings make a circle", "remove one of them"));
            }
        }
        Ok(fixed)
    }

    fn tableaux(&mut self, constraints: usize) -> Result<Vec<Tableau>> {
        let mut tableaux = Vec::new();
        let mut total = 0;
        for _ in 0..self.count("tableaux", MAX_ROWS)? {
            let input = self.string("an input")?;
            let count = self.count("candidates", MAX_ROWS)?;
            if count == 0 {
                return Err(self.error("this input has no candidates", "add one, or remove it"));
            }
            total += count;
            self.origin.within(total, MAX_ROWS, "rows")?;
            self.origin.within(total * constraints, MAX_CELLS, "cells")?;
            let row = |_| {
                let form = self.string("a candidate")?;
                let marks =
                    |_| self.expect("a whole number of marks", |word| word.parse::<u64>().ok());
                let violations = (0..constraints).map(marks).collect::<Result<_>>()?;
                Ok(Row { form, violations, frequency: 0.0 })
            };
            tableaux.push(Tableau { input, rows: (0..count).map(row).collect::<Result<_>>()? });
        }
        if tableaux.is_empty() || constraints == 0 {
            return Err(self.error("this grammar has no tableau", "add constraints and candidates"));
        }
        Ok(tableaux)
    }

    fn string(&mut self, what: &str) -> Result<String> {
        self.expect(&format!("{what} in quotation marks"), |token| {
            let inner = token.strip_prefix('"')?.strip_suffix('"')?;
            Some(inner.trim().replace("\"\"", "\"").replace(['\n', '\t'], " "))
        })
    }

    fn choice(&mut self, what: &str) -> Result<&'a str> {
        self.expect(what, |token| token.strip_prefix('<')?.strip_suffix('>'))
    }

    fn real(&mut self, what: &str) -> Result<f64> {
        self.expect(what, real)
    }

    fn count(&mut self, what: &str, limit: usize) -> Result<usize> {
        let count = self.expect(&format!("the number of {what}"), |word| word.parse().ok())?;
        self.origin.within(count, limit, what).map(|()| count)
    }

    fn expect<T>(&mut self, what: &str, read: impl Fn(&'a str) -> Option<T>) -> Result<T> {
        let Some(token) = self.next() else {
            return Err(self.error(&format!("the file ends where {what} should be"), REMEDY));
        };
        read(token).ok_or_else(|| {
            self.error(&format!("`{}` stands where {what} should be", excerpt(token)), REMEDY)
        })
    }

    /// Fails if anything is left, since a count that is too low would drop it unseen.
    fn finish(&mut self) -> Result<()> {
        self.next().map_or(Ok(()), |token| {
            Err(self.error(&format!("`{}` stands after the end", excerpt(token)), REMEDY))
        })
    }

    fn error(&self, cause: &str, hint: &str) -> Error {
        self.origin.error(&format!("line {}", self.line), cause, hint)
    }

    /// The next token, skipping labels and comments.
    fn next(&mut self) -> Option<&'a str> {
        loop {
            self.take(self.rest.len() - self.rest.trim_ascii_start().len());
            let first = self.rest.bytes().next()?;
            let end = match first {
                b'!' => self.rest.find('\n'),
                b'"' => split_quoted(self.rest).map(|(inner, _)| inner.len() + 2),
                _ => self.rest.bytes().position(|byte| byte.is_ascii_whitespace()),
            };
            let token = self.take(end.unwrap_or(self.rest.len()));
            if matches!(first, b'"' | b'<' | b'+' | b'-' | b'0'..=b'9') {
                return Some(token);
            }
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
        taken
    }
}
