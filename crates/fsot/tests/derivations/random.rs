//! Random serial, stratal and directional grammars against brute force.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use fastrand::Rng;
use fsot::analysis::{Algorithm, Condition, Datum, Rivals, Source, Verdict};
use fsot::{Deriver, ErrorKind, Grammar, Limits};

use crate::compile;
use crate::oracle::{Case, Form, MAX_STEPS, Ranking, all_rankings, best};
use crate::seeds::seeds;

type Rows = Vec<(Form, Vec<Vec<usize>>)>;

/// A random case, with the tableaux and the winners that brute force has needed so far.
struct Trial {
    case: Case,
    random: Rng,
    tableaux: RefCell<HashMap<Form, Rows>>,
    winners: RefCell<HashMap<(Ranking, Form), BTreeSet<Form>>>,
}

impl Trial {
    /// The seeds go through every mixture of steps, strata and directions.
    fn new(seed: u64, constraints: usize) -> Self {
        let (mut random, kind) = (Rng::with_seed(seed), seed % 7 + 1);
        let strata = 1 + usize::from(kind & 2 > 0);
        let case =
            Case::new(&mut random, (kind & 1 > 0, strata, kind & 4 > 0), constraints + 1 - strata);
        Self { case, random, tableaux: RefCell::default(), winners: RefCell::default() }
    }

    /// Without steps a word has far more candidates, and grows at each stratum.
    fn inputs(&mut self, count: usize) -> Vec<Form> {
        let most = if self.case.is_serial() { 5 } else { 5 - self.case.strata * 3 / 2 };
        let word = |random: &mut Rng| {
            (0..random.usize(1..=most)).map(|_| if random.bool() { 'a' } else { 'b' }).collect()
        };
        Vec::from_iter(BTreeSet::from_iter((0..count).map(|_| word(&mut self.random))))
    }

    /// A ranking for each stratum, in every way.
    fn grammars(&self) -> Vec<Vec<Ranking>> {
        let each = all_rankings(self.case.constraints.len());
        let longer = |so_far: Vec<Ranking>| {
            Vec::from_iter(each.iter().map(|own| [&so_far[..], std::slice::from_ref(own)].concat()))
        };
        (0..self.case.strata)
            .fold(vec![Vec::new()], |all, _| all.into_iter().flat_map(longer).collect())
    }

    fn rankings(&mut self) -> Vec<Ranking> {
        let all = self.grammars();
        all[self.random.usize(..all.len())].clone()
    }

    /// With `free`, that many of the highest constraints are unranked.
    fn grammar(&self, rankings: &[Ranking], free: usize) -> Grammar {
        let written = |ranking: &Ranking| {
            let names = Vec::from_iter(ranking.iter().map(|&c| &*self.case.constraints[c].name));
            names.join(" >> ").replacen(" >> ", ", ", free.saturating_sub(1))
        };
        self.compile(&Vec::from_iter(rankings.iter().map(written)))
    }

    fn compile(&self, levels: &[String]) -> Grammar {
        let mut limits = Limits::default();
        limits.steps = Some(MAX_STEPS);
        compile(&self.case.text(levels)).with_limits(limits)
    }

    fn with_rows<T>(&self, input: &str, work: impl FnOnce(&Rows) -> T) -> T {
        work(
            self.tableaux
                .borrow_mut()
                .entry(input.to_owned())
                .or_insert_with(|| self.case.tableau(input)),
        )
    }

    fn forms(&self, input: &str, rankings: &[Ranking]) -> Option<BTreeSet<Form>> {
        self.case.derive(input, |level, form| {
            let cost = |scores: &[Vec<usize>]| {
                Vec::from_iter(rankings[level].iter().map(|&c| scores[c].clone()))
            };
            let mut known = self.winners.borrow_mut();
            known
                .entry((rankings[level].clone(), form.to_owned()))
                .or_insert_with(|| self.with_rows(form, |rows| best(rows, cost)))
                .clone()
        })
    }

