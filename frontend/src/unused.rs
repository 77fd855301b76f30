//! Drops the functions that system headers define and the program does not use.

use crate::llvm::{Module, Value};
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};

pub fn drop_system_functions(module: Module, directories: &[PathBuf]) {
    let is_from_system = |function: &Value| {
        let file = || function.debug_info().map(|description| description.file());
        function.is_discardable()
            && file().is_some_and(|file| {
                directories
                    .iter()
                    .any(|directory| Path::new(&file).starts_with(directory))
            })
    };
    let mut pending: Vec<_> = module.functions().filter(is_from_system).collect();
    let mut candidates: FxHashSet<_> = pending.iter().copied().collect();
    while let Some(function) = pending.pop() {
        if candidates.contains(&function) && !function.is_used() {
            candidates.remove(&function);
            pending.extend(
                function
                    .instructions()
                    .flat_map(Value::operands)
                    .filter(|operand| candidates.contains(operand)),
            );
            function.erase_function();
        }
    }
}
