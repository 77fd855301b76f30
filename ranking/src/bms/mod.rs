//! BMS functions, by the paper's Algorithm 1.
//!
//! Each round finds a quasi-ranking function: one that grows on no remaining path and ranks at least one. The
//! paths that it ranks are removed. Any choice leads to a function if there is one, since a set of paths without
//! a quasi-ranking function rules every function out. The choice does decide the dimension, so each round first
//! tries to rank all paths, and otherwise as many as it can add one by one.

mod least;

use std::collections::{BTreeMap, BTreeSet};

use looprank_linear::{Affine, Budget, Exhausted};

use crate::component::{Component, Step};
use crate::constraint_loop::Paths;
use crate::function::assemble;
use crate::obstacle::Balance;
use crate::{Class, Obstacle, Outcome, RankingFunction};
pub(crate) use least::DimensionSearch;

/// Components of at most `depth` phases, as far as they go, and the paths that they leave unranked.
pub(crate) fn greedy_steps(
    paths: &Paths,
    depth: usize,
    budget: &Budget,
) -> Result<(Vec<Step>, Vec<usize>), Exhausted> {
    let (mut steps, mut remaining) = (Vec::new(), paths.enabled());
    while !remaining.is_empty() {
        let Some(step) = next_step(paths, &remaining, depth, budget)? else {
            break;
        };
        log::trace!("{:?} ranks paths {:?}", step.phases, step.ranked);
        remaining.retain(|path| !step.ranked.contains(path));
        steps.push(step);
    }
    Ok((steps, remaining))
}

fn next_step(
    paths: &Paths,
    remaining: &[usize],
    most: usize,
    budget: &Budget,
) -> Result<Option<Step>, Exhausted> {
    for depth in 1..=most {
        if let Some(step) = Step::ranking_all(paths, remaining, depth, budget)? {
            return Ok(Some(step));
        }
    }
    for depth in (1..=most).filter(|_| remaining.len() > 1) {
        let mut component = Component::non_increasing_on(paths, remaining, depth);
        if let Some(step) = component.rank_greedily(paths, remaining, budget)? {
            return Ok(Some(step));
        }
    }
    Ok(None)
}

pub(crate) fn greedy(paths: &mut Paths, budget: &Budget) -> Result<Outcome, Exhausted> {
    let (steps, stuck) = greedy_steps(paths, 1, budget)?;
    if stuck.is_empty() {
        let directions: Vec<_> = steps.into_iter().flat_map(|step| step.phases).collect();
        Ok(Outcome::Found {
            function: finish(paths, &directions, budget)?,
            lower_bound: None,
        })
    } else if paths.is_exact() {
        Ok(Outcome::Impossible(explain(paths, &stuck, budget)?))
    } else {
        Ok(Outcome::Unranked(stuck))
    }
}

fn finish(
    paths: &mut Paths,
    directions: &[Affine],
    budget: &Budget,
) -> Result<RankingFunction, Exhausted> {
    Ok(assemble(paths, directions, budget)?
        .expect("the components were checked exactly when they were found"))
}

/// A small subset of the `stuck` paths that has no quasi-ranking function, with the balance for each of them.
fn explain(paths: &Paths, stuck: &[usize], budget: &Budget) -> Result<Obstacle, Exhausted> {
    let mut component = Component::non_increasing_on(paths, stuck, 1);
    let mut balances: BTreeMap<usize, Balance> = BTreeMap::new();
    for &path in stuck {
        let mark = component.system.mark();
        component.require_ranked(path, &paths.premises[path]);
        component.solve(budget)?;
        balances.insert(path, component.balance(|path, _| &paths.premises[path]));
        component.system.rollback(mark);
    }
    let blamed_from = |start: &usize| {
        let (mut blamed, mut pending) = (BTreeSet::from([*start]), vec![*start]);
        while let Some(path) = pending.pop() {
            pending.extend(
                balances[&path]
                    .paths()
                    .filter(|&other| blamed.insert(other)),
            );
        }
        blamed
    };
    let fewest = stuck
        .iter()
        .map(blamed_from)
        .min_by_key(BTreeSet::len)
        .unwrap_or_default();
    balances.retain(|path, _| fewest.contains(path));
    Ok(Obstacle::new(
        paths,
        Class::Bms,
        None,
        balances.into_values().collect(),
        &[],
    ))
}
