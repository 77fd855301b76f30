//! Whether a write can reach a tracked location.
//!
//! Scoped `noalias` metadata is not used: it speaks of one execution of its scope, and the question
//! here spans the iterations of loops.

use super::{Translator, location::Location, memory::Writer};
use crate::{
    library::State,
    llvm::{self, BasicAliases, Metadata, Opcode},
    survey::{Object, Write, returns_twice},
};
use looprank_cfg::program::ValueId;
use rustc_hash::FxHashMap;

/// Answers about TBAA access tags.
#[derive(Default)]
pub struct Tags {
    pairs: FxHashMap<(Metadata, Metadata), bool>,
    classes: FxHashMap<Metadata, u32>,
    class_of_tag: FxHashMap<Metadata, Option<u32>>,
    /// Tags from different languages may alias whatever their types, so only one gets classes.
    character: Option<Metadata>,
}

impl Tags {
    fn may_alias(&mut self, first: Option<Metadata>, second: Option<Metadata>) -> bool {
        first.zip(second).is_none_or(|pair| {
            *self
                .pairs
                .entry(pair)
                .or_insert_with(|| pair.0.may_alias(pair.1))
        })
    }

    /// Numbers the scalar types just below `char`, from which all others descend.
    pub fn class(&mut self, tag: Metadata) -> Option<u32> {
        if let Some(&known) = self.class_of_tag.get(&tag) {
            return known;
        }
        let class = self.find_class(tag);
        self.class_of_tag.insert(tag, class);
        class
    }

    fn find_class(&mut self, tag: Metadata) -> Option<u32> {
        const DEEPEST: usize = 16;
        let mut ty = tag.operand(1)?;
        for _ in 0..DEEPEST {
            let parent = ty
                .operand(1)
                .filter(|_| ty.operand(3).is_none() && !ty.label().is_empty())?;
            if parent.label() == "omnipotent char" {
                let next = self.classes.len() as u32;
                let same_language = *self.character.get_or_insert(parent) == parent;
                return same_language.then(|| *self.classes.entry(ty).or_insert(next));
            }
            ty = parent;
        }
        None
    }
}

fn overlap(first: (i64, u64), second: (i64, u64)) -> bool {
    let end = |(start, length): (i64, u64)| i128::from(start) + i128::from(length);
    i128::from(first.0) < end(second) && i128::from(second.0) < end(first)
}

impl Translator<'_, '_> {
    pub(super) fn may_clobber(&mut self, writer: &Writer, location: &Location) -> bool {
        let (writes, instruction) = (&writer.writes, writer.instruction);
        let mut objects = location.target.objects.iter();
        if writes.everything
            && objects.any(|&object| matches!(object, Object::Global(_)) || self.is_exposed(object))
        {
            return true;
        }
        // Control comes back to `setjmp` from anywhere after it, where even locals may have changed.
        if writes.everything
            && instruction.is_call()
            && self.facts.calls_setjmp
            && returns_twice(instruction)
        {
            return true;
        }
        if writes.library_state != State::Untouched
            && self.may_be_the_librarys(location, writes.library_state)
        {
            return true;
        }
        let store = instruction
            .is(Opcode::LLVMStore)
            .then(|| self.survey.layout.access_size(instruction.operand(0).ty()));
        let store = store.flatten().map(|size| (instruction.operand(1), size));
        if let (Some((pointer, stored)), Some(size)) = (store, location.size)
            && let Some(offset) = self.offset_from_base(pointer, location)
        {
            return overlap((offset, stored), (location.cell.offset, size));
        }
        if !writes
            .places
            .iter()
            .any(|write| self.may_overlap(write, location))
        {
            return false;
        }
        let (Some(store), Some(load)) = (store, location.pointer.zip(location.size)) else {
            return true;
        };
        let aliases = self
            .memory
            .basic_aliases
            .get_or_insert_with(|| BasicAliases::new(self.function));
        aliases.may_alias(store, load)
    }

