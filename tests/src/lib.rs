//! Helpers for the end-to-end tests, which drive the real `opt`, `clang` and command.
//!
//! `LOOPRANK_LLVM` picks the LLVM, 22 by default. `LOOPRANK_BUILD` names a folder that holds the
//! command and the plugin; without it, the first test that needs them has Cargo build them.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::{env, fs, thread};

use serde_json::Value;
use tempfile::TempDir;

static BUILD: LazyLock<PathBuf> =
    LazyLock::new(|| env::var_os("LOOPRANK_BUILD").map_or_else(build, |dir| root().join(dir)));

/// Builds in this test binary's own profile, and gives the folder.
fn build() -> PathBuf {
    let test_binary = env::current_exe().unwrap();
    let folder = test_binary.ancestors().nth(2).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(root());
    cargo.args(["build", "-p", "looprank", "-p", "looprank-pass"]);
    if folder.ends_with("release") {
        cargo.arg("--release");
    }
    if llvm_major() == 19 {
        cargo.args(["--no-default-features", "--features", "llvm19"]);
    }
    // Build scripts that watch these would run again.
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            cargo.env_remove(&name);
        }
    }
    Outcome::of(&mut cargo, b"").success();
    folder.to_owned()
}

/// The repository's top folder.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn llvm_major() -> u32 {
    env::var("LOOPRANK_LLVM").map_or(22, |major| major.parse().unwrap())
}

pub fn looprank() -> PathBuf {
    BUILD.join("looprank")
}

pub fn plugin() -> PathBuf {
    BUILD.join("liblooprank_pass.so")
}

/// A program of the LLVM under test, such as `llvm-stress` or `FileCheck`.
pub fn llvm_tool(name: &str) -> PathBuf {
    let major = llvm_major();
    let prefix = env::var(format!("LLVM_SYS_{major}1_PREFIX"));
    Path::new(&prefix.unwrap_or(format!("/usr/lib/llvm-{major}"))).join(format!("bin/{name}"))
}

pub fn clang() -> PathBuf {
    llvm_tool("clang")
}

pub fn opt() -> PathBuf {
    llvm_tool("opt")
}

/// A temporary folder, in which programs run.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A sandbox that holds one file.
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, content);
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and makes its folders.
    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into_owned()
    }

    /// A command that runs here, untouched by the user's own settings.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("CLANG", clang());
        for name in ["LOOPRANK_OPTIONS", "RUST_LOG", "NO_COLOR", "MAKEFLAGS"] {
            command.env_remove(name);
        }
        command
    }

    #[track_caller]
    pub fn run(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Outcome {
        Outcome::of(self.command(program).args(arguments), b"")
    }

    #[track_caller]
    pub fn looprank(&self, arguments: &[&str]) -> Outcome {
        self.run(looprank(), arguments)
    }

    /// The JSON report of a run that must succeed.
    #[track_caller]
    pub fn report(&self, arguments: &[&str]) -> Value {
        let arguments = [&["--format", "json"], arguments].concat();
        self.looprank(&arguments).success().json()
    }
}

impl Default for Sandbox {
    fn default() -> Self {
        Self::new()
    }
}

/// Every loop of a JSON report, in order.
pub fn loops(report: &Value) -> Vec<&Value> {
    fn items<'a>(value: &'a Value, key: &str) -> std::slice::Iter<'a, Value> {
        value[key].as_array().unwrap().iter()
    }
    let functions = items(report, "files").flat_map(|file| items(file, "functions"));
    functions.flat_map(|f| items(f, "loops")).collect()
}

/// How a program ended, and what it printed.
#[derive(Debug)]
pub struct Outcome {
    /// `None` after a signal.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// Runs the command with `input` on its standard input.
    #[track_caller]
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        command.stdin(Stdio::piped());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = match command.spawn() {
            Ok(child) => child,
            Err(error) => panic!("cannot run {command:?}: {error}; `make deps` installs it"),
        };
        let mut pipe = child.stdin.take().unwrap();
        let output = thread::scope(|scope| {
            scope.spawn(move || pipe.write_all(input));
            child.wait_with_output().unwrap()
        });
        Self {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    #[track_caller]
    pub fn success(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard output holds `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "no {text:?} in\n{}",
            self.stdout
        );
        self
    }

    /// Asserts that standard error holds `text`.
    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "no {text:?} in\n{}",
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        match serde_json::from_str(&self.stdout) {
            Ok(value) => value,
            Err(error) => panic!("{error} in\n{}", self.stdout),
        }
    }
}
