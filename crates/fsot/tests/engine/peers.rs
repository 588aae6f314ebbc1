//! Our results against those of Praat and OpenFst.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use fsot::formats::Precision;

use crate::{compile, example, example_path};

pub fn shell(folder: &Path, script: &str) -> String {
    let output = Command::new("bash")
        .args(["-eo", "pipefail", "-c", script])
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs Praat"]
fn the_metrics_grammar_has_praats_candidates_and_marks() {
    let folder = tempfile::tempdir().unwrap();
    let script = "Create metrics grammar: \"Equal\", \"FtNonfinal\", \"no\", \"no\", \"no\", \"Nonfinal\", \"yes\", \"no\", \"no\"
Save as text file: \"metrics.OTGrammar\"";
    std::fs::write(folder.path().join("make.praat"), script).unwrap();
    let saved = shell(folder.path(), "praat_nogui --run make.praat; cat metrics.OTGrammar");
    let mut tableaux: Vec<(String, BTreeMap<String, Vec<u64>>)> = Vec::new();
    for line in saved.lines() {
        match line.split('"').collect::<Vec<_>>()[..] {
            [kind, input, _] if kind.starts_with("input") => {
                tableaux.push((input.replace('|', ""), BTreeMap::new()))
            }
            [kind, candidate, marks] if kind.contains("candidate") => {
                let marks = marks.split_whitespace().map(|count| count.parse().unwrap()).collect();
                tableaux
                    .last_mut()
                    .unwrap()
                    .1
                    .insert(candidate.split('/').nth(1).unwrap().to_owned(), marks);
            }
            _ => {}
        }
    }
    assert_eq!((tableaux.len(), tableaux.iter().map(|(_, rows)| rows.len()).sum()), (62, 15_344));
    let praats_order = "WSP >> FootNonFinal >> Iamb >> Parse-σ >> FootBin >> WordFoot-L >> WordFoot-R >> Main-L >> Main-R
        >> AllFeet-L >> AllFeet-R >> NonFinality-Foot";
    let grammar = example("metrics").with_ranking(praats_order).unwrap();
    for (input, theirs) in tableaux {
        let ours = grammar.candidates(&input).unwrap().list(10_000).unwrap().items;
        assert_eq!(ours.len(), theirs.len(), "{input}");
        assert_eq!(
            BTreeMap::from_iter(
                ours.iter().map(|own| (own.form().to_owned(), own.violations().to_vec()))
            ),
            theirs
        );
    }
}

#[test]
#[ignore = "needs OpenFst"]
fn openfst_finds_our_winners_in_the_exported_hierarchy() {
    let (grammar, folder) = (example("loanwords"), tempfile::tempdir().unwrap());
    let export = grammar.to_att(Precision::Single).unwrap();
    for (name, text) in [
        ("h.att", &export.transducer),
        ("h.isyms", &export.input_symbols),
        ("h.osyms", &export.output_symbols),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    shell(
        folder.path(),
        "fstcompile --isymbols=h.isyms --osymbols=h.osyms h.att | fstarcsort > h.fst",
    );
    let data = std::fs::read_to_string(example_path("loanwords.tsv")).unwrap();
    let hardest =
        Vec::from_iter(["Z", "P", "B", "AA", "IY"].into_iter().cycle().take(export.exact_length))
            .join(" ");
    for input in data
        .lines()
        .skip(1)
        .step_by(8)
        .map(|line| line.split('\t').next().unwrap())
        .chain([&*hardest])
    {
        let arcs = String::from_iter(
            input
                .split(' ')
                .enumerate()
                .map(|(at, segment)| format!("{at} {} {segment}\n", at + 1)),
        );
        std::fs::write(folder.path().join("word"), format!("{arcs}{}\n", input.split(' ').count()))
            .unwrap();
        let script = "fstcompile --acceptor --isymbols=h.isyms word | fstcompose - h.fst | fstshortestpath | fsttopsort | fstprint --osymbols=h.osyms";
        let path = shell(folder.path(), script);
        let theirs = Vec::from_iter(
            path.lines().filter_map(|arc| arc.split('\t').nth(3)).filter(|&symbol| symbol != "@0@"),
        );
        let spelled = |winner: &fsot::Candidate| {
            Vec::from_iter(
                winner
                    .positions()
                    .filter_map(|at| Some(format!("{}[{}]", at.output()?, at.tiers().next()?.1?))),
            )
        };
        let ours = grammar.derive(input).unwrap().winners().list(100_000).unwrap().items;
        assert!(ours.iter().any(|winner| spelled(winner) == theirs), "{input}: {theirs:?}");
    }
}

#[test]
fn exported_weights_outweigh_all_that_a_winner_can_have_below_them() {
    let grammar = compile(
        "segments a b\ngen = same*\nmarkedness A = a\nmarkedness B = b\nmarkedness C = a b",
    );
    let export = grammar.to_att(Precision::Single).unwrap();
    // A word of n segments has up to n, n and n/2 marks, and (n+1)(n+1)(n/2+1) must fit in 24 bits.
    assert_eq!((export.exact_length, export.weights), (321, vec![322 * 161, 161, 1]));
    assert_eq!(grammar.to_att(Precision::Double).unwrap().exact_length, 1_000);
}

#[test]
fn what_cannot_be_exported_exactly_is_refused() {
    let refusal =
        |grammar: fsot::Grammar| grammar.to_att(Precision::Double).unwrap_err().to_string();
    assert!(refusal(example("finnish")).contains("`AllFeet-L` counts pairs"));
    assert!(refusal(example("tagalog")).contains("plain segments"));
    assert!(
        refusal(example("arabic").with_ranking("Ons, Fill").unwrap()).contains("partial ranking")
    );
}
