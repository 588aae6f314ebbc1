//! The calls that the page makes. They are private to it, and change with it.

mod analysis;
mod derivation;
mod editing;
mod files;
mod grammar;
mod language;
mod presentation;
mod sheet;
mod tableaux;
mod weights;

use fsot::analysis::Datum;
use fsot::formats::Graph;
use fsot::{Error, ErrorKind};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::document::Document;
use crate::failure::{Failure, Outcome, diagnostics_json};
use crate::{Answer, Job};

type Reply = Outcome<Value>;

pub(crate) fn make(job: &Job, name: &str, request: &[u8]) -> Outcome<Answer> {
    let call = Call { job, request };
    match name {
        "start" => call.to(files::start),
        "compile" => call.to(grammar::compile),
        "tableaux" => call.to(tableaux::show),
        "check" => call.to(analysis::check),
        "rerank" => call.to(grammar::rerank),
        "reweigh" => call.to(weights::reweigh),
        "marks" => call.to(grammar::marks),
        "definitions" => call.to(editing::definitions),
        "declare" => call.to(editing::declare),
        _ if cfg!(feature = "tableaux-only") => Err(Failure::unknown_call()),
        "read" => call.to(files::read),
        "save" => call.to(files::save),
        "upload" => call.to(files::upload),
        "paste" => call.to(files::paste),
        "sheet" => call.to(sheet::cells),
        "export" => call.to(tableaux::export),
        "coverage" => call.to(tableaux::coverage),
        "draw" => call.to(grammar::draw),
        "steps" => call.to(derivation::steps),
        "rank" => call.to(analysis::rank),
        "learn" => call.to(weights::learn),
        "typology" => call.to(analysis::typology),
        "typology-table" => call.to(analysis::typology_table),
        "contrast" => call.to(analysis::contrast),
        "inputs" => call.to(language::inputs),
        "outputs" => call.to(language::outputs),
        "occurrence" => call.to(language::occurrence),
        _ => Err(Failure::unknown_call()),
    }
}

struct Call<'a> {
    job: &'a Job<'a>,
    request: &'a [u8],
}

impl Call<'_> {
    fn to<Q: DeserializeOwned, R: Into<Answer>>(
        self,
        work: fn(&Job, Q) -> Outcome<R>,
    ) -> Outcome<Answer> {
        let request = serde_json::from_slice(self.request).map_err(Failure::malformed)?;
        work(self.job, request).map(R::into)
    }
}

/// A request that is about the document alone.
#[derive(Deserialize)]
struct About {
    document: Document,
}

/// A row of the page's list of inputs. An empty form means that none is attested.
#[derive(Deserialize)]
struct Entry {
    input: String,
    form: String,
    /// As it was typed.
    frequency: Option<String>,
}

impl Entry {
    fn datum(&self) -> Option<Datum> {
        (!self.form.is_empty()).then(|| Datum::new(&self.input, &self.form))
    }

    /// The same with its frequency, which is 1 unless it is given.
    fn counted_datum(&self) -> fsot::Result<Option<Datum>> {
        let Some(typed) = &self.frequency else { return Ok(self.datum()) };
        let refuse = |cause: &str, remedy| {
            let message = format!("the frequency `{typed}` for /{}/ {cause}", self.input);
            Err(Error::new(ErrorKind::Input, message).with_hint(remedy))
        };
        match (self.datum(), typed.parse()) {
            (Some(datum), Ok(frequency)) => Ok(Some(datum.with_frequency(frequency))),
            (None, _) => refuse("has no form", "type the attested form beside it"),
            (_, Err(_)) => refuse("is not a number", "write it as in 1200 or 0.25"),
        }
    }
}

/// `{"dot", "svg"}`, or with `"diagnostics"` in place of a picture that is too large.
fn picture(graph: &Graph) -> Value {
    match graph.to_svg() {
        Ok(svg) => json!({"dot": graph.to_dot(), "svg": svg}),
        Err(error) => {
            json!({"dot": graph.to_dot(), "diagnostics": diagnostics_json(error.diagnostics())})
        }
    }
}
