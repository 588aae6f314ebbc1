//! `fsot._core`: the native half of the Python package.
//!
//! Users see only the classes in `python/fsot`, which add the docs, pickling and display. Results
//! cross over as the library's own text and JSON, so they are the same as the command's.

#![deny(unsafe_code)]

mod analysis;
mod automata;
mod convert;
mod derive;
mod learning;
mod selection;
mod source;
mod whole;
mod work;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;

use convert::{Numbers, OrRaise};

/// Runs the command, and returns its exit status.
#[pyfunction]
fn run(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| fsot_cli::run(arguments))
}

#[pyfunction]
fn read(py: Python<'_>, path: PathBuf) -> PyResult<Vec<u8>> {
    py.detach(|| fsot::files::read(&path)).or_raise()
}

#[pyfunction]
fn read_text(py: Python<'_>, path: PathBuf, encoding: Option<&str>) -> PyResult<String> {
    py.detach(|| fsot::files::read_text(&path, encoding)).or_raise()
}

/// The inputs of a word list, each ended by `\n`.
#[pyfunction]
fn read_inputs(py: Python<'_>, path: PathBuf, encoding: Option<&str>) -> PyResult<String> {
    let lines = py.detach(|| fsot::formats::WordList::open(&path, encoding)?.read_all());
    Ok(lines.or_raise()?.iter().flat_map(|(_, input)| [input, "\n"]).collect())
}

#[pyfunction]
fn write(py: Python<'_>, path: PathBuf, content: &[u8]) -> PyResult<()> {
    py.detach(|| fsot::files::write(&path, content)).or_raise()
}

#[pyfunction]
fn format_for(path: PathBuf) -> String {
    fsot::formats::format_for(&path)
}

#[pyfunction]
fn is_for_another_tool(format: &str) -> bool {
    format.parse::<fsot::formats::TableauFormat>().is_ok()
}

#[pyfunction]
fn default_limits() -> Numbers {
    let limits = fsot::Limits::default();
    let fsot::Limits { nesting, repetition, pattern_states, states, memory, results, .. } = limits;
    (nesting, repetition, pattern_states, states, memory, results, limits.steps, limits.ties)
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::automata::{Automaton, Candidates, NodeLabels};
    #[pymodule_export]
    use super::derive::Grammar;
    #[pymodule_export]
    use super::learning::{Fit, learn, read_weights};
    #[pymodule_export]
    use super::selection::Selection;
    #[pymodule_export]
    use super::source::{Source, read_data};
    #[pymodule_export]
    use super::whole::{Transducer, WholeLanguage};
    #[pymodule_export]
    use super::{
        default_limits, format_for, is_for_another_tool, read, read_inputs, read_text, run, write,
    };

    #[pymodule_export]
    const BRIEF_ROWS: usize = fsot::analysis::Rivals::BRIEF_ROWS;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
