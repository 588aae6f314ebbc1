//! Floats with an exponent so wide that no weight or length of word makes them underflow.

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

const UP: f64 = power_of_two(256);
const DOWN: f64 = power_of_two(-256);
const LOG_UP: f64 = 256.0 * std::f64::consts::LN_2;

/// `digits` × 2^(256 × `scale`), never negative. Ordinary numbers have the scale 0, and cost
/// little more than floats. Zero is exact: it means that there is no path.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wide {
    digits: f64,
    scale: i64,
}

impl Wide {
    pub(super) const ZERO: Self = Self { digits: 0.0, scale: 0 };
    pub(super) const ONE: Self = Self { digits: 1.0, scale: 0 };
    /// A sum that diverges. Finite factors cannot bring it back, and zero still annuls it.
    pub(super) const ENDLESS: Self = Self { digits: 1.0, scale: 1 << 60 };

    pub(super) fn exp(log: f64) -> Self {
        let scale = (log / LOG_UP).trunc();
        Self { digits: (log - scale * LOG_UP).exp(), scale: scale as i64 }
    }

    pub(super) fn new(number: f64) -> Self {
        Self { digits: number, scale: 0 }.normal()
    }

    pub(super) fn ln(self) -> f64 {
        self.digits.ln() + self.scale as f64 * LOG_UP
    }

    /// The nearest float, which may be 0.
    #[inline]
    pub(super) fn to_f64(self) -> f64 {
        if self.scale == 0 { self.digits } else { self.at_scale(0) }
    }

    #[inline]
    pub(super) fn is_zero(self) -> bool {
        self.digits == 0.0
    }

    pub(super) fn is_endless(self) -> bool {
        self.scale >= Self::ENDLESS.scale / 2
    }

    pub(super) fn inverse(self) -> Self {
        Self { digits: 1.0 / self.digits, scale: -self.scale }
    }

    #[inline]
    pub(super) fn times(self, other: Self) -> Self {
        Self { digits: self.digits * other.digits, scale: self.scale + other.scale }.normal()
    }

    /// Adds `a` × `b`. The sum must be made [`normal`](Self::normal) before it is a factor.
    #[inline]
    pub(super) fn add_product(&mut self, a: Self, b: Self) {
        self.add(Self { digits: a.digits * b.digits, scale: a.scale + b.scale });
    }

    #[inline]
    pub(super) fn add(&mut self, other: Self) {
        if self.scale == other.scale {
            self.digits += other.digits;
        } else if self.is_zero() {
            *self = other;
        } else if !other.is_zero() {
            let scale = self.scale.max(other.scale);
            *self = Self { digits: self.at_scale(scale) + other.at_scale(scale), scale };
        }
    }

    #[inline]
    pub(super) fn is_less(self, other: Self) -> bool {
        match self.scale == other.scale {
            true => self.digits < other.digits,
            false => self.ln() < other.ln(),
        }
    }

    fn at_scale(self, scale: i64) -> f64 {
        let (factor, steps) =
            (if self.scale < scale { DOWN } else { UP }, self.scale.abs_diff(scale));
        (0..steps.min(9)).fold(self.digits, |digits, _| digits * factor)
    }

    /// The same number, with digits so near 1 that a product of two cannot underflow.
    #[inline]
    pub(super) fn normal(mut self) -> Self {
        if self.is_zero() {
            return Self::ZERO;
        }
        while self.digits < DOWN {
            self = Self { digits: self.digits * UP, scale: self.scale - 1 };
        }
        while self.digits > UP && self.digits.is_finite() {
            self = Self { digits: self.digits * DOWN, scale: self.scale + 1 };
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_products_keep_their_logarithms() {
        let logs = [0.0, -1.5, -177.0, -178.0, -355.0, -1e4, -10_001.0, 800.0];
        for (a, b) in logs.iter().flat_map(|&a| logs.map(|b| (a, b))) {
            let (mut sum, wide) = (Wide::exp(a), Wide::exp(b));
            assert!((sum.times(wide).ln() - (a + b)).abs() < 1e-10);
            assert_eq!(sum.is_less(wide), a < b);
            sum.add(wide);
            assert!((sum.ln() - (a.max(b) + (-(a - b).abs()).exp().ln_1p())).abs() < 1e-10);
        }
        assert!(Wide::ENDLESS.times(Wide::exp(-1e15)).is_endless());
        assert!(!Wide::ENDLESS.times(Wide::ZERO).is_endless());
    }
}
