//! Matches the loops of the graph with the loops that the programmer wrote.

use looprank_cfg::program::{BlockId, Place};
use looprank_cfg::{Cfg, LoopId};

pub struct SourceLoop {
    pub id: LoopId,
    /// The block at which the source's passes start; the header, unless a jump enters the loop.
    pub start: BlockId,
    pub place: Option<Place>,
    pub last_line: Option<u32>,
    /// The index of the source loop around it.
    pub parent: Option<usize>,
    /// Jumps have mixed its cycles with those of another loop, so the graph's counts are not its own.
    pub is_tangled: bool,
}

/// In source order, each after the loop around it.
pub fn source_loops(cfg: &Cfg) -> Vec<SourceLoop> {
    let mut marks = index_vec::index_vec![Vec::new(); cfg.forest.loops.len()];
    for (block, _) in cfg
        .body
        .blocks
        .iter_enumerated()
        .filter(|(_, block)| block.source_loop.is_some())
    {
        if let Some(id) = cfg.forest.innermost[block] {
            marks[id].push(block);
        }
    }
    // A jump into a `while` makes its label the header of the same cycle, not a second loop.
    let is_written_loop = |block: &BlockId| {
        cfg.body.blocks[*block]
            .source_loop
            .as_ref()
            .is_some_and(|source| !source.latches.is_empty())
    };
    for marks in marks
        .iter_mut()
        .filter(|marks| marks.iter().any(is_written_loop))
    {
        marks.retain(is_written_loop);
    }
    let start_of =
        |id: LoopId| -> BlockId { marks[id].first().copied().unwrap_or(cfg.loop_at(id).header) };
    let in_reverse_order = |ids: &mut dyn Iterator<Item = LoopId>, parent: Option<usize>| {
        let mut ids: Vec<_> = ids
            .filter(|&id| !cfg.is_borrowed(id))
            .map(|id| (id, parent))
            .collect();
        ids.sort_by_key(|&(id, _)| std::cmp::Reverse(start_of(id)));
        ids
    };
    let mut found = Vec::new();
    let mut pending = in_reverse_order(
        &mut cfg
            .forest
            .loops
            .indices()
            .filter(|&id| cfg.loop_at(id).parent.is_none()),
        None,
    );
    while let Some((id, parent)) = pending.pop() {
        pending.extend(in_reverse_order(
            &mut cfg.loop_at(id).children.iter().copied(),
            Some(found.len()),
        ));
        for start in [start_of(id)]
            .into_iter()
            .chain(marks[id].iter().skip(1).copied())
        {
            let source = cfg.body.blocks[start].source_loop.as_ref();
            let mut latches = source.into_iter().flat_map(|source| &source.latches);
            let leaves_own_cycle = latches.any(|&latch| !cfg.forest.contains(id, latch));
            let any_place = || {
                cfg.loop_at(id)
                    .blocks
                    .iter()
                    .find_map(|&block| cfg.body.blocks[block].place.clone())
            };
            found.push(SourceLoop {
                id,
                start,
                place: source
                    .and_then(|source| source.place.clone())
                    .or_else(any_place),
                last_line: source.and_then(|source| source.last_line),
                parent,
                is_tangled: marks[id].len() > 1 || leaves_own_cycle,
            });
        }
    }
    found
}