    /// The rankings as one of the source's constraints.
    fn flat(&self, source: &Source, rankings: &[Ranking]) -> Vec<usize> {
        let place = |level: usize, c: usize| {
            let prefix =
                if self.case.strata > 1 { format!("L{}:", level + 1) } else { String::new() };
            let name = prefix + &self.case.constraints[c].name;
            source.constraints().iter().position(|own| own.name == name).unwrap()
        };
        rankings
            .iter()
            .enumerate()
            .flat_map(|(level, own)| own.iter().map(move |&c| place(level, c)))
            .collect()
    }

    /// Whether steps that each improve lead from `input` to `form`, if that is found in time.
    fn improves_to(
        &self,
        input: &str,
        form: &str,
        ranking: &Ranking,
        steps: usize,
    ) -> Option<bool> {
        let cost =
            |scores: &[Vec<usize>]| Vec::from_iter(ranking.iter().map(|&c| scores[c].clone()));
        let better: Vec<Form> = self.with_rows(input, |rows| {
            rows.iter()
                .filter(|row| cost(&row.1) < cost(&rows[0].1))
                .map(|row| row.0.clone())
                .collect()
        });
        better.iter().try_fold(false, |has, next| {
            Some(
                has || next == form
                    || self.improves_to(next, form, ranking, steps.checked_sub(1)?)?,
            )
        })
    }
}

/// The forms by each of the engine's ways, which must agree. None if the input fails.
fn derived(grammar: &Grammar, deriver: &mut Deriver, input: &str) -> Option<BTreeSet<Form>> {
    let forms = |derivation: fsot::Derivation| derivation.winners().forms(10_000);
    let found = [
        grammar.derive(input).and_then(forms),
        deriver.derive(input).and_then(forms),
        deriver.forms(input, 10_000),
    ];
    let [plain, cached, quick] = found.map(|own| {
        own.inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Input, "{error}")).ok()
    });
    assert!(plain == cached && plain == quick, "{input}: {plain:?} {cached:?} {quick:?}");
    plain.map(|own| own.items.into_iter().collect())
}

fn meets(ranking: &[usize], conditions: &[Condition]) -> bool {
    let place = |c: usize| ranking.iter().position(|&own| own == c);
    conditions.iter().all(|own| {
        own.higher().into_iter().map(place).min() < own.lower().into_iter().map(place).min()
    })
}

#[test]
fn derivations_under_total_and_partial_rankings() {
    let (mut changed, mut varied) = (0, 0);
    for seed in seeds(49) {
        let mut trial = Trial::new(seed, 4);
        let (rankings, free) = (trial.rankings(), if seed % 3 == 0 { 3 } else { 0 });
        let grammar = trial.grammar(&rankings, free);
        let fits =
            |other: &Vec<Ranking>| other.iter().zip(&rankings).all(|(a, b)| a[free..] == b[free..]);
        let (fitting, mut deriver) =
            (Vec::from_iter(trial.grammars().into_iter().filter(fits)), Deriver::new(&grammar));
        for input in trial.inputs(5) {
            let each: Option<BTreeSet<_>> =
                fitting.iter().map(|own| trial.forms(&input, own)).collect();
            varied += usize::from(each.as_ref().is_some_and(|each| each.len() > 1));
            let expected = each.map(|each| each.into_iter().flatten().collect::<BTreeSet<_>>());
            assert_eq!(
                derived(&grammar, &mut deriver, &input),
                expected,
                "{seed}: {input}\n{}",
                grammar.files()[0].1
            );
            changed += usize::from(expected.is_some_and(|forms| !forms.contains(&input)));
        }
    }
    assert!(changed > 20 && varied > 4, "{changed} {varied}");
}

