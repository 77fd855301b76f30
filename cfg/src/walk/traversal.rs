//! Carries states along a route.

use super::{Claim, Route, Semantics, Site, State, Walker};
use crate::forest::LoopId;
use crate::numbers::var;
use crate::program::{BlockId, Statement, ValueId};
use crate::slice::Slice;
use looprank_linear::{Affine, Constraint, Exhausted, Var};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// States that irrelevant blocks leave alone are shared, not copied.
type States = Vec<Rc<State>>;

type Observer<'a> = dyn FnMut(BlockId, Moment, &[Rc<State>]) + 'a;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moment {
    Entering,
    /// Before the terminator.
    Leaving,
}

pub(crate) struct Traversal<'a> {
    pub walker: Walker<'a>,
    pub route: &'a Route,
    pub slice: &'a Slice,
    pub claims: &'a [Claim],
    /// The atoms that the caller will ask about.
    pub is_kept: &'a dyn Fn(Var) -> bool,
    /// States that enter this block are marked `in_body`.
    pub body_start: Option<BlockId>,
}

impl Traversal<'_> {
    /// The phis of the route's first block stay free.
    pub fn run(&self, start: State, observe: &mut Observer) -> Result<(), Exhausted> {
        let route = self.route;
        let last_use = self.last_uses();
        let mut arrived: Vec<States> = vec![Vec::new(); route.blocks.len()];
        arrived[0].push(Rc::new(start));
        for (index, &block) in route.blocks.iter().enumerate() {
            self.walker.budget.spend(1 + arrived[index].len() as u64)?;
            let is_live = |atom: Var| {
                last_use.get(&atom).is_some_and(|&last| last >= index) || (self.is_kept)(atom)
            };
            let reduce = |states| {
                self.walker
                    .semantics()
                    .solver
                    .reduce(states, self.walker.most_paths, &is_live)
            };
            let mut states = std::mem::take(&mut arrived[index]);
            if let Some(id) = self
                .walker
                .cfg
                .forest
                .headed_by(block)
                .filter(|_| index > 0)
            {
                states = self.summarise(states, id);
            }
            if states.len() > self.walker.most_paths
                || self.walker.cfg.flow.predecessors[block].len() > 1
            {
                states = reduce(states);
            }
            if self.body_start == Some(block) {
                states
                    .iter_mut()
                    .for_each(|state| Rc::make_mut(state).in_body = true);
            }
            observe(block, Moment::Entering, &states);
            states = self.execute(states, block, &reduce)?;
            observe(block, Moment::Leaving, &states);
            let targets = self.walker.cfg.flow.successors[block].iter();
            let mut edges = targets
                .filter_map(|&target| Some((target, *route.index.get(&target)?)))
                .filter(|&(_, next)| next > index && !route.is_jumped_to[next])
                .peekable();
            while let Some((target, next)) = edges.next() {
                // The last to need the states may change them in place.
                let crossing = match edges.peek().is_none() && route.jumps[index].is_empty() {
                    true => std::mem::take(&mut states),
                    false => states.clone(),
                };
                arrived[next].extend(self.cross_edge(crossing, block, target));
                self.walker.budget.spend(1)?;
            }
            for &next in &route.jumps[index] {
                arrived[next] = states.clone();
            }
        }
        self.walker.budget.spend(1)
    }

    fn apply(&self, states: States, step: impl Fn(Semantics, State) -> Vec<State>) -> States {
        let semantics = self.walker.semantics();
        states
            .into_iter()
            .flat_map(|state| step(semantics, Rc::unwrap_or_clone(state)))
            .map(Rc::new)
            .collect()
    }

    fn execute(
        &self,
        mut states: States,
        block: BlockId,
        reduce: &dyn Fn(States) -> States,
    ) -> Result<States, Exhausted> {
        let cfg = self.walker.cfg;
        for statement in &cfg.body.blocks[block].statements {
            match *statement {
                Statement::Define(atom) if self.slice.atoms.contains(&atom) => {
                    if cfg.definition(atom).incoming().is_none() {
                        states =
                            self.apply(states, |semantics, state| semantics.define(state, atom));
                    } else if self.claims.is_empty() {
                        continue;
                    }
                    states = self.believe(states, Site::Definition(atom));
                }
                Statement::Assume(condition)
                    if cfg
                        .condition_atoms(condition)
                        .iter()
                        .any(|atom| self.slice.atoms.contains(atom)) =>
                {
                    states = self.apply(states, |semantics, state| {
                        semantics.where_condition(state, condition, true)
                    });
                }
                _ => continue,
            }
            // A step may copy each state.
            let size: usize = states.iter().map(|state| state.bindings.len() / 16).sum();
            self.walker.budget.spend(1 + size as u64)?;
            if states.len() > 2 * self.walker.most_paths {
                states = reduce(states);
            }
        }
        Ok(self.believe(states, Site::EndOf(block)))
    }

    fn believe(&self, states: States, site: Site) -> States {
        let claims = self.claims.iter().filter(|claim| claim.site == site);
        claims.fold(states, |states, claim| {
            self.apply(states, |semantics, state| semantics.believe(state, claim))
        })
    }

    fn cross_edge(&self, mut states: States, from: BlockId, to: BlockId) -> States {
        let cfg = self.walker.cfg;
        if cfg.flow.successors[from].len() > 1 && self.slice.branches.contains(&from) {
            let terminator = &cfg.body.blocks[from].terminator;
            states = self.apply(states, |semantics, state| {
                semantics.along_edge(state, terminator, to)
            });
        }
        if cfg.forest.headed_by(to).is_some() {
            return states;
        }
        for (phi, source) in self.phi_sources(from, to) {
            if states.len() > 8 * self.walker.most_paths {
                // The phi stays free, which is sound, and the number of states stops doubling.
                break;
            }
            states = self.apply(states, |semantics, state| {
                semantics.copy(state, phi, source)
            });
        }
        states
    }

    fn phi_sources(
        &self,
        from: BlockId,
        to: BlockId,
    ) -> impl Iterator<Item = (ValueId, ValueId)> + '_ {
        let cfg = self.walker.cfg;
        cfg.values_defined_in(to)
            .filter(|phi| self.slice.atoms.contains(phi))
            .filter_map(move |phi| {
                let entry = cfg
                    .definition(phi)
                    .incoming()?
                    .iter()
                    .find(|entry| entry.0 == from)?;
                Some((phi, entry.1))
            })
    }

    /// Passes a loop's header on some pass: the first, or a later one.
    fn summarise(&self, states: States, id: LoopId) -> States {
        let cfg = self.walker.cfg;
        let in_slice = |atom: Var| {
            cfg.numbers
                .value_of(atom)
                .is_some_and(|value| self.slice.atoms.contains(&value))
        };
        let variables: Vec<_> = cfg
            .loop_at(id)
            .variables
            .iter()
            .filter(|v| in_slice(var(v.current)))
            .collect();
        if variables.is_empty() {
            return states;
        }
        let summary = &self.walker.summaries[id];
        let [invariant, after_first] = [&summary.invariant, &summary.after_first].map(|facts| {
            facts
                .iter()
                .filter(|fact| fact.vars().all(in_slice))
                .collect::<Vec<_>>()
        });
        self.apply(states, |semantics, state| {
            let first = (!after_first.is_empty()).then(|| {
                variables.iter().fold(state.clone(), |first, variable| {
                    let initial = first.resolve(&cfg.numbers.form[variable.initial]);
                    first.bound(var(variable.current), initial)
                })
            });
            let later = semantics
                .solver
                .assume_facts(state, invariant.iter().chain(&after_first).copied());
            let mut later = Vec::from_iter(later);
            for variable in &variables {
                let current = Affine::var(var(variable.current));
                let limit = summary
                    .once_set
                    .iter()
                    .find(|limit| limit.mentions(var(variable.current)));
                let Some(limit) = limit else { continue };
                let kept = Constraint::equal(&current, &cfg.numbers.form[variable.initial]);
                let cases = |state: State| {
                    [&kept, limit].map(|fact| semantics.solver.assume_facts(state.clone(), [fact]))
                };
                later = later.into_iter().flat_map(cases).flatten().collect();
            }
            first.into_iter().chain(later).collect()
        })
    }

    /// For each atom, the last stop at which it is read.
    fn last_uses(&self) -> FxHashMap<Var, usize> {
        let cfg = self.walker.cfg;
        let mut last_use = FxHashMap::default();
        let mut note = |atoms: &mut dyn Iterator<Item = Var>, block: BlockId| {
            let Some(&index) = self.route.index.get(&block) else {
                return;
            };
            for atom in atoms {
                let last = last_use.entry(atom).or_insert(index);
                *last = index.max(*last);
            }
        };
        for &block in &self.route.blocks {
            let mut read: Vec<ValueId> = Vec::new();
            if self.slice.branches.contains(&block) {
                read.extend(cfg.branch_atoms(block));
            }
            read.extend(
                cfg.body.blocks[block]
                    .assumptions()
                    .flat_map(|condition| cfg.condition_atoms(condition)),
            );
            for atom in cfg
                .values_defined_in(block)
                .filter(|atom| self.slice.atoms.contains(atom))
            {
                match cfg.definition(atom).incoming() {
                    Some(incoming) if cfg.forest.headed_by(block).is_none() => {
                        for &(from, source) in incoming {
                            note(&mut cfg.numbers.form[source].vars(), from);
                        }
                    }
                    _ => read.extend(cfg.sources(atom)),
                }
            }
            if let Some(id) = cfg.forest.headed_by(block) {
                let facts = self
                    .walker
                    .summaries
                    .get(id)
                    .into_iter()
                    .flat_map(|summary| summary.constraints());
                note(&mut facts.flat_map(Constraint::vars), block);
            }
            note(&mut read.into_iter().map(var), block);
        }
        for claim in self.claims {
            let block = match claim.site {
                Site::EndOf(block) => block,
                Site::Definition(atom) => cfg.block_of(atom),
            };
            note(&mut claim.vars(), block);
        }
        last_use
    }
}
