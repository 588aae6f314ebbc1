//! Reading tableau files and data files, with the roles that the user states.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use clap::Args;
use fsot::formats::{DataFile, Roles, TableauFile};
use fsot::{Error, ErrorKind, Result, files};

#[derive(Args)]
pub(crate) struct TableOptions {
    /// Make a column, by number or heading, input, candidate, hidden, frequency, marks, score or label
    #[arg(long, value_name = "COLUMN=ROLE", help_heading = "Tables", allow_hyphen_values = true)]
    column_role: Vec<String>,
    /// Make a row, or rows such as 1-3, names, weights, data, summary or comment
    #[arg(long, value_name = "ROW=ROLE", help_heading = "Tables")]
    row_role: Vec<String>,
    /// What a negative mark is
    #[arg(long, value_name = "MEANING", help_heading = "Tables", value_parser = ["violation", "reward"])]
    minus: Option<String>,
    /// What pipes have given, since a file may be read twice.
    #[arg(skip)]
    piped: Mutex<HashMap<PathBuf, Result<Vec<u8>>>>,
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

impl TableOptions {
    pub(crate) fn roles(&self) -> Result<Roles> {
        let mut roles = Roles::default();
        for statement in &self.column_role {
            let (column, role) = sides(statement, "--column-role 3=frequency")?;
            roles = roles.with_column(column, role)?;
        }
        for statement in &self.row_role {
            let (rows, role) = sides(statement, "--row-role 1=weights")?;
            roles = roles.with_row(rows, role)?;
        }
        self.minus.iter().try_fold(roles, |roles, meaning| roles.with_minus(meaning))
    }

    /// A file's name for messages, and its bytes.
    pub(crate) fn read(&self, path: &Path) -> Result<(String, Vec<u8>)> {
        let is_standard = is_standard_input(path);
        let name = if is_standard { "standard input".into() } else { path.display().to_string() };
        let read = || {
            if is_standard { files::read_from(std::io::stdin(), &name) } else { files::read(path) }
        };
        let bytes = if path.is_file() && !is_standard {
            read()?
        } else {
            let mut piped = self.piped.lock().unwrap_or_else(PoisonError::into_inner);
            piped.entry(path.to_owned()).or_insert_with(read).clone()?
        };
        Ok((name, bytes))
    }

    pub(crate) fn tableaux(&self, path: &Path, encoding: Option<&str>) -> Result<TableauFile> {
        let (name, bytes) = self.read(path)?;
        TableauFile::with_roles(&name, &bytes, encoding, &self.roles()?)
    }

    pub(crate) fn data(
        &self,
        path: &Path,
        encoding: Option<&str>,
        roles: &Roles,
    ) -> Result<DataFile> {
        let (name, bytes) = self.read(path)?;
        DataFile::with_roles(&name, &bytes, encoding, roles)
    }
}

/// A heading may hold `=`, and a role cannot.
fn sides<'s>(statement: &'s str, example: &str) -> Result<(&'s str, &'s str)> {
    statement.rsplit_once('=').ok_or_else(|| {
        Error::new(ErrorKind::Usage, format!("`{statement}` gives no role"))
            .with_hint(format!("write it like {example}"))
    })
}
