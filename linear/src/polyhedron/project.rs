//! Projection: equalities are substituted away, and the remaining variables go by Fourier-Motzkin elimination.

use std::collections::BTreeMap;

use super::{Domain, Polyhedron};
use crate::{Budget, Constraint, Exhausted, Rational, Var};

/// The work to build and normalise one term of a new constraint.
const TERM_COST: u64 = 6;

/// The most constraints that eliminating one variable may make, whatever the budget.
const MOST_COMBINATIONS: usize = 1 << 16;

struct Projection<'a> {
    polyhedron: Polyhedron,
    keep: &'a dyn Fn(Var) -> bool,
    domain: Domain,
    budget: &'a Budget,
    /// Whether each integer point left is known to extend to an integer point of the original.
    keeps_lattice: bool,
}

/// How a variable occurs in the inequalities, as a lower and as an upper bound.
#[derive(Default)]
struct Occurrences {
    count: [usize; 2],
    has_large_factor: [bool; 2],
}

impl Polyhedron {
    /// What the constraints say of the variables to `keep`. Over the integers each step is tightened. The result
    /// always includes the true projection; if the budget ends, constraints on other variables are just dropped.
    pub fn project(
        &self,
        keep: impl Fn(Var) -> bool,
        domain: Domain,
        budget: &Budget,
    ) -> Polyhedron {
        let mut projection = Projection::new(self, &keep, domain, budget);
        if projection.run().is_err() {
            projection
                .polyhedron
                .constraints
                .retain(|c| c.vars().all(&keep));
        }
        projection.polyhedron
    }

    /// The projection, only if each of its points in `domain` is known to come from one of this polyhedron.
    pub fn project_exactly(
        &self,
        keep: impl Fn(Var) -> bool,
        domain: Domain,
        budget: &Budget,
    ) -> Option<Polyhedron> {
        let mut projection = Projection::new(self, &keep, domain, budget);
        projection.run().ok()?;
        let exact = domain == Domain::Rationals || projection.keeps_lattice;
        (exact || projection.polyhedron.is_plainly_empty()).then_some(projection.polyhedron)
    }
}

impl<'a> Projection<'a> {
    fn new(
        polyhedron: &Polyhedron,
        keep: &'a dyn Fn(Var) -> bool,
        domain: Domain,
        budget: &'a Budget,
    ) -> Self {
        let polyhedron = match domain {
            Domain::Integers => polyhedron.tightened(),
            Domain::Rationals => polyhedron.clone(),
        };
        Projection {
            polyhedron,
            keep,
            domain,
            budget,
            keeps_lattice: true,
        }
    }

    fn run(&mut self) -> Result<(), Exhausted> {
        let mut tolerated = self.polyhedron.constraints.len();
        loop {
            self.substitute_equalities();
            let Some(var) = self.cheapest_variable() else {
                return Ok(());
            };
            self.eliminate(var)?;
            if self.polyhedron.constraints.len() > tolerated {
                self.polyhedron = self.polyhedron.without_redundancy(self.budget);
                tolerated = tolerated.max(self.polyhedron.constraints.len());
            }
        }
    }

    /// This is cheap and loses nothing, so it is done even when the budget is spent.
    fn substitute_equalities(&mut self) {
        while let Some((mut index, mut var)) = self.next_equality() {
            loop {
                let constraints = &mut self.polyhedron.constraints;
                let equality = constraints.swap_remove(index).form;
                let factor = equality.coefficient(var);
                self.keeps_lattice &= factor.abs().is_one();
                let mut work = constraints.len() as u64;
                for constraint in constraints.iter_mut().filter(|c| c.mentions(var)) {
                    constraint
                        .form
                        .add_scaled(&equality, &(-constraint.form.coefficient(var) / &factor));
                    *constraint = constraint.canonical(self.domain);
                    work += TERM_COST
                        * constraint
                            .form
                            .terms()
                            .iter()
                            .map(|term| term.1.cost())
                            .sum::<u64>();
                }
                let _ = self.budget.spend(work);
                let Some(next) = self.next_equality() else {
                    break;
                };
                (index, var) = next;
            }
            // Merging opposite inequalities can reveal more equalities.
            self.polyhedron = Polyhedron::new(std::mem::take(&mut self.polyhedron.constraints));
        }
    }

    /// An equality and a variable to solve it for, with a unit coefficient if there is one.
    fn next_equality(&self) -> Option<(usize, Var)> {
        let mut fallback = None;
        for (index, equality) in self
            .polyhedron
            .constraints
            .iter()
            .enumerate()
            .filter(|(_, c)| c.is_equality())
        {
            for (var, factor) in equality
                .form
                .terms()
                .iter()
                .rev()
                .filter(|term| !(self.keep)(term.0))
            {
                if factor.abs().is_one() {
                    return Some((index, *var));
                }
                fallback.get_or_insert((index, *var));
            }
        }
        fallback
    }

    /// The variable whose elimination adds the fewest constraints.
    fn cheapest_variable(&mut self) -> Option<Var> {
        let mut occurrences: BTreeMap<Var, Occurrences> = BTreeMap::new();
        for (var, factor) in self
            .polyhedron
            .constraints
            .iter()
            .flat_map(|c| c.form.terms())
        {
            if !(self.keep)(*var) {
                let (entry, side) = (
                    occurrences.entry(*var).or_default(),
                    usize::from(factor.is_negative()),
                );
                entry.count[side] += 1;
                entry.has_large_factor[side] |= factor.abs() != Rational::ONE;
            }
        }
        let growth =
            |[lower, upper]: [usize; 2]| (lower * upper) as isize - (lower + upper) as isize;
        let (var, chosen) = occurrences
            .into_iter()
            .min_by_key(|(_, entry)| growth(entry.count))?;
        // With unit coefficients on one side, the tightest bound of that side is an integer solution.
        self.keeps_lattice &= chosen.has_large_factor != [true, true];
        Some(var)
    }

    fn eliminate(&mut self, var: Var) -> Result<(), Exhausted> {
        let constraints = &self.polyhedron.constraints;
        let side = |sign| {
            constraints
                .iter()
                .filter(move |c| c.form.coefficient(var).sign() == sign)
        };
        let (lower, upper) = (std::cmp::Ordering::Greater, std::cmp::Ordering::Less);
        if side(lower).count() * side(upper).count() > MOST_COMBINATIONS {
            return Err(Exhausted);
        }
        let mut result: Vec<_> = side(std::cmp::Ordering::Equal).cloned().collect();
        let _ = self.budget.spend(constraints.len() as u64 * TERM_COST);
        for below in side(lower) {
            for above in side(upper) {
                let mut form = below.form.scaled(&-above.form.coefficient(var));
                form.add_scaled(&above.form, &below.form.coefficient(var));
                self.budget.spend(
                    TERM_COST * (1 + form.terms().iter().map(|term| term.1.cost()).sum::<u64>()),
                )?;
                result.push(Constraint::non_negative(form));
            }
        }
        self.polyhedron = Polyhedron::over(self.domain, result);
        Ok(())
    }
}
