//! Answers that are known for the examples.

use std::collections::BTreeSet;

use fastrand::Rng;
use fsot::analysis::{Comparison, Equivalence, Source};
use fsot::{ErrorKind, Grammar, Theory};

use super::{MAJORITY, assert_exact};
use crate::{compile, example, refusal};

const DELETE: &str = "Dep-V >> Dep-C >> Onset >> Max >> NoCoda";

fn ranked(name: &str, ranking: &str) -> Grammar {
    example(name).with_ranking(ranking).unwrap()
}

/// The items in alphabetical order, which must have come shortest first, and `…` if it is cut.
fn listed(mut items: Vec<String>, is_cut: bool) -> String {
    assert!(items.is_sorted_by_key(|item| item.chars().count()), "{items:?}");
    items.sort();
    items.join(" ") + if is_cut { " …" } else { "" }
}

fn compare_all(first: &Grammar, second: &Grammar) -> Comparison {
    Source::from_grammar(first).compare_all(&Source::from_grammar(second), 20).unwrap()
}

#[test]
fn a_form_has_its_inputs() {
    let (cv, delete, devoicing) = (example("cv"), ranked("cv", DELETE), example("devoicing"));
    let bet = "bbt bdt bed bet bgt blt bmt bnt brt bvt bzt";
    for (grammar, form, up_to, limit, inputs, optimal) in [
        (&cv, "CV", None, 100, "C CV V", "CV"),
        (&cv, "CV.CV", Some(3), 100, "CC CCV CVC CVV VC VCV VV", "CVV VCV"),
        (&cv, "CV.CV", None, 100, "CC CCV CVC CVCV CVV VC VCV VV", "CVCV"),
        (&cv, "[CVCV]", None, 3, "CC VC VV …", "CVCV"),
        (&cv, "CVC", None, 100, "", ""),
        (&delete, "CVC", Some(4), 100, "CCVC CVC CVCC CVVC VCVC", "CVC"),
        (&delete, "CVC", None, 5, "CCVC CVC CVCC CVVC VCVC …", "CVC"),
        (&delete, "∅", None, 2, "C V …", "C V"),
        (&devoicing, "bet", Some(3), 100, bet, "bet"),
        (&devoicing, "bet", None, 100, bet, "bet"),
        (&devoicing, "bede", None, 100, "bede", "bede"),
        (&devoicing, "bed", None, 100, "", ""),
        (&compile(MAJORITY), "aaa", Some(8), 100, "aaa aab aba baa", "aaa"),
        (&example("adaptation"), "sə.pa", None, 100, "spa səpa θpa θəpa", "səpa"),
    ] {
        let found = grammar.inputs_for(form, up_to, limit).unwrap();
        assert_eq!(listed(found.inputs, found.is_cut), inputs, "{form}");
        assert_eq!(listed(found.optimal.unwrap(), false), optimal, "{form}");
    }
    assert!(!cv.inputs_for("CX", None, 1).unwrap().is_candidate);
}

#[test]
fn a_grammar_that_is_not_finite_state_still_runs_backwards() {
    let found = compile(MAJORITY).inputs_for(&"a".repeat(11), None, 5_000).unwrap();
    assert_eq!((found.inputs.len(), found.is_cut), (1_024, false));
    assert!(found.inputs.iter().all(|input| input.matches('a').count() > 5));
}

#[test]
fn a_language_has_its_forms() {
    let (cv, delete) = (example("cv"), ranked("cv", DELETE));
    for (grammar, up_to, limit, forms) in [
        (&cv, Some(3), 100, "CV CV.CV CV.CV.CV"),
        (&cv, None, 4, "CV CV.CV CV.CV.CV CV.CV.CV.CV …"),
        (&delete, Some(4), 100, " CV CV.CV CVC"),
        (&delete, None, 6, " CV CV.CV CV.CVC CVC CVC.CV …"),
        (&compile(MAJORITY), Some(2), 100, "a aa b bb"),
    ] {
        let found = grammar.outputs(up_to, limit).unwrap();
        assert_eq!(listed(found.forms, found.is_cut), forms);
    }
    assert_eq!(compile(MAJORITY).outputs(Some(20), 100).unwrap().forms.len(), 40);
    assert!(refusal(compile(MAJORITY).outputs(None, 1)).ends_with("with --up-to N"));
}

