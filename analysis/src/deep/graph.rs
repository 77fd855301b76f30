//! A system made ready for many questions about its edges.

use super::context::Context;
use super::system::{EdgeId, System};
use index_vec::IndexVec;
use looprank_linear::{Affine, Budget, Optimum, Polyhedron, Premise, Rational};
use std::cell::RefCell;

pub struct Graph<'a> {
    pub system: &'a System,
    pub given: IndexVec<EdgeId, Given>,
    pub context: &'a Context<'a>,
    pub budget: &'a Budget,
}

/// Constraints to draw conclusions from.
pub struct Given {
    pub constraints: Polyhedron,
    pub premise: RefCell<Premise>,
}

impl<'a> Graph<'a> {
    pub fn new(system: &'a System, context: &'a Context, budget: &'a Budget) -> Option<Self> {
        let given = system.edges.iter().map(|edge| {
            let premise = tightened(&system.premise(edge));
            Given::new(premise.without_redundancy(budget), budget)
        });
        Some(Graph {
            given: given.collect::<Option<_>>()?,
            system,
            context,
            budget,
        })
    }

    /// Whether the checker accepts that no form is negative when `edge` is taken.
    pub fn proves(&self, edge: EdgeId, forms: &[Affine]) -> bool {
        self.given[edge].proves("ranking condition", forms, self.context, self.budget)
    }
}

impl Given {
    pub fn new(constraints: Polyhedron, budget: &Budget) -> Option<Given> {
        let premise = Premise::new(constraints.constraints(), budget).ok()?;
        Some(Given {
            constraints,
            premise: RefCell::new(premise),
        })
    }

    pub fn maximum(&self, form: &Affine, budget: &Budget) -> Option<Rational> {
        match self.premise.borrow_mut().minimize(&-form, budget).ok()? {
            Optimum::Finite(least) => Some(-least),
            Optimum::Infeasible => Some(Rational::ZERO),
            Optimum::Unbounded => None,
        }
    }

    /// Whether `form >= 0` follows, before the checker has seen it.
    pub fn suggests(&self, form: &Affine, budget: &Budget) -> bool {
        let shortfall = self.maximum(&-form.primitive(), budget);
        shortfall.is_some_and(|shortfall| shortfall < Rational::ONE)
    }

    pub fn proves(&self, what: &str, forms: &[Affine], context: &Context, budget: &Budget) -> bool {
        forms.iter().all(|form| self.suggests(form, budget))
            && context.checks(what, &self.constraints, forms, budget)
    }
}

/// The same integer points, rounded once more after each equality is put to use: `z = 1` turns
/// `2*y >= z` into `y >= 1`.
fn tightened(polyhedron: &Polyhedron) -> Polyhedron {
    let mut constraints = polyhedron.tightened().into_constraints();
    for index in 0..constraints.len() {
        let equality = constraints[index].clone();
        let unit = equality
            .form
            .terms()
            .iter()
            .rfind(|(_, c)| c.abs().is_one());
        let Some(&(var, _)) = unit.filter(|_| equality.is_equality()) else {
            continue;
        };
        let value = equality.form.solved_for(var);
        for (other, constraint) in constraints.iter_mut().enumerate() {
            if other != index && constraint.mentions(var) {
                let replacement = |v| if v == var { value.clone() } else { None };
                *constraint = constraint.substitute(replacement).tightened();
            }
        }
    }
    Polyhedron::new(constraints)
}
