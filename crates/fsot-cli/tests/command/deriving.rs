//! `derive` and the commands around it.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::Folder;

#[test]
fn a_failed_input_is_reported_with_its_line_and_the_others_go_on() {
    let run = Folder::new().pipe("CV\n\nCXV\nV\n", "derive examples/cv.ot -i - --format json");
    let lines =
        Vec::from_iter(run.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()));
    assert_eq!(
        Vec::from_iter(lines.iter().map(|line| (&line["input"], line["error"].is_string()))),
        [(&json!("CV"), false), (&json!("CXV"), true), (&json!("V"), false)]
    );
    assert!(run.status == 1 && run.stderr.contains("standard input, line 3"), "{run:?}");
}

#[test]
fn wrong_calls_and_bad_files_exit_with_2() {
    let folder = Folder::new();
    folder.write("bad.ot", "segments a\nforbid b");
    folder.write("latin.ot", b"segments \xe4");
    let cases = [
        ("derive examples/cv.ot", "there is no input"),
        ("derive missing.ot a", "cannot read missing.ot"),
        ("derive examples a", "name a file"),
        ("derive examples/cv.ot -i missing.txt", "cannot read missing.txt"),
        ("derive bad.ot a", "bad.ot:2:8"),
        ("derive latin.ot a", "--encoding"),
        ("derive examples/cv.ot CV --ranking Onsett", "did you mean `Onset`?"),
        ("derive examples/cv.ot CV --max-pattern-states 3", "--max-pattern-states"),
        ("draw examples/gordon.ot hierarchy", "counts pairs"),
        ("draw examples/cv.ot surface", "put a word"),
        ("draw examples/cv.ot gen -o missing/gen.svg", "cannot write"),
        ("library Onsett", "did you mean `Onset`?"),
    ];
    for (arguments, expected) in cases {
        let run = folder.run(arguments);
        assert!(
            run.status == 2 && run.stdout.is_empty() && run.stderr.contains(expected),
            "{arguments}: {run:?}"
        );
    }
    assert_eq!(folder.run("derive latin.ot ä --encoding latin1 --limit 0").status, 0);
}

#[test]
fn a_grammar_reads_the_same_however_it_is_saved() {
    let folder = Folder::new();
    let text = std::fs::read_to_string(folder.path("examples/finnish.ot")).unwrap();
    let mangled = format!(
        "\u{feff}{}",
        text.replace('\n', "\r\n\r\n").replace(' ', "\u{a0}").replace('ä', "a\u{308}")
    );
    folder.write("saved.ot", Vec::from_iter(mangled.encode_utf16().flat_map(u16::to_le_bytes)));
    assert_eq!(folder.run("derive saved.ot /mäki/"), folder.run("derive examples/finnish.ot mäki"));
}

#[test]
fn every_format_says_when_a_list_is_cut_and_what_repeats() {
    let folder = Folder::new();
    let derive = |format| {
        folder.run(&format!("derive examples/cv.ot CV --ranking 'Onset >> NoCoda >> Max' --limit 2 --format {format}"))
    };
    assert!(derive("text").stdout.contains("can repeat for free; the list is cut at 2 forms"));
    let tsv = derive("tsv");
    assert!(
        tsv.status == 0
            && tsv.stdout == "CV\tCV\nCV\tCV.CV\n"
            && tsv.stderr.contains("can repeat for free; the list is cut")
    );
    let json: Value = serde_json::from_str(&derive("json").stdout).unwrap();
    assert!(
        json["count"] == "infinite"
            && json["cut"] == true
            && json["repeats"].is_string()
            && json["winners"][2].is_null()
    );
    assert!(
        folder
            .run("derive examples/loanwords.ot 'B L AA T S' --limit 1 --format tsv")
            .stderr
            .contains("cut at 1 form")
    );
}

#[test]
fn lines_are_answered_as_they_come_and_a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut child = folder.command("derive examples/cv.ot -i - --format tsv").spawn().unwrap();
    let (mut stdin, mut answer) = (child.stdin.take().unwrap(), String::new());
    stdin.write_all(b"V\n").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut answer).unwrap();
    assert_eq!(answer, "V\tCV\n");
    assert!((0..1_000_000).any(|_| stdin.write_all(b"CVCVCVCV\n").is_err()));
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn colour_is_for_terminals_and_yields_to_no_color() {
    let folder = Folder::new();
    let is_coloured = |variables: &[(&str, &str)]| {
        folder
            .command("derive examples/cv.ot X")
            .envs(variables.iter().copied())
            .output()
            .unwrap()
            .stderr
            .contains(&0x1b)
    };
    assert!(
        !is_coloured(&[])
            && is_coloured(&[("CLICOLOR_FORCE", "1")])
            && !is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")])
    );
}

#[test]
fn every_stage_is_drawn_and_users_text_stays_text() {
    let folder = Folder::new();
    for stage in [
        "gen",
        "constraint Ons",
        "hierarchy",
        "candidates alu",
        "product alu",
        "surface alu",
        "pruned alu",
    ] {
        assert!(
            folder.run(&format!("draw examples/arabic.ot {stage}")).stdout.contains("</svg>"),
            "{stage}"
        );
    }
    let pruned = folder.run("draw examples/arabic.ot pruned alu --format dot").stdout;
    assert!(pruned.contains("[0:□ onset] ⟨0,1⟩") && !pruned.contains("coda"), "{pruned}");
    assert!(folder.run("draw examples/gordon.ot surface σσσ").stdout.contains("</svg>"));
    folder.write("markup.ot", "segments \"<b>\" \"&\"\ngen = same*\nrequire \"<b>\" \"&\"");
    let svg = folder.run("draw markup.ot gen").stdout;
    assert!(svg.contains("&lt;b&gt;") && !svg.contains("<b>"));
}

#[test]
fn the_picture_in_the_docs_is_current() {
    let drawn = Folder::new().run("draw examples/arabic.ot surface alu").stdout;
    assert_eq!(
        drawn,
        fsot::files::read_text(&crate::repository().join("docs/images/surface.svg"), None).unwrap()
    );
}

#[test]
fn a_named_candidate_that_gen_cannot_make_is_a_failed_input() {
    let run = Folder::new().run("marks examples/arabic.ot alqalamu alq.al.am.u");
    assert!(run.status == 1 && run.stderr.contains("not written like `□al.qa.la.mu`"), "{run:?}");
}
