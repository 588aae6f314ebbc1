//! The format that a file's name asks for.

use std::path::Path;

/// The name of the format that goes with the extension of `path`; `text` if it has none.
///
/// An extension that is not known is given back, in lower case.
///
/// ```
/// assert_eq!(fsot::formats::format_for("tableau.TEX".as_ref()), "latex");
/// ```
pub fn format_for(path: &Path) -> String {
    let extension = path.extension().and_then(|extension| extension.to_str());
    match extension.unwrap_or("txt").to_ascii_lowercase().as_str() {
        "txt" => "text",
        "htm" => "html",
        "tex" => "latex",
        "typ" => "typst",
        "md" => "markdown",
        "gv" => "dot",
        "jsonl" => "json",
        "otgrammar" => "praat",
        "pairdistribution" => "pair-distribution",
        other => other,
    }
    .to_owned()
}
