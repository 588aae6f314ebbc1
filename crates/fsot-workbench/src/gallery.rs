//! The project's examples, from inside the program.

use fsot::Result;
use fsot::formats::InputFile;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// An example starts with inputs of about this many characters in all: a few tableaux.
const STARTING_LENGTH: usize = 48;

/// The name and text of each grammar.
pub(crate) fn grammars() -> Vec<(String, String)> {
    let grammars = FILES.iter().filter(|(name, _)| name.ends_with(".ot"));
    // Git on Windows may have changed the line ends.
    grammars.map(|&(name, text)| (name.to_owned(), text.replace("\r\n", "\n"))).collect()
}

/// The first few inputs in the `.tsv` file beside a grammar, if it has one.
pub(crate) fn inputs(grammar: &str) -> Result<Option<InputFile>> {
    let stem = grammar.strip_suffix(".ot");
    let beside = FILES.iter().find(|(name, _)| stem.is_some() && name.strip_suffix(".tsv") == stem);
    let Some((name, text)) = beside else { return Ok(None) };
    let mut file = InputFile::from_text(name, text)?;
    // An input's forms stay together.
    let mut length = 0;
    let first = file.inputs.chunk_by(|a, b| a.0 == b.0).take_while(|forms| {
        length += forms[0].0.chars().count();
        length <= STARTING_LENGTH
    });
    let count: usize = first.map(<[_]>::len).sum();
    file.inputs.truncate(count.max(1));
    Ok(Some(file))
}
