//! What the variables that pass from one iteration to the next are for.

mod extremum;
mod fold;

pub use fold::Fold;

use super::space::Space;
use crate::uses::Use;
use looprank_cfg::LoopId;
use looprank_cfg::program::{Definition, ValueId};
use looprank_linear::Affine;
use rustc_hash::FxHashSet;

#[derive(Clone, PartialEq, Eq)]
pub enum Role {
    /// It advances by this step, so each iteration can work it out.
    Induction(Affine),
    /// Every iteration assigns it before any use.
    LastValue,
    /// No iteration uses it, and only some assign it.
    SomeLastValue,
    Reduction(Fold),
    /// It would be an induction, but may wrap around.
    Wrapping,
    /// An iteration uses what the one before it left.
    Recurrence,
}

pub struct Scalar {
    pub value: ValueId,
    pub role: Role,
    pub is_used_afterwards: bool,
}

/// The variables of a loop, apart from those in memory, whose accesses speak for them.
pub fn of(space: &mut Space, id: LoopId) -> Vec<Scalar> {
    let (cfg, uses) = (space.cfg, space.subject.objects.uses);
    let variables = cfg.loop_at(id).variables.iter();
    let live = variables.filter(|variable| {
        matches!(cfg.definition(variable.current), Definition::Phi(_))
            && !uses[variable.current].is_empty()
    });
    live.map(|variable| {
        let value = variable.current;
        let is_used_afterwards = uses[value]
            .iter()
            .any(|used| !cfg.forest.contains(id, used.block(cfg)));
        let fold = Fold::of_variable(space, id, variable);
        let role = match (fold, space.induction(value)) {
            (_, Some(induction)) if induction.step.is_zero() => Role::Induction(induction.step),
            (Some(fold), _) => Role::Reduction(fold),
            (_, Some(induction)) => Role::Induction(induction.step),
            _ if space.is_wrapping(value) => Role::Wrapping,
            _ => match copies(space, id, value) {
                Some(copies) if copies.contains(&variable.next) => Role::SomeLastValue,
                Some(_) => Role::LastValue,
                None => Role::Recurrence,
            },
        };
        Scalar {
            value,
            role,
            is_used_afterwards,
        }
    })
    .collect()
}

/// The phis that hand a variable's old value on, if the iteration does nothing else with it.
fn copies(space: &Space, id: LoopId, variable: ValueId) -> Option<FxHashSet<ValueId>> {
    let cfg = space.cfg;
    let (mut found, mut pending) = (FxHashSet::from_iter([variable]), vec![variable]);
    while let Some(value) = pending.pop() {
        for &used in space.subject.objects.uses[value]
            .iter()
            .filter(|used| cfg.forest.contains(id, used.block(cfg)))
        {
            match used {
                Use::Operand(user) if user == variable => {}
                Use::Operand(user)
                    if cfg.definition(user).incoming().is_some()
                        && cfg.loop_of_variable(user) != Some(id) =>
                {
                    pending.extend(found.insert(user).then_some(user));
                }
                _ => return None,
            }
        }
    }
    Some(found)
}
