//! A body, prepared to be run.

use crate::datum::{Datum, UNTRACKED};
use crate::objects::Objects;
use crate::state::Registers;
use looprank_cfg::program::{
    BlockId, Body, Definition, FloatOperation, IndexVec, Object, Origin, Precision, Statement,
    Type, ValueId,
};
use looprank_cfg::{Forest, LoopId};

pub struct Code {
    /// Without phis, and without the statements that tell a run nothing.
    pub body: Body,
    pub forest: Forest,
    /// An order of the blocks in which only back edges lead backwards, and no loop is interrupted.
    pub rank: IndexVec<BlockId, u32>,
    pub edges: IndexVec<BlockId, Vec<Edge>>,
    /// With the constants and the addresses of globals.
    pub registers: Registers,
    /// The locals that live in memory, with their sizes.
    pub locals: Vec<(ValueId, Option<u64>)>,
    /// The inputs that are integers.
    pub inputs: Vec<ValueId>,
    pub floats: IndexVec<ValueId, Option<(FloatOperation, Precision)>>,
    pub returns_twice: bool,
}

/// All the ways from one block to another.
pub struct Edge {
    pub to: BlockId,
    /// Each phi of the target, and what it takes.
    pub moves: Vec<(ValueId, ValueId)>,
    pub leaves: Vec<LoopId>,
}

impl Code {
    /// `is_run` says whether the run gives the result of a call of a function.
    pub fn new(body: &Body, objects: &Objects, is_run: &dyn Fn(&Origin) -> bool) -> Self {
        let mut body = body.clone();
        let (forest, flow) = Forest::shaping(&mut body);
        let mut order = flow.order.clone();
        order.sort_by_cached_key(|&block| {
            let headers = forest.around(block).map(|id| forest.loops[id].header);
            let inside_out = [block].into_iter().chain(headers);
            let mut path: Vec<u32> = inside_out.map(|block| flow.position[block]).collect();
            path.reverse();
            path
        });
        let mut rank: IndexVec<BlockId, u32> = body.blocks.iter().map(|_| 0).collect();
        (0..)
            .zip(order)
            .for_each(|(index, block)| rank[block] = index);
        let edges = edges(&body, &forest);

        let values = &body.values;
        let mut floats: IndexVec<ValueId, _> = values.iter().map(|_| None).collect();
        for &(value, operation, precision) in &body.float_operations {
            floats[value] = Some((operation, precision));
        }
        let has_bits = |value: ValueId| values[value].ty != Type::Other;
        for block in &mut body.blocks {
            block.statements.retain(|statement| match statement {
                Statement::Define(value) => match &values[*value].definition {
                    Definition::Arbitrary { origin, .. } if is_run(origin) => false,
                    other => has_bits(*value) && other.incoming().is_none(),
                },
                Statement::Access(access) => {
                    access.writes || (has_bits(access.value) && !access.ordered)
                }
                Statement::Call(_) | Statement::Assume(_) => true,
                Statement::Bind(..) => false,
            });
            // A library call may know its result, so the result must not be made arbitrary after it.
            for index in 1..block.statements.len() {
                if let [Statement::Call(call), Statement::Define(value)] =
                    &block.statements[index - 1..=index]
                    && call.result == Some(*value)
                    && matches!(values[*value].definition, Definition::Arbitrary { .. })
                {
                    block.statements.swap(index - 1, index);
                }
            }
        }
        let at_start = values.iter().map(|value| {
            let bits = value.ty.bits().unwrap_or(64);
            match value.definition {
                _ if value.ty.bits().is_none() => Datum::any(bits),
                Definition::Constant(constant) => Datum::exactly(bits, constant),
                Definition::Address(Object::Global(id)) => Datum::pointer(bits, objects.global(id)),
                Definition::Address(_) => Datum::pointer(bits, UNTRACKED),
                _ => Datum::any(bits),
            }
        });
        let local = |(id, value): (ValueId, &looprank_cfg::program::Value)| match value.definition {
            Definition::Address(Object::Stack(size)) => Some((id, size)),
            _ => None,
        };
        let is_input = |id: &ValueId| {
            values[*id].definition.is_input() && matches!(values[*id].ty, Type::Integer(_))
        };
        Self {
            registers: Registers::new(&at_start.collect::<Vec<_>>()),
            locals: values.iter_enumerated().filter_map(local).collect(),
            inputs: values.indices().filter(is_input).collect(),
            returns_twice: body.blocks.iter().any(|block| block.returns_twice()),
            floats,
            body,
            forest,
            rank,
            edges,
        }
    }
}

/// Each block's edges are sorted by their targets.
fn edges(body: &Body, forest: &Forest) -> IndexVec<BlockId, Vec<Edge>> {
    let from_block = |from: BlockId| {
        let mut targets = body.blocks[from].terminator.successors();
        targets.sort_unstable();
        targets.dedup();
        let edge = |to: BlockId| {
            let left = forest
                .around(from)
                .take_while(|&id| !forest.contains(id, to));
            Edge {
                to,
                moves: Vec::new(),
                leaves: left.collect(),
            }
        };
        targets.into_iter().map(edge).collect()
    };
    let mut edges: IndexVec<BlockId, Vec<Edge>> = body.blocks.indices().map(from_block).collect();
    for (phi, value) in body.values.iter_enumerated() {
        let incoming = value
            .definition
            .incoming()
            .filter(|_| value.ty != Type::Other);
        for &(from, source) in incoming.into_iter().flatten() {
            if let Ok(index) = edges[from].binary_search_by_key(&value.block, |edge| edge.to) {
                edges[from][index].moves.push((phi, source));
            }
        }
    }
    edges
}
