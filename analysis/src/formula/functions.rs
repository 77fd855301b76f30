//! The non-polynomial functions, simplified as they are built.

use super::{Atom, Formula, SignOracle};
use looprank_linear::Rational;
use std::sync::Arc;

/// Constant powers are written out up to this exponent.
const LARGEST_FOLDED_EXPONENT: i128 = 128;

impl Formula {
    pub fn max(&self, other: &Formula) -> Formula {
        maximum(vec![self.clone(), other.clone()], &mut |_| false)
    }

    pub fn min(&self, other: &Formula) -> Formula {
        minimum(vec![self.clone(), other.clone()], &mut |_| false)
    }

    /// `max(0, self)`.
    pub fn positive_part(&self) -> Formula {
        self.max(&Formula::zero())
    }

    pub fn abs(&self) -> Formula {
        absolute(self, &mut |_| false)
    }

    pub fn floor(&self) -> Formula {
        self.rounded(Rounding::Down)
    }

    pub fn ceil(&self) -> Formula {
        self.rounded(Rounding::Up)
    }

    /// Real-valued, and 0 for values up to 1.
    pub fn log2(&self) -> Formula {
        let at_most_one = |f: &Formula| Formula::constant(1).minus(f).is_nonnegative();
        if at_most_one(self) {
            return Formula::zero();
        }
        let mut argument = self.clone();
        if let Some(Atom::Max(arguments)) = self.as_atom() {
            let large = arguments.iter().filter(|a| !at_most_one(a)).cloned();
            argument = maximum(large.collect(), &mut |_| false);
        }
        Formula::atom(Atom::Log2(Arc::new(argument))).folded()
    }

    /// `base^exponent`, for a base of at least 1.
    pub fn exponential(base: u32, exponent: &Formula) -> Formula {
        assert!(base > 0, "0^x is not monotone in x");
        let small = exponent.as_constant().and_then(|c| c.to_i128());
        match small {
            _ if base == 1 => Formula::constant(1),
            Some(power @ 0..=LARGEST_FOLDED_EXPONENT) => {
                Formula::constant(i64::from(base)).pow(power as u32)
            }
            _ => Formula::atom(Atom::Exponential(base, Arc::new(exponent.clone()))),
        }
    }

    fn as_atom(&self) -> Option<&Atom> {
        let (coefficient, atom) = self.linear_terms().next()?;
        (self.terms.len() == 1 && *coefficient == Rational::ONE).then_some(atom)
    }

    /// The constant, if this can have only one value.
    fn folded(self) -> Formula {
        match self.range(&mut |_| (None, None)) {
            (Some(low), Some(high)) if low == high => Formula::constant(low),
            _ => self,
        }
    }

    /// A positive `d` such that `d * self` is always an integer.
    pub(super) fn denominator(&self) -> Option<Rational> {
        let mut common = Rational::ONE;
        for (coefficient, monomial) in self.terms() {
            let mut denominator = coefficient.denominator();
            for (atom, power) in monomial {
                denominator *= &atom.denominator()?.pow(*power);
            }
            common = least_common_multiple(&common, &denominator);
        }
        Some(common)
    }

    pub fn is_integer_valued(&self) -> bool {
        self.denominator() == Some(Rational::ONE)
    }

    fn rounded(&self, rounding: Rounding) -> Formula {
        if self.is_integer_valued() {
            return self.clone();
        }
        if let Some(constant) = self.as_constant() {
            return Formula::constant(match rounding {
                Rounding::Down => constant.floor(),
                Rounding::Up => constant.ceil(),
            });
        }
        // Rounding is monotone, so it moves inside `max` and `min`.
        if let (1, Some((factor, atom @ (Atom::Max(_) | Atom::Min(_))))) =
            (self.terms.len(), self.linear_terms().next())
            && factor.is_positive()
        {
            let arguments = atom.arguments().iter();
            let arguments = arguments.map(|a| a.scaled(factor).rounded(rounding));
            return atom.applied_to(arguments.collect(), &mut |_| false);
        }
        let constant = self.constant_term();
        let varying = self.clone().minus(&Formula::constant(constant.clone()));
        let Some(steps) = varying.denominator() else {
            let whole = Formula::constant(constant.floor());
            return rounding
                .of(self.clone().minus(&whole))
                .folded()
                .plus(&whole);
        };
        // On multiples of 1/d, floor(x + (d - 1)/d) is ceil(x): take the smaller constant.
        let almost_one = &(&steps - &Rational::ONE) / &steps;
        let (down, up) = match rounding {
            Rounding::Down => {
                let down = &(&constant * &steps).floor() / &steps;
                (down.clone(), &down - &almost_one)
            }
            Rounding::Up => {
                let up = &(&constant * &steps).ceil() / &steps;
                (&up + &almost_one, up)
            }
        };
        let (rounding, constant) = if down.abs() <= up.abs() {
            (Rounding::Down, down)
        } else {
            (Rounding::Up, up)
        };
        let argument = varying.plus(&Formula::constant(constant));
        if argument.is_integer_valued() {
            return argument;
        }
        rounding.of(argument).folded()
    }
}