#[test]
fn a_pattern_is_ruled_out_at_all_lengths_or_has_a_shortest_input() {
    for name in ["devoicing", "adaptation"] {
        let found = example(name).output_containing("[coda +voice -sonorant]", None).unwrap();
        assert_eq!((found.example, found.up_to), (None, None));
        assert_eq!(found.excluded_by.as_deref(), Some("*VoicedCoda"));
    }
    let found = example("adaptation").output_containing("coda onset", Some(4)).unwrap();
    assert_eq!(found.example.unwrap().input.chars().count(), 3);
    // Only the constraint that is not finite-state decides these.
    let (majority, five_changes) = (compile(MAJORITY), "a:b any* a:b any* a:b any* a:b any* a:b");
    let found = majority.output_containing(five_changes, None).unwrap();
    assert_eq!(found.example.unwrap().input, "aaaaabbbbb");
    let found = majority.output_containing(five_changes, Some(9)).unwrap();
    assert_eq!((found.example, found.up_to), (None, Some(9)));
    let unknown = refusal(majority.output_containing("a:b+ / # _ #", None));
    assert!(unknown.contains("`Ident`") && unknown.contains("up to 16 segments"), "{unknown}");
}

#[test]
fn the_rankings_of_cv_compile_and_make_twelve_languages() {
    let (cv, random) = (example("cv"), &mut Rng::with_seed(1));
    let mut orders = vec![Vec::new()];
    for (count, name) in cv.ranking().names().into_iter().enumerate() {
        let with = |order: &Vec<String>, at| {
            [&order[..at], std::slice::from_ref(&name), &order[at..]].concat()
        };
        orders = orders.iter().flat_map(|order| (0..=count).map(|at| with(order, at))).collect();
    }
    let mut languages: Vec<Grammar> = Vec::new();
    for order in orders {
        let grammar = cv.with_ranking(&order.join(" >> ")).unwrap();
        assert_exact(&grammar, &grammar.compile().unwrap(), 2, random);
        let is_new = languages.iter().all(|known| {
            let found = compare_all(known, &grammar);
            assert!(found.up_to.is_none_or(|length| length <= 3), "{found:?}");
            found.verdict == Some(Equivalence::Different)
        });
        languages.extend(is_new.then_some(grammar));
    }
    assert_eq!(languages.len(), 12);
}

#[test]
fn the_finite_state_examples_compile() {
    let random = &mut Rng::with_seed(2);
    for grammar in
        ["arabic", "devoicing", "finnish", "gordon", "metrics", "berber", "korean", "mende"]
            .map(example)
            .into_iter()
            .chain(
                ["Ident(voice) >> ...", "NoCoda >> *ComplexOnset >> ..."]
                    .map(|r| ranked("loanwords", r)),
            )
    {
        assert_exact(&grammar, &grammar.compile().unwrap(), 1, random);
    }
}

#[test]
fn a_refusal_names_the_constraint_and_what_is_known() {
    for (grammar, name) in
        [(compile(MAJORITY), "`Ident`"), (example("loanwords"), "`Ident(voice)`")]
    {
        let error = grammar.compile().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert!(
            error.to_string().starts_with(&format!("this grammar is not finite-state: {name}"))
        );
    }
    // The two outcomes print alike, so a transducer exists, though not one for the candidates.
    let hidden = compile(&format!("{MAJORITY}\nshow \"x\" for seg")).compile().unwrap_err();
    assert_eq!(hidden.kind(), ErrorKind::Limit);
    assert!(
        hidden.to_string().starts_with("no proof was found")
            && hidden.to_string().contains("`Ident`")
    );
    assert!(refusal(example("sidamo").compile()).contains("exchange segments"));
    let maxent = example("cv").with_weights("Max 1").unwrap().with_theory(Theory::MaxEnt).unwrap();
    assert!(refusal(maxent.outputs(Some(1), 1)).contains("probabilities"));
}

#[test]
fn differences_are_on_the_shortest_inputs() {
    let found = compare_all(&example("cv"), &ranked("cv", "Onset >> Max >> Dep-V >> ..."));
    assert_eq!(Vec::from_iter(found.differences.iter().map(|own| &*own.input)), ["CC", "VC"]);
    let top = "*Clash >> *ExtLapse >> NonFinality >> Main-L >> *Lapse-R >> AlignEdges";
    let [first, second] = ["*Lapse >> Align-L", "Align-L >> *Lapse"]
        .map(|rest| ranked("gordon", &format!("{top} >> {rest}")));
    let found = compare_all(&first, &second);
    assert_eq!((found.verdict, found.up_to), (Some(Equivalence::Different), Some(8)));
    assert_eq!(found.differences[0].first, ["ˈσσˌσσˌσσˌσσ"]);
    assert_eq!(found.differences[0].second, ["ˈσσσˌσσσˌσσ"]);
}

