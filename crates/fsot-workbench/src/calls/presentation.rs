//! How tableaux are shown. The page and the files follow the same choices.

use std::ops::Range;

use fsot::Result;
use fsot::analysis::{Layout, Selection};
use serde::Deserialize;

/// The choices for all the tableaux.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Style {
    is_comparative: bool,
    is_lettered: bool,
    has_small_capitals: bool,
    hides_counts: bool,
    hides_winners: bool,
    hides_marks: bool,
}

/// The choices for those of one input.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Parts {
    /// Whether to show the columns that have no marks too.
    has_all_columns: bool,
    hidden_columns: Vec<String>,
    hidden_rows: Vec<RowName>,
}

#[derive(Deserialize)]
struct RowName {
    form: String,
    structure: Option<String>,
}

impl Style {
    pub(super) fn lay_out(&self, selection: &Selection) -> Result<Layout> {
        let changes = [
            (self.is_comparative, Layout::comparative as fn(Layout) -> Layout),
            (self.is_lettered, Layout::lettered),
            (self.has_small_capitals, Layout::with_small_capitals),
            (self.hides_counts, Layout::without_counts),
            (self.hides_winners, Layout::alphabetical),
        ];
        let chosen = changes.into_iter().filter(|&(is_chosen, _)| is_chosen);
        Ok(chosen.fold(selection.layout()?, |layout, (_, change)| change(layout)))
    }

    /// Takes out the answers of an exercise. The page gets them, so that it can check a student's.
    pub(super) fn unsolved(&self, layout: Layout) -> Layout {
        let layout = if self.hides_winners { layout.without_winners() } else { layout };
        if self.hides_marks { layout.without_marks() } else { layout }
    }
}

impl Parts {
    pub(super) fn choose(&self, layout: &mut Layout, tableaux: Range<usize>) {
        for tableau in tableaux {
            layout.choose_columns(tableau, |name, is_shown| {
                (is_shown || self.has_all_columns) && self.hidden_columns.iter().all(|c| c != name)
            });
            layout.choose_rows(tableau, |form, structure| {
                let is_it =
                    |row: &RowName| (&*row.form, row.structure.as_deref()) == (form, structure);
                !self.hidden_rows.iter().any(is_it)
            });
        }
    }
}
