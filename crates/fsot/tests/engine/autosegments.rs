//! Autosegmental candidates against a direct enumeration of association lines.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use fsot::Candidate;

use crate::{compile, example, winners};

/// Pairs of a tone's index and a vowel's index.
type Lines = BTreeSet<(usize, usize)>;

const GRAMMAR: &str = "segments t a\nuse association\nautosegments tone = H L on a\ngen = same*
ranking *Float >> Specify >> *Contour >> *NonFinalContour >> *Spread >> *Gap >> Link-L >> OCP-Auto >> Dep-Link >> Max-Link";

/// All the sets of lines that do not cross, and in which no contour skips a tone.
fn representations(tones: usize, vowels: usize) -> Vec<Lines> {
    let all =
        Vec::from_iter((0..tones).flat_map(|tone| (0..vowels).map(move |vowel| (tone, vowel))));
    let subset = |bits: usize| {
        Lines::from_iter((0..all.len()).filter(|at| bits >> at & 1 == 1).map(|at| all[at]))
    };
    let is_good = |lines: &Lines| {
        let fits = |a: &(usize, usize), b: &(usize, usize)| {
            a.0 >= b.0 || a.1 < b.1 || (a.1 == b.1 && lines.contains(&(a.0 + 1, a.1)))
        };
        lines.iter().all(|a| lines.iter().all(|b| fits(a, b)))
    };
    (0..1 << all.len()).map(subset).filter(is_good).collect()
}

fn lines_of(candidate: &Candidate) -> Lines {
    let (mut lines, mut tones, mut vowels) = (Lines::new(), 0, 0);
    for position in candidate.positions() {
        tones += usize::from(matches!(position.output(), Some("H" | "L")));
        vowels += usize::from(position.output() == Some("a"));
        let link = position.tiers().next().unwrap().1.unwrap();
        if link == "stacked" || link.starts_with("bears") {
            lines.insert((tones - 1, vowels - 1));
        }
    }
    lines
}

fn expected_marks(lines: &Lines, melody: &[char], vowels: usize, underlying: &Lines) -> Vec<u64> {
    let of_tone =
        |tone| Vec::from_iter(lines.iter().filter(|line| line.0 == tone).map(|line| line.1));
    let on_vowel = |lines: &Lines, vowel| lines.iter().filter(|line| line.1 == vowel).count();
    let tones = || (0..melody.len()).map(of_tone);
    let contours =
        |vowels: usize| (0..vowels).map(|vowel| on_vowel(lines, vowel).saturating_sub(1)).sum();
    let counts: [usize; 10] = [
        tones().filter(Vec::is_empty).count(),
        (0..vowels).filter(|&vowel| on_vowel(lines, vowel) == 0).count(),
        contours(vowels),
        contours(vowels - 1),
        tones().map(|span| span.len().saturating_sub(1)).sum(),
        tones().filter_map(|span| Some(span.last()? - span[0] + 1 - span.len())).sum(),
        (0..melody.len())
            .filter_map(|tone| {
                of_tone(tone)
                    .first()
                    .copied()
                    .filter(|&vowel| !lines.contains(&(tone.wrapping_sub(1), vowel)))
            })
            .sum(),
        melody.windows(2).filter(|pair| pair[0] == pair[1]).count(),
        (lines - underlying).len(),
        (0..vowels)
            .filter(|&vowel| {
                on_vowel(underlying, vowel) > 0 && on_vowel(&(lines & underlying), vowel) == 0
            })
            .count(),
    ];
    counts.map(|count| count as u64).to_vec()
}

/// An input with these lines.
fn typed(melody: &[char], vowels: usize, lines: &Lines) -> String {
    let (mut text, mut written) = (String::new(), 0);
    for vowel in 0..vowels {
        let own = Vec::from_iter(lines.iter().filter(|line| line.1 == vowel).map(|line| line.0));
        text.extend(&melody[written..own.first().map_or(written, |&first| first.max(written))]);
        let name =
            |&tone: &usize| if tone < written { "=".to_owned() } else { melody[tone].to_string() };
        text += &format!("ta[{}]", Vec::from_iter(own.iter().map(name)).join(" "));
        written = own.last().map_or(written, |last| last + 1);
    }
    text + &String::from_iter(&melody[written..])
}

