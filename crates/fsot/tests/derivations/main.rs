//! Steps, strata and directions: known answers, properties against brute force, and errors.

mod analyses;
mod answers;
mod errors;
mod oracle;
mod random;
#[path = "../common/seeds.rs"]
mod seeds;
mod structures;
mod tableaux;

use std::path::PathBuf;

use fsot::analysis::{Datum, Source};
use fsot::{Deriver, Grammar};

fn path(parts: &[&str]) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR")].iter().chain(parts).collect()
}

fn text(name: &str) -> String {
    let file = path(&["tests", "derivations", "grammars", &format!("{name}.ot")]);
    fsot::files::read_text(&file, None).unwrap()
}

fn grammar(name: &str) -> Grammar {
    compile(&text(name))
}

fn source(name: &str) -> Source {
    Source::from_grammar(&grammar(name))
}

/// An example's text with more statements.
fn example(name: &str, more: &str) -> Grammar {
    let file = path(&["..", "..", "examples", &format!("{name}.ot")]);
    compile(&(fsot::files::read_text(&file, None).unwrap() + more))
}

fn compile(text: &str) -> Grammar {
    Grammar::new(text).unwrap_or_else(|error| panic!("{}\n{text}", error.render(false)))
}

fn data(pairs: &[(&str, &str)]) -> Vec<Datum> {
    pairs.iter().map(|&(input, form)| Datum::new(input, form)).collect()
}

/// The winning forms in alphabetical order, on which the plain way and the fast paths agree.
fn winners(grammar: &Grammar, input: &str) -> Vec<String> {
    let derivation = grammar.derive(input).unwrap_or_else(|error| panic!("{error}"));
    let mut forms = derivation.winners().forms(1_000).unwrap().items;
    assert_eq!(Deriver::new(grammar).forms(input, 1_000).unwrap().items, forms, "{input}");
    forms.sort();
    forms
}

/// The `steps` of each winner in the JSON, as `a → b`, in alphabetical order.
fn steps(grammar: &Grammar, input: &str) -> Vec<String> {
    let json = grammar.derive(input).unwrap().to_json(100).unwrap();
    assert_eq!(Deriver::new(grammar).derive(input).unwrap().to_json(100).unwrap(), json);
    let path = |winner: &serde_json::Value| {
        let forms = winner["steps"].as_array().unwrap().iter().map(|form| form.as_str().unwrap());
        Vec::from_iter(forms).join(" → ")
    };
    let mut paths = Vec::from_iter(json["winners"].as_array().unwrap().iter().map(path));
    paths.sort();
    paths
}

fn refusal<T: std::fmt::Debug>(result: fsot::Result<T>) -> String {
    result.unwrap_err().to_string()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}
