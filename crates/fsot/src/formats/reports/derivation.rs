//! Derivations and single candidates.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};

use super::distribution::harmony_json;
use super::{Names, counted, line, table};
use crate::automata::Symbol;
use crate::base::decimal::Decimal;
use crate::formats::escape::{slashed, visible};
use crate::{Candidate, Candidates, Constraint, Derivation, Grammar, Position, Result};

impl Derivation {
    /// The winners for a person: at most `limit` forms, their marks, and what was left out.
    pub fn to_text(&self, limit: usize) -> Result<String> {
        let (input, grammar) = (slashed(self.input()), self.winners().grammar());
        let (mut text, harmony) = (String::new(), self.exact_harmony());
        for (optimum, conditions) in self.optima().iter().zip(self.conditions()?) {
            let forms = optimum.candidates.forms(limit)?;
            text.extend(
                forms.items.iter().map(|form| line(format!("{input} → {}", visible(form)))),
            );
            text += &line(format!(
                "  {}",
                marks_text(grammar.constraints(), &optimum.violations, harmony.as_ref())
            ));
            if !conditions.is_empty() {
                text += &line(format!(
                    "  wins if {}",
                    Names(grammar.constraints()).conditions(&conditions)
                ));
            }
            let count = optimum.candidates.count()?;
            if !count.is_infinite() && count.to_u64() != Some(1) {
                let alike = !forms.is_cut && count.to_u64() != Some(forms.items.len() as u64);
                let alike = if alike {
                    format!(", and print as {}", counted(forms.items.len(), "form"))
                } else {
                    String::new()
                };
                text += &line(format!("  {count} candidates tie{alike}"));
            }
            text.extend(
                omissions(&optimum.candidates, forms.is_cut.then_some(limit))?
                    .map(|note| line(format!("  {note}"))),
            );
        }
        if self.has_more_marks() {
            let cause = omissions(self.winners(), None)?
                .unwrap_or_else(|| "more candidates tie".to_owned());
            text += &line(format!("  {cause}; those with still other marks are not listed"));
        }
        Ok(text)
    }

    /// The object that `fsot derive --format json` prints, with at most `limit` winners.
    pub fn to_json(&self, limit: usize) -> Result<Value> {
        let mut text = String::new();
        JsonWriter::new(self.winners().grammar()).derivation(self, limit, &mut text)?;
        Ok(serde_json::from_str(&text).unwrap_or_default())
    }
}

/// Why a list of winners is not whole, if it is not.
pub(crate) fn omissions(winners: &Candidates, cut_at: Option<usize>) -> Result<Option<String>> {
    let repeats = winners
        .repeating()?
        .map(|part| format!("infinitely many candidates tie, because {part} can repeat for free"));
    let cut = cut_at.map(|limit| format!("the list is cut at {}", counted(limit, "form")));
    let notes = Vec::from_iter(repeats.into_iter().chain(cut));
    Ok((!notes.is_empty()).then(|| notes.join("; ")))
}

pub(super) fn marks_text(
    constraints: &[Constraint],
    violations: &[u64],
    harmony: Option<&Decimal>,
) -> String {
    let written =
        constraints.iter().zip(violations).map(|(own, &marks)| (&own.name, own.written(marks)));
    let listed = Vec::from_iter(
        written.filter(|(_, marks)| marks != "0").map(|(name, marks)| format!("{name} {marks}")),
    );
    let marks = if listed.is_empty() {
        "no marks".to_owned()
    } else {
        format!("marks: {}", listed.join(", "))
    };
    harmony.map(|harmony| format!("harmony {harmony}; ")).unwrap_or_default() + &marks
}

impl Candidate {
    /// A chart with a column for each position: its segments and tiers, then the marks on it.
    pub fn to_text(&self) -> Result<String> {
        const MAX_ASTERISKS: u64 = 4;
        let row = |title: &str, total: String, cells: Vec<String>| {
            [vec![title.to_owned(), total], cells].concat()
        };
        let side = |title, get: fn(&Position<'_>) -> String| {
            row(title, String::new(), self.positions().map(|p| get(&p)).collect())
        };
        let mut rows = vec![
            side("input", |position| position.input().unwrap_or("0").to_owned()),
            side("output", |position| position.output().unwrap_or("0").to_owned()),
        ];
        let tiers =
            Vec::from_iter(self.positions().map(|position| Vec::from_iter(position.tiers())));
        for (tier, (name, _)) in tiers.first().into_iter().flatten().enumerate() {
            rows.push(row(
                name,
                String::new(),
                tiers.iter().map(|values| values[tier].1.unwrap_or("").to_owned()).collect(),
            ));
        }
        for ((constraint, total), marks) in
            self.grammar().constraints().iter().zip(self.violations().iter()).zip(self.marks()?)
        {
            let cell = |marks: u64| {
                if marks > MAX_ASTERISKS { marks.to_string() } else { "*".repeat(marks as usize) }
            };
            rows.push(row(
                &constraint.name,
                total.to_string(),
                marks.into_iter().map(cell).collect(),
            ));
        }
        Ok(line(visible(self.form())) + &table(rows))
    }

