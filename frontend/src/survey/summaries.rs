//! What whole functions may have written when they return.
//!
//! A function that runs unknown code only `if (parameter)` is common: the parameter is an optional
//! context or callback. So a call that passes a literal zero gets a summary of its own, of the
//! blocks that can run then.

use super::{Object, Pointers, Survey, Writes};
use crate::{
    flow::Flow,
    llvm::{IntPredicate, Opcode::*, Value},
};
use looprank_cfg::program::{BlockId, Body, FunctionId, IndexVec};
use rustc_hash::FxHashSet;

type Flows = IndexVec<FunctionId, Option<Flow>>;

/// A function, and the index of a parameter that is zero.
pub type Case = (FunctionId, u32);

const MOST_ROUNDS: usize = 6;

fn has_grown(before: &Writes, after: &Writes) -> bool {
    (after.everything, after.library_state) != (before.everything, before.library_state)
        || after
            .places
            .iter()
            .any(|write| !before.places.contains(write))
}

impl Survey {
    /// A recursion starts from "writes nothing" and grows until it is stable.
    pub(super) fn summarise_writes(
        &mut self,
        group: &[FunctionId],
        flows: &Flows,
        pointers: &mut Pointers,
    ) {
        let recursive = self.functions[group[0]].recursive;

        let stable = (0..MOST_ROUNDS).any(|_| {
            let mut changed = false;
            for &id in group {
                if let Some(flow) = flows[id]
                    .as_ref()
                    .filter(|_| !self.functions[id].writes.everything)
                {
                    let writes = self.summary(id, flow, None, pointers, &mut Vec::new());
                    changed |= recursive && has_grown(&self.functions[id].writes, &writes);
                    self.functions[id].writes = writes;
                }
            }
            !changed
        });
        for &id in group.iter().filter(|_| !stable) {
            self.functions[id].writes = Writes::everything();
        }
        for &id in group {
            for index in self.functions[id].zero_arguments.clone() {
                if self.functions[id].writes.everything && !self.cases.contains_key(&(id, index)) {
                    self.summarise_case((id, index), flows, pointers);
                }
            }
        }
        // Members of the recursion that call such cases did not know them.
        for &id in group.iter().filter(|_| recursive) {
            if let Some(flow) = flows[id]
                .as_ref()
                .filter(|_| self.functions[id].writes.everything)
            {
                self.functions[id].writes = self.summary(id, flow, None, pointers, &mut Vec::new());
            }
        }
    }

    /// The case, and those that it leads to by passing the zero on, grow together.
    fn summarise_case(&mut self, first: Case, flows: &Flows, pointers: &mut Pointers) {
        const MOST_CASES: usize = 12;
        let mut cases = vec![first];
        self.cases.insert(first, Writes::default());
        for _ in 0..2 * MOST_CASES {
            let mut changed = false;
            for case in cases.clone() {
                let mut wanted = Vec::new();
                let writes = flows[case.0]
                    .as_ref()
                    .map_or_else(Writes::everything, |flow| {
                        self.summary(case.0, flow, Some(case.1), pointers, &mut wanted)
                    });
                changed |= !wanted.is_empty();
                if wanted.is_empty() {
                    changed |= has_grown(&self.cases[&case], &writes);
                    self.cases.insert(case, writes);
                }
                for case in wanted {
                    self.cases.insert(case, Writes::default());
                    cases.push(case);
                }
            }
            if !changed {
                return;
            }
            if self.cases[&first].everything || cases.len() > MOST_CASES {
                break;
            }
        }
        for case in cases {
            self.cases.remove(&case);
        }
        self.cases.insert(first, Writes::everything());
    }

    /// With the parameter of index `zero` being zero. Where a case that is not known yet would
    /// help, it is added to `wanted`, and the result is of no use.
    fn summary(
        &self,
        id: FunctionId,
        flow: &Flow,
        zero: Option<u32>,
        pointers: &mut Pointers,
        wanted: &mut Vec<Case>,
    ) -> Writes {
        const MOST_PLACES: usize = 192;
        let facts = &self.functions[id];
        let zero = zero.and_then(|index| facts.original.parameters().nth(index as usize));
        let mut counts = flow.leading_to(|block| flow.blocks[block].terminator().is(LLVMRet));
        if let Some(zero) = zero {
            let reached = reached_if_zero(flow, zero, pointers);
            counts
                .iter_mut()
                .zip(reached)
                .for_each(|(counts, reached)| *counts &= reached);
        }
        let blocks = flow.blocks.iter_enumerated().filter(|pair| counts[pair.0]);
        let (mut summary, mut seen) = (Writes::default(), FxHashSet::default());
        for instruction in blocks.flat_map(|pair| pair.1.instructions()) {
            if instruction.is(LLVMStore) && instruction.operand(1).is(LLVMAlloca) {
                continue;
            }
            let writes = self.writes_given(facts, instruction, zero, pointers);
            if writes.everything && zero.is_some() && instruction.is_call() {
                wanted.extend(
                    self.cases_of(instruction, zero, pointers)
                        .into_iter()
                        .find(|case| !self.cases.contains_key(case)),
                );
            }
            summary.library_state = summary.library_state.max(writes.library_state);
            for mut write in writes.places {
                match write.object {
                    Object::Local(_) => continue,
                    Object::Anything => return Writes::everything(),
                    // A recursion may move its argument without end.
                    Object::Argument(_) if facts.recursive => write.extent = None,
                    _ => {}
                }
                summary.places.extend(seen.insert(write).then_some(write));
            }
            if writes.everything || summary.places.len() > MOST_PLACES {
                return Writes::everything();
            }
        }
        summary
    }

    /// The cases that a call is of, given that the caller's parameter `zero` is zero.
    pub(super) fn cases_of(
        &self,
        call: Value,
        zero: Option<Value>,
        pointers: &mut Pointers,
    ) -> Vec<Case> {
        let callee = self
            .body_called(call)
            .and_then(|callee| self.function_id(callee.original));
        let zeros = (0..).zip(call.arguments()).filter(|&(_, argument)| {
            argument.is_zero() || (zero.is_some() && Some(pointers.only_value(argument)) == zero)
        });
        zeros
            .filter_map(|(index, _)| Some((callee?, index)))
            .collect()
    }
}

fn reached_if_zero(flow: &Flow, zero: Value, pointers: &mut Pointers) -> IndexVec<BlockId, bool> {
    let mut reached = flow.table(false);
    let mut pending = vec![Body::ENTRY];
    while let Some(block) = pending.pop() {
        if std::mem::replace(&mut reached[block], true) {
            continue;
        }
        let terminator = flow.blocks[block].terminator();
        let test = terminator.condition().filter(|test| {
            test.is(LLVMICmp)
                && test.operand(1).is_zero()
                && pointers.only_value(test.operand(0)) == zero
        });
        let taken = match test.map(Value::integer_predicate) {
            Some(IntPredicate::LLVMIntEQ) => Some(0),
            Some(IntPredicate::LLVMIntNE) => Some(1),
            _ => None,
        };
        let targets = (0..)
            .zip(terminator.successors())
            .filter(|target| taken.is_none_or(|taken| taken == target.0));
        pending.extend(targets.filter_map(|target| flow.number(target.1)));
    }
    reached
}
