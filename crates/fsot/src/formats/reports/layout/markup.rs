//! Tableaux in HTML, Typst and Markdown.

use super::SHADE;
use crate::analysis::Layout;
use crate::analysis::layout::{Cell, Table};
use crate::formats::escape::{html, printable};

pub(super) fn html_page(tables: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n<title>Tableaux</title>\n\
         </head>\n<body>\n{tables}</body>\n</html>\n"
    )
}

/// Word drops style sheets when it pastes, so every cell carries its own style.
pub(super) fn html_table(layout: &Layout, table: &Table) -> String {
    const FONT: &str = "Charis,'Charis SIL','Doulos SIL','Times New Roman',serif";
    let cell = |tag: &str, [left, right]: [&str; 2], style: &str, content: &str| {
        let side =
            |line: &str| if line == "none" { line.to_owned() } else { format!("1px {line} #000") };
        let (left, right) = (side(left), side(right));
        format!(
            "<{tag} nowrap style=\"border:1px solid #000;border-left:{left};border-right:{right};\
             padding:2px 8px;font-weight:normal;{style}\">{content}</{tag}>"
        )
    };
    let sides = |c: usize| [c, c + 1].map(|c| if table.is_dashed(c) { "dashed" } else { "solid" });
    let row = |tag: &str, sign: &str, text: &str, cells: String| {
        let sign = cell(tag, ["solid", "none"], "padding-right:2px", sign);
        let text = html(text);
        format!(
            "<tr>{sign}{}{cells}</tr>\n",
            cell(tag, ["none", "solid"], "text-align:left", &text)
        )
    };
    let centred = "text-align:center";
    let part = |(at, part): (usize, &str)| match at % 2 {
        0 => html(part),
        _ => format!("<span style=\"font-variant:small-caps\">{part}</span>"),
    };
    let name = |name| String::from_iter(layout.name_parts(name).into_iter().enumerate().map(part));
    let names = table
        .columns
        .iter()
        .enumerate()
        .map(|(c, column)| cell("th", sides(c), centred, &name(&column.name)));
    let mut rows = row("th", "", &table.heading(), names.collect());
    let shaded = format!("{centred};background:#{SHADE:x}");
    for (index, line) in table.lines.iter().enumerate() {
        let marks = |(c, marks): (usize, &Cell)| {
            cell("td", sides(c), if marks.is_shaded { &shaded } else { centred }, &marks.text())
        };
        rows += &row(
            "td",
            &layout.sign(table, index),
            &line.label(),
            table.cells(line).enumerate().map(marks).collect(),
        );
    }
    let note =
        |note: &String| format!("<p style=\"font-size:smaller;margin:2px 0\">{}</p>\n", html(note));
    let notes = String::from_iter(layout.notes(table).iter().map(note));
    // Word joins tables that no paragraph separates.
    format!(
        "<table style=\"border-collapse:collapse;color:#000;background:#fff;font-family:{FONT}\">\n\
         {rows}</table>\n{notes}<p>&nbsp;</p>\n"
    )
}

/// All text is given as strings, in which Typst sees no markup.
pub(super) fn typst(layout: &Layout) -> String {
    let string =
        |text: &str| format!("\"{}\"", printable(text).replace('\\', "\\\\").replace('"', "\\\""));
    let cell = |cell: &Cell| match string(&cell.text()) {
        text if cell.is_shaded => format!(", table.cell(fill: rgb(\"#{SHADE:x}\"), {text})"),
        text => format!(", {text}"),
    };
    let name = |name: &str| {
        let part = |(at, part): (usize, &str)| match at % 2 {
            0 => string(part),
            _ => format!("smallcaps({})", string(part)),
        };
        Vec::from_iter(layout.name_parts(name).into_iter().enumerate().map(part)).join(" + ")
    };
    let tables = layout.each_table(|table| {
    let count = table.columns.len();
    let dashed = (0..count).filter(|&c| table.is_dashed(c));
    let dashes: String = dashed
        .map(|c| {
            format!("  table.vline(x: {}, stroke: (thickness: 0.5pt, dash: \"dashed\")),\n", c + 2)
        })
        .collect();
    let names: String = table.columns.iter().map(|c| format!(", {}", name(&c.name))).collect();
    let note = |note: &String| format!("#block(text(size: 0.8em, {}))\n", string(note));
    let notes = String::from_iter(layout.notes(table).iter().map(note));
        let rows = table.lines.iter().enumerate().map(|(index, line)| {
            let cells: String = table.cells(line).map(cell).collect();
            format!("  {}, {}{cells},\n", string(&layout.sign(table, index)), string(&line.label()))
        });
        format!(
            "#table(\n  columns: {},\n  stroke: 0.5pt,\n  \
             align: (x, _) => if x == 1 {{ left }} else {{ center }},\n  \
             table.vline(x: 1, stroke: none),\n{dashes}  table.header(\"\", {}{names}),\n{})\n{notes}",
            count + 2,
            string(&table.heading()),
            rows.collect::<String>()
        )
    });
    // Typst would let the cells of a wide tableau run into one another.
    format!("#set page(width: auto, height: auto, margin: 1cm)\n\n{tables}")
}

/// Markdown has no shading or dashed lines, so unranked neighbours are named under the tables.
pub(super) fn markdown(layout: &Layout) -> String {
    let escape = |text: &str| {
        let escape =
            |c: char| if r"\`*_[]<>|&~$".contains(c) { format!("\\{c}") } else { c.to_string() };
        printable(text).chars().map(escape).collect::<String>()
    };
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let tables = layout.each_table(|table| {
        let names = table.columns.iter().map(|column| escape(&column.name));
        let mut text =
            row([String::new(), escape(&table.heading())].into_iter().chain(names).collect());
        text += &format!("|---|---|{}\n", ":-:|".repeat(table.columns.len()));
        for (index, line) in table.lines.iter().enumerate() {
            let cells = table.cells(line).map(|cell| escape(&cell.text()));
            text += &row([layout.sign(table, index), escape(&line.label())]
                .into_iter()
                .chain(cells)
                .collect());
        }
        text.extend(layout.notes(table).iter().map(|note| format!("\n{}\n", escape(note))));
        text
    });
    let columns = layout.shown_anywhere();
    let neighbours = columns.windows(2).filter(|pair| pair[1].is_dashed);
    let unranked: Vec<_> = neighbours
        .map(|pair| format!("{} and {}", escape(&pair[0].name), escape(&pair[1].name)))
        .collect();
    if unranked.is_empty() {
        tables
    } else {
        format!("{tables}\nUnranked: {}.\n", unranked.join("; "))
    }
}
