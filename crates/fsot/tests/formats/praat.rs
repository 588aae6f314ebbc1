use fsot::formats::{DataFile, TableauFormat};

use crate::{assert_refused, read, summary};

const GRAMMAR: &str = r#"File type = "ooTextFile"
Object class = "OTGrammar 2"

<OptimalityTheory>
0 ! leak
3 constraints
constraint [1]: "Max" 90 90 1 ! "Max" 7
constraint [2]: "N\s{O}C\s{ODA}" 80 1e2 1
constraint [3]: "Dep!" 90 90 1

1 fixed rankings
   2 3

1 tableaus
input [1]: "paʃ" 2
   candidate [1]: """pa" 1 0 0
   candidate [2]: "paʃ" 0 1 0
"#;

#[test]
fn every_version_and_encoding_gives_the_same_grammar() {
    let body =
        r#"3 "Max" 90 90 "NoCoda" 100 100 "Dep!" 90 90 1 2 3 1 "paʃ" 2 """pa" 1 0 0 "paʃ" 0 1 0"#;
    let files = [
        GRAMMAR.as_bytes().to_vec(),
        format!("\u{feff}{GRAMMAR}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        format!("\"ooTextFile\"\n\"OTGrammar 1\"\nstrategy = <OptimalityTheory>\n{body}").into(),
        format!("File type = \"ooTextFile short\"\r\"OTGrammar\"\r{body}").into(),
    ];
    for bytes in files {
        let file = read(bytes);
        assert_eq!(file.format, TableauFormat::Praat);
        assert_eq!(summary(&file.tableaux), ["paʃ: \"pa 0 (1, 0, 0); paʃ 0 (0, 1, 0)"]);
        assert!(file.tableaux.fixed.dominates(1, 2) && !file.tableaux.fixed.dominates(1, 0));
        assert_eq!(file.tableaux.ranking.unwrap().to_string(), "NoCoda >> Max + Dep!");
    }
}

#[test]
fn equal_values_and_weights_are_no_ranking() {
    assert_eq!(read(GRAMMAR.replace("1e2", "90")).tableaux.ranking, None);
    let weighted = read(GRAMMAR.replace("OptimalityTheory", "HarmonicGrammar"));
    assert_eq!(weighted.tableaux.ranking, None);
    assert!(weighted.warnings[0].message.contains("<HarmonicGrammar>"));
}

#[test]
fn an_error_names_the_line_and_what_was_expected() {
    let cases = [
        ("\"paʃ\" 2", "\"paʃ\" 3", "the file ends where a candidate in quotation marks should be"),
        ("\"paʃ\" 2", "\"paʃ\" 1", "t, line 17: `\"paʃ\"` stands after the end"),
        ("1 0 0", "1 0", "line 17: `\"paʃ\"` stands where a whole number of marks should be"),
        ("1 0 0", "1 0 -1", "line 16: `-1` stands where"),
        ("   2 3", "2 4", "a constraint's number from 1 to 3"),
        ("   2 3", "2 2", "line 12: the fixed rankings make a circle"),
        ("1 tableaus", "99999999999 tableaus", "more than 1048576 tableaux"),
        ("OTGrammar 2", "TextGrid", "this is a Praat `TextGrid`, not an OTGrammar"),
        ("OTGrammar 2", "PairDistribution", "has frequencies but no marks"),
    ];
    for (old, new, expected) in cases {
        assert_refused(GRAMMAR.replace(old, new), expected);
    }
    assert_refused("ooBinaryFile\x0bOTGrammar 2\0", "Save as text file");
}

#[test]
fn a_pair_distribution_gives_the_frequencies() {
    let long = "File type = \"ooTextFile\"\nObject class = \"PairDistribution\"\npairs: size = 3\n\
        pairs [1]:\n string1 = \"paʃ\"\n string2 = \"paʃ\"\n weight = 70.5\n\
        \"paʃ\" \"\"\"pa\" 29.5\n\"paʃ\" \"unheard\" 0\n";
    let pairs = DataFile::new("d", long.as_bytes(), None).unwrap();
    assert_eq!(pairs.lines, [5, 8]);
    let mut file = read(GRAMMAR);
    file.attest(&pairs).unwrap();
    assert_eq!(summary(&file.tableaux), ["paʃ: \"pa 29.5 (1, 0, 0); paʃ 70.5 (0, 1, 0)"]);
}
