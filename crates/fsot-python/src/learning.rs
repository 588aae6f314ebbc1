//! Learning weights, and reading them from a file.

use fsot::analysis::{self, Datum, Learner, Prior, Score};
use fsot::formats::{DataFile, PriorFile, WeightsFile};
use fsot::{Diagnostic, Result};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::convert::{self, Note, OrRaise, notes};
use crate::source::{File, Source, Stated, roles};

/// A data file, or inputs with forms and frequencies; neither for the tableaux's own.
type Data = (Option<(File, Stated)>, Option<Vec<(String, String, f64)>>);

/// The fields of a [`Learner`].
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Settings {
    sigma: Option<f64>,
    mu: f64,
    priors: Vec<(String, f64, f64)>,
    priors_file: Option<File>,
    restarts: Option<usize>,
    max_iterations: usize,
    leave_out: Vec<String>,
    update: String,
    plasticities: Vec<f64>,
    plasticity_noise: f64,
    tokens: usize,
    folds: Option<usize>,
}

impl Settings {
    fn into_learner(self, warnings: &mut Vec<Diagnostic>) -> Result<Learner> {
        let (mut learner, priors) = (Learner::default(), self.priors.into_iter());
        learner.priors = priors.map(|(name, mu, sigma)| Prior::new(name, mu, sigma)).collect();
        if let Some((name, bytes, encoding)) = self.priors_file {
            let file = PriorFile::new(&name, &bytes, encoding.as_deref())?;
            learner.priors = file.priors;
            warnings.extend(file.warnings);
        }
        (learner.sigma, learner.mu, learner.folds) = (self.sigma, self.mu, self.folds);
        (learner.restarts, learner.max_iterations) = (self.restarts, self.max_iterations);
        (learner.leave_out, learner.update) = (self.leave_out, self.update.parse()?);
        (learner.plasticities, learner.plasticity_noise) =
            (self.plasticities, self.plasticity_noise);
        learner.tokens = self.tokens;
        Ok(learner)
    }
}

fn read(
    data: Data,
    source: &analysis::Source,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Datum>> {
    let datum = |(input, form, frequency)| Datum::new(input, form).with_frequency(frequency);
    let ((name, bytes, encoding), stated) = match data {
        (Some(file), _) => file,
        (None, Some(listed)) => return Ok(listed.into_iter().map(datum).collect()),
        (None, None) => return Ok(source.frequencies()),
    };
    let roles = roles(&stated)?.with_frequencies();
    let file = DataFile::with_roles(&name, &bytes, encoding.as_deref(), &roles)?;
    warnings.extend(source.grammar().and_then(|grammar| file.header_warning(grammar)));
    warnings.extend(file.warnings);
    Ok(file.data)
}

/// The fields of `fsot.Score`, in order.
type Scored<'py> = (f64, f64, Option<f64>, Vec<Bound<'py, PyDict>>);

fn scored<'py>(py: Python<'py>, score: &Score) -> PyResult<Scored<'py>> {
    let mut records = Vec::with_capacity(score.predictions.len());
    for run in score.predictions.chunk_by(|a, b| a.input == b.input) {
        let input = PyString::new(py, &run[0].input);
        for own in run {
            let record = PyDict::new(py);
            record.set_item(intern!(py, "input"), &input)?;
            record.set_item(intern!(py, "form"), &own.form)?;
            record.set_item(intern!(py, "frequency"), own.frequency)?;
            record.set_item(intern!(py, "observed"), own.observed)?;
            record.set_item(intern!(py, "probability"), own.probability)?;
            records.push(record);
        }
    }
    Ok((score.tokens(), score.mean_error(), score.log_likelihood, records))
}

/// Its parts cross over only when asked for, since printing all the predictions can take longer
/// than learning does.
#[pyclass(frozen, module = "fsot._core")]
pub(crate) struct Fit(analysis::Fit);

#[pymethods]
impl Fit {
    fn text(&self) -> String {
        self.0.to_text()
    }

    fn json(&self) -> String {
        convert::json(&self.0.to_json())
    }

    fn svg(&self) -> String {
        self.0.to_svg()
    }

    /// For the training data, the test and the folds.
    fn scores<'py>(&self, py: Python<'py>) -> PyResult<Vec<Option<Scored<'py>>>> {
        let fit = &self.0;
        let scores = [Some(&fit.training), fit.test.as_ref(), fit.cross_validation.as_ref()];
        scores.into_iter().map(|own| own.map(|own| scored(py, own)).transpose()).collect()
    }
}

/// The fit, and all the warnings.
#[pyfunction]
pub(crate) fn learn(
    py: Python<'_>,
    source: &Source,
    data: Data,
    settings: Settings,
    test: Option<(PyRef<'_, Source>, Data)>,
) -> PyResult<(Fit, Vec<Note>)> {
    let test = test.map(|(other, data)| (other.0.clone(), data));
    source.with(py, |source| {
        let mut warnings = Vec::new();
        let (data, learner) =
            (read(data, &source, &mut warnings)?, settings.into_learner(&mut warnings)?);
        let test = test.map(|(other, data)| Ok((read(data, &other, &mut warnings)?, other)));
        let (test, mut fit) = (test.transpose()?, source.learn(&data, &learner)?);
        if let Some((data, other)) = test {
            fit = fit.with_test(&other.with_limits(source.limits().clone()), &data)?;
        }
        let notes = notes(warnings.iter().chain(&fit.warnings));
        Ok((Fit(fit), notes))
    })
}

/// A file's weights as text, the theory if it names one, and the warnings.
#[pyfunction]
pub(crate) fn read_weights(file: File) -> PyResult<(String, Option<&'static str>, Vec<Note>)> {
    let file = WeightsFile::new(&file.0, &file.1, file.2.as_deref()).or_raise()?;
    Ok((file.weights.to_string(), file.theory.map(fsot::Theory::name), notes(&file.warnings)))
}