    /// `form`, `violations` and `positions` as for a winner, and `marks`: for each constraint,
    /// the number on each position.
    pub fn to_json(&self) -> Result<Value> {
        let names = Names(self.grammar().constraints());
        let marks: Value = names.all().into_iter().zip(self.marks()?).collect();
        let positions: Value = self.positions().map(position_json).collect();
        Ok(
            json!({"form": self.form(), "violations": names.violations_json(self.violations()), "positions": positions, "marks": marks}),
        )
    }
}

fn position_json(position: Position<'_>) -> Value {
    let sides = [("in".to_owned(), position.input()), ("out".to_owned(), position.output())];
    Value::Object(Map::from_iter(
        sides.into_iter().chain(position.tiers()).map(|(key, value)| (key, value.into())),
    ))
}

/// Writes derivations as JSON without building values, since word lists repeat the same positions.
pub(crate) struct JsonWriter {
    /// `"NAME":` for each constraint.
    keys: Vec<String>,
    positions: FxHashMap<Symbol, String>,
}

impl JsonWriter {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let keys =
            grammar.constraints().iter().map(|constraint| format!("{}:", json!(constraint.name)));
        Self { keys: keys.collect(), positions: FxHashMap::default() }
    }

    pub(crate) fn derivation(
        &mut self,
        derivation: &Derivation,
        limit: usize,
        out: &mut String,
    ) -> Result<()> {
        const MAX_KEPT: usize = 100_000;
        let winners = derivation.winners();
        let (count, listing, repeats) =
            (winners.count()?, winners.list(limit)?, winners.repeating()?);
        if self.positions.len() > MAX_KEPT {
            self.positions.clear();
        }
        let conditions =
            if derivation.optima().len() > 1 { derivation.conditions()? } else { Vec::new() };
        let harmony =
            derivation.exact_harmony().map(|own| format!(r#","harmony":{}"#, harmony_json(&own)));
        let conditions = if harmony.is_some() { Vec::new() } else { conditions };
        // Writing to a string cannot fail.
        let _ =
            write!(out, r#"{{"input":{},"count":"{count}","winners":["#, json!(derivation.input()));
        for winner in &listing.items {
            let _ = write!(out, r#"{{"form":{},"violations":{{"#, json!(winner.form()));
            for (key, marks) in self.keys.iter().zip(winner.violations().iter()) {
                out.push_str(key);
                match char::from_digit(u32::try_from(*marks).unwrap_or(u32::MAX), 10) {
                    Some(digit) => out.push(digit),
                    None => out.push_str(&marks.to_string()),
                }
                out.push(',');
            }
            close(out, r#"},"positions":["#);
            for position in winner.positions() {
                match self.positions.get(position.symbol) {
                    Some(known) => out.push_str(known),
                    None => out.push_str(
                        self.positions
                            .entry(position.symbol.clone())
                            .or_insert(format!("{},", position_json(position))),
                    ),
                }
            }
            close(out, "]");
            out.extend(harmony.as_deref());
            let mut optima = derivation.optima().iter().zip(&conditions);
            if let Some((_, own)) =
                optima.find(|(optimum, _)| optimum.violations == *winner.violations())
            {
                let _ = write!(
                    out,
                    r#","conditions":{}"#,
                    Names(winners.grammar().constraints()).conditions_json(own)
                );
            }
            out.push_str("},");
        }
        close(out, if listing.is_cut { r#"],"cut":true"# } else { r#"],"cut":false"# });
        out.extend(repeats.map(|part| format!(r#","repeats":{}"#, json!(part))));
        out.push('}');
        Ok(())
    }
}

/// Ends a list whose items were each followed by a comma.
fn close(out: &mut String, end: &str) {
    if out.ends_with(',') {
        out.pop();
    }
    out.push_str(end);
}
