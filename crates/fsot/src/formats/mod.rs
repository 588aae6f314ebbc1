//! Other tools' files in; text, HTML, LaTeX and pictures out.

mod att;
mod batch;
mod drawing;
pub(crate) mod escape;
mod export;
mod extension;
pub(crate) mod graph;
mod read;
mod render;
mod reports;
pub(crate) mod spreadsheet;
mod tableau_format;
mod word_list;

pub use att::{AttExport, Precision};
pub use batch::{Batch, BatchFormat};
pub use drawing::Stage;
pub use extension::format_for;
pub use graph::Graph;
pub use read::{DataFile, InputFile, TableauFile};
pub use tableau_format::{LayoutFormat, TableauFormat};
pub use word_list::WordList;
