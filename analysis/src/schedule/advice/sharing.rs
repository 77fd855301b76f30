//! The clauses that say how the threads share each variable.

use super::Words;
use super::directive::Obstacle;
use crate::schedule::scalars::{Role, Scalar};
use crate::schedule::space::Space;
use looprank_cfg::program::{BlockId, Local, Type, ValueId};
use looprank_linear::Constraint;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

pub fn clauses(
    space: &mut Space,
    scalars: &[Scalar],
    counter: ValueId,
) -> Result<BTreeMap<String, Vec<String>>, Obstacle> {
    let words = Words {
        subject: space.subject,
        id: space.id,
    };
    let is_hidden = |local: &&Local| {
        local.address_taken
            && local.is_aggregate
            && !local.in_memory
            && !words.contains(local.declared)
    };
    let mut reachable = words
        .assigned_locals()
        .filter(|local| local.address_taken || local.in_memory)
        .chain(space.cfg.body.details.locals.iter().filter(is_hidden));
    if let Some(local) = reachable.next() {
        return Err(Some(format!(
            "`{}` may be assigned through a pointer",
            local.name
        )));
    }
    let (flow, header) = (&space.cfg.flow, space.cfg.loop_at(space.id).header);
    if space
        .cfg
        .body
        .details
        .unnamed_objects
        .iter()
        .any(|&block| flow.position[block] < flow.position[header])
    {
        return Err(Some(
            "give a name to the compound literal or temporary before it first".to_owned(),
        ));
    }
    let mut clauses: BTreeMap<String, Vec<String>> = BTreeMap::new();
    let mut carried = Vec::new();
    for scalar in scalars {
        let own = words.local_of(scalar.value);
        let name = &own
            .ok_or_else(|| {
                format!(
                    "keep `{}` in a variable of its own first",
                    words.variable(scalar.value)
                )
            })?
            .name;
        carried.push(name);
        let (opening, item) = match &scalar.role {
            Role::Induction(_) if scalar.is_used_afterwards && !always_runs(space) => {
                return Err(Some(format!(
                    "`{name}` is used after the loop, which may not run at all"
                )));
            }
            Role::Induction(_) if scalar.value == counter && !scalar.is_used_afterwards => continue,
            Role::Induction(step) if scalar.value != counter => {
                let step = step.as_constant().filter(|step| {
                    !step.is_zero()
                        && matches!(space.cfg.body.values[scalar.value].ty, Type::Integer(_))
                });
                let step = step.ok_or_else(|| {
                    format!("compute `{name}` from `{}` first", words.variable(counter))
                })?;
                (format!("linear({name}:{step}"), String::new())
            }
            Role::Reduction(fold) => (format!("reduction({}:", fold.operator), name.clone()),
            _ => ("lastprivate(".to_owned(), name.clone()),
        };
        clauses.entry(opening).or_default().push(item);
    }
    for local in words
        .assigned_locals()
        .filter(|local| !carried.contains(&&local.name))
    {
        let opening = if may_keep_its_value(words, local) {
            "firstprivate("
        } else {
            "private("
        };
        clauses
            .entry(opening.to_owned())
            .or_default()
            .push(local.name.clone());
    }
    Ok(clauses)
}

fn always_runs(space: &mut Space) -> bool {
    let (trip, preheader) = (space.trip(space.id), space.cfg.loop_at(space.id).preheader);
    trip.is_some_and(|trip| {
        trip.guards
            .iter()
            .all(|guard| space.proves(preheader, &[Constraint::non_negative(guard.start.clone())]))
    })
}

/// A local that is no loop variable is either dead between iterations, or has the same value after
/// each as before the loop. It is dead if every iteration that assigns it leaves a value of its own.
fn may_keep_its_value(words: Words, local: &Local) -> bool {
    let cfg = words.subject.cfg;
    let this = cfg.loop_at(words.id);
    let last: BTreeMap<BlockId, Option<ValueId>> = words.bindings(local).collect();
    let (mut seen, mut pending) = (FxHashSet::from_iter([this.latch]), vec![this.latch]);
    while let Some(block) = pending.pop() {
        match last.get(&block) {
            Some(value) if value.is_some_and(|value| cfg.is_inside(value, words.id)) => {}
            Some(_) => return true,
            None if block == this.header => {}
            None => pending.extend(
                cfg.flow.predecessors[block]
                    .iter()
                    .filter(|&&from| seen.insert(from)),
            ),
        }
    }
    local.is_aggregate || last.is_empty()
}
