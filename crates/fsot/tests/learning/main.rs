//! Learning weights, sampling the noisy theories, and the files that go with them.

mod files;
mod gradual;
mod least;
mod maxent;
mod praat;
mod sampling;

use fsot::analysis::{Datum, Fit, Learner, Source};
use fsot::formats::TableauFile;
use fsot::{Grammar, Theory};

/// Any number of syllables can be inserted.
const SYLLABLES: &str = include_str!("../../../../examples/cv.ot");

fn table(text: &str, theory: Theory) -> Source {
    let file = TableauFile::new("table", text.as_bytes(), None).unwrap();
    Source::from_tableaux(file.tableaux).unwrap().with_theory(theory).unwrap()
}

fn grammar(text: &str, theory: Theory) -> Source {
    Source::from_grammar(&Grammar::new(text).unwrap()).with_theory(theory).unwrap()
}

/// Tableaux with a row for each of a grammar's candidates, which must be few.
fn listing(source: &Source, inputs: &[&str]) -> Source {
    let names = Vec::from_iter(source.constraints().iter().map(|own| own.name.as_str()));
    let mut text = format!("input\tform\tfrequency\t{}\n", names.join("\t"));
    for input in inputs {
        let all = source.grammar().unwrap().candidates(input).unwrap().list(1_000).unwrap();
        assert!(!all.is_cut);
        for own in all.items {
            let marks = Vec::from_iter(own.violations().iter().map(u64::to_string));
            text += &format!("{input}\t{}\t0\t{}\n", own.form(), marks.join("\t"));
        }
    }
    table(&text, source.theory())
}

fn data(triples: &[(&str, &str, f64)]) -> Vec<Datum> {
    triples
        .iter()
        .map(|&(input, form, count)| Datum::new(input, form).with_frequency(count))
        .collect()
}

fn learner(change: impl FnOnce(&mut Learner)) -> Learner {
    let mut learner = Learner::default();
    change(&mut learner);
    learner
}

/// Learns from the frequencies of the tableaux.
fn learn(source: &Source, change: impl FnOnce(&mut Learner)) -> Fit {
    source.learn(&source.frequencies(), &learner(change)).unwrap()
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}
