//! Work and span, from the bounds on iterations.

use super::{Findings, Subject};
use crate::bounds::Limit;
use crate::describe::bound;
use crate::function::{FunctionProof, LoopFacts};
use looprank_cfg::LoopId;
use looprank_cfg::program::{BlockId, Statement};
use looprank_linear::Rational;
use looprank_report::{Bound, Parallel};

/// Starting and joining threads costs about as much as this many plain iterations.
const WORTH_THREADS: i128 = 4000;
/// Deeper nests get no work and span, which keeps recursion shallow.
const DEEPEST: u32 = 16;

pub struct Costs<'a> {
    pub proof: &'a FunctionProof<'a>,
    pub subject: &'a Subject<'a>,
    pub findings: &'a Findings,
}

fn one() -> Limit {
    Limit::constant(Rational::ONE)
}

impl Costs<'_> {
    fn facts(&self, id: LoopId) -> Option<&LoopFacts> {
        let cfg = self.subject.cfg;
        let own = self.proof.cfg.forest.headed_by(cfg.loop_at(id).header)?;
        (cfg.loop_at(id).depth < DEEPEST).then(|| &self.proof.loops[own])
    }

    fn iterations(&self, id: LoopId) -> Option<Limit> {
        self.facts(id)?
            .per_entry
            .clone()
            .filter(|limit| !limit.type_limit)
    }

    /// The sum of a measure over the loops in a loop; `None` inside if there are none.
    fn over_children(
        &self,
        id: LoopId,
        measure: impl Fn(LoopId) -> Option<Limit>,
    ) -> Option<Option<Limit>> {
        self.facts(id)?;
        self.subject
            .own_children(id)
            .try_fold(None, |sum: Option<Limit>, child| {
                let each = measure(child)?;
                Some(Some(sum.map_or(Some(each.clone()), |sum| sum.plus(&each))?))
            })
    }

    /// The iterations of the innermost loops in one entry.
    fn work(&self, id: LoopId) -> Option<Limit> {
        let inner = self.over_children(id, |child| self.work(child))?;
        self.iterations(id)?.times(&inner.unwrap_or_else(one))
    }

    /// The same in one call, which is exact for triangular nests.
    fn work_per_call(&self, id: LoopId) -> Option<Limit> {
        let inner = self.over_children(id, |child| self.work_per_call(child))?;
        inner.or_else(|| {
            self.facts(id)?
                .per_call
                .clone()
                .filter(|limit| !limit.type_limit)
        })
    }

    /// How many of those must run one after another. Reductions keep their order here.
    fn span(&self, id: LoopId) -> Option<Limit> {
        let body = |id| {
            Some(
                self.over_children(id, |child| self.span(child))?
                    .unwrap_or_else(one),
            )
        };
        let finding = &self.findings[id];
        let by_time = finding.time.as_ref().and_then(|(levels, time)| {
            time.by_iteration
                .iter()
                .try_fold(body(levels.last()?.id)?, |product, component| {
                    let mut steps = one().formula;
                    for (level, weight) in component.terms() {
                        let last =
                            &self.iterations(levels[level.0 as usize].id)?.formula - &one().formula;
                        steps = &steps + &last.scaled(&weight.abs());
                    }
                    product.times(&Limit::of_formula(steps.positive_part()))
                })
        });
        let is_free =
            finding.schedule.parallel == Parallel::Yes && finding.schedule.reductions.is_empty();
        let by_loops = if is_free {
            body(id)
        } else {
            self.iterations(id)
                .zip(body(id))
                .and_then(|(count, body)| count.times(&body))
        };
        Limit::best(by_loops, by_time)
    }

    pub fn work_and_span(&self, id: LoopId) -> Option<(Bound, Bound)> {
        let parallel = self.findings[id].schedule.parallel;
        (self.subject.heads_a_nest(id)
            && (parallel == Parallel::Yes || self.findings[id].time.is_some()))
        .then_some(())?;
        let is_outermost = self.subject.cfg.loop_at(id).parent.is_none();
        let work = Limit::best(
            is_outermost.then(|| self.work_per_call(id)).flatten(),
            self.work(id),
        )?;
        let span = Limit::best(Some(work.clone()), self.span(id))?;
        let describe = |limit: &Limit| bound(limit, &|input| self.subject.names.plain(input));
        Some((describe(&work), describe(&span)))
    }

    pub fn too_small(&self, id: LoopId) -> Option<String> {
        let cfg = self.subject.cfg;
        let hides_work = |&block: &BlockId| {
            let calls = cfg.body.blocks[block]
                .statements
                .iter()
                .any(|statement| matches!(statement, Statement::Call(_)));
            calls || cfg.forest.innermost[block].is_some_and(|inner| !self.subject.is_own(inner))
        };
        let most = self
            .work(id)?
            .ceiling
            .filter(|most| *most < WORTH_THREADS.into())?;
        (!cfg.loop_at(id).blocks.iter().any(hides_work))
            .then(|| format!("too small to be worth threads: its work is at most {most}"))
    }
}
