//! A ranking with its arguments and Hasse diagram, or the conflict that rules out any.

use serde_json::{Value, json};

use super::{FIXED_BASE, Names, counted, line, mapping, slashed, table};
use crate::analysis::{Algorithm, Argument, Condition, Conflict, Datum, Inference, Pair};
use crate::formats::pictures::graph::{Direction, Graph, Shape, Stroke};

/// How many ties or variants the text names. The JSON has them all.
const EXAMPLES: usize = 5;

impl Inference {
    /// The strata as a ranking that a grammar can use, if there are strata.
    pub fn ranking(&self) -> Option<String> {
        (!self.strata.is_empty()).then(|| Names(&self.constraints).ranking(&self.strata))
    }

    /// The strata and arguments, or the conflict.
    pub fn to_text(&self) -> String {
        let mut parts = Vec::new();
        let ties = self.ties.iter().map(|tie| {
            format!("{} ties with {}", mapping(&tie.input, &tie.winner.label()), tie.loser.label())
        });
        let variants = self.variants.iter().map(|datum| mapping(&datum.input, &datum.form));
        let variants = examples(
            "No one ranking gives variation, so these less frequent forms count as losers:",
            variants,
        );
        let attested = counted(self.data, "attested form");
        match &self.conflict {
            Some(conflict) if self.strata.is_empty() => {
                parts.extend(explain(conflict, Names(&self.constraints), self.levels.is_some()));
                parts.extend(variants);
            }
            Some(_) => {
                parts.extend(examples(
                    "No ranking fits, since a winner has just the same marks as a loser:",
                    ties,
                ));
                parts.extend(variants);
                parts.extend(self.findings(&format!(
                    "Apart from such ties, this ranking derives the {attested}:"
                )));
            }
            None => {
                parts.extend(self.findings(&format!("This ranking derives the {attested}:")));
                parts.extend(examples(
                    "No constraint tells these attested forms from a rival:",
                    ties,
                ));
                parts.extend(variants);
            }
        }
        if !self.is_complete {
            parts.push(
                "The arguments are not complete: the search for them passed a limit. The ranking\n\
                 derives the data, but another that meets the arguments may not. With some\n\
                 rankings --fixed in advance, the search is shorter.\n"
                    .to_owned(),
            );
        }
        if self.has_hidden_structure && self.levels.is_some() {
            parts.push(
                "An attested form can be derived in several ways. The arguments are for those that\n\
                 win here; other rankings may derive the same forms in other ways.\n"
                    .to_owned(),
            );
        } else if self.has_hidden_structure {
            parts.push(
                "Several candidates share an attested form. The arguments are for those that win\n\
                 here; other rankings may derive the same forms with another structure.\n"
                    .to_owned(),
            );
        }
        parts.extend(self.has_fixed_base.then(|| FIXED_BASE.to_owned()));
        parts.join("\n")
    }

    /// The ranking as a line, or for a stratal grammar a statement for each stratum.
    fn statements(&self) -> String {
        let statement = |(name, columns): &(String, std::ops::Range<usize>)| {
            let bare = |&c: &usize| {
                self.constraints.get(c).filter(|_| columns.contains(&c))?.name.get(name.len() + 1..)
            };
            let each = self
                .strata
                .iter()
                .map(|all| Vec::from_iter(all.iter().filter_map(bare)).join(", "));
            let ranking = Vec::from_iter(each.filter(|own| !own.is_empty())).join(" >> ");
            line(format!("  stratum {name} = {ranking}"))
        };
        match self.levels.as_deref() {
            None | Some([]) => {
                line(format!("  {}", Names(&self.constraints).ranking(&self.strata)))
            }
            Some(levels) => levels.iter().map(statement).collect(),
        }
    }

    fn findings(&self, heading: &str) -> Vec<String> {
        let names = Names(&self.constraints);
        let algorithm = match self.algorithm {
            Algorithm::Recursive => "Recursive",
            Algorithm::Biased => "Biased",
            Algorithm::LowFaithfulness => "Low-Faithfulness",
        };
        let stratum = |(stratum, number): (&Vec<usize>, usize)| {
            vec![number.to_string(), names.of(stratum).join(", ")]
        };
        let mut rows = Vec::new();
        for Argument { condition, pairs } in &self.arguments {
            let mut claim = condition.to_text(names.0);
            for Pair { input, winner, loser } in pairs {
                let evidence =
                    format!("{}, not {}", mapping(input, &winner.label()), loser.label());
                rows.push(vec![std::mem::take(&mut claim), evidence]);
            }
            rows.extend(pairs.is_empty().then(|| vec![claim, "fixed in advance".to_owned()]));
        }
        vec![
            line(heading) + &self.statements(),
            line(match self.is_complete {
                true => format!("Strata, by {algorithm} Constraint Demotion:"),
                false => "In order:".to_owned(),
            }) + &table(self.strata.iter().zip(1..).map(stratum)),
            match rows.is_empty() {
                true if !self.is_complete => line("No ranking argument was found."),
                true => line("There is no ranking argument: any order will do."),
                false => line("Ranking arguments (the skeletal basis):") + &table(rows),
            },
        ]
    }

