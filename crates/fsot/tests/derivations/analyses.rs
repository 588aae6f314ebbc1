//! What `check`, `rank` and the comparisons say of whole derivations.

use fsot::analysis::{Algorithm, Source};

use crate::{assert_has, compile, data, example, grammar, source, text, winners};

fn reason(source: &Source, input: &str, form: &str) -> (String, String) {
    let json = &source.check(&data(&[(input, form)])).unwrap().to_json(false)["results"][0];
    (json["verdict"].as_str().unwrap().to_owned(), json["reason"].as_str().unwrap().to_owned())
}

#[test]
fn a_check_says_why_a_form_is_not_reached() {
    let (syllables, feet, strata) =
        (source("serial-syllables"), source("serial-feet"), source("strata"));
    let weighed =
        syllables.with_weights("Dep-V 9, Dep-C 9, Parse 5, Onset 3, Max 2, NoCoda 1").unwrap();
    for (source, input, form, verdict, expected) in [
        (
            &syllables,
            "VC",
            "",
            "unreachable",
            "better than the winner VC, but no path of improvements leads to it",
        ),
        (
            &syllables,
            "CVC",
            "CV",
            "loses",
            "at step 1, where CVC beats CV; Max decides: 1 mark against the winner's 0",
        ),
        (
            &syllables,
            "CVCCC",
            "CVC.<C>",
            "loses",
            "at step 2, where CVC beats CVC.<C>; Parse decides",
        ),
        (
            &syllables,
            "CVCC",
            "CV.CV.CV",
            "loses",
            "no path of improvements leads to the form, which is no better than CVC",
        ),
        (&syllables, "CV", "Cx", "not_generated", "`x` is not a segment"),
        (&syllables, "Cx", "CV", "bad_input", "`x` is not a segment"),
        (&feet, "σσσσσ", "(ˈσ)(ˈσσ)(ˈσσ)", "loses", "at step 1, where (ˈσσ)σσσ beats"),
        (
            &feet,
            "σσσσσ",
            "(ˈσ)(ˈσσ)(ˈσσ)",
            "loses",
            "these steps would each improve, and lead to the form",
        ),
        (
            &strata,
            "tai",
            "ci",
            "loses",
            "tai → ti; it goes another way at the stratum Word, where ti beats ci; Word:Ident decides",
        ),
        (&weighed, "CVC", "CV", "loses", "its harmony is -2 against the winner's -1"),
        (
            &source("directional"),
            "abbc",
            "bbbb",
            "bounded",
            "rightward(Ident) decides: marks 1001 against the winner's 0111",
        ),
    ] {
        let found = reason(source, input, form);
        assert_has(&found.1, expected);
        assert_eq!(found.0, verdict, "{input} {form}");
    }
}

#[test]
fn a_form_is_heard_only_if_no_candidate_prints_it() {
    let verdict = |source: &Source, input, form| reason(source, input, form).0;
    assert_eq!(verdict(&source("serial-syllables"), "CVCV", "CVCV"), "wins");
    let stranding = source("serial-syllables")
        .with_ranking("Max >> Dep-V >> Dep-C >> NoCoda >> Parse")
        .unwrap();
    assert_eq!(
        [verdict(&stranding, "CVC", "CV.<C>"), verdict(&stranding, "CVC", "CVC")],
        ["wins", "loses"]
    );
}

#[test]
fn a_partial_ranking_says_when_each_form_wins() {
    let grammar =
        grammar("serial-feet").with_ranking("Parse >> Trochee >> AllFeet-L, AllFeet-R").unwrap();
    // Choosing anew at each step would also give (ˈσσ)(ˈσ)(ˈσσ).
    assert_eq!(winners(&grammar, "σσσσσ"), ["(ˈσ)(ˈσσ)(ˈσσ)", "(ˈσσ)(ˈσσ)(ˈσ)"]);
    let text = grammar.derive("σσσσσ").unwrap().to_text(9).unwrap();
    assert_has(&text, "wins if AllFeet-L >> AllFeet-R");
    assert_has(
        &reason(&Source::from_grammar(&grammar), "σσσσσ", "(ˈσ)(ˈσσ)(ˈσσ)").1,
        "wins if AllFeet-R >> AllFeet-L",
    );
}

