//! The source names of functions and globals.

use crate::llvm::{Module, Value, demangle};

/// As the source spells it.
pub fn function_name(function: Value) -> String {
    let symbol = function.name();
    demangle(&symbol)
        .or_else(|| described_name(function))
        .unwrap_or_else(|| symbol.trim_start_matches('\u{1}').to_owned())
}

pub fn global_name(global: Value) -> String {
    described_name(global)
        .or_else(|| demangle(&global.name()))
        .unwrap_or_else(|| global.name().into_owned())
}

fn described_name(global: Value) -> Option<String> {
    Some(global.debug_info()?.entity().name.get().into_owned()).filter(|name| !name.is_empty())
}

/// By symbol, or else by source name, with or without C++'s parameter list.
pub fn find_entry(module: Module, name: &str) -> Option<Value> {
    let defined = || {
        module
            .functions()
            .filter(|function| !function.is_declaration())
    };
    defined()
        .find(|function| function.name() == name)
        .or_else(|| {
            defined().find(|&function| {
                function_name(function)
                    .strip_prefix(name)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with('('))
            })
        })
}
