//! Random grammars: what the automata say of all inputs holds for each input that we derive.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use fsot::analysis::{Equivalence, Source};
use fsot::{Deriver, ErrorKind, Grammar};

use super::{MANY, assert_exact, derived};
use crate::compile;
use crate::oracle::random_analysis;
use crate::random_grammars::seeds;

const DECLARATIONS: &str = "segments a b c\ntier beat = weak strong\nshow capitals for [a strong]";
const CHANGES: [&str; 6] = ["a:b", "b:a", "[b | c]:0", "0:c", "c:[a | b]", "seg:0"];
const LOCI: [&str; 18] = [
    "a b | b a",
    "a a",
    "b / _ #",
    "c",
    "[!c] [!c]",
    "b unless a _",
    "a / _ seg* c",
    "strong strong",
    "weak weak",
    "weak / # _",
    "[b weak] | [c strong]",
    "seg before each strong",
    "seg after each strong",
    "b before each a",
    "[!same]",
    "seg:0",
    "0:seg",
    "[seg:seg !same]",
];

/// The text of a grammar without a ranking, whose constraints are A to D and F.
fn random_text(random: &mut Rng) -> String {
    let changes = random.choose_multiple(CHANGES, 2).join(" | ");
    let loci = ["A", "B", "C", "D"].into_iter().zip(random.choose_multiple(LOCI, 4));
    let constraints = String::from_iter(loci.map(|(name, locus)| {
        let kind = if locus.contains([':', '!']) { "faithfulness" } else { "markedness" };
        format!("{kind} {name} = {locus}\n")
    }));
    // Where no constraint sees the beat, it would only multiply the ties.
    let fixed = if constraints.contains("strong") { "" } else { "forbid strong\n" };
    format!(
        "{DECLARATIONS}\ngen = (same | {changes})*\n{fixed}{constraints}faithfulness F = [!same]\n"
    )
}

fn random_ranking(random: &mut Rng) -> String {
    let mut names = ["A", "B", "C", "D", "F"].map(str::to_owned);
    random.shuffle(&mut names);
    let (at, kind) = (random.usize(..4), random.u8(..8));
    if kind < 2 {
        names[at] = format!("{}({})", ["rightward", "leftward"][usize::from(kind)], names[at]);
    }
    let joint = |after| match kind {
        2 if after == at => ", ",
        3 if after == at => " + ",
        4 if after != at => ", ",
        _ => " >> ",
    };
    String::from_iter((0..4).map(|after| names[after].clone() + joint(after))) + &names[4]
}

/// A grammar of that text, of any kind that has winners. Its limits make refusals quick, and
/// leave comparisons to the automata.
fn random_grammar(text: &str, random: &mut Rng) -> Grammar {
    let statements = match random.u8(..8) {
        0 => {
            let weights =
                ["A", "B", "C", "D", "F"].map(|name| format!("{name} {}", random.u8(1..4)));
            format!("weights {}", weights.join(", "))
        }
        1 | 2 => {
            let [first, second] = [(); 2].map(|()| random_ranking(random));
            format!("stratum Stem = {first}\nstratum Word = {second}")
        }
        _ => format!("ranking {}", random_ranking(random)),
    };
    let grammar = compile(&format!("{text}{statements}"));
    let mut limits = grammar.limits().clone();
    limits.states = 20_000;
    grammar.with_limits(limits)
}

/// The forms of each input of up to `length` segments, unless one has too many.
fn table(grammar: &Grammar, length: usize) -> Option<BTreeMap<String, BTreeSet<String>>> {
    let mut deriver = Deriver::new(grammar);
    let inputs = grammar.inputs_up_to(length).unwrap().into_iter();
    inputs.map(|input| derived(&mut deriver, &input).map(|forms| (input, forms))).collect()
}

/// Checks the transducer if there is one, and counts it.
fn check_compiled(grammar: &Grammar, random: &mut Rng) -> usize {
    match grammar.compile() {
        Ok(transducer) => {
            assert_exact(&grammar.with_limits(Default::default()), &transducer, 3, random);
            1
        }
        Err(error) => {
            assert!(matches!(error.kind(), ErrorKind::Usage | ErrorKind::Limit), "{error}");
            0
        }
    }
}

#[test]
fn compiled_grammars_give_the_forms_that_are_derived() {
    let mut compiled = 0;
    for random in &mut Vec::from_iter(seeds().step_by(2).map(Rng::with_seed)) {
        compiled += check_compiled(&random_grammar(&random_text(random), random), random);
    }
    assert!(3 * compiled > seeds().count(), "only {compiled} compiled");
}

