//! LLVM IR to the program model. `docs/semantics.md` states what it believes.
//!
//! A module is surveyed (`survey`), and then each function that a loop depends on is cleaned up
//! (`clean`) and translated (`translate`), callees first. `assemble` drives these steps.

mod assemble;
mod clean;
mod flow;
mod library;
mod llvm;
mod reader;
mod source_loops;
mod survey;
mod translate;
mod unused;

pub use inkwell::llvm_sys;

use assemble::Mode;
use llvm_sys::prelude::{LLVMBasicBlockRef, LLVMModuleRef, LLVMValueRef};
use looprank_cfg::program::{BlockId, FunctionId, IndexVec, Program, ValueId};
use std::{
    fmt,
    path::PathBuf,
    time::{Duration, Instant},
};

/// The major version of the LLVM that this build reads.
pub const LLVM_MAJOR: u32 = if cfg!(feature = "llvm19") { 19 } else { 22 };

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The input is a whole program, and a run starts at the function of this name.
    pub entry: Option<String>,
    /// Translate functions that no loop depends on, too. An `entry` implies it.
    pub all_functions: bool,
    /// Record what schedules need: each body's `details`, and the bodies of all callees.
    pub schedule: bool,
    /// The module was compiled with `-ffinite-loops`, which marks loops without a test too.
    pub finite_loops: bool,
    /// [`read`] drops unused inline and static functions that are defined under these.
    pub system_directories: Vec<PathBuf>,
}

/// The content of a `.ll` or `.bc` file, and its name for messages.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

#[derive(Clone, Debug)]
pub struct Translation {
    pub program: Program,
    pub times: Times,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Times {
    /// Parsing, verifying, linking and freeing, or cloning.
    pub reading: Duration,
    pub clean_up: Duration,
    pub translation: Duration,
}

/// Why the input was refused. The message does not repeat the file's name.
#[derive(Clone, Debug)]
pub struct Error {
    pub file: String,
    pub message: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.file, self.message)
    }
}

impl std::error::Error for Error {}

/// Where each function of a [`Program`] is in the caller's module.
pub type ModuleMap = IndexVec<FunctionId, FunctionMap>;

/// The tables are empty for a function without a body in the model. An entry is `None` for what
/// the caller's module lacks, such as the blocks of a callee that was inlined in the copy.
#[derive(Clone, Debug)]
pub struct FunctionMap {
    /// Null for an intrinsic that only the copy declares.
    pub function: LLVMValueRef,
    pub blocks: IndexVec<BlockId, Option<LLVMBasicBlockRef>>,
    /// For each statement of each block, the instruction of an access or a call. [`translate_copy`]
    /// finds them only under [`Settings::schedule`].
    pub statements: IndexVec<BlockId, Vec<Option<LLVMValueRef>>>,
    /// An LLVM value that equals the model's and is available wherever the model's is. Filled
    /// only by [`translate_in_place`]. Contents of memory, initial or merged, have none.
    pub values: IndexVec<ValueId, Option<LLVMValueRef>>,
}

impl FunctionMap {
    fn empty(function: LLVMValueRef) -> Self {
        Self {
            function,
            blocks: IndexVec::new(),
            statements: IndexVec::new(),
            values: IndexVec::new(),
        }
    }
}

/// Only parses and verifies.
pub fn verify(input: Input<'_>) -> Result<(), Error> {
    reader::with_module(&[input], |_| Ok(()))
}

/// Reads the inputs, links them into one module and translates it. Threads may call it at once.
pub fn read(inputs: &[Input<'_>], settings: &Settings) -> Result<Translation, Error> {
    let start = Instant::now();
    let mut translation = reader::with_module(inputs, |module| {
        let module = llvm::Module(module);
        if let Some(entry) = settings
            .entry
            .as_deref()
            .filter(|entry| survey::find_entry(module, entry).is_none())
        {
            let (file, message) = (
                inputs[0].name.to_owned(),
                format!("no function `{entry}` is defined"),
            );
            return Err(Error { file, message });
        }
        unused::drop_system_functions(module, &settings.system_directories);
        Ok(assemble::translate(module, settings, Mode::InPlace).0)
    })?;
    let times = &mut translation.times;
    times.reading = start
        .elapsed()
        .saturating_sub(times.clean_up + times.translation);
    Ok(translation)
}

/// Translates a copy of the module, which itself stays as it is.
///
/// # Safety
/// The module is valid, and no other thread uses its context.
pub unsafe fn translate_copy(
    module: LLVMModuleRef,
    settings: &Settings,
) -> (Translation, ModuleMap) {
    assemble::translate(llvm::Module(module), settings, Mode::OnCopy)
}

/// Cleans up the module itself, keeping its behaviour, and translates it.
///
/// # Safety
/// As for [`translate_copy`].
pub unsafe fn translate_in_place(
    module: LLVMModuleRef,
    settings: &Settings,
) -> (Translation, ModuleMap) {
    assemble::translate(llvm::Module(module), settings, Mode::InPlace)
}
