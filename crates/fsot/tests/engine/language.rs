//! The parts of the language that random grammars do not reach.

use fsot::{FileAccess, Grammar, Loader};

use crate::{compile, example, marks, winners};

fn members(grammar: &Grammar, class: &str) -> String {
    Vec::from_iter(
        grammar.features(class).unwrap().segments.into_iter().map(|(segment, _)| segment),
    )
    .join(" ")
}

#[test]
fn inputs_are_split_at_spaces_then_by_longest_match() {
    let grammar = compile("segments t ʃ t͡ʃ tʃ pʰ aː a\ngen = same*\nshow \"-\" / seg _ seg");
    assert_eq!(winners(&grammar, "t͡ʃpʰaːtʃat ʃ"), ["t͡ʃ-pʰ-aː-tʃ-a-t-ʃ"]);
}

#[test]
fn either_normal_form_and_either_g_name_a_segment() {
    let grammar = compile("segments a\u{308} ɡ\ngen = same*\nmarkedness M = ä g");
    assert_eq!(winners(&grammar, "a\u{308}g\u{a0}äɡ"), ["äɡäɡ"]);
    assert_eq!(marks(&grammar, "ägäg", "a\u{308}gäg"), [2]);
}

#[test]
fn quotes_make_segments_of_operators() {
    let grammar = compile(
        "segments a \"?\" \"a:\" \"0\" \"//\" \"\"\"\"\ngen = (same | \"0\":\"?\")*\nmarkedness M = \"0\" | \"a:\" \"?\" | “//” // comment",
    );
    assert_eq!(winners(&grammar, "a0a:\""), ["a?a:\""]);
    assert_eq!(marks(&grammar, "a:?//", "a:?//"), [2]);
}

#[test]
fn no_keyword_is_reserved() {
    let words = "over unless before after each as for in on use gen show scale same any seg none root change capitals";
    for word in words.split(' ') {
        for declaration in
            [format!("segments a b\nclass {word} = b"), format!("segments a b\nlet {word} = b")]
        {
            let grammar = compile(&format!(
                "{declaration}\nuse faithfulness\nmarkedness {word} = a {word} a / {word} _\nranking Max >> Dep >> Ident >> {word}"
            ));
            assert_eq!(marks(&grammar, "baba", "baba"), [0, 0, 0, 1], "{word}");
        }
    }
}

#[test]
fn names_may_hold_underscores_and_contexts_need_no_spaces() {
    let grammar = compile(
        "segments a i t\nclass front_vowel = i\ngen = same*\nmarkedness A = t/front_vowel _a\nmarkedness B=t/#_,a_#\nmarkedness C = t(a|i)+",
    );
    assert_eq!(marks(&grammar, "titat", "titat"), [1, 2, 2]);
}

#[test]
fn a_constraint_may_have_any_name() {
    let names = ["*[+voi]/_#", "Ident(voice)", "A,B", "A+B", "a>>b", "<script>", "M=N", "{x}"];
    let defined = String::from_iter(names.map(|name| format!("markedness {name} = a\n")));
    let grammar = compile(&format!(
        "segments a\n{defined}ranking {} // why not\n  >> ...",
        names[2..].join(" >> ")
    ));
    assert_eq!(grammar.ranking().names(), [&names[2..], &names[..2]].concat());
}

#[test]
fn the_dots_stand_for_the_rest_in_the_files_order() {
    let grammar = compile(
        "segments a\nmarkedness A = a\nmarkedness B = a\nmarkedness C = a\nmarkedness D = a\nranking C >> B >> A",
    );
    let reranked = |ranking| grammar.with_ranking(ranking).unwrap().ranking().to_string();
    assert_eq!(reranked("B >> ..."), "B >> C >> A >> D");
    assert_eq!(reranked("... >> C"), "B >> A >> D >> C");
    assert_eq!(reranked("{A, D}>>B+C"), "A, D >> B + C");
    assert_eq!(reranked("A >> B; C >> D; A >> D"), "A >> B; A, C >> D");
}

#[test]
fn a_partial_ranking_gives_the_winners_of_all_that_fit() {
    let grammar = example("cv").with_ranking("Onset >> NoCoda >> Max, Dep-V >> Dep-C").unwrap();
    assert_eq!(winners(&grammar, "CVC"), ["CV", "CV.CV"]);
}

