//! A body under construction, whose pure values are simplified and numbered as they are added.
//!
//! Two numberings are kept. An operation is *reused* if an equal one, flags included, dominates it.
//! Its *class* ignores flags and position, and only tells when two addresses are the same.

use crate::{flow::Tree, llvm, survey::Range};
use looprank_cfg::program::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A place between statements. Instruction `k` of a block has position `2k + 2`, and phis 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    pub block: BlockId,
    pub position: u32,
}

impl Point {
    pub const ENTRY: Self = Self::start(Body::ENTRY);

    pub const fn start(block: BlockId) -> Self {
        Self { block, position: 0 }
    }

    pub const fn end(block: BlockId) -> Self {
        Self {
            block,
            position: u32::MAX,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Shape {
    class: ValueId,
    defined: Point,
    /// The earliest point at which the value could be computed.
    pub birth: Point,
    /// A pointer is some address, for which `base` stands, plus `offset`.
    pub base: ValueId,
    pub offset: i64,
    /// What remains of a pointer without any offset or index.
    pub root: ValueId,
}

pub struct Emitted {
    pub position: u32,
    pub statement: Statement,
    pub instruction: Option<llvm::Value>,
}

pub struct Builder<'a> {
    pub body: Body,
    pub shapes: IndexVec<ValueId, Shape>,
    /// In the order of creation; memory tracking adds statements to finished blocks.
    pub emitted: IndexVec<BlockId, Vec<Emitted>>,
    /// Where new statements go.
    pub at: Point,
    dominators: &'a Tree,
    reusable: FxHashMap<(Type, Definition), SmallVec<[ValueId; 2]>>,
    classes: FxHashMap<(Type, Definition), ValueId>,
    indexed_bases: FxHashMap<(ValueId, Vec<(ValueId, i64)>), ValueId>,
}

impl<'a> Builder<'a> {
    pub fn new(blocks: usize, dominators: &'a Tree) -> Self {
        Self {
            body: Body {
                blocks: (0..blocks).map(|_| Block::default()).collect(),
                ..Body::default()
            },
            shapes: IndexVec::new(),
            emitted: (0..blocks).map(|_| Vec::new()).collect(),
            at: Point::ENTRY,
            dominators,
            reusable: FxHashMap::default(),
            classes: FxHashMap::default(),
            indexed_bases: FxHashMap::default(),
        }
    }

    /// Makes room for what so many instructions usually give.
    pub fn reserve(&mut self, instructions: usize) {
        self.body.values.reserve(instructions);
        self.shapes.reserve(instructions);
        self.reusable.reserve(instructions / 3);
        self.classes.reserve(instructions / 3);
    }

    pub fn ty(&self, value: ValueId) -> Type {
        self.body.values[value].ty
    }

    pub fn definition(&self, value: ValueId) -> &Definition {
        &self.body.values[value].definition
    }

    pub fn is_available(&self, value: ValueId) -> bool {
        let defined = self.shapes[value].defined;
        defined <= self.at && self.dominators.contains(defined.block, self.at.block)
    }

    pub fn emit(&mut self, statement: Statement, instruction: Option<llvm::Value>) {
        let position = self.at.position;
        self.emitted[self.at.block].push(Emitted {
            position,
            statement,
            instruction,
        });
    }

    /// A value that is equal to no other, with no statement yet.
    pub fn declare(&mut self, ty: Type, definition: Definition, at: Point) -> ValueId {
        let id = self.body.values.push(Value {
            ty,
            definition,
            block: at.block,
            name: None,
            signedness: None,
        });
        self.shapes.push(Shape {
            class: id,
            defined: at,
            birth: at,
            base: id,
            offset: 0,
            root: id,
        });
        id
    }

    pub fn define_at(&mut self, ty: Type, definition: Definition, at: Point) -> ValueId {
        let id = self.declare(ty, definition, at);
        let statement = Statement::Define(id);
        self.emitted[at.block].push(Emitted {
            position: at.position,
            statement,
            instruction: None,
        });
        id
    }

    pub fn arbitrary(&mut self, ty: Type, origin: Origin, range: Option<Range>) -> ValueId {
        self.define_at(ty, Definition::Arbitrary { origin, range }, self.at)
    }

    /// A constant, or the address of a global or function.
    pub fn literal(&mut self, ty: Type, definition: Definition) -> ValueId {
        let key = (ty, definition);
        if let Some(&known) = self.classes.get(&key) {
            return known;
        }
        let id = self.declare(ty, key.1.clone(), Point::ENTRY);
        self.classes.insert(key, id);
        id
    }

    /// The value wraps into the type.
    pub fn constant(&mut self, ty: Type, value: i128) -> ValueId {
        let spare = 128 - ty.bits().unwrap_or(128);
        self.literal(ty, Definition::Constant(value << spare >> spare))
    }

    /// An operation whose result depends on its operands alone.
    pub fn pure(&mut self, ty: Type, definition: Definition) -> ValueId {
        const MOST_TRIED: usize = 4;
        let key = (ty, definition);
        let earlier = self
            .reusable
            .get(&key)
            .into_iter()
            .flatten()
            .rev()
            .take(MOST_TRIED);
        if let Some(known) = earlier.copied().find(|&value| self.is_available(value)) {
            return known;
        }
        let id = self.define_at(ty, key.1.clone(), self.at);
        self.classify(id, key.1.clone());
        self.reusable.entry(key).or_default().push(id);
        id
    }

    fn classify(&mut self, id: ValueId, mut definition: Definition) {
        let mut shape = self.shapes[id];
        shape.birth = Point::ENTRY;
        let pointer = match definition {
            Definition::Offset { base, .. } => Some(self.shapes[base]),
            _ => None,
        };
        definition.map_values(|operand| {
            shape.birth = shape.birth.max(self.shapes[operand].birth);
            self.shapes[operand].class
        });
        if let Definition::Binary { flags, .. }
        | Definition::Cast { flags, .. }
        | Definition::Offset { flags, .. } = &mut definition
        {
            *flags = Flags::default();
        }
        if let (
            Definition::Offset {
                base,
                constant,
                indices,
                ..
            },
            Some(pointer),
        ) = (&mut definition, pointer)
        {
            let spare = 64 - self.ty(id).bits().unwrap_or(64);
            shape.root = pointer.root;
            shape.offset = pointer.offset.wrapping_add(*constant) << spare >> spare;
            shape.base = match indices.is_empty() {
                true => pointer.base,
                false => *self
                    .indexed_bases
                    .entry((pointer.base, std::mem::take(indices)))
                    .or_insert(id),
            };
            (*base, *constant) = (shape.base, shape.offset);
        }
        shape.class = *self.classes.entry((self.ty(id), definition)).or_insert(id);
        if pointer.is_none() {
            shape.base = shape.class;
        }
        self.shapes[id] = shape;
    }
}