#[test]
fn so_do_those_with_every_kind_of_statement() {
    let mut compiled = 0;
    for random in &mut Vec::from_iter(seeds().step_by(6).map(Rng::with_seed)) {
        let Ok(grammar) = Grammar::new(&random_analysis(random).to_string()) else { continue };
        let mut limits = grammar.limits().clone();
        limits.states = 20_000;
        compiled += check_compiled(&grammar.with_limits(limits), random);
    }
    assert!(12 * compiled > seeds().count(), "only {compiled} compiled");
}

#[test]
fn comparisons_agree_with_comparing_each_input() {
    let mut verdicts = BTreeMap::<_, usize>::new();
    for random in &mut Vec::from_iter(seeds().step_by(3).map(Rng::with_seed)) {
        let text = random_text(random);
        let first = random_grammar(&text, random);
        // Two neighbours exchanged often make no difference, or a late one.
        let (mut names, at) = (first.ranking().names(), random.usize(..3));
        names.swap(at, at + 1);
        let second = match random.u8(..3) {
            0 => random_grammar(&text, random),
            1 => compile(&format!("{text}ranking {}", names.join(" >> ")))
                .with_limits(first.limits().clone()),
            _ => first.with_ranking(&names.join(" >> ")).unwrap(),
        };
        let context = format!("{}\nagainst {}", first.files()[0].1, second.files()[0].1);
        let [ours, theirs] = [&first, &second].map(|own| own.with_limits(Default::default()));
        let [ours, theirs] = [&ours, &theirs].map(Source::from_grammar);
        // With room for so few results, only the inputs of one segment are listed first.
        let mut limits = first.limits().clone();
        limits.results = 11;
        let sources = [first.with_limits(limits), second].map(|own| Source::from_grammar(&own));
        let found = match sources[0].compare_all(&sources[1], 3) {
            Err(error) if error.kind() == ErrorKind::Limit => continue,
            found => found.unwrap(),
        };
        let length = found.up_to.unwrap_or(usize::MAX).min(5);
        let inputs = first.inputs_up_to(length).unwrap();
        let listed = ours.compare(&theirs, &inputs, 3).unwrap();
        if found.up_to == Some(length) {
            assert_eq!(
                (&found.differences, found.is_cut, found.inputs),
                (&listed.differences, listed.is_cut, listed.inputs),
                "{context}"
            );
        } else {
            assert_eq!(listed.differences, [], "{context}");
        }
        if found.verdict == Some(Equivalence::Same)
            && let Ok(transducer) = first.compile()
        {
            assert_exact(theirs.grammar().unwrap(), &transducer, 1, random);
        }
        *verdicts.entry(format!("{:?}", found.verdict.unwrap())).or_default() += 1;
    }
    assert!(verdicts["Same"] > 2 && verdicts["Different"] > 2, "{verdicts:?}");
}

#[test]
fn inputs_and_outputs_agree_with_deriving_each_input() {
    const LENGTH: usize = 5;
    let mut checked = 0;
    for random in &mut Vec::from_iter(seeds().step_by(5).map(Rng::with_seed)) {
        let grammar = random_grammar(&random_text(random), random);
        let Some(table) = table(&grammar.with_limits(Default::default()), LENGTH) else { continue };
        let (context, all) = (&grammar.files()[0].1, BTreeSet::from_iter(table.values().flatten()));
        let outputs = grammar.outputs(Some(LENGTH), MANY * table.len()).unwrap().forms;
        assert_eq!(BTreeSet::from_iter(&outputs), all, "{context}");

        let form = random.choice(&outputs).unwrap();
        let found = grammar.inputs_for(form, Some(LENGTH), table.len()).unwrap();
        let inputs = table.iter().filter(|(_, forms)| forms.contains(form)).map(|(input, _)| input);
        assert_eq!(BTreeSet::from_iter(&found.inputs), inputs.collect(), "{form}\n{context}");
        if let Some(optimal) = found
            .optimal
            .filter(|_| grammar.weights().is_none() && grammar.ranking().order().is_total())
        {
            let marks =
                |input: &String| grammar.derive(input).unwrap().optima()[0].violations.clone();
            let least = found.inputs.iter().map(marks).min().unwrap();
            let best = found.inputs.iter().filter(|&input| marks(input) == least);
            assert_eq!(Vec::from_iter(&optimal), Vec::from_iter(best), "{form}\n{context}");
        }

        let part = Vec::from_iter((0..random.usize(2..5)).map(|_| ["b", "c"][random.usize(..2)]));
        let giving =
            table.iter().filter(|(_, forms)| forms.iter().any(|f| f.contains(&part.concat())));
        let found = grammar.output_containing(&part.join(" "), Some(LENGTH)).unwrap().example;
        let shortest = giving.map(|(input, _)| input.len()).min();
        assert_eq!(found.as_ref().map(|own| own.input.len()), shortest, "{part:?}\n{context}");
        assert!(found.is_none_or(|own| table[&own.input].contains(&own.form)));
        checked += 1;
    }
    assert!(10 * checked > seeds().count(), "{checked}");
}
