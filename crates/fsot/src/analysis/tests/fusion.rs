//! The skeletal basis against Fusional Reduction as Brasoveanu & Prince state it.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::oracle::{meets, rankings_that_fit};
use crate::analysis::Condition;
use crate::analysis::basis::Columns;
use crate::analysis::condition::are_consistent;
use crate::analysis::count::Counter;
use crate::{Limits, Monitor, Order};

const CONSTRAINTS: usize = 6;

fn fuse(rows: &[&Condition]) -> (BTreeSet<usize>, BTreeSet<usize>) {
    let lower: BTreeSet<_> = rows.iter().flat_map(|row| row.lower()).collect();
    (rows.iter().flat_map(|row| row.higher()).filter(|c| !lower.contains(c)).collect(), lower)
}

fn reduce(rows: &[&Condition], basis: &mut BTreeSet<(Vec<usize>, Vec<usize>)>) {
    let (higher, lower) = fuse(rows);
    let residue =
        |c: &usize| rows.iter().copied().filter(|row| !row.higher().contains(c)).collect();
    let residues: Vec<Vec<_>> = higher.iter().map(residue).collect();
    let skeleton: Vec<_> = lower.difference(&fuse(&residues.concat()).1).copied().collect();
    if !skeleton.is_empty() {
        basis.insert((higher.into_iter().collect(), skeleton));
    }
    residues.iter().for_each(|residue| reduce(residue, basis));
}

/// Conditions that the constraints in index order meet.
fn conditions() -> impl Strategy<Value = Vec<Condition>> {
    let marks = || prop::collection::vec(prop_oneof![3 => Just(0), 1 => Just(1u64)], CONSTRAINTS);
    let condition =
        (marks(), marks()).prop_map(|(a, b)| Condition::between((&a).min(&b), (&a).max(&b)));
    prop::collection::vec(condition.prop_filter("trivial", |c| !c.is_trivial()), 0..9)
}

proptest! {
    #![proptest_config(super::seeded(400))]

    #[test]
    fn the_basis_is_that_of_fusional_reduction(rows in conditions(), shift in 0..2usize, copies in 0..2usize) {
        let mut expected = BTreeSet::new();
        reduce(&rows.iter().collect::<Vec<_>>(), &mut expected);
        // Far columns and many rows cross the borders between words.
        let step = 1 + 50 * shift;
        let spread = |row: &Condition| Condition {
            higher: row.higher.iter().map(|c| c * step).collect(),
            lower: row.lower.iter().map(|c| c * step).collect(),
        };
        let rows: Vec<_> = rows.iter().flat_map(|row| vec![spread(row); 1 + 40 * copies]).collect();
        prop_assert!(are_consistent(rows.iter()));
        let basis = Columns::new(&rows, CONSTRAINTS * step).basis(&Monitor::default()).unwrap();
        let shrink = |side: Vec<usize>| side.into_iter().map(|c| c / step).collect::<Vec<_>>();
        prop_assert!(basis.iter().map(|c| (shrink(c.higher()), shrink(c.lower()))).eq(expected));
    }

    #[test]
    fn rankings_are_counted(rows in conditions()) {
        let all = rankings_that_fit(&Order::unranked(CONSTRAINTS));
        let expected = all.iter().filter(|ranking| meets(ranking, &rows)).count();
        let count = Counter::new(CONSTRAINTS, &Limits::default()).count(rows.iter()).unwrap();
        prop_assert_eq!(count, expected.into());
    }
}