    /// If the pointer has the location's base. It may lie in a block that is not translated yet.
    fn offset_from_base(&self, mut pointer: llvm::Value, location: &Location) -> Option<i64> {
        const LONGEST_CHAIN: usize = 8;
        let mut offset = 0i64;
        for _ in 0..LONGEST_CHAIN {
            if let Some(&known) = self.values.get(&pointer) {
                let shape = self.builder.shapes[known];
                return (shape.base == location.cell.base)
                    .then(|| offset.checked_add(shape.offset))?;
            }
            let step = pointer
                .is(Opcode::LLVMGetElementPtr)
                .then(|| self.survey.layout.displacement(pointer))??;
            offset = offset
                .checked_add(step.constant)
                .filter(|_| step.indices.is_empty())?;
            pointer = pointer.operand(0);
        }
        None
    }

    /// The constant that a `memset` to zero leaves in the location, if it covers it.
    pub(super) fn filled_by(
        &mut self,
        writer: llvm::Value,
        location: &Location,
    ) -> Option<ValueId> {
        writer
            .intrinsic()
            .filter(|name| name.starts_with("memset.p"))?;
        let constant = |index| writer.operand(index).integer();
        let start = location
            .cell
            .offset
            .checked_sub(self.offset_from_base(writer.operand(0), location)?)?;
        let covered = start >= 0 && start.checked_add_unsigned(location.size?)? <= constant(2)?;
        (covered && constant(1)? == 0 && constant(3)? == 0)
            .then(|| self.builder.constant(location.cell.ty, 0))
    }

    fn may_overlap(&mut self, write: &Write, location: &Location) -> bool {
        let mut objects = location.target.objects.iter();
        let reaches = objects.any(|&object| match object == write.object {
            true => {
                let extents = write.extent.zip(location.target.offset.zip(location.size));
                extents.is_none_or(|(written, read)| overlap(written, read))
            }
            false => {
                self.may_coincide(object, write.object) && self.may_coincide(write.object, object)
            }
        });
        let members = write.typing.member.zip(location.typing.member);
        reaches
            && !members.is_some_and(|(written, read)| written.is_apart_from(&read))
            && self
                .shared
                .tags
                .may_alias(write.typing.tag, location.typing.tag)
    }

    /// Whether `first`'s kind lets it be the object that `second` differently describes.
    fn may_coincide(&mut self, first: Object, second: Object) -> bool {
        match (first, second) {
            (Object::Anything | Object::Shared, _) | (_, Object::Anything) => true,
            (_, Object::Shared) => self.is_exposed(first),
            (Object::Local(_), _) | (Object::Global(_), Object::Global(_)) => false,
            (Object::Global(_), _) => self.is_exposed(first),
            (Object::Argument(parameter), _) => !is_private(parameter),
        }
    }

    /// Whether a pointer from memory, or from a call, may point into the object.
    fn is_exposed(&mut self, object: Object) -> bool {
        match object {
            Object::Global(global) => self.survey.globals[global].exposed,
            Object::Argument(parameter) if !is_private(parameter) => true,
            Object::Argument(pointer) | Object::Local(pointer) => {
                self.pointers.uses(self.survey, pointer).escapes
            }
            Object::Shared | Object::Anything => true,
        }
    }

    /// Whether the location may be `errno`, part of a `FILE` as inline library functions read it,
    /// or a byte of a buffer that a stream writes to.
    fn may_be_the_librarys(&mut self, location: &Location, state: State) -> bool {
        let is_text = location.size.is_none_or(|size| size == 1);
        if state < State::Streams && !matches!(location.size, Some(2 | 4)) {
            return false;
        }
        let in_own_structure = location.typing.tag.is_some_and(|tag| {
            let outer = tag
                .operand(0)
                .filter(|&outer| Some(outer) != tag.operand(1));
            outer.is_some_and(|outer| {
                let name = outer.label();
                !name.is_empty() && !name.contains("FILE") && !name.contains("_reent")
            })
        });
        let is_foreign = |object: &Object| match *object {
            _ if is_text => self.is_exposed(*object),
            Object::Local(_) => false,
            Object::Global(global) => self.survey.globals[global].original.is_declaration(),
            _ => true,
        };
        !in_own_structure && location.target.objects.iter().any(is_foreign)
    }
}

/// `restrict`, or a structure passed by value: the function reaches it only through this parameter.
fn is_private(parameter: llvm::Value) -> bool {
    parameter.has_attribute("noalias") || parameter.has_attribute("byval")
}
