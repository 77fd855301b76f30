//! The LLVM pass plugin: `print<looprank>` and `looprank` for `opt`, and a pass at the start of
//! clang's pipeline.
//!
//! It carries no LLVM of its own, and no panic gets from here into its host.

mod annotate;
#[cfg(debug_assertions)]
mod fault;
mod host;
mod instrument;
mod json;
mod llvm;
mod parallel;
mod parameters;
mod remarks;
mod run;

use std::ffi::{c_char, c_void};
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use looprank_frontend::LLVM_MAJOR;
use looprank_frontend::llvm_sys::{core::LLVMGetVersion, prelude::LLVMModuleRef};

use run::Invocation;

/// The analysis makes many small allocations, at which the C library is slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Runner = unsafe extern "C" fn(LLVMModuleRef, Invocation, *const u8, usize) -> bool;

unsafe extern "C" {
    fn looprank_register(pass_builder: *mut c_void, runner: Runner);
}

/// LLVM's `PassPluginLibraryInfo`.
#[repr(C)]
pub struct PluginInfo {
    api_version: u32,
    name: *const c_char,
    version: *const c_char,
    register: unsafe extern "C" fn(*mut c_void),
    #[cfg(not(feature = "llvm19"))]
    before_code_generation: *const c_void,
}

#[unsafe(no_mangle)]
pub extern "C" fn llvmGetPassPluginInfo() -> PluginInfo {
    PluginInfo {
        api_version: if cfg!(feature = "llvm19") { 1 } else { 2 },
        name: c"looprank".as_ptr(),
        version: concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast(),
        register,
        #[cfg(not(feature = "llvm19"))]
        before_code_generation: std::ptr::null(),
    }
}

unsafe extern "C" fn register(pass_builder: *mut c_void) {
    let (mut major, mut minor, mut patch) = (0, 0, 0);
    unsafe { LLVMGetVersion(&mut major, &mut minor, &mut patch) };
    // Several releases share a plugin API version, but not the layout of their classes.
    if major != LLVM_MAJOR {
        let _ = writeln!(
            std::io::stderr(),
            "looprank: this plugin is for LLVM {LLVM_MAJOR}, and does nothing in LLVM {major}"
        );
        return;
    }
    static SET_UP: Once = Once::new();
    SET_UP.call_once(|| {
        #[cfg(debug_assertions)]
        fault::arm();
        let _ = env_logger::try_init();
        // The hook belongs to this library's own copy of the standard library.
        panic::set_hook(Box::new(|panic| log::debug!("{panic}")));
    });
    unsafe { looprank_register(pass_builder, run_pass) }
}

unsafe extern "C" fn run_pass(
    module: LLVMModuleRef,
    invocation: Invocation,
    parameters: *const u8,
    length: usize,
) -> bool {
    let module = unsafe { llvm::Module::new(module) };
    let parameters = unsafe { std::slice::from_raw_parts(parameters, length) };
    let work = AssertUnwindSafe(|| run::run(&module, invocation, parameters));
    panic::catch_unwind(work).unwrap_or_else(|_| {
        let name = module.source_name();
        let _ = writeln!(std::io::stderr(), "{name}: warning: {}", run::FAILURE);
        // The module may have changed.
        true
    })
}
