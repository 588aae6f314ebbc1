//! The principal directions of a symmetric matrix.

use basin::{DenseMatrix, SymmetricEigen};

use crate::{Error, ErrorKind, Result};

/// An eigenvalue, and its vector of length 1 over all the constraints.
pub(super) struct Direction {
    pub(super) curvature: f64,
    pub(super) vector: Vec<f64>,
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Adds `factor` times `vector` to `sum`.
pub(super) fn add(sum: &mut [f64], factor: f64, vector: &[f64]) {
    sum.iter_mut().zip(vector).for_each(|(sum, own)| *sum += factor * own);
}

/// A symmetric matrix.
pub(super) struct Matrix {
    pub(super) width: usize,
    /// By rows. Only the lower triangle is read.
    pub(super) cells: Vec<f64>,
}

impl Matrix {
    fn get(&self, row: usize, column: usize) -> f64 {
        self.cells[row.max(column) * self.width + row.min(column)]
    }

    /// Its directions among those that change only these weights.
    pub(super) fn along_axes(&self, axes: &[usize]) -> Result<Vec<Direction>> {
        directions(
            axes.len(),
            &|a, b| self.get(axes[a], axes[b]),
            self.width,
            |vector, at, part| {
                vector[axes[at]] = part;
            },
        )
    }

    /// Its directions among the combinations of `basis`, whose vectors are at right angles.
    pub(super) fn within(&self, basis: &[&Direction]) -> Result<Vec<Direction>> {
        let image = |own: &&Direction| {
            let line = |row| (0..self.width).map(|c| self.get(row, c) * own.vector[c]).sum();
            Vec::from_iter((0..self.width).map(line))
        };
        let images = Vec::from_iter(basis.iter().map(image));
        let cell = |a: usize, b: usize| dot(&basis[a].vector, &images[b]);
        directions(basis.len(), &cell, self.width, |sum, at, part| {
            add(sum, part, &basis[at].vector)
        })
    }
}

/// `place` adds to a vector over all `width` constraints some part of one of `count` others.
fn directions(
    count: usize,
    cell: &dyn Fn(usize, usize) -> f64,
    width: usize,
    place: impl Fn(&mut [f64], usize, f64),
) -> Result<Vec<Direction>> {
    if count == 0 {
        return Ok(Vec::new());
    }
    let (vectors, values): (_, Vec<f64>) =
        DenseMatrix::from_fn(count, count, cell).try_eigh().map_err(|_| {
            Error::new(ErrorKind::Limit, "the curvature of the likelihood passes what floats hold")
                .with_hint("use smaller marks, frequencies or priors")
        })?;
    let direction = |(index, curvature)| {
        let mut vector = vec![0.0; width];
        (0..count).for_each(|at| place(&mut vector, at, vectors.get(at, index)));
        Direction { curvature, vector }
    };
    Ok(values.into_iter().enumerate().map(direction).collect())
}
