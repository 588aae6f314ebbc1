//! Writes tableaux as other tools' input files.

use crate::analysis::{Row, Tableau, Tableaux};
use crate::formats::TableauFormat;
use crate::formats::escape::printable;
use crate::formats::read::praat::codes;
use crate::formats::spreadsheet::{self, Workbook};
use crate::{Error, ErrorKind, Result, Theory};

impl Tableaux {
    /// The tableaux as a file for another tool. Text is UTF-8.
    ///
    /// Only [`Praat`](TableauFormat::Praat) holds the theory, the ranking or weights and the fixed
    /// rankings, and it has no frequencies. In the other formats, if no row has a frequency, the
    /// winners under the ranking or weights get 1.
    pub fn export(&self, format: TableauFormat) -> Result<Vec<u8>> {
        self.check_shape()?;
        let is_empty = self.tableaux.is_empty() || self.tableaux.iter().any(|t| t.rows.is_empty());
        if is_empty || self.constraints.is_empty() {
            return Err(Error::new(
                ErrorKind::Usage,
                "a tableau file cannot have an empty tableau",
            )
            .with_hint("give at least one constraint, one input and a candidate for each"));
        }
        let names = self.names().into_iter().map(printable);
        let header = |labels: [&str; 3], names: Vec<String>| {
            [labels.map(str::to_owned).to_vec(), names].concat()
        };
        let otsoft = header([""; 3], names.clone().collect());
        let text = match format {
            TableauFormat::Praat => self.praat_grammar()?,
            TableauFormat::PairDistribution => self.praat_pairs()?,
            TableauFormat::OtsoftXlsx => return self.otsoft_workbook(&otsoft),
            TableauFormat::Otsoft | TableauFormat::OtHelp => {
                let rows = [otsoft.clone(), otsoft].into_iter().chain(self.records(false)?);
                let end = if format == TableauFormat::OtHelp { "[end of tableaux]\n" } else { "" };
                let text = spreadsheet::tab_separated(rows) + end;
                // OTSoft reads with Visual Basic's `Line Input`, which does not stop at LF alone.
                if format == TableauFormat::Otsoft { text.replace('\n', "\r\n") } else { text }
            }
            TableauFormat::OtWorkplace => {
                let header = header([""; 3], names.map(|name| name.replace(' ', "_")).collect());
                "\n".to_owned() + &spreadsheet::csv([header].into_iter().chain(self.records(true)?))
            }
            TableauFormat::Maxent => {
                let header = header(["Input", "Output", "Frequency"], names.collect());
                spreadsheet::csv([header].into_iter().chain(self.records(false)?))
            }
        };
        Ok(text.into_bytes())
    }

    /// Each row's frequency; or, if none has one, 1 for the winners.
    fn frequencies(&self) -> Result<Vec<Vec<f64>>> {
        let has_winners = self.weighing.check(&self.constraints).is_ok();
        if has_winners && self.tableaux.iter().all(|tableau| tableau.attested().is_empty()) {
            let tables = crate::analysis::Layout::new(self)?.tables.into_iter();
            return Ok(tables
                .map(|t| t.lines.iter().map(|l| l.is_winner.into()).collect())
                .collect());
        }
        let of = |tableau: &Tableau| tableau.rows.iter().map(|row| row.frequency).collect();
        Ok(self.tableaux.iter().map(of).collect())
    }

    /// Input, candidate, frequency and marks. With `as_optima`, the third is 1 or blank.
    fn records(&self, as_optima: bool) -> Result<Vec<Vec<String>>> {
        // A blank cell would continue the tableau above, or be skipped.
        let visible =
            |text: &str| if text.trim().is_empty() { "∅".to_owned() } else { printable(text) };
        let mut records = Vec::new();
        for (tableau, frequencies) in self.tableaux.iter().zip(self.frequencies()?) {
            let highest = frequencies.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
            for (index, (row, frequency)) in tableau.rows.iter().zip(frequencies).enumerate() {
                let input = if index == 0 { visible(&tableau.input) } else { String::new() };
                let third = match as_optima {
                    true => if frequency == highest { "1" } else { "" }.to_owned(),
                    false => frequency.to_string(),
                };
                let marks = self.written(row);
                records.push([input, visible(&row.form), third].into_iter().chain(marks).collect());
            }
        }
        Ok(records)
    }

    fn otsoft_workbook(&self, header: &[String]) -> Result<Vec<u8>> {
        let mut workbook = Workbook::new();
        let records = self.records(false)?;
        let plain = rust_xlsxwriter::Format::new();
        for (row, cells) in
            [header, header].into_iter().chain(records.iter().map(|r| &r[..])).enumerate()
        {
            for (column, cell) in cells.iter().enumerate() {
                // Excel's numbers are doubles, so a count that one cannot hold stays text.
                let number = cell.parse::<f64>().ok().filter(|number| number.to_string() == *cell);
                match number.filter(|_| row >= 2 && column >= 2) {
                    Some(number) => workbook.number(row, column, number, &plain)?,
                    None => workbook.text(row, column, cell, &plain)?,
                }
            }
        }
        workbook.finish()
    }

