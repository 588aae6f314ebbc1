//! Questions about all inputs at once, and transducers.

use fsot::analysis;
use pyo3::prelude::*;

use crate::analysis::{Report, skipped};
use crate::convert::{Failure, Note, Numbers, OrRaise, Picture, json, limits, notes, picture};
use crate::source::Source;
use crate::work::{self, renewed};

#[pyclass(frozen, module = "fsot._core")]
pub(crate) struct Transducer {
    transducer: analysis::Transducer,
    limits: fsot::Limits,
}

/// The whole language of a grammar.
#[pyclass(frozen, module = "fsot._core")]
pub(crate) struct WholeLanguage(fsot::Grammar);

impl WholeLanguage {
    fn with<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(fsot::Grammar) -> fsot::Result<T> + Send,
    ) -> PyResult<T> {
        let limits = renewed(self.0.limits());
        work::parallel(py, 0, &limits.monitor, || work(self.0.with_limits(limits.clone())))
    }
}

#[pymethods]
impl WholeLanguage {
    #[staticmethod]
    fn of(source: &Source) -> Option<Self> {
        source.0.grammar().cloned().map(Self)
    }

    fn warnings(&self) -> Vec<Note> {
        notes(&self.0.inputs_warning())
    }

    /// The AT&T text.
    fn compile(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, |grammar| Ok(grammar.compile()?.to_att()))
    }

    fn inputs(
        &self,
        py: Python<'_>,
        form: &str,
        up_to: Option<usize>,
        limit: usize,
    ) -> PyResult<Report> {
        let found = self.with(py, |grammar| grammar.inputs_for(form, up_to, limit))?;
        Ok((found.to_text(), json(&found.to_json())))
    }

    fn outputs(&self, py: Python<'_>, up_to: Option<usize>, limit: usize) -> PyResult<Report> {
        let found = self.with(py, |grammar| grammar.outputs(up_to, limit))?;
        Ok((found.to_text(), json(&found.to_json())))
    }

    fn containing(&self, py: Python<'_>, locus: &str, up_to: Option<usize>) -> PyResult<Report> {
        let found = self.with(py, |grammar| grammar.output_containing(locus, up_to))?;
        Ok((found.to_text(), json(&found.to_json())))
    }
}

#[pymethods]
impl Transducer {
    #[staticmethod]
    fn read(
        py: Python<'_>,
        text: &str,
        name: &str,
        segments: Vec<String>,
        numbers: Numbers,
    ) -> PyResult<Self> {
        let (segments, limits) =
            (Vec::from_iter(segments.iter().map(String::as_str)), limits(numbers));
        let read = py.detach(|| analysis::Transducer::from_att(text, name, &segments, &limits));
        Ok(Self { transducer: read.or_raise()?, limits })
    }

    fn size(&self) -> (usize, usize) {
        (self.transducer.states(), self.transducer.arcs())
    }

    fn forms(&self, py: Python<'_>, input: &str, limit: usize) -> PyResult<(Vec<String>, bool)> {
        let limits = renewed(&self.limits);
        let forms = || self.transducer.with_limits(limits.clone()).forms(input, limit);
        work::serial(py, &limits.monitor, forms).map(|forms| (forms.items, forms.is_cut))
    }

    fn to_att(&self, names_spaces: bool) -> String {
        match names_spaces {
            true => self.transducer.to_att_with_named_spaces(),
            false => self.transducer.to_att(),
        }
    }

    fn symbol_table(&self) -> String {
        self.transducer.symbol_table()
    }

    fn draw(&self, py: Python<'_>) -> Picture {
        py.detach(|| picture(&self.transducer.to_graph()))
    }

    /// As `Source.compare`, with this as the second analysis.
    fn compare(
        &self,
        py: Python<'_>,
        first: &Source,
        inputs: Option<Vec<String>>,
        up_to: Option<usize>,
        differences: usize,
    ) -> PyResult<(Report, Vec<(String, Failure)>)> {
        let limits = renewed(first.0.limits());
        let (first, own) = (first.0.with_limits(limits.clone()), &self.transducer);
        let own = own.with_limits(limits.clone());
        let found = work::parallel(py, 0, &limits.monitor, || match inputs {
            Some(inputs) => first.compare_transducer_on(&own, &inputs, differences),
            None => first.compare_transducer(&own, up_to, differences),
        })?;
        Ok(((found.to_text("first", "second"), json(&found.to_json())), skipped(&found.skipped)))
    }
}
