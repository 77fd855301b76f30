//! Moves each computation out of the loops that it does not depend on, so that `w * h` in a loop's
//! test is one fixed value and not a new one on each pass.

use crate::flow::Flow;
use crate::forest::Forest;
use crate::program::{BlockId, Body, Definition, IndexVec, Statement, ValueId};
use index_vec::index_vec;

/// Returns which values moved. They may now be computed where the program would not have, so
/// nothing may be concluded from their being well defined.
pub(crate) fn hoist_invariants(
    body: &mut Body,
    flow: &Flow,
    forest: &Forest,
) -> IndexVec<ValueId, bool> {
    let mut speculated = index_vec![false; body.values.len()];
    for &block in flow
        .order
        .iter()
        .filter(|&&block| forest.innermost[block].is_some())
    {
        let mut statements = std::mem::take(&mut body.blocks[block].statements);
        statements.retain(|statement| {
            let &Statement::Define(value) = statement else {
                return true;
            };
            let Some(preheader) = destination(body, forest, value) else {
                return true;
            };
            body.values[value].block = preheader;
            body.blocks[preheader]
                .statements
                .push(Statement::Define(value));
            forget_promises(&mut body.values[value].definition);
            speculated[value] = true;
            false
        });
        body.blocks[block].statements = statements;
    }
    speculated
}

fn destination(body: &Body, forest: &Forest, value: ValueId) -> Option<BlockId> {
    let value = &body.values[value];
    if value.definition.incoming().is_some() {
        return None;
    }
    let operands = value.definition.operands();
    if operands.is_empty() {
        return None;
    }
    let is_invariant = |id: &_| {
        operands
            .iter()
            .all(|&operand| !forest.contains(*id, body.values[operand].block))
    };
    let outermost = forest.around(value.block).take_while(is_invariant).last()?;
    Some(forest.loops[outermost].preheader)
}

/// `no_signed_wrap` stays: it only says that the result is the exact one, which excludes no state.
fn forget_promises(definition: &mut Definition) {
    if let Definition::Binary { flags, .. } | Definition::Cast { flags, .. } = definition {
        flags.no_unsigned_wrap = false;
        flags.exact = false;
    }
}
