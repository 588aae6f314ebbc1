//! Where candidates come from: a grammar, or the tableaux of a file.

use fsot::analysis::Rivals;
use fsot::formats::{DataFile, Reading, Roles, TableauFile};
use fsot::{ConstraintKind, analysis};
use pyo3::prelude::*;

use crate::analysis::{
    self as analyses, Pairs, PlainTableau, Report, TypologyReport, plain_tableaux,
};
use crate::convert::{self, Failure, Note, Numbers, OrRaise, Picture, notes};
use crate::derive::Grammar;
use crate::selection::Selection;
use crate::work::{self, renewed};

/// A file's name and bytes, and the encoding if it is named.
pub(crate) type File = (String, Vec<u8>, Option<String>);
/// The roles of columns and of rows, and the meaning of a minus.
pub(crate) type Stated = (Vec<(String, String)>, Vec<(String, String)>, Option<String>);
/// The inputs that failed, each with its reason.
type Skipped = Vec<(String, Failure)>;

#[pyclass(frozen, module = "fsot._core")]
pub(crate) struct Source(pub(crate) analysis::Source);

#[pyfunction]
pub(crate) fn read_data(
    py: Python<'_>,
    file: File,
    roles: Stated,
) -> PyResult<(Pairs, Vec<Note>, Report)> {
    let file = py.detach(|| data_file(&file, &roles)).or_raise()?;
    Ok((analyses::pairs(file.data), notes(&file.warnings), report(&file.reading)))
}

fn data_file((name, bytes, encoding): &File, stated: &Stated) -> fsot::Result<DataFile> {
    DataFile::with_roles(name, bytes, encoding.as_deref(), &roles(stated)?)
}

pub(crate) fn roles((columns, rows, minus): &Stated) -> fsot::Result<Roles> {
    let roles =
        columns.iter().try_fold(Roles::default(), |all, (c, role)| all.with_column(c, role))?;
    let roles = rows.iter().try_fold(roles, |all, (row, role)| all.with_row(row, role))?;
    minus.iter().try_fold(roles, |all, meaning| all.with_minus(meaning))
}

fn report(reading: &Reading) -> Report {
    (reading.to_text(), convert::json(&reading.to_json()))
}

impl Source {
    /// Does `work` on all cores, with a copy that Ctrl-C stops.
    pub(crate) fn with<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(analysis::Source) -> fsot::Result<T> + Send,
    ) -> PyResult<T> {
        let limits = renewed(self.0.limits());
        work::parallel(py, 0, &limits.monitor, || work(self.0.with_limits(limits.clone())))
    }

    /// A copy that stops when `other` does.
    fn stopping_with(&self, other: &analysis::Source) -> analysis::Source {
        let mut limits = self.0.limits().clone();
        limits.monitor = other.limits().monitor.clone();
        self.0.with_limits(limits)
    }
}

#[pymethods]
impl Source {
    /// The tableaux in `file`, the warnings from reading all three files, and its reading.
    #[staticmethod]
    fn read(
        py: Python<'_>,
        file: File,
        fixed: Option<File>,
        data: Option<File>,
        roles: Stated,
        data_roles: Stated,
    ) -> PyResult<(Self, Vec<Note>, Report)> {
        py.detach(|| {
            let mut file = TableauFile::with_roles(
                &file.0,
                &file.1,
                file.2.as_deref(),
                &self::roles(&roles)?,
            )?;
            if let Some((name, bytes, encoding)) = fixed {
                file.add_fixed(&name, &bytes, encoding.as_deref())?;
            }
            if let Some(data) = data.map(|data| data_file(&data, &data_roles)).transpose()? {
                file.attest(&data)?;
                file.warnings.extend(data.warnings);
            }
            Ok((
                Self(analysis::Source::from_tableaux(file.tableaux)?),
                notes(&file.warnings),
                report(&file.reading),
            ))
        })
        .or_raise()
    }

    fn header_warning(&self, py: Python<'_>, data: File, roles: Stated) -> PyResult<Vec<Note>> {
        self.with(py, |source| {
            let file = data_file(&data, &roles)?;
            Ok(notes(source.grammar().and_then(|grammar| file.header_warning(grammar)).as_slice()))
        })
    }

    /// Those with negative or decimal marks.
    fn scaled_columns(&self) -> Vec<usize> {
        let constraints = self.0.constraints();
        (0..constraints.len()).filter(|&c| !constraints[c].is_counted()).collect()
    }

    fn written(&self, column: usize, entry: u64) -> String {
        self.0.constraints().get(column).map(|own| own.written(entry)).unwrap_or_default()
    }

    fn grammar(&self) -> Option<Grammar> {
        self.0.grammar().cloned().map(Grammar::from)
    }

    fn tableaux(&self) -> Vec<PlainTableau> {
        self.0.tableaux().map(plain_tableaux).unwrap_or_default()
    }

    /// Each name, and whether it is a faithfulness constraint.
    fn constraints(&self) -> Vec<(&str, bool)> {
        let constraints = self.0.constraints().iter();
        constraints.map(|c| (c.name.as_str(), c.kind == ConstraintKind::Faithfulness)).collect()
    }

    fn ranking(&self) -> Option<String> {
        self.0.ranking().map(ToString::to_string)
    }

    fn inputs(&self) -> Vec<String> {
        self.0.inputs()
    }

    fn data(&self) -> Pairs {
        analyses::pairs(self.0.data())
    }

    fn with_ranking(&self, py: Python<'_>, ranking: &str) -> PyResult<Self> {
        let limits = renewed(self.0.limits());
        let rerank = || self.0.with_limits(limits.clone()).with_ranking(ranking);
        work::serial(py, &limits.monitor, rerank).map(Self)
    }

