//! What is known at one point of one path.

use crate::numbers::{Numbers, Ranges};
use crate::transition_system::Product;
use looprank_linear::{Affine, Budget, Constraint, Optimum, Rational, Simplex, Var};
use std::sync::Arc;

/// The fixed price of a query, in budget units, beside the pivots that it makes.
const QUERY_COST: u64 = 20;

/// Atoms are either *bound* to a form over free atoms, or free and held by constraints.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// Inequalities over free atoms, tightened for integers.
    pub constraints: Vec<Constraint>,
    /// Inequalities that only say that some value did not wrap.
    pub limits: Vec<Constraint>,
    pub bindings: Vec<(Var, Affine)>,
    pub products: Vec<Product>,
    /// The width of the narrowest value that wrapped on the way.
    pub wrapped_bits: Option<u32>,
    /// The path has started the body of the loop at which it began.
    pub in_body: bool,
    /// The constraints and limits, with the machine ranges of `ranged`. Many copies of a state
    /// are never asked anything, so they share it until then.
    simplex: Arc<Simplex>,
    ranged: Vec<Var>,
}

impl State {
    pub fn binding(&self, var: Var) -> Option<&Affine> {
        self.bindings
            .iter()
            .find(|binding| binding.0 == var)
            .map(|binding| &binding.1)
    }

    /// A form over free atoms.
    pub fn resolve(&self, form: &Affine) -> Affine {
        form.substitute(|var| self.binding(var).cloned())
    }

    /// The constraints, and the bindings as equalities.
    pub fn facts(&self) -> Vec<Constraint> {
        let equalities = self
            .bindings
            .iter()
            .map(|(var, form)| Constraint::equal(&Affine::var(*var), form));
        self.constraints.iter().cloned().chain(equalities).collect()
    }

    pub(super) fn bound(mut self, var: Var, form: Affine) -> Self {
        self.bindings.push((var, form));
        self
    }

    pub(super) fn wrapped(mut self, bits: u32) -> Self {
        self.wrapped_bits = Some(self.wrapped_bits.map_or(bits, |known| known.min(bits)));
        self
    }
}

/// Asks and tells states things, and charges the work.
#[derive(Clone, Copy)]
pub(super) struct Solver<'a> {
    pub numbers: &'a Numbers,
    pub budget: &'a Budget,
}

impl Solver<'_> {
    fn query<T>(self, state: &mut State, form: &Affine, ask: impl FnOnce(&mut Simplex) -> T) -> T {
        let simplex = Arc::make_mut(&mut state.simplex);
        let before = simplex.work();
        for var in form.vars() {
            if !state.ranged.contains(&var) {
                state.ranged.push(var);
                self.numbers
                    .limits(var, Ranges::Machine)
                    .for_each(|limit| simplex.add(&limit));
            }
        }
        let answer = ask(simplex);
        // The walk looks at the budget after each step; one query is short.
        let size = (state.constraints.len() + state.bindings.len()) as u64;
        let _ = self
            .budget
            .spend(QUERY_COST + size + simplex.work() - before);
        answer
    }

    /// The state where `form >= 0`, unless there is none.
    pub fn assume(self, state: State, form: Affine) -> Option<State> {
        self.restrict(state, form, |state| &mut state.constraints)
    }

    /// As `assume`, for a constraint that comes from the range of a type.
    pub fn assume_limit(self, state: State, form: Affine) -> Option<State> {
        self.restrict(state, form, |state| &mut state.limits)
    }

    pub fn assume_all(
        self,
        state: State,
        forms: impl IntoIterator<Item = Affine>,
    ) -> Option<State> {
        forms
            .into_iter()
            .try_fold(state, |state, form| self.assume(state, form))
    }

    /// As `assume_all`, for constraints that may mention bound atoms.
    pub fn assume_facts<'c>(
        self,
        state: State,
        facts: impl IntoIterator<Item = &'c Constraint>,
    ) -> Option<State> {
        let forms: Vec<Affine> = facts
            .into_iter()
            .flat_map(Constraint::inequalities)
            .map(|fact| state.resolve(&fact.form))
            .collect();
        self.assume_all(state, forms)
    }

    fn restrict(
        self,
        mut state: State,
        form: Affine,
        list: fn(&mut State) -> &mut Vec<Constraint>,
    ) -> Option<State> {
        let constraint = Constraint::non_negative(form).tightened();
        if let Some(truth) = constraint.truth() {
            return truth.then_some(state);
        }
        if list(&mut state).contains(&constraint) || self.only_overflow_breaks(&constraint) {
            return Some(state);
        }
        let feasible = self.query(&mut state, &constraint.form, |simplex| {
            simplex.add(&constraint);
            simplex.is_feasible()
        });
        list(&mut state).push(constraint);
        feasible.then_some(state)
    }

    /// `i <= INT_MAX` is no limit: to count up to it is to argue from the range of a signed result.
    fn only_overflow_breaks(self, constraint: &Constraint) -> bool {
        let [(var, factor)] = constraint.form.terms() else {
            return false;
        };
        let Some(value) = self.numbers.value_of(*var) else {
            return false;
        };
        let always_holds = |ranges| {
            let range = self.numbers.range(value, ranges);
            let worst = if factor.is_positive() {
                range.low()
            } else {
                range.high()
            };
            worst.is_some_and(|worst| constraint.holds_at(|_| worst.into()))
        };
        always_holds(Ranges::Machine) && !always_holds(Ranges::Typed)
    }

    /// Whether `form >= 0` at every integer point of the state.
    pub fn implies(self, state: &mut State, form: &Affine) -> bool {
        self.least(state, form)
            .is_some_and(|least| !least.is_negative())
    }

    /// The least value of an integer-valued form, believing the ranges of types.
    pub fn least(self, state: &mut State, form: &Affine) -> Option<Rational> {
        if let Some(constant) = form.as_constant() {
            return Some(constant.clone());
        }
        match self.query(state, form, |simplex| simplex.minimize(form)) {
            Optimum::Finite(least) => Some(least.ceil()),
            Optimum::Unbounded | Optimum::Infeasible => None,
        }
    }

    /// Brings the simplex in line after constraints were removed.
    pub fn rebuild(self, state: &mut State) {
        state.simplex = Arc::default();
        state.ranged.clear();
        let all: Vec<Constraint> = state
            .constraints
            .iter()
            .chain(&state.limits)
            .cloned()
            .collect();
        for constraint in &all {
            self.query(state, &constraint.form, |simplex| simplex.add(constraint));
        }
    }
}
