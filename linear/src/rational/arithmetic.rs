//! The operators of [`Rational`]: inline for integers, then fractions on machine words, then bignums.

use std::iter::{Product, Sum};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use super::{Rational, Repr};

pub(super) fn gcd(mut a: u128, mut b: u128) -> u128 {
    while (a | b) >> 64 != 0 {
        if b == 0 {
            return a;
        }
        (a, b) = (b, a % b);
    }
    let (mut a, mut b) = (a as u64, b as u64);
    if a == 0 || a == 1 {
        return if a == 0 { b.into() } else { 1 };
    }
    while b > 1 {
        (a, b) = (b, a % b);
    }
    if b == 1 { 1 } else { a.into() }
}

/// Divides out the common factor, avoiding 128-bit division where it can.
#[inline]
fn cancel(numerator: i128, denominator: u64) -> (i128, u64) {
    if denominator == 1 {
        return (numerator, 1);
    }
    let divisor = gcd(numerator.unsigned_abs(), denominator.into()) as u64;
    match (i64::try_from(numerator), i64::try_from(divisor)) {
        (_, Ok(1)) => (numerator, denominator),
        (Ok(numerator), Ok(signed)) => ((numerator / signed).into(), denominator / divisor),
        _ => (numerator / i128::from(divisor), denominator / divisor),
    }
}

#[inline]
fn multiply_words(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

fn add_fractions((a, b): (i128, u64), (c, d): (i128, u64)) -> Option<Rational> {
    let (d_alone, b_alone) = cancel(d.into(), b);
    let sum = multiply_words(a, d_alone)?.checked_add(multiply_words(c, b_alone.into())?)?;
    let (numerator, denominator) = cancel(sum, b_alone.checked_mul(d)?);
    Rational::small(numerator, denominator)
}

fn multiply_fractions((a, b): (i128, u64), (c, d): (i128, u64)) -> Option<Rational> {
    let ((a, d), (c, b)) = (cancel(a, d), cancel(c, b));
    Rational::small(multiply_words(a, c)?, b.checked_mul(d)?)
}

#[inline(never)]
fn add_slowly(left: &Rational, right: &Rational) -> Rational {
    let small = left
        .parts()
        .zip(right.parts())
        .and_then(|(a, b)| add_fractions(a, b));
    small.unwrap_or_else(|| Rational::from_big(left.to_big() + right.to_big()))
}

#[inline(never)]
fn multiply_slowly(left: &Rational, right: &Rational) -> Rational {
    let small = left
        .parts()
        .zip(right.parts())
        .and_then(|(a, b)| multiply_fractions(a, b));
    small.unwrap_or_else(|| Rational::from_big(left.to_big() * right.to_big()))
}

#[inline]
fn add(left: &Rational, right: &Rational) -> Rational {
    if let (Some((a, 1)), Some((b, 1))) = (left.parts(), right.parts())
        && let Some(sum) = a.checked_add(b).and_then(|sum| Rational::small(sum, 1))
    {
        return sum;
    }
    add_slowly(left, right)
}

#[inline]
fn subtract(left: &Rational, right: &Rational) -> Rational {
    add(left, &-right)
}

#[inline]
fn multiply(left: &Rational, right: &Rational) -> Rational {
    if let (Some((a, 1)), Some((b, 1))) = (left.parts(), right.parts())
        && let (Ok(a), Ok(b)) = (i64::try_from(a), i64::try_from(b))
    {
        return Rational::word(i128::from(a) * i128::from(b));
    }
    multiply_slowly(left, right)
}

#[inline]
fn divide(left: &Rational, right: &Rational) -> Rational {
    match right.parts() {
        Some((1, 1)) => left.clone(),
        Some((-1, 1)) => -left,
        _ => multiply_slowly(left, &right.reciprocal()),
    }
}

/// What is left by floor division: it has the sign of the divisor.
fn remainder(left: &Rational, right: &Rational) -> Rational {
    left - (left / right).floor() * right
}

impl Rational {
    /// `1 / self`. Panics on zero.
    pub fn reciprocal(&self) -> Rational {
        assert!(!self.is_zero(), "division by zero");
        if self.is_unit() {
            return self.clone();
        }
        let small = self.parts().and_then(|(numerator, denominator)| {
            let size = u64::try_from(numerator.unsigned_abs()).ok()?;
            Rational::small(numerator.signum() * i128::from(denominator), size)
        });
        small.unwrap_or_else(|| Rational::from_big(Rational::ONE.to_big() / self.to_big()))
    }
}

macro_rules! operator {
    ($Operator:ident $method:ident $Assign:ident $assign:ident $function:ident) => {
        operator!(@binary $Operator $method $function, Rational, Rational);
        operator!(@binary $Operator $method $function, Rational, &Rational);
        operator!(@binary $Operator $method $function, &Rational, Rational);
        operator!(@binary $Operator $method $function, &Rational, &Rational);
        operator!(@assign $Assign $assign $function, Rational);
        operator!(@assign $Assign $assign $function, &Rational);
    };
    (@binary $Operator:ident $method:ident $function:ident, $Left:ty, $Right:ty) => {
        impl $Operator<$Right> for $Left {
            type Output = Rational;
            #[inline]
            fn $method(self, right: $Right) -> Rational {
                $function(&self, &right)
            }
        }
    };
    (@assign $Assign:ident $assign:ident $function:ident, $Right:ty) => {
        impl $Assign<$Right> for Rational {
            #[inline]
            fn $assign(&mut self, right: $Right) {
                *self = $function(self, &right);
            }
        }
    };
}
operator!(Add add AddAssign add_assign add);
operator!(Sub sub SubAssign sub_assign subtract);
operator!(Mul mul MulAssign mul_assign multiply);
operator!(Div div DivAssign div_assign divide);
operator!(Rem rem RemAssign rem_assign remainder);

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        #[cold]
        fn negate_big(big: &Rational) -> Rational {
            Rational::from_big(-big.to_big())
        }
        match self.0 {
            Repr::Small(mut small) => {
                small.numerator = -small.numerator;
                Rational(Repr::Small(small))
            }
            Repr::Big(_) => negate_big(self),
        }
    }
}

impl Neg for Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        -&self
    }
}

impl Sum for Rational {
    fn sum<I: Iterator<Item = Rational>>(terms: I) -> Rational {
        terms.fold(Rational::ZERO, Add::add)
    }
}

impl Product for Rational {
    fn product<I: Iterator<Item = Rational>>(factors: I) -> Rational {
        factors.fold(Rational::ONE, Mul::mul)
    }
}
