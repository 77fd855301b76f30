//! The plugin's view of LLVM: the shim and the C API, behind small types.
//!
//! Every pointer here belongs to the module that the pass is running on, and stays valid until
//! the run ends, since nothing is erased after the translation.

use std::ffi::c_void;

use looprank_cfg::program::{Access, BlockId, Body, Statement};
use looprank_frontend::FunctionMap;
use looprank_frontend::llvm_sys::{core::*, prelude::*};
use looprank_report::LoopReport;

#[repr(C)]
struct Text(*const u8, usize);

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(text.as_ptr(), text.len())
    }
}

#[repr(C)]
#[derive(Clone, Copy)]
pub enum RemarkKind {
    Analysis,
    Missed,
    Passed,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct RemarkSite {
    function: LLVMValueRef,
    /// May be null.
    block: LLVMBasicBlockRef,
    line: u32,
    column: u32,
}

#[repr(C)]
struct Remark {
    kind: RemarkKind,
    name: Text,
    message: Text,
    site: RemarkSite,
    arguments: *const [Text; 2],
    argument_count: usize,
}

type Block = LLVMBasicBlockRef;

unsafe extern "C" {
    fn looprank_remarks_wanted(module: LLVMModuleRef) -> bool;
    fn looprank_remark(remark: &Remark);
    fn looprank_error(module: LLVMModuleRef, message: Text);
    fn looprank_loops_new(function: LLVMValueRef) -> *mut c_void;
    fn looprank_loops_delete(loops: *mut c_void);
    fn looprank_dominates(loops: *const c_void, first: Block, second: Block) -> bool;
    fn looprank_loop_contains(loops: *const c_void, header: Block, block: Block) -> bool;
    fn looprank_add_properties(
        loops: *const c_void,
        header: Block,
        added: *const LLVMMetadataRef,
        count: usize,
        replace: bool,
    ) -> bool;
    fn looprank_new_access_group(context: LLVMContextRef) -> LLVMMetadataRef;
    fn looprank_join_access_group(access: LLVMValueRef, group: LLVMMetadataRef);
}

pub struct Module(LLVMModuleRef);

// SAFETY: the worker has the module only while the host's thread waits for it.
unsafe impl Sync for Module {}

impl Module {
    /// # Safety
    /// The module is valid, and nothing else uses its context while this value lives.
    pub unsafe fn new(module: LLVMModuleRef) -> Self {
        Self(module)
    }

    pub fn raw(&self) -> LLVMModuleRef {
        self.0
    }

    pub fn context(&self) -> LLVMContextRef {
        unsafe { LLVMGetModuleContext(self.0) }
    }

    pub fn source_name(&self) -> String {
        let mut length = 0;
        let name = unsafe { LLVMGetSourceFileName(self.0, &mut length) };
        let bytes = unsafe { std::slice::from_raw_parts(name.cast(), length) };
        String::from_utf8_lossy(bytes).into_owned()
    }

    /// Makes the host print the message and fail, in its own way.
    pub fn error(&self, message: &str) {
        let message = format!("looprank: {message}");
        unsafe { looprank_error(self.0, message.as_str().into()) }
    }

    pub fn remarks_wanted(&self) -> bool {
        unsafe { looprank_remarks_wanted(self.0) }
    }

    /// The host drops it unless such remarks were asked for.
    pub fn remark(
        &self,
        site: &RemarkSite,
        kind: RemarkKind,
        name: &str,
        message: &str,
        arguments: &[(&str, String)],
    ) {
        let arguments = arguments
            .iter()
            .map(|(key, value)| [*key, value].map(Text::from));
        let arguments: Vec<_> = arguments.collect();
        let remark = Remark {
            kind,
            name: name.into(),
            message: message.into(),
            site: *site,
            arguments: arguments.as_ptr(),
            argument_count: arguments.len(),
        };
        unsafe { looprank_remark(&remark) }
    }

    pub fn string(&self, text: &str) -> LLVMMetadataRef {
        unsafe { LLVMMDStringInContext2(self.context(), text.as_ptr().cast(), text.len()) }
    }

    pub fn number(&self, number: u64) -> LLVMMetadataRef {
        unsafe {
            LLVMValueAsMetadata(LLVMConstInt(
                LLVMInt64TypeInContext(self.context()),
                number,
                0,
            ))
        }
    }

    /// An entry for a loop's `!llvm.loop`.
    pub fn property(&self, name: &str, value: LLVMMetadataRef) -> LLVMMetadataRef {
        let mut operands = [self.string(name), value];
        unsafe { LLVMMDNodeInContext2(self.context(), operands.as_mut_ptr(), operands.len()) }
    }
}

impl RemarkSite {
    pub fn new(map: &FunctionMap, header: Option<Block>, report: &LoopReport) -> Self {
        Self {
            function: map.function,
            block: header.unwrap_or(std::ptr::null_mut()),
            line: report.line.unwrap_or(0),
            column: report.column.unwrap_or(0),
        }
    }
}

/// A function's dominator tree and natural loops.
pub struct Loops(*mut c_void);

impl Loops {
    pub fn of(map: &FunctionMap) -> Self {
        Self(unsafe { looprank_loops_new(map.function) })
    }

    pub fn dominates(&self, first: Block, second: Block) -> bool {
        unsafe { looprank_dominates(self.0, first, second) }
    }

    /// False throughout if `header` starts no natural loop.
    pub fn contains(&self, header: Block, block: Block) -> bool {
        unsafe { looprank_loop_contains(self.0, header, block) }
    }

    pub fn holds(&self, header: Block, instruction: LLVMValueRef) -> bool {
        self.contains(header, unsafe { LLVMGetInstructionParent(instruction) })
    }

    /// Puts these in place of the loop's `looprank.*` entries.
    pub fn replace_results(&self, header: Block, entries: &[LLVMMetadataRef]) {
        unsafe { looprank_add_properties(self.0, header, entries.as_ptr(), entries.len(), true) };
    }

    /// False if there is no member, or the loop has no branch of its own to carry metadata.
    pub fn declare_parallel(
        &self,
        module: &Module,
        header: Block,
        members: impl Iterator<Item = LLVMValueRef>,
    ) -> bool {
        let mut members = members.peekable();
        let group = unsafe { looprank_new_access_group(module.context()) };
        let property = module.property("llvm.loop.parallel_accesses", group);
        let declared = members.peek().is_some()
            && unsafe { looprank_add_properties(self.0, header, &property, 1, false) };
        for member in members.filter(|_| declared) {
            unsafe { looprank_join_access_group(member, group) };
        }
        declared
    }
}

impl Drop for Loops {
    fn drop(&mut self) {
        unsafe { looprank_loops_delete(self.0) }
    }
}

/// `None` for a block that only the analysis has, such as the head that it gives an irreducible loop.
pub fn block_of(map: &FunctionMap, block: Option<BlockId>) -> Option<Block> {
    *map.blocks.get(block?)?
}

/// The model's accesses that are a load or a store of the module.
pub fn accesses<'a>(
    body: &'a Body,
    map: &'a FunctionMap,
) -> impl Iterator<Item = (&'a Access, LLVMValueRef)> {
    let blocks = body.blocks.iter().zip(&map.statements);
    let statements = blocks.flat_map(|(block, mapped)| block.statements.iter().zip(mapped));
    let is_load_or_store =
        |value| unsafe { !LLVMIsALoadInst(value).is_null() || !LLVMIsAStoreInst(value).is_null() };
    statements.filter_map(move |pair| match pair {
        (Statement::Access(access), &Some(value)) if is_load_or_store(value) => {
            Some((access, value))
        }
        _ => None,
    })
}