#[test]
fn the_rankings_of_strata_are_printed_and_read_back() {
    let inference =
        source("strata").rank(&data(&[("ti", "ti"), ("tia", "ta")]), Algorithm::Recursive).unwrap();
    let (own, printed) = (text("strata"), inference.to_text());
    let statements =
        Vec::from_iter(printed.lines().filter_map(|line| line.strip_prefix("  stratum ")));
    let pasted = format!(
        "{}stratum {}",
        own.split("stratum Stem").next().unwrap(),
        statements.join("\nstratum ")
    );
    let rewritten = grammar("strata").text_with_ranking(&inference.ranking().unwrap()).unwrap();
    assert_eq!(rewritten.trim_end(), pasted);
    assert_eq!(
        [winners(&compile(&pasted), "ti"), winners(&compile(&pasted), "tia")],
        [["ti"], ["ta"]]
    );
    let one = grammar("strata").with_ranking("Word:*ti >> ...").unwrap();
    assert_eq!(
        one.stratum("Word").unwrap().ranking().to_string(),
        "*ti >> *Hiatus >> Max-Last >> Max >> Ident >> *c"
    );
    assert_eq!(
        one.stratum("Stem").unwrap().ranking(),
        grammar("strata").stratum("Stem").unwrap().ranking()
    );
}

#[test]
fn a_fixed_ranking_holds_in_every_stratum_unless_it_names_one() {
    let rankings = |source: fsot::Result<Source>| {
        source.unwrap().typology(&["tai"]).unwrap().rankings.to_string()
    };
    let own = source("strata");
    assert_eq!(rankings(own.with_fixed("Max >> Ident")), (360 * 360).to_string());
    assert_eq!(rankings(own.with_fixed("Word:Max >> Word:Ident")), (720 * 360).to_string());
    assert_eq!([rankings(own.with_free("Max")), rankings(own.with_free("Stem:Max"))], ["36", "6"]);
}

#[test]
fn the_rest_of_a_ranking_keeps_its_directions() {
    let ranking = |text| grammar("directional").with_ranking(text).unwrap().ranking().to_string();
    assert_eq!(ranking("Ident-Edge >> ..."), "Ident-Edge >> Agree >> rightward(Ident)");
    assert_eq!(ranking("Ident >> ..."), "Ident >> Agree >> Ident-Edge");
    assert_eq!(
        ranking("leftward( Agree ) >> ..."),
        "leftward(Agree) >> rightward(Ident) >> Ident-Edge"
    );
    let scale = compile("segments a b\nscale S = a >> b\nranking rightward(S)");
    assert!(
        scale.ranking().names() == ["rightward(S/a)", "rightward(S/b)"]
            && scale.fixed().dominates(0, 1)
    );
}

#[test]
fn each_language_of_one_theory_alone_has_inputs_that_show_it() {
    let (serial, inputs) = (source("serial-syllables"), ["V", "VC", "CVC"]);
    let parallel = serial.parallel().unwrap();
    let contrast = serial.compare_languages(&parallel, &inputs).unwrap();
    assert_eq!(
        [contrast.shared + contrast.first.len(), contrast.shared + contrast.second.len()],
        [18, 14]
    );
    for (novelties, own, other) in
        [(&contrast.first, &serial, &parallel), (&contrast.second, &parallel, &serial)]
    {
        for novelty in novelties {
            let reranked = own.with_ranking(novelty.ranking.as_ref().unwrap()).unwrap();
            let shown = Vec::from_iter(
                novelty.witnesses.iter().map(|&at| (inputs[at], &*novelty.winners[at][0])),
            );
            assert_eq!(reranked.check(&data(&shown)).unwrap().failures(false), 0);
            assert!(
                other.rank(&data(&shown), Algorithm::Recursive).unwrap().conflict.is_some(),
                "{shown:?}"
            );
        }
    }
    let clusters = Source::from_grammar(&example("clusters", ""));
    let text = clusters
        .compare_languages(&clusters.parallel().unwrap(), &["patka"])
        .unwrap()
        .to_text("serial", "parallel");
    assert_has(text.split("Only in parallel").nth(1).unwrap(), "/patka/ → pa.ka ~ pa.ta");
    assert_eq!(serial.compare_up_to(&parallel, 3, 1).unwrap().differences[0].input, "VC");
}
