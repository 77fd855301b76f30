//! Metadata and debug information, over `shim/metadata.cpp`, whose structures these mirror.

use super::{Value, shim::looprank_tags_may_alias, text};
use inkwell::llvm_sys::{LLVMOpaqueMetadata, debuginfo::LLVMDIScopeGetFile, prelude::*};
use std::{
    borrow::Cow,
    ffi::{c_char, c_void},
    mem::MaybeUninit,
    ptr::NonNull,
};

// LLVM fixes the numbers of these kinds.
pub(super) const DEBUG: u32 = 0;
const TBAA: u32 = 1;
const TBAA_STRUCT: u32 = 5;
pub(super) const LOOP: u32 = 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Metadata(NonNull<LLVMOpaqueMetadata>);

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Text(*const c_char, usize);

/// A `DILocation`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C)]
pub struct Position {
    pub scope: Metadata,
    pub line: u32,
    pub column: u32,
    pub inlined: bool,
    /// Its scope is a block that starts here.
    pub opens_scope: bool,
    /// The unit has full debug information, with a scope for each statement that C gives one.
    pub has_scopes: bool,
}

/// A variable, function or member.
#[repr(C)]
pub struct Entity {
    pub name: Text,
    pub ty: Option<Metadata>,
    pub scope: Option<Metadata>,
    pub line: u32,
    /// Counts from 1; 0 for any other variable.
    pub parameter: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum RecordKind {
    Value,
    Declare,
    Label,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Record {
    pub entity: Metadata,
    pub location: Option<Metadata>,
    value: LLVMValueRef,
    fragment: i64,
    pub kind: RecordKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
#[expect(dead_code, reason = "the shim constructs these")]
pub enum TypeKind {
    Signed,
    Unsigned,
    Pointer,
    Array,
    Record,
    Member,
    /// Of an array; `size` is its length.
    Dimension,
    Other,
}

/// A source type without its typedefs and qualifiers, or a part of one. Sizes are in bytes.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct TypeInfo {
    pub node: Option<Metadata>,
    pub base: Option<Metadata>,
    elements: Option<Metadata>,
    pub size: u64,
    pub offset: u64,
    pub kind: TypeKind,
}

unsafe extern "C" {
    fn looprank_metadata(value: LLVMValueRef, kind: u32) -> Option<Metadata>;
    fn looprank_operand_count(node: Metadata) -> u32;
    fn looprank_operand(node: Metadata, index: u32) -> Option<Metadata>;
    fn looprank_string(node: Metadata, out: *mut Text);
    fn looprank_position(node: Metadata, out: *mut Position) -> bool;
    fn looprank_file(scope: Metadata, directory: *mut Text, name: *mut Text);
    fn looprank_entity(node: Metadata, out: *mut Entity);
    fn looprank_type(node: Metadata, out: *mut TypeInfo);
    fn looprank_records(
        instruction: LLVMValueRef,
        add: extern "C" fn(*mut c_void, &Record),
        data: *mut c_void,
    );
}

impl Text {
    /// The text lives as long as the context, which outlives all work on a module.
    pub fn get(self) -> Cow<'static, str> {
        unsafe { text(self.0, self.1) }
    }
}

impl Record {
    /// The variable's value, or its address for a declaration, if it is just that.
    pub fn value(&self) -> Option<Value> {
        Value::new(self.value)
    }

    /// The byte offset, where the record is about a part of the variable.
    pub fn fragment(&self) -> Option<u64> {
        self.fragment.try_into().ok()
    }

    pub fn position(&self) -> Option<Position> {
        self.location?.position()
    }
}

impl TypeInfo {
    pub fn name(&self) -> Cow<'static, str> {
        self.node
            .map(|node| node.entity().name.get())
            .unwrap_or_default()
    }

    pub fn last_element(&self) -> Option<TypeInfo> {
        Some(self.elements?.operands().next_back()?.type_info())
    }

    /// A record's members or an array's dimensions.
    pub fn elements(&self) -> impl Iterator<Item = TypeInfo> + use<> {
        self.elements
            .into_iter()
            .flat_map(Metadata::operands)
            .map(Metadata::type_info)
    }
}

impl Metadata {
    fn fill<T>(self, query: unsafe extern "C" fn(Metadata, *mut T)) -> T {
        let mut out = MaybeUninit::uninit();
        unsafe {
            query(self, out.as_mut_ptr());
            out.assume_init()
        }
    }

    pub fn operand(self, index: u32) -> Option<Metadata> {
        (index < unsafe { looprank_operand_count(self) })
            .then(|| unsafe { looprank_operand(self, index) })?
    }

    /// Null operands are left out.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Metadata> {
        (0..unsafe { looprank_operand_count(self) }).filter_map(move |index| self.operand(index))
    }

    /// The string that is a node's first operand, or nothing.
    pub fn label(self) -> Cow<'static, str> {
        self.operand(0)
            .map_or(Cow::Borrowed(""), |first| first.fill(looprank_string).get())
    }

    pub fn position(self) -> Option<Position> {
        let mut out = MaybeUninit::uninit();
        unsafe { looprank_position(self, out.as_mut_ptr()).then(|| out.assume_init()) }
    }

    /// Of a scope.
    pub fn file_node(self) -> Option<Metadata> {
        NonNull::new(unsafe { LLVMDIScopeGetFile(self.0.as_ptr()) }).map(Metadata)
    }

    /// The path of a scope's file. It is relative if the compiler was given it so.
    pub fn file(self) -> String {
        let [mut directory, mut name] = [Text(std::ptr::null(), 0); 2];
        unsafe { looprank_file(self, &mut directory, &mut name) };
        let path = std::path::Path::new(&*directory.get()).join(&*name.get());
        path.to_string_lossy().into_owned()
    }

    pub fn entity(self) -> Entity {
        self.fill(looprank_entity)
    }

    pub fn type_info(self) -> TypeInfo {
        self.fill(looprank_type)
    }

    /// Of two TBAA access tags.
    pub fn may_alias(self, other: Metadata) -> bool {
        unsafe { looprank_tags_may_alias(self.0.as_ptr(), other.0.as_ptr()) }
    }
}

impl Value {
    /// An instruction's location, or the description of a function or global variable.
    pub fn debug_info(self) -> Option<Metadata> {
        unsafe { looprank_metadata(self.0, DEBUG) }
    }

    pub fn position(self) -> Option<Position> {
        self.debug_info()?.position()
    }

    pub fn access_tag(self) -> Option<Metadata> {
        unsafe { looprank_metadata(self.0, TBAA) }
    }

    /// The access tags of the fields that a copy of a structure writes.
    pub fn field_tags(self) -> Option<impl Iterator<Item = Metadata>> {
        let fields = unsafe { looprank_metadata(self.0, TBAA_STRUCT) }?;
        Some(fields.operands().skip(2).step_by(3))
    }

    pub fn loop_metadata(self) -> Option<Metadata> {
        unsafe { looprank_metadata(self.0, LOOP) }
    }

    /// The debug records that stand before this instruction.
    pub fn records(self) -> Vec<Record> {
        extern "C" fn add(records: *mut c_void, record: &Record) {
            unsafe { &mut *records.cast::<Vec<Record>>() }.push(*record);
        }
        let mut records = Vec::<Record>::new();
        unsafe { looprank_records(self.0, add, (&raw mut records).cast()) };
        records
    }
}
