//! Tableaux in LaTeX: a document in Unicode, or a fragment for pdfLaTeX.

use super::tipa;
use crate::Result;
use crate::analysis::Layout;
use crate::analysis::layout::{Role, Table};
use crate::formats::escape::printable;

/// The first font found that has the IPA is used. A character that it lacks is an error, since
/// TeX would leave it out in silence.
const PREAMBLE: &str = r"% Compile with XeLaTeX or LuaLaTeX.
\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage[table]{xcolor}
\usepackage{amssymb,arydshln,fontspec,graphicx,newunicodechar,pifont}
\IfFontExistsTF{Charis}{\setmainfont{Charis}[Ligatures=TeXOff]}{%
\IfFontExistsTF{Charis SIL}{\setmainfont{Charis SIL}[Ligatures=TeXOff]}{%
\IfFontExistsTF{Doulos SIL}{\setmainfont{Doulos SIL}[Ligatures=TeXOff]}{%
\IfFontExistsTF{DejaVu Serif}{\setmainfont{DejaVu Serif}[Ligatures=TeXOff]}{%
\setmainfont{Times New Roman}[Ligatures=TeXOff]}}}}
\tracinglostchars=3
\renewcommand{\arraystretch}{1.35}
\newunicodechar{☞}{\ding{43}}
\newunicodechar{☹}{\ding{55}}
\newunicodechar{□}{\ensuremath{\square}}
\newunicodechar{∞}{\ensuremath{\infty}}
\newunicodechar{∅}{\ensuremath{\varnothing}}
";

/// Greek letters name prosodic units, and phonetic fonts have few of them.
const GREEK: [(char, &str); 7] = [
    ('σ', "sigma"),
    ('μ', "mu"),
    ('φ', "varphi"),
    ('ω', "omega"),
    ('ι', "iota"),
    ('α', "alpha"),
    ('Σ', "Sigma"),
];

/// The rows that fit on a page; a longer tableau goes on in another table.
const PAGE_ROWS: usize = 32;

/// Shrinks a table that is too wide for the line.
const FIT: &str = r"\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";

pub(super) fn document(layout: &Layout) -> Result<String> {
    let tables = tables(layout, r"\fitwidth", "", |text| Ok(escaped(text)))?;
    let greek = GREEK.iter().filter(|(letter, _)| tables.contains(*letter));
    let greek: String = greek
        .map(|(letter, name)| format!("\\newunicodechar{{{letter}}}{{\\ensuremath{{\\{name}}}}}\n"))
        .collect();
    let fit = format!(r"\newcommand{{\fitwidth}}[1]{{{FIT}{{#1}}\par\bigskip}}");
    Ok(format!("{PREAMBLE}{greek}{fit}\n\\begin{{document}}\n\n{tables}\n\\end{{document}}\n"))
}

/// It defines nothing outside its own group, so a paper can have many.
pub(super) fn fragment(layout: &Layout) -> Result<String> {
    let tables = tables(layout, FIT, r"\par\bigskip", tipa::text)?;
    let tone = if tables.contains(r"\tone{") { "[tone]" } else { "" };
    Ok(format!(
        "% To \\input in a document for pdfLaTeX, whose preamble has:\n\
         % \\usepackage[table]{{xcolor}}\n\
         % \\usepackage{tone}{{tipa}}\n\
         % \\usepackage{{amssymb,arydshln,graphicx,pifont}}\n\
         \\par\\medskip\n\\begingroup\n\\renewcommand{{\\arraystretch}}{{1.35}}\n\n{tables}\\endgroup\n"
    ))
}

/// Each tabular stands in braces between `before` and `after`, and its text goes through `set`.
fn tables(
    layout: &Layout,
    before: &str,
    after: &str,
    set: fn(&str) -> Result<String>,
) -> Result<String> {
    let one = |table: &Table| {
        let columns: String =
            table.columns.iter().map(|c| if c.is_dashed { ":c" } else { "|c" }).collect();
        let mut header = format!("& {}", set(&table.heading())?);
        for column in table.columns.iter() {
            header += " & ";
            for (at, part) in layout.name_parts(&column.name).into_iter().enumerate() {
                header += &if at % 2 == 1 { format!("\\textsc{{{part}}}") } else { set(part)? };
            }
        }
        let mut rows = Vec::new();
        for (index, line) in table.lines.iter().enumerate() {
            let mut row = format!("{} & {}", set(&layout.sign(table, index))?, set(&line.label())?);
            for cell in table.cells(line) {
                let shade = if cell.is_shaded { r"\cellcolor{black!15}" } else { "" };
                row += &format!(" & {shade}{}", cell.text().replace('-', "$-$"));
            }
            match line.role {
                Role::Weights => header += &format!(" \\\\\n{row}"),
                _ => rows.push(row + " \\\\ \\hline\n"),
            }
        }
        let part = |rows: &[String]| {
            format!(
                "{before}{{\\begin{{tabular}}{{|r@{{\\ }}l{columns}|}} \\hline\n\
                 {header} \\\\ \\hline\\hline\n{}\\end{{tabular}}}}{after}\n",
                rows.concat()
            )
        };
        let (mut text, notes) =
            (String::from_iter(rows.chunks(PAGE_ROWS).map(part)), layout.notes(table));
        for note in &notes {
            text += &format!("\\noindent{{\\footnotesize {}\\par}}\n", set(note)?);
        }
        Ok(text + if notes.is_empty() { "" } else { "\\bigskip\n" })
    };
    Ok(layout.tables.iter().map(one).collect::<Result<Vec<_>>>()?.join("\n"))
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        c => c.to_string(),
    };
    printable(text).chars().map(escape).collect()
}
