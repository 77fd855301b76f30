//! Finding the simple linear factors of a polynomial.

use super::{Atom, Formula};
use looprank_linear::Rational;
use std::collections::BTreeSet;

/// Factors are searched for among this many atoms, and with constants up to this size.
const MOST_ATOMS: usize = 4;
const LARGEST_ROOT: i64 = 16;

/// `scale` times the powers of `factors`, which have integer coefficients.
pub(super) struct Factored {
    pub scale: Rational,
    pub factors: Vec<(Formula, u32)>,
}

impl Formula {
    pub(super) fn factored(&self) -> Factored {
        let mut scale = self.content();
        let mut rest = self.scaled(&scale.reciprocal());
        let mut factors: Vec<(Formula, u32)> = Vec::new();
        while let Some((factor, quotient)) = rest.split_factor() {
            match factors.iter_mut().find(|(known, _)| *known == factor) {
                Some((_, power)) => *power += 1,
                None => factors.push((factor, 1)),
            }
            rest = quotient;
        }
        match rest.as_constant() {
            Some(constant) => scale *= &constant,
            None => match factors.iter_mut().find(|(known, _)| *known == rest) {
                Some((_, power)) => *power += 1,
                None => factors.push((rest, 1)),
            },
        }
        factors.sort_by_cached_key(|(factor, _)| {
            let weight: Rational = factor.terms.values().map(Rational::abs).sum();
            (factor.terms.len(), weight)
        });
        Factored { scale, factors }
    }

    /// The positive number that divides the coefficients into coprime integers.
    fn content(&self) -> Rational {
        let common = self
            .terms
            .values()
            .map(Rational::abs)
            .reduce(|a, b| a.gcd(&b));
        common.unwrap_or(Rational::ONE)
    }

    /// A factor `x - root`, with the quotient, unless the formula is linear already.
    fn split_factor(&self) -> Option<(Formula, Formula)> {
        let degree = |monomial: &[(Atom, u32)]| monomial.iter().map(|f| f.1).sum::<u32>();
        if self.terms.keys().all(|monomial| degree(monomial) <= 1) {
            return None;
        }
        let atoms: BTreeSet<&Atom> = self.atoms().collect();
        let by_root = |atom: &Atom, coefficients: &[Formula], root: &Formula| {
            let quotient = divide(coefficients, atom, root)?;
            let factor = Formula::atom(atom.clone()).minus(root);
            let content = factor.content();
            let factor = factor.scaled(&content.reciprocal());
            Some((factor, quotient.scaled(&content)))
        };
        let common = atoms
            .iter()
            .find_map(|atom| by_root(atom, &self.coefficients_of(atom), &Formula::zero()));
        if common.is_some() || atoms.len() > MOST_ATOMS {
            return common;
        }
        atoms.iter().find_map(|&atom| {
            let coefficients = self.coefficients_of(atom);
            let mut roots = constant_roots(&coefficients);
            for &other in atoms.iter().filter(|&&other| other > atom) {
                let other = Formula::atom(other.clone());
                let sloped =
                    |root: &Formula| [root.clone().plus(&other), root.clone().minus(&other)];
                roots.extend(roots.iter().flat_map(sloped).collect::<Vec<_>>());
            }
            let mut roots = roots.iter();
            roots.find_map(|root| by_root(atom, &coefficients, root))
        })
    }
}

/// The small whole and half roots that the polynomial has when all other atoms are 0.
fn constant_roots(coefficients: &[Formula]) -> Vec<Formula> {
    let constants: Vec<Rational> = coefficients.iter().map(Formula::constant_term).collect();
    if constants.iter().all(Rational::is_zero) {
        return vec![Formula::zero()];
    }
    let value = |x: &Rational| {
        let highest_first = constants.iter().rev();
        highest_first.fold(Rational::ZERO, |sum, c| &(&sum * x) + c)
    };
    let candidates = (-2 * LARGEST_ROOT..=2 * LARGEST_ROOT).map(|half| Rational::new(half, 2));
    let roots = candidates.filter(|x| value(x).is_zero());
    roots.map(Formula::constant).collect()
}

/// Horner's scheme: the quotient by `atom - root`, if nothing remains.
fn divide(coefficients: &[Formula], atom: &Atom, root: &Formula) -> Option<Formula> {
    let variable = Formula::atom(atom.clone());
    let (mut quotient, mut carry) = (Formula::zero(), Formula::zero());
    for coefficient in coefficients.iter().rev() {
        quotient = quotient.times(&variable).plus(&carry);
        carry = carry.times(root).plus(coefficient);
    }
    carry.is_zero().then_some(quotient)
}
