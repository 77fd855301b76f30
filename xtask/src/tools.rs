//! Where the programs under test and LLVM's tools are.

use std::path::{Path, PathBuf, absolute};
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Above any honest run; it only keeps a hang from stalling a whole benchmark.
const CPU_SECONDS_LIMIT: u32 = 600;

pub struct Tools {
    looprank: PathBuf,
    pub(crate) cache: PathBuf,
}

impl Tools {
    /// Builds the command and the plugin, unless `looprank` names a build.
    pub fn find(looprank: Option<PathBuf>, cache: Option<PathBuf>) -> Result<Self> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"))
            .parent()
            .context("xtask is outside the workspace")?;
        let target = root.join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()));
        let looprank = match looprank {
            Some(path) => absolute(path)?,
            None => {
                let built = cargo()
                    .current_dir(root)
                    .args("build --release -p looprank -p looprank-pass".split(' '))
                    .status()?;
                ensure!(built.success(), "the release build failed");
                target.join("release/looprank")
            }
        };
        ensure!(looprank.is_file(), "{}: no such file", looprank.display());
        let cache = absolute(cache.unwrap_or(target.join("corpus")))?;
        Ok(Self { looprank, cache })
    }

    pub(crate) fn looprank(&self) -> Command {
        self.looprank_within(CPU_SECONDS_LIMIT)
    }

    /// Has this run of clang use the plugin that lies beside the command.
    pub(crate) fn load_plugin(&self, clang: &mut Command, parameters: &str) {
        let plugin = self.looprank.with_file_name("liblooprank_pass.so");
        clang.arg(format!("-fpass-plugin={}", plugin.display()));
        clang.env("LOOPRANK_OPTIONS", parameters);
    }

    pub(crate) fn looprank_within(&self, cpu_seconds: u32) -> Command {
        let mut command = Command::new("prlimit");
        command
            .args([&format!("--cpu={cpu_seconds}"), "--core=0"])
            .arg(&self.looprank);
        command
    }
}

pub(crate) fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

pub(crate) fn clang() -> Command {
    llvm_tool("clang")
}

pub(crate) fn opt() -> Command {
    llvm_tool("opt")
}

/// Chosen as in the end-to-end tests: by `LOOPRANK_LLVM` and `LLVM_SYS_221_PREFIX` or its like.
pub(crate) fn llvm_tool(name: &str) -> Command {
    let major = std::env::var("LOOPRANK_LLVM").unwrap_or("22".into());
    Command::new(match std::env::var(format!("LLVM_SYS_{major}1_PREFIX")) {
        Ok(prefix) => format!("{prefix}/bin/{name}"),
        Err(_) => format!("{name}-{major}"),
    })
}
