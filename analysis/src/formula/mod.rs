//! Symbolic bounds.

mod arithmetic;
mod display;
mod eliminate;
mod factor;
mod functions;
mod growth;
mod range;
mod sign;
mod sum;
#[cfg(test)]
mod tests;

pub use range::Range;

use looprank_linear::{Affine, Rational, Var};
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// Answers "is this form at least 0 here?"; `false` means that it does not know.
pub type SignOracle<'a> = dyn FnMut(&Affine) -> bool + 'a;

/// A polynomial with rational coefficients over [`Atom`]s, whose variables are integers.
///
/// Every constructor simplifies, so equal formulas mostly compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Formula {
    /// No coefficient is zero.
    terms: BTreeMap<Monomial, Rational>,
}

/// Distinct atoms in order, each with a positive power. The empty product is 1.
type Monomial = Vec<(Atom, u32)>;

/// A factor that polynomial arithmetic cannot take apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    /// Of two or more arguments.
    Max(Arc<[Formula]>),
    Min(Arc<[Formula]>),
    Abs(Arc<Formula>),
    Floor(Arc<Formula>),
    Ceil(Arc<Formula>),
    /// Real-valued, and 0 for arguments up to 1.
    Log2(Arc<Formula>),
    /// A base of at least 2, raised to a formula.
    Exponential(u32, Arc<Formula>),
}

// Written out so that `Formula` need not be `Ord`, whose `max` would hide the symbolic one.
impl Ord for Atom {
    fn cmp(&self, other: &Atom) -> Ordering {
        let head = |atom: &Atom| match atom {
            Atom::Var(var) => (0, var.0),
            Atom::Max(_) => (1, 0),
            Atom::Min(_) => (2, 0),
            Atom::Abs(_) => (3, 0),
            Atom::Floor(_) => (4, 0),
            Atom::Ceil(_) => (5, 0),
            Atom::Log2(_) => (6, 0),
            Atom::Exponential(base, _) => (7, *base),
        };
        let [left, right] = [self, other].map(|atom| atom.arguments().iter().map(|a| &a.terms));
        head(self).cmp(&head(other)).then_with(|| left.cmp(right))
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Atom) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Atom {
    pub fn arguments(&self) -> &[Formula] {
        match self {
            Atom::Var(_) => &[],
            Atom::Max(arguments) | Atom::Min(arguments) => arguments,
            Atom::Abs(argument)
            | Atom::Floor(argument)
            | Atom::Ceil(argument)
            | Atom::Log2(argument)
            | Atom::Exponential(_, argument) => std::slice::from_ref(argument),
        }
    }

    /// The same function of as many other arguments, simplified.
    fn applied_to(&self, arguments: Vec<Formula>, oracle: &mut SignOracle) -> Formula {
        match self {
            Atom::Var(var) => Formula::var(*var),
            Atom::Max(_) => functions::maximum(arguments, oracle),
            Atom::Min(_) => functions::minimum(arguments, oracle),
            Atom::Abs(_) => functions::absolute(&arguments[0], oracle),
            Atom::Floor(_) => arguments[0].floor(),
            Atom::Ceil(_) => arguments[0].ceil(),
            Atom::Log2(_) => arguments[0].log2(),
            Atom::Exponential(base, _) => Formula::exponential(*base, &arguments[0]),
        }
    }
}

impl Formula {
    /// Beyond this [`size`](Self::size), a formula is too long to read and too slow to work on.
    pub const SIZE_LIMIT: usize = 400;

    pub fn zero() -> Self {
        Self::default()
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term(Vec::new(), value.into())
    }

    pub fn var(var: Var) -> Self {
        Self::atom(Atom::Var(var))
    }

    fn atom(atom: Atom) -> Self {
        Self::term(vec![(atom, 1)], Rational::ONE)
    }

    fn term(monomial: Monomial, coefficient: Rational) -> Self {
        let mut formula = Self::zero();
        formula.add_term(monomial, coefficient);
        formula
    }

    /// The formula is the sum of these terms: a coefficient times powers of atoms.
    pub fn terms(&self) -> impl Iterator<Item = (&Rational, &[(Atom, u32)])> {
        self.terms.iter().map(|(m, c)| (c, m.as_slice()))
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        let constant = self.terms.keys().all(Vec::is_empty);
        constant.then(|| self.constant_term())
    }

