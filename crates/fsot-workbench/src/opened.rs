//! The grammar named on the command line: the one file that the server writes.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use fsot::{Error, ErrorKind, Result, files};

use crate::failure::{Failure, Outcome, Status};

const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(crate) struct OpenedFile {
    path: PathBuf,
    encoding: Option<String>,
    /// Held from the comparison to the write, since two tabs may save at once.
    saving: Mutex<()>,
}

impl OpenedFile {
    /// Fails unless the file can be read as text. It need not compile.
    pub(crate) fn new(path: &Path, encoding: Option<String>) -> Result<Self> {
        if path.exists() && !path.is_file() {
            let cause = format!("{} is not an ordinary file", path.display());
            return Err(Error::new(ErrorKind::File, cause).with_hint("name a grammar file (.ot)"));
        }
        files::read_text(path, encoding.as_deref())?;
        let path = std::path::absolute(path).map_err(|cause| {
            Error::new(ErrorKind::File, format!("cannot find {}: {cause}", path.display()))
                .with_hint("name the file by its whole path")
        })?;
        Ok(Self { path, encoding, saving: Mutex::default() })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn read(&self) -> Result<String> {
        files::read_text(&self.path, self.encoding.as_deref())
    }

    /// Writes `text` in UTF-8, provided that the file still holds `base`, the text that was edited.
    pub(crate) fn save(&self, text: &str, base: &str) -> Outcome<()> {
        let _alone = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        let old = if self.path.exists() { Some(files::read(&self.path)?) } else { None };
        if let Some(old) = &old {
            let on_disk = files::decode(old, self.encoding.as_deref());
            if !on_disk.is_ok_and(|on_disk| is_same(&on_disk, base)) {
                let cause = format!("{} has changed on disk", self.path.display());
                let remedy = "download your version, or load the file's";
                return Err(Failure::new(Status::Conflict, cause, remedy));
            }
        }
        // Replacing a file needs no leave to write to it, so that is checked here.
        if self.path.metadata().is_ok_and(|found| found.permissions().readonly()) {
            let cause = format!("{} is read-only", self.path.display());
            return Err(Failure::new(Status::Forbidden, cause, "download your version"));
        }
        let old = old.unwrap_or_default();
        // The mark keeps `--encoding` from misreading a file that has become UTF-8.
        let is_marked = self.encoding.is_some() || old.starts_with(BYTE_ORDER_MARK.as_bytes());
        let line_end = if old.contains(&b'\r') { "\r\n" } else { "\n" };
        let mark = if is_marked { BYTE_ORDER_MARK } else { "" };
        Ok(files::write(&self.path, (mark.to_owned() + &text.replace('\n', line_end)).as_bytes())?)
    }
}

/// Whether `base`, once saved, is read back as `on_disk`. Reading normalizes a text.
pub(crate) fn is_same(on_disk: &str, base: &str) -> bool {
    files::decode(base.as_bytes(), None).is_ok_and(|base| base == on_disk)
}
