//! The `in-bounds` assumption: each access lies inside the object that its pointer came from.
//! An object is finite, so a pointer that keeps moving one way through it must stop.

use looprank_cfg::numbers::Companion;
use looprank_cfg::program::{
    BlockId, Definition, Object, Origin, Program, Signedness, Statement, ValueId,
};
use looprank_cfg::{Cfg, LoopId};
use looprank_linear::{Affine, Constraint};

const MOST_ACCESSES: usize = 12;

#[derive(Default)]
pub struct Claims {
    pub constraints: Vec<(BlockId, Constraint)>,
    /// The atoms that they speak of.
    pub atoms: Vec<ValueId>,
}

/// Claims for the accesses that move with the loop, those of every pass first.
pub fn claims(program: &Program, cfg: &Cfg, id: LoopId) -> Claims {
    let this = cfg.loop_at(id);
    let varying = cfg.varying_atoms(id);
    let mut blocks = this.blocks.clone();
    blocks.sort_by_key(|&block| !cfg.flow.dominates(block, this.latch));
    let mut claims = Claims::default();
    let mut claimed: Vec<(BlockId, ValueId)> = Vec::new();
    for block in blocks {
        for statement in &cfg.body.blocks[block].statements {
            let Statement::Access(access) = statement else {
                continue;
            };
            let address = &cfg.numbers.form[access.address];
            let repeats = |earlier: &(BlockId, ValueId)| {
                cfg.flow.dominates(earlier.0, block)
                    && cfg.numbers.form[earlier.1].linear_part() == address.linear_part()
            };
            if access.ordered
                || access.size == 0
                || claimed.len() == MOST_ACCESSES
                || !cfg
                    .numbers
                    .atoms(access.address)
                    .any(|atom| varying.contains(&atom))
                || claimed.iter().any(repeats)
            {
                continue;
            }
            let root = cfg.root_pointer_within(access.address, |value| cfg.is_inside(value, id));
            let Some(root) = root.filter(|&root| !cfg.is_inside(root, id)) else {
                continue;
            };
            let (start, end) = extent(program, cfg, root);
            claimed.push((block, access.address));
            claims.atoms.extend(
                [address, &start, &end]
                    .into_iter()
                    .flat_map(Affine::vars)
                    .filter_map(|var| cfg.numbers.value_of(var)),
            );
            claims
                .constraints
                .push((block, Constraint::at_least(address, &start)));
            claims
                .constraints
                .push((block, Constraint::at_most(&address.plus(access.size), &end)));
        }
    }
    claims
}

/// The first address of the object that a fixed pointer points into, and the one past its last.
fn extent(program: &Program, cfg: &Cfg, pointer: ValueId) -> (Affine, Affine) {
    let root = cfg.root_pointer(pointer);
    let known = root.and_then(|object| {
        let size = match *cfg.definition(object) {
            Definition::Address(Object::Global(global)) => {
                Affine::constant(program.globals[global].size?)
            }
            Definition::Address(Object::Stack(size)) => Affine::constant(size?),
            // An object allocated in a loop may be another one than the pointer's.
            Definition::Arbitrary {
                origin: Origin::Allocation { size },
                ..
            } if cfg.forest.innermost[cfg.block_of(object)].is_none() => {
                cfg.numbers
                    .form_as(&cfg.body, size?, Signedness::Unsigned)?
            }
            _ => return None,
        };
        let start = cfg.numbers.form[object].clone();
        Some((start.clone(), &start + &size))
    });
    // Pointers with one fixed origin share their object, and so its ends.
    let owner = root
        .filter(|&root| cfg.forest.innermost[cfg.block_of(root)].is_none())
        .unwrap_or(pointer);
    let end = |kind| Affine::var(cfg.numbers.companion(owner, kind));
    known.unwrap_or_else(|| (end(Companion::ObjectStart), end(Companion::ObjectEnd)))
}
