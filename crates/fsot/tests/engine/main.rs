//! The engine: the paper's examples, properties against brute force, errors and limits.

mod autosegments;
mod correspondence;
mod errors;
mod examples;
mod fast_path;
mod language;
mod library;
mod limits;
mod moras;
mod oracle;
mod paper;
mod paradigms;
mod peers;
mod phrases;
mod random_grammars;
mod reduplication;
#[path = "../common/seeds.rs"]
mod seeds;
mod stock_names;
mod surprises;
mod textbook_features;
mod theorems;
mod weights;
mod whole_language;
mod word_lists;

use std::path::PathBuf;

use fsot::Grammar;

fn example_path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "..", "..", "examples", name].iter().collect()
}

fn example(name: &str) -> Grammar {
    Grammar::load(example_path(&format!("{name}.ot"))).unwrap_or_else(|error| panic!("{error}"))
}

fn compile(text: &str) -> Grammar {
    Grammar::new(text).unwrap_or_else(|error| panic!("{}\n{text}", error.render(false)))
}

fn winners(grammar: &Grammar, input: &str) -> Vec<String> {
    grammar.derive(input).unwrap().winners().forms(100).unwrap().items
}

/// The marks of the best candidate that prints as `form`.
fn marks(grammar: &Grammar, input: &str, form: &str) -> Vec<u64> {
    let named = grammar.derive_form(input, form).unwrap_or_else(|error| panic!("{error}"));
    named.optima()[0].violations.to_vec()
}

/// The message and the hint of an error or a warning, on one line.
fn told(diagnostic: &fsot::Diagnostic) -> String {
    format!("{}; {}", diagnostic.message, diagnostic.hint.as_deref().unwrap_or_default())
}

fn refusal<T: std::fmt::Debug>(result: fsot::Result<T>) -> String {
    told(&result.unwrap_err().diagnostics()[0])
}
