//! The bytes that a loop reads from one object, as long as nothing changes them.

use super::classes::{Lookup, lookup};
use crate::objects::Objects;
use crate::uses::{self, Uses};
use looprank_cfg::numbers::var;
use looprank_cfg::program::{
    Access, BlockId, Definition, Effects, Origin, Program, Statement, Type, ValueId,
};
use looprank_cfg::{Breadth, Cfg, Claim, LoopId, Slice, Summaries};
use looprank_linear::{Affine, Rational};
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

const MOST_BYTES: usize = 24;
const MOST_BLOCKS_BEFORE: usize = 64;

pub struct Text<'a> {
    program: &'a Program,
    cfg: &'a Cfg,
    uses: OnceCell<Uses>,
    pub(super) id: LoopId,
    /// The fixed pointer from which the addresses are derived.
    pub(super) root: ValueId,
    /// Those that a pass reads before it first writes to the object, in the order of the flow.
    pub(super) bytes: Vec<Byte<'a>>,
    lookups: Vec<Lookup>,
    /// The stores that may reach the object.
    stores: Vec<(BlockId, &'a Access)>,
}

pub struct Byte<'a> {
    pub value: ValueId,
    pub address: &'a Affine,
}

/// The address of a value that is a byte of memory.
fn byte_at(cfg: &Cfg, value: ValueId) -> Option<ValueId> {
    match *cfg.definition(value) {
        Definition::Arbitrary {
            origin: Origin::Load { address, .. },
            ..
        } if cfg.body.values[value].ty == Type::Integer(8) && cfg.numbers.is_atom(value) => {
            Some(address)
        }
        _ => None,
    }
}

/// Whether memory may change here in a way that no store shows.
fn is_opaque(statement: &Statement) -> bool {
    match statement {
        Statement::Access(access) => access.ordered,
        Statement::Call(call) => call.effects == Effects::Errno || call.effects > Effects::Reads,
        _ => false,
    }
}

impl<'a> Text<'a> {
    /// The object from which the loop first reads a byte at a moving address.
    pub fn read_by(program: &'a Program, cfg: &'a Cfg, id: LoopId) -> Option<Self> {
        let mut blocks = cfg.loop_at(id).blocks.clone();
        blocks.sort_unstable_by_key(|&block| cfg.flow.position[block]);
        let statements = blocks.iter().flat_map(|&block| {
            let statements = cfg.body.blocks[block].statements.iter();
            statements.map(move |statement| (block, statement))
        });
        if statements.clone().any(|each| is_opaque(each.1)) {
            return None;
        }
        let root_of = |value: ValueId| {
            let address = byte_at(cfg, value)?;
            let moves = cfg.numbers.atoms(address).any(|a| cfg.is_inside(a, id));
            let root = cfg.root_pointer_within(address, |value| cfg.is_inside(value, id));
            root.filter(|&root| moves && !cfg.is_inside(root, id))
        };
        let mut defined = blocks.iter().flat_map(|&b| cfg.values_defined_in(b));
        let mut text = Self {
            program,
            cfg,
            uses: OnceCell::new(),
            id,
            root: defined.find_map(root_of)?,
            bytes: Vec::new(),
            lookups: Vec::new(),
            stores: Vec::new(),
        };
        for (block, statement) in statements {
            match *statement {
                Statement::Access(ref access) if text.may_be_changed_by(access) => {
                    text.stores.push((block, access));
                }
                Statement::Define(_)
                    if !text.stores.is_empty() || text.bytes.len() == MOST_BYTES => {}
                Statement::Define(value) if root_of(value) == Some(text.root) => {
                    let address = &cfg.numbers.form[byte_at(cfg, value)?];
                    text.bytes.push(Byte { value, address });
                }
                Statement::Define(value) => {
                    text.lookups
                        .extend(lookup(program, cfg, value, &text.bytes));
                }
                _ => {}
            }
        }
        // An inner loop would read again after the store.
        let is_outside_inner_loops =
            |store: &(BlockId, _)| cfg.forest.innermost[store.0] == Some(id);
        text.stores
            .iter()
            .all(is_outside_inner_loops)
            .then_some(text)
    }

    fn may_be_changed_by(&self, access: &Access) -> bool {
        access.writes && {
            let objects = Objects {
                program: self.program,
                cfg: self.cfg,
                uses: self.uses.get_or_init(|| uses::find(self.cfg)),
            };
            let [own, written] = [self.root, access.address].map(|pointer| objects.roots(pointer));
            own.is_none()
                || written.is_none()
                || !objects.are_apart(own.as_deref(), written.as_deref())
        }
    }