impl Atom {
    fn denominator(&self) -> Option<Rational> {
        match self {
            Atom::Var(_) | Atom::Floor(_) | Atom::Ceil(_) => Some(Rational::ONE),
            Atom::Max(_) | Atom::Min(_) | Atom::Abs(_) => {
                let mut arguments = self.arguments().iter();
                arguments.try_fold(Rational::ONE, |common, argument| {
                    Some(least_common_multiple(&common, &argument.denominator()?))
                })
            }
            Atom::Log2(_) => None,
            Atom::Exponential(_, exponent) => {
                (exponent.is_integer_valued() && exponent.is_nonnegative()).then_some(Rational::ONE)
            }
        }
    }
}

/// Of two positive integers.
pub(super) fn least_common_multiple(a: &Rational, b: &Rational) -> Rational {
    a * &(a / b).denominator()
}

#[derive(Clone, Copy)]
enum Rounding {
    Down,
    Up,
}

impl Rounding {
    fn of(self, argument: Formula) -> Formula {
        Formula::atom(match self {
            Rounding::Down => Atom::Floor(Arc::new(argument)),
            Rounding::Up => Atom::Ceil(Arc::new(argument)),
        })
    }
}

pub(super) fn maximum(arguments: Vec<Formula>, oracle: &mut SignOracle) -> Formula {
    extremum(true, arguments, oracle)
}

pub(super) fn minimum(arguments: Vec<Formula>, oracle: &mut SignOracle) -> Formula {
    extremum(false, arguments, oracle)
}

fn extremum(largest: bool, mut pending: Vec<Formula>, oracle: &mut SignOracle) -> Formula {
    let mut flat = Vec::new();
    while let Some(argument) = pending.pop() {
        match spread(&argument, largest) {
            Some(parts) => pending.extend(parts),
            None => flat.push(argument),
        }
    }
    flat.sort_by_cached_key(|argument| (argument.as_constant().is_none(), argument.terms.clone()));
    flat.dedup();
    if largest {
        join_opposites(&mut flat);
    }
    let mut beats = |winner: &Formula, loser: &Formula| {
        let lead = winner.clone().minus(loser);
        if largest { lead } else { -lead }.is_nonnegative_given(oracle)
    };
    let mut kept: Vec<Formula> = Vec::new();
    for argument in flat {
        if !kept.iter().any(|other| beats(other, &argument)) {
            kept.retain(|other| !beats(&argument, other));
            kept.push(argument);
        }
    }
    // min(max(0, a), max(0, b)) reads better as max(0, min(a, b)).
    let unclamped = |argument: &Formula| match argument.as_atom()? {
        Atom::Max(parts) if parts.len() == 2 && parts[0].is_zero() => Some(parts[1].clone()),
        _ => None,
    };
    if !largest
        && kept.len() > 1
        && let Some(inner) = kept.iter().map(unclamped).collect()
    {
        return minimum(inner, oracle).positive_part();
    }
    match kept.len() {
        1 => kept.remove(0),
        _ if largest => Formula::atom(Atom::Max(kept.into())),
        _ => Formula::atom(Atom::Min(kept.into())),
    }
}

/// The formulas whose largest (or least) is `argument`, if that is a shifted and scaled extremum.
fn spread(argument: &Formula, largest: bool) -> Option<Vec<Formula>> {
    let (factor, atom) = argument.linear_terms().find(|(factor, atom)| match atom {
        Atom::Max(_) => factor.is_positive() == largest,
        Atom::Min(_) => factor.is_positive() != largest,
        _ => false,
    })?;
    let rest = argument.without(atom);
    rest.as_affine()?;
    let parts = atom.arguments().iter();
    Some(parts.map(|part| part.scaled(factor).plus(&rest)).collect())
}

/// `max(x, -x)` is `abs(x)`.
fn join_opposites(arguments: &mut Vec<Formula>) {
    let mut index = 0;
    while index < arguments.len() {
        let opposite = -&arguments[index];
        if let Some(offset) = arguments[index + 1..].iter().position(|a| *a == opposite) {
            arguments.remove(index + 1 + offset);
            arguments[index] = opposite.abs();
        }
        index += 1;
    }
}

pub(super) fn absolute(argument: &Formula, oracle: &mut SignOracle) -> Formula {
    let opposite = -argument;
    if argument.is_nonnegative_given(oracle) {
        return argument.clone();
    }
    if opposite.is_nonnegative_given(oracle) {
        return opposite;
    }
    let leading = argument.terms().find(|(_, monomial)| !monomial.is_empty());
    let upright = leading.is_some_and(|(coefficient, _)| coefficient.is_positive());
    let argument = if upright { argument.clone() } else { opposite };
    Formula::atom(Atom::Abs(Arc::new(argument)))
}