#[test]
fn finnish_is_compared_without_listing_its_inputs() {
    let (first, top) =
        (Source::from_grammar(&example("finnish")), "MainStress >> *Clash >> AlignLeft");
    let against = |rest| {
        let second = first.with_ranking(&format!("{top} >> {rest} >> ...")).unwrap();
        first.compare_up_to(&second, 12, 1).unwrap()
    };
    let late = against("FootBin >> Lapse >> NonFinality >> SWP >> AllFeet-L");
    assert_eq!((&*late.differences[0].input, late.is_cut), ("eabioaea", true));
    let none = against("Lapse >> FootBin");
    assert!(
        none.differences.is_empty() && none.to_text("", "").contains("nor on any longer input")
    );
}

#[test]
fn rankings_that_are_not_finite_state_can_be_the_same_or_undecided() {
    let swapped = ranked("loanwords", "*ComplexCoda >> Sonority >> ...");
    assert_eq!(compare_all(&example("loanwords"), &swapped).verdict, Some(Equivalence::Same));
    let reworded = compile(&MAJORITY.replace("a:b | b:a", "[!same]"));
    let found = compare_all(&compile(MAJORITY), &reworded);
    assert_eq!((found.verdict, found.up_to), (Some(Equivalence::Undecided), Some(16)));
    assert!(found.reason.unwrap().contains("`Ident`"));
}

#[test]
fn a_grammar_without_automata_is_derived_input_by_input() {
    let grammar = example("sidamo");
    let each = grammar.inputs_up_to(2).unwrap().into_iter().filter_map(|i| grammar.derive(&i).ok());
    let forms = BTreeSet::from_iter(each.flat_map(|own| own.winners().forms(100).unwrap().items));
    assert_eq!(BTreeSet::from_iter(grammar.outputs(Some(2), 1_000).unwrap().forms), forms);
    assert!(refusal(grammar.outputs(Some(12), 1)).contains("would have to be derived"));
}

#[test]
fn accents_compose_across_positions() {
    let grammar = compile("segments a e \u{301}\ngen = (same | e:0)*\nmarkedness *e = e");
    assert_eq!(
        grammar.compile().unwrap().forms("ae \u{301} \u{301}a", 9).unwrap().items,
        ["á\u{301}a"]
    );
}

#[test]
fn directions_and_strata_compile_and_steps_are_derived() {
    let spreading = compile(MAJORITY).with_ranking("Agree >> rightward(Ident)").unwrap();
    assert_eq!(spreading.compile().unwrap().forms("abbb", 9).unwrap().items, ["aaaa"]);
    let strata = |first: &str, second: &str| {
        let levels = format!("stratum Stem = {first}\nstratum Word = {second}");
        compile(&format!("{MAJORITY}\n{levels}"))
    };
    let unproved = refusal(strata("Ident", "Agree >> Ident").compile());
    assert!(unproved.starts_with("at the stratum `Word`: no proof"), "{unproved}");
    // Here the first level leaves it nothing to count.
    let opaque = strata("Agree >> leftward(Ident)", "Agree >> Ident");
    assert_eq!(opaque.compile().unwrap().forms("aaab", 9).unwrap().items, ["bbbb"]);
    let found = opaque.inputs_for("bb", None, 9).unwrap();
    assert_eq!((found.inputs, found.optimal), (vec!["ab".to_owned(), "bb".to_owned()], None));

    let serial = compile(&format!("{MAJORITY}\nstep Change = a:b | b:a"));
    assert!(refusal(serial.compile()).contains("its steps"));
    assert_eq!(serial.inputs_for("aabb", Some(4), 9).unwrap().inputs, ["aabb"]);
    assert_eq!(serial.output_containing("a b", None).unwrap().example.unwrap().input, "aabb");
    assert_eq!(compare_all(&serial, &serial.parallel()).up_to, Some(4));
    // An input whose ties cannot all be followed is neither a difference nor left out.
    let mut limits = serial.limits().clone();
    limits.ties = 1;
    let [tied, plain] = [&serial.with_limits(limits), &serial].map(Source::from_grammar);
    assert!(refusal(tied.compare_up_to(&plain, 2, 1)).contains("--max-ties"));
    assert!(refusal(tied.grammar().unwrap().outputs(Some(2), 9)).contains("--max-ties"));
}

#[test]
fn a_large_stratum_is_not_tried_in_every_order() {
    let segments = Vec::from_iter('b'..='q');
    let names = Vec::from_iter(segments.iter().map(|segment| format!("*({segment})")));
    let declared = String::from_iter(segments.iter().map(|segment| format!(" {segment}")));
    let grammar = compile(&format!(
        "use segmental\nuse faithfulness\nsegments a{declared}\ngen = (same | seg:0)*\nranking {} >> Max",
        names.join(", ")
    ));
    assert_eq!(grammar.compile().unwrap().forms("bacad", 9).unwrap().items, ["aa"]);
}
