//! Other tools' files in; text, HTML, LaTeX and pictures out.

mod escape;
mod extension;
mod pictures;
pub(crate) mod read;
pub(crate) mod reports;
mod spreadsheet;
mod tableau_format;
mod write;

pub use crate::batch::{Batch, BatchFormat};
pub use extension::format_for;
pub use pictures::{Graph, Stage};
pub use read::word_list::WordList;
pub use read::{DataFile, InputFile, PriorFile, Reading, Roles, TableauFile, WeightsFile};
pub use tableau_format::{LayoutFormat, TableauFormat};
pub use write::{AttExport, Precision};