#[test]
fn derivations_under_weights() {
    for seed in seeds(70).filter(|seed| seed % 7 < 3) {
        let mut trial = Trial::new(seed, 5);
        let count = trial.case.constraints.len();
        let weights = Vec::from_iter(
            (0..trial.case.strata)
                .map(|_| Vec::from_iter((0..count).map(|_| trial.random.usize(1..5)))),
        );
        let written = |own: &Vec<usize>| {
            format!(
                "weights {}",
                Vec::from_iter(
                    own.iter().enumerate().map(|(c, weight)| format!("C{c} 0.{weight}"))
                )
                .join(", ")
            )
        };
        let grammar = trial.compile(&Vec::from_iter(weights.iter().map(written)));
        let mut deriver = Deriver::new(&grammar);
        for input in trial.inputs(5) {
            let expected = trial.case.derive(&input, |level, form| {
                let cost = |scores: &[Vec<usize>]| {
                    scores
                        .iter()
                        .zip(&weights[level])
                        .map(|(own, weight)| own[0] * weight)
                        .sum::<usize>()
                };
                trial.with_rows(form, |rows| best(rows, cost))
            });
            assert_eq!(derived(&grammar, &mut deriver, &input), expected, "{seed}: {input}");
        }
    }
}

#[test]
fn typologies_have_each_ranking_in_its_own_language() {
    let mut with_alternatives = 0;
    for seed in seeds(70) {
        let mut trial = Trial::new(seed, 4);
        let (rankings, mut inputs, all) = (trial.rankings(), trial.inputs(4), trial.grammars());
        let source = Source::from_grammar(&trial.grammar(&rankings, 0)).with_form_limit(10_000);
        let found = source.typology(&inputs);
        inputs.retain(|input| all.iter().all(|own| trial.forms(input, own).is_some()));
        let Ok(typology) = found else {
            assert_eq!(inputs, [""; 0], "{seed}");
            continue;
        };
        assert!(typology.inputs.iter().map(|own| &own.input).eq(&inputs), "{seed}");
        let mut counts = BTreeMap::new();
        for rankings in &all {
            let flat = trial.flat(&source, rankings);
            let has = |&at: &usize| {
                let language = &typology.languages[at];
                language
                    .alternatives
                    .iter()
                    .chain([&language.conditions])
                    .any(|own| meets(&flat, own))
            };
            let [at] = Vec::from_iter((0..typology.languages.len()).filter(has))[..] else {
                panic!("{seed}: {rankings:?}")
            };
            *counts.entry(at).or_insert(0_u32) += 1;
            for (own, &winner) in typology.inputs.iter().zip(&typology.languages[at].winners) {
                assert_eq!(
                    Some(own.contenders[winner].forms.iter().cloned().collect()),
                    trial.forms(&own.input, rankings),
                    "{seed}"
                );
            }
        }
        assert!(
            typology
                .languages
                .iter()
                .map(|own| own.rankings.clone())
                .eq(counts.into_values().map(Into::into)),
            "{seed}"
        );
        assert_eq!(
            BTreeSet::from_iter(typology.languages.iter().map(|own| &own.winners)).len(),
            typology.languages.len()
        );
        with_alternatives +=
            typology.languages.iter().filter(|own| !own.alternatives.is_empty()).count();
    }
    assert!(with_alternatives > 0, "{with_alternatives}");
}

