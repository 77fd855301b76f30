//! IR that the user hands in, which unlike clang's may be corrupt.
//!
//! LLVM's readers abort, crash, spin or ask for all memory on some malformed input, so a child
//! process reads each file first.

use std::env;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};
use looprank_frontend::Input;
use rustix::process::{Resource, Rlimit, Signal, getrlimit, setrlimit};

use crate::Status;
use crate::io::{self, limit};

/// The child's memory is capped at this, plus [`MEMORY_PER_BYTE`] for each byte of the file.
const BASE_MEMORY: u64 = 1 << 30;
const MEMORY_PER_BYTE: u64 = 200;
/// Address space that the allocator sets aside at the start, which the cap counts too.
const ALLOCATOR_RESERVE: u64 = 1 << 30;
/// Its CPU time is capped at this, plus a second for each [`BYTES_PER_SECOND`] of the file.
const BASE_SECONDS: u64 = 10;
const BYTES_PER_SECOND: u64 = 256 << 10;

/// The file's content, once LLVM has survived reading it.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = io::read_bytes(path, limit::IR)?;
    let is_bitcode = bytes.starts_with(b"BC\xc0\xde") || bytes.starts_with(b"\xde\xc0\x17\x0b");
    if !is_bitcode {
        bytes = io::decode(&bytes).into_owned().into_bytes();
    }
    if bytes.trim_ascii().is_empty() {
        bail!("the file is empty");
    }
    verify(&bytes)?;
    Ok(bytes)
}

fn verify(bytes: &[u8]) -> Result<()> {
    let mut child = env::current_exe()
        .and_then(|looprank| {
            Command::new(looprank)
                .arg("verify-ir")
                // Printing a backtrace when memory has run out can deadlock.
                .env("RUST_BACKTRACE", "0")
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
        })
        .context("cannot start a process to read the IR")?;
    // A child that dies early closes the pipe, and its status tells more than that error would.
    let _ = child.stdin.take().map(|mut pipe| pipe.write_all(bytes));
    let output = child.wait_with_output()?;
    match output.status.success() {
        true => Ok(()),
        false if output.status.signal() == Some(Signal::XCPU.as_raw()) => bail!(
            "the IR is corrupt or too tangled: LLVM's reader did not finish within the limit of {} s of CPU time",
            cpu_seconds(bytes)
        ),
        false if output.stdout.is_empty() => bail!(
            "the IR is corrupt or nested too deeply: LLVM's reader stopped with {}",
            output.status
        ),
        false => bail!("{}", String::from_utf8_lossy(&output.stdout)),
    }
}

fn cpu_seconds(bytes: &[u8]) -> u64 {
    let wanted = BASE_SECONDS + bytes.len() as u64 / BYTES_PER_SECOND;
    wanted.min(getrlimit(Resource::Cpu).current.unwrap_or(wanted))
}

/// The child's side: prints what is wrong with the IR on standard input, if anything.
pub fn verify_standard_input() -> Result<Status> {
    let bytes = io::read_bytes(Path::new("-"), limit::IR)?;
    lower(Resource::Core, 0);
    lower(Resource::Cpu, cpu_seconds(&bytes));
    lower(
        Resource::Data,
        ALLOCATOR_RESERVE + BASE_MEMORY + MEMORY_PER_BYTE * bytes.len() as u64,
    );
    let input = Input {
        name: "-",
        bytes: &bytes,
    };
    match looprank_frontend::verify(input) {
        Ok(()) => Ok(Status::Success),
        Err(error) => io::emit(None, error.message).map(|()| Status::BadInput),
    }
}

fn lower(resource: Resource, to: u64) {
    let limit = getrlimit(resource);
    let current = Some(limit.current.map_or(to, |current| current.min(to)));
    let _ = setrlimit(resource, Rlimit { current, ..limit });
}
