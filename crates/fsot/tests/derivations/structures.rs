//! What is handed on: brackets, morphemes, words, feet and lines; and where marks stand in them.

use crate::{assert_has, compile, example, grammar, refusal, steps, text, winners};

#[test]
fn affixes_join_at_the_stratum_of_their_bracket() {
    let own = grammar("strata");
    for (input, expected) in [
        ("[[t]Stem i]Word", "t → ti"),
        ("[[t]_Stem-i]_Word", "t → ti"),
        ("[[t]i]", "t → ti"),
        ("[t]Stem i", "t → ti"),
        ("[ti]Word", "ci → ci"),
        ("[[t]Stem i]Stem", "t → ci → ci"),
        ("[[ti]Stem [a]Stem]Word", "ci → a → ca"),
        ("[ti [ai]Stem]Word", "ai → ti"),
    ] {
        assert_eq!(steps(&own, input), [expected], "{input}");
    }
    let three = compile(&(text("strata") + "stratum Phrase = Max >> Ident"));
    assert_eq!(steps(&three, "[[tai]Stem a]Phrase"), ["tai → ti → tia"]);
    assert_eq!(steps(&three, "[tai]Stem a"), ["tai → ta → ta"]);
    let text =
        example("raising", "").derive("[[laɪ]Word#[fɚ]Word]Phrase").unwrap().to_text(9).unwrap();
    assert_has(&text, "laɪ (Word); fɚ (Stem) → fɚ (Word) → laɪ#fɚ (Phrase)");
}

#[test]
fn morphemes_and_words_last() {
    let head = "use phrases\nuse faithfulness\nsegments t a i\ngen = (same | seg:0 | 0:i)*\n\
                markedness *aa = a a\nmarkedness *tt = t t\nmarkedness *a = a\nshow capitals for [seg root]\n";
    let stratal = compile(&format!(
        "{head}stratum Stem = Max >> *tt >> Dep\nstratum Word = Dep >> *aa >> Max-Root >> Max"
    ));
    for (input, expected) in [
        ("ta-at", "TAt"),
        ("ta-{at}", "tAT"),
        ("ta-[at]Stem", "tAT"),
        ("[t-ta]Stem-t", "TItat"),
        ("at#ta-a", "AT#ITA ATI#TA"),
    ] {
        let forms = winners(&stratal, input).join(" ");
        assert_eq!(forms, expected, "{input}");
    }
    // An affix stays one when its root is gone, and a word that is gone takes its boundary along.
    let serial = compile(&format!("{head}step Delete = seg:0\nranking *a >> Max >> Dep"));
    assert_eq!(
        [winners(&serial, "a-ti"), winners(&serial, "t#a#t"), winners(&serial, "a")],
        [["ti"], ["T#T"], [""]]
    );
}

#[test]
fn an_allomorph_and_the_place_of_an_affix_are_chosen_once() {
    let korean = example("korean", "");
    let ranking = korean.ranking().to_string();
    let own = korean.files()[0].1.replace("\nranking", "\nstratum Stem =")
        + &format!("stratum Word = {ranking}");
    for input in ["saram-{i,ka}", "so-{i,ka}"] {
        assert_eq!(winners(&compile(&own), input), winners(&korean, input));
    }
    let tagalog = example("tagalog", "");
    let own = tagalog.files()[0].1.replace("\nranking", "\nstratum Stem =")
        + &format!("stratum Word = {}", tagalog.ranking());
    assert_eq!(winners(&compile(&own), "<um>sulat"), winners(&tagalog, "<um>sulat"));
}

