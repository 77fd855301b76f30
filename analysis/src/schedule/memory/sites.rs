//! Everything in a loop that touches memory.

use crate::schedule::space::Space;
use looprank_cfg::program::{
    Access, BlockId, Call, Effects, Implementation, Place, Statement, Type, ValueId,
};
use looprank_linear::{Affine, Constraint};

/// A limit above this comes from a type's range, not from the program.
const LARGEST_STATED_LIMIT: i128 = 1 << 28;

pub struct Site<'a> {
    pub block: BlockId,
    /// Of its statement in the block.
    pub index: usize,
    pub source: Source<'a>,
    pub writes: bool,
    /// `None` for a callee that may read anything.
    pub pointer: Option<ValueId>,
    pub roots: Option<Vec<ValueId>>,
    /// `None` where it may touch any part of its object.
    pub extent: Option<Extent>,
    /// True whenever it runs.
    pub domain: Vec<Constraint>,
    pub nonzero: Vec<Affine>,
    /// It runs whenever the domain holds.
    pub is_exact: bool,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Access(&'a Access),
    Call(&'a Call),
}

#[derive(Clone, PartialEq, Eq)]
pub struct Extent {
    pub address: Affine,
    pub size: Affine,
}

impl Site<'_> {
    pub fn access(&self) -> Option<&Access> {
        match self.source {
            Source::Access(access) => Some(access),
            Source::Call(_) => None,
        }
    }

    pub fn place(&self) -> Option<&Place> {
        match self.source {
            Source::Access(access) => access.place.as_ref(),
            Source::Call(call) => call.place.as_ref(),
        }
    }
}

/// What a loop does beyond computing values.
#[derive(Default)]
pub struct Survey<'a> {
    pub sites: Vec<Site<'a>>,
    /// Volatile and atomic accesses, and calls that may do anything.
    pub ordered: Vec<Source<'a>>,
    pub sets_errno: bool,
}

/// A pointer through which a statement reads or writes, and how many bytes if that is known.
type Touch = (Option<ValueId>, bool, Option<Affine>);

impl<'a> Survey<'a> {
    pub fn of(space: &mut Space<'a>) -> Self {
        let cfg = space.cfg;
        let mut survey = Self::default();
        for &block in &cfg.loop_at(space.id).blocks {
            for (index, statement) in cfg.body.blocks[block].statements.iter().enumerate() {
                let (source, touches) = match statement {
                    Statement::Access(access) if access.ordered => {
                        survey.ordered.push(Source::Access(access));
                        continue;
                    }
                    Statement::Access(access) => {
                        let size = Affine::constant(i128::from(access.size));
                        (
                            Source::Access(access),
                            vec![(Some(access.address), access.writes, Some(size))],
                        )
                    }
                    Statement::Call(call) => {
                        (Source::Call(call), survey.touches(space, call, block))
                    }
                    _ => continue,
                };
                survey.sites.extend(
                    touches
                        .into_iter()
                        .map(|touch| site(space, block, index, source, touch)),
                );
            }
        }
        survey
    }

    fn touches(&mut self, space: &mut Space, call: &'a Call, block: BlockId) -> Vec<Touch> {
        let values = &space.cfg.body.values;
        let pointers = call
            .arguments
            .iter()
            .filter(|&&argument| matches!(values[argument].ty, Type::Pointer(_)));
        let through = |writes| {
            pointers
                .clone()
                .map(|&pointer| (Some(pointer), writes, None))
                .collect::<Vec<_>>()
        };
        match call.effects {
            effects
                if call.returns_twice || effects == Effects::Any || finds_errno(space, call) =>
            {
                self.ordered.push(Source::Call(call))
            }
            Effects::Errno => self.sets_errno = true,
            Effects::ReadsArguments => return through(false),
            Effects::Reads => return [through(false), vec![(None, false, None)]].concat(),
            Effects::WritesArguments => {
                return block_operation(space, call, block).unwrap_or_else(|| through(true));
            }
            Effects::None | Effects::Any => {}
        }
        Vec::new()
    }
}

