//! Printing what a [`Deriver`](crate::Deriver) does not find: probabilities, and listed winners.

use std::io::Write;

use super::printer::{Printed, tsv_line};
use super::{Batch, BatchFormat};
use crate::Result;
use crate::analysis::Source;

impl Printed {
    /// Adds the result for the input on this line.
    pub(super) fn add_from(
        &mut self,
        source: &Source,
        batch: &Batch,
        input: &str,
        line: usize,
    ) -> Result<()> {
        if source.theory().is_probabilistic() {
            let found = source.likeliest(input, batch.limit)?;
            // Writing to a buffer cannot fail.
            match batch.format {
                BatchFormat::Text => self.out.extend(found.to_text().bytes()),
                BatchFormat::Json => drop(writeln!(self.out, "{}", found.to_json())),
                BatchFormat::Tsv => {
                    for own in &found.forms {
                        let _ =
                            writeln!(self.out, "{}\t{}\t{}", found.input, own.form, own.written());
                    }
                    self.warn(line, input, found.note());
                }
            }
            return Ok(());
        }
        let (input, winners) = source.winning_rows(input)?;
        let shown = &winners[..winners.len().min(batch.limit)];
        match batch.format {
            BatchFormat::Text => self.out.extend(source.winners_text(&input, shown)?.bytes()),
            BatchFormat::Json => {
                drop(writeln!(self.out, "{}", source.winners_json(&input, shown, winners.len())?))
            }
            BatchFormat::Tsv => {
                let forms = crate::base::IndexSet::from_iter(shown.iter().map(|row| &row.form));
                forms.iter().for_each(|form| tsv_line(&mut self.out, &input, form.as_bytes()));
            }
        }
        let is_cut = shown.len() < winners.len() && batch.format != BatchFormat::Json;
        self.warn(
            line,
            &input,
            is_cut.then(|| format!("the list of winners is cut at {}", shown.len())),
        );
        Ok(())
    }
}
