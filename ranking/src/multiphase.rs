//! Nested multiphase ranking functions, after Ben-Amram and Genaim, "On Multiphase-Linear Ranking Functions" (2017).

use looprank_linear::{Affine, Budget, Domain, Exhausted, Rational};

use crate::ConstraintLoop;
use crate::bms::greedy_steps;
use crate::constraint_loop::Paths;

/// A lexicographic function, in the sense of BMS, whose components each have one or more phases.
///
/// On a path that `f1, ..., fd` ranks, `f1` drops by at least 1, each later `fi` by at least `1 - f(i-1)`, and `fd`
/// is non-negative. So `f1` becomes negative, then `f2` does, and in the end `fd` would have to. No phase grows on
/// the paths of later components. `while (x > 0) { x += y; y--; }` has the phases `y + 1, x`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MultiphaseFunction {
    /// The phases of each component. They have integer coefficients.
    pub components: Vec<Vec<Affine>>,
    /// For each path, the index of the component that ranks it, or none if it has no transition.
    pub ranked_by: Vec<Option<usize>>,
}

/// Finds a function with at most `depth` phases in each component, by the rational relaxation of the loop. It
/// has a single component whenever that is possible, and then the loop has a linear bound.
pub fn multiphase(
    the_loop: &ConstraintLoop,
    depth: usize,
    budget: &Budget,
) -> Result<Option<MultiphaseFunction>, Exhausted> {
    let (steps, stuck) = greedy_steps(
        &Paths::new(the_loop, Domain::Rationals, budget)?,
        depth,
        budget,
    )?;
    let mut function = MultiphaseFunction {
        components: Vec::new(),
        ranked_by: vec![None; the_loop.paths.len()],
    };
    for (index, step) in steps.into_iter().enumerate() {
        for path in step.ranked {
            function.ranked_by[path] = Some(index);
        }
        // Scaling all phases up together keeps every condition.
        let unit = step.phases.iter().fold(Rational::ONE, |unit, phase| {
            unit.gcd(&phase.content()).gcd(phase.constant_term())
        });
        function.components.push(
            step.phases
                .iter()
                .map(|phase| phase.scaled(&unit.reciprocal()))
                .collect(),
        );
    }
    Ok(stuck.is_empty().then_some(function))
}

/// Forms whose greatest value, or 0, bounds how often the paths of a component run from a state, as long as no
/// path of an earlier component does.
///
/// After `t` of those runs, `fd` is at most the sum over `j < d` of `C(t, j) * f(d-j) - C(t, j + 1)`, taken at the
/// start. Term `j` is at most 0 once `t >= (j + 1) * f(d-j) + j`, and the first is negative once `t > fd`.
pub fn iteration_bounds(phases: &[Affine]) -> Vec<Affine> {
    phases
        .iter()
        .rev()
        .zip(1..)
        .map(|(phase, factor)| phase.plus(1).scaled(&Rational::from(factor)))
        .collect()
}
