//! Modules, types and their sizes, and the shim's objects.

use super::{Value, linked, shim::*};
use inkwell::llvm_sys::{LLVMTypeKind, core::*, prelude::*, target::*};
use looprank_cfg::program;

use std::ffi::{CStr, c_void};

#[derive(Clone, Copy)]
pub struct Module(pub LLVMModuleRef);

impl Module {
    pub fn functions(self) -> impl Iterator<Item = Value> {
        linked(unsafe { LLVMGetFirstFunction(self.0) }, LLVMGetNextFunction).map(Value)
    }

    pub fn globals(self) -> impl Iterator<Item = Value> {
        linked(unsafe { LLVMGetFirstGlobal(self.0) }, LLVMGetNextGlobal).map(Value)
    }

    /// The floating-point units of these targets compute with more digits than they store.
    pub fn may_keep_excess_precision(self) -> bool {
        let triple = unsafe { CStr::from_ptr(LLVMGetTarget(self.0)) }.to_bytes();
        matches!(triple, [b'i', _, b'8', b'6', ..] | [b'm', b'6', b'8', ..])
    }

    pub fn layout(self) -> Layout {
        Layout(unsafe { LLVMGetModuleDataLayout(self.0) })
    }
}

/// A module for analysis only, which declares the same functions and globals as another, in order.
pub struct ModuleCopy {
    state: *mut c_void,
    pub module: Module,
}

impl ModuleCopy {
    pub fn new(original: Module) -> Self {
        let mut module = Module(std::ptr::null_mut());
        let state = unsafe { looprank_copy_new(original.0, &mut module.0) };
        Self { state, module }
    }

    /// Gives the copy of this function its body.
    pub fn define(&self, original: Value) {
        unsafe { looprank_copy_body(self.state, original.0) }
    }
}

