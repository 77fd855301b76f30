//! Where each `for`, `while` and `do` is in the IR, found before the clean-up blurs it.
//!
//! Clang marks each branch back to a loop's header with `!llvm.loop`. It does not mark a leading
//! test, and `for (;;) { if (!x) break; ...` has much the same blocks as `while (x) ...`, with one
//! iteration more. So a test counts as leading only on evidence: see [`Candidate::is_leading_test`].

use crate::{
    flow::Structure,
    llvm::{BasicBlock, Metadata, Opcode, Position, Value},
};
use looprank_cfg::program::BlockId;
use rustc_hash::FxHashMap;

pub struct MarkedLoop {
    pub start: Option<Position>,
    pub end: Option<Position>,
    pub body_start: Option<BasicBlock>,
}

/// By header.
pub type MarkedLoops = FxHashMap<BasicBlock, MarkedLoop>;

pub fn find(function: Value, from_source: bool, finite_loops: bool) -> MarkedLoops {
    let structure = Structure::new(function);
    let flow = &structure.flow;
    let layout: FxHashMap<_, _> = function.blocks().zip(0..).collect();
    let mut loops = MarkedLoops::default();
    // A `continue` that leaves through a clean-up has no mark, so marked branches speak first.
    let mut latches: Vec<_> = flow.blocks.iter_enumerated().collect();
    latches.sort_by_cached_key(|(_, block)| block.terminator().loop_metadata().is_none());
    for (latch, &block) in latches {
        let metadata = block.terminator().loop_metadata();
        let targets = || {
            block
                .terminator()
                .successors()
                .filter_map(|target| flow.number(target))
        };
        let natural = targets()
            .filter(|&target| structure.dominators.contains(target, latch))
            .max();
        // A jump into the body, as in Duff's device, leaves only the order of the text.
        let earlier = || {
            let rank = |target: &BlockId| layout[&flow.blocks[*target]];
            targets()
                .filter(|target| rank(target) <= layout[&block])
                .max_by_key(rank)
        };
        // With nothing to say of a loop, clang leaves it unmarked.
        let is_clangs = |&header: &BlockId| is_named(flow.blocks[header], "cond");
        let Some(header) = (if metadata.is_some() {
            natural.or_else(earlier)
        } else {
            natural.filter(is_clangs)
        }) else {
            continue;
        };
        loops.entry(flow.blocks[header]).or_insert_with(|| {
            let mut positions = metadata
                .into_iter()
                .flat_map(Metadata::operands)
                .filter_map(Metadata::position);
            let (start, end) = (positions.next(), positions.next());
            let candidate = Candidate {
                function,
                from_source,
                finite_loops,
                structure: &structure,
                layout: &layout,
                header,
                metadata,
                start,
                end,
            };
            MarkedLoop {
                start,
                end,
                body_start: candidate.body_start(),
            }
        });
    }
    loops
}

struct Candidate<'a> {
    function: Value,
    from_source: bool,
    finite_loops: bool,
    structure: &'a Structure,
    /// Each block's index in the text of the function.
    layout: &'a FxHashMap<BasicBlock, usize>,
    header: BlockId,
    metadata: Option<Metadata>,
    start: Option<Position>,
    end: Option<Position>,
}

