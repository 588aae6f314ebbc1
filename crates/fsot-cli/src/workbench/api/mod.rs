//! The calls that the page makes. They are private to it, and change with it.

mod analysis;
mod files;
mod grammar;
mod tableaux;

use std::sync::Arc;

use axum::{Json, Router};
use fsot::analysis::Datum;
use fsot::formats::Graph;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Workbench;
use super::failure::{Outcome, diagnostics_json};
use super::job::route;

type Reply = Outcome<Json<Value>>;

pub(super) fn routes() -> Router<Arc<Workbench>> {
    Router::new()
        .route("/start", route(files::start))
        .route("/read", route(files::read))
        .route("/save", route(files::save))
        .route("/upload", route(files::upload))
        .route("/paste", route(files::paste))
        .route("/compile", route(grammar::compile))
        .route("/rerank", route(grammar::rerank))
        .route("/marks", route(grammar::marks))
        .route("/draw", route(grammar::draw))
        .route("/tableaux", route(tableaux::show))
        .route("/export", route(tableaux::export))
        .route("/check", route(analysis::check))
        .route("/rank", route(analysis::rank))
        .route("/typology", route(analysis::typology))
        .route("/typology-table", route(analysis::typology_table))
}

/// A row of the page's list of inputs. An empty form means that none is attested.
#[derive(Deserialize)]
struct Entry {
    input: String,
    form: String,
}

impl Entry {
    fn datum(&self) -> Option<Datum> {
        (!self.form.is_empty()).then(|| Datum::new(&self.input, &self.form))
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
