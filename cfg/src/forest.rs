//! The loops of a body in normal form, and how they nest.

use crate::flow::Flow;
use crate::program::{BlockId, Body, IndexVec, Statement, ValueId};
use index_vec::index_vec;

index_vec::define_index_type! { pub struct LoopId = u32; }

/// Loops are numbered in reverse postorder, so a parent precedes its children.
#[derive(Clone, Debug)]
pub struct Forest {
    pub loops: IndexVec<LoopId, Loop>,
    pub innermost: IndexVec<BlockId, Option<LoopId>>,
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub header: BlockId,
    /// The only block outside that jumps to the header.
    pub preheader: BlockId,
    /// The only block inside that jumps to the header.
    pub latch: BlockId,
    /// Each pass through this block is one iteration. It is the header unless a test leads.
    pub body_start: BlockId,
    pub parent: Option<LoopId>,
    pub children: Vec<LoopId>,
    /// 0 for an outermost loop.
    pub depth: u32,
    /// In reverse postorder, those of inner loops too.
    pub blocks: Vec<BlockId>,
    /// The blocks with an edge out of the loop.
    pub exiting: Vec<BlockId>,
    pub variables: Vec<LoopVariable>,
}

/// A phi of the header.
#[derive(Clone, Copy, Debug)]
pub struct LoopVariable {
    pub current: ValueId,
    /// Its value on entry: a phi of the preheader.
    pub initial: ValueId,
    /// Its value for the next pass: a phi of the latch.
    pub next: ValueId,
}

impl Forest {
    /// Gives the body's loops their normal shape but moves no computation, so that it can still be
    /// run. Blocks and loops get the numbers that they have in the body's [`Cfg`](crate::Cfg).
    pub fn shaping(body: &mut Body) -> (Self, Flow) {
        let flow = crate::normal_form::shape_loops(body);
        (Self::of(body, &flow), flow)
    }

    pub(crate) fn of(body: &Body, flow: &Flow) -> Self {
        let headers = flow.order.iter().filter(|&&block| flow.is_header(block));
        let mut forest = Self {
            loops: headers
                .map(|&header| Loop::at(header, body, flow))
                .collect(),
            innermost: index_vec![None; body.blocks.len()],
        };
        for id in forest.loops.indices().rev() {
            forest.claim_blocks(id, flow);
        }
        for id in forest.loops.indices() {
            if let Some(parent) = forest.loops[id].parent {
                forest.loops[id].depth = forest.loops[parent].depth + 1;
                forest.loops[parent].children.push(id);
            }
        }
        for &block in &flow.order {
            let targets = flow.successors[block].iter();
            let kept = targets.map(|&to| forest.around_both(block, to)).min();
            let mut around = forest.innermost[block];
            while let Some(id) = around {
                forest.loops[id].blocks.push(block);
                if kept.is_some_and(|kept| kept < Some(id)) {
                    forest.loops[id].exiting.push(block);
                }
                around = forest.loops[id].parent;
            }
        }
        for id in forest.loops.indices() {
            forest.find_body_start(id, body, flow);
        }
        forest
    }

    /// Searches backwards from the latch. Inner loops are complete already, and are jumped over.
    fn claim_blocks(&mut self, id: LoopId, flow: &Flow) {
        self.innermost[self.loops[id].header] = Some(id);
        let mut pending = vec![self.loops[id].latch];
        while let Some(block) = pending.pop() {
            match self.around(block).last() {
                None => {
                    self.innermost[block] = Some(id);
                    pending.extend(&flow.predecessors[block]);
                }
                Some(outermost) if outermost != id => {
                    self.loops[outermost].parent = Some(id);
                    pending.push(self.loops[outermost].preheader);
                }
                Some(_) => {}
            }
        }
    }

    /// The innermost loop that holds both blocks.
    fn around_both(&self, first: BlockId, second: BlockId) -> Option<LoopId> {
        let (mut a, mut b) = (self.innermost[first]?, self.innermost[second]?);
        while a != b {
            (a, b) = (a.min(b), self.loops[a.max(b)].parent?);
        }
        Some(a)
    }

    /// Believes the frontend's leading test only where it is plain: loop-free, and on every pass.
    fn find_body_start(&mut self, id: LoopId, body: &Body, flow: &Flow) {
        let this = &self.loops[id];
        let source = body.blocks[this.header].source_loop.as_ref();
        let Some(start) = source.and_then(|source| source.body_start) else {
            return;
        };
        let in_body = |block: BlockId| flow.dominates(start, block);
        if self.innermost[start] == Some(id)
            && in_body(this.latch)
            && this
                .children
                .iter()
                .all(|&child| in_body(self.loops[child].header))
        {
            self.loops[id].body_start = start;
        }
    }

    /// The loops around a block, innermost first.
    pub fn around(&self, block: BlockId) -> impl Iterator<Item = LoopId> + '_ {
        std::iter::successors(self.innermost[block], |&id| self.loops[id].parent)
    }

    pub fn contains(&self, id: LoopId, block: BlockId) -> bool {
        self.around(block).find(|&around| around <= id) == Some(id)
    }

    /// A loop and all the loops inside it, each after its parent.
    pub fn nest(&self, outermost: LoopId) -> Vec<LoopId> {
        self.loops[outermost]
            .blocks
            .iter()
            .filter_map(|&block| self.headed_by(block))
            .collect()
    }

    pub fn headed_by(&self, block: BlockId) -> Option<LoopId> {
        self.innermost[block].filter(|&id| self.loops[id].header == block)
    }
}

impl Loop {
    fn at(header: BlockId, body: &Body, flow: &Flow) -> Self {
        let (preheader, latch) = match flow.predecessors[header][..] {
            [first, second] => (first, second),
            _ => unreachable!("a header in normal form has a preheader and a latch"),
        };
        let variable = |statement: &Statement| {
            let &Statement::Define(current) = statement else {
                return None;
            };
            let incoming = body.values[current].definition.incoming()?;
            let from = |block| {
                incoming
                    .iter()
                    .find(|entry| entry.0 == block)
                    .map(|entry| entry.1)
            };
            Some(LoopVariable {
                current,
                initial: from(preheader)?,
                next: from(latch)?,
            })
        };
        Self {
            header,
            preheader,
            latch,
            body_start: header,
            parent: None,
            children: Vec::new(),
            depth: 0,
            blocks: Vec::new(),
            exiting: Vec::new(),
            variables: body.blocks[header]
                .statements
                .iter()
                .filter_map(variable)
                .collect(),
        }
    }
}
