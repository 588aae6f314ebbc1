//! The linear programs against elimination of variables, and grammars against their own lists.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::analysis::{Datum, Row, Source, Tableau, Tableaux, Typology};
use crate::seeds::seeds;
use crate::{Constraint, ConstraintKind, Grammar, Theory, Weights};

/// Factors of the weights, and last what their weighted sum must reach.
type Inequality = Vec<i128>;

/// Fourier and Motzkin's elimination of the first `count` variables.
fn eliminate(mut all: BTreeSet<Inequality>, count: usize) -> BTreeSet<Inequality> {
    for at in 0..count {
        let (rest, mut next): (Vec<_>, Vec<_>) = all.into_iter().partition(|row| row[at] != 0);
        for low in rest.iter().filter(|row| row[at] > 0) {
            for high in rest.iter().filter(|row| row[at] < 0) {
                let sum =
                    Vec::from_iter(low.iter().zip(high).map(|(a, b)| b * low[at] - a * high[at]));
                let common = sum.iter().fold(0, |a, &b| num_integer::gcd(a, b)).max(1);
                next.push(sum.iter().map(|cell| cell / common).collect());
            }
        }
        all = next.into_iter().collect();
    }
    all
}

/// The least sum of weights, each at least 1, under which each pair's first beats its second by 1.
fn least_sum(source: &Source, pairs: &[(&[u64], &[u64])]) -> Option<f64> {
    let count = source.constraints().len();
    let row = |factor: &dyn Fn(usize) -> i128| (0..count).map(factor).chain([0, 1]).collect();
    let mut all = BTreeSet::from([[vec![-1; count], vec![1, 0]].concat()]);
    all.extend(
        pairs.iter().map(|(own, rival)| row(&|c| i128::from(rival[c]) - i128::from(own[c]))),
    );
    for low in 0..count {
        all.insert(row(&|c| (c == low).into()));
        let outweighs = |&high: &usize| row(&|c| i128::from(c == high) - i128::from(c == low));
        all.extend(source.fixed().above(low).iter().map(outweighs));
    }
    let bounds = eliminate(all, count);
    let is_possible = bounds.iter().all(|row| row[count] > 0 || row[count + 1] <= 0);
    let sums = bounds
        .iter()
        .filter(|row| row[count] > 0)
        .map(|row| row[count + 1] as f64 / row[count] as f64);
    is_possible.then(|| sums.fold(0.0, f64::max))
}

/// Three constraints and three inputs. Some forms have several rows, as with hidden structure.
fn random_tableaux(random: &mut Rng) -> (Source, Vec<Tableau>) {
    let constraints = ["A", "B", "C"].map(|name| Constraint::new(name, ConstraintKind::Markedness));
    let tableaux = ["x", "y", "z"].map(|input| {
        let row = |_| {
            let marks = (0..3).map(|_| random.u64(..5)).collect();
            Row::new(random.char('a'..='c'), marks, 0.0)
        };
        Tableau::new(input, (0..5).map(row).collect())
    });
    let source =
        Source::from_tableaux(Tableaux::new(constraints.into(), tableaux.to_vec())).unwrap();
    let source = source.with_theory(Theory::Hg).unwrap();
    (
        if random.usize(..3) == 0 { source.with_fixed("B >> A").unwrap() } else { source },
        tableaux.into(),
    )
}

/// Every way to take one item from each list.
fn combinations<T: Clone>(lists: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.into_iter().fold(vec![Vec::new()], |so_far, list| {
        let longer = |own: &Vec<T>| {
            Vec::from_iter(list.iter().map(|item| [&own[..], std::slice::from_ref(item)].concat()))
        };
        so_far.iter().flat_map(longer).collect()
    })
}

fn marks_of_languages(typology: &Typology) -> Vec<Vec<Vec<u64>>> {
    let marks = |(&winner, input): (&usize, &crate::analysis::Contenders)| {
        input.contenders[winner].violations.to_vec()
    };
    typology
        .languages
        .iter()
        .map(|own| own.winners.iter().zip(&typology.inputs).map(marks).collect())
        .collect()
}

fn winning_forms(source: &Source, weights: &Weights, input: &str) -> BTreeSet<String> {
    let weighed = source.with_weights(&weights.to_string()).unwrap();
    let ties = weighed.most_harmonic(&weighed.pool(input).unwrap()).unwrap();
    ties.iter().flat_map(|tie| tie.pool.forms(1_000).unwrap().0).collect()
}