#[test]
fn a_copy_goes_on_as_an_affix() {
    let own = example("balangao", "");
    let stratal = compile(
        &(own.files()[0].1.replace("\nranking", "\nstratum Stem =")
            + "stratum Word = Max-IO >> Dep-IO >> Ident-IO >> Onset"),
    );
    let segments = |forms: Vec<String>| forms.concat().replace(['.', '[', ']'], "");
    assert_eq!(segments(winners(&stratal, "RED-tagtag")), segments(winners(&own, "RED-tagtag")));
    assert_has(
        &refusal(own.with_ranking("rightward(NoCoda) >> ...").unwrap().derive("RED-tagtag")),
        "cannot judge an input with RED",
    );
}

#[test]
fn the_librarys_feet_are_built_one_at_a_time() {
    let more = "\nuse steps\nkeep footing stress over nucleus\nstep Foot = build-foot\n";
    assert_eq!(steps(&example("metrics", more), "LLHLL"), ["L L (H1 L) L → (L2 L) (H1 L) L"]);
    let all = example(
        "metrics",
        &format!("{more}step Move = move-main-stress\nstep Remove = remove-foot"),
    );
    assert_eq!(winners(&all, "LLHLL"), ["(L1 L) (H2 L) L"]);
    let candidates =
        all.one_step().candidates("L[foot-only primary]L[foot-only secondary]L").unwrap();
    assert_eq!(
        candidates.forms(9).unwrap().items,
        ["(L1) L L", "(L1) (L2) L", "(L2) (L1) L", "(L1) (L2) (L2)"]
    );
}

#[test]
fn a_foot_lasts_while_its_consonants_are_syllabified_anew() {
    let grammar = compile(
        "use feet\nuse steps\nuse faithfulness\nsegments p t k a i\ngen = (same | vowel:0 | 0:i)*\n\
         require (onset nucleus coda*)*\nkeep footing stress over nucleus\n\
         step Foot = build-foot\nstep Delete = syncope\nstep Insert = insert(i)\n\
         markedness *Weak = [nucleus footed unstressed]\n\
         ranking Dep >> rightward(Parse-σ) >> rightward(*Weak) >> Trochee >> Max",
    );
    assert_eq!(
        steps(&grammar, "patakapa"),
        ["(pá.ta).ka.pa → (pá.ta).(kà.pa) → (pát).(kà.pa) → (pát).(kàp)"]
    );
}

const TONES: &str = "use association\nuse steps\nsegments b a i\nclass vowel = a i\nautosegments tone = H L on vowel\n\
                     gen = (same | a:i | b:0 | tone:0 | 0:tone)*\nshow \"◌H\" for bears(H)\nshow \"◌L\" for bears(L)\n\
                     show \"◌=\" for [bearer linked] unless opening _\nshow \"h\" for [stacked H]\nshow \"l\" for [stacked L]\n\
                     show \"(h)\" for [floating H]\nshow \"(l)\" for [floating L]\nranking Dep-Link >> Max-Line\n";

/// The forms that one operation makes of an input, but for the unchanged one.
fn changes(operation: &str, input: &str) -> Vec<String> {
    let all =
        compile(&format!("{TONES}step S = {operation}")).one_step().candidates(input).unwrap();
    let all = all.list(100).unwrap().items;
    assert_eq!(all.iter().filter(|own| own.operation().is_none()).count(), 1, "{input}");
    let mut forms = Vec::from_iter(
        all.iter().filter(|own| own.operation().is_some()).map(|own| own.form().to_owned()),
    );
    forms.sort();
    forms
}

#[test]
fn an_operation_changes_only_its_own_lines() {
    for (operation, input, expected) in [
        ("link", "a[H]a", "aHaH="),
        ("link", "aa H", "aHa aaH"),
        ("link", "a[H]a[L]", "aHaH=l aHlaL="),
        ("link", "a[H L] H", "aHlh"),
        ("delink", "a[H]a[=]", "aHa aaH"),
        ("delink", "a[H L]", "(h)aL aH(l)"),
        ("delete-auto", "a[H] L", "aH"),
        ("insert-auto", "a[H]", "(h)aH (l)aH aH(h) aH(l)"),
        ("a:i", "a[H]a[=] L", "aHiH=(l) iHaH=(l)"),
        ("b:0", "a[H L]ba[=]", "aHlaL="),
    ] {
        assert_eq!(changes(operation, input).join(" "), expected, "{operation} {input}");
    }
}