    /// Ranking values in steps of 10, well clear of Praat's usual noise of 2.
    ///
    /// Praat pools constraints of equal value and has no unranked ones, so a partial ranking is
    /// written as one total order that fits. Constraints that it omits go to the bottom.
    fn praat_heights(&self) -> Result<Vec<usize>> {
        let Some(ranking) = &self.ranking else { return Ok(vec![100; self.constraints.len()]) };
        let mut heights = vec![90; self.constraints.len()];
        for (step, pool) in self.ranked_columns(ranking)?.iter().rev().enumerate() {
            pool.iter().for_each(|&column| heights[column] = 100 + 10 * step);
        }
        Ok(heights)
    }

    /// Praat's decision strategy for the theory, and each constraint's ranking value or weight.
    fn praat_values(&self) -> Result<(&str, Vec<String>)> {
        let (weighing, theory) = (&self.weighing, self.weighing.theory);
        let own = weighing.strategy.as_deref().filter(|&own| own != "OptimalityTheory");
        let strategy = match (theory, own) {
            (Theory::Ot | Theory::StochasticOt, _) => "OptimalityTheory",
            (Theory::NoisyHg, own) => own.unwrap_or("LinearOT"),
            (Theory::MaxEnt, _) => "MaximumEntropy",
            (Theory::Hg, _) => "HarmonicGrammar",
        };
        let values = match (weighing.in_use(), theory) {
            (None, _) if theory.is_harmonic() => vec![1.into(); self.constraints.len()],
            (None, _) => self.praat_heights()?.into_iter().map(|own| (own as u64).into()).collect(),
            (_, Theory::Hg | Theory::MaxEnt) => weighing.penalties(&self.constraints)?,
            _ => weighing.values(&self.constraints)?,
        };
        Ok((strategy, values.iter().map(ToString::to_string).collect()))
    }

    fn praat_grammar(&self) -> Result<String> {
        let (strategy, values) = self.praat_values()?;
        let mut lines = vec![praat_header("OTGrammar 2"), format!("<{strategy}>\n0 ! leak")];
        lines.push(format!("{} constraints", self.constraints.len()));
        for ((name, height), number) in self.names().into_iter().zip(values).zip(1..) {
            lines.push(format!("constraint [{number}]: {} {height} {height} 1", quoted(name)));
        }
        let pairs = |low: usize| {
            self.fixed.above(low).iter().map(move |high| format!("   {} {}", high + 1, low + 1))
        };
        let fixed: Vec<_> = (0..self.constraints.len()).flat_map(pairs).collect();
        lines.push(format!("\n{} fixed rankings", fixed.len()));
        lines.extend(fixed);
        lines.push(format!("\n{} tableaus", self.tableaux.len()));
        for (tableau, number) in self.tableaux.iter().zip(1..) {
            lines.push(format!(
                "input [{number}]: {} {}",
                quoted(&tableau.input),
                tableau.rows.len()
            ));
            for (row, number) in tableau.rows.iter().zip(1..) {
                lines.push(format!(
                    "   candidate [{number}]: {}{}",
                    quoted(&row.form),
                    self.praat_marks(row)?
                ));
            }
        }
        Ok(lines.join("\n") + "\n")
    }

    fn written<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = String> {
        self.constraints.iter().zip(&*row.violations).map(|(c, &entry)| c.written(entry))
    }

    fn praat_marks(&self, row: &Row) -> Result<String> {
        let cell = |marks: String| match marks.parse::<i16>() {
            Ok(_) => Ok(format!(" {marks}")),
            Err(_) => {
                let message =
                    format!("Praat holds whole numbers of at most {} marks, not {marks}", i16::MAX);
                Err(Error::new(ErrorKind::Limit, message).with_hint("use another format"))
            }
        };
        self.written(row).map(cell).collect()
    }

    fn praat_pairs(&self) -> Result<String> {
        let mut pairs = Vec::new();
        for (tableau, frequencies) in self.tableaux.iter().zip(self.frequencies()?) {
            // The readings of one form share its frequency.
            let mut seen = rustc_hash::FxHashSet::default();
            let is_first =
                |(row, _): &(&Row, f64)| row.structure.is_none() || seen.insert(row.form.clone());
            for (row, frequency) in tableau.rows.iter().zip(frequencies).filter(is_first) {
                pairs.push(format!(
                    "{} {} {frequency}\n",
                    quoted(&tableau.input),
                    quoted(&row.form)
                ));
            }
        }
        Ok(format!(
            "{}\n{} pairs\n{}",
            praat_header("PairDistribution"),
            pairs.len(),
            pairs.concat()
        ))
    }
}

fn praat_header(class: &str) -> String {
    format!("File type = \"ooTextFile\"\nObject class = \"{class}\"\n")
}

fn quoted(text: &str) -> String {
    spreadsheet::quoted(&codes::encode(&printable(text)))
}