#[test]
fn scales_keep_their_order_and_can_be_interleaved() {
    let grammar =
        compile("segments a b c\nscale S = a >> b >> c\nstringency T = a >> b\nmarkedness M = a");
    assert_eq!(grammar.ranking().to_string(), "S/a >> S/b >> S/c >> T/a >> T/b >> M");
    let mixed = grammar.with_ranking("S/a >> M >> T/b >> T/a >> S/b, S/c").unwrap();
    assert!(
        mixed.ranking().order().is_total()
            && mixed.fixed().dominates(0, 5)
            && !mixed.fixed().dominates(3, 2)
    );
    assert!(
        grammar.with_ranking("S/b >> S/a").unwrap_err().to_string().contains("keep their order")
    );
}

#[test]
fn ipa_features_follow_diacritics() {
    let grammar = compile("segments p pʰ b t̪ t͡ʃ dʒ g kʷ n̩ r ɾ a æ ã aː i̯ ç");
    assert_eq!(members(&grammar, "[+voice -son]"), "b dʒ g");
    assert_eq!(members(&grammar, "[+sg] [+round] [+delrel]"), "pʰ t͡ʃ dʒ kʷ");
    assert_eq!(members(&grammar, "[+syl]"), "n̩ a æ ã aː");
    assert_eq!(members(&grammar, "[+nasal, −cons] [+long] [+tap] [+low +front]"), "ɾ æ ã aː");
    assert_eq!(members(&grammar, "[+dorsal +cons]"), "g kʷ ç");
}

#[test]
fn a_table_of_ones_own_replaces_the_ipa_unless_that_is_named() {
    let table = "features voice ATR\n  P - 0\n  B + 0\n  a + +\n";
    let own = compile(&format!("{table}gen = (same | change(voi))*\nmarkedness M = [+voice 0ATR]"));
    assert_eq!(
        (winners(&own, "aB"), own.features("a").unwrap().features.len()),
        (vec!["aP".to_owned()], 2)
    );
    let both = compile(&format!(
        "segments B a i\n{table}features ipa\nfeature nasal = B\nnode N = voice nasal"
    ));
    assert_eq!(
        (members(&both, "[+tense]"), members(&both, "[+syl]"), members(&both, "[+nas]")),
        ("a i".into(), "a i".into(), "B".into())
    );
}

#[test]
fn a_table_of_features_reads_the_same_however_it_is_saved() {
    let tables = [
        "ipa,voice,nasal\nP,-,0\nB,+,+",
        "\tvoice\tnasal\t\nP\t\u{2212}\t\t\n\nB\t+\t+\t\n",
        "```\nnasal;sound;voice;note\n0;P;-;as in pin\n+;B;+;\n```",
        "My table,,,\n,,\"voice\",nasal\n,P,-\n,B,+,+",
    ];
    for table in tables {
        let mut loader = Loader::default();
        loader.access = FileAccess::Given(vec![("t.csv".into(), table.into())]);
        let grammar = loader.compile("features \"t.csv\"", "g.ot").unwrap();
        assert_eq!(
            [members(&grammar, "[-voice 0nasal]"), members(&grammar, "[+voice +nasal]")],
            ["P", "B"]
        );
        assert_eq!(grammar.features("seg").unwrap().features.len(), 2);
    }
}

#[test]
fn a_change_fills_in_either_value_and_takes_redundant_features_along() {
    let pairs = |declarations, change| {
        let pairs = compile(declarations).features(change).unwrap().pairs.unwrap();
        Vec::from_iter(pairs.iter().map(|(input, output)| format!("{input}{output}"))).join(" ")
    };
    assert_eq!(pairs("features round\n I 0\n i -\n y +", "[change(round) I:seg]"), "Ii Iy");
    assert_eq!(pairs("segments i y e", "change(round)"), "iy yi");
    assert_eq!(pairs("segments b m p", "change(nasal)"), "bm mb");
    assert_eq!(pairs("segments d ð t", "change(continuant)"), "dð ðd");
}

#[test]
fn spaces_among_arguments_do_not_make_another_constraint() {
    let reranked = example("harmony").with_ranking("Spread >> Ident( ATR, root ) >> ...").unwrap();
    assert_eq!(
        reranked.ranking().to_string(),
        "Spread >> Ident(ATR,root) >> *[+low,+ATR] >> Ident(ATR)"
    );
}

#[test]
fn gen_may_change_a_whole_node() {
    let grammar = compile(
        "segments m n ŋ p t k a\nuse faithfulness\nuse segmental\ngen = (same | [change(place) nasal])*\nranking Agree(place,consonant) >> Ident(place)",
    );
    assert_eq!(winners(&grammar, "anpankamt"), ["ampaŋkant"]);
}

