//! Terminators, phis and source loops.

use super::{Translator, builder::Point};
use crate::{
    flow::certain_target,
    llvm::{self, Opcode::*, RecordKind},
    source_loops::MarkedLoops,
};
use looprank_cfg::program::*;
use rustc_hash::FxHashMap;

impl Translator<'_, '_> {
    pub(super) fn terminator(&mut self, block: BlockId, instruction: llvm::Value) {
        let flow = &self.structure.flow;
        let number = |target| flow.number(target).expect("a reachable block's successor");
        let terminator = if let Some(only) = certain_target(instruction) {
            Terminator::Jump(number(only))
        } else if let Some(condition) = instruction.condition() {
            let condition = self.operand(condition);
            let (if_true, if_false) = (
                number(instruction.successor(0)),
                number(instruction.successor(1)),
            );
            match self.builder.negation_of(condition) {
                Some(condition) => Terminator::Branch {
                    condition,
                    if_true: if_false,
                    if_false: if_true,
                },
                None => Terminator::Branch {
                    condition,
                    if_true,
                    if_false,
                },
            }
        } else if instruction.is(LLVMSwitch) && self.ty(instruction.operand(0)) != Type::Other {
            let cases = instruction.cases().filter_map(|(constant, target)| {
                Some((constant.integer()?.into(), number(target)))
            });
            let (value, default) = (
                self.operand(instruction.operand(0)),
                number(instruction.successor(0)),
            );
            Terminator::Switch {
                value,
                cases: cases.collect(),
                default,
            }
        } else if instruction.is(LLVMRet) {
            Terminator::Return(
                instruction
                    .operands()
                    .next()
                    .map(|result| self.operand(result)),
            )
        } else {
            let mut targets: Vec<_> = instruction.successors().map(number).collect();
            targets.sort_unstable();
            targets.dedup();
            if targets.is_empty() {
                Terminator::Stop
            } else {
                Terminator::Any(targets)
            }
        };
        self.builder.body.blocks[block].place = self.place(instruction);
        self.builder.body.blocks[block].terminator = terminator;
    }

    pub(super) fn phi(&mut self, phi: llvm::Value) -> ValueId {
        let (flow, block) = (&self.structure.flow, self.builder.at.block);
        if flow.latches(block).is_empty() {
            let is_edge = |source| {
                flow.number(source)
                    .is_some_and(|source| flow.predecessors[block].binary_search(&source).is_ok())
            };
            let mut entries = phi
                .incoming()
                .filter(|entry| is_edge(entry.0))
                .map(|entry| self.values.get(&entry.1).copied());
            if let Some(Some(first)) = entries.next()
                && entries.all(|other| other == Some(first))
            {
                return first;
            }
        }
        if let Some(extreme) = self.minimum_or_maximum(phi) {
            return extreme;
        }
        let id = self.builder.define_at(
            self.ty(phi),
            Definition::Phi(Vec::new()),
            Point::start(block),
        );
        self.phis.push((id, phi));
        id
    }

    /// `a < b ? a : b` and its kin. As one operation it stays invariant if `a` and `b` are.
    fn minimum_or_maximum(&mut self, phi: llvm::Value) -> Option<ValueId> {
        let (flow, block) = (&self.structure.flow, self.builder.at.block);
        let fork = self.structure.dominators.parent(block);
        if flow.predecessors[block].len() != 2
            || !flow.latches(block).is_empty()
            || !matches!(self.ty(phi), Type::Integer(_))
        {
            return None;
        }
        let Terminator::Branch {
            condition,
            if_true,
            if_false,
        } = self.builder.body.blocks[fork].terminator
        else {
            return None;
        };
        let Definition::Compare {
            predicate: Predicate::Less(sign) | Predicate::LessOrEqual(sign),
            left,
            right,
        } = *self.builder.definition(condition)
        else {
            return None;
        };
        let [first, second] = [if_true, if_false].map(|arm| {
            let source = if arm == block { fork } else { arm };
            let is_only_way = arm == block || flow.predecessors[arm] == [fork];
            let entry = phi
                .incoming()
                .find(|entry| {
                    entry.0 == flow.blocks[source]
                        && is_only_way
                        && flow.predecessors[block].contains(&source)
                })?
                .1;
            if entry.integer().is_some() {
                Some(self.operand(entry))
            } else {
                self.values.get(&entry).copied()
            }
        });
        let operator = match (first?, second?) {
            _ if if_true == if_false => return None,
            arms if arms == (left, right) => Operator::Min(sign),
            arms if arms == (right, left) => Operator::Max(sign),
            _ => return None,
        };
        // Just after the phis, and before the records that name it.
        let here = std::mem::replace(&mut self.builder.at, Point::start(block));
        let extreme = self.builder.wrapping(operator, left, right);
        self.builder.at = here;
        Some(extreme)
    }

    pub(super) fn complete_phis(&mut self) {
        let flow = &self.structure.flow;
        for (id, phi) in std::mem::take(&mut self.phis) {
            let entries: FxHashMap<_, _> = phi.incoming().collect();
            let sources = &flow.predecessors[self.builder.body.values[id].block];
            let incoming = sources.iter().map(|&source| {
                self.builder.at = Point::end(source);
                (source, self.operand(entries[&flow.blocks[source]]))
            });
            let incoming = incoming.collect();
            self.builder.body.values[id].definition = Definition::Phi(incoming);
        }
    }

    pub(super) fn mark_source_loops(&mut self, loops: &MarkedLoops) {
        let flow = &self.structure.flow;
        if loops.is_empty() && !flow.has_cycle() {
            return;
        }
        let layout: FxHashMap<_, _> = self.function.blocks().zip(0..).collect();
        for (id, &block) in flow.blocks.iter_enumerated() {
            let label = || {
                let label = block
                    .instructions()
                    .flat_map(llvm::Value::records)
                    .find(|record| record.kind == RecordKind::Label);
                label?.position()
            };
            let source_loop = if let Some(marked) = loops.get(&block) {
                // Threading makes branches back to the header that have no mark.
                let repeats = |&source: &BlockId| {
                    let source = flow.blocks[source];
                    if self.facts.from_source {
                        layout[&source] >= layout[&block]
                    } else {
                        source.terminator().loop_metadata().is_some()
                    }
                };
                let latches: Vec<_> = flow.predecessors[id]
                    .iter()
                    .copied()
                    .filter(repeats)
                    .collect();
                if latches.is_empty() && flow.latches(id).is_empty() {
                    continue;
                }
                SourceLoop {
                    place: marked
                        .start
                        .or_else(|| first_position(block))
                        .and_then(|start| self.shared.place(start)),
                    last_line: marked.end.map(|end| end.line),
                    body_start: marked.body_start.and_then(|body| flow.number(body)),
                    latches,
                    is_borrowed: false,
                }
            } else if self.structure.is_natural_header(id)
                || (!flow.latches(id).is_empty() && label().is_some())
            {
                let start = label().or_else(|| first_position(block));
                SourceLoop {
                    place: start.and_then(|start| self.shared.place(start)),
                    ..SourceLoop::default()
                }
            } else {
                continue;
            };
            self.builder.body.blocks[id].source_loop = Some(source_loop);
        }
    }
}

fn first_position(block: llvm::BasicBlock) -> Option<llvm::Position> {
    block
        .instructions()
        .filter_map(llvm::Value::position)
        .find(|position| position.line != 0)
}
