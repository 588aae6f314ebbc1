//! The plain way: list every candidate and try every ranking.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;

use crate::analysis::{Algorithm, Condition, Datum, Language, Row, Source, Tableau, Verdict};
use crate::{Order, Violations};

/// A source, and all its candidates for some inputs.
pub(super) struct Oracle<'a> {
    source: &'a Source,
    tableaux: &'a [Tableau],
    /// The total rankings that fit the fixed ones.
    rankings: Vec<Vec<usize>>,
}

pub(super) fn rankings_that_fit(order: &Order) -> Vec<Vec<usize>> {
    let mut rankings = vec![Vec::new()];
    for new in 0..order.constraints() {
        let insertions =
            |old: Vec<usize>| (0..=new).map(move |at| [&old[..at], &[new], &old[at..]].concat());
        rankings = rankings.into_iter().flat_map(insertions).collect();
    }
    rankings
        .retain(|r| (0..r.len()).all(|i| r[i..].iter().all(|&low| !order.dominates(low, r[i]))));
    rankings
}

fn key(marks: &Violations, ranking: &[usize]) -> Vec<u64> {
    ranking.iter().map(|&c| marks[c]).collect()
}

fn best(tableau: &Tableau, ranking: &[usize]) -> Violations {
    let marks = tableau.rows.iter().map(|row| &row.violations);
    marks.min_by_key(|marks| key(marks, ranking)).unwrap().clone()
}

fn forms_with(tableau: &Tableau, marks: &Violations) -> BTreeSet<String> {
    tableau.rows.iter().filter(|row| row.violations == *marks).map(|row| row.form.clone()).collect()
}

pub(super) fn meets<'a>(
    ranking: &[usize],
    conditions: impl IntoIterator<Item = &'a Condition>,
) -> bool {
    let place = |c: usize| ranking.iter().position(|&other| other == c);
    conditions.into_iter().all(|condition| {
        let is_on_top = |high| condition.lower().into_iter().all(|low| place(high) < place(low));
        condition.lower().is_empty() || condition.higher().into_iter().any(is_on_top)
    })
}

fn refines(ranking: &[usize], strata: &[Vec<usize>]) -> bool {
    ranking.iter().map(|c| strata.iter().position(|stratum| stratum.contains(c))).is_sorted()
}

impl<'a> Oracle<'a> {
    pub(super) fn new(source: &'a Source, tableaux: &'a [Tableau]) -> Self {
        Self { source, tableaux, rankings: rankings_that_fit(source.fixed()) }
    }

    fn tableau(&self, input: &str) -> &Tableau {
        self.tableaux.iter().find(|tableau| tableau.input == input).unwrap()
    }

    fn winning_forms(&self, input: &str, ranking: &[usize]) -> BTreeSet<String> {
        forms_with(self.tableau(input), &best(self.tableau(input), ranking))
    }

    fn derives(&self, ranking: &[usize], data: &[Datum]) -> bool {
        data.iter().all(|datum| self.winning_forms(&datum.input, ranking).contains(&datum.form))
    }

    fn is_derivable(&self, data: &[Datum]) -> bool {
        self.rankings.iter().any(|ranking| self.derives(ranking, data))
    }

    fn assert_is_candidate(&self, input: &str, row: &Row) {
        assert!(forms_with(self.tableau(input), &row.violations).contains(&row.form), "{row:?}");
    }

    pub(super) fn assert_contenders(&self) {
        for tableau in self.tableaux {
            let found = self.source.contenders(&tableau.input).unwrap().contenders;
            let expected: BTreeSet<_> = self.rankings.iter().map(|r| best(tableau, r)).collect();
            assert!(found.iter().map(|contender| &contender.violations).eq(&expected));
            for contender in found {
                let forms = BTreeSet::from_iter(contender.forms);
                assert_eq!(forms, forms_with(tableau, &contender.violations));
                for ranking in &self.rankings {
                    let wins = best(tableau, ranking) == contender.violations;
                    assert_eq!(meets(ranking, &contender.conditions), wins);
                }
            }
        }
    }

