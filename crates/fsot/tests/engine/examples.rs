//! The analyses in `examples/`, against the data file beside each.

use std::collections::{BTreeMap, BTreeSet};

use fsot::Deriver;

use crate::{example, example_path, winners};

#[test]
fn each_example_gives_its_data_with_all_ties_and_nothing_else() {
    let files = std::fs::read_dir(example_path("")).unwrap().map(|entry| entry.unwrap().path());
    let grammars = Vec::from_iter(
        files.filter(|path| path.extension().is_some_and(|extension| extension == "ot")),
    );
    assert!(grammars.len() >= 11);
    for path in grammars {
        let grammar = fsot::Grammar::load(&path).unwrap();
        assert_eq!(Vec::from_iter(grammar.warnings().map(ToString::to_string)), [""; 0]);
        let data = fsot::files::read_text(&path.with_extension("tsv"), None).unwrap();
        let mut expected: BTreeMap<_, (BTreeSet<_>, Vec<u64>)> = BTreeMap::new();
        for cells in data.lines().skip(1).map(|line| Vec::from_iter(line.split('\t'))) {
            let (forms, marks) = expected.entry(cells[0]).or_default();
            forms.insert(cells[1].to_owned());
            *marks = cells[2..].iter().map(|cell| cell.parse().unwrap()).collect();
        }
        let mut deriver = Deriver::new(&grammar);
        for (input, (forms, marks)) in expected {
            assert_eq!(BTreeSet::from_iter(winners(&grammar, input)), forms, "{input} in {path:?}");
            assert_eq!(
                BTreeSet::from_iter(deriver.forms(input, 100).unwrap().items),
                forms,
                "{input} in {path:?}"
            );
            assert!(
                marks.is_empty()
                    || deriver.derive(input).unwrap().optima()[0].violations[..] == marks,
                "{input}"
            );
        }
    }
}

#[test]
fn finnish_has_karttunens_numbers_of_candidates() {
    let count = |input| example("finnish").candidates(input).unwrap().count().unwrap().to_u64();
    assert_eq!((count("opiskelija"), count("kalasteleminen")), (Some(10_451), Some(70_653)));
}

#[test]
fn finnish_has_no_false_ties_on_long_words() {
    let grammar = example("finnish");
    assert_eq!(winners(&grammar, &"ka".repeat(9)), ["(ká.ka).ka.(kà.ka).ka.(kà.ka).ka"]);
    assert_eq!(
        winners(&grammar, &"ka".repeat(99)),
        [format!("(ká.ka).ka{}", ".(kà.ka).ka".repeat(32))]
    );
}
