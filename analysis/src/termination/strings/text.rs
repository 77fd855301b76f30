//! The bytes that a loop reads from one object, as long as nothing changes them.

use super::classes::{Lookup, lookup};
use crate::objects::Objects;
use crate::uses::{self, Uses};
use looprank_cfg::numbers::var;
use looprank_cfg::program::{
    Access, BlockId, Definition, Effects, Origin, Program, Statement, Type, ValueId,
};
use looprank_cfg::{Breadth, Cfg, Claim, LoopId, LoopVariable, Slice, Summaries};
use looprank_linear::{Affine, Rational};
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

const MOST_OBJECTS: usize = 2;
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
    pub(super) bytes: Vec<Byte>,
    lookups: Vec<Lookup>,
    /// The stores that may reach the object.
    stores: Vec<(BlockId, &'a Access)>,
}

pub struct Byte {
    pub value: ValueId,
    pub address: Affine,
}

/// The address of a value that is a byte of memory.
fn byte_at(cfg: &Cfg, value: ValueId) -> Option<ValueId> {
    match *cfg.definition(value) {
        Definition::InitialMemory { address }
        | Definition::Arbitrary {
            origin: Origin::Load { address, .. },
            ..
        } if cfg.body.values[value].ty == Type::Integer(8) && cfg.numbers.is_atom(value) => {
            Some(address)
        }
        _ => None,
    }
}

/// The fixed pointer behind a byte that is read from a moving address.
fn root_of(cfg: &Cfg, id: LoopId, value: ValueId) -> Option<ValueId> {
    let address = byte_at(cfg, value)?;
    let moves = cfg.numbers.atoms(address).any(|a| cfg.is_inside(a, id));
    let root = moves.then(|| cfg.root_pointer_within(address, |value| cfg.is_inside(value, id)))?;
    root.filter(|&root| !cfg.is_inside(root, id))
}

fn blocks_in_order(cfg: &Cfg, id: LoopId) -> Vec<BlockId> {
    let mut blocks = cfg.loop_at(id).blocks.clone();
    blocks.sort_unstable_by_key(|&block| cfg.flow.position[block]);
    blocks
}

fn statements_of(cfg: &Cfg, id: LoopId) -> impl Iterator<Item = (BlockId, &Statement)> {
    blocks_in_order(cfg, id).into_iter().flat_map(move |block| {
        let statements = cfg.body.blocks[block].statements.iter();
        statements.map(move |statement| (block, statement))
    })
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
    /// The first few objects from which the loop reads a byte at a moving address.
    pub fn read_by(program: &'a Program, cfg: &'a Cfg, id: LoopId) -> Vec<Self> {
        let mut roots: Vec<ValueId> = Vec::new();
        for (_, statement) in statements_of(cfg, id) {
            match *statement {
                _ if is_opaque(statement) => return Vec::new(),
                Statement::Define(value) if roots.len() < MOST_OBJECTS => {
                    roots.extend(root_of(cfg, id, value).filter(|root| !roots.contains(root)))
                }
                _ => {}
            }
        }
        roots
            .into_iter()
            .filter_map(|root| Self::at(program, cfg, id, root))
            .collect()
    }

    fn at(program: &'a Program, cfg: &'a Cfg, id: LoopId, root: ValueId) -> Option<Self> {
        let mut text = Self {
            program,
            cfg,
            uses: OnceCell::new(),
            id,
            root,
            bytes: Vec::new(),
            lookups: Vec::new(),
            stores: Vec::new(),
        };
        let carried = cfg
            .loop_at(id)
            .variables
            .iter()
            .filter_map(|variable| text.carried_by(variable));
        text.bytes = carried.collect();
        for (block, statement) in statements_of(cfg, id) {
            match *statement {
                Statement::Access(ref access) if text.may_be_changed_by(access) => {
                    text.stores.push((block, access));
                }
                Statement::Define(_)
                    if !text.stores.is_empty() || text.bytes.len() == MOST_BYTES => {}
                Statement::Define(value) if root_of(cfg, id, value) == Some(root) => {
                    let address = cfg.numbers.form[byte_at(cfg, value)?].clone();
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

    /// In `for (c = *s; c; c = *++s)` the variable `c` is the byte at `s` whenever it is tested.
    fn carried_by(&self, variable: &LoopVariable) -> Option<Byte> {
        let (cfg, id) = (self.cfg, self.id);
        let [first, next] = [variable.initial, variable.next].map(|mut value| {
            loop {
                match *cfg.definition(cfg.without_copies(value)) {
                    Definition::Cast { operand, .. } => value = operand,
                    _ => break cfg.without_copies(value),
                }
            }
        });
        (root_of(cfg, self.id, next)? == self.root).then_some(())?;
        let [read_first, read_next] =
            [byte_at(cfg, first)?, byte_at(cfg, next)?].map(|address| &cfg.numbers.form[address]);
        let next_form = |atom| Some(cfg.numbers.form[cfg.variable_of(id, atom)?.next].clone());
        let step = (&read_next.substitute(next_form) - read_next)
            .as_constant()?
            .clone();
        let address = read_next.plus(-step);
        // With no store at all, what was read on the last pass still stands.
        let holds = address.vars().all(|atom| cfg.is_known_at_header(atom, id))
            && address.substitute(|atom| cfg.initial_form(id, atom).cloned()) == *read_first
            && self.is_unchanged_since(cfg.block_of(first))
            && !statements_of(cfg, self.id).any(|each| self.is_changed_by(each.1));
        holds.then_some(Byte {
            value: variable.current,
            address,
        })
    }

    fn is_changed_by(&self, statement: &Statement) -> bool {
        is_opaque(statement)
            || matches!(statement, Statement::Access(access) if self.may_be_changed_by(access))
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

    /// Whether nothing can change the object between the start of a dominating block and the loop.
    pub(super) fn is_unchanged_since(&self, start: BlockId) -> bool {
        let cfg = self.cfg;
        let changes = |statement: &Statement| self.is_changed_by(statement);
        let preheader = cfg.loop_at(self.id).preheader;
        let (mut seen, mut pending) = (FxHashSet::from_iter([preheader]), vec![preheader]);
        while let Some(block) = pending.pop() {
            if seen.len() > MOST_BLOCKS_BEFORE
                || cfg.body.blocks[block].statements.iter().any(changes)
            {
                return false;
            }
            let earlier = cfg.flow.predecessors[block].iter();
            pending.extend(earlier.filter(|&&from| block != start && seen.insert(from)));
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
// A variable may hold its byte extended.
&& [earlier, later].iter().all(|byte| byte_at(cfg, byte.value).is_some()) && cfg.forest.innermost[from] != cfg.forest.innermost[to]
                    && numbers.reading[earlier.value] == numbers.reading[later.value]
            })?;
            let addresses = [&earlier.address, &later.address];
            let same = Affine::var(var(earlier.value));
            Some(Claim::where_equal(later.value, addresses, [same]))
        };
        self.bytes.iter().enumerate().filter_map(link).collect()
    }

    /// What follows if the byte at an address is zero.
    pub(super) fn zero_at(&self, end: &Affine) -> impl Iterator<Item = Claim> {
        let of_byte = |byte: &Byte| {
            Claim::where_equal(byte.value, [&byte.address, end], [Affine::constant(0)])
        };
        let of_lookup = |lookup: &Lookup| {
            let entries = lookup.for_zero.iter().map(|&entry| Affine::constant(entry));
            Claim::where_equal(
                lookup.value,
                [&self.bytes[lookup.byte].address, end],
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
        let mut branches = Vec::new();
        for block in blocks_in_order(cfg, id) {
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
