//! Where to start again among local minima, and when to stop.

use rand::RngExt;

use crate::analysis::noise::strategy::Random;

/// Values of the objective this close are one minimum.
pub(super) const SAME_MINIMUM: f64 = 0.01;
/// Random starts have weights up to this.
const HIGHEST: f64 = 10.0;
/// The work, in cells of a tableau, up to which another start is cheap: a few seconds'.
const PATIENCE: f64 = 2e9;
/// After that, this many starts that reach the best minimum are enough, and so are `FEW` in all.
const WITNESSES: usize = 3;
const FEW: usize = 12;

/// What the starts so far have led to.
#[derive(Default)]
pub(super) struct Starts {
    pub(super) count: usize,
    /// Each distinct minimum, and how often it was reached.
    minima: Vec<(f64, usize)>,
    work: f64,
    pub(super) is_perfect: bool,
}

/// Many weights are 0, which finds narrow basins more often than even weights do.
pub(super) fn random_start(constraints: usize, random: &mut Random) -> Vec<f64> {
    let weight = |_| HIGHEST * random.random::<f64>() * f64::from(random.random::<f64>() < 0.5);
    (0..constraints).map(weight).collect()
}

impl Starts {
    pub(super) fn add(&mut self, value: f64, work: f64) {
        let is_same =
            |own: &&mut (f64, usize)| (own.0 - value).abs() <= SAME_MINIMUM + 1e-4 * value;
        match self.minima.iter_mut().find(is_same) {
            Some((_, times)) => *times += 1,
            None => self.minima.push((value, 1)),
        }
        (self.count, self.work) = (self.count + 1, self.work + work);
    }

    /// A perfect fit is worth all our patience, since its basin can be a small one.
    pub(super) fn are_enough(&self, may_be_perfect: bool) -> bool {
        if self.work < PATIENCE {
            return self.have_seen_all() && !may_be_perfect;
        }
        let best = self.minima.iter().min_by(|a, b| a.0.total_cmp(&b.0));
        self.count >= FEW || best.is_some_and(|&(_, times)| times >= WITNESSES)
    }

    pub(super) fn leave_doubt(&self) -> bool {
        !self.is_perfect && self.minima.len() > 1 && !self.have_seen_all()
    }

    /// Whether less than half a minimum is expected to be still unseen: the rule of Boender and
    /// Rinnooy Kan (1987).
    fn have_seen_all(&self) -> bool {
        let seen = self.minima.len();
        self.count > 2 * seen * seen + 3 * seen + 2
    }
}