    pub fn as_affine(&self) -> Option<Affine> {
        let (affine, rest) = self.split_affine();
        rest.is_zero().then_some(affine)
    }

    fn constant_term(&self) -> Rational {
        let constant = self.terms.get(&[][..]);
        constant.cloned().unwrap_or(Rational::ZERO)
    }

    /// The affine terms, and all the others.
    fn split_affine(&self) -> (Affine, Formula) {
        let mut affine = Affine::constant(self.constant_term());
        let mut rest = Formula::zero();
        for (monomial, coefficient) in &self.terms {
            match monomial.as_slice() {
                [] => {}
                [(Atom::Var(var), 1)] => affine.add_term(*var, coefficient.clone()),
                _ => rest.add_term(monomial.clone(), coefficient.clone()),
            }
        }
        (affine, rest)
    }

    /// The terms that are a multiple of a single atom.
    fn linear_terms(&self) -> impl Iterator<Item = (&Rational, &Atom)> {
        self.terms().filter_map(|(c, monomial)| match monomial {
            [(atom, 1)] => Some((c, atom)),
            _ => None,
        })
    }

    /// The formula without its term that is a multiple of `atom` alone.
    fn without(&self, atom: &Atom) -> Formula {
        let mut rest = self.clone();
        rest.terms.remove(&[(atom.clone(), 1)][..]);
        rest
    }

    fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.terms.keys().flatten().map(|(atom, _)| atom)
    }

    pub fn vars(&self) -> BTreeSet<Var> {
        let mut vars = BTreeSet::new();
        let mut pending = vec![self];
        while let Some(formula) = pending.pop() {
            for atom in formula.atoms() {
                if let Atom::Var(var) = atom {
                    vars.insert(*var);
                }
                pending.extend(atom.arguments());
            }
        }
        vars
    }

    /// The number of terms and atoms at all depths.
    pub fn size(&self) -> usize {
        let arguments = self.atoms().flat_map(Atom::arguments);
        self.terms.len() + self.atoms().count() + arguments.map(Formula::size).sum::<usize>()
    }

    /// `None` beyond [`Formula::SIZE_LIMIT`]. Whoever builds a formula in a loop calls this.
    pub fn limited(self) -> Option<Formula> {
        (self.size() <= Self::SIZE_LIMIT).then_some(self)
    }

    /// Replaces, all at once, each variable for which `value` has a formula.
    pub fn substitute(&self, value: &mut dyn FnMut(Var) -> Option<Formula>) -> Formula {
        self.map_atoms(&mut |atom| match atom {
            Atom::Var(var) => value(*var).unwrap_or_else(|| Formula::var(*var)),
            _ => {
                let arguments = atom.arguments().iter().map(|a| a.substitute(value));
                atom.applied_to(arguments.collect(), &mut |_| false)
            }
        })
    }

    /// A formula that has the same value wherever the oracle's answers hold.
    pub fn simplified(&self, oracle: &mut SignOracle) -> Formula {
        self.map_atoms(&mut |atom| {
            let arguments = atom.arguments().iter().map(|a| a.simplified(oracle));
            atom.applied_to(arguments.collect(), oracle)
        })
    }

    fn map_atoms(&self, map: &mut dyn FnMut(&Atom) -> Formula) -> Formula {
        let mut images = BTreeMap::new();
        let mut sum = Formula::zero();
        for (monomial, coefficient) in &self.terms {
            let mut product = Formula::constant(coefficient.clone());
            for (atom, power) in monomial {
                let image = images.entry(atom).or_insert_with(|| map(atom));
                product = product.times(&image.pow(*power));
            }
            sum = sum.plus(&product);
        }
        sum.tidied()
    }
}

impl From<&Affine> for Formula {
    fn from(affine: &Affine) -> Self {
        let mut formula = Formula::constant(affine.constant_term().clone());
        for (var, coefficient) in affine.terms() {
            formula.add_term(vec![(Atom::Var(*var), 1)], coefficient.clone());
        }
        formula
    }
}
