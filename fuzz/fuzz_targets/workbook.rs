//! Workbooks. Checksums would reject nearly every change to an archive, so the input is the XML of
//! the parts, with `@` between them. Bytes after the last part damage the archive's index.
#![no_main]

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

const PARTS: [&str; 6] = [
    "xl/worksheets/sheet1.xml",
    "xl/sharedStrings.xml",
    "xl/styles.xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "_rels/.rels",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(PARTS.len() + 1, |&byte| byte == b'@');
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, xml) in PARTS.into_iter().zip(&mut parts) {
        writer.start_file(name, stored).unwrap();
        writer.write_all(xml).unwrap();
    }
    let mut archive = writer.finish().unwrap().into_inner();
    for (byte, damage) in archive.iter_mut().rev().zip(parts.next().unwrap_or_default()) {
        *byte ^= damage;
    }
    fsot_fuzz::read(&archive);
});
