//! The instructions that make, read and write memory, and the locations that they name.

use super::{
    Translator,
    builder::Point,
    location::{Cell, Location, Reading},
    memory::LocationId,
};
use crate::{
    library,
    llvm::{self, Opcode},
    survey::{self, Range, Target, Typing},
};
use looprank_cfg::program::*;
use std::rc::Rc;

/// What is read, and how.
pub struct Read {
    pub address: ValueId,
    pub ty: llvm::Type,
    pub typing: Typing,
    /// LLVM's pointer to just this address, if there is one.
    pub pointer: Option<llvm::Value>,
    /// A pointer into the same object; `None` if the address was read from memory.
    pub relative: Option<llvm::Value>,
}

impl Translator<'_, '_> {
    pub(super) fn local(&mut self, local: llvm::Value) -> ValueId {
        let (layout, ty) = (self.survey.layout, self.ty(local));
        let size = layout.allocation_size(local);
        if size.is_some() && self.builder.at.block == Body::ENTRY {
            let id =
                self.builder
                    .declare(ty, Definition::Address(Object::Stack(size)), Point::ENTRY);
            self.objects.insert(id, survey::Object::Local(local));
            return id;
        }
        let count = self.operand(local.operand(0));
        let element = layout
            .padded_size(local.allocated_type())
            .filter(|_| self.builder.ty(count).bits().is_some());
        let size = element.zip(ty.bits()).map(|(element, bits)| {
            let count = self.builder.resize(count, bits);
            let element = self.builder.constant(Type::Integer(bits), element.into());
            self.builder.wrapping(Operator::Multiply, count, element)
        });
        self.allocation(local, size)
    }

    pub(super) fn load(&mut self, load: llvm::Value) -> ValueId {
        let (pointer, ty) = (load.operand(0), self.ty(load));
        let address = self.operand(pointer);
        let value = if load.is_ordered() {
            self.builder
                .arbitrary(ty, Origin::Volatile { address }, None)
        } else if ty.bits().is_none() {
            self.builder.arbitrary(
                ty,
                Origin::Load {
                    address,
                    clobbered_by: None,
                },
                None,
            )
        } else {
            let size = self.survey.layout.access_size(load.ty());
            let (pointer, typing) = (
                Some(pointer),
                self.survey.typing(self.facts, load, pointer, size),
            );
            let value = self.read(&Read {
                address,
                ty: load.ty(),
                typing,
                pointer,
                relative: pointer,
            });
            self.remember(address, value);
            value
        };
        self.access(load, address, value, load.ty(), load.is_ordered());
        // The range of a `bool` would only add constraints.
        if let Some(range) = self
            .promised_range(load)
            .filter(|range| range.2 - range.1 > 1 && !load.is_ordered())
        {
            self.builder.assume_within(value, range);
        }
        value
    }

    pub(super) fn store(&mut self, store: llvm::Value) {
        let (value, address) = (
            self.operand(store.operand(0)),
            self.operand(store.operand(1)),
        );
        if !store.is_ordered() {
            self.remember(address, value);
        }
        self.access(
            store,
            address,
            value,
            store.operand(0).ty(),
            store.is_ordered(),
        );
    }

    /// An atomic read and write, or `va_arg`.
    pub(super) fn update(&mut self, instruction: llvm::Value) -> ValueId {
        let address = self.operand(instruction.operand(0));
        let value =
            self.builder
                .arbitrary(self.ty(instruction), Origin::Volatile { address }, None);
        let touched = instruction
            .operand(u32::from(!instruction.is(Opcode::LLVMVAArg)))
            .ty();
        self.access(instruction, address, value, touched, true);
        // The last operand is what may be stored, and a pointer in it escapes.
        if let Some(stored) = instruction.operands().skip(1).last() {
            let stored = self.operand(stored);
            self.access(instruction, address, stored, touched, true);
        }
        value
    }

    /// An access of unknown size is `ordered`, so that nothing is concluded from it.
    fn access(
        &mut self,
        instruction: llvm::Value,
        address: ValueId,
        value: ValueId,
        ty: llvm::Type,
        ordered: bool,
    ) {
        let size = self.survey.layout.access_size(ty);
        let access = Access {
            address,
            size: size.unwrap_or(1),
            writes: !instruction.is(Opcode::LLVMLoad),
            ordered: ordered || size.is_none(),
            value,
            type_class: instruction
                .access_tag()
                .and_then(|tag| self.shared.tags.class(tag)),
            subscripts: self.subscripts(instruction),
            place: self.place(instruction),
        };
        self.builder
            .emit(Statement::Access(access), Some(instruction));
    }

    /// What an integer or pointer in memory holds at the current point.
    pub(super) fn read(&mut self, read: &Read) -> ValueId {
        if let Some(global) = self
            .global_at(read.address)
            .filter(|&global| self.survey.globals[global].constant)
            && let Some(value) = self.initial_content(global, read.address, read.ty)
        {
            return value;
        }
        let location = self.location(read, Reading::Content);
        self.current_content(location)
    }

