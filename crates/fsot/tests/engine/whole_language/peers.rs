//! Compiled grammars in foma, HFST and OpenFst.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use fsot::analysis::{Equivalence, Source, Transducer};
use fsot::{Deriver, Grammar};

use super::{derived, long_word};
use crate::example;
use crate::peers::shell;

fn spaced() -> Grammar {
    example("loanwords").with_ranking("NoCoda >> *ComplexOnset >> ...").unwrap()
}

#[test]
#[ignore = "needs foma"]
fn foma_gives_our_forms_for_long_words() {
    let (folder, random) = (tempfile::tempdir().unwrap(), &mut Rng::with_seed(3));
    let examples = ["cv", "arabic", "devoicing", "finnish", "gordon"].map(example);
    for grammar in examples.into_iter().chain([spaced()]) {
        let mut deriver = Deriver::new(&grammar);
        let mut parts = random.choose_multiple(grammar.inputs_up_to(2).unwrap(), 100);
        parts.retain(|part| derived(&mut deriver, part).is_some_and(|forms| forms.len() == 1));
        let parts = Vec::from_iter(parts.iter().map(String::as_str));
        let words = (0..30).map(|n| long_word(random, &parts, 5 + n).concat().replace(' ', ""));
        let ours = BTreeMap::from_iter(words.filter_map(|word| {
            derived(&mut deriver, &word)
                .filter(|forms| !forms.is_empty())
                .map(|forms| (word, forms))
        }));
        assert!(ours.len() > 10 && ours.keys().any(|word| word.len() > 40), "{grammar:?}");
        let list = String::from_iter(ours.keys().map(|word| format!("{word}\n")));
        std::fs::write(folder.path().join("words"), list).unwrap();
        std::fs::write(folder.path().join("g.att"), grammar.compile().unwrap().to_att()).unwrap();
        let script =
            "foma -q -e 'read att g.att' -e 'save stack g.fst' -s >log; flookup -i g.fst <words";
        let mut theirs = BTreeMap::<_, BTreeSet<_>>::new();
        for (word, form) in shell(folder.path(), script).lines().filter_map(|l| l.split_once('\t'))
        {
            theirs.entry(word.to_owned()).or_default().insert(form.to_owned());
        }
        assert_eq!(theirs, ours);
    }
}

#[test]
#[ignore = "needs foma, HFST and OpenFst"]
fn each_tool_loads_a_compiled_grammar_and_writes_back_the_same() {
    let (grammar, folder) = (spaced(), tempfile::tempdir().unwrap());
    let compiled = grammar.compile().unwrap();
    std::fs::write(folder.path().join("g.att"), compiled.to_att()).unwrap();
    std::fs::write(folder.path().join("named.att"), compiled.to_att_with_named_spaces()).unwrap();
    std::fs::write(folder.path().join("syms"), compiled.symbol_table()).unwrap();
    for script in [
        "foma -q -e 'read att g.att' -e 'minimize net' -e 'write att out' -s >log; cat out",
        "hfst-txt2fst named.att | hfst-minimize | hfst-fst2txt",
        "fstcompile --isymbols=syms --osymbols=syms named.att | fstprint --isymbols=syms --osymbols=syms",
    ] {
        let text = shell(folder.path(), script);
        let theirs = Transducer::from_att(&text, script, &[], grammar.limits()).unwrap();
        assert_eq!(
            (theirs.states(), theirs.arcs()),
            (compiled.states(), compiled.arcs()),
            "{script}"
        );
        let found = Source::from_grammar(&grammar).compare_transducer(&theirs, None, 1).unwrap();
        assert_eq!(found.verdict, Some(Equivalence::Same), "{script}");
    }
}
