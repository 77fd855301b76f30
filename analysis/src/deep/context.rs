//! What all techniques share while they work on one function.

use super::Goals;
use crate::formula::Formula;
use looprank_cfg::transition_system::{LocationId, Product, TransitionSystem};
use looprank_checker::Proof;
use looprank_linear::{Affine, Budget, Constraint, IntegerPoint, Polyhedron, Var};
use looprank_ranking::proof;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

/// A bound larger than this is traded for a shorter one of the same degree.
const READABLE_SIZE: usize = 70;
/// The checker's work on one constraint.
const CHECK: u64 = 100;

pub struct Context<'a> {
    pub source: &'a TransitionSystem,
    pub goals: &'a Goals<'a>,
    pub certificates: RefCell<Vec<Proof>>,
    pub products_of_inputs: Vec<Product>,
    used: BTreeSet<Var>,
    next: Cell<u32>,
    /// The variables that stand for a product of others.
    monomials: RefCell<BTreeMap<Var, Formula>>,
}

impl<'a> Context<'a> {
    pub fn new(source: &'a TransitionSystem, goals: &'a Goals) -> Self {
        let mut used: BTreeSet<Var> = source.inputs.iter().copied().collect();
        used.extend(source.locations.iter().flat_map(|l| &l.live));
        for transition in &source.transitions {
            used.extend(transition.guard.iter().flat_map(Constraint::vars));
            used.extend(transition.update.iter().flat_map(|(_, form)| form.vars()));
            for product in &transition.products {
                used.extend(product.left.vars().chain(product.right.vars()));
                used.insert(product.result);
            }
        }
        let known = goals
            .loops
            .iter()
            .filter_map(|known| known.per_call.as_ref());
        used.extend(known.flat_map(Formula::vars));
        Context {
            source,
            goals,
            certificates: RefCell::default(),
            products_of_inputs: super::products::of_inputs(source),
            used,
            next: Cell::new(0),
            monomials: RefCell::default(),
        }
    }

    pub fn fresh(&self) -> Var {
        loop {
            let var = Var(self.next.replace(self.next.get() + 1));
            if !self.used.contains(&var) {
                return var;
            }
        }
    }

    /// The one variable that stands for this product of the source's variables.
    pub fn monomial(&self, product: &Formula) -> Var {
        let mut monomials = self.monomials.borrow_mut();
        let known = monomials.iter().find(|(_, other)| *other == product);
        known.map(|(var, _)| *var).unwrap_or_else(|| {
            let var = self.fresh();
            monomials.insert(var, product.clone());
            var
        })
    }

    /// The form over the source's variables alone.
    pub fn expanded(&self, form: &Affine) -> Formula {
        let monomials = self.monomials.borrow();
        Formula::from(form).substitute(&mut |var| monomials.get(&var).cloned())
    }

    /// Whether `location` is the loop at `header` or one inside it.
    pub fn is_within(&self, location: LocationId, header: LocationId) -> bool {
        let mut outward =
            std::iter::successors(Some(location), |&l| self.source.locations[l].parent);
        outward.any(|enclosing| enclosing == header)
    }

    /// Whether the checker accepts that the premises imply each `form >= 0`. Every invariant,
    /// ranking condition and size is believed only by way of this.
    pub fn checks(
        &self,
        what: &str,
        premises: &Polyhedron,
        forms: &[Affine],
        budget: &Budget,
    ) -> bool {
        let evident = |form: &&Affine| form.as_constant().is_some_and(|c| !c.is_negative());
        let open = forms.iter().filter(|form| !evident(form)).cloned();
        let conclusions: Vec<_> = open.map(Constraint::non_negative).collect();
        if conclusions.is_empty() {
            return true;
        }
        let name = |var: Var| match self.goals.certificates {
            Some(name) if self.used.contains(&var) => name(var),
            _ => var.to_string(),
        };
        let premises = premises.constraints();
        let found = proof::implication(what, &name, premises, &conclusions, budget);
        let accepted = found.is_ok()
            && budget
                .spend(CHECK * (premises.len() + forms.len()) as u64)
                .is_ok();
        if self.goals.certificates.is_some() {
            let mut kept = self.certificates.borrow_mut();
            let new = found.ok().filter(|proof| !kept.contains(proof));
            kept.extend(new);
        }
        accepted
    }

    /// Whether the checker accepts that there is no integer solution.
    pub fn refutes(&self, premises: &Polyhedron, budget: &Budget) -> bool {
        let found = budget.with_share(20_000, |share| premises.integer_point(share));
        matches!(found, IntegerPoint::Infeasible(_))
            && self.checks("impossible path", premises, &[Affine::constant(-1)], budget)
    }

    /// The bound itself if it is short, or else a polynomial in the largest input.
    pub fn shortened(&self, bound: Formula, budget: &Budget) -> Option<Formula> {
        let size = bound.size();
        budget.spend(200 * size as u64).ok()?;
        if size <= READABLE_SIZE {
            return Some(bound);
        }
        let largest = self.fresh();
        let coarse = bound.upper_bound(&|var| var == largest, &mut |form| {
            let slope = form.terms().iter().map(|(_, c)| c.abs()).sum();
            let offset = Formula::constant(form.constant_term()).positive_part();
            Some(Formula::var(largest).scaled(&slope) + offset)
        })?;
        let coarse = coarse.simplified(&mut |form| {
            !form.constant_term().is_negative() && !form.coefficient(largest).is_negative()
        });
        let magnitudes = bound.vars().into_iter().map(|v| Formula::var(v).abs());
        let magnitude = magnitudes.fold(Formula::zero(), |a, b| a.max(&b));
        let coarse = coarse.substitute(&mut |_| Some(magnitude.clone()));
        let shorter = coarse.size() < size && coarse.cmp_growth(&bound).is_le();
        match shorter || size > Formula::SIZE_LIMIT {
            true => coarse.limited(),
            false => Some(bound),
        }
    }
}
