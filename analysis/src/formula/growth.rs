//! Asymptotic growth, with n the largest magnitude of a variable.

use super::{Atom, Formula};
use looprank_linear::Rational;
use std::cmp::Ordering;

/// `base^n * n^degree * log(n)^logs`, or faster than any such function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Growth {
    superexponential: bool,
    base: u64,
    degree: u32,
    logs: u32,
}

impl Growth {
    const CONSTANT: Growth = Growth {
        superexponential: false,
        base: 1,
        degree: 0,
        logs: 0,
    };
    const LOGARITHMIC: Growth = Growth {
        logs: 1,
        ..Growth::CONSTANT
    };
    const LINEAR: Growth = Growth {
        degree: 1,
        ..Growth::CONSTANT
    };
    const SUPEREXPONENTIAL: Growth = Growth {
        superexponential: true,
        ..Growth::CONSTANT
    };

    fn times(self, other: Growth) -> Growth {
        match self.base.checked_mul(other.base) {
            Some(base) if !self.superexponential && !other.superexponential => Growth {
                superexponential: false,
                base,
                degree: self.degree + other.degree,
                logs: self.logs + other.logs,
            },
            _ => Growth::SUPEREXPONENTIAL,
        }
    }
}

impl Formula {
    /// The least d with the bound in O(n^d); `None` when it is exponential.
    pub fn degree(&self) -> Option<u32> {
        let growth = self.growth(true);
        let polynomial = !growth.superexponential && growth.base == 1;
        polynomial.then_some(growth.degree + growth.logs.min(1))
    }

    /// Such as `O(1)`, `O(n log n)`, `O(n^2)` or `O(2^n)`.
    pub fn order(&self) -> String {
        let growth = self.growth(true);
        if growth.superexponential {
            return "exponential or more".to_owned();
        }
        let power = |base: &str, exponent: u32| match exponent {
            0 => None,
            1 => Some(base.to_owned()),
            _ => Some(format!("{base}^{exponent}")),
        };
        let factors = [
            power("n", growth.degree),
            power("log", growth.logs).map(|log| format!("{log} n")),
            (growth.base > 1).then(|| format!("{}^n", growth.base)),
        ];
        let factors: Vec<String> = factors.into_iter().flatten().collect();
        match factors.is_empty() {
            true => "O(1)".to_owned(),
            false => format!("O({})", factors.join(" ")),
        }
    }

    /// Compares only how fast the two grow.
    pub fn cmp_growth(&self, other: &Formula) -> Ordering {
        self.growth(true).cmp(&other.growth(true))
    }

    /// As a bound: it grows more slowly, or else is provably lower, or else is lower on sample
    /// inputs, or else is shorter.
    pub fn is_better_than(&self, other: &Formula) -> bool {
        let by_proof = || other.is_at_most(self).cmp(&self.is_at_most(other));
        let by_samples = || self.sampled().cmp(&other.sampled());
        let by_size = || self.size().cmp(&other.size());
        let order = self.cmp_growth(other).then_with(by_proof);
        order.then_with(by_samples).then_with(by_size).is_lt()
    }

    /// The greatest value while all variables are moderate, with "too large" last.
    fn sampled(&self) -> (bool, Option<Rational>) {
        let (_, high) = self.range(&mut |_| (Some(Rational::ZERO), Some(Rational::from(100))));
        (high.is_none(), high)
    }

    /// How fast the formula can rise, or else fall.
    fn growth(&self, upward: bool) -> Growth {
        let terms = self.terms().map(|(coefficient, monomial)| {
            let (mut rise, mut fall) = (Some(Growth::CONSTANT), None);
            for (atom, power) in monomial {
                let signed = Formula::atom(atom.clone());
                let up = Some(atom.growth(true));
                let down = (!signed.is_nonnegative()).then(|| atom.growth(false));
                let times = |a: Option<Growth>, b: Option<Growth>| Some(a?.times(b?));
                for _ in 0..*power {
                    (rise, fall) = (
                        times(rise, up).max(times(fall, down)),
                        times(rise, down).max(times(fall, up)),
                    );
                }
            }
            match coefficient.is_positive() == upward {
                true => rise,
                false => fall,
            }
        });
        terms.flatten().max().unwrap_or(Growth::CONSTANT)
    }

    /// For a formula of linear growth, an `s` such that its magnitude is at most `s*n + O(1)`.
    fn slope(&self) -> Option<Rational> {
        let mut slope = Rational::ZERO;
        for (coefficient, monomial) in self.terms() {
            let of_term = match monomial {
                [] => Rational::ZERO,
                [(Atom::Var(_), 1)] => Rational::ONE,
                [(Atom::Exponential(..), _)] => return None,
                [(atom, 1)] => {
                    let slopes = atom.arguments().iter().map(Formula::slope);
                    slopes.collect::<Option<Vec<_>>>()?.into_iter().max()?
                }
                _ => return None,
            };
            slope += &(&coefficient.abs() * &of_term);
        }
        Some(slope)
    }
}

impl Atom {
    fn growth(&self, upward: bool) -> Growth {
        let arguments = |upward: bool| self.arguments().iter().map(move |a| a.growth(upward));
        let growth = match self {
            Atom::Var(_) => Some(Growth::LINEAR),
            Atom::Max(_) if upward => arguments(upward).max(),
            Atom::Min(_) if !upward => arguments(upward).max(),
            Atom::Max(_) | Atom::Min(_) | Atom::Floor(_) | Atom::Ceil(_) => arguments(upward).min(),
            _ if !upward => None,
            Atom::Abs(_) => arguments(true).chain(arguments(false)).max(),
            Atom::Log2(argument) => Some(match argument.growth(true) {
                growth if growth == Growth::CONSTANT || growth.superexponential => growth,
                growth if growth.base > 1 => Growth::LINEAR,
                _ => Growth::LOGARITHMIC,
            }),
            Atom::Exponential(_, exponent) if exponent.growth(true) == Growth::CONSTANT => None,
            Atom::Exponential(base, exponent) => {
                let slope = exponent.slope().and_then(|slope| slope.ceil().to_i128());
                let slope = slope.and_then(|slope| u32::try_from(slope).ok());
                let base = slope.and_then(|slope| u64::from(*base).checked_pow(slope));
                Some(base.map_or(Growth::SUPEREXPONENTIAL, |base| Growth {
                    base,
                    ..Growth::CONSTANT
                }))
            }
        };
        growth.unwrap_or(Growth::CONSTANT)
    }
}
