use looprank_cfg::program::*;
use looprank_frontend::{Input, LLVM_MAJOR, Settings, read};
use std::{
    io::Write,
    process::{Command, Stdio},
};

/// Unoptimised IR with type tags, as the command and the plugin see it.
pub const TYPED: &str = "-g -O1 -Xclang -disable-llvm-passes";

pub fn run(tool: &str, flags: &str, input: &[u8]) -> Vec<u8> {
    let mut command = Command::new(format!("{tool}-{LLVM_MAJOR}"));
    command
        .args(flags.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut child = command
        .spawn()
        .unwrap_or_else(|error| panic!("{tool}-{LLVM_MAJOR}: {error}"));
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{tool} {flags} failed");
    output.stdout
}

pub fn bitcode(source: &str, flags: &str) -> Vec<u8> {
    run(
        "clang",
        &format!("-w -xc {flags} -c -emit-llvm -o - -"),
        source.as_bytes(),
    )
}

pub fn translate_with(ir: &[u8], settings: &Settings) -> Program {
    let program = read(
        &[Input {
            name: "test",
            bytes: ir,
        }],
        settings,
    )
    .unwrap()
    .program;
    crate::well_formed::check(&program);
    program
}

pub fn translate(ir: &[u8]) -> Program {
    translate_with(
        ir,
        &Settings {
            all_functions: true,
            ..Settings::default()
        },
    )
}

pub fn compile(source: &str, flags: &str) -> Program {
    translate(&bitcode(source, flags))
}

pub fn function<'a>(program: &'a Program, name: &str) -> &'a Function {
    let found = program
        .functions
        .iter()
        .find(|function| function.name == name);
    found.unwrap_or_else(|| panic!("no function {name}"))
}

pub fn body<'a>(program: &'a Program, name: &str) -> &'a Body {
    function(program, name)
        .body()
        .unwrap_or_else(|| panic!("{name} has no body"))
}

pub fn returned(body: &Body) -> ValueId {
    let result = |block: &Block| {
        if let Terminator::Return(result) = block.terminator {
            result
        } else {
            None
        }
    };
    body.blocks.iter().find_map(result).expect("a result")
}

pub fn result<'a>(program: &'a Program, name: &str) -> &'a Definition {
    let body = body(program, name);
    &body.values[returned(body)].definition
}

pub fn source_loops(body: &Body) -> Vec<&SourceLoop> {
    body.blocks
        .iter()
        .filter_map(|block| block.source_loop.as_ref())
        .collect()
}
