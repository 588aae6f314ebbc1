//! What only a grammar can do: derive, and give its automata.

use std::sync::Mutex;

use fsot::formats::Stage;
use fsot::{Derivation, Deriver, Error, ErrorKind, FileAccess, FormLists, Loader};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::automata::{Automaton, Candidates};
use crate::convert::{
    self, Failure, Note, Numbers, OrRaise, Picture, failure, json, listing, picture,
};
use crate::source::Source;
use crate::work::{self, lock, renewed};

/// The forms of each input, then the indices of the lists that are cut and of the inputs that fail.
type Batch<'py> = (Bound<'py, PyTuple>, Vec<usize>, Vec<(usize, Failure)>);

#[pyclass(frozen, module = "fsot._core")]
pub(crate) struct Grammar {
    grammar: fsot::Grammar,
    /// Those not in use. They keep their caches from call to call.
    derivers: Mutex<Vec<Deriver>>,
}

impl From<fsot::Grammar> for Grammar {
    fn from(grammar: fsot::Grammar) -> Self {
        Self { grammar, derivers: Mutex::default() }
    }
}

/// Does `work` with a copy of `grammar` that Ctrl-C stops.
pub(crate) fn with<T: Send>(
    py: Python<'_>,
    grammar: &fsot::Grammar,
    work: impl FnOnce(&fsot::Grammar) -> fsot::Result<T> + Send,
) -> PyResult<T> {
    let grammar = stoppable(grammar);
    work::serial(py, &grammar.limits().monitor, || work(&grammar))
}

fn stoppable(grammar: &fsot::Grammar) -> fsot::Grammar {
    grammar.with_limits(renewed(grammar.limits()))
}

impl Grammar {
    fn with_deriver<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Deriver) -> fsot::Result<T> + Send,
    ) -> PyResult<T> {
        let idle = lock(py, &self.derivers).pop();
        let mut deriver = idle.unwrap_or_else(|| Deriver::new(&stoppable(&self.grammar)));
        let monitor = deriver.grammar().limits().monitor.clone();
        // A deriver that Ctrl-C has stopped is dropped; one whose input failed is kept.
        let result = work::serial(py, &monitor, || Ok(work(&mut deriver)))?;
        lock(py, &self.derivers).push(deriver);
        result.or_raise()
    }

    fn with_derivation<T: Send>(
        &self,
        py: Python<'_>,
        (input, is_pattern): (&str, bool),
        work: impl FnOnce(Derivation) -> fsot::Result<T> + Send,
    ) -> PyResult<T> {
        self.with_deriver(py, |deriver| match is_pattern {
            true => work(deriver.grammar().derive_matching(input)?),
            false => work(deriver.derive(input)?),
        })
    }

    fn automaton(
        &self,
        py: Python<'_>,
        make: impl FnOnce(&fsot::Grammar) -> fsot::Result<fsot::automata::Automaton> + Send,
    ) -> PyResult<Automaton> {
        Ok(Automaton::new(&self.grammar, with(py, &self.grammar, make)?))
    }
}

#[pymethods]
impl Grammar {
    /// With `files`, nothing is read from the disk.
    #[staticmethod]
    fn compile(
        py: Python<'_>,
        text: &str,
        name: &str,
        encoding: Option<String>,
        files: Option<Vec<(String, String)>>,
        limits: Numbers,
    ) -> PyResult<Self> {
        let mut loader = Loader::default();
        loader.limits = convert::limits(limits);
        loader.encoding = encoding;
        loader.access = files.map_or(FileAccess::Anywhere, FileAccess::Given);
        work::serial(py, &loader.limits.monitor, || loader.compile(text, name)).map(Self::from)
    }

    fn source(&self) -> Source {
        Source(fsot::analysis::Source::from_grammar(&self.grammar))
    }

    fn files(&self) -> Vec<(String, String)> {
        self.grammar.files()
    }

    fn warnings(&self) -> Vec<Note> {
        convert::notes(self.grammar.warnings())
    }

    fn segments(&self) -> Vec<&str> {
        self.grammar.segments()
    }

    fn is_serial(&self) -> bool {
        self.grammar.is_serial()
    }

    fn strata(&self) -> Vec<&str> {
        self.grammar.strata()
    }

    fn features(&self, py: Python<'_>, items: &str) -> PyResult<(String, Vec<Note>)> {
        let chart = with(py, &self.grammar, |grammar| grammar.features(items))?;
        Ok((json(&chart.to_json()), convert::notes(&chart.warnings)))
    }

    fn inputs_up_to(&self, py: Python<'_>, length: usize) -> PyResult<Vec<String>> {
        with(py, &self.grammar, |grammar| grammar.inputs_up_to(length))
    }

    fn inputs_matching(&self, py: Python<'_>, pattern: &str) -> PyResult<Vec<String>> {
        with(py, &self.grammar, |grammar| grammar.inputs_matching(pattern))
    }

    /// The winners' forms, whether more follow, and the JSON.
    fn derive(
        &self,
        py: Python<'_>,
        input: &str,
        is_pattern: bool,
        limit: usize,
    ) -> PyResult<(Vec<String>, bool, String)> {
        self.with_derivation(py, (input, is_pattern), |derivation| {
            let forms = derivation.winners().forms(limit)?;
            Ok((forms.items, forms.is_cut, json(&derivation.to_json(limit)?)))
        })
    }

