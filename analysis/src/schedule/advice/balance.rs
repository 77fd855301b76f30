//! How a loop's iterations are best dealt to the threads.

use crate::schedule::space::Space;
use looprank_cfg::program::{Call, Program, ValueId};
use looprank_linear::Rational;
use rustc_hash::FxHashSet;

/// `static` for even work; `guided`, whose chunks shrink, for work that grows; else `dynamic`.
pub fn balance(space: &mut Space) -> &'static str {
    let cfg = space.cfg;
    let counter = space.counter(space.id);
    let mut balance = "static";
    for &block in &cfg.loop_at(space.id).blocks {
        // The loops of a callee that was not spliced in cannot be counted.
        let is_uneven = |call: &Call| {
            let varies = |&argument: &ValueId| cfg.is_inside(argument, space.id);
            call.arguments.iter().any(varies) && reaches_a_loop(space.subject.objects.program, call)
        };
        if cfg.body.blocks[block].calls().any(is_uneven) {
            return "dynamic";
        }
        let Some(inner) = cfg
            .forest
            .headed_by(block)
            .filter(|&inner| inner != space.id)
        else {
            continue;
        };
        let Some(trip) = space.trip(inner) else {
            return "dynamic";
        };
        let is_skipped_by_data = space.facts(cfg.loop_at(inner).preheader).is_partial;
        for guard in &trip.guards {
            let growth = guard.start.coefficient(counter);
            if is_skipped_by_data
                || growth < Rational::ZERO
                || !space.symbols.is_exact(&guard.start, space.id)
            {
                return "dynamic";
            }
            if growth.is_positive() {
                balance = "guided";
            }
        }
    }
    balance
}

fn reaches_a_loop(program: &Program, call: &Call) -> bool {
    let mut seen = FxHashSet::default();
    let mut pending = Vec::from_iter(call.callee);
    while let Some(id) = pending.pop() {
        let function = &program.functions[id];
        if seen.insert(id) {
            let mut blocks = function.body().into_iter().flat_map(|body| &body.blocks);
            if blocks.any(|block| block.source_loop.is_some()) {
                return true;
            }
            pending.extend(&function.callees);
        }
    }
    false
}
