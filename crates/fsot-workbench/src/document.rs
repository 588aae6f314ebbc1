//! The grammar or tableaux that a call is about, as the page sends them.

use std::borrow::Cow;

use base64::prelude::{BASE64_STANDARD, Engine};
use fsot::Result;
use fsot::formats::{DataFile, Roles, TableauFile};
use serde::Deserialize;

use crate::failure::{Failure, Outcome};

#[derive(Clone, Deserialize, PartialEq)]
#[serde(untagged)]
pub(crate) enum Document {
    /// Only the opened file, known by its `path`, may use files on the disk.
    Grammar {
        text: String,
        path: String,
    },
    Tableaux(Box<TableauDocument>),
}

#[derive(Clone, Deserialize, PartialEq)]
pub(crate) struct TableauDocument {
    file: Upload,
    data: Option<Upload>,
    pub(crate) ranking: Option<String>,
    fixed: Option<String>,
    pub(crate) theory: Option<String>,
    pub(crate) weights: Option<String>,
    /// For a sheet that was typed on the page: the role of each column. Its first row is blank
    /// unless it `has_weights`, and its second has the names.
    columns: Option<Vec<String>>,
    #[serde(default)]
    has_weights: bool,
}

/// A file that the browser has read, or that the page has made.
#[derive(Clone, Deserialize, PartialEq)]
pub(crate) struct Upload {
    pub(crate) name: String,
    #[serde(flatten)]
    content: Content,
}

#[derive(Clone, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Content {
    Base64(String),
    Text(String),
}

impl Upload {
    /// Its bytes, and their encoding if that of files is `encoding`.
    pub(crate) fn read<'e>(
        &self,
        encoding: Option<&'e str>,
    ) -> Outcome<(Cow<'_, [u8]>, Option<&'e str>)> {
        Ok(match &self.content {
            Content::Base64(code) => {
                (BASE64_STANDARD.decode(code).map_err(Failure::malformed)?.into(), encoding)
            }
            Content::Text(text) => (text.as_bytes().into(), None),
        })
    }
}

impl TableauDocument {
    /// The file's tableaux, with the frequencies of the data.
    pub(crate) fn read(&self, encoding: Option<&str>) -> Outcome<TableauFile> {
        if let (Content::Text(text), Some(_), None) =
            (&self.file.content, &self.columns, &self.data)
        {
            return Ok(TableauFile::from_text(&self.file.name, text, &self.roles()?)?);
        } else if cfg!(feature = "tableaux-only") {
            return Err(Failure::unknown_call());
        }
        let (bytes, own) = self.file.read(encoding)?;
        let mut read = TableauFile::with_roles(&self.file.name, &bytes, own, &self.roles()?)?;
        if let Some(data) = &self.data {
            let (bytes, own) = data.read(encoding)?;
            read.attest(&DataFile::new(&data.name, &bytes, own)?)?;
        }
        Ok(read)
    }

    /// The rankings that hold in advance, as for `--fixed`.
    pub(crate) fn fixed(&self) -> Option<&str> {
        self.fixed.as_deref().filter(|fixed| !fixed.is_empty())
    }

    fn roles(&self) -> Result<Roles> {
        let mut roles = Roles::default();
        let Some(columns) = &self.columns else { return Ok(roles) };
        for (role, number) in columns.iter().zip(1_usize..) {
            roles = roles.with_column(&number.to_string(), role)?;
        }
        if self.has_weights {
            roles = roles.with_row("1", "weights")?;
        }
        roles.with_row("2", "names")?.with_row(&format!("3-{}", usize::MAX), "data")
    }
}
