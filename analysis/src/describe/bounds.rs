//! Bounds in source names.

use super::names::{Names, Vocabulary};
use crate::bounds::{Count, Limit};
use crate::formula::Formula;
use crate::system::LoopSystem;
use looprank_cfg::numbers::{Ranges, var};
use looprank_cfg::{LoopId, Walker};
use looprank_linear::{Affine, Constraint, Var};
use looprank_report::Bound;

pub fn bound(limit: &Limit, name: &dyn Fn(Var) -> String) -> Bound {
    let ceiling = limit.ceiling.as_ref().filter(|_| !limit.type_limit);
    Bound {
        expr: limit.formula.display(name),
        order: limit.formula.order(),
        degree: limit.formula.degree().filter(|_| !limit.type_limit),
        max: ceiling.and_then(|ceiling| u128::try_from(ceiling.to_i128()?).ok()),
        type_limit: limit.type_limit,
    }
}

/// A loop's count over the values that have a name at its entry.
pub fn local(
    walker: Walker,
    names: &Names,
    system: &LoopSystem,
    count: &Count,
) -> Option<(Limit, Vocabulary)> {
    let cases = count.where_positive(walker, &system.entries);
    let ceiling = count.ceiling(&cases);
    let mut entry = system.given.probe(walker, Ranges::Natural);
    let simplified = count
        .formula
        .simplified(&mut |form| entry.implies(form) == Ok(true));
    let plain = Limit {
        formula: simplified,
        ceiling: ceiling.clone(),
        type_limit: count.type_limit,
    };
    in_entry_names(names, system.id, plain).or_else(|| {
        let is_named = |atom: Var| names.at_entry(system.id, [atom]).knows(atom);
        in_entry_names(names, system.id, count.over(&cases, &is_named, ceiling)?)
    })
}

pub fn in_entry_names(names: &Names, id: LoopId, limit: Limit) -> Option<(Limit, Vocabulary)> {
    let vocabulary = names.at_entry(id, limit.formula.vars());
    let formula = limit
        .formula
        .substitute(&mut |atom| vocabulary.rewrites.get(&atom).map(Formula::from));
    let is_named = formula
        .vars()
        .iter()
        .all(|symbol| vocabulary.names.contains_key(symbol));
    is_named.then_some((Limit { formula, ..limit }, vocabulary))
}

/// A condition on the values at a loop's entry, if they all have names.
pub fn condition(names: &Names, system: &LoopSystem, condition: &Constraint) -> Option<String> {
    let vocabulary = names.at_entry(system.id, condition.vars());
    let rewritten = condition
        .substitute(|atom| vocabulary.rewrites.get(&atom).cloned())
        .tightened();
    let is_named = rewritten
        .vars()
        .all(|symbol| vocabulary.names.contains_key(&symbol));
    is_named.then(|| rewritten.display(|symbol| names.on_entry(&vocabulary, symbol)))
}

/// The iterations of a loop that always runs the same number of them: its one exit compares
/// counters that start from constants, and its one path has just that test as its guard.
pub fn exact_count(walker: Walker, system: &LoopSystem) -> Option<u128> {
    let cfg = walker.cfg;
    let this = cfg.loop_at(system.id);
    let (&[exit], [path]) = (&this.exiting[..], &system.paths[..]) else {
        return None;
    };
    let [guard] = &path.guard.constraints[..] else {
        return None;
    };
    let tested = cfg.branch_atoms(exit);
    let is_plain = cfg.flow.dominates(exit, this.latch)
        && cfg.forest.innermost[exit] == Some(system.id)
        && path.guard.wrapped_bits.is_none()
        && !tested.is_empty()
        && tested
            .iter()
            .all(|&atom| system.position(var(atom)).is_some() && guard.mentions(var(atom)));
    let step = -system
        .step(&guard.form)
        .filter(|step| is_plain && step.is_negative())?;
    let start: Affine = system.at_entry(&guard.form);
    let passes = (start.as_constant()? / &step).floor().to_i128()? + 1;
    let last_starts = cfg.flow.dominates(this.body_start, exit);
    u128::try_from(passes.max(0) + i128::from(last_starts)).ok()
}
