//! Upper bounds of two polyhedra: the convex hull, a cheaper join, and widening.

use std::collections::BTreeSet;

use super::{Domain, Polyhedron, vars_of};
use crate::{Affine, Budget, Constraint, Optimum, Rational, Simplex, Var};

impl Polyhedron {
    /// The closed convex hull of the two, or their [`weak_join`](Self::weak_join) if that takes more than half
    /// of the budget. Pass a share of a larger budget: a hull can have exponentially many constraints.
    pub fn join(&self, other: &Polyhedron, budget: &Budget) -> Polyhedron {
        let hull = budget.with_share(budget.remaining() / 2, |share| {
            self.convex_hull(other, share)
        });
        hull.unwrap_or_else(|| self.weak_join(other, budget))
    }

    /// The least closed polyhedron that includes both, unless the budget ends.
    ///
    /// A point of the hull is `y + z`, with `y` in `t` times the one and `z` in `1 - t` times the other, for some
    /// `0 <= t <= 1`. That is linear in `y`, `z` and `t`, which are then projected away.
    pub fn convex_hull(&self, other: &Polyhedron, budget: &Budget) -> Option<Polyhedron> {
        if self == other || other.is_empty(budget) {
            return Some(self.clone());
        }
        if self.is_empty(budget) {
            return Some(other.clone());
        }
        let differing = self.linked_to_differences(other);
        let differs = |c: &&Constraint| c.vars().any(|var| differing.contains(&var));
        let own: Vec<_> = self.constraints.iter().filter(differs).cloned().collect();
        let others: Vec<_> = other.constraints.iter().filter(differs).cloned().collect();

        let vars = vars_of(&[&own[..], &others[..]].concat());
        let count = vars.len() as u32;
        let whole = |var: Var| Var(vars.binary_search(&var).expect("it was collected") as u32);
        let part = |var: Var| Var(whole(var).0 + count);
        let weight = Affine::var(Var(2 * count));
        let scaled = |c: &Constraint| {
            c.form.linear_part().rename(part) + weight.scaled(c.form.constant_term())
        };
        let first = own.iter().map(|c| Constraint {
            form: scaled(c),
            relation: c.relation,
        });
        let second = others.iter().map(|c| Constraint {
            form: c.form.rename(whole) - scaled(c),
            relation: c.relation,
        });
        let range = [weight.clone(), (-&weight).plus(1)].map(Constraint::non_negative);
        let lifted: Polyhedron = first.chain(second).chain(range).collect();

        let hull = lifted.project_exactly(|var| var.0 < count, Domain::Rationals, budget)?;
        let shared = self.constraints.iter().filter(|c| !differs(c)).cloned();
        Some(
            hull.minimized(budget)
                .rename(|var| vars[var.0 as usize])
                .with(shared),
        )
    }

    /// The variables that constraints connect with one that the two do not share. The hull leaves the rest alone.
    fn linked_to_differences(&self, other: &Polyhedron) -> BTreeSet<Var> {
        let all = || self.constraints.iter().chain(&other.constraints);
        let unshared =
            all().filter(|c| !(self.constraints.contains(c) && other.constraints.contains(c)));
        let mut linked: BTreeSet<_> = unshared.flat_map(Constraint::vars).collect();
        loop {
            let known = linked.len();
            for constraint in all() {
                if constraint.vars().any(|var| linked.contains(&var)) {
                    linked.extend(constraint.vars());
                }
            }
            if linked.len() == known {
                return linked;
            }
        }
    }

    /// The least polyhedron that includes both and has only constraints parallel to theirs.
    pub fn weak_join(&self, other: &Polyhedron, budget: &Budget) -> Polyhedron {
        let mut joined = Vec::new();
        for (one, another) in [(self, other), (other, self)] {
            let mut simplex = another.simplex();
            if simplex.is_feasible_within(budget) == Ok(false) {
                return one.clone();
            }
            for constraint in &one.constraints {
                if another.constraints.contains(constraint) {
                    joined.push(constraint.clone());
                    continue;
                }
                for half in constraint.inequalities() {
                    if let Ok(Optimum::Finite(least)) = simplex.minimize_within(&half.form, budget)
                    {
                        joined.push(Constraint::non_negative(
                            half.form.plus(-least.min(Rational::ZERO)),
                        ));
                    }
                }
            }
        }
        Polyhedron::new(joined)
    }

    /// The standard widening of this polyhedron by the `next`, larger one: the constraints that still hold, and
    /// those of `next` that could replace one that does not. The result includes both.
    pub fn widen(&self, next: &Polyhedron, budget: &Budget) -> Polyhedron {
        let (mut before, mut after) = (self.simplex(), next.simplex());
        if before.is_feasible_within(budget) == Ok(false) {
            return next.clone();
        }
        let halves = self.constraints.iter().flat_map(Constraint::inequalities);
        let (mut kept, broken): (Vec<_>, Vec<_>) =
            halves.partition(|c| after.implies_within(c, budget) == Ok(true));
        let mut candidates: Vec<_> = next
            .constraints
            .iter()
            .flat_map(Constraint::inequalities)
            .collect();
        candidates.retain(|c| !kept.contains(c) && before.implies_within(c, budget) == Ok(true));
        let stable = kept.len();
        for lost in &broken {
            if candidates.is_empty() {
                break;
            }
            let mut rest = Simplex::from_constraints(
                kept[..stable]
                    .iter()
                    .chain(broken.iter().filter(|c| *c != lost)),
            );
            // Anything could replace a redundant constraint, and the iteration would not end.
            if rest.implies_within(lost, budget) != Ok(false) {
                continue;
            }
            let checkpoint = rest.checkpoint();
            kept.extend(candidates.extract_if(.., |candidate| {
                rest.rollback(checkpoint);
                rest.add(candidate);
                rest.implies_within(lost, budget) == Ok(true)
            }));
        }
        Polyhedron::new(kept)
    }
}
