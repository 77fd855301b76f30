//! Looks for an endless run of each loop that is not proven to end.

use super::{FunctionProof, LoopFacts, Outcome, Reason};
use crate::Effort;
use crate::guard::guarded;
use crate::nontermination::{Search, has_no_live_exit};
use looprank_cfg::LoopId;
use looprank_cfg::program::FunctionId;

impl FunctionProof<'_> {
    pub(super) fn find_endless_loops(
        &mut self,
        effort: Effort,
        callee_ends: &dyn Fn(FunctionId) -> bool,
    ) {
        let loop_ends = |id: LoopId| self.loops[id].terminates();
        let search = Search::new(
            self.program,
            self.id,
            &self.cfg,
            self.options,
            callee_ends,
            &loop_ends,
        );
        let is_open = |&id: &LoopId| match self.loops[id].outcome {
            _ if self.cfg.is_borrowed(id) => false,
            Outcome::Unknown => true,
            // If no exit can be taken, it "ends" only because the assumption is false.
            Outcome::Terminates { in_bounds: true } => {
                effort == Effort::Normal && has_no_live_exit(&self.cfg, id)
            }
            _ => false,
        };
        // A panic leaves the loop as it was.
        let find = |id| Some((id, guarded(|| search.find(id, effort))??));
        let found: Vec<_> = self
            .loops
            .indices()
            .filter(is_open)
            .filter_map(find)
            .collect();
        for (id, endless) in found {
            let facts = &mut self.loops[id];
            if facts.terminates() {
                let assumes_in_bounds = facts.attempt.assumes_in_bounds;
                *facts = LoopFacts::default();
                // The loops around it and after it may have used its summary.
                facts.attempt.assumes_in_bounds = assumes_in_bounds;
            }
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
}
