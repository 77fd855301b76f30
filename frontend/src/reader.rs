//! Bytes to one verified module, without letting LLVM end the process.

use crate::{Error, Input, LLVM_MAJOR, llvm::shim::looprank_run_guarded};
use inkwell::{
    context::Context,
    llvm_sys::{
        LLVMDiagnosticSeverity, core::*, linker::LLVMLinkModules2, prelude::*,
        support::LLVMParseCommandLineOptions,
    },
    memory_buffer::MemoryBuffer,
    module::Module,
};
use std::{
    ffi::{CStr, c_void},
    mem::ManuallyDrop,
    sync::Once,
};

/// Larger inputs are refused. SQLite with debug information is about 40 MB as text.
const LARGEST_INPUT: usize = 1 << 30;
/// LLVM's parser recurses on brackets.
const DEEPEST_NESTING: usize = 256;

/// Parses and links the inputs, and hands the module to `work`.
pub fn with_module<T>(
    inputs: &[Input<'_>],
    work: impl FnOnce(LLVMModuleRef) -> Result<T, Error>,
) -> Result<T, Error> {
    keep_broken_debug_info_from_aborting();
    // After a crash inside LLVM the context is in an unknown state, and is left alone.
    let context = ManuallyDrop::new(Context::create());
    let mut crashed = false;
    let result = link(&context, inputs, &mut crashed).and_then(|module| work(module.as_mut_ptr()));
    if !crashed {
        drop(ManuallyDrop::into_inner(context));
    }
    result
}

fn link<'c>(
    context: &'c Context,
    inputs: &[Input<'_>],
    crashed: &mut bool,
) -> Result<ManuallyDrop<Module<'c>>, Error> {
    // The context frees its modules.
    let mut whole: Option<ManuallyDrop<Module<'c>>> = None;
    for input in inputs {
        let mut diagnostics = String::new();
        unsafe {
            LLVMContextSetDiagnosticHandler(
                context.raw(),
                Some(collect),
                (&raw mut diagnostics).cast(),
            )
        };
        let outcome = guarded(|| {
            let module = ManuallyDrop::new(parse(context, input.bytes)?);
            match &whole {
                None => whole = Some(module),
                Some(whole)
                    if unsafe { LLVMLinkModules2(whole.as_mut_ptr(), module.as_mut_ptr()) }
                        == 0 => {}
                Some(_) => return Err("cannot be linked with the files before it".to_owned()),
            }
            Ok(())
        });
        unsafe {
            LLVMContextSetDiagnosticHandler(context.raw(), Some(collect), std::ptr::null_mut())
        };
        *crashed = outcome.is_none();
        let outcome =
            outcome.unwrap_or_else(|| Err("corrupt IR: LLVM's reader gave up on it".to_owned()));
        outcome.map_err(|message| Error {
            file: input.name.to_owned(),
            message: message + &diagnostics,
        })?;
    }
    whole.ok_or_else(|| Error {
        file: "looprank".to_owned(),
        message: "no input".to_owned(),
    })
}

fn parse<'c>(context: &'c Context, bytes: &[u8]) -> Result<Module<'c>, String> {
    let bitcode = bytes.starts_with(b"BC\xC0\xDE") || bytes.starts_with(b"\xDE\xC0\x17\x0B");
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    if bytes.trim_ascii().is_empty() {
        return Err("the file is empty".to_owned());
    }
    if bytes.len() > LARGEST_INPUT {
        return Err(format!(
            "larger than the limit of {} MB",
            LARGEST_INPUT >> 20
        ));
    }
    if !bitcode && bytes.contains(&0) {
        return Err("neither LLVM IR nor bitcode".to_owned());
    }
    if !bitcode && nesting(bytes) > DEEPEST_NESTING {
        return Err(format!(
            "brackets nest deeper than the limit of {DEEPEST_NESTING}"
        ));
    }
    let buffer = unsafe {
        MemoryBuffer::new(LLVMCreateMemoryBufferWithMemoryRangeCopy(
            bytes.as_ptr().cast(),
            bytes.len(),
            c"input".as_ptr(),
        ))
    };
    let module = context
        .create_module_from_ir(buffer)
        .map_err(|error| explain(&error.to_string_lossy(), bytes, bitcode))?;
    if module.verify().is_err() {
        // As LLVM's tools do, go on without debug information if only that is broken.
        module.strip_debug_info();
        module
            .verify()
            .map_err(|error| format!("invalid IR: {}", first_line(&error.to_string_lossy())))?;
        log::warn!("ignoring invalid debug information");
    }
    Ok(module)
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

