//! Exact rational numbers.

mod arithmetic;

use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroU64;
use std::str::FromStr;

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// An exact fraction in lowest terms.
///
/// A 128-bit numerator over a 64-bit denominator is held in place, so the limits of every C type up to
/// `unsigned long long` cost no allocation. Only a number that does not fit there is a bignum, which makes the
/// representation unique and lets equality and hashing be derived.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

#[derive(PartialEq, Eq, Hash)]
enum Repr {
    Small(Small),
    Big(Box<RBig>),
}

impl Clone for Repr {
    #[inline(always)]
    fn clone(&self) -> Repr {
        #[cold]
        #[inline(never)]
        fn boxed(big: &RBig) -> Box<RBig> {
            Box::new(big.clone())
        }
        match self {
            Repr::Small(small) => Repr::Small(*small),
            Repr::Big(big) => Repr::Big(boxed(big)),
        }
    }
}

/// The numerator is never `i128::MIN`, so it can be negated. Packing keeps a `Rational` at three words.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C, packed(8))]
struct Small {
    numerator: i128,
    denominator: NonZeroU64,
}

impl Rational {
    // Spelled out, so that `&Rational::ZERO` is a `'static` reference.
    pub const ZERO: Rational = Rational(Repr::Small(Small {
        numerator: 0,
        denominator: NonZeroU64::MIN,
    }));
    pub const ONE: Rational = Rational(Repr::Small(Small {
        numerator: 1,
        denominator: NonZeroU64::MIN,
    }));

    #[inline]
    const fn word(numerator: i128) -> Rational {
        Rational(Repr::Small(Small {
            numerator,
            denominator: NonZeroU64::MIN,
        }))
    }

    /// A fraction that is already in lowest terms, if it fits in place.
    #[inline]
    fn small(numerator: i128, denominator: u64) -> Option<Rational> {
        let denominator = NonZeroU64::new(denominator)?;
        (numerator != i128::MIN).then_some(Rational(Repr::Small(Small {
            numerator,
            denominator,
        })))
    }

    #[inline]
    fn parts(&self) -> Option<(i128, u64)> {
        match self.0 {
            Repr::Small(Small {
                numerator,
                denominator,
            }) => Some((numerator, denominator.get())),
            Repr::Big(_) => None,
        }
    }

    #[cold]
    fn from_big(big: RBig) -> Rational {
        let parts = i128::try_from(big.numerator())
            .ok()
            .zip(u64::try_from(big.denominator()).ok());
        parts
            .and_then(|(numerator, denominator)| Rational::small(numerator, denominator))
            .unwrap_or_else(|| Rational(Repr::Big(Box::new(big))))
    }

    #[cold]
    fn to_big(&self) -> RBig {
        match self.0 {
            Repr::Small(Small {
                numerator,
                denominator,
            }) => RBig::from_parts(numerator.into(), denominator.get().into()),
            Repr::Big(ref big) => (**big).clone(),
        }
    }

    /// `numerator / denominator`. Panics if the denominator is zero.
    pub fn new(numerator: impl Into<Rational>, denominator: impl Into<Rational>) -> Rational {
        numerator.into() / denominator.into()
    }

