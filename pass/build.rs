//! Builds the C++ shim against the LLVM that the frontend found, and links no LLVM: the host has one.

use std::{env, process::Command};

fn main() {
    let config = env::var("DEP_LOOPRANK_FRONTEND_LLVM_CONFIG").expect("set by the frontend");
    let flags = Command::new(config).arg("--cxxflags").output();
    let flags = flags.expect("the frontend has run llvm-config").stdout;
    let mut build = cc::Build::new();
    for flag in String::from_utf8_lossy(&flags).split_whitespace() {
        // As system headers, LLVM's own warnings stay quiet.
        build.flag(
            flag.strip_prefix("-I")
                .map_or(flag.into(), |dir| format!("-isystem{dir}")),
        );
    }
    println!("cargo:rerun-if-changed=shim");
    build.cpp(true).debug(false).define("NDEBUG", None);
    build.files(
        ["counters", "diagnostics", "loops", "registration"].map(|name| format!("shim/{name}.cpp")),
    );
    build.compile("looprank_pass_shim");
}
