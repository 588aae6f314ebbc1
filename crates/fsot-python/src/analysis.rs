//! The data and results of analyses as plain Python values.

use fsot::analysis::{Datum, Layout, Row, Source, Tableau, Tableaux, Typology};
use fsot::formats::{LayoutFormat, TableauFormat};
use fsot::{Error, ErrorKind, Result};

use crate::convert::{Failure, Picture, failure, json, picture};

/// Inputs with their attested forms.
pub(crate) type Pairs = Vec<(String, String)>;
/// An input, and the form, marks and frequency of each row.
pub(crate) type PlainTableau = (String, Vec<(String, Vec<u64>, f64)>);
/// A result as text and as JSON.
pub(crate) type Report = (String, String);
/// The languages, their summary, the text of each input's contenders, the text and picture of the
/// t-order, and the inputs that are skipped.
pub(crate) type TypologyReport =
    (Report, String, Vec<String>, (String, Picture), Vec<(String, Failure)>);

pub(crate) fn data(pairs: Pairs) -> Vec<Datum> {
    pairs.into_iter().map(|(input, form)| Datum::new(input, form)).collect()
}

pub(crate) fn pairs(data: Vec<Datum>) -> Pairs {
    data.into_iter().map(|datum| (datum.input, datum.form)).collect()
}

pub(crate) fn skipped(skipped: &[(String, Error)]) -> Vec<(String, Failure)> {
    skipped.iter().map(|(input, error)| (input.clone(), failure(error))).collect()
}

pub(crate) fn plain_tableaux(tableaux: &Tableaux) -> Vec<PlainTableau> {
    let row = |row: &Row| (row.form.clone(), row.violations.to_vec(), row.frequency);
    let plain = |tableau: &Tableau| (tableau.input.clone(), tableau.rows.iter().map(row).collect());
    tableaux.tableaux.iter().map(plain).collect()
}

/// Tableaux over the constraints of `source`, as a file in any format of `fsot tableau`, or as
/// `html-tables` for a notebook.
pub(crate) fn render(
    source: &Source,
    plain: Vec<PlainTableau>,
    comparative: bool,
    format: &str,
) -> Result<Vec<u8>> {
    let row = |(form, marks, frequency): (String, Vec<u64>, f64)| {
        Row::new(form, marks.into_iter().collect(), frequency)
    };
    let tableau =
        |(input, rows): PlainTableau| Tableau::new(input, rows.into_iter().map(row).collect());
    let mut tableaux =
        Tableaux::new(source.constraints().to_vec(), plain.into_iter().map(tableau).collect());
    (tableaux.ranking, tableaux.fixed) = (source.ranking().cloned(), source.fixed().clone());
    let layout = || Layout::new(&tableaux).map(|l| if comparative { l.comparative() } else { l });
    match (format, format.parse(), format.parse()) {
        ("json", ..) => Ok(format!("{}\n", json(&layout()?.to_json())).into()),
        ("html-tables", ..) => Ok(layout()?.to_html().into()),
        (_, Ok(own), _) => layout()?.render(own),
        (_, _, Ok(foreign)) => tableaux.export(foreign),
        _ => {
            let own = LayoutFormat::ALL.iter().map(|format| format.name()).chain(["json"]);
            let names = Vec::from_iter(own.chain(TableauFormat::ALL.iter().map(|f| f.name())));
            let error = Error::new(ErrorKind::Usage, format!("tableaux have no format `{format}`"));
            Err(error.with_hint(format!("the formats are {}", names.join(", "))))
        }
    }
}

pub(crate) fn typology(typology: &Typology) -> Result<TypologyReport> {
    let (t_order, mut value) = (typology.t_order()?, typology.to_json());
    value["t_order"] = t_order.to_json(typology);
    Ok((
        (typology.to_text(), json(&value)),
        typology.summary(),
        typology.inputs.iter().map(|input| input.to_text()).collect(),
        (t_order.to_text(typology), picture(&t_order.to_graph(typology))),
        skipped(&typology.skipped),
    ))
}