    /// How the number compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(small) => { small.numerator }.cmp(&0),
            Repr::Big(big) => big.numerator().cmp(&IBig::ZERO),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.parts(), Some((0, _)))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.parts(), Some((1, 1)))
    }

    /// 1 or -1.
    #[inline]
    pub(crate) fn is_unit(&self) -> bool {
        matches!(self.parts(), Some((1 | -1, 1)))
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(small) => { small.denominator }.get() == 1,
            Repr::Big(big) => big.denominator().is_one(),
        }
    }

    #[inline]
    pub fn abs(&self) -> Rational {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    pub fn floor(&self) -> Rational {
        match self.parts() {
            Some((_, 1)) => self.clone(),
            Some((numerator, denominator)) => numerator.div_euclid(denominator.into()).into(),
            None => Rational::from_big(self.to_big().floor().into()),
        }
    }

    pub fn ceil(&self) -> Rational {
        -(-self).floor()
    }

    /// The nearest integer; of two, the one nearer to zero.
    pub fn round(&self) -> Rational {
        let half = Rational::new(1, 2);
        if self.is_negative() {
            (self + half).floor()
        } else {
            (self - half).ceil()
        }
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> Rational {
        match &self.0 {
            Repr::Small(small) => Rational::word(small.numerator),
            Repr::Big(big) => Rational::from_big(big.numerator().clone().into()),
        }
    }

    /// The denominator, which is positive.
    pub fn denominator(&self) -> Rational {
        match &self.0 {
            Repr::Small(small) => { small.denominator }.get().into(),
            Repr::Big(big) => Rational::from_big(big.denominator().clone().into()),
        }
    }

    /// The greatest number of which both are integer multiples; zero only if both are.
    #[inline]
    pub fn gcd(&self, other: &Rational) -> Rational {
        if let (Some((a, 1)), Some((b, 1))) = (self.parts(), other.parts()) {
            return Rational::word(arithmetic::gcd(a.unsigned_abs(), b.unsigned_abs()) as i128);
        }
        self.gcd_slowly(other)
    }

    fn gcd_slowly(&self, other: &Rational) -> Rational {
        if self.is_zero() || other.is_zero() {
            return (self + other).abs();
        }
        if self.is_integer() && other.is_integer() {
            let divisor = self.to_big().numerator().gcd(other.to_big().numerator());
            return Rational::from_big(divisor.into());
        }
        let (a, b) = (self.denominator(), other.denominator());
        self.numerator().gcd(&other.numerator()) * a.gcd(&b) / a / b
    }

    pub fn pow(&self, exponent: u32) -> Rational {
        let mut power = Rational::ONE;
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = &power * &power;
            if (exponent >> bit) & 1 == 1 {
                power *= self;
            }
        }
        power
    }

    /// The value, if it is an integer that fits.
    pub fn to_i128(&self) -> Option<i128> {
        match self.parts() {
            Some((numerator, denominator)) => (denominator == 1).then_some(numerator),
            None if self.is_integer() => i128::try_from(self.to_big().numerator()).ok(),
            None => None,
        }
    }

    /// A floating-point number close to this one.
    pub fn to_f64(&self) -> f64 {
        match self.parts() {
            Some((numerator, denominator)) => numerator as f64 / denominator as f64,
            None => self.to_big().to_f64().value(),
        }
    }

    /// The length in bits of the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        match self.0 {
            Repr::Small(Small {
                numerator,
                denominator,
            }) => u64::from((numerator.unsigned_abs() | u128::from(denominator.get())).ilog2()) + 1,
            Repr::Big(ref big) => {
                let numerator = big.numerator().unsigned_abs();
                numerator.bit_len().max(big.denominator().bit_len()) as u64
            }
        }
    }

    /// The work that one operation on this number takes, in the units of a [`Budget`](crate::Budget).
    #[inline]
    pub(crate) fn cost(&self) -> u64 {
        match self.0 {
            Repr::Small(_) => 1,
            Repr::Big(_) => 16 + self.bits() / 8 + (self.bits() / 128).pow(2),
        }
    }
}

impl Default for Rational {
    fn default() -> Rational {
        Rational::ZERO
    }
}

macro_rules! from_narrow_integer {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Rational {
            #[inline]
            fn from(value: $integer) -> Rational {
                Rational::word(value as i128)
            }
        }
    )*};
}
from_narrow_integer!(i32, i64, u32, u64, usize);

impl From<i128> for Rational {
    #[inline]
    fn from(value: i128) -> Rational {
        Rational::small(value, 1).unwrap_or_else(|| Rational::from_big(value.into()))
    }
}

impl From<u128> for Rational {
    fn from(value: u128) -> Rational {
        i128::try_from(value).map_or_else(|_| Rational::from_big(value.into()), Rational::word)
    }
}

impl From<&Rational> for Rational {
    fn from(value: &Rational) -> Rational {
        value.clone()
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Rational) -> Ordering {
        match (self.parts(), other.parts()) {
            (Some((a, b)), Some((c, d))) if b == d => a.cmp(&c),
            _ => compare_slowly(self, other),
        }
    }
}

#[inline(never)]
fn compare_slowly(left: &Rational, right: &Rational) -> Ordering {
    if let (Some((a, b)), Some((c, d))) = (left.parts(), right.parts())
        && let (Some(left), Some(right)) = (a.checked_mul(d.into()), c.checked_mul(b.into()))
    {
        return left.cmp(&right);
    }
    left.to_big().cmp(&right.to_big())
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.parts() {
            Some((numerator, 1)) => numerator.fmt(out),
            Some((numerator, denominator)) => write!(out, "{numerator}/{denominator}"),
            None => self.to_big().fmt(out),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// The text is not `p` or `p/q` in decimal digits, with an optional minus sign and `q > 0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParseRationalError;

impl fmt::Display for ParseRationalError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("expected an integer or a fraction p/q with q > 0")
    }
}

impl std::error::Error for ParseRationalError {}

impl FromStr for Rational {
    type Err = ParseRationalError;

    fn from_str(text: &str) -> Result<Rational, ParseRationalError> {
        let natural = |digits: &str| {
            let plain = digits.bytes().all(|byte| byte.is_ascii_digit());
            UBig::from_str(digits)
                .ok()
                .filter(|_| plain)
                .ok_or(ParseRationalError)
        };
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (numerator, denominator) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
        let (numerator, denominator) = (natural(numerator)?, natural(denominator)?);
        if denominator.is_zero() {
            return Err(ParseRationalError);
        }
        let size = Rational::from_big(RBig::from_parts(numerator.into(), denominator));
        Ok(if text.starts_with('-') { -size } else { size })
    }
}
