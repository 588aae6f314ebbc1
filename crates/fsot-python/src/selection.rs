//! Tableaux that were chosen from a source, and their printing.

use fsot::formats::{LayoutFormat, TableauFormat};
use fsot::{Error, ErrorKind, analysis};
use pyo3::prelude::*;

use crate::analysis::{PlainTableau, plain_tableaux, skipped};
use crate::convert::{Failure, OrRaise};

/// The columns to show if they are chosen, and whether it is comparative, is lettered, has notes
/// and has small capitals.
type Style = (Option<String>, bool, bool, bool, bool);

#[pyclass(frozen, module = "fsot._core")]
pub(crate) struct Selection(pub(crate) analysis::Selection);

impl Selection {
    fn layout(&self, style: &Style) -> fsot::Result<analysis::Layout> {
        let (ref columns, is_comparative, is_lettered, has_notes, has_small_capitals) = *style;
        let mut layout = self.0.layout()?;
        if let Some(names) = columns {
            layout = layout.with_columns(names)?;
        }
        layout = if is_comparative { layout.comparative() } else { layout };
        layout = if is_lettered { layout.lettered() } else { layout };
        layout = if has_small_capitals { layout.with_small_capitals() } else { layout };
        Ok(if has_notes { layout } else { layout.without_notes() })
    }
}

#[pymethods]
impl Selection {
    fn tableaux(&self) -> Vec<PlainTableau> {
        plain_tableaux(&self.0.tableaux)
    }

    fn cut(&self) -> Vec<String> {
        self.0.cut.clone()
    }

    fn coverage_note(&self) -> Option<String> {
        self.0.coverage_note()
    }

    fn skipped(&self) -> Vec<(String, Failure)> {
        skipped(&self.0.skipped)
    }

    /// A file in any format of `fsot tableau`, or `html-tables` for a notebook.
    fn render(&self, py: Python<'_>, style: Style, format: &str) -> PyResult<Vec<u8>> {
        py.detach(|| match (format, format.parse(), format.parse()) {
            ("html-tables", ..) => Ok(self.layout(&style)?.to_html().into()),
            (_, Ok(own), _) => self.layout(&style)?.render(own),
            (_, _, Ok(foreign)) => self.0.tableaux.export(foreign),
            _ => {
                let own = LayoutFormat::ALL.iter().map(|format| format.name());
                let names = Vec::from_iter(own.chain(TableauFormat::ALL.iter().map(|f| f.name())));
                let error =
                    Error::new(ErrorKind::Usage, format!("tableaux have no format `{format}`"));
                Err(error.with_hint(format!("the formats are {}", names.join(", "))))
            }
        })
        .or_raise()
    }
}
