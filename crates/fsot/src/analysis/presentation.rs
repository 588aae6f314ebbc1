//! What a [`Layout`] shows of its tableaux, for a paper or an exercise. Nothing is evaluated anew.

use super::layout::{Cell, Layout, Line};

impl Layout {
    /// Chooses the columns of the tableau at this place. `keep` gets each constraint's name, and
    /// whether it is shown now.
    pub fn choose_columns(&mut self, tableau: usize, keep: impl Fn(&str, bool) -> bool) {
        let Some(table) = self.tables.get(tableau) else { return };
        let is_shown = |c| table.columns.iter().any(|column| column.index == c);
        self.tables[tableau].columns =
            self.columns_for(table, |c| keep(&self.columns[c].name, is_shown(c)));
    }

    /// Chooses the losers of the tableau at this place. `keep` gets each one's form, and its
    /// structure if it is printed with one.
    pub fn choose_rows(&mut self, tableau: usize, keep: impl Fn(&str, Option<&str>) -> bool) {
        let Some(table) = self.tables.get_mut(tableau) else { return };
        table.lines.retain(|line| {
            let structure = line.hidden.as_deref().or(line.structure.as_deref());
            let stays = line.is_winner || keep(&line.form, structure);
            if let Some((all, own)) =
                table.chances.as_mut().zip(line.chance.as_ref()).filter(|_| !stays)
            {
                all.rest += own.log.exp();
            }
            stays
        });
    }

    /// Sets the constraints' names in small capitals, in HTML, LaTeX and Typst. Segments and what
    /// stands in brackets keep their letters.
    #[must_use]
    pub fn with_small_capitals(mut self) -> Self {
        self.has_small_capitals = true;
        self
    }

    /// Prints no `×N` after a row that stands for several candidates.
    #[must_use]
    pub fn without_counts(self) -> Self {
        self.with_lines(|line| line.count = line.count.as_ref().map(|_| 1.into()))
    }

    /// Sorts the rows by their forms, so that their order does not give the winner away.
    #[must_use]
    pub fn alphabetical(mut self) -> Self {
        for table in &mut self.tables {
            table.lines.sort_by(|a, b| (&a.form, &a.structure).cmp(&(&b.form, &b.structure)));
        }
        self
    }

    /// Leaves out all that tells the winner but the marks: signs, `!`, shading, W and L, harmonies
    /// and probabilities.
    #[must_use]
    pub fn without_winners(self) -> Self {
        self.with_lines(|line| {
            (line.is_winner, line.is_attested) = (false, false);
            (line.harmony, line.chance) = (None, None);
            for cell in &mut line.cells {
                (cell.fatal, cell.is_shaded, cell.letter) = (None, false, None);
            }
        })
    }

    /// Leaves the cells blank.
    #[must_use]
    pub fn without_marks(self) -> Self {
        self.with_lines(|line| line.cells.fill(Cell::default()))
    }

    fn with_lines(mut self, change: impl Fn(&mut Line)) -> Self {
        self.tables.iter_mut().flat_map(|table| &mut table.lines).for_each(change);
        self
    }

    /// A constraint's name in parts, of which every second one is set in small capitals.
    pub(crate) fn name_parts<'n>(&self, name: &'n str) -> Vec<&'n str> {
        let (mut parts, mut done, mut depth) = (Vec::new(), 0, 0_usize);
        for (at, c) in name.char_indices().filter(|_| self.has_small_capitals) {
            depth = (depth + usize::from("([".contains(c))).saturating_sub(")]".contains(c).into());
            if at < done || depth > 0 || !c.is_ascii_uppercase() {
                continue;
            }
            let word = name[at..].split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or("");
            // In a name such as *Ci, the small letter is a segment.
            let is_sequence = word.len() == 2 && name[..at].ends_with('*');
            if word.contains(|c: char| c.is_ascii_lowercase()) && !is_sequence {
                parts.extend([&name[done..at], word]);
                done = at + word.len();
            }
        }
        parts.push(&name[done..]);
        parts
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::{LayoutFormat, TableauFile};

    fn layout() -> Layout {
        let text =
            "\t\t\tNoCoda\tIdent(<voice>)\tMax\npat\tpat\t\t1\n\tpa\t1\t\t\t1\n\tba\t\t\t1\t1\n";
        let file = TableauFile::new("coda.txt", text.as_bytes(), None).unwrap();
        let source = crate::analysis::Source::from_tableaux(file.tableaux).unwrap();
        let source = source.with_ranking("NoCoda >> Ident(<voice>), Max").unwrap();
        Layout::new(source.tableaux().unwrap()).unwrap()
    }

    fn printed(layout: &Layout, format: LayoutFormat) -> String {
        String::from_utf8(layout.render(format).unwrap()).unwrap()
    }

    fn rows(layout: &Layout) -> Vec<String> {
        printed(layout, LayoutFormat::Csv).lines().skip(1).map(str::to_owned).collect()
    }

    #[test]
    fn hidden_rows_take_no_letters_and_lines_follow_the_columns_that_stay() {
        let mut layout = layout().lettered();
        assert_eq!(layout.to_json()["columns"][2]["dashed"], true);
        layout.choose_columns(0, |name, is_shown| is_shown && !name.starts_with("Ident"));
        layout.choose_rows(0, |form, _| form == "ba");
        assert_eq!(rows(&layout), ["pat,pa,☞,,*", "pat,ba,,,*"]);
        let table = &layout.to_json()["tableaux"][0];
        assert_eq!(table["shown"][1], serde_json::json!({"column": 2, "dashed": false}));
        assert_eq!(table["rows"][1]["letter"], "b");
    }

    #[test]
    fn an_exercise_gives_nothing_away() {
        let unsolved = layout().alphabetical().without_winners();
        assert_eq!(rows(&unsolved), ["pat,ba,,,*,*", "pat,pa,,,,*", "pat,pat,,*,,"]);
        assert!(!unsolved.to_text().contains('░'));
        assert_eq!(rows(&layout().without_marks()), ["pat,pat,,,,", "pat,pa,☞,,,", "pat,ba,,,,"]);
    }

    #[test]
    fn small_capitals_leave_segments_and_arguments_alone() {
        let layout = layout().with_small_capitals();
        for parts in ["*|VoicedCoda|", "|Max|-μ", "|Align|-L(Ft,Wd)", "*|Margin|/high", "*Ci", "*ŋ"]
        {
            assert_eq!(layout.name_parts(&parts.replace('|', "")).join("|"), parts);
        }
        for (format, expected) in [
            (LayoutFormat::Html, "small-caps\">Ident</span>(&lt;voice&gt;)"),
            (LayoutFormat::Latex, r"\textsc{Ident}(<voice>)"),
            (LayoutFormat::Pdflatex, r"\textsc{Ident}({\textless}voice"),
            (LayoutFormat::Typst, r#"smallcaps("Ident") + "(<voice>)""#),
            (LayoutFormat::Json, r#""parts":["","Ident","(<voice>)"]"#),
        ] {
            let text = printed(&layout, format);
            assert!(text.contains(expected), "{text}");
        }
    }
}
