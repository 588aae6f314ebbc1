//! Sums over the rows of tableaux, again and again at new weights.
//!
//! Rows mostly agree on any few columns. So the columns are cut into bands, and each band's distinct
//! marks are the nodes of a tree. A row is one node of each band, and its harmony a few additions.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::spectrum::add;
use crate::Constraint;
use crate::analysis::Row;
use crate::analysis::noise::table::float;

/// A row whose harmony is this far below the best adds nothing that a float can hold.
const NEGLIGIBLE: f64 = -40.0;
/// A band ends once it has more nodes than one for so many rows.
const ROWS_PER_NODE: usize = 16;
/// A column whose largest mark is outside this range is scaled, so that all weights are alike.
const USUAL_MARKS: std::ops::RangeInclusive<f64> = 0.5..=32.0;

/// The marks of an earlier node, and some in a later column. Node 0 has none.
#[derive(Clone, Copy, Default)]
struct Node {
    parent: u32,
    column: u32,
    marks: f64,
}

pub(super) struct Tables {
    nodes: Vec<Node>,
    bands: usize,
    /// For each row, its node in each band.
    rows: Vec<u32>,
    /// Where in `rows` each set is.
    sets: Vec<Range<usize>>,
}

/// What some weights make of one set.
#[derive(Default)]
pub(super) struct Shares {
    pub(super) harmonies: Vec<f64>,
    /// The rows that are not negligible, with their probabilities.
    likely: Vec<(usize, f64)>,
}

impl Tables {
    /// A set for each tableau; and what is counted as one mark in each column.
    pub(super) fn new(constraints: &[Constraint], tableaux: &[&[&Row]]) -> (Self, Vec<f64>) {
        let count = tableaux.iter().map(|rows| rows.len()).sum();
        let (mut nodes, mut bands, mut units) = (vec![Node::default()], Vec::new(), Vec::new());
        let (mut band, mut first, mut children) = (vec![0; count], 0, FxHashMap::default());
        for (cells, column) in by_columns(constraints, tableaux).into_iter().zip(0..) {
            if nodes.len() - first > 32 + count / ROWS_PER_NODE {
                bands.push(std::mem::replace(&mut band, vec![0; count]));
                first = nodes.len();
            }
            let largest = cells.iter().map(|cell| cell.1.abs()).fold(0.0, f64::max);
            let unit = if largest == 0.0 || USUAL_MARKS.contains(&largest) { 1.0 } else { largest };
            children.clear();
            for (row, marks) in cells {
                let parent = band[row];
                band[row] =
                    *children.entry((marks.to_bits().swap_bytes(), parent)).or_insert_with(|| {
                        nodes.push(Node { parent, column, marks: marks / unit });
                        nodes.len() as u32 - 1
                    });
            }
            units.push(unit);
        }
        bands.push(band);
        let rows = (0..count).flat_map(|row| bands.iter().map(move |band| band[row])).collect();
        let sets = tableaux.iter().scan(0, |end, rows| {
            Some(std::mem::replace(end, *end + rows.len() * bands.len())..*end)
        });
        (Self { nodes, bands: bands.len(), rows, sets: sets.collect() }, units)
    }

    /// Adds a set with these rows of another, and gives its number.
    pub(super) fn add_part(&mut self, whole: usize, rows: impl Iterator<Item = usize>) -> usize {
        let start = self.rows.len();
        for first in rows.map(|row| self.sets[whole].start + row * self.bands) {
            self.rows.extend_from_within(first..first + self.bands);
        }
        self.sets.push(start..self.rows.len());
        self.sets.len() - 1
    }

    fn row(&self, set: usize, index: usize) -> &[u32] {
        &self.rows[self.sets[set].start + index * self.bands..][..self.bands]
    }

