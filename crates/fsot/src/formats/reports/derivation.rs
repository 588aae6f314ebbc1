//! Derivations and single candidates.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};

use super::distribution::harmony_json;
use super::{Names, counted, line, table};
use crate::automata::{Listing, Symbol};
use crate::base::decimal::Decimal;
use crate::eval::passes::Path;
use crate::formats::escape::{slashed, visible};
use crate::{Candidate, Candidates, Constraint, Derivation, Grammar, Position, Result, Step};

impl Derivation {
    /// The winners for a person: at most `limit` forms, their marks, and what was left out.
    pub fn to_text(&self, limit: usize) -> Result<String> {
        let (input, grammar) = (slashed(self.input()), self.winners().grammar());
        let mut text = String::new();
        for (at, (optimum, conditions)) in self.optima().iter().zip(self.conditions()?).enumerate()
        {
            if self.paths.is_some() && at == limit {
                return Ok(text + &line(format!("  the list is cut at {}", counted(limit, "form"))));
            }
            let forms = optimum.candidates.forms(limit)?;
            let harmony = optimum.harmony();
            text.extend(
                forms.items.iter().map(|form| line(format!("{input} → {}", visible(form)))),
            );
            text.extend(self.path(at).map(|path| line(format!("  steps: {}", steps_text(path)))));
            text += &line(format!(
                "  {}",
                marks_text(grammar.constraints(), &optimum.violations, harmony.as_ref())
            ));
            if !conditions.is_empty() {
                text += &line(format!(
                    "  wins if {}",
                    Names(&self.conditioned()).conditions(&conditions)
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

impl Derivation {
    fn path(&self, optimum: usize) -> Option<&Path> {
        self.paths.as_ref()?.1.get(optimum)
    }

    /// The constraints that its conditions refer to.
    fn conditioned(&self) -> Vec<Constraint> {
        self.paths.as_ref().map_or(self.winners().grammar(), |paths| &paths.0).all_constraints()
    }

    /// The first `limit` winners, each with its optimum if it has one, and whether there are more.
    fn listed(&self, limit: usize) -> Result<Listing<(Candidate, Option<usize>)>> {
        if self.paths.is_none() && !self.winners().grammar().is_directional() {
            let optimum = |own: &Candidate| {
                self.optima().iter().position(|optimum| optimum.violations == *own.violations())
            };
            return self
                .winners()
                .list(limit)?
                .try_map(|own| Ok((optimum(&own), own)).map(|(at, own)| (own, at)));
        }
        // Here several optima may have the same numbers of marks.
        let mut all = Vec::new();
        for (at, optimum) in self.optima().iter().enumerate() {
            let wanted = limit.saturating_add(1) - all.len();
            all.extend(
                optimum.candidates.list(wanted)?.items.into_iter().map(|own| (own, Some(at))),
            );
        }
        Ok(Listing::cut(all, limit))
    }
}

/// The forms on a path, each with its stratum and the operation that made it.
fn steps_text(path: &Path) -> String {
    let written = |(step, form): (&Step, &str)| {
        let notes =
            Vec::from_iter(step.stratum.as_deref().into_iter().chain(step.winner.operation()));
        match &notes[..] {
            [] => format!("{} (no change)", visible(form)),
            _ => format!("{} ({})", visible(form), notes.join(": ")),
        }
    };
    let forms = path.forms();
    let parts = forms.chunk_by(|(earlier, _), (next, _)| next.waiting <= earlier.waiting);
    Vec::from_iter(parts.map(|part| Vec::from_iter(part.iter().copied().map(written)).join(" → ")))
        .join("; ")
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
            (winners.count()?, derivation.listed(limit)?, winners.repeating()?);
        if self.positions.len() > MAX_KEPT {
            self.positions.clear();
        }
        let conditions =
            if derivation.optima().len() > 1 { derivation.conditions()? } else { Vec::new() };
        let has_weights = winners.grammar().theory().is_harmonic();
        let is_decided = conditions.iter().all(Vec::is_empty);
        let conditions = if is_decided { Vec::new() } else { conditions };
        // Writing to a string cannot fail.
        let _ =
            write!(out, r#"{{"input":{},"count":"{count}","winners":["#, json!(derivation.input()));
        for (winner, optimum) in &listing.items {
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
            let harmony = has_weights.then(|| derivation.optima()[optimum.unwrap_or(0)].harmony());
            out.extend(
                harmony.flatten().map(|own| format!(r#","harmony":{}"#, harmony_json(&own))),
            );
            if let Some(own) = optimum.and_then(|at| conditions.get(at)) {
                let own = Names(&derivation.conditioned()).conditions_json(own);
                let _ = write!(out, r#","conditions":{own}"#);
            }
            if let Some(path) = optimum.and_then(|at| derivation.path(at)) {
                let steps = path.forms();
                let mut forms = Vec::from_iter(steps.iter().map(|&(_, form)| form));
                forms.last_mut().into_iter().for_each(|last| *last = winner.form());
                let _ = write!(out, r#","steps":{}"#, json!(forms));
                if winners.grammar().compiled.steps.is_some() {
                    let operations =
                        Value::from_iter(steps.iter().map(|(step, _)| step.winner.operation()));
                    let _ = write!(out, r#","operations":{operations}"#);
                }
                if !steps.iter().all(|(step, _)| step.stratum.is_none()) {
                    let strata =
                        Value::from_iter(steps.iter().map(|(step, _)| step.stratum.as_deref()));
                    let _ = write!(out, r#","strata":{strata}"#);
                }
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
