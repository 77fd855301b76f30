//! The range of what a function returns, for the loops of its callers.

use super::cost::cases_at;
use super::graph::CallGraph;
use crate::function::FunctionProof;
use crate::system::is_type_range;
use looprank_cfg::numbers::{Interval, KnownRanges, Ranges};
use looprank_cfg::program::{
    BlockId, Body, Definition, FunctionId, IndexVec, Origin, Program, Signedness, Terminator, Type,
    ValueId,
};
use looprank_linear::{Affine, Optimum};

pub type ResultRange = (Signedness, Interval);

/// The functions on whose result a loop, a recursion or another such result depends.
pub fn needed(program: &Program, graph: &CallGraph) -> IndexVec<FunctionId, bool> {
    let mut needed = index_vec::index_vec![false; program.functions.len()];
    for group in graph.groups.iter().rev() {
        for &id in &group.members {
            let Some(body) = program.functions[id].body() else {
                continue;
            };
            let mut seeds = deciding_values(body, group.is_recursive);
            if needed[id] {
                seeds.extend(returns(body).map(|(_, value)| value));
            }
            for callee in calls_behind(body, seeds) {
                needed[callee] = !program.functions[callee].interposable;
            }
        }
    }
    needed
}

/// The conditions that may decide how often something repeats.
fn deciding_values(body: &Body, is_recursive: bool) -> Vec<ValueId> {
    let mut values = Vec::new();
    let mut earliest_target = usize::MAX;
    for (id, block) in body.blocks.iter_enumerated().rev() {
        let targets = block.terminator.successors().into_iter();
        earliest_target = targets.fold(earliest_target, |least, to| least.min(to.index()));
        if is_recursive || earliest_target <= id.index() {
            values.extend(block.terminator.condition());
        }
    }
    values
}

fn calls_behind(body: &Body, mut pending: Vec<ValueId>) -> Vec<FunctionId> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut callees = Vec::new();
    while let Some(value) = pending.pop() {
        if seen.insert(value) {
            callees.extend(returned_by(body, value));
            pending.extend(body.values[value].definition.operands());
        }
    }
    callees
}

fn returned_by(body: &Body, value: ValueId) -> Option<FunctionId> {
    match (body.values[value].ty, &body.values[value].definition) {
        (
            Type::Integer(_),
            Definition::Arbitrary {
                origin: Origin::Call(callee),
                ..
            },
        ) => *callee,
        _ => None,
    }
}

fn returns(body: &Body) -> impl Iterator<Item = (BlockId, ValueId)> + '_ {
    let blocks = body.blocks.iter_enumerated();
    blocks.filter_map(|(id, block)| match block.terminator {
        Terminator::Return(value) => Some((id, value?)),
        _ => None,
    })
}

/// The ranges of the results that a body receives.
pub fn received(body: &Body, result_of: &dyn Fn(FunctionId) -> Option<ResultRange>) -> KnownRanges {
    let range = |value| Some((value, result_of(returned_by(body, value)?)?));
    body.values.indices().filter_map(range).collect()
}

/// It owes nothing to the range of a type, so that a caller may take it for a natural limit.
pub fn of_function(proof: &FunctionProof) -> Option<ResultRange> {
    let cfg = &proof.cfg;
    let ranges: Vec<_> = returns(&cfg.body)
        .map(|(block, value)| {
            let range = range_at(proof, block, value);
            (cfg.numbers.reading[value], range, value)
        })
        .collect();
    let &(reading, _, value) = ranges.first()?;
    let signed = Interval::of_type(cfg.body.values[value].ty.bits()?, Signedness::Signed);
    let read_alike = signed.meet(Interval::NON_NEGATIVE);
    let mut hull: Option<Interval> = None;
    for &(own, range, _) in &ranges {
        if own != reading && !range.is_within(read_alike) {
            return None;
        }
        hull = Some(hull.map_or(range, |hull| hull.join(range)));
    }
    Some((reading, hull?)).filter(|_| !cfg.returns_twice)
}

fn range_at(proof: &FunctionProof, block: BlockId, value: ValueId) -> Interval {
    let numbers = &proof.cfg.numbers;
    let plain = numbers.range(value, Ranges::Natural);
    if plain.low().is_some() && plain.high().is_some() {
        return plain;
    }
    proof.with_walker(|walker| {
        let Some(cases) = cases_at(walker, block, [value].into_iter()) else {
            return plain;
        };
        let least = |form: &Affine| {
            let mut least = None;
            for case in &cases {
                match case.probe(walker, Ranges::Natural).minimum(form).ok()? {
                    Optimum::Finite(low) if !is_type_range(&low, case.wrapped_bits) => {
                        least = least.into_iter().chain([low]).min();
                    }
                    Optimum::Infeasible => {}
                    _ => return None,
                }
            }
            least?.ceil().to_i128()
        };
        let form = &numbers.form[value];
        Interval::between(least(form), least(&-form).map(|low| -low)).meet(plain)
    })
}
