use std::io::{Cursor, Read, Write};

use fsot::formats::{DataFile, TableauFormat};
use rust_xlsxwriter::{Format, Workbook};
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::{assert_refused, read, summary};

/// A workbook of named sheets, with `|` between cells. The cell `date` holds a date.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for &(name, text) in sheets {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        for (line, row) in text.lines().zip(0..) {
            for (cell, column) in line.split('|').zip(0..) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number),
                    _ if cell == "date" => sheet.write_with_format(
                        row,
                        column,
                        9,
                        &Format::new().set_num_format("d-mmm"),
                    ),
                    _ => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    workbook.save_to_buffer().unwrap()
}

/// A small workbook with `old` replaced by `new` in its XML.
fn damaged(old: &str, new: &str) -> Vec<u8> {
    let bytes = workbook(&[("S", "|||A\na|b|1|2")]);
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        let (mut part, mut xml) = (archive.by_index(index).unwrap(), String::new());
        part.read_to_string(&mut xml).unwrap();
        writer.start_file(part.name().unwrap(), SimpleFileOptions::default()).unwrap();
        writer.write_all(xml.replace(old, new).as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn the_first_sheet_with_a_table_is_read() {
    let table = "Title\n\n||||A|B\n|a|=b|1.125||*\n||c||2";
    let file = read(workbook(&[("Notes", "see next"), ("One", table), ("Two", "|||C\nx|y")]));
    assert_eq!(summary(&file.tableaux), ["a: =b 1.125 (0, 1); c 0 (2, 0)"]);
    assert_eq!(file.format, TableauFormat::OtsoftXlsx);
    assert!(file.warnings[0].message.contains("only `One` was read"));
}

#[test]
fn an_otworkplace_project_is_read_from_its_original_tableau() {
    let derived = "P|VT.opt\nCand#|input|output|opt|1:A\n1.2|a|c||0";
    let original = "P|VT.ini\ninput|output|opt|A\na|b||1\n|c\n\nd|e||2";
    let file = read(workbook(&[("PROJ", ""), ("P.opt", derived), ("P.vt", original)]));
    assert_eq!(summary(&file.tableaux), ["a: b 0 (1); c 0 (0)", "d: e 0 (2)"]);
    assert_eq!((file.format, file.warnings), (TableauFormat::OtWorkplace, vec![]));
}

#[test]
fn data_come_from_the_sheet_with_a_header() {
    let bytes = workbook(&[("Notes", "by|me"), ("Data", "Title\ninput|form\n\npat|pa")]);
    let file = DataFile::new("d", &bytes, None).unwrap();
    assert_eq!((&*file.data[0].form, &file.lines[..]), ("pa", &[4][..]));
}

#[test]
fn an_error_names_the_sheet_and_the_cell() {
    let sheets = [("One", "|||A\na|b|1|x"), ("Two", "|||A\na|b|1|1")];
    assert_refused(workbook(&sheets), "t, sheet One, row 2, column D (A): `x`");
    assert_refused(workbook(&[("S", "|||A\na|date")]), "column B: a spreadsheet has replaced");
    assert_refused(damaged("<v>2</v>", "<f>1+1</f>"), "a formula without a value");
}

#[test]
fn a_damaged_workbook_is_refused_without_using_up_memory() {
    let whole = workbook(&[("S", "|||A\na|b")]);
    assert_refused(&whole[..whole.len() / 2], "no readable .xlsx workbook");
    assert_refused(b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as .xlsx");
    assert_refused(
        damaged("uniqueCount=\"3\"", "uniqueCount = '99999999999'"),
        "counts more cells",
    );
    let shared = "<f t=\"shared\" ref=\"D2:D3\" si=\"4000000000\">1</f><v>2</v>";
    assert_refused(damaged("<v>2</v>", shared), "counts more cells");
    assert_refused(damaged("r=\"D2\"", "r=\"ZZZZZ2\""), "more than 16384 columns");
    assert_refused(damaged("r=\"D2\"", "r=\"XFD1048576\""), "row 1048576");
}