    fn each(&self, set: usize) -> impl Iterator<Item = &[u32]> {
        self.rows[self.sets[set].clone()].chunks_exact(self.bands)
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// A measure of the work of one sum over a set.
    pub(super) fn size(&self, set: usize) -> usize {
        self.sets[set].len() / self.bands * (self.bands + 8)
    }

    /// Whether the rows of a set differ in their marks.
    pub(super) fn is_varied(&self, set: usize) -> bool {
        self.each(set).any(|row| row != self.row(set, 0))
    }

    /// The harmony of each node.
    pub(super) fn weigh(&self, weights: &[f64]) -> Vec<f64> {
        let mut harmonies = vec![0.0; self.nodes.len()];
        for (at, node) in self.nodes.iter().enumerate().skip(1) {
            harmonies[at] =
                harmonies[node.parent as usize] - weights[node.column as usize] * node.marks;
        }
        harmonies
    }

    /// Gives a set's log Z from the harmonies of the nodes, and fills in the `shares`.
    pub(super) fn log_z(&self, set: usize, weighed: &[f64], shares: &mut Shares) -> f64 {
        let (Shares { harmonies, likely }, mut best) = (shares, f64::MIN);
        harmonies.clear();
        for row in self.each(set) {
            let mut harmony = 0.0;
            for &node in row {
                harmony += weighed[node as usize];
            }
            best = if harmony > best { harmony } else { best };
            harmonies.push(harmony);
        }
        likely.resize(harmonies.len(), (0, 0.0));
        let mut count = 0;
        // Without a branch, which could not be foreseen.
        for (index, harmony) in harmonies.iter().enumerate() {
            likely[count] = (index, harmony - best);
            count += usize::from(harmony - best > NEGLIGIBLE);
        }
        likely.truncate(count);
        likely.iter_mut().for_each(|(_, share)| *share = share.exp());
        let total: f64 = likely.iter().map(|(_, share)| share).sum();
        likely.iter_mut().for_each(|(_, share)| *share *= total.recip());
        best + total.ln()
    }

    /// Adds `factor` times the probability of each node to `uses`.
    pub(super) fn add_uses(&self, set: usize, shares: &Shares, factor: f64, uses: &mut [f64]) {
        for &(index, share) in &shares.likely {
            self.row(set, index).iter().for_each(|&node| uses[node as usize] += factor * share);
        }
    }

    /// Adds the marks of all those uses of the nodes to `sums`.
    pub(super) fn add_marks(&self, mut uses: Vec<f64>, sums: &mut [f64]) {
        for (at, node) in self.nodes.iter().enumerate().skip(1).rev() {
            uses[node.parent as usize] += uses[at];
            sums[node.column as usize] += uses[at] * node.marks;
        }
    }

    /// Adds `factor` times the covariances of a set's marks to the lower triangle of `matrix`.
    pub(super) fn add_covariances(
        &self,
        set: usize,
        shares: &Shares,
        factor: f64,
        matrix: &mut [f64],
    ) {
        if shares.likely.len() == 1 {
            return;
        }
        let width = matrix.len().isqrt();
        let (mut mean, mut cells) = (vec![0.0; width], Vec::new());
        for &(index, share) in &shares.likely {
            // From the last column to the first.
            cells.clear();
            for mut at in self.row(set, index).iter().rev().copied() {
                while at != 0 {
                    let Node { parent, column, marks } = self.nodes[at as usize];
                    cells.push((column as usize, marks));
                    at = parent;
                }
            }
            for (at, &(column, marks)) in cells.iter().enumerate() {
                mean[column] += share * marks;
                let (line, factor) = (&mut matrix[column * width..], factor * share * marks);
                cells[at..].iter().for_each(|&(other, marks)| line[other] += factor * marks);
            }
        }
        for (c, own) in mean.iter().enumerate().filter(|(_, own)| **own != 0.0) {
            add(&mut matrix[c * width..], -factor * own, &mean[..=c]);
        }
    }
}

/// For each column, the rows that have marks in it, with those marks. What all the rows of a
/// tableau have is left out, since it changes no probability and would cost precision.
fn by_columns(constraints: &[Constraint], tableaux: &[&[&Row]]) -> Vec<Vec<(usize, f64)>> {
    let (mut columns, mut index) = (vec![Vec::new(); constraints.len()], 0);
    let (mut shared, mut cells) = (Vec::new(), vec![(0, 0.0); constraints.len()]);
    for rows in tableaux {
        let nearest_to_zero = |(c, constraint): (usize, &Constraint)| {
            let mut marks = rows.iter().map(|row| float(constraint, row.violations[c]));
            let first = marks.next().filter(|&first| first != 0.0)?;
            marks.try_fold(first, |near: f64, own| {
                (own * near > 0.0).then(|| near.abs().min(own.abs()).copysign(own))
            })
        };
        shared.clear();
        shared
            .extend(constraints.iter().enumerate().map(|own| nearest_to_zero(own).unwrap_or(0.0)));
        for row in *rows {
            let mut count = 0;
            for (c, (constraint, &entry)) in constraints.iter().zip(&*row.violations).enumerate() {
                cells[count] = (c, float(constraint, entry) - shared[c]);
                count += usize::from(cells[count].1 != 0.0);
            }
            cells[..count].iter().for_each(|&(c, marks)| columns[c].push((index, marks)));
            index += 1;
        }
    }
    columns
}
