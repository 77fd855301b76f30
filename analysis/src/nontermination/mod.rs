//! Finds an input on which a loop never ends.
//!
//! A proof has two halves. An interpreter ([`run`]) executes the function on a guessed input, so
//! the state in which it leaves the loop running is really reached. Then [`closure`] grows that
//! state into a set that no path leads out of, and the checker confirms it. Paths may say too
//! little for that, but never too much, so neither half needs them to be exact, and the guesses
//! ([`proposals`], [`samples`]) need not be right.

mod choices;
mod closure;
mod describe;
mod nest;
mod proposals;
mod prove;
mod returning;
mod run;
mod samples;
mod scope;
mod templates;

use crate::{Effort, Options};
use choices::{Plan, Sources};
use looprank_cfg::program::{FunctionId, Program};
use looprank_cfg::{Cfg, LoopId};
use looprank_checker::Proof;
use looprank_linear::Budget;
use looprank_report::Witness;
use nest::Nest;
use proposals::{Aim, Proposer};
use returning::Callees;
use run::Interpreter;
use scope::Scope;
pub use scope::has_no_live_exit;
use std::cell::OnceCell;
use std::collections::BTreeSet;

/// A loop that some input never leaves.
pub struct Endless {
    pub reason: String,
    pub witness: Witness,
    /// A function without a body has to return for it.
    pub assumes_calls_return: bool,
    pub proof: Proof,
}

/// The search in one function. Nothing is computed until a loop looks promising.
pub struct Search<'a> {
    program: &'a Program,
    function: FunctionId,
    cfg: &'a Cfg,
    options: &'a Options,
    callees: Callees<'a>,
    loop_ends: &'a dyn Fn(LoopId) -> bool,
    sources: OnceCell<Sources>,
}

/// How hard one loop is tried.
struct Limits {
    /// Work for finding inputs, as much again for running them, and work for proofs from the runs.
    guessing: u64,
    proving: u64,
    /// A larger loop with exits is not tried, and a longer way to a loop is not solved for.
    blocks: usize,
    paths: usize,
    /// Of the loop, in one run.
    iterations: usize,
    /// Statements of one run.
    steps: u64,
    samples: usize,
    /// Transitions in a cycle for which an input is sought.
    cycle_length: usize,
    /// Ways to the loop, and cycles in it.
    routes: usize,
    /// Runs from which a proof is attempted.
    attempts: usize,
    /// Linear forms from which a recurrent set is built.
    directions: usize,
}

impl Limits {
    fn of(effort: Effort) -> Self {
        match effort {
            Effort::Normal => Self {
                guessing: 60_000,
                proving: 240_000,
                blocks: 100,
                paths: 12,
                iterations: 64,
                steps: 8_000,
                samples: 12,
                cycle_length: 2,
                routes: 8,
                attempts: 3,
                directions: 10,
            },
            Effort::Deep => Self {
                guessing: 4_000_000,
                proving: 8_000_000,
                blocks: 2_000,
                paths: 48,
                iterations: 1_000,
                steps: 100_000,
                samples: 200,
                cycle_length: 4,
                routes: 60,
                attempts: 16,
                directions: 32,
            },
        }
    }
}

impl<'a> Search<'a> {
    /// `function_ends` says that a function is proven to end, and
    /// `loop_ends` that a loop's own iterations are.
    pub fn new(
        program: &'a Program,
        function: FunctionId,
        cfg: &'a Cfg,
        options: &'a Options,
        function_ends: &'a dyn Fn(FunctionId) -> bool,
        loop_ends: &'a dyn Fn(LoopId) -> bool,
    ) -> Self {
        Self {
            program,
            function,
            cfg,
            options,
            callees: Callees::new(program, function_ends),
            loop_ends,
            sources: OnceCell::new(),
        }
    }

    pub fn find(&self, id: LoopId, effort: Effort) -> Option<Endless> {
        let scope = Scope::of(self, id, effort)?;
        let allowed = [
            scope.limits.guessing,
            scope.limits.guessing,
            scope.limits.proving,
        ];
        let [solving, running, proving] = &allowed.map(Budget::new);
        let nest = Nest::of(&scope, solving).ok()?;
        let interpreter = Interpreter::new(&scope);
        let mut tried = BTreeSet::new();
        let mut attempts = 0;
        let mut attempt = |plan: Plan| {
            if attempts == scope.limits.attempts
                || running.is_spent()
                || proving.is_spent()
                || !tried.insert(plan.clone())
            {
                return None;
            }
            let trace = interpreter.run(&plan, running)?;
            attempts += 1;
            let share = scope.limits.proving / 2;
            let recurrence = proving.with_share(share, |share| {
                prove::from_run(&scope, &nest, &plan, &trace, share)
            })?;
            describe::endless(&scope, &plan, &trace, recurrence)
        };
        // A state that repeats comes first: such a run hangs on a machine, where others overflow.
        let proposer = Proposer::new(&scope, &nest, solving);
        let found = proposer
            .plans(Aim::Return)
            .find_map(&mut attempt)
            .or_else(|| attempt(Plan::default()))
            .or_else(|| {
                let aims = [Aim::Recede, Aim::Enter, Aim::Persist, Aim::Steer];
                aims.into_iter()
                    .flat_map(|aim| proposer.plans(aim))
                    .find_map(&mut attempt)
            })
            .or_else(|| samples::plans(&scope).find_map(&mut attempt));
        log::debug!(
            "{}: loop {} searched for an endless run: {} inputs, {attempts} survived, {} work",
            self.program.functions[self.function].name,
            id.index(),
            tried.len(),
            allowed.iter().sum::<u64>()
                - solving.remaining()
                - running.remaining()
                - proving.remaining(),
        );
        found
    }

    fn sources(&self) -> &Sources {
        self.sources.get_or_init(|| Sources::of(self))
    }
}