    fn derive_text(
        &self,
        py: Python<'_>,
        input: &str,
        is_pattern: bool,
        limit: usize,
    ) -> PyResult<String> {
        self.with_derivation(py, (input, is_pattern), |derivation| derivation.to_text(limit))
    }

    fn forms_of_each<'py>(
        &self,
        py: Python<'py>,
        inputs: &Bound<'py, PyAny>,
        limit: usize,
        threads: usize,
    ) -> PyResult<Batch<'py>> {
        // A word list stays one string, since a string for each word costs half as much as deriving it.
        let inputs: Vec<&str> = match inputs.cast::<PyString>() {
            Ok(text) => text.to_str()?.split_terminator('\n').collect(),
            Err(_) => {
                let tuple = inputs.cast::<PyTuple>()?;
                let mut words = Vec::with_capacity(tuple.len());
                for word in tuple.iter_borrowed() {
                    words.push(<&str>::extract(word)?);
                }
                words
            }
        };
        let grammar = stoppable(&self.grammar);
        let derive = || grammar.forms_of_each(&inputs, limit);
        let lists = work::parallel(py, threads, &grammar.limits().monitor, derive)?;
        without_collector(py, || batch(py, &lists, inputs.len()))
    }

    /// The text and the JSON of each of the best candidates with this form.
    fn marks(
        &self,
        py: Python<'_>,
        input: &str,
        form: &str,
        limit: usize,
    ) -> PyResult<(Vec<(String, String)>, bool)> {
        with(py, &self.grammar, |grammar| {
            listing(grammar.derive_form(input, form)?.winners().list(limit)?, |candidate| {
                Ok((candidate.to_text()?, json(&candidate.to_json()?)))
            })
        })
    }

    fn candidates(&self, py: Python<'_>, input: &str) -> PyResult<Candidates> {
        with(py, &self.grammar, |grammar| grammar.candidates(input)).map(Candidates)
    }

    fn candidates_matching(&self, py: Python<'_>, pattern: &str) -> PyResult<Candidates> {
        with(py, &self.grammar, |grammar| grammar.candidates_matching(pattern)).map(Candidates)
    }

    fn generator(&self) -> Automaton {
        Automaton::new(&self.grammar, self.grammar.generator().clone())
    }

    fn transducer(&self, py: Python<'_>, constraint: &str) -> PyResult<Automaton> {
        self.automaton(py, |grammar| grammar.transducer(constraint))
    }

    fn hierarchy(&self, py: Python<'_>) -> PyResult<Automaton> {
        self.automaton(py, fsot::Grammar::hierarchy)
    }

    fn draw(&self, py: Python<'_>, stage: &str, subject: Option<&str>) -> PyResult<Picture> {
        with(py, &self.grammar, |grammar| Ok(picture(&grammar.draw(parse_stage(stage, subject)?)?)))
    }
}

fn batch<'py>(py: Python<'py>, lists: &FormLists, length: usize) -> PyResult<Batch<'py>> {
    let (mut forms, mut cut, mut failures) = (Vec::with_capacity(length), Vec::new(), Vec::new());
    for (index, result) in lists.iter().enumerate() {
        forms.push(match result {
            Ok(listing) => {
                cut.extend(listing.is_cut.then_some(index));
                untracked(PyTuple::new(py, listing.items)?)
            }
            Err(error) => {
                failures.push((index, failure(&error)));
                PyTuple::empty(py)
            }
        });
    }
    Ok((untracked(PyTuple::new(py, forms)?), cut, failures))
}

/// Before Python 3.12, making many tuples would have the collector walk the inputs again and again.
/// `make` must hold the GIL throughout, so that no other thread sees the collector off.
fn without_collector<T>(py: Python<'_>, make: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    let collector = py.import("gc")?;
    if !collector.call_method0("isenabled")?.is_truthy()? {
        return make();
    }
    collector.call_method0("disable")?;
    let made = make();
    collector.call_method0("enable")?;
    made
}

/// Makes Python's collector pass over a tuple of strings, or of such tuples. It would find that out
/// for itself, but for a large batch that takes half as long as deriving.
#[allow(unsafe_code)]
fn untracked(tuple: Bound<'_, PyTuple>) -> Bound<'_, PyTuple> {
    // SAFETY: we hold the GIL and a live tuple, which may be tracked or not. It leads only to
    // strings and cannot change, so it is in no cycle.
    unsafe { pyo3::ffi::PyObject_GC_UnTrack(tuple.as_ptr().cast()) };
    tuple
}

fn parse_stage<'a>(stage: &str, subject: Option<&'a str>) -> fsot::Result<Stage<'a>> {
    Ok(match (stage, subject) {
        ("gen", None) => Stage::Gen,
        ("hierarchy", None) => Stage::Hierarchy,
        ("compiled", None) => Stage::Compiled,
        ("constraint", Some(name)) => Stage::Constraint(name),
        ("candidates", Some(input)) => Stage::Candidates(input),
        ("product", Some(input)) => Stage::Product(input),
        ("surface", Some(input)) => Stage::Surface(input),
        ("pruned", Some(input)) => Stage::Pruned(input),
        _ => {
            let error = Error::new(ErrorKind::Usage, format!("cannot draw `{stage}` like this"));
            return Err(error.with_hint(
                "give gen, hierarchy or compiled alone, constraint with a name, \
                 or candidates, product, surface or pruned with an input",
            ));
        }
    })
}
