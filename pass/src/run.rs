//! One run of the pass over one module.

use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{env, thread};

use looprank_analysis::{Analysis, Effort, FunctionAnalysis, Options};
use looprank_cfg::program::Program;
use looprank_frontend::{FunctionMap, ModuleMap, Settings, translate_copy, translate_in_place};
use looprank_report::{FileReport, Report};

use crate::llvm::Module;
use crate::parameters::Parameters;
use crate::{annotate, host, instrument, json, parallel, remarks};

const VARIABLE: &str = "LOOPRANK_OPTIONS";
pub const FAILURE: &str = "looprank failed on this file, which is a bug in looprank";

/// The host's own thread may have little stack left. Only the pages that are touched cost memory.
const STACK_SIZE: usize = 256 << 20;

/// How the pass came to run. Only the shim makes these.
#[repr(C)]
#[derive(Clone, Copy, PartialEq, Eq)]
#[expect(dead_code)]
pub enum Invocation {
    /// `print<looprank>`.
    Print,
    /// `looprank` in a pipeline's text.
    Named,
    /// At the start of a default pipeline, as under clang.
    PipelineStart,
}

/// What is known about a module, and where each part of it is.
pub struct Analysed {
    pub program: Program,
    analysis: Analysis,
    map: ModuleMap,
}

// SAFETY: the map's pointers are only carried back from the worker to the thread that waits for it.
unsafe impl Send for Analysed {}

impl Analysed {
    /// The functions that have loops.
    pub fn functions(&self) -> impl Iterator<Item = (&FunctionAnalysis, &FunctionMap)> {
        let functions = self.analysis.functions.iter();
        let with_loops = functions.filter(|function| !function.loops.is_empty());
        with_loops.map(|function| (function, &self.map[function.id]))
    }
}

/// Says whether the module changed.
pub fn run(module: &Module, invocation: Invocation, parameters: &[u8]) -> bool {
    let mut parameters = match read_parameters(invocation, parameters) {
        Ok(parameters) => parameters,
        Err(message) => {
            module.error(&message);
            return false;
        }
    };
    parameters.instrument &= !instrument::is_instrumented(module);
    let prints = invocation == Invocation::Print;
    let remarks = !prints && module.remarks_wanted();
    if !(prints || remarks || parameters.json.is_some() || parameters.changes_module()) {
        return false;
    }

    let analysed = analyse_on_worker(module, &parameters);
    if let Some(analysed) = &analysed {
        for (function, map) in analysed.functions() {
            if remarks {
                remarks::describe_loops(module, function, map);
            }
            if parameters.annotate {
                annotate::add_results(module, function, map);
            }
            if parameters.parallel {
                parallel::mark(
                    module,
                    &analysed.program.functions[function.id],
                    function,
                    map,
                );
            }
        }
        if parameters.instrument {
            instrument::add_counters(module, analysed);
        }
    }

    let report = report(module, analysed);
    if prints {
        print(&report);
    }
    if let Some(path) = &parameters.json
        && let Err(message) = json::write(&report, path)
    {
        module.error(&message);
    }
    parameters.changes_module()
}

fn read_parameters(invocation: Invocation, text: &[u8]) -> Result<Parameters, String> {
    let parse = |text| Parameters::parse(str::from_utf8(text).map_err(|_| "not valid UTF-8")?);
    match invocation {
        Invocation::PipelineStart => {
            let text = env::var_os(VARIABLE).unwrap_or_default();
            parse(text.as_bytes()).map_err(|message| format!("{VARIABLE}: {message}"))
        }
        Invocation::Named => Ok(Parameters {
            annotate: true,
            ..parse(text)?
        }),
        Invocation::Print => match parse(text)? {
            parameters if parameters.changes_module() => {
                Err("`print<looprank>` changes nothing; use `looprank<...>` for that".into())
            }
            parameters => Ok(parameters),
        },
    }
}

/// `None` after a panic that could not be put down to one loop.
fn analyse_on_worker(module: &Module, parameters: &Parameters) -> Option<Analysed> {
    let work = || analyse(module, parameters);
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_SIZE);
        match worker.spawn_scoped(scope, work) {
            Ok(worker) => worker.join().ok(),
            // The address space is capped.
            Err(_) => catch_unwind(AssertUnwindSafe(work)).ok(),
        }
    })
}

fn analyse(module: &Module, parameters: &Parameters) -> Analysed {
    let settings = Settings {
        schedule: parameters.schedule || parameters.parallel,
        finite_loops: host::has_flag("-ffinite-loops"),
        ..Settings::default()
    };
    // Counters need the very values that the bounds name, which exist only after the clean-up.
    let (translation, map) = match parameters.instrument {
        true => unsafe { translate_in_place(module.raw(), &settings) },
        false => unsafe { translate_copy(module.raw(), &settings) },
    };
    log::debug!("{:?}", translation.times);
    let options = Options {
        effort: match parameters.deep {
            true => Effort::Deep,
            false => Effort::Normal,
        },
        schedule: settings.schedule,
        ..Options::default()
    };
    Analysed {
        analysis: looprank_analysis::analyse(&translation.program, &options),
        program: translation.program,
        map,
    }
}

fn report(module: &Module, analysed: Option<Analysed>) -> Report {
    let path = module.source_name();
    let mut file = match analysed {
        Some(Analysed { analysis, .. }) => {
            let functions = analysis.functions.into_iter();
            FileReport::new(path, functions.map(|function| function.report).collect())
        }
        None => FileReport::failed(path, FAILURE),
    };
    let directory = env::current_dir().ok();
    file.directory = directory.map(|directory| directory.to_string_lossy().into_owned());
    Report::new(vec![file])
}

/// To standard error, as LLVM's own printers do: standard output may carry the IR.
fn print(report: &Report) {
    let mut stderr = std::io::stderr();
    for file in &report.files {
        if let Some(error) = &file.error {
            let _ = writeln!(stderr, "{}: error: {error}", file.path);
        }
    }
    let _ = stderr.write_all(report.to_text().as_bytes());
}
