//! Copyable handles to LLVM's objects, over its C interface and the shim.
//!
//! Inkwell's typed values panic on kinds of IR that they do not know, and lack most flags, so the
//! walk over a module uses these. They are private to this crate, which keeps two rules that make
//! them safe: a handle is not used after its object is erased, and a method that is documented for
//! one kind of value is called only on that kind.

mod edit;
mod metadata;
mod module;
pub mod shim;
mod value;

pub use edit::Editor;
pub use inkwell::llvm_sys::{LLVMIntPredicate as IntPredicate, LLVMOpcode as Opcode};
pub use metadata::{Metadata, Position, RecordKind, TypeInfo, TypeKind};
pub use module::{BasicAliases, Layout, Module, ModuleCopy, Type, Watch, demangle};
pub use value::{BasicBlock, Value, ValueKind};

use std::borrow::Cow;

/// The items of one of LLVM's linked lists. The next is fetched early, so the current one may be
/// erased.
fn linked<T>(
    first: *mut T,
    next: unsafe extern "C" fn(*mut T) -> *mut T,
) -> impl Iterator<Item = *mut T> {
    let present = |item: *mut T| (!item.is_null()).then_some(item);
    std::iter::successors(present(first), move |&item| present(unsafe { next(item) }))
}

/// # Safety
/// `data` is null, or points to `length` bytes that outlive the result.
unsafe fn text<'a>(data: *const std::ffi::c_char, length: usize) -> Cow<'a, str> {
    if data.is_null() {
        return Cow::Borrowed("");
    }
    let bytes = unsafe { std::slice::from_raw_parts(data.cast(), length) };
    // The strict check is several times as fast.
    str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed)
}
