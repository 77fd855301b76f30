//! Finds LLVM, builds the C++ shim, and tells dependents' build scripts about both.
//!
//! They get `DEP_LOOPRANK_FRONTEND_LLVM_CONFIG`, `..._LLVM_MAJOR` and `..._LINK_ARGS`. A program
//! passes each word of the last to `cargo:rustc-link-arg`; the plugin must not,
//! since its host has loaded LLVM already.

use std::{env, fs, path::PathBuf, process::Command};

fn main() {
    let major = match (cfg!(feature = "llvm22"), cfg!(feature = "llvm19")) {
        (true, false) => 22,
        (false, true) => 19,
        _ => fail("enable one of the features `llvm22` (the default) and `llvm19`"),
    };
    let config = find_llvm_config(major);
    let ask = |flag: &str| {
        query(&config, flag).unwrap_or_else(|| fail(&format!("`{config} {flag}` failed")))
    };
    let include = ask("--includedir");
    if !PathBuf::from(&include).join("llvm/IR/Module.h").exists() {
        fail(&format!(
            "LLVM {major}'s headers are not in {include}: install llvm-{major}-dev"
        ));
    }
    build_shim(&include, &ask("--cxxflags"));

    let directory = ask("--libdir");
    let mut link = vec![format!("-L{directory}"), format!("-Wl,-rpath,{directory}")];
    link.extend(ask("--libs").split_whitespace().map(String::from));
    link.extend(ask("--system-libs").split_whitespace().map(String::from));
    for argument in &link {
        println!("cargo:rustc-link-arg={argument}");
    }
    println!("cargo:link_args={}", link.join(" "));
    println!("cargo:llvm_config={config}");
    println!("cargo:llvm_major={major}");
}

fn build_shim(include: &str, flags: &str) {
    println!("cargo:rerun-if-changed=shim");
    let mut sources: Vec<_> = fs::read_dir("shim")
        .expect("the shim's folder")
        .map(|entry| entry.expect("a file of the shim").path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "cpp"))
        .collect();
    sources.sort();
    let mut build = cc::Build::new();
    // As system headers, LLVM's own warnings stay quiet.
    build.cpp(true).flag("-isystem").flag(include);
    for flag in flags.split_whitespace() {
        if !flag.starts_with("-I") {
            build.flag(flag);
        }
    }
    build.debug(false).define("NDEBUG", None).files(sources);
    build.compile("looprank_frontend_shim");
}

fn find_llvm_config(major: u32) -> String {
    let variable = format!("LLVM_SYS_{major}1_PREFIX");
    println!("cargo:rerun-if-env-changed={variable}");
    let candidates = match env::var(&variable) {
        Ok(prefix) => vec![format!("{prefix}/bin/llvm-config")],
        Err(_) => vec![
            format!("llvm-config-{major}"),
            format!("/usr/lib/llvm-{major}/bin/llvm-config"),
            "llvm-config".to_owned(),
        ],
    };
    let mut found = String::new();
    for candidate in candidates {
        match query(&candidate, "--version") {
            Some(version) if version.starts_with(&format!("{major}.")) => return candidate,
            Some(version) => found = format!(" (`{candidate}` is LLVM {version})"),
            None => {}
        }
    }
    fail(&format!(
        "looprank needs LLVM {major}, which was not found{found}. On Debian, run \
         `apt install llvm-{major}-dev clang-{major}`; or set {variable} to where it is installed."
    ))
}

fn query(config: &str, flag: &str) -> Option<String> {
    let output = Command::new(config).arg(flag).output().ok()?;
    let text = String::from_utf8_lossy(&output.stdout).trim().to_owned();
    output.status.success().then_some(text)
}

fn fail(message: &str) -> ! {
    eprintln!("error: {message}");
    std::process::exit(1)
}
