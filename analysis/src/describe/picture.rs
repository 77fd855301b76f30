//! A loop's control flow, small enough to draw.

use looprank_cfg::program::{BlockId, Statement, Terminator};
use looprank_cfg::{Cfg, LoopId};
use looprank_report::{Graph, Node, Role};
use rustc_hash::{FxHashMap, FxHashSet};

/// The loop's blocks, with each inner loop as one node and all exits as one.
pub fn graph(cfg: &Cfg, id: LoopId) -> Graph {
    let this = cfg.loop_at(id);
    let mut graph = Graph::default();
    let mut numbers: FxHashMap<Option<BlockId>, usize> = FxHashMap::default();
    let mut node = |graph: &mut Graph, block: BlockId| {
        let block = representative(cfg, id, block);
        *numbers.entry(block).or_insert_with(|| {
            let role = match block {
                None => Role::Exit,
                Some(block) if block == this.header => Role::Header,
                Some(block) if cfg.forest.innermost[block] == Some(id) => Role::Body,
                Some(_) => Role::Inner,
            };
            graph.nodes.push(Node {
                line: block.and_then(|block| line(cfg, block)),
                role,
            });
            graph.nodes.len() - 1
        })
    };
    let mut drawn = FxHashSet::default();
    for &block in &this.blocks {
        let is_own = cfg.forest.innermost[block] == Some(id);
        if is_own && representative(cfg, id, block) != Some(block) {
            continue;
        }
        let from = node(&mut graph, block);
        for &target in &cfg.flow.successors[block] {
            let to = node(&mut graph, target);
            let label = match cfg.body.blocks[block].terminator {
                Terminator::Branch { if_true, .. } if is_own => (target == if_true).to_string(),
                _ => String::new(),
            };
            if (is_own || from != to) && drawn.insert((from, to)) {
                graph.edges.push((from, to, label));
            }
        }
    }
    graph
}

fn line(cfg: &Cfg, block: BlockId) -> Option<u32> {
    let block = &cfg.body.blocks[block];
    let source = block
        .source_loop
        .as_ref()
        .and_then(|source| source.place.as_ref());
    let first_action = block
        .statements
        .iter()
        .find_map(|statement| match statement {
            Statement::Access(access) => access.place.as_ref(),
            Statement::Call(call) => call.place.as_ref(),
            _ => None,
        });
    // A plain jump stands at a closing brace, which says little.
    let action = first_action.filter(|_| matches!(block.terminator, Terminator::Jump(_)));
    source
        .or(action)
        .or(block.place.as_ref())
        .map(|place| place.line)
}

/// The block whose node stands for a block; `None` outside the loop.
fn representative(cfg: &Cfg, id: LoopId, mut block: BlockId) -> Option<BlockId> {
    while cfg.forest.contains(id, block) {
        if let Some(inner) = cfg
            .forest
            .around(block)
            .take_while(|&around| around != id)
            .last()
        {
            return Some(cfg.loop_at(inner).header);
        }
        let own = &cfg.body.blocks[block];
        match own.terminator {
            Terminator::Jump(next)
                if block != cfg.loop_at(id).header
                    && (own.place.is_none() || own.statements.is_empty()) =>
            {
                block = next
            }
            _ => return Some(block),
        }
    }
    None
}
