//! A factorial typology and its implicational universals.

use std::collections::HashSet;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::contenders::add_weights;
use super::{FIXED_BASE, Names, counted, line, skipped_json, slashed, table, tsv_line, variants};
use crate::Weights;
use crate::analysis::{Contender, Contenders, Language, MappingGroup, TOrder, Typology};
use crate::formats::pictures::graph::{Direction, Graph, Shape, Stroke};

/// How many mappings of a group a picture names.
const LABEL_LINES: usize = 4;

impl Typology {
    /// The numbers of inputs, contenders, languages and rankings.
    pub fn summary(&self) -> String {
        let contenders: usize = self.inputs.iter().map(|input| input.contenders.len()).sum();
        let cause = match self.is_weighted() {
            true => "under weights".to_owned(),
            false => format!("from {}", counted(&self.rankings, "ranking")),
        };
        let mut text = line(format!(
            "{} {cause}, over {} with {}",
            counted(self.languages.len(), "language"),
            counted(self.inputs.len(), "input"),
            counted(contenders, "contender"),
        ));
        let count = |in_ot| self.languages.iter().filter(|own| own.in_ot == Some(in_ot)).count();
        match (count(true), count(false)) {
            (0, 0) => {}
            (_, 0) => text += &line("Optimality Theory has just the same"),
            (has, lacks) => {
                text += &line(format!("Optimality Theory has {has} of them, and lacks {lacks}"))
            }
        }
        let distinct = self.distinct_in_form();
        if distinct < self.languages.len() {
            text += &line(format!(
                "Some differ only in structure that the forms hide: {distinct} look different"
            ));
        }
        text.extend(self.inputs.iter().any(|input| input.has_fixed_base).then_some(FIXED_BASE));
        text
    }

    /// The summary, then each language with its ranking conditions or weights, and its winners.
    pub fn to_text(&self) -> String {
        let names = Names(&self.constraints);
        let describe = |(index, language): (usize, &Language)| {
            let conditions = match (&language.conditions[..], language.alternatives.len()) {
                ([], _) => "always".to_owned(),
                (conditions, 0) => format!("if {}", names.conditions(conditions)),
                (conditions, more) => {
                    format!(
                        "if {}; or in {}",
                        names.conditions(conditions),
                        counted(more, "other way")
                    )
                }
            };
            let rankings = counted(&language.rankings, "ranking");
            let cause = match (self.free_weights(language), language.in_ot) {
                (None, _) => format!(" ({rankings}), {conditions}"),
                (Some(weights), None) => format!(", under {weights}"),
                (Some(weights), Some(true)) => format!(" ({rankings} in OT), under {weights}"),
                (Some(weights), Some(false)) => format!(" (not in OT), under {weights}"),
            };
            line(format!("Language {}{cause}", index + 1))
                + &table(self.winners(language).map(|(input, winner)| {
                    vec![slashed(&input.input), variants(&winner.forms, winner.is_cut)]
                }))
        };
        let mut parts = vec![self.summary()];
        parts.par_extend(self.languages.par_iter().enumerate().map(describe));
        parts.join("\n")
    }

    /// A row for each language and a column for each input, separated by tabs.
    pub fn to_tsv(&self) -> String {
        let names = Names(&self.constraints);
        let mut header = ["language", "rankings", "conditions"].map(str::to_owned).to_vec();
        header.extend(self.is_weighted().then(|| "weights".to_owned()));
        header.extend(self.inputs.iter().map(|input| input.input.clone()));
        let mut text = tsv_line(header);
        for (language, number) in self.languages.iter().zip(1u64..) {
            let mut cells = vec![
                number.to_string(),
                self.rankings_of(language).unwrap_or_default(),
                Vec::from_iter(language.ways().map(|own| names.conditions(own))).join("; or else "),
            ];
            cells.extend(language.weights.as_ref().map(Weights::to_string));
            cells.extend(self.winners(language).map(|(_, won)| variants(&won.forms, won.is_cut)));
            text += &tsv_line(cells);
        }
        text
    }

    /// `{"constraints", "rankings", "inputs", "skipped", "languages": [{"winners", …}]}`.
    ///
    /// Numbers of rankings are strings, since they soon pass what JSON readers hold exactly. In
    /// Harmonic Grammar, each language also has `weights` and `in_ot`.
    pub fn to_json(&self) -> Value {
        let names = Names(&self.constraints);
        let language = |language: &Language| {
            let winners = self.winners(language).map(|(input, won)| (&input.input, &won.forms[..]));
            let mut json = Value::from_iter([
                ("winners", winners.collect()),
                ("contenders", language.winners.iter().copied().collect()),
                ("conditions", names.conditions_json(&language.conditions)),
                (
                    "alternatives",
                    language.ways().skip(1).map(|own| names.conditions_json(own)).collect(),
                ),
                ("strata", names.strata_json(&language.strata)),
                ("ranking", names.ranking(&language.strata).into()),
                ("rankings", language.rankings.to_string().into()),
            ]);
            add_weights(&mut json, language.weights.as_ref(), language.in_ot);
            json
        };
        Value::from_iter([
            ("constraints", names.all().into()),
            ("rankings", self.rankings.to_string().into()),
            ("inputs", self.inputs.iter().map(Contenders::to_json).collect()),
            ("skipped", skipped_json(&self.skipped)),
            ("languages", Value::Array(self.languages.par_iter().map(language).collect())),
        ])
    }