#[test]
fn a_variable_lasts_for_its_statement_or_its_let() {
    let count = |statements: &str| {
        compile(&format!("segments p b\n{statements}"))
            .candidates("pb")
            .ok()
            .map(|all| all.count().unwrap().to_string())
    };
    assert_eq!(count("gen = seg:[αvoice]*").unwrap(), "2");
    assert_eq!(count("let kept = [αvoice]:[αvoice]\ngen = kept*").unwrap(), "1");
    assert_eq!(count("gen = [αvoice]:[αvoice]*"), None);
}

#[test]
fn lexical_stress_is_typed_and_seen() {
    let grammar = compile(
        "segments t a aː\nuse stress\nuse faithfulness\ngen = same*\nread \"◌́\" as primary\nread \"ˈ\" as primary before vowel
ranking Ident(stress) >> Onset >> Align-L(stressed) >> Align-R(secondary)",
    );
    for input in ["tatáːta", "taˈtaːta", "tataː[primary]ta"] {
        assert_eq!(winners(&grammar, input), ["ta.táː.ta"]);
    }
    assert_eq!(winners(&grammar, "tataːta"), ["tá.taː.ta"]);
}

#[test]
fn a_form_as_heard_leaves_its_structure_open() {
    let grammar = example("finnish");
    let count = |form| {
        grammar
            .candidates("kala")
            .unwrap()
            .with_form(form)
            .unwrap()
            .count()
            .unwrap()
            .to_u64()
            .unwrap()
    };
    assert_eq!(
        [count("(ká.la)"), count("ká.la"), count("[ká.la]"), count("kála"), count("kálo")],
        [1, 1, 3, 3, 0]
    );
}

#[test]
fn infinite_winners_say_what_repeats() {
    let grammar = example("cv").with_ranking("Onset >> NoCoda >> Max").unwrap();
    let derivation = grammar.derive("CV").unwrap();
    assert!(derivation.winners().count().unwrap().is_infinite());
    let mut repeated = Vec::from_iter(
        derivation
            .winners()
            .repeating()
            .unwrap()
            .unwrap()
            .split_inclusive(']')
            .map(|part| part.trim().to_owned()),
    );
    repeated.sort();
    assert_eq!(repeated, ["[0:C onset]", "[0:V nucleus]"]);
    assert_eq!(derivation.winners().forms(3).unwrap().items, ["CV", "CV.CV", "CV.CV.CV"]);
}

#[test]
fn alignment_is_exact_when_insertion_is_free() {
    let grammar = compile("segments a b\ngen = (same | 0:a)*\nmarkedness Align = a before each b");
    let derivation = grammar.derive("abb").unwrap();
    assert_eq!(derivation.optima()[0].violations[..], [2]);
    assert_eq!(derivation.winners().forms(3).unwrap().items, ["abb", "abba", "abbaa"]);
}

#[test]
fn sets_of_inputs() {
    let grammar = example("cv");
    assert_eq!(grammar.inputs_up_to(2).unwrap(), ["C", "V", "CC", "CV", "VC", "VV"]);
    assert_eq!(grammar.inputs_matching("C? V C?").unwrap(), ["V", "CV", "VC", "CVC"]);
    assert_eq!(compile("segments t s ts").inputs_matching("t s | ts").unwrap(), ["ts", "t s"]);
    assert!(grammar.inputs_warning().is_none() && example("mende").inputs_warning().is_some());
    assert!(grammar.inputs_matching("C*").is_err() && grammar.inputs_up_to(60).is_err());
}

#[test]
fn files_are_used_once_and_can_be_carried_along() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    std::fs::create_dir(folder.path().join("own")).unwrap();
    write("table.csv", "\u{feff}My features;;\r\n\r\nsegment;voice;nasal\r\nP;-;\r\nB;+;\r\n");
    write(
        "base.ot",
        "use \"own/main.ot\"\nfeatures \"table.csv\"\ngen = seg:seg*\nmarkedness M = B\nfaithfulness F = [!same]\nranking F >> M",
    );
    write(
        "own/main.ot",
        "use \"../base.ot\"\nuse \"./../base.ot\"\nmarkedness M = [-voice]\nranking M >> F",
    );
    let main = folder.path().join("own/main.ot");
    let grammar = Grammar::load(&main).unwrap();
    assert_eq!(winners(&grammar, "PB"), ["BB"]);

    let mut loader = Loader::default();
    loader.access = FileAccess::Within(folder.path().join("own"));
    assert!(loader.load(&main).unwrap_err().to_string().contains("not in the grammar's folder"));
    let files = grammar.files();
    folder.close().unwrap();
    loader.access = FileAccess::Given(files.clone());
    assert_eq!(winners(&loader.compile(&files[0].1, &files[0].0).unwrap(), "PB"), ["BB"]);
}
