//! Word lists as people save them, on one thread and on several.

use std::io::Read;
use std::ops::ControlFlow;

use fsot::formats::{Batch, BatchFormat, WordList};

use crate::{compile, example};

/// Gives a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

/// The results, and the messages with any fatal error last.
fn derive(
    bytes: &[u8],
    step: usize,
    encoding: Option<&str>,
    threads: usize,
) -> (String, Vec<String>) {
    let (mut batch, mut results, mut messages) = (Batch::default(), Vec::new(), Vec::new());
    (batch.format, batch.threads) = (BatchFormat::Tsv, threads);
    let grammar = compile(
        "segments k ä a\ngen = (same | ä:a)*\nmarkedness M = ä / _ #\nfaithfulness F = [!same]",
    );
    let list = WordList::new(Trickle(bytes, step), "list", encoding).unwrap();
    let outcome = batch.derive_list(&grammar, list, |text, found| {
        results.extend(text);
        messages.extend(found.iter().map(|diagnostic| diagnostic.message.clone()));
        ControlFlow::Continue(())
    });
    messages.extend(outcome.err().map(|error| error.to_string()));
    (String::from_utf8(results).unwrap(), messages)
}

#[test]
fn encodings_line_ends_and_spaces_make_no_difference() {
    let clean = "käkä\n\nx\nk ä\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    let variants = [
        clean.into(),
        format!("\u{feff}{clean}").into_bytes(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace('ä', "a\u{308}").into_bytes(),
        " /käkä/\t\n// a comment\nx\u{a0}\nk\u{a0}ä".into(),
        utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{}", clean.replace('\n', "\r\n")), u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
    ];
    let expected = (
        "käkä\tkäka\nk ä\tka\n".to_owned(),
        vec!["list, line 3: cannot read /x/: `x` is not a segment".to_owned()],
    );
    for bytes in variants {
        for step in [1, 2, 3, 1000] {
            assert_eq!(derive(&bytes, step, None, 2), expected, "{bytes:?} by {step}");
        }
        assert_eq!(
            Vec::from_iter(
                WordList::new(&bytes[..], "list", None)
                    .unwrap()
                    .read_all()
                    .unwrap()
                    .iter()
                    .map(|(line, _)| *line)
            ),
            [1, 3, 4]
        );
    }
    assert_eq!(derive(b"k\xe4k\xe4\n\nx\nk \xe4\n", 1000, Some("latin1"), 1), expected);
}

#[test]
fn an_unnamed_legacy_encoding_stops_at_its_first_line() {
    let (results, messages) = derive(b"ka\nk\xe4\nka\n", 1000, None, 1);
    assert_eq!(results, "ka\tka\n");
    assert!(
        messages[0].starts_with("list, line 2: this is not UTF-8")
            && messages[0].contains("--encoding"),
        "{messages:?}"
    );
}

#[test]
fn threads_keep_the_order_and_the_line_numbers() {
    let word = |n: usize| {
        if n % 1_000 == 999 {
            "x".to_owned()
        } else {
            format!("{n:b}").replace('0', "k").replace('1', "ä")
        }
    };
    let list = Vec::from_iter((0..20_000).map(word)).join("\n");
    let (results, messages) = derive(list.as_bytes(), 700, None, 4);
    assert!(
        results
            .lines()
            .map(|line| line.split('\t').next().unwrap())
            .eq(list.lines().filter(|&line| line != "x"))
    );
    assert!(messages.len() == 20 && messages[19].starts_with("list, line 20000:"));
    assert_eq!(derive(list.as_bytes(), 1 << 20, None, 1), (results, messages));
}

#[test]
fn an_endless_list_is_streamed_until_the_reader_of_the_results_stops() {
    struct Endless;
    impl Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            b"CV\n".as_slice().read(buffer)
        }
    }
    let mut parts = 0;
    let emit = |_: &[u8], _: &[_]| {
        parts += 1;
        if parts == 50 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    Batch::default()
        .derive_list(&example("cv"), WordList::new(Endless, "list", None).unwrap(), emit)
        .unwrap();
    assert_eq!(parts, 50);
}

#[test]
fn a_line_without_end_is_refused() {
    let list = WordList::new(std::io::repeat(b'a'), "list", None).unwrap();
    assert!(list.read_all().unwrap_err().to_string().contains("longer than 16 MB"));
}

#[test]
fn results_stay_in_order_behind_a_slow_word() {
    let grammar = example("loanwords");
    let mut words = vec!["S T R IY T ".repeat(2_000).trim().to_owned()];
    words.extend((0..3_000).map(|n| ["K AE T", "D AO G Z", "AE S K"][n % 3].to_owned()));
    let list = words.join("\n");
    let results = [1, 3].map(|threads| {
        let (mut batch, mut results) = (Batch::default(), Vec::new());
        (batch.format, batch.threads, batch.limit) = (BatchFormat::Tsv, threads, 1);
        let list = WordList::new(Trickle(list.as_bytes(), 50), "list", None).unwrap();
        let emit = |text: &[u8], _: &[_]| {
            results.extend(text);
            ControlFlow::Continue(())
        };
        batch.derive_list(&grammar, list, emit).unwrap();
        String::from_utf8(results).unwrap()
    });
    assert!(results[1].lines().map(|line| line.split('\t').next().unwrap()).eq(&words));
    assert!(results[0] == results[1]);
}
