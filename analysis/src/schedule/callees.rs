//! Splices the callees of a function's loops into it, so that their accesses are compared like its
//! own. The function's blocks and values keep their numbers.

use looprank_cfg::Cfg;
use looprank_cfg::program::{
    Block, BlockId, Body, Call, Definition, Effects, IndexVec, Object, Origin, Program, Statement,
    Terminator, Value, ValueId,
};

/// In values: of one callee, and of all that one function gains.
const LARGEST_CALLEE: usize = 600;
const MOST_GROWTH: usize = 4000;
const DEEPEST: u32 = 3;

/// `original` tells which blocks are in a loop.
pub fn spliced(program: &Program, body: &Body, original: &Cfg) -> Body {
    let mut result = body.clone();
    let in_loops = body
        .blocks
        .indices()
        .filter(|&block| original.forest.innermost[block].is_some());
    let mut pending: std::collections::VecDeque<(BlockId, u32)> =
        in_loops.map(|block| (block, 0)).collect();
    while let Some((block, depth)) = pending.pop_front() {
        let room = (body.values.len() + MOST_GROWTH)
            .saturating_sub(result.values.len())
            .min(LARGEST_CALLEE);
        let found =
            result.blocks[block]
                .statements
                .iter()
                .enumerate()
                .find_map(|(index, statement)| match statement {
                    Statement::Call(call) => Some((
                        index,
                        call.clone(),
                        callee_body(program, &result, call)
                            .filter(|callee| callee.values.len() <= room)?,
                    )),
                    _ => None,
                });
        if let Some((index, call, callee)) = found {
            let first = result.blocks.len();
            let rest = splice(&mut result, block, index, &call, callee);
            pending.push_back((rest, depth));
            pending.extend(
                (first..first + callee.blocks.len())
                    .filter(|_| depth + 1 < DEEPEST)
                    .map(|inner| (BlockId::new(inner), depth + 1)),
            );
        }
    }
    result
}

/// The body of a callee that touches memory, always returns from it, and fits the call.
fn callee_body<'a>(program: &'a Program, caller: &Body, call: &Call) -> Option<&'a Body> {
    let function = &program.functions[call.callee?];
    let callee = function.body().filter(|_| {
        !function.interposable && !call.returns_twice && call.effects > Effects::Errno
    })?;
    let result_type = call.result.map(|result| caller.values[result].ty);
    let is_plain = |block: &Block| match block.terminator {
        Terminator::Return(value) => value.map(|value| callee.values[value].ty) == result_type,
        Terminator::Stop | Terminator::Any(_) => false,
        _ => true,
    };
    let passed = call
        .arguments
        .iter()
        .map(|&argument| caller.values[argument].ty);
    let is_own_result = |result: ValueId| {
        matches!(
            caller.values[result].definition,
            Definition::Arbitrary {
                origin: Origin::Call(_),
                ..
            }
        )
    };
    let fits = passed.eq(callee
        .parameters
        .iter()
        .map(|&parameter| callee.values[parameter].ty))
        && call.result.is_none_or(is_own_result);
    let returns = callee
        .blocks
        .iter()
        .any(|block| matches!(block.terminator, Terminator::Return(_)));
    (fits && returns && callee.blocks.iter().all(is_plain) && !callee.details.copies_arguments)
        .then_some(callee)
}

/// Returns the block with what followed the call.
fn splice(body: &mut Body, block: BlockId, index: usize, call: &Call, callee: &Body) -> BlockId {
    let entry = body.blocks.next_idx();
    let new_block = |old: BlockId| entry + old.index();
    let rest = entry + callee.blocks.len();
    let is_literal = |value: &Value| {
        matches!(
            value.definition,
            Definition::Constant(_) | Definition::Address(_)
        )
    };
    let numbers: IndexVec<ValueId, ValueId> = (callee.values.iter())
        .map(|value| match value.definition {
            Definition::Parameter { index, .. } => call.arguments[index as usize],
            Definition::Address(Object::Global(_)) => body
                .values
                .position(|own| own.definition == value.definition)
                .unwrap_or_else(|| body.values.push(value.clone())),
            _ => body.values.push(Value {
                block: if is_literal(value) {
                    Body::ENTRY
                } else {
                    new_block(value.block)
                },
                ..value.clone()
            }),
        })
        .collect();
    let mut loads = Vec::new();
    for (old, value) in callee.values.iter_enumerated() {
        let definition = &mut body.values[numbers[old]].definition;
        match value.definition {
            Definition::Parameter { .. } => continue,
            Definition::InitialMemory { address } => {
                *definition = Definition::Arbitrary {
                    origin: Origin::Load {
                        address,
                        clobbered_by: None,
                    },
                    range: None,
                };
                loads.push(Statement::Define(numbers[old]));
            }
            Definition::Address(Object::Stack(_)) => {
                let birth = callee
                    .details
                    .births
                    .get(&old)
                    .copied()
                    .unwrap_or(Body::ENTRY);
                body.details.births.insert(numbers[old], new_block(birth));
            }
            _ => {}
        }
        definition.map_values(|operand| numbers[operand]);
        if let Definition::Phi(incoming) | Definition::MemoryPhi { incoming, .. } = definition {
            incoming
                .iter_mut()
                .for_each(|entry| entry.0 = new_block(entry.0));
        }
    }
    for (old, content) in &callee.details.contents {
        body.details
            .contents
            .entry(numbers[*old])
            .or_insert_with(|| content.clone());
    }

    let mut results = Vec::new();
    for (old, source) in callee.blocks.iter_enumerated() {
        let mut copy = Block {
            source_loop: None,
            ..source.clone()
        };
        copy.statements
            .retain(|statement| !matches!(statement, Statement::Bind(..)));
        copy.map_values(|value| numbers[value]);
        copy.terminator
            .targets_mut()
            .into_iter()
            .for_each(|target| *target = new_block(*target));
        if let Terminator::Return(value) = copy.terminator {
            results.extend(value.map(|value| (new_block(old), value)));
            copy.terminator = Terminator::Jump(rest);
        }
        body.blocks.push(copy);
    }
    body.blocks[entry].statements.splice(0..0, loads);
    split(body, block, index, entry);
    if let Some(result) = call.result {
        body.values[result].definition = Definition::Phi(results);
    }
    rest
}

/// Replaces a block's statement by a jump, and moves what follows to a new block.
fn split(body: &mut Body, block: BlockId, index: usize, target: BlockId) {
    let source = &mut body.blocks[block];
    let statements = source.statements.split_off(index + 1);
    source.statements.pop();
    let terminator = std::mem::replace(&mut source.terminator, Terminator::Jump(target));
    let (place, successors) = (source.place.clone(), terminator.successors());
    let rest = body.blocks.push(Block {
        statements,
        terminator,
        place,
        source_loop: None,
    });
    for statement in &body.blocks[rest].statements {
        if let Statement::Define(value) = *statement {
            body.values[value].block = rest;
        }
    }
    for statement in successors
        .into_iter()
        .flat_map(|successor| &body.blocks[successor].statements)
    {
        if let Statement::Define(value) = *statement
            && let Definition::Phi(incoming) | Definition::MemoryPhi { incoming, .. } =
                &mut body.values[value].definition
        {
            incoming
                .iter_mut()
                .filter(|entry| entry.0 == block)
                .for_each(|entry| entry.0 = rest);
        }
    }
}