    /// `{"consistent", "strata", "ranking", "arguments", "conflict", …}`.
    pub fn to_json(&self) -> Value {
        let names = Names(&self.constraints);
        let pair = |pair: &Pair| {
            json!({
                "input": pair.input,
                "winner": names.row_json(&pair.winner),
                "loser": names.row_json(&pair.loser),
                "condition": pair.condition().to_json(names.0),
            })
        };
        let pairs = |pairs: &[Pair]| pairs.iter().map(pair).collect::<Value>();
        let data = |data: &[Datum]| {
            data.iter()
                .map(|datum| json!({"input": datum.input, "form": datum.form}))
                .collect::<Value>()
        };
        let argument = |argument: &Argument| json!({"condition": argument.condition.to_json(names.0), "pairs": pairs(&argument.pairs)});
        let conflict =
            |found: &Conflict| json!({"data": data(&found.data), "pairs": pairs(&found.pairs)});
        json!({
            "consistent": self.conflict.is_none(),
            "algorithm": self.algorithm.to_string(),
            "constraints": names.all(),
            "strata": names.strata_json(&self.strata),
            "ranking": self.ranking(),
            "arguments": self.arguments.iter().map(argument).collect::<Value>(),
            "conflict": self.conflict.as_ref().map(conflict),
            "hidden_structure": self.has_hidden_structure,
            "fixed_base": self.has_fixed_base,
            "complete": self.is_complete,
            "ties": pairs(&self.ties),
            "variants": data(&self.variants),
        })
    }

    /// The Hasse diagram of the arguments, if there are strata.
    ///
    /// Dashed lines that meet in an `or` are alternatives. Grey lines were fixed in advance.
    pub fn to_graph(&self) -> Option<Graph> {
        let mut graph = Graph::new(Direction::TopDown);
        for constraint in self.constraints.iter() {
            graph.add_node(&constraint.name, Shape::Box);
        }
        for Argument { condition, pairs } in &self.arguments {
            let stroke = Stroke { dashed: false, grey: pairs.is_empty() };
            let top = match condition.higher()[..] {
                [only] => only,
                ref alternatives => {
                    let or = graph.add_node("or", Shape::Circle);
                    let dashed = Stroke { dashed: true, ..stroke };
                    alternatives.iter().for_each(|&high| graph.add_edge(high, or, "", dashed));
                    or
                }
            };
            condition.lower().into_iter().for_each(|low| graph.add_edge(top, low, "", stroke));
        }
        (!self.strata.is_empty()).then_some(graph)
    }
}

fn explain(conflict: &Conflict, names: Names<'_>, is_derived: bool) -> Vec<String> {
    let heading = match (conflict.data.len(), conflict.pairs.len()) {
        (1, _) if is_derived => {
            "No ranking derives this form; `check` says why this one does not:".to_owned()
        }
        (1, 0) => "No ranking derives this form, since no candidate has it:".to_owned(),
        (1, _) => "No ranking derives this form, which is harmonically bounded:".to_owned(),
        (count, _) => {
            format!("No ranking derives these {count} forms together, though any fewer can be:")
        }
    };
    let data = table(conflict.data.iter().map(|datum| vec![mapping(&datum.input, &datum.form)]));
    let mut parts = vec![line(heading) + &data];
    if conflict.pairs.is_empty() {
        return parts;
    }
    let conditions: Vec<_> = conflict.pairs.iter().map(Pair::condition).collect();
    let mut columns: Vec<_> =
        conditions.iter().flat_map(|c| [c.higher(), c.lower()].concat()).collect();
    columns.sort_unstable();
    columns.dedup();
    let row = |(pair, condition): (&Pair, &Condition)| {
        let (higher, lower) = (condition.higher(), condition.lower());
        let cell = |c| {
            if higher.contains(c) {
                "W"
            } else if lower.contains(c) {
                "L"
            } else {
                "·"
            }
        };
        let labels = [slashed(&pair.input), pair.winner.label(), pair.loser.label()];
        labels.into_iter().chain(columns.iter().map(cell).map(str::to_owned)).collect()
    };
    let header = [vec!["", "winner", "loser"], names.of(&columns)].concat();
    let header = header.into_iter().map(str::to_owned).collect();
    let rows = std::iter::once(header).chain(conflict.pairs.iter().zip(&conditions).map(row));
    parts.push(
        line("In each row, a constraint that prefers the winner (W) must dominate all that prefer")
            + &line("the loser (L). No ranking that is allowed does that:")
            + &table(rows),
    );
    parts
}

/// A heading over the first few items, if there are any.
fn examples(heading: &str, items: impl ExactSizeIterator<Item = String>) -> Option<String> {
    let count = items.len();
    let more = (count > EXAMPLES).then(|| format!("and {} more", count - EXAMPLES));
    let rows = items.take(EXAMPLES).chain(more).map(|item| vec![item]);
    (count > 0).then(|| line(heading) + &table(rows))
}
