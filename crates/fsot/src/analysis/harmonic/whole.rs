//! Whole numbers of any size, which need no allocation while they are small.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use num_bigint::BigInt;
use num_integer::Integer;

use crate::base::decimal::Decimal;

/// Never big if it can be small, so that equal numbers are identical.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Whole {
    Small(i64),
    Big(Box<BigInt>),
}

use Whole::{Big, Small};

impl Whole {
    pub(super) const ZERO: Self = Small(0);
    pub(super) const ONE: Self = Small(1);

    pub(super) fn big(&self) -> BigInt {
        match self {
            Small(small) => (*small).into(),
            Big(big) => BigInt::clone(big),
        }
    }

    pub(super) fn power_of_ten(exponent: u32) -> Self {
        BigInt::from(10u8).pow(exponent).into()
    }

    /// It, with the point moved this many `places` to the left.
    pub(super) fn to_decimal(&self, places: u32) -> Decimal {
        Decimal::new(self.big(), places)
    }

    pub(super) fn to_f64(&self) -> f64 {
        match self {
            Small(small) => *small as f64,
            Big(_) => self.to_decimal(0).to_f64(),
        }
    }

    /// A float next to the fraction.
    pub(super) fn over(&self, denominator: &Self) -> f64 {
        const PLACES: u32 = 30;
        (&(self * &Self::power_of_ten(PLACES)) / denominator).to_decimal(PLACES).to_f64()
    }

    #[cold]
    fn slowly(&self, other: &Self, operation: fn(BigInt, BigInt) -> BigInt) -> Self {
        operation(self.big(), other.big()).into()
    }
}

impl From<BigInt> for Whole {
    fn from(big: BigInt) -> Self {
        i64::try_from(&big).map_or_else(|_| Big(Box::new(big)), Small)
    }
}

impl From<u64> for Whole {
    fn from(count: u64) -> Self {
        i64::try_from(count).map_or_else(|_| Big(Box::new(count.into())), Small)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $checked:ident) => {
        impl $name for &Whole {
            type Output = Whole;

            #[inline]
            fn $method(self, other: Self) -> Whole {
                if let (Small(a), Small(b)) = (self, other)
                    && let Some(result) = a.$checked(*b)
                {
                    return Small(result);
                }
                self.slowly(other, $name::$method)
            }
        }
    };
}

operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);
operator!(Div, div, checked_div);

impl Ord for Whole {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Whole {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The sum of the products of the pairs.
#[inline]
pub(super) fn dot(a: &[Whole], b: &[Whole]) -> Whole {
    let small = a.iter().zip(b).try_fold(0_i64, |sum, pair| match pair {
        (Small(a), Small(b)) => sum.checked_add(a.checked_mul(*b)?),
        _ => None,
    });
    small.map_or_else(|| big_dot(a, b), Small)
}

#[cold]
fn big_dot(a: &[Whole], b: &[Whole]) -> Whole {
    let pairs = a.iter().zip(b).filter(|&(a, b)| *a != Whole::ZERO && *b != Whole::ZERO);
    pairs.map(|(a, b)| a.big() * b.big()).sum::<BigInt>().into()
}

/// The least whole numbers in the proportions of these.
pub(super) fn reduced(numbers: &[Whole]) -> Vec<Whole> {
    let gcd = |common: Whole, number: &Whole| match (&common, number) {
        (Small(a), Small(b)) => a.unsigned_abs().gcd(&b.unsigned_abs()).into(),
        _ => common.slowly(number, |a, b| a.gcd(&b)),
    };
    let common = numbers.iter().fold(Whole::ZERO, gcd).max(Whole::ONE);
    numbers.iter().map(|number| number / &common).collect()
}
