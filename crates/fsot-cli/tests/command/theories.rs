//! Comparing one analysis under two theories.

use serde_json::Value;

use crate::Folder;

#[test]
fn the_second_theory_keeps_the_ranking_of_the_first() {
    let (folder, call) = (Folder::new(), "compare examples/clusters.ot --against-theory parallel");
    let differences = |options: &str| {
        let run = folder.run(&format!("{call} -w patka --format json {options}"));
        serde_json::from_str::<Value>(&run.stdout).unwrap()["differences"].clone()
    };
    assert_eq!(differences("")[0]["second"], serde_json::json!(["pa.ka", "pa.ta"]));
    assert_eq!(differences("--ranking 'Max(place) >> ...'"), serde_json::json!([]));
}

#[test]
fn a_comparison_without_a_meaning_is_refused() {
    let folder = Folder::new();
    folder.write("one.att", "0\t1\tV\tV\n1\n");
    for (call, cause) in [
        ("--against-theory parallel -w V", "parallel already"),
        ("--against-theory hg --free Max -w V", "add --languages"),
        ("one.att --languages -w V", "only one language"),
        ("one.att --against-theory hg -w V", "no theory"),
    ] {
        let run = folder.run(&format!("compare examples/cv.ot {call}"));
        assert!(run.status == 2 && run.stderr.contains(cause), "{call}: {run:?}");
    }
}
