//! The floor for `fsot derive --format tsv`: reads a word list, splits each word into its
//! segments, and writes the word and the segments back.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Result, Write, stdout};

fn main() -> Result<()> {
    let path = std::env::args().nth(1).expect("a word list");
    let mut words = BufReader::with_capacity(1 << 16, File::open(path)?);
    let mut out = BufWriter::with_capacity(1 << 16, stdout().lock());
    let mut line = String::new();
    while words.read_line(&mut line)? > 0 {
        out.write_all(line.trim_end().as_bytes())?;
        for (index, segment) in line.split_ascii_whitespace().enumerate() {
            out.write_all(if index == 0 { b"\t" } else { b" " })?;
            out.write_all(segment.as_bytes())?;
        }
        out.write_all(b"\n")?;
        line.clear();
    }
    out.flush()
}
