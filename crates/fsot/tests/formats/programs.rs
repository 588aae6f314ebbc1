//! Other programs accept what we write.

use std::fs;
use std::path::Path;
use std::process::Command;

use fsot::analysis::Layout;
use fsot::formats::{DataFile, LayoutFormat, TableauFile, TableauFormat};

use crate::{AWKWARD, AWKWARD_RANKING, random, random_table, ranked};

fn run(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).current_dir(folder).output();
    let output = output.unwrap_or_else(|cause| panic!("cannot run {program}: {cause}"));
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{printed}{}", String::from_utf8_lossy(&output.stderr));
    printed
}

fn praat(folder: &Path, script: &str) -> String {
    fs::write(folder.join("script.praat"), script).unwrap();
    run(folder, "praat_nogui", &["--no-pref-files", "--run", "script.praat"])
}

#[test]
#[ignore = "needs Praat"]
fn praat_opens_our_grammars_and_picks_the_same_winners() {
    let folder = tempfile::tempdir().unwrap();
    let script = "Read from file: \"ours\"\n\
        tableaux = Get number of tableaus\n\
        for t to tableaux\n\
        winner = Get winner: t\n\
        input$ = Get input: t\n\
        form$ = Get candidate: t, winner\n\
        appendInfoLine: input$, \",\", form$\n\
        endfor\n";
    let mut next = random(9);
    for ranking in ["C >> A >> D >> B", "C >> A + B >> D", "D, C >> B, A"] {
        let mut tableaux = ranked(&random_table(&mut next, 100), ranking);
        assert!(tableaux.fixed.insert(2, 1));
        fs::write(folder.path().join("ours"), tableaux.export(TableauFormat::Praat).unwrap())
            .unwrap();
        let ours = Layout::new(&tableaux).unwrap().render(LayoutFormat::Csv).unwrap();
        let (ours, theirs) = (String::from_utf8(ours).unwrap(), praat(folder.path(), script));
        assert_eq!(theirs.lines().count(), 100);
        // Among rows that tie, Praat picks one by chance.
        theirs.lines().for_each(|line| assert!(ours.contains(&format!("\n{line},☞")), "{line}"));
    }
}

#[test]
#[ignore = "needs Praat"]
fn awkward_text_survives_being_saved_again_by_praat() {
    let folder = tempfile::tempdir().unwrap();
    let (path, tableaux) = (folder.path(), ranked(AWKWARD, AWKWARD_RANKING));
    for format in [TableauFormat::Praat, TableauFormat::PairDistribution] {
        fs::write(path.join("ours"), tableaux.export(format).unwrap()).unwrap();
        praat(path, &format!("Read from file: \"ours\"\nSave as text file: \"{format}\"\n"));
    }
    let mut file = TableauFile::load(path.join("praat"), None).unwrap();
    file.attest(&DataFile::load(path.join("pair-distribution"), None).unwrap()).unwrap();
    assert_eq!(file.tableaux.constraints, tableaux.constraints);
    assert_eq!(file.tableaux.tableaux, tableaux.tableaux);
}

#[test]
#[ignore = "needs Praat"]
fn praats_metrical_grammar_is_read_whole() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"Create metrics grammar: "Equal", "FtNonfinal", "no", "no", "no", "Nonfinal", "yes", "no", "no"
        Save as text file: "metrics""#;
    praat(folder.path(), script);
    let file = TableauFile::load(folder.path().join("metrics"), None).unwrap().tableaux;
    let rows: usize = file.tableaux.iter().map(|tableau| tableau.rows.len()).sum();
    assert_eq!((file.constraints.len(), file.tableaux.len(), rows), (12, 62, 15_344));
}

/// Compiles a tableau, plain and comparative, from `tableau.src` to `tableau.pdf`.
fn assert_compiles(format: LayoutFormat, program: &str, arguments: &[&str]) {
    let layout = Layout::new(&ranked(AWKWARD, AWKWARD_RANKING)).unwrap();
    for layout in [layout.clone(), layout.comparative()] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("tableau.src"), layout.render(format).unwrap()).unwrap();
        run(folder.path(), program, arguments);
        assert!(fs::read(folder.path().join("tableau.pdf")).unwrap().starts_with(b"%PDF"));
    }
}

#[test]
#[ignore = "needs XeLaTeX"]
fn latex_compiles() {
    assert_compiles(LayoutFormat::Latex, "xelatex", &["-interaction=nonstopmode", "tableau.src"]);
}

#[test]
#[ignore = "needs Python's typst package"]
fn typst_compiles() {
    let script = "import typst; typst.compile('tableau.src', output='tableau.pdf')";
    assert_compiles(LayoutFormat::Typst, "python3", &["-c", script]);
}