    /// Whether every store to the object ends at this address or before it.
    pub(super) fn is_written_only_up_to(&self, cursor: &Affine) -> bool {
        self.stores.iter().all(|(_, store)| {
            let beyond = (&self.cfg.numbers.form[store.address] - cursor).plus(store.size);
            beyond.as_constant().is_some_and(|b| *b <= Rational::ONE)
        })
    }

    /// Whether nothing can have changed the object when the loop is entered.
    pub(super) fn is_as_on_entry(&self) -> bool {
        let cfg = self.cfg;
        let changes = |statement: &Statement| {
            is_opaque(statement)
                || matches!(statement, Statement::Access(access) if self.may_be_changed_by(access))
        };
        let preheader = cfg.loop_at(self.id).preheader;
        let (mut seen, mut pending) = (FxHashSet::from_iter([preheader]), vec![preheader]);
        while let Some(block) = pending.pop() {
            if seen.len() > MOST_BLOCKS_BEFORE
                || cfg.body.blocks[block].statements.iter().any(changes)
            {
                return false;
            }
            let earlier = cfg.flow.predecessors[block].iter();
            pending.extend(earlier.filter(|&&from| seen.insert(from)));
        }
        true
    }

    /// Two reads of one address agree. So an inner loop's first test is the outer loop's.
    pub fn links(&self) -> Vec<Claim> {
        let (cfg, numbers) = (self.cfg, &self.cfg.numbers);
        let link = |(index, later): (usize, &Byte)| {
            let earlier = self.bytes[..index].iter().rev().find(|earlier| {
                let [from, to] = [earlier, later].map(|byte| cfg.block_of(byte.value));
                cfg.flow.dominates(from, to)
                    && cfg.forest.innermost[from] != cfg.forest.innermost[to]
                    && numbers.reading[earlier.value] == numbers.reading[later.value]
            })?;
            let addresses = [earlier.address, later.address];
            let same = Affine::var(var(earlier.value));
            Some(Claim::where_equal(later.value, addresses, [same]))
        };
        self.bytes.iter().enumerate().filter_map(link).collect()
    }

    /// What follows if the byte at an address is zero.
    pub(super) fn zero_at(&self, end: &Affine) -> impl Iterator<Item = Claim> {
        let of_byte = |byte: &Byte| {
            Claim::where_equal(byte.value, [byte.address, end], [Affine::constant(0)])
        };
        let of_lookup = |lookup: &Lookup| {
            let entries = lookup.for_zero.iter().map(|&entry| Affine::constant(entry));
            Claim::where_equal(
                lookup.value,
                [self.bytes[lookup.byte].address, end],
                entries,
            )
        };
        let bytes = self.bytes.iter().map(of_byte);
        bytes.chain(self.lookups.iter().map(of_lookup))
    }

    /// The narrow slice, with every branch that the bytes alone decide.
    pub fn slice(&self, summaries: &Summaries, also: &[ValueId]) -> Slice {
        let (cfg, id) = (self.cfg, self.id);
        let bytes = self.bytes.iter().map(|byte| byte.value);
        let mut decided: FxHashSet<ValueId> = (bytes.clone())
            .chain(self.lookups.iter().map(|lookup| lookup.value))
            .collect();
        let places = self.bytes.iter().flat_map(|byte| byte.address.vars());
        let places = places.filter_map(|atom| cfg.numbers.value_of(atom));
        let mut seeds: Vec<ValueId> = bytes.chain(places).chain(also.iter().copied()).collect();
        let mut blocks = cfg.loop_at(id).blocks.clone();
        blocks.sort_unstable_by_key(|&block| cfg.flow.position[block]);
        let mut branches = Vec::new();
        for block in blocks {
            let is_settled = |decided: &FxHashSet<ValueId>, atoms: &[ValueId]| {
                (atoms.iter()).all(|atom| decided.contains(atom) || !cfg.is_inside(*atom, id))
            };
            for value in cfg.values_defined_in(block) {
                let is_computed = !matches!(cfg.definition(value), Definition::Arbitrary { .. })
                    && cfg.loop_of_variable(value).is_none();
                if is_computed && is_settled(&decided, &cfg.sources(value)) {
                    decided.insert(value);
                }
            }
            let tested = cfg.branch_atoms(block);
            if tested.iter().any(|atom| decided.contains(atom)) && is_settled(&decided, &tested) {
                branches.push(block);
                seeds.extend(tested);
            }
        }
        let mut slice = Slice::of_loop(cfg, id, summaries, Breadth::Narrow, &seeds);
        slice.branches.extend(branches);
        slice
    }
}
