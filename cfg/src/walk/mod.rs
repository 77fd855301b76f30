//! Paths as linear constraints.
//!
//! A walk carries a set of [`State`]s forward through a loop-free part of the graph. Branches,
//! choices and wrap-around split states; infeasible ones are dropped; and at joins their number is
//! kept within a limit. A loop on the way is not followed: its variables take any values that its
//! summary allows, and the walk goes on through its last pass.

mod arithmetic;
mod bitwise;
mod claim;
mod conditions;
mod division;
mod merge;
mod route;
mod state;
mod traversal;
mod wrapping;

pub use claim::{Case, Claim, Site};
pub(crate) use route::Route;
pub use state::State;
pub(crate) use traversal::{Moment, Traversal};

use crate::forest::LoopId;
use crate::graph::Cfg;
use crate::numbers::var;
use crate::program::{BlockId, ValueId};
use crate::slice::Slice;
use crate::summary::Summaries;
use looprank_linear::{Budget, Constraint, Exhausted, Var};
use state::Solver;

/// The meaning of definitions and conditions.
#[derive(Clone, Copy)]
struct Semantics<'a> {
    cfg: &'a Cfg,
    solver: Solver<'a>,
}

#[derive(Clone, Copy)]
pub struct Walker<'a> {
    pub cfg: &'a Cfg,
    pub summaries: &'a Summaries,
    pub budget: &'a Budget,
    /// More paths than this are joined.
    pub most_paths: usize,
}

/// One pass of a loop, from its header.
#[derive(Clone, Debug, Default)]
pub struct Pass {
    /// The ways to start the body.
    pub starts: Vec<State>,
    /// The ways to come back to the header. Each variable's `next` value is resolved in them.
    pub paths: Vec<State>,
}

impl<'a> Walker<'a> {
    fn semantics(self) -> Semantics<'a> {
        let solver = Solver {
            numbers: &self.cfg.numbers,
            budget: self.budget,
        };
        Semantics {
            cfg: self.cfg,
            solver,
        }
    }

    /// Walks one pass of a loop. `given` holds at the header.
    pub fn pass(
        self,
        id: LoopId,
        slice: &Slice,
        given: &[Constraint],
        claims: &[Claim],
    ) -> Result<Pass, Exhausted> {
        let cfg = self.cfg;
        let this = cfg.loop_at(id);
        let mut pass = Pass::default();
        let Some(start) = self
            .semantics()
            .solver
            .assume_facts(State::default(), given)
        else {
            return Ok(pass);
        };
        let variables = this
            .variables
            .iter()
            .filter(|variable| slice.atoms.contains(&variable.current));
        let results: Vec<Var> = variables
            .flat_map(|variable| cfg.numbers.form[variable.next].vars())
            .collect();
        let is_kept = |atom: Var| {
            results.contains(&atom)
                || cfg.is_fixed_in(atom, id)
                || this
                    .variables
                    .iter()
                    .any(|variable| var(variable.current) == atom)
        };
        let route = Route::dense(cfg, this.blocks.clone());
        let traversal = Traversal {
            walker: self,
            route: &route,
            slice,
            claims,
            is_kept: &is_kept,
            body_start: None,
        };
        traversal.run(start, &mut |block, moment, states| {
            let list = match moment {
                Moment::Entering if block == this.body_start => &mut pass.starts,
                Moment::Leaving if block == this.latch => &mut pass.paths,
                _ => return,
            };
            list.extend(states.iter().map(|state| State::clone(state)));
        })?;
        Ok(pass)
    }

    /// What is known of some atoms at the end of a block, in each of a few cases. No case means
    /// that the block is never reached.
    pub fn context(self, block: BlockId, atoms: &[ValueId]) -> Result<Vec<State>, Exhausted> {
        let (slice, route) = Slice::before(self.cfg, block, atoms, self.summaries);
        let is_kept = |atom: Var| {
            let value = self.cfg.numbers.value_of(atom);
            value.is_some_and(|value| {
                let cfg = self.cfg;
                atoms.contains(&value)
                    || cfg.definition(value).is_input()
                    || cfg
                        .loop_of_variable(value)
                        .is_some_and(|id| cfg.forest.contains(id, block))
            })
        };
        let traversal = Traversal {
            walker: self,
            route: &route,
            slice: &slice,
            claims: &[],
            is_kept: &is_kept,
            body_start: None,
        };
        let mut cases = Vec::new();
        traversal.run(State::default(), &mut |reached, moment, states| {
            if reached == block && moment == Moment::Leaving {
                cases.extend(states.iter().map(|state| State::clone(state)));
            }
        })?;
        Ok(cases)
    }

    /// One state that contains all the given ones, and says what it can of the kept variables.
    pub fn join(self, states: Vec<State>, is_kept: &dyn Fn(Var) -> bool) -> State {
        self.semantics().solver.join(states, is_kept)
    }
}
