//! Which member of which structure an access lies in, where its type tag does not say.
//!
//! Clang tags `p->n` with its structure, but `p->table[i]` only with the element's type, a member
//! of a union as `char`, and a bit-field not at all. The `getelementptr` steps of unoptimised C
//! still show the structure. Two members overlap only if they are the same, or if one has room for
//! the other's whole structure.

use crate::llvm::{Layout, Metadata, Opcode, Value};

/// What the types of an access tell.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Typing {
    pub tag: Option<Metadata>,
    pub member: Option<Member>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Member {
    outer: crate::llvm::Type,
    outer_size: u64,
    start: u64,
    /// `u64::MAX` for an array that may go on beyond its structure.
    length: u64,
    trust: Trust,
}

/// How sure it is that the object has no other structure type as well.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trust {
    /// Bytes, through which any object may be accessed.
    None,
    /// Perhaps inside a union that is out of sight.
    UnlessBothInUnions,
    Full,
}

impl Member {
    pub fn is_apart_from(&self, other: &Self) -> bool {
        if self.length >= other.outer_size || other.length >= self.outer_size {
            return false;
        }
        let overlap =
            self.start < other.start + other.length && other.start < self.start + self.length;
        let trusts = [self.trust, other.trust];
        // Linking may leave one C type as two of LLVM's, of the same size.
        match self.outer == other.outer {
            true => !overlap,
            false => {
                trusts.contains(&Trust::Full)
                    && !trusts.contains(&Trust::None)
                    && !(overlap && self.outer_size == other.outer_size)
            }
        }
    }

    /// For an access of `size` bytes in unoptimised C that obeys strict aliasing.
    pub fn of(
        layout: Layout,
        mut pointer: Value,
        size: u64,
        tag: Option<Metadata>,
    ) -> Option<Self> {
        const LONGEST_CHAIN: usize = 8;
        let is_untyped = tag.is_some_and(|tag| {
            tag.operand(0)
                .is_some_and(|outer| outer.label() == "omnipotent char")
        });
        let (mut needed, mut indexed, mut open) = (size, false, false);
        for _ in 0..LONGEST_CHAIN {
            if !pointer.is(Opcode::LLVMGetElementPtr) {
                return None;
            }
            let (ty, base) = (pointer.indexed_type(), pointer.operand(0));
            let indices: Vec<_> = pointer.operands().skip(1).map(Value::integer).collect();
            match (&indices[..], ty.array()) {
                // `p->table + i`
                ([_], _)
                    if base.is(Opcode::LLVMGetElementPtr)
                        && base.indexed_type().array()?.0 == ty => {}
                ([Some(0), _], Some((element, length)))
                    if layout.padded_size(element)? >= needed =>
                {
                    (needed, indexed, open) = (layout.padded_size(ty)?, true, open || length <= 1);
                }
                (&[Some(0), Some(index)], None) if ty.is_named("struct.") => {
                    let (member, start) = layout.field(ty, index as u32);
                    let (length, outer_size) =
                        (layout.padded_size(member)?, layout.padded_size(ty)?);
                    let is_bytes = size == 1 && indexed;
                    if length < needed {
                        return None;
                    }
                    if is_untyped && !is_bytes && !member.is_named("union.") {
                        // A structure inside a union.
                        needed = outer_size;
                        pointer = base;
                        continue;
                    }
                    // Only padding, which is smaller than any alignment, may follow the last member.
                    let is_last =
                        ty.field_count() - index as u32 <= 2 && outer_size - (start + length) < 64;
                    let length = if open || (indexed && is_last) {
                        u64::MAX
                    } else {
                        length
                    };
                    let trust = match tag {
                        _ if is_bytes => Trust::None,
                        Some(_) if !is_untyped => Trust::Full,
                        _ => Trust::UnlessBothInUnions,
                    };
                    return Some(Self {
                        outer: ty,
                        outer_size,
                        start,
                        length,
                        trust,
                    });
                }
                _ => return None,
            }
            pointer = base;
        }
        None
    }
}

/// Whether the tag is one of C's. C++ lays out base classes in ways that [`Member`] does not know.
pub fn is_c_tag(tag: Metadata) -> bool {
    const DEEPEST: usize = 16;
    let mut ancestors = std::iter::successors(tag.operand(1), |ty| ty.operand(1)).take(DEEPEST);
    ancestors.any(|ty| ty.label() == "Simple C/C++ TBAA")
}