    pub(super) fn assert_typology(&self) {
        let mut expected: BTreeMap<Vec<Violations>, Vec<&Vec<usize>>> = BTreeMap::new();
        for ranking in &self.rankings {
            let winners = self.tableaux.iter().map(|tableau| best(tableau, ranking)).collect();
            expected.entry(winners).or_default().push(ranking);
        }
        let inputs: Vec<_> = self.tableaux.iter().map(|tableau| &tableau.input).collect();
        let typology = self.source.typology(&inputs).unwrap();
        assert_eq!(typology.languages.len(), expected.len());
        assert_eq!(typology.rankings, BigUint::from(self.rankings.len()));
        for (language, (winners, rankings)) in typology.languages.iter().zip(&expected) {
            let won = language.winners.iter().zip(&typology.inputs);
            assert!(won.map(|(&index, input)| &input.contenders[index].violations).eq(winners));
            assert_eq!(language.rankings, BigUint::from(rankings.len()));
            let meeting = self.rankings.iter().filter(|r| meets(r, &language.conditions));
            assert_eq!(meeting.collect::<Vec<_>>(), *rankings);
            let mut refinements =
                self.rankings.iter().filter(|r| refines(r, &language.strata)).peekable();
            assert!(refinements.peek().is_some() && refinements.all(|r| rankings.contains(&r)));
        }

        let t_order = typology.t_order().unwrap();
        let mut reach = Order::unranked(t_order.groups.len());
        assert!(t_order.implications.iter().all(|&(from, to)| reach.insert(from, to)));
        for &(from, to) in &t_order.implications {
            assert!(
                !(0..t_order.groups.len())
                    .any(|mid| reach.dominates(from, mid) && reach.dominates(mid, to))
            );
        }
        let groups = t_order.groups.iter().enumerate();
        let mappings: Vec<_> =
            groups.flat_map(|(g, group)| group.mappings.iter().map(move |m| (g, m))).collect();
        let look = |input: usize, winner: usize| {
            (input, BTreeSet::from_iter(&typology.inputs[input].contenders[winner].forms))
        };
        let has = |language: &Language, &(input, winner): &(usize, usize)| {
            look(input, language.winners[input]) == look(input, winner)
        };
        let all =
            typology.languages.iter().flat_map(|language| language.winners.iter().enumerate());
        assert_eq!(
            mappings.len(),
            BTreeSet::from_iter(all.map(|(input, &winner)| look(input, winner))).len()
        );
        for &(from, mapping) in &mappings {
            let having = || typology.languages.iter().filter(|language| has(language, mapping));
            assert_eq!(having().count(), t_order.groups[from].languages);
            for &(to, implied) in &mappings {
                let entails = having().all(|language| has(language, implied));
                assert_eq!(from == to || reach.dominates(from, to), entails);
            }
        }
    }

