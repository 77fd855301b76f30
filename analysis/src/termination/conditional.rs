//! Preconditions under which a loop ends: `step >= 1`, or a limit that leaves room not to wrap.

use super::{Proof, Search};
use crate::bounds::{Count, unless};
use crate::system::{LoopSystem, is_type_range};
use looprank_cfg::numbers::Ranges;
use looprank_linear::{Constraint, Domain, Exhausted, Polyhedron, Rational, Var};

const MOST_CONDITIONS: usize = 6;

/// A condition on fixed atoms, with the loop and its proof under that condition.
pub struct Conditional {
    pub condition: Constraint,
    pub system: LoopSystem,
    pub proof: Proof,
}

/// A condition that merely keeps the loop from repeating is of no use, and is passed over.
pub fn find(search: Search, system: &LoopSystem) -> Result<Option<Conditional>, Exhausted> {
    for condition in conditions(search, system) {
        let system = system.entered_if(search.walker, &condition)?;
        if super::phases::phases(search.walker, &system)?
            .iter()
            .any(|phase| phase.repeats)
            && let Some(proof) = search.rank(&system, Ranges::Natural)?
        {
            return Ok(Some(Conditional {
                condition,
                system,
                proof,
            }));
        }
    }
    Ok(None)
}

/// For a loop that ends, but only after a wrap-around for some inputs: the count for the others,
/// joined with the type's range for those.
pub fn count_without_wrapping(
    search: Search,
    system: &LoopSystem,
    count: &Count,
) -> Result<Option<Count>, Exhausted> {
    let numbers = &search.walker.cfg.numbers;
    let mut range_of = |var| {
        numbers.value_of(var).map_or((None, None), |value| {
            let range = numbers.range(value, Ranges::Typed);
            (
                range.low().map(Rational::from),
                range.high().map(Rational::from),
            )
        })
    };
    let Some(most) = count.formula.range(&mut range_of).1 else {
        return Ok(None);
    };
    let wrapping = system
        .paths
        .iter()
        .filter(|path| path.guard.wrapped_bits.is_some());
    let tests = wrapping
        .flat_map(|path| &path.guard.constraints)
        .map(|test| Constraint::non_negative(system.at_entry(&test.form)));
    let is_usable = |condition: &Constraint| {
        condition.truth().is_none()
            && condition
                .vars()
                .all(|var| search.walker.cfg.is_fixed_in(var, system.id))
            && !is_type_range(condition.form.constant_term(), system.wrapped_bits())
    };
    for condition in tests
        .map(|test| test.negated_over_integers().tightened())
        .filter(is_usable)
        .take(2)
    {
        let system = system.entered_if(search.walker, &condition)?;
        let proof = search
            .rank(&system, Ranges::Natural)?
            .filter(|proof| proof.weakness() == 0 && !system.paths.is_empty());
        if let Some(usual) = proof.and_then(|proof| proof.count) {
            return Ok(Some(Count::new(
                usual.formula.max(&unless(&condition, &most)),
            )));
        }
    }
    Ok(None)
}

fn conditions(search: Search, system: &LoopSystem) -> Vec<Constraint> {
    let walker = search.walker;
    let is_fixed = |var: Var| walker.cfg.is_fixed_in(var, system.id);
    let (mut steps, mut exclusions, mut sides) = (Vec::new(), Vec::new(), Vec::new());
    for path in &system.paths {
        for guard in path
            .guard
            .constraints
            .iter()
            .filter(|guard| system.mentions_variable(&guard.form))
        {
            let change = system.change(path, &guard.form);
            steps.push(Constraint::non_negative((-&change).plus(-1)));
            // The loop runs away from this guard, so it should start on the other side.
            if change
                .as_constant()
                .is_none_or(|change| !change.is_negative())
            {
                sides.push(
                    Constraint::non_negative(system.at_entry(&guard.form)).negated_over_integers(),
                );
            }
        }
        if system.stalls(path) || path.guard.wrapped_bits.is_some() {
            let guard = Polyhedron::over(Domain::Integers, path.guard.constraints.iter().cloned());
            let needs = guard.project(is_fixed, Domain::Integers, walker.budget);
            exclusions.extend(
                needs
                    .constraints()
                    .iter()
                    .flat_map(Constraint::inequalities)
                    .map(|c| c.negated_over_integers()),
            );
        }
    }
    let mut conditions = Vec::new();
    for condition in steps
        .into_iter()
        .chain(exclusions)
        .chain(sides)
        .map(|condition| condition.tightened())
    {
        if condition.truth().is_none()
            && condition.vars().all(is_fixed)
            && !conditions.contains(&condition)
        {
            conditions.push(condition);
        }
    }
    conditions.truncate(MOST_CONDITIONS);
    conditions
}
