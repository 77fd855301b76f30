//! Conjunctions of constraints, and the questions that the analysis asks of them.

use crate::formula::Formula;
use looprank_cfg::numbers::{Numbers, Ranges};
use looprank_cfg::{State, Walker};
use looprank_linear::{
    Affine, Budget, Checkpoint, Constraint, Exhausted, Optimum, Rational, Simplex, Var,
};

/// The fixed price of a query, in budget units, beside the pivots that it makes.
const QUERY_COST: u64 = 20;

/// One case of what holds at some point.
#[derive(Clone, Debug, Default)]
pub struct Region {
    pub constraints: Vec<Constraint>,
    /// Constraints that only say that some value did not wrap.
    pub limits: Vec<Constraint>,
    /// The width of the narrowest value that wrapped on the way here.
    pub wrapped_bits: Option<u32>,
}

impl Region {
    /// With the state's bindings as equalities.
    pub fn of_facts(state: &State) -> Self {
        Self {
            constraints: state.facts(),
            ..Self::of_constraints(state)
        }
    }

    pub fn of_constraints(state: &State) -> Self {
        Self {
            constraints: state.constraints.clone(),
            limits: state.limits.clone(),
            wrapped_bits: state.wrapped_bits,
        }
    }

    /// The constraints that may be believed under the given ranges.
    pub fn believed(&self, ranges: Ranges) -> impl Iterator<Item = &Constraint> {
        let limits = if ranges == Ranges::Natural {
            &[][..]
        } else {
            &self.limits
        };
        self.constraints.iter().chain(limits)
    }

    pub fn probe<'a>(&self, walker: Walker<'a>, ranges: Ranges) -> Probe<'a> {
        let mut probe = Probe {
            numbers: &walker.cfg.numbers,
            budget: walker.budget,
            ranges,
            simplex: Simplex::new(),
            ranged: Vec::new(),
        };
        probe.add_all(self.believed(ranges));
        probe
    }
}

/// Whether a constant is large enough to be the range of a type that wrapped.
pub fn is_type_range(constant: &Rational, wrapped_bits: Option<u32>) -> bool {
    wrapped_bits.is_some_and(|bits| {
        let bits = bits.max(8);
        constant.abs() >= Rational::from((1_i128 << (bits - 1)) - (1 << (bits / 2)))
    })
}

/// Whether a formula holds such a constant, perhaps divided by a step.
pub fn has_type_range(formula: &Formula, wrapped_bits: Option<u32>) -> bool {
    let margin = Rational::from(if wrapped_bits > Some(16) { 1024 } else { 1 });
    formula.terms().any(|(coefficient, factors)| {
        let mut arguments = factors.iter().flat_map(|(atom, _)| atom.arguments());
        is_type_range(&(coefficient * &margin), wrapped_bits)
            || arguments.any(|argument| has_type_range(argument, wrapped_bits))
    })
}

/// A simplex that gives each variable its range when it first meets it.
pub struct Probe<'a> {
    numbers: &'a Numbers,
    budget: &'a Budget,
    ranges: Ranges,
    simplex: Simplex,
    ranged: Vec<Var>,
}

impl Probe<'_> {
    fn meet_variables_of(&mut self, form: &Affine) {
        for var in form.vars() {
            if !self.ranged.contains(&var) {
                self.ranged.push(var);
                self.numbers
                    .limits(var, self.ranges)
                    .for_each(|limit| self.simplex.add(&limit));
            }
        }
    }

    pub fn add_all<'c>(&mut self, constraints: impl IntoIterator<Item = &'c Constraint>) {
        let before = self.simplex.work();
        for constraint in constraints {
            self.meet_variables_of(&constraint.form);
            self.simplex.add(constraint);
        }
        // The next query fails if this was too much.
        let _ = self.budget.spend(QUERY_COST + self.simplex.work() - before);
    }

    /// Asks a question with some constraints added for its duration.
    pub fn supposing<'c, T>(
        &mut self,
        constraints: impl IntoIterator<Item = &'c Constraint>,
        ask: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (checkpoint, ranged): (Checkpoint, usize) =
            (self.simplex.checkpoint(), self.ranged.len());
        self.add_all(constraints);
        let answer = ask(self);
        self.simplex.rollback(checkpoint);
        self.ranged.truncate(ranged);
        answer
    }

    pub fn is_feasible(&mut self) -> Result<bool, Exhausted> {
        self.budget.spend(QUERY_COST)?;
        self.simplex.is_feasible_within(self.budget)
    }

    /// The least value of a form, rounded up if the form only takes integer values.
    pub fn minimum(&mut self, form: &Affine) -> Result<Optimum, Exhausted> {
        self.budget.spend(QUERY_COST)?;
        self.meet_variables_of(form);
        Ok(match self.simplex.minimize_within(form, self.budget)? {
            Optimum::Finite(least) if form.is_integral() => Optimum::Finite(least.ceil()),
            other => other,
        })
    }

    pub fn implies(&mut self, form: &Affine) -> Result<bool, Exhausted> {
        if form
            .as_constant()
            .is_some_and(|constant| !constant.is_negative())
        {
            return Ok(true);
        }
        Ok(match self.minimum(form)? {
            Optimum::Finite(least) => !least.is_negative(),
            Optimum::Infeasible => true,
            Optimum::Unbounded => false,
        })
    }
}

/// The least value over all the probes of the form that `form` gives for each.
/// `None` if there is no such value, or no probe is feasible.
pub fn least_over(
    probes: &mut [Probe],
    mut form: impl FnMut(usize) -> Affine,
) -> Result<Option<Rational>, Exhausted> {
    let mut least: Option<Rational> = None;
    for (index, probe) in probes.iter_mut().enumerate() {
        let form = form(index);
        let optimum = match form.as_constant() {
            Some(constant) => Optimum::Finite(constant.clone()),
            None => probe.minimum(&form)?,
        };
        match optimum {
            Optimum::Finite(value) => least = least.into_iter().chain([value]).min(),
            Optimum::Unbounded => return Ok(None),
            Optimum::Infeasible => {}
        }
    }
    Ok(least)
}