    pub(super) fn assert_rank(&self, data: &[Datum], algorithm: Algorithm) {
        let inference = self.source.rank(data, algorithm).unwrap();
        assert_eq!(!inference.strata.is_empty(), self.is_derivable(data));
        for tie in &inference.ties {
            assert_eq!(tie.winner.violations, tie.loser.violations);
            assert!(!data.contains(&Datum::new(&tie.input, &tie.loser.form)));
        }
        if inference.strata.is_empty() {
            let conflict = inference.conflict.unwrap();
            assert!(!self.is_derivable(&conflict.data));
            for spared in 0..conflict.data.len() {
                assert!(data.contains(&conflict.data[spared]));
                assert!(self.is_derivable(
                    &[&conflict.data[..spared], &conflict.data[spared + 1..]].concat()
                ));
            }
            for pair in &conflict.pairs {
                self.assert_is_candidate(&pair.input, &pair.winner);
                self.assert_is_candidate(&pair.input, &pair.loser);
            }
            let conditions: Vec<_> = conflict.pairs.iter().map(|pair| pair.condition()).collect();
            assert!(conditions.is_empty() || !self.rankings.iter().any(|r| meets(r, &conditions)));
            return;
        }
        let has_losing_tie = self.source.is_listed() && !inference.ties.is_empty();
        assert!(
            inference.conflict.is_some() == has_losing_tie
                || has_losing_tie && inference.has_hidden_structure
        );
        let all = rankings_that_fit(&Order::unranked(self.source.constraints().len()));
        assert_eq!(inference.strata.concat().len(), self.source.constraints().len());
        for ranking in &all {
            let works = self.rankings.contains(ranking) && self.derives(ranking, data);
            let is_argued = meets(ranking, inference.arguments.iter().map(|a| &a.condition));
            assert!(is_argued == works || works && inference.has_hidden_structure);
            assert!(is_argued || !refines(ranking, &inference.strata));
        }
        // The pairs say as much as the arguments that they stand behind.
        let pairs: Vec<_> =
            inference.arguments.iter().flat_map(|argument| &argument.pairs).collect();
        let shown: Vec<_> = pairs.iter().map(|pair| pair.condition()).collect();
        pairs.iter().for_each(|pair| self.assert_is_candidate(&pair.input, &pair.loser));
        for ranking in &self.rankings {
            let is_argued = meets(ranking, inference.arguments.iter().map(|a| &a.condition));
            assert_eq!(meets(ranking, &shown), is_argued);
        }
    }

    pub(super) fn assert_check(&self, data: &[Datum]) {
        let fitting = rankings_that_fit(&self.source.order());
        let verdicts = self.source.check(data).unwrap().verdicts;
        assert!(verdicts.iter().map(|(datum, _)| datum).eq(data));
        for (datum, verdict) in verdicts {
            let alone = std::slice::from_ref(&datum);
            let mut winners: BTreeSet<_> =
                fitting.iter().flat_map(|r| self.winning_forms(&datum.input, r)).collect();
            assert_eq!(verdict.passes(false), winners.contains(&datum.form));
            let rows = &self.tableau(&datum.input).rows;
            let readings: Vec<_> = rows.iter().filter(|row| row.form == datum.form).collect();
            match verdict {
                Verdict::Wins { rivals, conditions } => {
                    winners.retain(|form| !data.contains(&Datum::new(&datum.input, form)));
                    assert_eq!(BTreeSet::from_iter(rivals), winners);
                    assert_eq!(
                        conditions.is_empty(),
                        fitting.iter().all(|r| self.derives(r, alone))
                    );
                    assert!(
                        fitting.iter().all(|r| !meets(r, &conditions) || self.derives(r, alone))
                    );
                }
                Verdict::Strays(_) => panic!("one evaluation has no steps"),
                Verdict::Loses { attested, winner, constraint, bounded_by } => {
                    self.assert_is_candidate(&datum.input, &attested);
                    assert!(winners.contains(&winner.form));
                    let is_decisive = |ranking: &Vec<usize>| {
                        ranking.iter().find(|&&c| winner.violations[c] != attested.violations[c])
                            == Some(&constraint)
                    };
                    assert!(fitting.iter().any(is_decisive));
                    assert!(winner.violations[constraint] < attested.violations[constraint]);
                    assert_eq!(bounded_by.is_empty(), self.is_derivable(alone));
                    for ranking in self.rankings.iter().filter(|_| !bounded_by.is_empty()) {
                        let least = |rows: Vec<&Row>| {
                            rows.iter().map(|row| key(&row.violations, ranking)).min()
                        };
                        assert!(least(bounded_by.iter().collect()) < least(readings.clone()));
                    }
                }
                Verdict::NotGenerated { .. } => assert!(readings.is_empty()),
                Verdict::BadInput(error) => panic!("{error}"),
            }
        }
    }
}