#[test]
fn each_representation_is_one_candidate_with_the_right_marks() {
    let (grammar, random) = (compile(GRAMMAR), &mut Rng::with_seed(5));
    for _ in 0..40 {
        let (melody, vowels) = (
            Vec::from_iter((0..random.usize(..4)).map(|_| ['H', 'L'][random.usize(..2)])),
            random.usize(1..4),
        );
        let all = representations(melody.len(), vowels);
        let underlying = &all[random.usize(..all.len())];
        let input = typed(&melody, vowels, underlying);
        let listed = grammar.candidates(&input).unwrap().list(10_000).unwrap().items;
        assert_eq!(listed.len(), all.len(), "{input}");
        let actual = BTreeMap::from_iter(
            listed.iter().map(|candidate| (lines_of(candidate), candidate.violations().to_vec())),
        );
        let expected = BTreeMap::from_iter(
            all.iter()
                .map(|lines| (lines.clone(), expected_marks(lines, &melody, vowels, underlying))),
        );
        assert_eq!(actual, expected, "{input}");
    }
}

#[test]
fn deleting_tones_adds_each_smaller_representation_once() {
    let grammar = compile(&GRAMMAR.replace("gen = same*", "gen = (same | tone:0)*"));
    let ways_to_keep = [1, 3, 3, 1];
    let expected: usize =
        (0..=3).map(|kept| ways_to_keep[kept] * representations(kept, 2).len()).sum();
    assert_eq!(
        grammar.candidates("tata HLH").unwrap().count().unwrap().to_u64(),
        Some(expected as u64)
    );
}

#[test]
fn one_tone_on_two_vowels_differs_from_two_tones() {
    let grammar = example("mende")
        .with_ranking(
            "*Float >> Specify >> Max-Auto >> Dep-Auto >> *Contour >> OCP-Auto >> *Spread",
        )
        .unwrap();
    let marks = |input| grammar.derive(input).unwrap().optima()[0].violations[5..].to_vec();
    assert_eq!(winners(&grammar, "pɛlɛ H"), winners(&grammar, "pɛlɛ HH"));
    assert_eq!((marks("pɛlɛ H"), marks("pɛlɛ HH")), (vec![0, 1], vec![1, 0]));
}

#[test]
fn a_tone_spreads_in_the_direction_asked_for() {
    let spread = |way| {
        example("mende")
            .with_ranking(&format!(
                "Max-Auto >> Dep-Auto >> Max-Link >> Spread-{way}(H) >> Dep-Link"
            ))
            .unwrap()
    };
    assert_eq!(
        [winners(&spread('R'), "tata[H]ta"), winners(&spread('L'), "tata[H]ta")],
        [["tatátá"], ["tátáta"]]
    );
}

#[test]
fn a_tone_floats_where_it_cannot_dock() {
    let grammar = example("mende")
        .with_ranking("Max-Auto >> Dep-Auto >> *Contour >> *Float >> Link-L")
        .unwrap();
    assert_eq!(winners(&grammar, "mbu HL"), ["mbúⓁ", "mbⒽù"]);
}

#[test]
fn statements_that_name_no_autosegment_do_not_see_them() {
    let grammar = compile(
        "segments t a\nuse syllables\nuse association\nautosegments tone = H on nucleus\nread \"◌́\" as H
gen = same*\ntransducer Length = seg<1>*\nranking *Float >> Dep-Link >> Onset >> NoCoda >> Length\nshow \"◌́\" for bears(H)",
    );
    assert_eq!(winners(&grammar, "tatáta"), ["ta.tá.ta"]);
    assert_eq!(grammar.derive("tatáta").unwrap().optima()[0].violations[..], [0, 0, 0, 0, 6]);
}
