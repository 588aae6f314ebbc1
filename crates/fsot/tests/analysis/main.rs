//! The analyses of the example grammars, against published and independently computed results.

use std::collections::BTreeSet;

use fsot::analysis::{Algorithm, Datum, Rivals, Source, Typology, Verdict};
use fsot::formats::{TableauFile, TableauFormat};
use fsot::{Deriver, Grammar};
use serde_json::json;

fn example(name: &str) -> Source {
    let path = format!("{}/../../examples/{name}.ot", env!("CARGO_MANIFEST_DIR"));
    Source::from_grammar(&Grammar::load(path).unwrap())
}

fn inputs(source: &Source, pattern: &str) -> Vec<String> {
    source.grammar().unwrap().inputs_matching(pattern).unwrap()
}

fn languages(typology: &Typology) -> BTreeSet<String> {
    let json = typology.to_json();
    json["languages"].as_array().unwrap().iter().map(|l| l["winners"].to_string()).collect()
}

/// The expected marks come from an independent program.
#[test]
fn cv_contenders() {
    let (source, mut table) =
        (example("cv"), String::from("input\tOnset\tNoCoda\tMax\tDep-V\tDep-C\n"));
    for input in ["C", "V", "VC", "CVC", "CCVVC"] {
        for contender in source.contenders(input).unwrap().contenders {
            let marks = Vec::from_iter(contender.violations.iter().map(u64::to_string));
            table += &format!("{input}\t{}\n", marks.join("\t"));
        }
    }
    assert!(table.lines().eq(include_str!("cv-contenders.tsv").lines()), "{table}");
}

#[test]
fn cv_has_twelve_languages_and_the_ranking_of_each_derives_it() {
    let source = example("cv");
    let json = source.typology(&inputs(&source, "seg{1,5}")).unwrap().to_json();
    assert_eq!(json["languages"].as_array().unwrap().len(), 12);
    for language in json["languages"].as_array().unwrap() {
        let ranked = source.with_ranking(language["ranking"].as_str().unwrap()).unwrap();
        for (input, forms) in language["winners"].as_object().unwrap() {
            let derivation = ranked.grammar().unwrap().derive(input).unwrap();
            assert_eq!(json!(derivation.winners().forms(100).unwrap().items), *forms);
        }
    }
}

#[test]
fn gordon_has_302_languages_and_152_with_one_main_stress_constraint_at_the_bottom() {
    let source = example("gordon");
    let of = |source: &Source| languages(&source.typology(&inputs(source, "σ{2,8}")).unwrap());
    let [left, right] =
        ["... >> Main-L", "... >> Main-R"].map(|fixed| of(&source.with_fixed(fixed).unwrap()));
    assert_eq!(
        [of(&source).len(), left.len(), right.len(), left.union(&right).count()],
        [302, 79, 79, 152]
    );
}

#[test]
fn tesar_and_smolensky_have_4013_languages_from_the_grammar_and_from_a_praat_file() {
    let generated = example("metrics");
    let inputs = inputs(&generated, "seg{2,5} | L{6,7}");
    let selection = generated.select(&inputs, Rivals::Contenders, &[] as &[&str]).unwrap();
    let file = selection.tableaux.export(TableauFormat::Praat).unwrap();
    let listed = Source::from_tableaux(TableauFile::new("metrics", &file, None).unwrap().tableaux);
    for source in [generated, listed.unwrap()] {
        assert_eq!(
            source.typology(&inputs).unwrap().summary(),
            "4013 languages from 479001600 rankings, over 62 inputs with 2059 contenders\n"
        );
    }
}

#[test]
fn finnish_fails_on_the_form_that_karttunen_found() {
    let attested = Datum::new("kalasteleminen", "(ká.las).(tè.le).(mì.nen)");
    let check = example("finnish").check(&[attested, Datum::new("kala", "kála")]).unwrap();
    let Verdict::Loses { winner, constraint, .. } = &check.verdicts[0].1 else { panic!() };
    assert_eq!(
        (&*winner.form, &*check.constraints[*constraint].name),
        ("(ká.las).te.(lè.mi).nen", "SWP")
    );
    assert_eq!(check.failures(true), 1);
}

#[test]
fn a_ranking_is_learned_from_forms_that_hide_their_syllables() {
    let source = example("loanwords");
    let mut deriver = Deriver::new(source.grammar().unwrap());
    let words = inputs(&source, "(S | B)? (T | L)? AA (D | NG K | Z T R IY)?");
    let datum = |word: &String| Datum::new(word, deriver.forms(word, 1).unwrap().items.remove(0));
    let data = Vec::from_iter(words.iter().map(datum));
    let unranked = source.with_ranking("NoCoda >> Dep-C >> Ident(voice) >> Dep-V >> ...").unwrap();
    assert!(unranked.check(&data).unwrap().failures(false) > 0);
    for algorithm in [Algorithm::Recursive, Algorithm::Biased, Algorithm::LowFaithfulness] {
        let ranking = unranked.rank(&data, algorithm).unwrap().ranking().unwrap();
        for (_, verdict) in source.with_ranking(&ranking).unwrap().check(&data).unwrap().verdicts {
            assert!(matches!(verdict, Verdict::Wins { conditions, .. } if conditions.is_empty()));
        }
    }
}

#[test]
fn derive_says_which_order_decides_under_a_partial_ranking() {
    let source = example("cv").with_ranking("Onset, NoCoda >> Max, Dep-V >> Dep-C").unwrap();
    let json = source.grammar().unwrap().derive("CVC").unwrap().to_json(9).unwrap();
    let winners = json["winners"].as_array().unwrap();
    assert_eq!(
        json!(Vec::from_iter(winners.iter().map(|w| [&w["form"], &w["conditions"]]))),
        json!([
            ["CV", [{"higher": ["Dep-V"], "lower": ["Max"]}]],
            ["CV.CV", [{"higher": ["Max"], "lower": ["Dep-V"]}]],
        ])
    );
}