fn explain(error: &str, bytes: &[u8], bitcode: bool) -> String {
    let cause = first_line(error)
        .trim_start_matches("input:")
        .trim_start()
        .replacen("error: ", "", 1);
    // Bitcode errors quote the producer; text names it in `llvm.ident`.
    let producer = number_after(&cause, "Producer: 'LLVM").or_else(|| {
        let text = String::from_utf8_lossy(bytes);
        number_after(&text, "clang version ").filter(|_| !bitcode)
    });
    match producer {
        Some(major) if major > LLVM_MAJOR => {
            format!(
                "made by LLVM {major}, which is newer than the LLVM {LLVM_MAJOR} that this looprank reads ({cause})"
            )
        }
        _ if bitcode => format!("corrupt bitcode: {cause}"),
        _ => format!("not valid LLVM IR: {cause}"),
    }
}

fn number_after(text: &str, marker: &str) -> Option<u32> {
    let rest = text.split_once(marker)?.1;
    rest.split(|c: char| !c.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}

/// The deepest nesting of brackets outside strings and comments.
fn nesting(text: &[u8]) -> usize {
    let (mut depth, mut deepest, mut skipping_to) = (0usize, 0, None);
    for &byte in text {
        match (skipping_to, byte) {
            (Some(end), _) if end == byte => skipping_to = None,
            (None, b'"') => skipping_to = Some(b'"'),
            (None, b';') => skipping_to = Some(b'\n'),
            (None, b'(' | b'[' | b'{' | b'<') => {
                depth += 1;
                deepest = deepest.max(depth);
            }
            (None, b')' | b']' | b'}' | b'>') => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    deepest
}

/// By default the reader verifies a module with debug information itself, and aborts if it fails.
fn keep_broken_debug_info_from_aborting() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let arguments = [
            c"looprank".as_ptr(),
            c"-disable-auto-upgrade-debug-info".as_ptr(),
        ];
        unsafe { LLVMParseCommandLineOptions(2, arguments.as_ptr(), c"".as_ptr()) };
    });
}

/// Without a handler, LLVM prints an error and exits.
extern "C" fn collect(diagnostic: LLVMDiagnosticInfoRef, errors: *mut c_void) {
    unsafe {
        let description = LLVMGetDiagInfoDescription(diagnostic);
        let text = CStr::from_ptr(description).to_string_lossy();
        match (
            LLVMGetDiagInfoSeverity(diagnostic),
            errors.cast::<String>().as_mut(),
        ) {
            (LLVMDiagnosticSeverity::LLVMDSError, Some(errors)) => {
                *errors += &format!(": {}", first_line(&text))
            }
            _ => log::debug!("LLVM: {text}"),
        }
        LLVMDisposeMessage(description);
    }
}

/// `None` if LLVM crashed: its bitcode reader trusts its input. What `work` owned then leaks.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    extern "C" fn call(step: *mut c_void) {
        unsafe { (*step.cast::<&mut dyn FnMut()>())() }
    }
    let (mut work, mut result) = (Some(work), None);
    let mut step: &mut dyn FnMut() = &mut || result = work.take().map(|work| work());
    unsafe { looprank_run_guarded(call, (&raw mut step).cast()) };
    result
}
