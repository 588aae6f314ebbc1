//! Standard output, standard error and the exit status.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use fsot::{Diagnostic, ErrorKind, Result};

#[derive(Default)]
pub(crate) struct Terminal {
    /// Whether an input or a check has failed.
    has_failed: bool,
    write_error: Option<io::Error>,
}

impl Terminal {
    /// Writes to standard output. Breaks once that is closed, after which nothing is written.
    pub(crate) fn write(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        if self.write_error.is_none() {
            let mut out = io::stdout().lock();
            self.write_error = out.write_all(bytes).and_then(|()| out.flush()).err();
        }
        if self.write_error.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub(crate) fn print(&mut self, text: impl AsRef<[u8]>) {
        let _ = self.write(text.as_ref());
    }

    /// Writes to the file if there is one, and otherwise to standard output.
    pub(crate) fn save(&mut self, file: Option<&Path>, content: impl AsRef<[u8]>) -> Result<()> {
        match file {
            Some(file) => fsot::files::write(file, content.as_ref())?,
            None => self.print(content),
        }
        Ok(())
    }

    /// Writes a line to standard error, where colour is dropped unless it is wanted.
    pub(crate) fn note(&self, text: &str) {
        // There is nowhere left to report a failure to print.
        let _ = writeln!(anstream::stderr(), "{text}");
    }

    /// Shows errors and warnings. An error makes the exit status 1.
    pub(crate) fn report<'a>(&mut self, diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
        for diagnostic in diagnostics {
            self.has_failed |= !diagnostic.is_warning;
            self.note(&diagnostic.render(true));
        }
    }

    /// Makes the exit status 1 for a failure that the results themselves show.
    pub(crate) fn fail_if(&mut self, has_failed: bool) {
        self.has_failed |= has_failed;
    }

    /// The exit status. A closed pipe is no error.
    pub(crate) fn finish(self, result: Result<()>) -> u8 {
        if let Err(error) = result {
            self.note(&error.render(true));
            return match error.kind() {
                ErrorKind::Input => 1,
                ErrorKind::Cancelled => 130,
                _ => 2,
            };
        }
        match &self.write_error {
            Some(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                self.note(&format!("error: cannot write the results: {cause}"));
                2
            }
            _ => self.has_failed.into(),
        }
    }
}
