//! Many programs in one C file: analysed once, compiled once, and run on all their inputs.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use tempfile::TempDir;

use super::inputs::Input;
use super::program::{Placed, Program};
use crate::process;
use crate::tools::clang;

const PRELUDE: &str = include_str!("prelude.h");
const RUNTIME: &str = include_str!("runtime.c");

/// A left shift that overflows is left out: LLVM defines it, so looprank must get it right.
const TRAPS: [&str; 2] = [
    "-fsanitize=signed-integer-overflow,integer-divide-by-zero,shift-exponent,array-bounds,\
     unreachable,builtin",
    "-fsanitize-trap=all",
];

/// A folder with the prelude and the compiled runtime.
pub struct Runtime(TempDir);

pub struct Batch<'a> {
    pub programs: &'a [Program],
    /// For each program, its functions.
    pub placed: Vec<Vec<Placed>>,
    pub text: String,
    whole: bool,
}

/// A line of the runtime's output, which `runtime.c` describes.
pub enum Event {
    Entry(Span),
    Loop { line: u32, most: u64, total: u64 },
    Call(Span),
}

/// One entry of a loop, or one call of a function.
pub struct Span {
    pub line: u32,
    pub iterations: u64,
    pub endless: bool,
    pub values: Vec<i128>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Returned,
    Cut,
    Undefined,
}

pub struct Run {
    pub events: Vec<Event>,
    pub end: End,
}

impl Runtime {
    pub fn build() -> Result<Self> {
        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join("prelude.h"), PRELUDE)?;
        fs::write(folder.path().join("runtime.c"), RUNTIME)?;
        let flags = ["-O2", "-fno-strict-aliasing", "-c", "runtime.c"];
        process::succeed(clang().current_dir(&folder).args(flags))?;
        Ok(Self(folder))
    }
}

impl<'a> Batch<'a> {
    /// With `whole`, a function `root` calls each program on constants.
    pub fn new(programs: &'a [Program], whole: bool) -> Self {
        let mut text = PRELUDE.to_owned();
        let mut line = 1 + text.lines().count() as u32;
        let (mut placed, mut cases, mut callers) = (Vec::new(), String::new(), String::new());
        for (slot, program) in programs.iter().enumerate() {
            let (code, functions) = program.text(slot, line);
            line += code.lines().count() as u32;
            text += &code;
            placed.push(functions);
            let call = if whole {
                let call = Input::of_whole_program(program)[0].as_call(slot, program);
                let _ = writeln!(cases, "  case {slot}: {call} break;");
                format!("root({slot})")
            } else {
                let parameters = program.functions[0].parameters().into_iter();
                let arguments: Vec<_> = parameters.map(|(_, name)| format!("in->{name}")).collect();
                format!("f{slot}({})", arguments.join(", "))
            };
            let _ = writeln!(
                callers,
                "void run{slot}(const struct arguments *in) {{ {call}; }}"
            );
        }
        if whole {
            let _ = writeln!(
                text,
                "void root(int which) {{ switch (which) {{\n{cases}}} }}"
            );
        }
        let table: String = (0..programs.len()).map(|k| format!("run{k}, ")).collect();
        let _ = writeln!(
            text,
            "#ifdef RUN\n{callers}void (*const programs[])(const struct arguments *) = {{{table}}};\n\
             const int whole_programs = {};\n#endif",
            u8::from(whole)
        );
        Self {
            programs,
            placed,
            text,
            whole,
        }
    }

    pub fn inputs(&self, slot: usize) -> Vec<Input> {
        match self.whole {
            true => Input::of_whole_program(&self.programs[slot]),
            false => Input::sample(&self.programs[slot]),
        }
    }

    /// Compiles `source`, which holds this batch's text, and runs each program on its inputs.
    pub fn run(
        &self,
        source: &Path,
        runtime: &Runtime,
        inputs: &[(usize, Input)],
    ) -> Result<Vec<Run>> {
        let (binary, input_file) = (source.with_extension("exe"), source.with_extension("in"));
        let mut compile = clang();
        compile.args(["-w", "-DRUN"]).args(TRAPS).arg(source);
        compile.arg(runtime.0.path().join("runtime.o"));
        process::succeed(compile.arg("-o").arg(&binary))?;
        let encoded =
            (inputs.iter()).map(|(slot, input)| input.encoded(*slot, &self.programs[*slot]));
        fs::write(&input_file, encoded.collect::<Vec<_>>().concat())?;
        let output = process::succeed(std::process::Command::new(binary).arg(input_file))?;
        let runs = read_runs(&output.stdout)?;
        ensure!(runs.len() == inputs.len(), "some runs left no trace");
        Ok(runs)
    }
}

fn read_runs(output: &str) -> Result<Vec<Run>> {
    let (mut runs, mut events) = (Vec::new(), Vec::new());
    for text in output.lines() {
        let (kind, rest) = text
            .split_once(' ')
            .context("a run printed a broken line")?;
        if kind == "end" {
            let end = match rest {
                "returned" => End::Returned,
                "cut" => End::Cut,
                _ => End::Undefined,
            };
            let events = std::mem::take(&mut events);
            runs.push(Run { events, end });
            continue;
        }
        let numbers = rest
            .split(' ')
            .map(str::parse)
            .collect::<Result<Vec<i128>, _>>()?;
        let [line, first, second, values @ ..] = &numbers[..] else {
            bail!("a run printed `{text}`");
        };
        let (line, first, second) = (*line as u32, *first as u64, *second as u64);
        let span = || Span {
            line,
            iterations: first,
            endless: second != 0,
            values: values.to_vec(),
        };
        events.push(match kind {
            "entry" => Event::Entry(span()),
            "call" => Event::Call(span()),
            _ => Event::Loop {
                line,
                most: first,
                total: second,
            },
        });
    }
    Ok(runs)
}
