//! Brief tableaux, and the analyses of grammars whose GEN may do anything.

use serde_json::Value;

use super::Folder;

const MEDIUM: &str = "examples/adaptation.ot";

fn printed(arguments: &str) -> String {
    let run = Folder::new().run(arguments);
    assert_eq!(run.status, 0, "{arguments}: {}", run.stderr);
    run.stdout
}

fn tableau(arguments: &str) -> Value {
    let json: Value = printed(&format!("tableau {arguments} --format json")).parse().unwrap();
    json["tableaux"][0].clone()
}

fn forms(tableau: &Value) -> Vec<&str> {
    tableau["rows"].as_array().unwrap().iter().map(|row| row["form"].as_str().unwrap()).collect()
}

#[test]
fn it_is_the_default_for_reading_and_not_for_programs() {
    for format in ["text", "html", "latex", "typst", "markdown"] {
        let call =
            |more| printed(&format!("tableau examples/devoicing.ot bed --format {format} {more}"));
        assert!(call("") == call("--brief") && call("").contains("Left out"), "{format}");
        assert!(
            !call("--contenders").contains("Left out") && !call("--no-notes").contains("Left out")
        );
    }
    for format in ["json", "csv", "otsoft"] {
        let call =
            |more| printed(&format!("tableau examples/devoicing.ot bed --format {format} {more}"));
        assert!(
            call("") == call("--contenders") && call("--brief").len() < call("").len() / 3,
            "{format}"
        );
    }
    assert_eq!(
        forms(&tableau("examples/devoicing.ot bed --brief")),
        ["bet", "bed", "bel", "beda", "be"]
    );
}

#[test]
fn small_capitals_are_set_only_when_asked_for() {
    let latex = |option| printed(&format!("tableau {MEDIUM} 'b e d' --format latex {option}"));
    assert!(latex("--small-capitals").contains(r"& \textsc{Ident}(voice) &"));
    assert!(!latex("").contains(r"\textsc"));
}

#[test]
fn a_wide_tableau_fits_a_terminal_and_says_what_it_leaves_out() {
    let text = printed(&format!("tableau {MEDIUM} 's t r a j k' --letters"));
    assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
    assert!(text.contains("a. ☞ sət.raj.kə") && text.contains("SS = SonoritySequencing"), "{text}");
    assert!(
        text.contains("7 more losers (--rows 17)") && text.contains("6 empty columns"),
        "{text}"
    );
    let all = tableau(&format!("{MEDIUM} 's t r a j k' --rows 17"));
    assert!(forms(&all).len() == 17 && all["omitted"] == 0);
    let wrapped =
        printed(&format!("tableau {MEDIUM} 's t r a j k s t r a j k s t r a j k' --columns ..."));
    assert!(
        wrapped.lines().all(|line| line.chars().count() <= 100) && wrapped.matches('☞').count() > 1
    );
}

#[test]
fn named_and_attested_forms_share_the_row_of_their_marks() {
    let folder = Folder::new();
    folder.write("data.csv", "bed,bed\nbede,bede\n");
    let run = folder
        .run("tableau examples/devoicing.ot --data data.csv -c bedo -c bedu --columns 'Dep, Max'");
    assert!(run.stdout.contains("☹ bed") && run.stdout.contains("/bede/"), "{}", run.stdout);
    assert!(
        run.stdout.contains("~ bedu ×5") && run.stdout.contains("│ Max │ Dep │\n"),
        "{}",
        run.stdout
    );
    let run = folder.run("tableau examples/devoicing.ot bed --columns 'Max, Dpe'");
    assert!(run.status == 2 && run.stderr.contains("no constraint `Dpe`"), "{}", run.stderr);
    folder.write("data.csv", "bed,xyz\n");
    let run = folder.run("tableau examples/devoicing.ot --data data.csv");
    assert!(run.status == 1 && run.stderr.contains("attested form `xyz`"), "{}", run.stderr);
}

#[test]
fn rows_that_print_alike_show_their_structure() {
    let text = printed("tableau examples/devoicing.ot strumpfband");
    assert!(
        text.contains("strumpfbant (m coda)") && text.contains("strumpfbant (m onset)"),
        "{text}"
    );
}

#[test]
fn free_constraints_move_among_the_others() {
    let typology =
        |options| printed(&format!("typology examples/cv.ot V VC CVC --format json {options}"));
    assert_eq!(typology("--free 'Onset, Max'"), typology("--fixed 'NoCoda >> Dep-V >> Dep-C'"));
    assert_ne!(typology("--free 'Onset, Max'"), typology(""));
    let run = Folder::new().run("typology examples/cv.ot V --free 'Onset >> Max'");
    assert!(run.status == 2 && run.stderr.contains("with commas"), "{}", run.stderr);
}

#[test]
fn too_many_contenders_are_refused_with_the_option_that_narrows_them() {
    let call = format!("contenders {MEDIUM} 's t r a j k' --max-states 40000");
    let run = Folder::new().run(&call);
    assert!(run.status == 2 && run.stderr.contains("--free"), "{}", run.stderr);
    assert!(printed(&format!("{call} --free 'Max, NoCoda'")).contains("sət.raj.kə"));
}

#[test]
fn a_ranking_found_among_all_candidates_derives_the_data() {
    let (folder, data) = (Folder::new(), "examples/adaptation.tsv");
    let found: Value =
        folder.run(&format!("rank {MEDIUM} {data} --format json")).stdout.parse().unwrap();
    assert!(found["complete"] == true && found["arguments"].as_array().unwrap().len() > 8);
    let ranking = found["ranking"].as_str().unwrap();
    let check: Value = folder
        .run(&format!("check {MEDIUM} {data} --ranking '{ranking}' --format json"))
        .stdout
        .parse()
        .unwrap();
    assert_eq!(check["failed"], 0);
    assert!(
        check["results"]
            .as_array()
            .unwrap()
            .iter()
            .all(|one| one["conditions"] == Value::Array(Vec::new()))
    );
}

#[test]
fn a_ranking_is_given_even_if_its_arguments_pass_a_limit() {
    let (folder, segments) = (Folder::new(), Vec::from_iter((0..65).map(|n| format!("s{n}"))));
    let pair = |s: &String| format!("markedness *{s} = {s}\nfaithfulness Max-{s} = {s}:0\n");
    let constraints = String::from_iter(segments.iter().map(pair));
    folder.write(
        "many.ot",
        format!("segments {}\ngen = (same | seg:0)*\n{constraints}", segments.join(" ")),
    );
    folder.write("data.csv", "input,form\ns1 s2 s3 s4 s5 s6 s7,s1s2\n");
    let rank = |options| folder.run(&format!("rank many.ot data.csv {options}")).stdout;
    assert!(rank("--max-results 50").contains("arguments are not complete"));
    assert!(rank("").contains("Max-s1 >> *s1") && !rank("").contains("not complete"));
    let found: Value = rank("--max-results 50 --format json").parse().unwrap();
    assert!(found["consistent"] == true && found["complete"] == false);
    let call = format!(
        "check many.ot data.csv --strict --ranking '{}'",
        found["ranking"].as_str().unwrap()
    );
    assert_eq!(folder.run(&call).status, 0);
}
