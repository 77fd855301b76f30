//! `condition ? if_true : if_false`, whether it was compiled to a select or to a branch.

use looprank_cfg::Cfg;
use looprank_cfg::program::{BlockId, Definition, Terminator, ValueId};

pub struct Choice {
    pub condition: ValueId,
    pub if_true: ValueId,
    pub if_false: ValueId,
    /// The blocks that run in only one of the two cases.
    pub arms: Vec<BlockId>,
}

/// A branch whose two sides run straight to the same block.
pub struct Diamond {
    pub condition: ValueId,
    pub arms: Vec<BlockId>,
    pub join: BlockId,
    /// The blocks from which the true and the false side arrive.
    ends: [BlockId; 2],
}

impl Choice {
    pub fn of(cfg: &Cfg, value: ValueId) -> Option<Self> {
        if let Definition::Select {
            condition,
            if_true,
            if_false,
        } = *cfg.definition(value)
        {
            return Some(Self {
                condition,
                if_true,
                if_false,
                arms: Vec::new(),
            });
        }
        let incoming = cfg
            .definition(value)
            .incoming()
            .filter(|incoming| incoming.len() == 2)?;
        let join = cfg.block_of(value);
        let diamond =
            Diamond::at(cfg, cfg.flow.dominator[join]?).filter(|diamond| diamond.join == join)?;
        let [if_true, if_false] = diamond
            .ends
            .map(|end| Some(incoming.iter().find(|entry| entry.0 == end)?.1));
        Some(Self {
            condition: diamond.condition,
            if_true: if_true?,
            if_false: if_false?,
            arms: diamond.arms,
        })
    }
}

impl Diamond {
    pub fn at(cfg: &Cfg, fork: BlockId) -> Option<Self> {
        let Terminator::Branch {
            condition,
            if_true,
            if_false,
        } = cfg.body.blocks[fork].terminator
        else {
            return None;
        };
        let mut arms = Vec::new();
        let [(true_end, join), (false_end, other_join)] = [if_true, if_false].map(|first| {
            let (mut last, mut next) = (fork, first);
            while let (&[_], &[after]) = (
                &cfg.flow.predecessors[next][..],
                &cfg.flow.successors[next][..],
            ) {
                arms.push(next);
                (last, next) = (next, after);
            }
            (last, next)
        });
        (join == other_join).then_some(Self {
            condition,
            arms,
            join,
            ends: [true_end, false_end],
        })
    }
}