#[test]
fn link_and_delink_are_the_parallel_candidates_with_one_line_more_or_less() {
    let grammar = compile(&format!("{TONES}step Link = link\nstep Delink = delink"));
    let parallel = compile(&TONES.replace("| a:i | b:0 | tone:0 | 0:tone", ""));
    for input in ["aba HL", "a[H]aa[L] H", "a[H L]a[= H]a", "a[H]aa[=]ba[L]", "L a[H]a[=]a[L H]"] {
        let listed = |all: fsot::Candidates| {
            Vec::from_iter(
                all.list(100_000)
                    .unwrap()
                    .items
                    .into_iter()
                    .map(|own| (own.violations().iter().sum::<u64>(), own.form().to_owned())),
            )
        };
        let mut near = listed(parallel.candidates(input).unwrap());
        near.retain(|(lines, _)| *lines <= 1);
        assert_eq!(listed(grammar.one_step().candidates(input).unwrap()), near, "{input}");
    }
}

#[test]
fn tones_are_linked_one_at_a_time() {
    let mende = example("mende", "\nuse steps\nstep Link = link");
    let mende = mende.with_ranking("OCP-Auto >> rightward(*Float) >> ...").unwrap();
    assert_eq!(steps(&mende, "felama HL"), ["félamaⓁ → félàma → félàmà"]);
    assert_eq!(winners(&mende, "mba LHL"), ["mba᷈"]);
}

#[test]
fn a_mark_stands_on_its_own_input_segment_after_a_swap_or_a_split() {
    let head = "use correspondence\nsegments a b c\nmarkedness *c = c\nmarkedness *ab = a b\n";
    let swapping =
        compile(&format!("{head}gen = swap(a:seg, b:seg)\nforbid [!c] [!c]\nranking *c"));
    // The mark is better on the second segment of the input, which the swap puts first.
    assert_eq!(winners(&swapping.with_ranking("rightward(*c) >> Ident").unwrap(), "ab"), ["ca"]);
    assert_eq!(winners(&swapping.with_ranking("leftward(*c) >> Ident").unwrap(), "ab"), ["bc"]);
    let splitting = compile(&format!(
        "{head}gen = a:([a | c] [a | c]) b:b\nrequire a c b | c a b\nranking rightward(*c)"
    ));
    assert_eq!(winners(&splitting, "ab"), ["acb", "cab"]);
}

#[test]
fn pairs_are_directional_where_insertions_can_repeat() {
    let head = "segments a b\ngen = (same | 0:b)*\nrequire any* b any* b any*\nfaithfulness Dep = 0:seg\n\
                markedness Before = a before each b\nmarkedness After = a after each b\n";
    let own = |ranking: &str| winners(&compile(&format!("{head}ranking {ranking} >> Dep")), "aa");
    assert_eq!(
        [own("rightward(Before)"), own("leftward(Before)"), own("rightward(After)")],
        [["bbaa"], ["bbaa"], ["aabb"]]
    );
}

#[test]
fn a_directional_transducer_takes_its_best_reading_in_that_direction() {
    let text = "segments a\ngen = same*\ntransducer T = a<1> a | a a<3>\nforbid a a a\nrequire a a\nranking";
    for (ranking, marks) in [("T", [1, 0]), ("rightward(T)", [0, 3]), ("leftward(T)", [1, 0])] {
        let winner = compile(&format!("{text} {ranking}"))
            .derive("aa")
            .unwrap()
            .winners()
            .list(1)
            .unwrap()
            .items
            .remove(0);
        assert_eq!(
            (winner.violations()[0], &winner.marks().unwrap()[0][..]),
            (marks.iter().sum(), &marks[..])
        );
    }
}
