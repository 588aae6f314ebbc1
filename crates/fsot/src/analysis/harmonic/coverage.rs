//! How much of MaxEnt's probability the rows of some tableaux hold.

use crate::Theory;
use crate::analysis::Selection;
use crate::base::text::excerpt;
use crate::eval::weighted::harmony;

impl Selection {
    /// Under MaxEnt, what to tell someone who takes these rows to another tool, which will share
    /// all the probability among them: how much they have among all the candidates.
    pub fn coverage_note(&self) -> Option<String> {
        let (constraints, weighing) = (&self.tableaux.constraints, &self.tableaux.weighing);
        if weighing.theory != Theory::MaxEnt {
            return None;
        }
        let Ok(weights) = weighing.penalties(constraints) else {
            let note = "Any candidate without a row has some probability too. With weights, fsot says how much.";
            return Some(note.to_owned());
        };
        let mut shares = Vec::new();
        for tableau in &self.tableaux.tableaux {
            let log_z = self.chances.get(&tableau.input)?.log_z?;
            let harmonies =
                tableau.rows.iter().map(|row| harmony(constraints, &weights, &row.violations));
            let share: f64 = harmonies.map(|own| (own.to_f64() - log_z).exp()).sum();
            shares.push((share, &tableau.input));
        }
        // Rounded down, so that only all of it looks like all.
        let percent = |share: f64| format!("{}%", (1e4 * share + 1e-6).floor().min(1e4) / 100.0);
        let &(least, input) = shares.iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        let mean = shares.iter().map(|own| own.0).sum::<f64>() / shares.len() as f64;
        let (mean, least, input) = (percent(mean), percent(least), excerpt(input));
        Some(match mean == least {
            true => format!("The rows hold {mean} of the probability of all candidates."),
            false => format!(
                "The rows hold {mean} of the probability of all candidates on average, and {least} for /{input}/."
            ),
        })
    }
}