/// Each language and each contender must win under its own weights.
fn assert_weights_derive(source: &Source, typology: &Typology) {
    for (at, input) in typology.inputs.iter().enumerate() {
        let own = input.contenders.iter().map(|own| (own, &own.weights));
        let chosen =
            typology.languages.iter().map(|own| (&input.contenders[own.winners[at]], &own.weights));
        for (winner, weights) in own.chain(chosen) {
            let forms = winning_forms(source, weights.as_ref().unwrap(), &input.input);
            assert_eq!(forms, winner.forms.iter().cloned().collect(), "{weights:?}");
        }
    }
}

#[test]
fn the_languages_are_the_choices_of_winners_that_some_weights_give() {
    let mut beyond_ot = 0;
    for seed in seeds(15) {
        let (source, tableaux) = random_tableaux(&mut Rng::with_seed(seed));
        let distinct =
            |own: &Tableau| BTreeSet::from_iter(own.rows.iter().map(|row| row.violations.to_vec()));
        let all = Vec::from_iter(tableaux.iter().map(|own| Vec::from_iter(distinct(own))));
        let mut expected = combinations(all.clone());
        expected.retain(|winners| {
            let pairs = winners
                .iter()
                .zip(&all)
                .flat_map(|(own, rivals)| rivals.iter().map(move |rival| (&own[..], &rival[..])));
            least_sum(&source, &Vec::from_iter(pairs.filter(|(own, rival)| own != rival))).is_some()
        });
        let typology = source.typology(&source.inputs()).unwrap();
        assert_eq!(marks_of_languages(&typology), expected, "{seed}");
        assert_weights_derive(&source, &typology);

        let ranked = source.with_theory(Theory::Ot).unwrap().typology(&source.inputs()).unwrap();
        let in_ot = marks_of_languages(&ranked);
        for (language, winners) in typology.languages.iter().zip(&expected) {
            let known = in_ot.iter().position(|own| own == winners).map(|at| &ranked.languages[at]);
            assert_eq!(language.in_ot, Some(known.is_some()), "{seed}");
            assert!(known.is_none_or(|known| known.conditions == language.conditions), "{seed}");
        }
        assert_eq!(typology.rankings, ranked.rankings);
        beyond_ot += expected.len() - in_ot.len();
    }
    assert!(beyond_ot > 5, "{beyond_ot}");
}

#[test]
fn the_least_weights_are_the_least_for_any_readings_and_a_conflict_is_minimal() {
    let (mut conflicts, mut fractions) = (0, 0);
    for seed in seeds(400) {
        let random = &mut Rng::with_seed(seed);
        let (source, tableaux) = random_tableaux(random);
        let fewest = |own: &Tableau| {
            own.rows
                .iter()
                .min_by_key(|row| row.violations.iter().sum::<u64>())
                .unwrap()
                .form
                .clone()
        };
        let form =
            |own: &Tableau| if random.bool() { fewest(own) } else { own.rows[0].form.clone() };
        let data = Vec::from_iter(
            tableaux
                .iter()
                .zip(tableaux.iter().map(form))
                .map(|(own, form)| Datum::new(&own.input, form)),
        );
        let least = |data: &[Datum]| {
            let options = |datum: &Datum| {
                let rows = &tableaux.iter().find(|own| own.input == datum.input).unwrap().rows;
                let (own, rivals): (Vec<_>, Vec<_>) =
                    rows.iter().partition(|row| row.form == datum.form);
                let pairs = own.into_iter().map(|own| {
                    Vec::from_iter(
                        rivals.iter().map(|&rival| (&own.violations[..], &rival.violations[..])),
                    )
                });
                Vec::from_iter(pairs)
            };
            let sums = combinations(data.iter().map(options)).into_iter();
            sums.filter_map(|pairs| least_sum(&source, &pairs.concat())).min_by(f64::total_cmp)
        };
        match source.least_weights(&data).unwrap() {
            Ok(found) => {
                let sum: f64 = found.weights.to_floats().iter().sum();
                assert!(found.is_least && (sum - least(&data).unwrap()).abs() < 1e-9, "{seed}");
                assert!(found.weights.to_floats().iter().all(|&weight| weight >= 1.0), "{seed}");
                fractions += usize::from(sum.fract() > 0.0);
            }
            Err(conflict) => {
                assert_eq!(least(&conflict.data), None, "{seed}");
                for left_out in 0..conflict.data.len() {
                    let rest =
                        [&conflict.data[..left_out], &conflict.data[left_out + 1..]].concat();
                    assert!(least(&rest).is_some(), "{seed}");
                }
                assert!(!conflict.pairs.is_empty());
                conflicts += 1;
            }
        }
    }
    assert!(conflicts > 30 && fractions > 30, "{conflicts} {fractions}");
}

