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

    pub fn is_zero(&self) -> bool {
        matches!(self, Small { numerator: 0, .. })
    }

    pub fn is_unit(&self) -> bool {
        matches!(self, Small { numerator: 1 | -1, denominator: 1 })
    }

    pub fn is_int(&self) -> bool {
        self.denominator().is_one()
    }

    pub fn denominator(&self) -> IBig {
        match self {
            Small { denominator, .. } => (*denominator).into(),
            Big(value) => value.denominator().clone().into(),
        }
    }

    pub fn floor(&self) -> IBig {
        match self {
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
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.words(), other.words()) {
            (Some((a, b)), Some((c, d))) => (a * d).cmp(&(c * b)),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An operator on a/b and c/d, given the numerator and the positive denominator of its result.
macro_rules! operator {
    ($kind:ident, $name:ident, |$a:ident, $b:ident, $c:ident, $d:ident| $result:expr) => {
        impl $kind for &Rational {
            type Output = Rational;

            #[inline]
            fn $name(self, other: &Rational) -> Rational {
                match (self.words(), other.words()) {
                    (Some(($a, $b)), Some(($c, $d))) => {
                        let (numerator, denominator) = $result;
                        Rational::reduced(numerator, denominator)
                    }
                    _ => self.big().$name(other.big()).into(),
                }
            }
        }
    };
}

operator!(Add, add, |a, b, c, d| (a * d + c * b, b * d));
operator!(Sub, sub, |a, b, c, d| (a * d - c * b, b * d));
operator!(Mul, mul, |a, b, c, d| (a * c, b * d));
operator!(Div, div, |a, b, c, d| (a * d * c.signum(), b * c.abs()));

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