impl Candidate<'_> {
    fn body_start(&self) -> Option<BasicBlock> {
        let Structure {
            flow,
            dominators,
            loops,
        } = self.structure;
        let latches = flow.latches(self.header);
        let trailing_test =
            |&latch: &BlockId| flow.blocks[latch].terminator().condition().is_some();
        if !self.structure.is_natural_header(self.header) || latches.iter().any(trailing_test) {
            return None;
        }
        let mut chain = vec![latches[0]];
        while let Some(&block) = chain.last().filter(|&&block| block != self.header) {
            chain.push(dominators.parent(block));
        }
        chain.reverse();
        let inside = |block| {
            flow.number(block)
                .is_some_and(|block| loops.contains(self.header, block))
        };
        let leaves_if_false = |&block: &BlockId| {
            let branch = flow.blocks[block].terminator();
            branch.condition().is_some()
                && inside(branch.successor(0))
                && !inside(branch.successor(1))
        };
        let length = chain.iter().position(leaves_if_false)? + 1;
        let (test, before) = (chain[length - 1], &chain[1..length]);
        let body = flow.blocks[test].terminator().successor(0);
        let once_a_pass = before
            .iter()
            .all(|&block| flow.latches(block).is_empty() && loops.parent(block) == self.header)
            && latches
                .iter()
                .all(|&latch| dominators.contains(test, latch))
            && flow.predecessors[flow.number(body)?] == [test];
        (once_a_pass && self.is_leading_test(flow.blocks[test], before)).then_some(body)
    }

    /// The evidence is, in order: the names of the blocks; that the branch stands at the loop's
    /// keyword and in its scope; or `mustprogress`, which C gives only to loops with a test.
    fn is_leading_test(&self, test: BasicBlock, before: &[BlockId]) -> bool {
        let blocks = &self.structure.flow.blocks;
        let (header, branch) = (blocks[self.header], test.terminator());
        if !header.as_value().name().is_empty() {
            return is_named(header, "cond")
                && is_named(branch.successor(0), "body")
                && !before.iter().any(|&block| {
                    is_named(blocks[block], "cond") || is_named(blocks[block], "body")
                });
        }
        if !self.from_source || !self.exit_is_laid_out_as_a_test(test) {
            return false;
        }
        if let Some(start) = self.start {
            if branch.position() != Some(start) {
                return false;
            }
            // In a macro every position is the same, but an `if` opens a scope of its own.
            let first = header.instructions().find_map(Value::position);
            let same_scope = first.is_some_and(|first| first.scope == start.scope);
            let aborts = branch.successor(1).terminator().is(Opcode::LLVMUnreachable);
            let in_macro = self
                .end
                .is_none_or(|end| (end.line, end.column) == (start.line, start.column));
            // The test and the step of a `for` share a scope, inside the one that it opens.
            let is_for = || {
                let is_step = |&latch: &BlockId| {
                    let scope = blocks[latch].terminator().position().map(|step| step.scope);
                    blocks[latch] != branch.successor(0) && scope == first.map(|first| first.scope)
                };
                start.opens_scope
                    && (!in_macro || self.structure.flow.latches(self.header).iter().all(is_step))
            };
            let fits = same_scope || is_for();
            if start.has_scopes && !(fits && aborts && in_macro) {
                return fits;
            }
        }
        !self.finite_loops
            && !self.function.has_attribute("mustprogress")
            && self
                .metadata
                .into_iter()
                .flat_map(Metadata::operands)
                .skip(1)
                .any(|entry| entry.label() == "llvm.loop.mustprogress")
    }

    /// A test fails to the block after the whole loop, or to one just after the test that ends the
    /// lives of the loop's variables. A `break` has a block of its own inside the loop's text.
    fn exit_is_laid_out_as_a_test(&self, test: BasicBlock) -> bool {
        let flow = &self.structure.flow;
        let exit = test.terminator().successor(1);
        let precedes_exit =
            |&latch: &BlockId| self.layout[&flow.blocks[latch]] < self.layout[&exit];
        flow.latches(self.header).iter().all(precedes_exit)
            || (self.layout[&exit] == self.layout[&test] + 1 && exit.first() != exit.terminator())
    }
}

/// Whether clang's name for the block is that of this part of a `for` or `while`.
fn is_named(block: BasicBlock, part: &str) -> bool {
    let block = block.as_value();
    let name = block.name();
    let kind = name
        .trim_end_matches(|c: char| c.is_ascii_digit())
        .strip_suffix(part);
    matches!(kind, Some("for." | "while."))
}
