//! The unknowns in which values are written.
//!
//! A product of unknowns is an unknown of its own, so a polynomial is an [`Affine`] form.

use looprank_cfg::LoopId;
use looprank_cfg::program::ValueId;
use looprank_linear::{Affine, Constraint, Var};
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_FACTORS: usize = 5;
const MOST_TERMS: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// How many iterations a loop has completed.
    Counter,
    /// An input, or what a load or a call yields: anything in its range.
    Given,
    /// Its definition says all there is to say of it.
    Defined,
    /// Its definition only encloses it.
    Opaque,
    /// How many times a result has wrapped around.
    Wraps,
    /// Of these symbols, in order; none is a product.
    Product(Vec<Var>),
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub kind: Kind,
    /// The loops in whose course it can change.
    pub loops: Vec<LoopId>,
    /// True wherever the program has computed it.
    pub definition: Vec<Constraint>,
    pub value: Option<ValueId>,
    /// What it equals unless that wraps around.
    pub unwrapped: Option<Affine>,
    pub is_pointer: bool,
}

#[derive(Default)]
pub struct Symbols {
    all: Vec<Symbol>,
    products: FxHashMap<Vec<Var>, Var>,
}

impl std::ops::Index<Var> for Symbols {
    type Output = Symbol;

    fn index(&self, var: Var) -> &Symbol {
        &self.all[var.0 as usize]
    }
}

impl Symbols {
    pub fn add(&mut self, kind: Kind, loops: Vec<LoopId>) -> Var {
        self.all.push(Symbol {
            kind,
            loops,
            definition: Vec::new(),
            value: None,
            unwrapped: None,
            is_pointer: false,
        });
        Var(self.all.len() as u32 - 1)
    }

    pub fn edit(&mut self, var: Var) -> &mut Symbol {
        &mut self.all[var.0 as usize]
    }

    pub fn varies(&self, var: Var, id: LoopId) -> bool {
        self[var].loops.contains(&id)
    }

    pub fn is_fixed(&self, form: &Affine, id: LoopId) -> bool {
        form.vars().all(|var| !self.varies(var, id))
    }

    /// The loops in which any of these can change.
    pub fn loops_of(&self, vars: impl IntoIterator<Item = Var>) -> Vec<LoopId> {
        let mut loops: Vec<_> = vars
            .into_iter()
            .flat_map(|var| &self[var].loops)
            .copied()
            .collect();
        loops.sort_unstable();
        loops.dedup();
        loops
    }

    pub fn factors(&self, var: Var) -> Vec<Var> {
        match &self[var].kind {
            Kind::Product(factors) => factors.clone(),
            _ => vec![var],
        }
    }

    pub fn monomial(&mut self, mut factors: Vec<Var>) -> Affine {
        factors.sort_unstable();
        match factors[..] {
            [] => Affine::constant(1),
            [only] => Affine::var(only),
            _ => Affine::var(self.products.get(&factors).copied().unwrap_or_else(|| {
                let loops = self.loops_of(factors.iter().copied());
                let product = self.add(Kind::Product(factors.clone()), loops);
                self.products.insert(factors, product);
                product
            })),
        }
    }

    /// `None` if the product is too long to be of use.
    pub fn multiply(&mut self, left: &Affine, right: &Affine) -> Option<Affine> {
        if left.terms().len() * right.terms().len() > MOST_TERMS {
            return None;
        }
        let mut product = right.scaled(left.constant_term());
        product.add_scaled(&left.linear_part(), right.constant_term());
        for (first, a) in left.terms() {
            for (second, b) in right.terms() {
                let factors = [self.factors(*first), self.factors(*second)].concat();
                if factors.len() > MOST_FACTORS {
                    return None;
                }
                product.add_scaled(&self.monomial(factors), &(a * b));
            }
        }
        Some(product)
    }

    /// What is left of a symbol without these factors, if it has them all.
    pub fn without(&mut self, var: Var, divisor: &[Var]) -> Option<Affine> {
        let mut factors = self.factors(var);
        for factor in divisor {
            factors.remove(factors.iter().position(|own| own == factor)?);
        }
        Some(self.monomial(factors))
    }

    /// The quotient and the remainder of a polynomial by a symbol.
    pub fn divide(&mut self, form: &Affine, divisor: Var) -> (Affine, Affine) {
        let divisor = self.factors(divisor);
        let (mut quotient, mut rest) = (Affine::ZERO, Affine::constant(form.constant_term()));
        for (var, coefficient) in form.terms() {
            match self.without(*var, &divisor) {
                Some(part) => quotient.add_scaled(&part, coefficient),
                None => rest.add_term(*var, coefficient.clone()),
            }
        }
        (quotient, rest)
    }

    /// The constraints, and the definitions of all that they and `also` mention.
    pub fn explained(
        &self,
        mut constraints: Vec<Constraint>,
        also: impl IntoIterator<Item = Var>,
    ) -> Vec<Constraint> {
        let mut pending: Vec<Var> = constraints
            .iter()
            .flat_map(Constraint::vars)
            .chain(also)
            .collect();
        let mut seen = FxHashSet::default();
        while let Some(var) = pending.pop() {
            if seen.insert(var) {
                pending.extend(self.factors(var));
                pending.extend(self[var].definition.iter().flat_map(Constraint::vars));
                constraints.extend(self[var].definition.iter().cloned());
            }
        }
        constraints
    }

    /// Whether every value that the definitions allow a form in some iteration is one that the
    /// program can give it there.
    pub fn is_exact(&self, form: &Affine, id: LoopId) -> bool {
        form.vars().all(|var| {
            !self.varies(var, id) || matches!(self[var].kind, Kind::Counter | Kind::Defined)
        })
    }

    /// The pointer to which an address adds an offset.
    pub fn base_of(&self, address: &Affine) -> Option<Var> {
        let mut pointers = address
            .terms()
            .iter()
            .filter(|term| self[term.0].is_pointer);
        let (base, factor) = pointers.next()?;
        (factor.is_one() && pointers.next().is_none()).then_some(*base)
    }
}
