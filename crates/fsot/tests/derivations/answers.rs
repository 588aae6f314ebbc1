//! The answers of a brute-force program that is independent of fsot.

use std::collections::BTreeSet;

use fsot::analysis::{Algorithm, Source};

use crate::{compile, data, example, grammar, source, steps, text, winners};

/// Each row has a ranking or none, an input, the winners' steps, and the forms in parallel. Where
/// several paths lead to one winner, `or` separates them.
fn assert_rows(name: &str, rows: &[[&str; 4]]) {
    let own = grammar(name);
    for &[ranking, input, expected, parallel] in rows {
        let grammar =
            if ranking.is_empty() { own.clone() } else { own.with_ranking(ranking).unwrap() };
        let (found, expected) = (steps(&grammar, input), Vec::from_iter(expected.split("; ")));
        let has_one_of =
            |paths: &&str| paths.split(" or ").any(|path| found.iter().any(|own| own == path));
        assert!(
            found.len() == expected.len() && expected.iter().all(has_one_of),
            "{input}: {found:?}"
        );
        assert_eq!(winners(&grammar, input).len(), found.len());
        assert_eq!(
            BTreeSet::from_iter(winners(&grammar.parallel(), input)),
            parallel.split(", ").map(str::to_owned).collect()
        );
    }
}

fn languages(source: &Source, inputs: &[impl AsRef<str>]) -> usize {
    source.typology(inputs).unwrap().languages.len()
}

#[test]
fn syllables() {
    let (codas, no_codas) = (
        "Parse >> Onset >> Max >> Dep-V >> Dep-C >> NoCoda",
        "Parse >> Onset >> NoCoda >> Max >> Dep-V >> Dep-C",
    );
    assert_rows(
        "serial-syllables",
        &[
            ["", "CV", "CV", "CV"],
            ["", "V", "", ""],
            ["", "CVCCC", "CVC.<C> → CVC", "CVC"],
            ["", "VVCV", "V.CV → CV", "CV"],
            ["", "VC", "VC", ""],
            ["", "VCCV", "VC.CV", "CV"],
            ["Onset >> NoCoda >> Parse >> Dep-V >> Dep-C >> Max", "VCC", "<C>.<C> → <C> → ", ""],
            [codas, "CVCC", "CV.CVC; CVC.CV", "CV.CVC, CVC.CV"],
            [no_codas, "VC", "CVC → CV.CV", "CV.CV"],
            [no_codas, "CVCC", "CV.CVC → CV.CV.CV or CVC.CV → CV.CV.CV", "CV.CV.CV"],
        ],
    );
}

#[test]
fn the_analyses_of_syllables() {
    let (serial, attested) = (source("serial-syllables"), data(&[("V", ""), ("VC", "VC")]));
    let inputs = serial.grammar().unwrap().inputs_up_to(3).unwrap();
    for (source, counts, fits) in
        [(serial.parallel().unwrap(), [14, 18], false), (serial, [18, 36], true)]
    {
        assert_eq!([languages(&source, &["V", "VC", "CVC"]), languages(&source, &inputs)], counts);
        let verdicts = source.check(&attested).unwrap().verdicts;
        assert_eq!([verdicts[0].1.passes(true), verdicts[1].1.passes(true)], [true, fits]);
        assert_eq!(source.rank(&attested, Algorithm::Recursive).unwrap().conflict.is_none(), fits);
    }
}

#[test]
fn feet() {
    let two = "σ(ˈσσ)σ; (ˈσσ)σσ → (ˈσσ)(ˈσσ) or σσ(ˈσσ) → (ˈσσ)(ˈσσ)";
    assert_rows(
        "serial-feet",
        &[
            ["", "σ", "(ˈσ)", "(ˈσ)"],
            ["", "σσσ", "(ˈσσ)σ → (ˈσσ)(ˈσ)", "(ˈσ)(ˈσσ)"],
            ["", "σσσσσ", "(ˈσσ)σσσ → (ˈσσ)(ˈσσ)σ → (ˈσσ)(ˈσσ)(ˈσ)", "(ˈσ)(ˈσσ)(ˈσσ)"],
            ["Trochee >> Parse >> AllFeet-R", "σσσσσ", "σσσ(ˈσσ) → σ(ˈσσ)(ˈσσ)", "σ(ˈσσ)(ˈσσ)"],
            ["Trochee >> Parse", "σσσσ", two, "(ˈσσ)(ˈσσ)"],
            ["Trochee", "σσ", "σσ; (ˈσσ)", "σσ, (ˈσσ)"],
            ["Trochee >> rightward(Parse)", "σσσσσ", "(ˈσσ)σσσ → (ˈσσ)(ˈσσ)σ", "(ˈσσ)(ˈσσ)σ"],
            ["Trochee >> leftward(Parse)", "σσσσσ", "σσσ(ˈσσ) → σ(ˈσσ)(ˈσσ)", "σ(ˈσσ)(ˈσσ)"],
            [
                "rightward(Parse) >> Iamb",
                "σσσσσ",
                "(σˈσ)σσσ → (σˈσ)(σˈσ)σ → (σˈσ)(σˈσ)(ˈσ)",
                "(ˈσ)(σˈσ)(σˈσ), (σˈσ)(ˈσ)(σˈσ), (σˈσ)(σˈσ)(ˈσ)",
            ],
        ],
    );
    assert_eq!(
        steps(&grammar("serial-feet"), "σσ[only][strong]σσ"),
        ["σ(ˈσ)(ˈσσ) → (ˈσ)(ˈσ)(ˈσσ)"]
    );
}

