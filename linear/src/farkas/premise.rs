//! A polyhedron made ready for many implications.

use std::collections::BTreeMap;

use crate::{Affine, Budget, Constraint, Exhausted, Optimum, Polyhedron, Simplex, Var};

/// The left side of implications: constraints whose equalities have been solved and substituted away.
///
/// Each equality is solved for its highest variable. A path's updates thus vanish, and only its guard is left.
#[derive(Clone, Debug)]
pub struct Premise {
    pub(super) solved: BTreeMap<Var, Affine>,
    pub(super) inequalities: Polyhedron,
    pub(super) vars: Vec<Var>,
    pub(super) simplex: Simplex,
    empty: bool,
}

impl Premise {
    pub fn new(constraints: &[Constraint], budget: &Budget) -> Result<Premise, Exhausted> {
        let mut solved: BTreeMap<Var, Affine> = BTreeMap::new();
        let mut rest = constraints.to_vec();
        let inequalities = loop {
            for equality in rest.iter().filter(|c| c.is_equality()) {
                let form = equality.form.substitute(|var| solved.get(&var).cloned());
                let Some(var) = form.vars().next_back() else {
                    continue;
                };
                let value = form.solved_for(var).expect("the form mentions it");
                let cost = 4 * (1 + value.terms().iter().map(|term| term.1.cost()).sum::<u64>());
                budget.spend(cost + solved.len() as u64 / 4)?;
                for earlier in solved.values_mut().filter(|earlier| earlier.mentions(var)) {
                    budget.spend(cost)?;
                    *earlier = earlier.substitute(|other| (other == var).then(|| value.clone()));
                }
                solved.insert(var, value);
            }
            let reduced: Polyhedron = rest
                .iter()
                .map(|c| c.substitute(|var| solved.get(&var).cloned()))
                .collect();
            if !reduced.constraints().iter().any(Constraint::is_equality) {
                break reduced;
            }
            rest = reduced.into_constraints();
        };
        let mut simplex = inequalities.simplex();
        let empty = !simplex.is_feasible_within(budget)?;
        Ok(Premise {
            solved,
            vars: inequalities.vars(),
            inequalities,
            simplex,
            empty,
        })
    }

    /// Whether the constraints have no rational solution, and so imply everything.
    pub fn is_empty(&self) -> bool {
        self.empty
    }

    /// `form` without the variables that the equalities determine.
    pub fn reduce(&self, form: &Affine) -> Affine {
        form.substitute(|var| self.solved.get(&var).cloned())
    }

    pub fn minimize(&mut self, form: &Affine, budget: &Budget) -> Result<Optimum, Exhausted> {
        let reduced = self.reduce(form);
        budget.spend(2 * form.terms().len() as u64)?;
        match reduced.as_constant() {
            Some(value) if !self.empty => Ok(Optimum::Finite(value.clone())),
            _ => self.simplex.minimize_within(&reduced, budget),
        }
    }
}
