//! Builds a function's [`TransitionSystem`] by walking from each loop header to the next ones.

use crate::forest::LoopId;
use crate::graph::Cfg;
use crate::numbers::{Ranges, var};
use crate::program::{BlockId, Body, IndexVec, ValueId};
use crate::slice::Slice;
use crate::transition_system::{Location, LocationId, Transition, TransitionSystem};
use crate::walk::{Moment, Route, State, Traversal, Walker};
use index_vec::index_vec;
use looprank_linear::{Affine, Exhausted, Var};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

impl TransitionSystem {
    pub fn location_of(id: LoopId) -> LocationId {
        Self::EXIT + 1 + id.index()
    }

    /// With `Ranges::Natural` the guards hold no constant that comes only from a type. With
    /// `Ranges::Typed` they keep each value in its type, except for results that may not overflow.
    pub fn of(walker: Walker, ranges: Ranges) -> Result<Self, Exhausted> {
        let slice = Slice::of_all_branches(walker.cfg);
        let mut system = Self::without_transitions(walker, &slice)?;
        for from in [None]
            .into_iter()
            .chain(walker.cfg.forest.loops.indices().map(Some))
        {
            system.add_transitions(walker, &slice, from, &|_| false, ranges)?;
        }
        Ok(system)
    }

    /// The locations of a slice, for a caller that needs the transitions of only some of them.
    pub fn without_transitions(walker: Walker, slice: &Slice) -> Result<Self, Exhausted> {
        let cfg = walker.cfg;
        let inputs: Vec<Var> = slice
            .atoms
            .iter()
            .map(|&atom| var(atom))
            .filter(|&atom| cfg.is_input(atom))
            .collect();
        let location = |header, parent, live| Location {
            header,
            parent,
            live,
        };
        let mut system = Self {
            locations: index_vec![
                location(None, None, inputs.clone()),
                location(None, None, inputs.clone())
            ],
            transitions: Vec::new(),
            inputs,
        };
        for (this, live) in cfg.forest.loops.iter().zip(live_at_headers(walker, slice)?) {
            let mut live: BTreeSet<Var> = live.into_iter().map(var).collect();
            live.extend(&system.inputs);
            system.locations.push(location(
                Some(this.header),
                this.parent.map(Self::location_of),
                Vec::from_iter(live),
            ));
        }
        Ok(system)
    }

    /// Adds the transitions from a loop's header, or from the entry. A path that comes to a block
    /// where it `is_cut_off` goes to the exit.
    pub fn add_transitions(
        &mut self,
        walker: Walker,
        slice: &Slice,
        source: Option<LoopId>,
        is_cut_off: &dyn Fn(BlockId) -> bool,
        ranges: Ranges,
    ) -> Result<(), Exhausted> {
        let cfg = walker.cfg;
        let from = source.map_or(Self::ENTRY, Self::location_of);
        let route = Route::dense(
            cfg,
            reachable_without_header(
                cfg,
                source.map_or(Body::ENTRY, |id| cfg.loop_at(id).header),
                is_cut_off,
            ),
        );
        let arrivals: Vec<Arrival> = route
            .blocks
            .iter()
            .filter_map(|&block| self.arrival(cfg, block, is_cut_off(block)))
            .collect();
        let forms = arrivals
            .iter()
            .flat_map(|arrival| &arrival.update)
            .map(|entry| &entry.1);
        let kept: FxHashSet<Var> = forms
            .flat_map(Affine::vars)
            .chain(self.locations[from].live.iter().copied())
            .collect();
        let traversal = Traversal {
            walker,
            route: &route,
            slice,
            claims: &[],
            is_kept: &|atom| kept.contains(&atom),
            body_start: source.map(|id| cfg.loop_at(id).body_start),
        };
        traversal.run(State::default(), &mut |block, moment, states| {
            let arrival = arrivals
                .iter()
                .find(|arrival| moment == Moment::Leaving && arrival.block == block);
            if let Some(arrival) = arrival {
                self.transitions.extend(
                    states
                        .iter()
                        .map(|state| arrival.transition(cfg, from, state, ranges)),
                );
            }
        })
    }

