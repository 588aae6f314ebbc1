//! A derivation's tableaux, in every format.

use fsot::analysis::{Layout, Rivals, Source};
use fsot::formats::{LayoutFormat, TableauFile, TableauFormat};

use crate::{assert_has, compile, data, refusal, source, text};

fn layout(source: &Source, input: &str, rivals: Rivals) -> Layout {
    source.select(&[input], rivals, &[""; 0]).unwrap().layout().unwrap()
}

fn rows(layout: &Layout) -> Vec<String> {
    let csv = String::from_utf8(layout.render(LayoutFormat::Csv).unwrap()).unwrap();
    csv.lines().skip(1).map(str::to_owned).collect()
}

#[test]
fn each_step_has_a_tableau_that_names_its_operations() {
    let source = source("serial-feet").with_ranking("Trochee >> leftward(Parse)").unwrap();
    assert_eq!(
        rows(&layout(&source, "σσσ", Rivals::Brief(12))),
        [
            "σσσ (Step 1),σ(ˈσσ) (Build),☞,,100",
            "σσσ (Step 1),(ˈσσ)σ (Build),,,001!",
            "σσσ (Step 1),σσσ (unchanged),,,111!",
            "\"σσσ (Step 2, convergence)\",σ(ˈσσ) (unchanged),☞,,100",
            "\"σσσ (Step 2, convergence)\",(ˈσ)(ˈσσ) (Build),,*!,",
        ]
    );
    let json = layout(&source, "σσσ", Rivals::Contenders).to_json();
    let last = &json["tableaux"][1];
    assert_eq!(
        [&last["form"], &last["input"], &last["derivation"]],
        ["σ(ˈσσ)", "σ σ[first strong] σ[last]", "σσσ"]
    );
    assert_eq!(
        last["rows"][0]["cells"][1].to_string(),
        r#"{"places":[1,0,0],"marks":1,"text":"100","fatal":null,"shaded":true,"letter":null}"#
    );
}

#[test]
fn an_improvement_tableau_has_a_row_for_each_step() {
    assert_eq!(
        rows(&layout(&source("serial-syllables"), "CVCCC", Rivals::Steps)),
        [
            "CVCCC,CVC.<C>.<C> (faithful),,**!,,*",
            "CVCCC,CVC.<C> (step 1: Delete),,*!,*,*",
            "CVCCC,CVC (step 2: Delete),☞,,*,*",
        ]
    );
}

#[test]
fn each_stratum_has_its_own_columns_and_weights() {
    let mixed = text("strata").replace(
        "stratum Word = ",
        "stratum Word = weights *Hiatus 3, Max-Last 2, Max 1, Ident 1 //",
    );
    let layout = layout(&Source::from_grammar(&compile(&mixed)), "tai", Rivals::Brief(12));
    let printed = layout.to_text();
    let (stem, word) = printed.split_once("\n\n").unwrap();
    assert!(stem.contains("Stem: /tai/ │ Max │") && !stem.contains("weight"), "{stem}");
    assert!(
        word.contains("Word: /tai/ │ *Hiatus │") && word.contains("weight") && word.contains("-3"),
        "{word}"
    );
    let narrow = layout.clone().with_columns("Max, Word:Ident").unwrap().to_text();
    assert!(
        narrow.contains("Stem: /tai/ │ Max │\n")
            && narrow.contains("Word: /tai/ │ Max │ Ident │ H"),
        "{narrow}"
    );
    for &format in LayoutFormat::ALL.iter().filter(|&&format| format != LayoutFormat::Xlsx) {
        assert_has(&String::from_utf8(layout.render(format).unwrap()).unwrap(), "Word");
    }
    assert!(layout.comparative().render(LayoutFormat::Xlsx).is_ok());
}

#[test]
fn named_and_attested_forms_get_rows_where_they_are_candidates() {
    let own = source("serial-syllables");
    let attested = own.with_attested(&data(&[("CVCC", "CV.<C>")]));
    let found = rows(
        &attested.select(&["CVCC"], Rivals::NextBest(0), &["CVC.CV"]).unwrap().layout().unwrap(),
    );
    assert!(
        found.iter().any(|row| row.starts_with("CVCC (Step 1),CVC.CV (Insert),,")),
        "{found:?}"
    );
    assert!(
        found.iter().any(|row| row.contains("convergence)\",CV.<C> (unchanged),☹")),
        "{found:?}"
    );
    assert_has(
        &refusal(own.select(&["CVCC"], Rivals::Listed, &["V"])),
        "no evaluation has a candidate with the form `V`",
    );
}

#[test]
fn directional_marks_compare_in_a_comparative_tableau_and_in_other_tools() {
    let own = source("directional");
    assert_eq!(
        rows(&layout(&own, "abbc", Rivals::NextBest(2)).comparative()),
        ["abbc,aaaa,☞,,0111,*", "abbc,bbbb,,,1001 W,** W", "abbc,cccc,,,1110 W,*"]
    );
    let exported = own
        .select(&["abbc"], Rivals::NextBest(2), &[""; 0])
        .unwrap()
        .tableaux
        .export(TableauFormat::Otsoft)
        .unwrap();
    let listed =
        Source::from_tableaux(TableauFile::new("a.txt", &exported, None).unwrap().tableaux)
            .unwrap();
    assert_eq!(listed.check(&data(&[("abbc", "aaaa")])).unwrap().failures(true), 0);
}