#[test]
fn a_ranking_is_found_if_there_is_one() {
    let mut outcomes = [0, 0];
    for seed in seeds(70) {
        let mut trial = Trial::new(seed, 4);
        let (mut data, all) = (Vec::new(), trial.grammars());
        for input in trial.inputs(4) {
            // With only one form for each input, the data would seldom conflict.
            let forms = all.iter().filter_map(|own| trial.forms(&input, own)?.pop_first());
            let (forms, count) = (BTreeSet::from_iter(forms), 1 + usize::from(seed % 2 == 0));
            let forms = trial.random.choose_multiple(forms, count);
            data.extend(forms.iter().map(|form| Datum::new(&input, form)));
        }
        let source = Source::from_grammar(&trial.grammar(&all[0], 0));
        let derives = |own: &[Ranking], data: &[Datum]| {
            data.iter().all(|datum| {
                trial.forms(&datum.input, own).is_some_and(|forms| forms.contains(&datum.form))
            })
        };
        let can = |data: &[Datum]| all.iter().any(|own| derives(own, data));
        let algorithm = [Algorithm::Recursive, Algorithm::Biased, Algorithm::LowFaithfulness]
            [seed as usize % 3];
        let Some(inference) = (!data.is_empty()).then(|| source.rank(&data, algorithm).unwrap())
        else {
            continue;
        };
        let text = &source.grammar().unwrap().files()[0].1;
        assert_eq!(inference.conflict.is_none(), can(&data), "{seed}: {data:?}\n{text}");
        outcomes[usize::from(can(&data))] += 1;
        if let Some(conflict) = &inference.conflict {
            let without = |at: usize| [&conflict.data[..at], &conflict.data[at + 1..]].concat();
            assert!(
                !can(&conflict.data) && (0..conflict.data.len()).all(|at| can(&without(at))),
                "{seed}"
            );
            continue;
        }
        let arguments = Vec::from_iter(inference.arguments.iter().map(|own| own.condition.clone()));
        assert!(meets(&inference.strata.concat(), &arguments), "{seed}");
        assert!(
            all.iter()
                .all(|own| !meets(&trial.flat(&source, own), &arguments) || derives(own, &data)),
            "{seed}"
        );
        let reranked = source.with_ranking(&inference.ranking().unwrap()).unwrap();
        assert_eq!(reranked.check(&data).unwrap().failures(false), 0, "{seed}");
    }
    assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
}

#[test]
fn checks_and_tableaux_agree_with_the_derivation() {
    let mut with_paths = 0;
    // Paths are rare, and only grammars with steps and one stratum have them.
    for seed in seeds(105).filter(|seed| seed % 105 < 7 || matches!(seed % 7, 0 | 4)) {
        let mut trial = Trial::new(seed, 4);
        let rankings = trial.rankings();
        let source = Source::from_grammar(&trial.grammar(&rankings, 0));
        for input in trial.inputs(3) {
            let Some(forms) = trial.forms(&input, &rankings) else { continue };
            let others = BTreeSet::from_iter(
                trial.grammars().iter().filter_map(|own| trial.forms(&input, own)).flatten(),
            );
            let check = source
                .check(&Vec::from_iter(others.iter().take(8).map(|form| Datum::new(&input, form))))
                .unwrap();
            for ((datum, verdict), json) in
                check.verdicts.iter().zip(check.to_json(false)["results"].as_array().unwrap())
            {
                assert_eq!(verdict.passes(false), forms.contains(&datum.form), "{seed}: {json}");
                let claims_none =
                    json["reason"].as_str().unwrap().contains("no path of improvements");
                if matches!(verdict, Verdict::Strays(_))
                    && trial.case.strata == 1
                    && (claims_none || json["path"].is_array())
                {
                    assert_ne!(
                        trial.improves_to(&input, &datum.form, &rankings[0], 6),
                        Some(claims_none),
                        "{seed}: {datum:?}"
                    );
                    with_paths += 1;
                }
            }
            let layout = source
                .select(&[&input], Rivals::Brief(6), &[""; 0])
                .unwrap()
                .layout()
                .unwrap()
                .to_json();
            for tableau in layout["tableaux"].as_array().unwrap().iter().take(1) {
                let cost = |scores: &[Vec<usize>]| {
                    Vec::from_iter(rankings[0].iter().map(|&c| scores[c].clone()))
                };
                let winners = trial.with_rows(&input, |rows| best(rows, cost));
                let pointed = Vec::from_iter(
                    tableau["rows"].as_array().unwrap().iter().filter(|row| row["winner"] == true),
                );
                assert!(
                    pointed.len() == 1 && winners.contains(pointed[0]["form"].as_str().unwrap()),
                    "{seed}: {input}"
                );
            }
        }
    }
    assert!(with_paths > 5, "{with_paths}");
}
