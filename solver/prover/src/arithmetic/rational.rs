//! Exact fractions that are machine words whenever they fit.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;
use setcert_certificate::budget::draw;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// In lowest terms. `Big` holds only what `Small` cannot, so equal numbers are equal as data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rational {
    Small { numerator: i64, denominator: i64 },
    Big(Box<RBig>),
}

use Rational::{Big, Small};

/// Draws what a product, a quotient or a common divisor of numbers with so many bits can cost.
pub fn draw_for(bits: usize) {
    draw((1 + bits as u64 / 256).pow(2));
}

fn gcd(mut left: u64, mut right: u64) -> u64 {
    if left == 0 {
        return right;
    }
    let twos = (left | right).trailing_zeros();
    left >>= left.trailing_zeros();
    while right != 0 && left != 1 {
        right >>= right.trailing_zeros();
        (left, right) = (left.min(right), left.abs_diff(right));
    }
    left << twos
}

impl Rational {
    pub const ZERO: Rational = Rational::whole(0);
    pub const ONE: Rational = Rational::whole(1);

    const fn whole(numerator: i64) -> Rational {
        Small { numerator, denominator: 1 }
    }

    /// The denominator must be positive.
    #[inline]
    fn reduced(numerator: i128, denominator: i128) -> Rational {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(1)) => Rational::whole(numerator),
            (Ok(numerator), Ok(denominator)) => {
                let divisor = gcd(numerator.unsigned_abs(), denominator as u64) as i64;
                Small { numerator: numerator / divisor, denominator: denominator / divisor }
            }
            _ => RBig::from_parts_signed(numerator.into(), denominator.into()).into(),
        }
    }

    #[inline]
    fn words(&self) -> Option<(i128, i128)> {
        match *self {
            Small { numerator, denominator } => Some((numerator.into(), denominator.into())),
            Big(_) => None,
        }
    }

    #[inline]
    fn as_word(&self) -> Option<i64> {
        if let Small { numerator, denominator: 1 } = *self { Some(numerator) } else { None }
    }

    fn big(&self) -> RBig {
        match self {
            &Small { numerator, denominator } => {
                RBig::from_parts_signed(numerator.into(), denominator.into())
            }
            Big(value) => {
                draw_for(value.numerator().bit_len() + value.denominator().bit_len());
                (**value).clone()
            }
        }
    }

    fn compare_fractions(&self, other: &Self) -> Ordering {
        match (self.words(), other.words()) {
            (Some((a, b)), Some((c, d))) => (a * d).cmp(&(c * b)),
            _ => self.big().cmp(&other.big()),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Small { numerator: 0, .. })
    }

    pub fn is_unit(&self) -> bool {
        matches!(self, Small { numerator: 1 | -1, denominator: 1 })
    }

    pub fn is_int(&self) -> bool {
        match self {
            Small { denominator, .. } => *denominator == 1,
            Big(value) => value.denominator().is_one(),
        }
    }

    pub fn denominator(&self) -> IBig {
        match self {
            Small { denominator, .. } => (*denominator).into(),
            Big(value) => value.denominator().clone().into(),
        }
    }

    pub fn floor(&self) -> IBig {
        match self {
            &Small { numerator, denominator: 1 } => numerator.into(),
            Small { numerator, denominator } => numerator.div_euclid(*denominator).into(),
            Big(_) => self.big().floor(),
        }
    }

    pub fn abs(&self) -> Rational {
        if *self < Rational::ZERO { -self } else { self.clone() }
    }
}

impl From<RBig> for Rational {
    fn from(value: RBig) -> Self {
        match (i64::try_from(value.numerator()), i64::try_from(value.denominator())) {
            (Ok(numerator), Ok(denominator)) => Small { numerator, denominator },
            _ => Big(Box::new(value)),
        }
    }
}

impl From<&IBig> for Rational {
    fn from(value: &IBig) -> Self {
        i64::try_from(value).map_or_else(|_| RBig::from(value.clone()).into(), Rational::whole)
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.as_word(), other.as_word()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.compare_fractions(other),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An operator on a/b and c/d, given the numerator and the positive denominator of its result.
/// Most numbers are whole, and need only the operator on words.
macro_rules! operator {
    ($kind:ident, $name:ident, $on_words:expr, |$a:ident, $b:ident, $c:ident, $d:ident| $result:expr) => {
        impl $kind for &Rational {
            type Output = Rational;

            #[inline(always)]
            fn $name(self, other: &Rational) -> Rational {
                #[inline(never)]
                fn in_general(left: &Rational, right: &Rational) -> Rational {
                    match (left.words(), right.words()) {
                        (Some(($a, $b)), Some(($c, $d))) => {
                            let (numerator, denominator) = $result;
                            Rational::reduced(numerator, denominator)
                        }
                        _ => left.big().$name(right.big()).into(),
                    }
                }
                let words = self.as_word().zip(other.as_word());
                let whole = words.and_then(|(left, right)| $on_words(left, right));
                whole.map_or_else(|| in_general(self, other), Rational::whole)
            }
        }
    };
}

fn divide_by_unit(dividend: i64, divisor: i64) -> Option<i64> {
    dividend.checked_mul(divisor).filter(|_| matches!(divisor, 1 | -1))
}

operator!(Add, add, i64::checked_add, |a, b, c, d| (a * d + c * b, b * d));
operator!(Sub, sub, i64::checked_sub, |a, b, c, d| (a * d - c * b, b * d));
operator!(Mul, mul, i64::checked_mul, |a, b, c, d| (a * c, b * d));
operator!(Div, div, divide_by_unit, |a, b, c, d| (a * d * c.signum(), b * c.abs()));

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        &Rational::ZERO - self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_big_fractions_around_the_ends_of_a_word() {
        let ends = [i64::MIN.into(), -3, -1, 1, 2, 6, i64::MAX.into(), i128::from(i64::MAX) + 1];
        let fractions: Vec<RBig> = (ends.iter())
            .flat_map(|&top| ends.map(|bottom| RBig::from_parts_signed(top.into(), bottom.into())))
            .collect();
        for left in &fractions {
            for right in &fractions {
                let (this, that) = (Rational::from(left.clone()), Rational::from(right.clone()));
                assert_eq!(&this + &that, (left + right).into());
                assert_eq!(&this - &that, (left - right).into());
                assert_eq!(&this * &that, (left * right).into());
                assert_eq!(&this / &that, (left / right).into());
                assert_eq!(this.cmp(&that), left.cmp(right));
                assert_eq!(this.floor(), left.floor());
            }
        }
    }
}
