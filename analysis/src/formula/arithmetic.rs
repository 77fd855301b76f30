//! Sums and products.

use super::{Atom, Formula, Monomial};
use looprank_linear::Rational;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::{Add, Mul, Neg, Sub};

impl Formula {
    pub(super) fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        match self.terms.entry(monomial) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(slot) => {
                slot.insert(coefficient);
            }
            Entry::Occupied(mut slot) => {
                *slot.get_mut() += &coefficient;
                if slot.get().is_zero() {
                    slot.remove();
                }
            }
        }
    }

    /// Unlike `+`, this leaves the atoms as they are, as do `minus` and `times`.
    pub(super) fn plus(mut self, other: &Formula) -> Formula {
        for (monomial, coefficient) in &other.terms {
            self.add_term(monomial.clone(), coefficient.clone());
        }
        self
    }

    pub(super) fn minus(self, other: &Formula) -> Formula {
        self.plus(&-other)
    }

    pub(super) fn times(&self, other: &Formula) -> Formula {
        let mut product = Formula::zero();
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                let mut powers = BTreeMap::new();
                for (atom, power) in left.iter().chain(right) {
                    *powers.entry(atom.clone()).or_insert(0) += power;
                }
                product.add_term(powers.into_iter().collect(), a * b);
            }
        }
        product
    }

    pub fn scaled(&self, factor: &Rational) -> Formula {
        if factor.is_zero() {
            return Formula::zero();
        }
        let terms = self.terms.iter().map(|(m, c)| (m.clone(), c * factor));
        Formula {
            terms: terms.collect(),
        }
    }

    pub fn pow(&self, power: u32) -> Formula {
        (0..power).fold(Formula::constant(1), |product, _| product.times(self))
    }

    /// Moves a constant into a lone `max`, `min` or rounding where it cancels one inside:
    /// `1 + max(0, n - 1)` is `max(1, n)`.
    pub(super) fn tidied(self) -> Formula {
        let constant = self.constant_term();
        if self.terms.len() != 2 || constant.is_zero() {
            return self;
        }
        let Some((coefficient, atom)) = self.linear_terms().next() else {
            return self;
        };
        let movable = match atom {
            Atom::Max(_) | Atom::Min(_) => true,
            Atom::Floor(inner) | Atom::Ceil(inner) => {
                constant.is_integer() && inner.denominator().is_some()
            }
            _ => false,
        };
        if !movable || *coefficient != Rational::ONE {
            return self;
        }
        let shift = Formula::constant(constant);
        let arguments = atom.arguments().iter().map(|a| a.clone().plus(&shift));
        let moved = atom.applied_to(arguments.collect(), &mut |_| false);
        if moved.size() <= self.size() {
            moved
        } else {
            self
        }
    }
}

impl Neg for &Formula {
    type Output = Formula;
    fn neg(self) -> Formula {
        self.scaled(&Rational::from(-1))
    }
}

impl Neg for Formula {
    type Output = Formula;
    fn neg(self) -> Formula {
        -&self
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $untidied:ident) => {
        impl $name<&Formula> for Formula {
            type Output = Formula;
            fn $method(self, other: &Formula) -> Formula {
                self.$untidied(other).tidied()
            }
        }
        impl $name<Formula> for Formula {
            type Output = Formula;
            fn $method(self, other: Formula) -> Formula {
                self.$method(&other)
            }
        }
        impl $name<&Formula> for &Formula {
            type Output = Formula;
            fn $method(self, other: &Formula) -> Formula {
                self.clone().$method(other)
            }
        }
        impl $name<Formula> for &Formula {
            type Output = Formula;
            fn $method(self, other: Formula) -> Formula {
                self.clone().$method(&other)
            }
        }
    };
}

operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);

impl std::iter::Sum for Formula {
    fn sum<I: Iterator<Item = Formula>>(terms: I) -> Formula {
        let sum = terms.fold(Formula::zero(), |sum, term| sum.plus(&term));
        sum.tidied()
    }
}
