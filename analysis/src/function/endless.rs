//! Looks for an endless run of each loop that is not proven to end.

use super::{FunctionProof, Outcome, Reason};
use crate::Effort;
use crate::nontermination::Search;
use looprank_cfg::Flow;
use looprank_cfg::LoopId;
use looprank_cfg::program::{FunctionId, Implementation};
use std::panic::{AssertUnwindSafe, catch_unwind};

impl FunctionProof<'_> {
    pub(super) fn find_endless_loops(&mut self, effort: Effort) {
        let function_ends = |callee| self.loops_end_in(callee);
        let loop_ends = |id: LoopId| self.loops[id].terminates();
        let search = Search::new(
            self.program,
            self.id,
            &self.cfg,
            self.options,
            &function_ends,
            &loop_ends,
        );
        let is_open = |&id: &LoopId| matches!(self.loops[id].outcome, Outcome::Unknown);
        // A panic leaves the loop unknown, as it was.
        let find = |id| {
            Some((
                id,
                catch_unwind(AssertUnwindSafe(|| search.find(id, effort))).ok()??,
            ))
        };
        let found: Vec<_> = self
            .loops
            .indices()
            .filter(is_open)
            .filter_map(find)
            .collect();
        for (id, endless) in found {
            let facts = &mut self.loops[id];
            let cause = if endless.witness.overflows {
                "signed-overflow"
            } else {
                "endless"
            };
            facts.outcome = Outcome::Nonterminating {
                reason: Reason::new(cause, endless.reason),
                witness: endless.witness,
                calls_return: endless.assumes_calls_return,
            };
            facts
                .certificates
                .extend(self.options.certificates.then_some(endless.proof));
        }
    }

    fn loops_end_in(&self, callee: FunctionId) -> bool {
        match &self.program.functions[callee].implementation {
            Implementation::LoopFree => true,
            Implementation::Body(body) => {
                let flow = Flow::of(body);
                !flow.order.iter().any(|&block| flow.is_header(block))
            }
            _ => false,
        }
    }
}
