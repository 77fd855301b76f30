//! Proving that a formula is never negative.

use super::{Atom, Formula, SignOracle};
use looprank_linear::Rational;

/// How many cases one proof may look at.
const CASES: u32 = 48;

impl Formula {
    /// `false` means that no proof was found.
    pub fn is_nonnegative(&self) -> bool {
        self.is_nonnegative_given(&mut |_| false)
    }

    pub fn is_nonnegative_given(&self, oracle: &mut SignOracle) -> bool {
        Prover {
            oracle,
            cases: CASES,
        }
        .proves(self)
    }

    /// `false` means that no proof was found.
    pub fn is_at_most(&self, other: &Formula) -> bool {
        other.clone().minus(self).is_nonnegative()
    }
}

/// Splits `max`, `min` and `abs` into their cases until each term has an evident sign.
struct Prover<'a, 'b> {
    oracle: &'a mut SignOracle<'b>,
    cases: u32,
}

impl Prover<'_, '_> {
    fn proves(&mut self, formula: &Formula) -> bool {
        if let Some(constant) = formula.as_constant() {
            return !constant.is_negative();
        }
        if self.cases == 0 {
            return false;
        }
        self.cases -= 1;
        self.proves_by_terms(formula) || self.proves_by_cases(formula)
    }

    fn proves_by_terms(&mut self, formula: &Formula) -> bool {
        let (affine, rest) = formula.split_affine();
        if rest.terms.values().any(Rational::is_negative) {
            return false;
        }
        let affine_part = if affine.is_constant() {
            !affine.constant_term().is_negative()
        } else {
            (self.oracle)(&affine)
        };
        let mut factors = rest.terms.keys().flatten();
        affine_part && factors.all(|(atom, power)| power % 2 == 0 || self.proves_atom(atom))
    }

    fn proves_atom(&mut self, atom: &Atom) -> bool {
        match atom {
            Atom::Var(var) => (self.oracle)(&looprank_linear::Affine::var(*var)),
            Atom::Max(arguments) => arguments.iter().any(|a| self.proves(a)),
            Atom::Min(arguments) => arguments.iter().all(|a| self.proves(a)),
            Atom::Floor(argument) | Atom::Ceil(argument) => self.proves(argument),
            Atom::Abs(_) | Atom::Log2(_) | Atom::Exponential(..) => true,
        }
    }

    fn proves_by_cases(&mut self, formula: &Formula) -> bool {
        // Splitting where all cases must hold loses nothing, so it comes first.
        let splits = formula.linear_terms().filter_map(|(factor, atom)| {
            let (needs_all, cases) = cases(atom, factor.is_positive())?;
            Some((needs_all, cases, factor, atom))
        });
        let Some((needs_all, cases, factor, atom)) = splits.min_by_key(|split| !split.0) else {
            return false;
        };
        let rest = formula.without(atom);
        let mut cases = cases.iter().map(|case| case.scaled(factor).plus(&rest));
        if needs_all {
            cases.all(|case| self.proves(&case))
        } else {
            cases.any(|case| self.proves(&case))
        }
    }
}

/// What may stand in for an atom that is added (or subtracted), and whether all must be tried.
fn cases(atom: &Atom, added: bool) -> Option<(bool, Vec<Formula>)> {
    let slack = |argument: &Formula| {
        Formula::constant(match argument.denominator() {
            Some(steps) => &(&steps - &Rational::ONE) / &steps,
            None => Rational::ONE,
        })
    };
    Some(match atom {
        Atom::Max(arguments) => (!added, arguments.to_vec()),
        Atom::Min(arguments) => (added, arguments.to_vec()),
        Atom::Abs(a) if added => (false, vec![(**a).clone(), -&**a, Formula::zero()]),
        Atom::Abs(a) => (true, vec![(**a).clone(), -&**a]),
        Atom::Floor(a) if added => (false, vec![(**a).clone().minus(&slack(a))]),
        Atom::Ceil(a) if !added => (false, vec![slack(a).plus(a)]),
        Atom::Floor(a) | Atom::Ceil(a) => (false, vec![(**a).clone()]),
        Atom::Log2(_) | Atom::Exponential(..) if added => (false, vec![Formula::zero()]),
        Atom::Var(_) | Atom::Log2(_) | Atom::Exponential(..) => return None,
    })
}
