//! Numbers as they are written, without the rounding of floats.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg};

use num_bigint::{BigInt, Sign};

/// Every float can be written out within this many digits and this exponent.
const MAX_DIGITS: usize = 400;

/// `digits` / 10^`places`, with as few places as can be, so that equal numbers are identical.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Decimal {
    digits: BigInt,
    places: u32,
}

impl Decimal {
    /// Reads `3`, `-0.25`, `.5` or `1e-3`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let is_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        if !is_digits || unsigned.len() > MAX_DIGITS {
            return None;
        }
        let exponent: i32 = exponent.parse().ok()?;
        if exponent.unsigned_abs() as usize > MAX_DIGITS {
            return None;
        }
        let digits: BigInt = [whole, fraction].concat().parse().ok()?;
        let digits = if number.starts_with('-') { -digits } else { digits };
        let places = fraction.len() as i32 - exponent;
        Some(Self::new(digits * power(places.min(0).unsigned_abs()), places.max(0).unsigned_abs()))
    }

    pub(crate) fn new(mut digits: BigInt, mut places: u32) -> Self {
        while places > 0 && (&digits % 10u8).sign() == Sign::NoSign {
            (digits, places) = (digits / 10u8, places - 1);
        }
        Self { digits, places }
    }

    /// The shortest decimal that reads back as a finite float.
    pub(crate) fn from_f64(number: f64) -> Option<Self> {
        Self::parse(&format!("{number:e}"))
    }

    /// The least whole numbers in the proportions of these, unless one is negative or too large.
    pub(crate) fn proportions(numbers: &[Self]) -> Option<Vec<u128>> {
        let places = numbers.iter().map(|number| number.places).max().unwrap_or(0);
        let whole = numbers.iter().map(|number| u128::try_from(number.scaled(places)).ok());
        let whole: Vec<u128> = whole.collect::<Option<_>>()?;
        let common = whole.iter().fold(0, |mut a, &(mut b)| {
            while b > 0 {
                (a, b) = (b, a % b);
            }
            a
        });
        Some(whole.iter().map(|number| number / common.max(1)).collect())
    }

    /// The number, if it is whole and not negative, and fits.
    pub(crate) fn to_count(&self) -> Option<u64> {
        u64::try_from(&self.digits).ok().filter(|_| self.places == 0)
    }

    /// The nearest float.
    pub(crate) fn to_f64(&self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.digits.sign() == Sign::Minus
    }

    /// Sorts the numbers, and drops repeats.
    pub(crate) fn sort(numbers: &mut Vec<Self>) {
        let places = numbers.iter().map(|number| number.places).max().unwrap_or(0);
        numbers.sort_by_cached_key(|number| number.scaled(places));
        numbers.dedup();
    }

    pub(crate) fn places(&self) -> u32 {
        self.places
    }

    /// It times ten to the power of `places`, which are at least its own.
    pub(crate) fn scaled(&self, places: u32) -> BigInt {
        &self.digits * power(places - self.places)
    }
}

fn power(exponent: u32) -> BigInt {
    BigInt::from(10u8).pow(exponent)
}

impl From<u64> for Decimal {
    fn from(count: u64) -> Self {
        Self { digits: count.into(), places: 0 }
    }
}

impl Add for Decimal {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let places = self.places.max(other.places);
        Self::new(self.scaled(places) + other.scaled(places), places)
    }
}

impl Mul for &Decimal {
    type Output = Decimal;

    fn mul(self, other: Self) -> Decimal {
        Decimal::new(&self.digits * &other.digits, self.places + other.places)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let places = self.places.max(other.places);
        self.scaled(places).cmp(&other.scaled(places))
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        Self { digits: -self.digits, ..self }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places as usize;
        let digits = format!("{:0>1$}", self.digits.magnitude().to_string(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let sign = if self.is_negative() { "-" } else { "" };
        write!(f, "{sign}{whole}{}{fraction}", if places > 0 { "." } else { "" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Decimal {
        Decimal::parse(text).unwrap()
    }

    #[test]
    fn each_number_has_one_spelling() {
        let cases = [("+1.50", "1.5"), ("-.05", "-0.05"), ("-0.0", "0"), ("12E-3", "0.012")];
        for (text, plain) in cases.into_iter().chain([("1.5e3", "1500"), ("2.", "2")]) {
            assert_eq!((number(text).to_string(), number(text)), (plain.into(), number(plain)));
        }
        for text in ["", "-", ".", "e1", "1e", "1_0", "--1", "1.2.3", "1e999999", "inf"] {
            assert_eq!(Decimal::parse(text), None, "{text}");
        }
    }

    #[test]
    fn sums_and_order_are_exact() {
        assert_eq!(number("0.1") + number("0.2"), number("0.3"));
        let ascending = ["-2", "-0.5", "0", "0.3", "0.300000000000000000001", "1e30"].map(number);
        let mut numbers = Vec::from_iter(ascending.iter().rev().chain(&ascending).cloned());
        Decimal::sort(&mut numbers);
        assert_eq!(numbers, ascending);
    }
}
