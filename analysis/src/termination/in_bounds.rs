//! The `in-bounds` assumption: each access lies inside the object that its pointer came from.
//! An object is finite, so a pointer that keeps moving one way through it must stop.

use looprank_cfg::numbers::Companion;
use looprank_cfg::program::{
    BlockId, Definition, Effects, Implementation, Object, Origin, Program, Signedness, Statement,
    ValueId,
};
use looprank_cfg::{Case, Cfg, Claim, LoopId, Site};
use looprank_linear::{Affine, Constraint};

const MOST_ACCESSES: usize = 12;

#[derive(Default)]
pub struct Claims {
    pub facts: Vec<Claim>,
    /// The atoms that they speak of.
    pub atoms: Vec<ValueId>,
}

/// Memory that a statement certainly reads or writes.
struct Touch {
    address: ValueId,
    size: u64,
}

/// Claims for the accesses that move with the loop, those of every pass first.
pub fn claims(program: &Program, cfg: &Cfg, id: LoopId) -> Claims {
    let this = cfg.loop_at(id);
    let varying = cfg.varying_atoms(id);
    let moves = |value: ValueId| cfg.numbers.atoms(value).any(|atom| varying.contains(&atom));
    let mut blocks = this.blocks.clone();
    blocks.sort_by_key(|&block| !cfg.flow.dominates(block, this.latch));
    let mut claims = Claims::default();
    let mut claimed: Vec<(BlockId, ValueId)> = Vec::new();
    for block in blocks {
        let statements = cfg.body.blocks[block].statements.iter();
        for touch in statements.filter_map(|statement| touch(program, statement)) {
            let address = &cfg.numbers.form[touch.address];
            let repeats = |earlier: &(BlockId, ValueId)| {
                cfg.flow.dominates(earlier.0, block)
                    && cfg.numbers.form[earlier.1].linear_part() == address.linear_part()
            };
            if claimed.len() == MOST_ACCESSES
                || !moves(touch.address)
                || claimed.iter().any(repeats)
            {
                continue;
            }
            let root = cfg.root_pointer_within(touch.address, |value| cfg.is_inside(value, id));
            let Some(root) = root.filter(|&root| !cfg.is_inside(root, id)) else {
                continue;
            };
            claimed.push((block, touch.address));
            let (start, end) = extent(program, cfg, root);
            let inside = [
                Constraint::at_least(address, &start),
                Constraint::at_most(&address.plus(touch.size), &end),
            ];
            let vars = inside.iter().flat_map(Constraint::vars);
            claims
                .atoms
                .extend(vars.filter_map(|var| cfg.numbers.value_of(var)));
            claims.facts.push(Claim {
                site: Site::EndOf(block),
                cases: vec![Case::of(inside)],
            });
        }
    }
    claims
}

fn touch(program: &Program, statement: &Statement) -> Option<Touch> {
    /// Each reads at least the first byte of its first argument, which must be a string.
    const STRING_READERS: [&str; 10] = [
        "strlen",
        "strchr",
        "strrchr",
        "strstr",
        "strpbrk",
        "strspn",
        "strcspn",
        "strcmp",
        "strcasecmp",
        "strcoll",
    ];
    match statement {
        Statement::Access(access) if !access.ordered && access.size > 0 => Some(Touch {
            address: access.address,
            size: access.size,
        }),
        Statement::Call(call) if call.effects <= Effects::Reads => {
            let callee = &program.functions[call.callee?];
            let reads = matches!(callee.implementation, Implementation::Library)
                && STRING_READERS.contains(&callee.symbol.as_str());
            Some(Touch {
                address: *call.arguments.first().filter(|_| reads)?,
                size: 1,
            })
        }
        _ => None,
    }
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
