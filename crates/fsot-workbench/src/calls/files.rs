//! Calls that bring files to the page, and the one that saves.

use fsot::formats::{InputFile, TableauFile};
use fsot::{Grammar, Result, files, library};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::Reply;
use crate::Job;
use crate::document::Upload;
use crate::failure::{Failure, Outcome, Status, diagnostics_json};
use crate::gallery;
use crate::opened::{OpenedFile, is_same};

/// All that the page needs to begin.
pub(super) fn start(job: &Job, _: IgnoredAny) -> Reply {
    let example = |(name, text): (String, String)| {
        let inputs = gallery::inputs(&name)?.as_ref().map_or(json!([]), entries);
        Ok(json!({"name": name, "text": text, "inputs": inputs}))
    };
    let examples: Value = gallery::grammars().into_iter().map(example).collect::<Result<_>>()?;
    let opened = job.workbench.opened.as_ref().map(|opened| {
        let (path, name) = (opened.path(), opened.path().file_name().unwrap_or_default());
        json!({"path": path.to_string_lossy(), "name": name.to_string_lossy()})
    });
    let libraries = Value::from_iter(library::names().map(|name| (name, library::text(name))));
    Ok(json!({
        "opened": opened,
        "examples": examples,
        "keywords": Grammar::KEYWORDS,
        "libraries": libraries,
    }))
}

#[derive(Deserialize)]
pub(super) struct Read {
    path: String,
    /// The text that the page last read or saved.
    #[serde(default)]
    base: String,
}

pub(super) fn read(job: &Job, Read { path, base }: Read) -> Reply {
    let text = opened(job, &path)?.read()?;
    Ok(json!({"is_changed": !is_same(&text, &base), "text": text}))
}

#[derive(Deserialize)]
pub(super) struct Save {
    path: String,
    text: String,
    base: String,
}

pub(super) fn save(job: &Job, Save { path, text, base }: Save) -> Reply {
    let file = opened(job, &path)?;
    file.save(&text, &base)?;
    Ok(json!({}))
}

/// The opened file. A tab from an earlier run may have another in mind.
fn opened<'a>(job: &'a Job, path: &str) -> Outcome<&'a OpenedFile> {
    let opened = job.workbench.opened.as_ref().filter(|own| own.path().to_string_lossy() == path);
    opened.ok_or_else(|| {
        let cause = format!("the workbench was not started on {path}");
        let remedy = "download the grammar, or name its file after `fsot serve`";
        Failure::new(Status::Forbidden, cause, remedy)
    })
}

/// Tells what kind of file the user has dropped on the page.
pub(super) fn upload(job: &Job, file: Upload) -> Reply {
    let (name, (bytes, encoding)) = (&file.name, file.read(job.encoding())?);
    let lower = name.to_lowercase();
    // An editor may have added `.txt` to a grammar's name.
    if lower.ends_with(".ot") || lower.ends_with(".ot.txt") {
        let text = files::decode(&bytes, encoding).map_err(|e| e.with_context(name))?;
        return Ok(json!({"kind": "grammar", "text": text}));
    }
    Ok(match TableauFile::new(name, &bytes, encoding) {
        Ok(read) => json!({
            "kind": "tableaux",
            "is_attested": read.tableaux.tableaux.iter().any(|one| !one.attested().is_empty()),
            "warnings": diagnostics_json(&read.warnings),
        }),
        Err(first) => match InputFile::new(name, &bytes, encoding) {
            Ok(read) => inputs_json(&read),
            Err(second) if second.diagnostics() == first.diagnostics() => return Err(first.into()),
            Err(second) => {
                let as_inputs = second.with_context("read as inputs");
                return Err(Failure::all(vec![first.with_context("read as tableaux"), as_inputs]));
            }
        },
    })
}

#[derive(Deserialize)]
pub(super) struct Paste {
    text: String,
}

pub(super) fn paste(_: &Job, Paste { text }: Paste) -> Reply {
    Ok(inputs_json(&InputFile::new("the pasted text", text.as_bytes(), None)?))
}

fn inputs_json(file: &InputFile) -> Value {
    json!({"kind": "inputs", "inputs": entries(file), "warnings": diagnostics_json(&file.warnings)})
}

fn entries(file: &InputFile) -> Value {
    let entry = |((input, form), frequency): (&(String, Option<String>), &Option<f64>)| {
        let form = form.as_deref().map_or("", |form| if form.is_empty() { "∅" } else { form });
        let mut entry = json!({"input": input, "form": form});
        frequency.iter().for_each(|frequency| entry["frequency"] = frequency.to_string().into());
        entry
    };
    file.inputs.iter().zip(&file.frequencies).map(entry).collect()
}