    /// The length of a string is tracked like its content: it stays until the string may be written.
    pub(super) fn string_length(
        &mut self,
        call: llvm::Value,
        address: ValueId,
        callee: Option<FunctionId>,
    ) -> ValueId {
        let read = Read {
            address,
            ty: call.ty(),
            typing: Typing::default(),
            pointer: None,
            relative: Some(call.operand(0)),
        };
        let location = self.location(&read, Reading::Length(callee));
        let length = self.current_content(location);
        self.memory.strings.entry(length).or_insert(address);
        length
    }

    pub(super) fn global_at(&self, address: ValueId) -> Option<GlobalId> {
        match *self.builder.definition(self.builder.shapes[address].root) {
            Definition::Address(Object::Global(global)) => Some(global),
            _ => None,
        }
    }

    /// What the global's initialiser has at the address, if its offset is constant.
    pub(super) fn initial_content(
        &mut self,
        global: GlobalId,
        address: ValueId,
        ty: llvm::Type,
    ) -> Option<ValueId> {
        let shape = self.builder.shapes[address];
        let content = (shape.base == shape.root)
            .then(|| self.survey.initial_content(global, ty, shape.offset))??;
        (!content.is_undefined()).then(|| self.operand(content))
    }

    fn location(&mut self, read: &Read, reading: Reading) -> LocationId {
        let shape = self.builder.shapes[read.address];
        let ty = self.survey.layout.model_type(read.ty);
        let cell = Cell {
            base: shape.base,
            offset: shape.offset,
            ty,
            reading,
        };
        if let Some(known) = self.memory.find(cell, read.typing) {
            return known;
        }
        let is_direct = shape.base == shape.root;
        let target = match (self.objects.get(&shape.root), read.relative) {
            (Some(&object), _) => Target {
                objects: Rc::new([object]),
                offset: is_direct.then_some(shape.offset),
            },
            (None, Some(relative)) => Target {
                offset: None,
                ..self.pointers.target(self.survey, relative)
            },
            (None, None) => Target {
                objects: Rc::new([survey::Object::Shared]),
                offset: None,
            },
        };
        if let [survey::Object::Global(global)] = target.objects[..]
            && self.survey.globals[global].constant
            && !self
                .shared
                .tables
                .iter()
                .any(|known| known.0 == global && known.1.ty == ty)
        {
            self.shared.tables.extend(
                self.survey
                    .table(global, read.ty)
                    .map(|table| (global, table)),
            );
        }
        let global = self.global_at(read.address);
        let range = match reading {
            Reading::Content => global.and_then(|global| self.range_in_global(global, read)),
            Reading::Length(_) => {
                let size = global.and_then(|global| self.survey.globals[global].size);
                let (signedness, low, high) = library::non_negative(ty.bits().unwrap_or(64));
                Some((
                    signedness,
                    low,
                    (size.map_or(high, i128::from).min(high) - 1).max(0),
                ))
            }
        };
        self.memory.add(Location {
            cell,
            typing: read.typing,
            address: read.address,
            ty: read.ty,
            size: self
                .survey
                .layout
                .access_size(read.ty)
                .filter(|_| reading == Reading::Content),
            // What LLVM knows of an index may hold only on the way to this one load.
            pointer: read.pointer.filter(|_| is_direct),
            target,
            birth: shape.birth,
            range,
            constant: global.is_some_and(|global| self.survey.globals[global].constant),
        })
    }

    fn range_in_global(&mut self, global: GlobalId, read: &Read) -> Option<Range> {
        const LONGEST_CHAIN: usize = 16;
        let (survey, shape) = (self.survey, self.builder.shapes[read.address]);
        let facts = &survey.globals[global];
        if !facts.constant {
            return facts.range.filter(|_| {
                facts.original.content_type() == read.ty
                    && shape.base == shape.root
                    && shape.offset == 0
            });
        }
        let (mut stride, mut address) = (0, read.address);
        for _ in 0..LONGEST_CHAIN {
            if let Definition::Offset {
                base,
                indices,
                flags,
                ..
            } = self.builder.definition(address)
            {
                // Only a power of two still divides a product that wraps around.
                let step = |scale: i64| {
                    if flags.no_signed_wrap {
                        scale.unsigned_abs()
                    } else {
                        1 << scale.trailing_zeros()
                    }
                };
                stride = indices.iter().fold(stride, |stride, index| {
                    common_divisor(stride, step(index.1))
                });
                address = *base;
            }
        }
        if address != shape.root || stride == 0 {
            return None;
        }
        let first = i128::from(shape.offset).rem_euclid(stride.into()) as u64;
        let entry = self
            .shared
            .table_ranges
            .entry((global, read.ty, first, stride));
        *entry.or_insert_with(|| survey.table_range(global, read.ty, first, stride))
    }
}

fn common_divisor(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