/// A grammar with finitely many candidates, and all of them as a list.
fn grammar_and_list(inputs: &[&str]) -> [Source; 2] {
    let text = "segments d t a\ntier beat = weak strong\ngen = (same | d:t | t:0)*
faithfulness Ident = d:t\nfaithfulness Max = t:0\nmarkedness Lyman = d before each d
markedness Clash = strong strong\nmarkedness Weak = [weak !t]\nmarkedness Cluster = t t | t d
weights Ident 1.5, Max 2, Lyman 1, Clash 0.75, Weak 0.5, Cluster 1";
    let grammar = Grammar::new(text).unwrap();
    let tableau = |&input: &&str| {
        let all = grammar.candidates(input).unwrap().list(usize::MAX).unwrap().items;
        Tableau::new(
            input,
            all.iter().map(|own| Row::new(own.form(), own.violations().clone(), 0.0)).collect(),
        )
    };
    let list = Tableaux::new(grammar.constraints().to_vec(), inputs.iter().map(tableau).collect());
    let list =
        Source::from_tableaux(list).unwrap().with_weights(&grammar.weights().unwrap().to_string());
    [Source::from_grammar(&grammar), list.unwrap()]
}

#[test]
fn a_grammar_has_the_languages_of_its_candidates_with_all_or_some_weights_free() {
    let inputs = ["ddd", "dtdad"];
    let sources = grammar_and_list(&inputs);
    for free in [None, Some("Ident"), Some("Lyman, Max"), Some("Ident, Clash, Cluster, Lyman")] {
        let [found, expected] = sources.each_ref().map(|source| {
            let source = free.map_or(source.clone(), |names| source.with_free(names).unwrap());
            source.typology(&inputs).unwrap()
        });
        assert_eq!(marks_of_languages(&found), marks_of_languages(&expected), "{free:?}");
        assert!(found.languages.len() > 2, "{free:?}");
        assert_weights_derive(&sources[1], &found);
        let keeps = |weights: &Weights| weights.iter().any(|own| own == ("Weak", 0.5));
        assert!(
            free.is_none()
                || found.languages.iter().all(|own| keeps(own.weights.as_ref().unwrap()))
        );
    }
}

#[test]
fn a_grammar_has_the_least_weights_of_its_candidates() {
    let inputs = ["dd", "dtd", "ddad"];
    let [grammar, list] = grammar_and_list(&inputs);
    let mut consistent = 0;
    for forms in
        combinations([vec!["dd", "tt"], vec!["dd", "dtd", "ttt", "dtt"], vec!["ddad", "ttat"]])
    {
        let data = Vec::from_iter(
            inputs.iter().zip(&forms).map(|(&input, &form)| Datum::new(input, form)),
        );
        let sum = |source: &Source| {
            Some(source.least_weights(&data).unwrap().ok()?.weights.to_floats().iter().sum::<f64>())
        };
        assert_eq!(sum(&grammar), sum(&list), "{forms:?}");
        consistent += usize::from(sum(&list).is_some());
    }
    assert!((2..14).contains(&consistent), "{consistent}");
}

#[test]
fn marks_beyond_floats_are_compared_exactly() {
    let big = 1 << 60;
    for (middle, contenders) in [(big - 1, 3), (big, 2)] {
        let constraints = ["A", "B"].map(|name| Constraint::new(name, ConstraintKind::Markedness));
        let rows = [[0, 2 * big], [big, middle], [2 * big, 0]]
            .map(|marks| Row::new(marks[0].to_string(), marks.into(), 0.0));
        let source = Source::from_tableaux(Tableaux::new(
            constraints.into(),
            vec![Tableau::new("x", rows.into())],
        ));
        let typology = source.unwrap().with_theory(Theory::Hg).unwrap().typology(&["x"]).unwrap();
        assert_eq!(typology.languages.len(), contenders);
    }
}