    fn is_weighted(&self) -> bool {
        self.languages.first().is_some_and(|first| first.weights.is_some())
    }

    /// Its number of rankings, unless they were not looked for.
    fn rankings_of(&self, language: &Language) -> Option<String> {
        (language.weights.is_none() || language.in_ot.is_some())
            .then(|| language.rankings.to_string())
    }

    /// Its weights for the constraints that do not keep theirs.
    fn free_weights(&self, language: &Language) -> Option<String> {
        Some(Names(&self.inputs.first()?.constraints).weights(language.weights.as_ref()?))
    }

    fn winners(&self, language: &Language) -> impl Iterator<Item = (&Contenders, &Contender)> {
        let won = language.winners.iter().enumerate();
        won.filter_map(|(input, &winner)| self.mapping((input, winner)))
    }

    fn mapping(&self, (input, contender): (usize, usize)) -> Option<(&Contenders, &Contender)> {
        let input = self.inputs.get(input)?;
        Some((input, input.contenders.get(contender)?))
    }

    fn distinct_in_form(&self) -> usize {
        let forms =
            |language| self.winners(language).map(|(_, won)| &won.forms).collect::<Vec<_>>();
        self.languages.iter().map(forms).collect::<HashSet<_, rustc_hash::FxBuildHasher>>().len()
    }
}

impl TOrder {
    /// The universals, for the `typology` that they came from.
    pub fn to_text(&self, typology: &Typology) -> String {
        let groups: Vec<_> = self.groups.iter().map(|group| mappings(group, typology)).collect();
        let name = |group: usize| {
            groups.get(group).and_then(|all| all.first()).cloned().unwrap_or_default()
        };
        let is_universal = |group: usize| {
            self.groups.get(group).is_some_and(|group| group.languages == typology.languages.len())
        };
        let (universal, varying): (Vec<_>, Vec<_>) =
            (0..groups.len()).partition(|&g| is_universal(g));
        let universal =
            universal.iter().flat_map(|&g| &groups[g]).map(|mapping| vec![mapping.clone()]);
        let together = varying
            .iter()
            .filter(|&&g| groups[g].len() > 1)
            .map(|&g| vec![groups[g].join("  ⇔  ")]);
        let implications = self.implications.iter().filter(|&&(_, to)| !is_universal(to));
        let implications =
            implications.map(|&(from, to)| vec![name(from), "⇒".to_owned(), name(to)]);
        let parts = [
            ("In every language:", table(universal)),
            ("In just the same languages (the first stands for all below):", table(together)),
            (
                "A language with the first has the second, and all that follows from it:",
                table(implications),
            ),
        ];
        let parts = parts.iter().filter(|(_, rows)| !rows.is_empty());
        let parts: Vec<_> = parts.map(|(heading, rows)| line(heading) + rows).collect();
        if parts.is_empty() { line("No mapping implies another.") } else { parts.join("\n") }
    }

    /// `{"groups": [{"languages", "mappings": [{"input", "contender", "forms"}]}],
    /// "implications": [[GROUP, GROUP]]}`.
    pub fn to_json(&self, typology: &Typology) -> Value {
        let mapping = |&(input, contender): &(usize, usize)| {
            let (input, won) = typology.mapping((input, contender))?;
            Some(json!({"input": input.input, "contender": contender, "forms": won.forms}))
        };
        let group = |group: &MappingGroup| {
            let mappings: Value = group.mappings.iter().filter_map(mapping).collect();
            json!({"languages": group.languages, "mappings": mappings})
        };
        json!({"groups": self.groups.iter().map(group).collect::<Value>(), "implications": self.implications})
    }

    /// A box for each group, with an arrow to each that it implies.
    pub fn to_graph(&self, typology: &Typology) -> Graph {
        let mut graph = Graph::new(Direction::LeftToRight);
        for group in &self.groups {
            let mut lines = mappings(group, typology);
            if lines.len() > LABEL_LINES + 1 {
                let more = lines.split_off(LABEL_LINES).len();
                lines.push(format!("and {more} more"));
            }
            graph.add_node(lines.join("\n"), Shape::Box);
        }
        for &(from, to) in self.implications.iter().filter(|(a, b)| *a.max(b) < self.groups.len()) {
            graph.add_edge(from, to, "", Stroke::default());
        }
        graph
    }
}

fn mappings(group: &MappingGroup, typology: &Typology) -> Vec<String> {
    let found = group.mappings.iter().filter_map(|&mapping| typology.mapping(mapping));
    found
        .map(|(input, won)| super::mapping(&input.input, &variants(&won.forms, won.is_cut)))
        .collect()
}
