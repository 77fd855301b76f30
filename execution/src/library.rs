//! What the C library and LLVM's intrinsics do to the program's memory.

use crate::datum::Datum;
use crate::objects::Objects;
use crate::state::State;
use looprank_cfg::program::{Body, Call, Definition, Effects, Type};

pub fn call(
    objects: &mut Objects,
    body: &Body,
    symbol: &str,
    call: &Call,
    arguments: &[Datum],
    state: &mut State,
) {
    let memory = &mut state.memory;
    let intrinsic = symbol.strip_prefix("llvm.");
    let name = intrinsic
        .and_then(|name| name.split('.').next())
        .unwrap_or(symbol);
    let is_plain = call.effects == Effects::WritesArguments
        && !symbol.contains("element")
        && !symbol.contains("pattern");
    match (name, arguments) {
        ("strlen", [string]) if call.effects < Effects::WritesArguments => {
            let length = objects.string_length(memory, string);
            if let Some((value, length)) = call.result.zip(length)
                && matches!(body.values[value].definition, Definition::Arbitrary { .. })
            {
                let bits = state.registers.get(value).bits();
                state.registers.set(value, Datum::exactly(bits, length));
            }
        }
        _ if call.effects < Effects::WritesArguments => {}
        ("memcpy" | "memmove", [to, from, length, ..]) if is_plain => {
            objects.copy(memory, to, from, length);
        }
        ("memset", [to, byte, length, ..]) if is_plain => objects.set(memory, to, byte, length),
        // These may write through pointers that they are not given directly.
        ("strtok" | "vprintf" | "vfprintf" | "vsprintf" | "vsnprintf", _) => memory.forget_all(),
        _ if intrinsic.is_some() && call.effects == Effects::Any => memory.forget_all(),
        _ => {
            for (&value, argument) in call.arguments.iter().zip(arguments) {
                match body.values[value].ty {
                    Type::Pointer(_) => objects.scramble(memory, argument, None),
                    Type::Other => memory.forget_all(),
                    Type::Integer(_) | Type::Float => {}
                }
            }
        }
    }
}
