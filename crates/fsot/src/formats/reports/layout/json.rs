//! Evaluated tableaux, for programs that draw their own.
//!
//! A `Value` for each cell takes thirty times the memory of its text, so the text is written
//! straight from the layout.

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};

use crate::analysis::Layout;
use crate::analysis::layout::{Cell, Table};
use crate::formats::reports::distribution::harmony_json;
use crate::formats::reports::number_json;

impl Layout {
    /// `{"columns": [{"name", "dashed"}], "tableaux": [{"input", "rows": [{"form", "winner",
    /// "attested", "cells": [{"marks", "fatal", "shaded", "letter"}]}]}]}`.
    ///
    /// A row has a cell for every column. A tableau that prints only some has `shown`, each with
    /// its `column` number and `dashed`. A brief one has `omitted`, and its rows have `tied`,
    /// `count` and `structure`. Lettered rows have `letter`.
    /// A row with a hidden structure has `structure`, and a cell in a column with negative or
    /// decimal marks has its `text`. With small capitals a column has the `parts` of its name, of
    /// which every second one is set in them.
    ///
    /// Under weights, a column has its `weight` and a row its `harmony`. With probabilities, a row
    /// has `probability`, perhaps with `standard_error` and `observed`; and a tableau has `rest`,
    /// and in MaxEnt `log_z`.
    ///
    /// With steps or strata, a tableau has `derivation` (the whole input), `title`, `form` (its own
    /// input as printed), `stratum` and `step`, and a row may have `operation`. A directional cell
    /// has `places` and `text`, and its `fatal` is a place.
    pub fn to_json(&self) -> Value {
        // All keys are strings, so this cannot fail.
        serde_json::to_value(Json(self)).unwrap_or_default()
    }
}

pub(super) fn line(layout: &Layout) -> Vec<u8> {
    let mut line = serde_json::to_vec(&Json(layout)).unwrap_or_default();
    line.push(b'\n');
    line
}

/// Keeps serde out of the public types.
struct Json<T>(T);

struct Each<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Each<I> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(self.0.clone())
    }
}

impl Serialize for Json<&Layout> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let (layout, mut map) = (self.0, out.serialize_map(None)?);
        let columns = layout.columns.iter().map(|c| {
            let mut column = json!({"name": c.name, "dashed": c.is_dashed});
            if layout.has_small_capitals {
                column["parts"] = layout.name_parts(&c.name).into();
            }
            if let Some(weight) = layout.weights.get(c.index) {
                column["weight"] = harmony_json(weight);
            }
            column
        });
        map.serialize_entry("columns", &Each(columns))?;
        map.serialize_entry("tableaux", &Each(layout.tables.iter().map(|t| Json((layout, t)))))?;
        map.end()
    }
}

impl Serialize for Json<(&Layout, &Table)> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let ((layout, table), mut map) = (self.0, out.serialize_map(None)?);
        let caption = table.caption.as_deref();
        map.serialize_entry("input", caption.map_or(&table.input, |own| &own.input))?;
        if let Some(caption) = caption {
            map.serialize_entry("derivation", &caption.whole)?;
            map.serialize_entry("title", &caption.title())?;
            map.serialize_entry("form", &caption.form)?;
            map.serialize_entry("stratum", &caption.stratum)?;
            map.serialize_entry("step", &caption.step)?;
        }
        map.serialize_entry(
            "rows",
            &Each((0..table.lines.len()).map(|at| Json((layout, table, at)))),
        )?;
        if table.columns.len() < layout.columns.len() {
            let shown =
                table.columns.iter().map(|c| json!({"column": c.index, "dashed": c.is_dashed}));
            map.serialize_entry("shown", &Each(shown))?;
        }
        if let Some(chances) = &table.chances {
            map.serialize_entry("rest", &chances.rest)?;
            chances.log_z.iter().try_for_each(|log_z| map.serialize_entry("log_z", log_z))?;
        }
        table.omitted.iter().try_for_each(|omitted| map.serialize_entry("omitted", omitted))?;
        map.end()
    }
}

impl Serialize for Json<(&Layout, &Table, usize)> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let ((layout, table, index), mut map) = (self.0, out.serialize_map(None)?);
        let line = &table.lines[index];
        map.serialize_entry("form", &line.form)?;
        map.serialize_entry("winner", &line.is_winner)?;
        map.serialize_entry("attested", &line.is_attested)?;
        map.serialize_entry("cells", &Each(line.cells.iter().map(Json)))?;
        if let Some(count) = &line.count {
            map.serialize_entry("tied", &line.tied)?;
            map.serialize_entry("count", &count.to_string())?;
        }
        if line.count.is_some() || line.hidden.is_some() {
            map.serialize_entry("structure", &line.hidden.as_ref().or(line.structure.as_ref()))?;
        }
        line.operation.iter().try_for_each(|own| map.serialize_entry("operation", own))?;
        line.harmony
            .iter()
            .try_for_each(|own| map.serialize_entry("harmony", &harmony_json(own)))?;
        if let Some(chance) = &line.chance {
            map.serialize_entry("probability", &chance.log.exp())?;
            chance.error.iter().try_for_each(|own| map.serialize_entry("standard_error", own))?;
            chance.observed.iter().try_for_each(|own| map.serialize_entry("observed", own))?;
        }
        layout.letter(index).iter().try_for_each(|letter| map.serialize_entry("letter", letter))?;
        map.end()
    }
}

impl Serialize for Json<&Cell> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let (cell, mut map) = (self.0, out.serialize_map(None)?);
        let total = cell.places.as_ref().map(|places| places.iter().sum::<u64>().into());
        cell.places.iter().try_for_each(|places| map.serialize_entry("places", &places[..]))?;
        match total.or_else(|| cell.value.as_deref().map(number_json)) {
            Some(marks) => {
                map.serialize_entry("marks", &marks)?;
                map.serialize_entry("text", &Cell { letter: None, ..cell.clone() }.text())?;
            }
            None => map.serialize_entry("marks", &cell.marks)?,
        }
        map.serialize_entry("fatal", &cell.fatal)?;
        map.serialize_entry("shaded", &cell.is_shaded)?;
        map.serialize_entry("letter", &cell.letter)?;
        map.end()
    }
}