    /// Where control is after a block that ends a transition.
    fn arrival(&self, cfg: &Cfg, block: BlockId, is_cut_off: bool) -> Option<Arrival> {
        let target = match cfg.flow.successors[block][..] {
            _ if is_cut_off => None,
            [] => None,
            [header] => Some(cfg.forest.headed_by(header)?),
            _ => return None,
        };
        let to = target.map_or(Self::EXIT, Self::location_of);
        let new_value = |atom: Var| {
            let this = cfg.loop_at(target?);
            let variable = this
                .variables
                .iter()
                .find(|variable| var(variable.current) == atom)?;
            Some(
                cfg.numbers.form[if block == this.latch {
                    variable.next
                } else {
                    variable.initial
                }]
                .clone(),
            )
        };
        let update = self.locations[to]
            .live
            .iter()
            .map(|&atom| (atom, new_value(atom).unwrap_or(Affine::var(atom))));
        Some(Arrival {
            block,
            to,
            update: update.collect(),
        })
    }
}

struct Arrival {
    block: BlockId,
    to: LocationId,
    update: Vec<(Var, Affine)>,
}

impl Arrival {
    fn transition(&self, cfg: &Cfg, from: LocationId, state: &State, ranges: Ranges) -> Transition {
        let update: Vec<(Var, Affine)> = self
            .update
            .iter()
            .map(|(atom, form)| (*atom, state.resolve(form)))
            .collect();
        let mut guard = state.constraints.clone();
        if ranges != Ranges::Natural {
            guard.extend(state.limits.iter().cloned());
        }
        Transition {
            from,
            to: self.to,
            guard: cfg.numbers.with_limits(
                guard,
                update.iter().flat_map(|entry| entry.1.vars()),
                ranges,
            ),
            update,
            products: state.products.clone(),
            starts_iteration: state.in_body,
        }
    }
}

fn reachable_without_header(
    cfg: &Cfg,
    start: BlockId,
    is_cut_off: &dyn Fn(BlockId) -> bool,
) -> Vec<BlockId> {
    let mut seen = FxHashSet::from_iter([start]);
    let mut blocks = vec![start];
    let mut visited = 0;
    while let Some(&block) = blocks.get(visited) {
        visited += 1;
        let onward = cfg.flow.successors[block]
            .iter()
            .filter(|&&to| !is_cut_off(block) && cfg.forest.headed_by(to).is_none());
        blocks.extend(onward.filter(|&&to| seen.insert(to)));
    }
    blocks
}

/// For each loop, the atoms of the slice that are read later, found backwards from each use.
fn live_at_headers(
    walker: Walker,
    slice: &Slice,
) -> Result<IndexVec<LoopId, Vec<ValueId>>, Exhausted> {
    let cfg = walker.cfg;
    let mut uses: Vec<(ValueId, BlockId)> = Vec::new();
    for (id, block) in cfg.body.blocks.iter_enumerated() {
        let assumed = block
            .assumptions()
            .flat_map(|condition| cfg.condition_atoms(condition));
        uses.extend(
            cfg.branch_atoms(id)
                .into_iter()
                .chain(assumed)
                .filter(|atom| slice.atoms.contains(atom))
                .map(|atom| (atom, id)),
        );
    }
    for &atom in &slice.atoms {
        match cfg.definition(atom).incoming() {
            Some(incoming) => {
                uses.extend(incoming.iter().flat_map(|&(from, value)| {
                    cfg.numbers.atoms(value).map(move |used| (used, from))
                }));
            }
            None => uses.extend(
                cfg.sources(atom)
                    .into_iter()
                    .map(|used| (used, cfg.block_of(atom))),
            ),
        }
    }
    let mut live = index_vec![Vec::new(); cfg.forest.loops.len()];
    let mut seen = FxHashSet::default();
    while let Some((atom, block)) = uses.pop() {
        walker.budget.spend(1)?;
        if cfg.definition(atom).is_input() || !seen.insert((atom, block)) {
            continue;
        }
        let defined_here = cfg.block_of(atom) == block;
        if let Some(id) = cfg
            .forest
            .headed_by(block)
            .filter(|_| !defined_here || cfg.loop_of_variable(atom).is_some())
        {
            live[id].push(atom);
        }
        if !defined_here {
            uses.extend(
                cfg.flow.predecessors[block]
                    .iter()
                    .map(|&from| (atom, from)),
            );
        }
    }
    Ok(live)
}
