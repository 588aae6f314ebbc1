//! Choosing the format of a result, and where it goes.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;
use fsot::analysis::Selection;
use fsot::formats::{Graph, TableauFormat, format_for};
use fsot::{Error, ErrorKind, Result};

use crate::terminal::Terminal;

#[derive(Args)]
pub(crate) struct OutputOptions {
    /// Write to this file. Its extension gives the format, unless --format does
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// The formats `own`, then those of other tools' tableau files.
pub(crate) fn with_tableau_formats(
    own: impl IntoIterator<Item = &'static str>,
) -> PossibleValuesParser {
    PossibleValuesParser::new(
        own.into_iter().chain(TableauFormat::ALL.iter().map(|format| format.name())),
    )
}

impl OutputOptions {
    /// The format that is `named`, or else the one of `offered` that fits the file; text if none.
    pub(crate) fn format(&self, named: Option<&str>, offered: &[&str]) -> Result<String> {
        let file = self.output.clone().unwrap_or_default();
        let format = named.map_or_else(|| format_for(&file), str::to_owned);
        if named.is_none() && !offered.contains(&format.as_str()) {
            let extension = file.extension().unwrap_or_default().display();
            return Err(Error::new(
                ErrorKind::Usage,
                format!("this cannot be written as `.{extension}`"),
            )
            .with_hint(format!("choose with --format: {}", offered.join(", "))));
        }
        if format.ends_with("xlsx") && self.output.is_none() && std::io::stdout().is_terminal() {
            let error = Error::new(ErrorKind::Usage, "a workbook cannot be shown in a terminal");
            return Err(error.with_hint("add -o FILE.xlsx"));
        }
        Ok(format)
    }

    pub(crate) fn is_file(&self) -> bool {
        self.output.is_some()
    }

    pub(crate) fn save(&self, content: impl AsRef<[u8]>, terminal: &mut Terminal) -> Result<()> {
        terminal.save(self.output.as_deref(), content)
    }
}

/// The picture in `format`, which is `dot` or `svg`.
pub(crate) fn draw(graph: &Graph, format: &str) -> Result<String> {
    if format == "dot" { Ok(graph.to_dot()) } else { graph.to_svg() }
}

/// Says that tied forms are left out for this input, if there is one, and perhaps for others.
pub(crate) fn note_cut(input: Option<&String>, terminal: &Terminal) {
    if let Some(input) = input {
        terminal
            .note(&format!("Some tied forms are left out, as for /{input}/. --limit lists more."));
    }
}

/// The chosen tableaux in another tool's `format`.
pub(crate) fn export(selection: &Selection, format: &str, terminal: &Terminal) -> Result<Vec<u8>> {
    let file = selection.tableaux.export(format.parse()?)?;
    selection.coverage_note().inspect(|note| terminal.note(note));
    Ok(file)
}