#[test]
fn the_typologies_of_feet() {
    let (serial, inputs) = (source("serial-feet"), Vec::from_iter((2..=9).map(|n| "σ".repeat(n))));
    for (source, counts) in [(serial.parallel().unwrap(), [77, 169]), (serial.clone(), [73, 263])] {
        assert_eq!([languages(&source, &inputs[..4]), languages(&source, &inputs)], counts);
    }
    let rest = "Trochee >> Iamb >> FootLeft >> FootRight >> NonFinality >> *FootFoot >> Headed";
    let [right, left] = ["rightward", "leftward"]
        .map(|way| serial.with_ranking(&format!("{way}(Parse) >> {rest}")).unwrap());
    let contrast = right.compare_languages(&left, &inputs).unwrap();
    let (shared, only) = (contrast.shared, [contrast.first.len(), contrast.second.len()]);
    assert_eq!([shared + only[0], shared + only[1], shared + only[0] + only[1]], [93, 115, 179]);
}

#[test]
fn strata() {
    let own = text("strata");
    let (head, levels) = own.split_once("stratum Stem").unwrap();
    let (stem, word) = levels.split_once('\n').unwrap();
    let (own, swapped) = (compile(&own), compile(&format!("{head}{word}\nstratum Stem{stem}")));
    for [input, expected, other] in [
        ["ta", "ta → ta", "ta → ta"],
        ["ti", "ci → ci", "ti → ci"],
        ["tai", "tai → ti", "ti → ci"],
        ["tia", "cia → ca", "ta → ta"],
        ["taiti", "taici → tici", "titi → cici"],
    ] {
        assert_eq!([steps(&own, input), steps(&swapped, input)], [[expected], [other]]);
    }
    let (two, attested) = (Source::from_grammar(&own), data(&[("ti", "ci"), ("tai", "ti")]));
    let one = two.with_ranking("Max >> Max-Last >> *ti >> Ident >> *c >> *Hiatus").unwrap();
    for (source, count, fits) in [(two, 18, true), (one, 10, false)] {
        assert_eq!(languages(&source, &["ti", "tai", "tia"]), count);
        assert_eq!(source.rank(&attested, Algorithm::Recursive).unwrap().conflict.is_none(), fits);
    }
}

#[test]
fn directions() {
    let (own, majority) = (grammar("directional"), "Agree >> Ident >> Ident-Edge");
    for [ranking, first, second] in [
        ["Agree >> rightward(Ident) >> Ident-Edge", "aaaa", "ccccc"],
        ["Agree >> leftward(Ident) >> Ident-Edge", "cccc", "bbbbb"],
        [majority, "bbbb", "bbbbb"],
        ["Ident-Edge >> rightward(Agree) >> Ident", "aaac", "ccccb"],
        ["Ident-Edge >> leftward(Agree) >> Ident", "accc", "cbbbb"],
        ["Ident-Edge >> Agree >> Ident", "aaac aacc accc", "cbbbb ccbbb"],
    ] {
        let grammar = own.with_ranking(ranking).unwrap();
        assert_eq!(
            ["abbc", "cabbb"].map(|input| winners(&grammar, input).join(" ")),
            [first, second]
        );
    }
    let (source, inputs) = (Source::from_grammar(&own), own.inputs_up_to(4).unwrap());
    assert_eq!(
        [languages(&source, &inputs), languages(&source.with_ranking(majority).unwrap(), &inputs)],
        [3, 4]
    );
}

#[test]
fn directions_place_an_inserted_vowel() {
    for [rest, first, second] in [
        ["Dep-V >> NoCoda", "CV.CVC CVC.CV", "CV.CVC.CV CVC.CV.CV"],
        ["rightward(Dep-V) >> NoCoda", "CVC.CV", "CVC.CV.CV"],
        ["leftward(Dep-V) >> NoCoda", "CV.CVC", "CV.CVC.CV"],
        ["Dep-V >> rightward(NoCoda)", "CV.CVC", "CV.CVC.CV"],
    ] {
        let grammar =
            example("cv", "").with_ranking(&format!("Onset >> Max >> Dep-C >> {rest}")).unwrap();
        assert_eq!(
            ["CVCC", "CVCCCV"].map(|input| winners(&grammar, input).join(" ")),
            [first, second]
        );
    }
}