    fn theory(&self) -> &str {
        self.0.theory().name()
    }

    fn weights(&self) -> Option<Vec<(&str, f64)>> {
        self.0.weights().map(|weights| weights.iter().collect())
    }

    fn with_theory(&self, theory: &str) -> PyResult<Self> {
        theory.parse().and_then(|theory| self.0.with_theory(theory)).map(Self).or_raise()
    }

    fn with_weights(&self, py: Python<'_>, weights: &str) -> PyResult<Self> {
        self.with(py, |source| source.with_weights(weights)).map(Self)
    }

    fn parallel(&self) -> PyResult<Self> {
        self.0.parallel().map(Self).or_raise()
    }

    fn stratum(&self, name: &str) -> PyResult<Self> {
        self.0.stratum(name).map(Self).or_raise()
    }

    fn with_noise(&self, noise: f64) -> PyResult<Self> {
        self.0.with_noise(noise).map(Self).or_raise()
    }

    fn with_samples(&self, samples: usize) -> PyResult<Self> {
        self.0.with_samples(samples).map(Self).or_raise()
    }

    fn with_seed(&self, seed: u64) -> PyResult<Self> {
        self.0.with_seed(seed).map(Self).or_raise()
    }

    fn distributions(
        &self,
        py: Python<'_>,
        inputs: Vec<String>,
    ) -> PyResult<(Vec<Report>, Skipped)> {
        self.with(py, |source| {
            let (found, skipped) = source.distributions(&inputs)?;
            let reports = found.iter().map(|own| (own.to_text(), convert::json(&own.to_json())));
            Ok((reports.collect(), analyses::skipped(&skipped)))
        })
    }

    fn probability(&self, py: Python<'_>, input: &str, form: &str) -> PyResult<f64> {
        self.with(py, |source| source.probability(input, form))
    }

    fn with_fixed(&self, rankings: &str) -> PyResult<Self> {
        self.0.with_fixed(rankings).map(Self).or_raise()
    }

    fn with_free(&self, names: &str) -> PyResult<Self> {
        self.0.with_free(names).map(Self).or_raise()
    }

    fn with_faithfulness(&self, names: Vec<String>) -> PyResult<Self> {
        self.0.with_faithfulness(&names).map(Self).or_raise()
    }

    fn with_limits(&self, limits: Numbers) -> Self {
        Self(self.0.with_limits(convert::limits(limits)))
    }

    fn with_form_limit(&self, limit: usize) -> Self {
        Self(self.0.with_form_limit(limit))
    }

    fn with_whole_ties(&self) -> Self {
        Self(self.0.with_whole_ties())
    }

    /// Brief tableaux if `rows` is given.
    fn select(
        &self,
        py: Python<'_>,
        inputs: Vec<String>,
        named: Vec<String>,
        attested: Pairs,
        rivals: (Option<usize>, Option<usize>, bool, bool),
    ) -> PyResult<Selection> {
        let (rows, next, contenders, improvement) = rivals;
        let all = if contenders { Rivals::Contenders } else { Rivals::Listed };
        let rivals = rows.map(Rivals::Brief).or(next.map(Rivals::NextBest)).unwrap_or(all);
        let rivals = if improvement { Rivals::Steps } else { rivals };
        let attested = analyses::data(attested);
        self.with(py, |source| source.with_attested(&attested).select(&inputs, rivals, &named))
            .map(Selection)
    }

    fn contenders(&self, py: Python<'_>, input: &str) -> PyResult<Report> {
        let found = self.with(py, |source| source.contenders(input))?;
        Ok((found.to_text(), convert::json(&found.to_json())))
    }

    fn check(&self, py: Python<'_>, data: Pairs, strict: bool) -> PyResult<Report> {
        self.with(py, |source| {
            let check = source.check(&analyses::data(data))?;
            Ok((check.to_text(strict), convert::json(&check.to_json(strict))))
        })
    }

    fn rank(
        &self,
        py: Python<'_>,
        data: Pairs,
        algorithm: &str,
    ) -> PyResult<(Report, Option<Picture>)> {
        self.with(py, |source| {
            let found = source.rank(&analyses::data(data), algorithm.parse()?)?;
            let diagram = found.to_graph().as_ref().map(convert::picture);
            Ok(((found.to_text(), convert::json(&found.to_json())), diagram))
        })
    }

    fn typology(&self, py: Python<'_>, inputs: Vec<String>) -> PyResult<TypologyReport> {
        self.with(py, |source| analyses::typology(&source.typology(&inputs)?))
    }

    /// On `inputs` if they are given; otherwise on all, of up to `length` segments if that is.
    fn compare(
        &self,
        py: Python<'_>,
        other: &Self,
        inputs: Option<Vec<String>>,
        length: Option<usize>,
        differences: usize,
    ) -> PyResult<(Report, Skipped)> {
        self.with(py, |first| {
            let second = other.stopping_with(&first);
            let found = match (inputs, length) {
                (Some(inputs), _) => first.compare(&second, &inputs, differences)?,
                (None, Some(length)) => first.compare_up_to(&second, length, differences)?,
                (None, None) => first.compare_all(&second, differences)?,
            };
            let report = (found.to_text("first", "second"), convert::json(&found.to_json()));
            Ok((report, analyses::skipped(&found.skipped)))
        })
    }

    fn compare_languages(
        &self,
        py: Python<'_>,
        other: &Self,
        inputs: Vec<String>,
    ) -> PyResult<(Report, Skipped)> {
        self.with(py, |first| {
            let found = first.compare_languages(&other.stopping_with(&first), &inputs)?;
            let report = (found.to_text("first", "second"), convert::json(&found.to_json()));
            Ok((report, analyses::skipped(&found.skipped)))
        })
    }
}