/// A loop that looks at `errno` would see what the calls of other iterations put there.
fn finds_errno(space: &Space, call: &Call) -> bool {
    let functions = &space.subject.objects.program.functions;
    call.callee.is_some_and(|callee| {
        ["__errno_location", "__errno", "__error", "_errno"]
            .contains(&functions[callee].symbol.as_str())
    })
}

/// `memcpy`, `memmove` and `memset`, whose third argument says how far they reach.
fn block_operation(space: &mut Space, call: &Call, block: BlockId) -> Option<Vec<Touch>> {
    let callee = &space.subject.objects.program.functions[call.callee?];
    let name = callee
        .symbol
        .strip_prefix("llvm.")
        .map_or(&callee.symbol[..], |name| {
            name.split(".p").next().unwrap_or(name)
        });
    let &[target, source, length, ..] = &call.arguments[..] else {
        return None;
    };
    if !matches!(callee.implementation, Implementation::Library)
        || !["memcpy", "memmove", "memset"].contains(&name)
    {
        return None;
    }
    let bits = space.cfg.body.values[target].ty.bits()?;
    let size = match space.cfg.body.values[length].ty.bits()? == bits {
        true => space.offset(length, bits),
        false => space.read(length, looprank_cfg::program::Signedness::Unsigned, block),
    };
    let read = (name != "memset").then(|| (Some(source), false, Some(size.clone())));
    Some(
        read.into_iter()
            .chain([(Some(target), true, Some(size))])
            .collect(),
    )
}

fn site<'a>(
    space: &mut Space,
    block: BlockId,
    index: usize,
    source: Source<'a>,
    (pointer, writes, size): Touch,
) -> Site<'a> {
    let bits = pointer.and_then(|pointer| space.cfg.body.values[pointer].ty.bits());
    let extent = pointer
        .zip(bits)
        .zip(size)
        .map(|((pointer, bits), size)| Extent {
            address: space.offset(pointer, bits),
            size,
        });
    let facts = space.facts(block);
    let (mut domain, is_complete) = space.earlier_tests(block);
    domain.extend(facts.constraints.iter().cloned());
    if let (Source::Access(access), Some(bits)) = (source, bits) {
        domain.extend(subscript_limits(space, access, bits, block));
    }
    let counters: Vec<_> = space
        .loops_around(block)
        .into_iter()
        .map(|id| space.counter(id))
        .collect();
    let forms = extent
        .iter()
        .flat_map(|extent| [&extent.address, &extent.size])
        .chain(&facts.nonzero);
    Site {
        block,
        index,
        source,
        writes,
        pointer,
        roots: pointer.and_then(|pointer| space.subject.objects.roots(pointer)),
        domain: space
            .symbols
            .explained(domain, forms.flat_map(Affine::vars).chain(counters)),
        extent,
        nonzero: facts.nonzero.clone(),
        is_exact: is_complete && !facts.is_partial,
    }
}

/// C keeps each subscript within its own dimension. Programs do run through a whole matrix as
/// `a[0][k]`, so this is not believed where the loops' own constants say otherwise.
fn subscript_limits(
    space: &mut Space,
    access: &Access,
    bits: u32,
    block: BlockId,
) -> Vec<Constraint> {
    let mut limits = Vec::new();
    for &(subscript, length) in &access.subscripts {
        let position = space.offset(subscript, bits);
        let own = [position.clone(), (-&position).plus(i128::from(length) - 1)]
            .map(Constraint::non_negative);
        let mut simplex = space.simplex_at(block, &own);
        for limit in own {
            let least = simplex
                .minimize_within(&limit.form, space.budget)
                .ok()
                .and_then(|least| least.finite());
            let is_broken = least
                .is_some_and(|least| least.is_negative() && least > (-LARGEST_STATED_LIMIT).into());
            let never_holds =
                simplex.implies_within(&limit.negated_over_integers(), space.budget) != Ok(false);
            if !is_broken && !never_holds {
                limits.push(limit);
            }
        }
    }
    limits
}