impl Drop for ModuleCopy {
    fn drop(&mut self) {
        unsafe { looprank_copy_delete(self.state) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(pub LLVMTypeRef);

impl Type {
    fn kind(self) -> LLVMTypeKind {
        unsafe { LLVMGetTypeKind(self.0) }
    }

    pub fn is_void(self) -> bool {
        self.kind() == LLVMTypeKind::LLVMVoidTypeKind
    }

    pub fn is_pointer(self) -> bool {
        self.kind() == LLVMTypeKind::LLVMPointerTypeKind
    }

    pub fn integer_bits(self) -> Option<u32> {
        (self.kind() == LLVMTypeKind::LLVMIntegerTypeKind)
            .then(|| unsafe { LLVMGetIntTypeWidth(self.0) })
    }

    /// The element type and length, if this is an array.
    pub fn array(self) -> Option<(Type, u64)> {
        (self.kind() == LLVMTypeKind::LLVMArrayTypeKind).then(|| unsafe {
            (
                Type(LLVMGetElementType(self.0)),
                LLVMGetArrayLength2(self.0),
            )
        })
    }

    /// Whether this is a structure whose name starts so.
    pub fn is_named(self, prefix: &str) -> bool {
        let name = (self.kind() == LLVMTypeKind::LLVMStructTypeKind)
            .then(|| unsafe { LLVMGetStructName(self.0) });
        name.is_some_and(|name| {
            !name.is_null()
                && unsafe { CStr::from_ptr(name) }
                    .to_bytes()
                    .starts_with(prefix.as_bytes())
        })
    }

    /// Of a structure.
    pub fn field_count(self) -> u32 {
        unsafe { LLVMCountStructElementTypes(self.0) }
    }

    pub fn precision(self) -> Option<program::Precision> {
        match self.kind() {
            LLVMTypeKind::LLVMFloatTypeKind => Some(program::Precision::Single),
            LLVMTypeKind::LLVMDoubleTypeKind => Some(program::Precision::Double),
            _ => None,
        }
    }

    /// Of a function type.
    pub fn result(self) -> Type {
        Type(unsafe { LLVMGetReturnType(self.0) })
    }
}

#[derive(Clone, Copy)]
pub struct Layout(LLVMTargetDataRef);

/// What a `getelementptr` adds to its base, in bytes.
pub struct Displacement {
    pub constant: i64,
    pub indices: Vec<(Value, i64)>,
}

impl Layout {
    pub fn model_type(self, ty: Type) -> program::Type {
        use LLVMTypeKind::*;
        let model = match ty.kind() {
            LLVMIntegerTypeKind => program::Type::Integer(unsafe { LLVMGetIntTypeWidth(ty.0) }),
            LLVMPointerTypeKind => program::Type::Pointer(unsafe {
                8 * LLVMPointerSizeForAS(self.0, LLVMGetPointerAddressSpace(ty.0))
            }),
            LLVMHalfTypeKind
            | LLVMBFloatTypeKind
            | LLVMFloatTypeKind
            | LLVMDoubleTypeKind
            | LLVMX86_FP80TypeKind
            | LLVMFP128TypeKind
            | LLVMPPC_FP128TypeKind => program::Type::Float,
            _ => program::Type::Other,
        };
        match model.bits() {
            Some(65..) => program::Type::Other,
            _ => model,
        }
    }

    /// How many bytes a load or store of the type touches.
    pub fn access_size(self, ty: Type) -> Option<u64> {
        unsafe { looprank_size(self.0, ty.0, false) }
            .try_into()
            .ok()
    }

    /// The distance between the elements of an array of the type.
    pub fn padded_size(self, ty: Type) -> Option<u64> {
        unsafe { looprank_size(self.0, ty.0, true) }.try_into().ok()
    }

    pub fn is_big_endian(self) -> bool {
        unsafe { LLVMByteOrder(self.0) == LLVMByteOrdering::LLVMBigEndian }
    }

    /// The members of a constant array or structure, with their offsets; nothing for other values.
    pub fn members(self, constant: Value) -> impl Iterator<Item = (u64, Value)> {
        let ty = constant.ty();
        let is_structure = ty.kind() == LLVMTypeKind::LLVMStructTypeKind;
        let is_aggregate = is_structure || ty.kind() == LLVMTypeKind::LLVMArrayTypeKind;
        let count = if is_aggregate && !constant.is_undefined() {
            u32::MAX
        } else {
            0
        };
        (0..count).map_while(move |index| {
            let member = Value::new(unsafe { LLVMGetAggregateElement(constant.0, index) })?;
            let offset = match is_structure {
                true => unsafe { LLVMOffsetOfElement(self.0, ty.0, index) },
                false => self.padded_size(member.ty())? * u64::from(index),
            };
            Some((offset, member))
        })
    }

    /// The type and offset of a structure's field.
    pub fn field(self, ty: Type, index: u32) -> (Type, u64) {
        unsafe {
            (
                Type(LLVMStructGetTypeAtIndex(ty.0, index)),
                LLVMOffsetOfElement(self.0, ty.0, index),
            )
        }
    }

    /// Of an `alloca`.
    pub fn allocation_size(self, local: Value) -> Option<u64> {
        let count = u64::try_from(local.operand(0).integer()?).ok()?;
        self.padded_size(local.allocated_type())?.checked_mul(count)
    }

    /// `None` for vectors of addresses, scalable types and sums beyond 64 bits.
    pub fn displacement(self, address: Value) -> Option<Displacement> {
        let bits = self.model_type(address.ty()).bits()?;
        let mut ty = address.indexed_type();
        self.padded_size(ty)?;
        let (mut constant, mut indices) = (0i64, Vec::new());
        for (depth, index) in address.operands().skip(1).enumerate() {
            if depth > 0 && ty.kind() == LLVMTypeKind::LLVMStructTypeKind {
                let (field, offset) = self.field(ty, index.integer()? as u32);
                (ty, constant) = (field, constant.checked_add(offset as i64)?);
                continue;
            }
            if depth > 0 {
                if ty.kind() != LLVMTypeKind::LLVMArrayTypeKind {
                    return None;
                }
                ty = Type(unsafe { LLVMGetElementType(ty.0) });
            }
            let scale = self.padded_size(ty)? as i64;
            match index.integer() {
                Some(index) => constant = constant.checked_add(index.checked_mul(scale)?)?,
                None if scale == 0 => {}
                None => indices.push((index, scale)),
            }
        }
        let constant = constant << (64 - bits) >> (64 - bits);
        Some(Displacement { constant, indices })
    }

    /// The subscripts that C keeps in range when this address is accessed, each with the length of
    /// its array. An outermost dimension has none, nor has a structure's last member, which may
    /// run on past its declared length.
    pub fn subscripts(self, mut address: Value) -> Vec<(Value, u64)> {
        const LONGEST_CHAIN: usize = 16;
        let is_step = |value: Value| {
            value.is_instruction()
                && value.is(super::Opcode::LLVMGetElementPtr)
                && value.flags().no_signed_wrap
        };
        let mut chain = Vec::new();
        while is_step(address) && chain.len() < LONGEST_CHAIN {
            chain.push(address);
            if address.operands().nth(1).and_then(Value::integer) != Some(0)
                || address.operands().count() < 3
            {
                break;
            }
            address = address.operand(0);
        }
        // The object that the steps so far have led to, and whether another one follows it.
        let (mut reached, mut is_enclosed) = (None, false);
        let mut found = Vec::new();
        for step in chain.into_iter().rev() {
            let mut ty = unsafe { LLVMGetGEPSourceElementType(step.0) };
            if reached != Some(ty) {
                found.clear();
                is_enclosed = step.operands().count() == 2;
            }
            for index in step.operands().skip(2) {
                match (Type(ty).kind(), index.integer()) {
                    (LLVMTypeKind::LLVMArrayTypeKind, constant) => {
                        found.extend(
                            (is_enclosed && constant.is_none())
                                .then(|| (index, unsafe { LLVMGetArrayLength2(ty) })),
                        );
                        (ty, is_enclosed) = (unsafe { LLVMGetElementType(ty) }, true);
                    }
                    (LLVMTypeKind::LLVMStructTypeKind, Some(field)) => {
                        is_enclosed = field + 1 < unsafe { LLVMCountStructElementTypes(ty) }.into();
                        ty = unsafe { LLVMStructGetTypeAtIndex(ty, field as u32) };
                    }
                    _ => return Vec::new(),
                }
            }
            reached = Some(ty);
        }
        found.retain(|subscript| subscript.1 > 1);
        found
    }

    /// What a load of this type, at this offset into a constant, yields.
    pub fn read(self, whole: Value, ty: Type, offset: u64) -> Option<Value> {
        Value::new(unsafe { looprank_read_constant(self.0, whole.0, ty.0, offset) })
    }
}

/// Notices when a value is deleted, after which its address may be another's.
pub struct Watch(*mut c_void);

impl Watch {
    pub fn new(value: Value) -> Self {
        Self(unsafe { looprank_watch(value.0) })
    }

    pub fn survivor(self) -> Option<Value> {
        Value::new(unsafe { looprank_unwatch(std::mem::ManuallyDrop::new(self).0) })
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        unsafe { looprank_unwatch(self.0) };
    }
}

/// LLVM's basic alias analysis of a function, which must not change meanwhile.
pub struct BasicAliases(*mut c_void);

impl BasicAliases {
    pub fn new(function: Value) -> Self {
        Self(unsafe { looprank_aliases_new(function.0) })
    }

    /// Each access is a pointer and a size.
    pub fn may_alias(&mut self, first: (Value, u64), second: (Value, u64)) -> bool {
        unsafe { looprank_may_alias(self.0, first.0.0, first.1, second.0.0, second.1) }
    }
}

impl Drop for BasicAliases {
    fn drop(&mut self) {
        unsafe { looprank_aliases_delete(self.0) }
    }
}

/// A C++ or Rust symbol as its source spells it; `None` for any other.
pub fn demangle(symbol: &str) -> Option<String> {
    /// The demanglers recurse on the symbol's structure.
    const LONGEST: usize = 4096;
    if symbol.len() > LONGEST || !(symbol.starts_with("_Z") || symbol.starts_with("_R")) {
        return None;
    }
    if let Ok(rust) = rustc_demangle::try_demangle(symbol) {
        return Some(format!("{rust:#}"));
    }
    let name = unsafe {
        let raw = looprank_demangle(symbol.as_ptr(), symbol.len());
        let name = CStr::from_ptr(raw).to_string_lossy().into_owned();
        LLVMDisposeMessage(raw);
        name
    };
    (name != symbol).then_some(name)
}
