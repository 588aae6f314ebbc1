//! Attested forms, and how to find them among candidates.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::pool::{Pool, Tie, row};
use super::source::Source;
use super::tableau::Row;
use crate::base::text::clean;
use crate::base::{IndexMap, IndexSet};
use crate::{Error, ErrorKind, Result};

/// An input and a form that is attested for it. Data are equal if those two are, whatever their
/// frequencies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Datum {
    /// The input.
    pub input: String,
    /// The form. For a grammar it may lack what is not heard: see
    /// [`Candidates::with_form`](crate::Candidates::with_form).
    pub form: String,
    frequency: f64,
    /// The file and the line that it was read from.
    pub(crate) place: Option<(Arc<str>, usize)>,
}

impl Datum {
    /// `form` as the outcome of `input`.
    pub fn new(input: impl Into<String>, form: impl Into<String>) -> Self {
        Self { input: input.into(), form: form.into(), frequency: 1.0, place: None }
    }

    /// The same, attested this often.
    #[must_use]
    pub fn with_frequency(self, frequency: f64) -> Self {
        Self { frequency, ..self }
    }

    /// How often it is attested: 1 unless that is given. Only [`Source::learn`] heeds it.
    pub fn frequency(&self) -> f64 {
        self.frequency
    }
}

impl PartialEq for Datum {
    fn eq(&self, other: &Self) -> bool {
        (&self.input, &self.form) == (&other.input, &other.form)
    }
}

impl Eq for Datum {}

impl Hash for Datum {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.input, &self.form).hash(state);
    }
}

/// The forms that are attested for each input.
pub(super) fn by_input(data: &[Datum]) -> IndexMap<&str, Vec<&str>> {
    let mut forms: IndexMap<_, Vec<_>> = IndexMap::default();
    data.iter().for_each(|datum| forms.entry(&*datum.input).or_default().push(&*datum.form));
    forms
}

impl Source {
    /// The most frequent forms of each tableau that has attested ones. A grammar has none.
    pub fn data(&self) -> Vec<Datum> {
        let mut data = Vec::new();
        for tableau in self.tableaux().into_iter().flat_map(|file| &file.tableaux) {
            let mut forms = IndexSet::default();
            let attested = tableau.attested().into_iter().map(|row| &tableau.rows[row]);
            let attested =
                attested.filter(|row| row.structure.is_none() || forms.insert(&row.form));
            data.extend(attested.map(|row| Datum::new(&tableau.input, &row.form)));
        }
        data
    }

    /// All the attested forms of the tableaux, with their frequencies. A grammar has none.
    pub fn frequencies(&self) -> Vec<Datum> {
        let mut data = Vec::new();
        for tableau in self.tableaux().into_iter().flat_map(|file| &file.tableaux) {
            let mut forms: IndexMap<&str, f64> = IndexMap::default();
            for row in tableau.rows.iter().filter(|row| row.frequency > 0.0) {
                let sum = forms.entry(&row.form).or_default();
                let is_whole = row.structure.is_some() || row.shares_frequency;
                *sum = row.frequency + if is_whole { 0.0 } else { *sum };
            }
            let datum = |(form, sum)| Datum::new(&tableau.input, form).with_frequency(sum);
            data.extend(forms.into_iter().map(datum));
        }
        data
    }

    /// `data` spelled as our inputs and forms are. There must be some.
    pub(super) fn tidy_data(&self, data: &[Datum]) -> Result<Vec<Datum>> {
        if data.is_empty() {
            let hint = match self.is_listed() {
                true => "put a 1 beside each winner in the third column, or add a data file",
                false => "add a data file with inputs and their forms",
            };
            return Err(Error::new(ErrorKind::Usage, "no form is attested").with_hint(hint));
        }
        Ok(data.iter().map(|d| Datum::new(self.tidy(&d.input), clean(&d.form).trim())).collect())
    }

    /// A candidate in `tie` that has the attested form, if there is one.
    pub(super) fn reading(&self, tie: &Tie<'_>, datum: &Datum) -> Result<Option<Row>> {
        if tie.pool.prints_as(&datum.form)? {
            let structure = match &tie.pool {
                Pool::Listed(rows, _) => rows.iter().find(|own| own.form == datum.form),
                _ => None,
            };
            let structure = structure.and_then(|own| own.structure.clone());
            return Ok(Some(Row { structure, ..row(&datum.form, &tie.violations) }));
        }
        // A form is taken as heard only if none of all the candidates prints as it.
        let heard = tie.pool.with_form(&datum.form)?;
        if heard.is_empty() || self.pool(&datum.input)?.prints_as(&datum.form)? {
            return Ok(None);
        }
        Tie { violations: tie.violations.clone(), pool: heard }.example().map(Some)
    }

    /// The forms in `tie` that are not `attested` for `input`, up to the form limit.
    pub(super) fn unattested(
        &self,
        tie: &Tie<'_>,
        input: &str,
        attested: &[&str],
    ) -> Result<Vec<String>> {
        let (mut forms, _) = tie.pool.forms(attested.len().saturating_add(self.form_limit()))?;
        let listed = forms.len();
        forms.retain(|form| !attested.contains(&form.as_str()));
        if !self.is_listed() && !forms.is_empty() && listed - forms.len() < attested.len() {
            // Some attested form is not in the list as it is written, so it may be as it is heard.
            let (all, mut rest) = (self.pool(input)?, tie.pool.clone());
            for form in attested {
                rest = rest.without(&all.with_form(form)?)?;
            }
            forms = rest.forms(self.form_limit())?.0;
        }
        forms.truncate(self.form_limit());
        Ok(forms)
    }
}
