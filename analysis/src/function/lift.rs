//! From each loop's count to its bounds over the function's inputs.

use super::{FunctionProof, LoopFacts};
use crate::bounds::{Count, Limit, sum_over_nest};
use crate::system::{LoopSystem, Region};
use looprank_cfg::program::BlockId;
use looprank_cfg::{LoopId, Walker};

impl LoopFacts {
    pub fn counted(&self) -> Option<(&LoopSystem, &Count)> {
        Some((
            self.attempt.system.as_ref()?,
            self.attempt.proof.as_ref()?.count.as_ref()?,
        ))
    }
}

impl FunctionProof<'_> {
    pub(super) fn lift_counts(&mut self) {
        for id in self.loops.indices() {
            let Some((system, count)) = self.loops[id].counted() else {
                continue;
            };
            let preheader = self.cfg.loop_at(id).preheader;
            let (each, total) =
                self.with_walker(|walker| self.lift(walker, preheader, count, &system.entries));
            // A loop that lists no assumption may not owe its total to one.
            let assumes = |id: LoopId| self.loops[id].attempt.assumes_in_bounds;
            let is_unlisted = match assumes(id) {
                true => self.cfg.is_borrowed(id),
                false => self.cfg.forest.around(preheader).any(assumes),
            };
            (self.loops[id].per_entry, self.loops[id].per_call) =
                (each, total.filter(|_| !is_unlisted));
        }
    }

    /// Bounds on a count that arises each time a block runs, in one of the given cases: for one
    /// time, and for a whole call. The loops around the block must have been lifted.
    pub fn lift(
        &self,
        walker: Walker,
        block: BlockId,
        count: &Count,
        cases: &[Region],
    ) -> (Option<Limit>, Option<Limit>) {
        let cases = count.where_positive(walker, cases);
        let each = count
            .over(&cases, &|var| self.cfg.is_input(var), count.ceiling(&cases))
            .map(Limit::capped);
        let Some(each) = each else {
            return (None, None);
        };
        let Some(parent) = self.cfg.forest.innermost[block] else {
            return (
                Some(each.clone()),
                (!self.cfg.returns_twice).then_some(each),
            );
        };
        let in_body = self
            .cfg
            .flow
            .dominates(self.cfg.loop_at(parent).body_start, block);
        let times = match &self.loops[parent].per_call {
            Some(iterations) if in_body => Some(iterations.clone()),
            // The test runs once more than the body, on each entry.
            Some(iterations) => self
                .runs_of(self.cfg.loop_at(parent).preheader)
                .and_then(|entries| entries.plus(iterations)),
            None => None,
        };
        let product = match times {
            _ if each.formula.is_zero() => Some(each.clone()),
            Some(times) => times.times(&each),
            None => None,
        };
        let enclosing: Option<Vec<_>> = self
            .cfg
            .forest
            .around(block)
            .map(|id| self.loops[id].counted())
            .collect();
        let sum = enclosing
            .filter(|_| in_body && product.is_some())
            .and_then(|enclosing| sum_over_nest(count, &cases, &enclosing));
        let total = match (sum, product) {
            (Some(sum), Some(product))
                if sum.formula.cmp_growth(&product.formula).is_le()
                    || product.ceiling.is_some() =>
            {
                let ceiling = sum.ceiling.into_iter().chain(product.ceiling).min();
                Some(Limit { ceiling, ..sum }.capped())
            }
            (_, product) => product,
        };
        (Some(each), total)
    }

    /// How often a block that starts a loop runs in one call.
    fn runs_of(&self, preheader: BlockId) -> Option<Limit> {
        match self.cfg.forest.innermost[preheader] {
            Some(parent) => self.loops[parent].per_call.clone(),
            None => Some(Limit::constant(1.into())),
        }
    }
}
