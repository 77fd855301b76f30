//! The whole way for one module: survey it, choose functions, clean them up, translate them.

mod map;
mod needs;

use crate::{
    FunctionMap, ModuleMap, Settings, Times, Translation,
    clean::Cleaner,
    library,
    llvm::{Module, ModuleCopy},
    source_loops::{self, MarkedLoops},
    survey::{self, FunctionFacts, Survey},
    translate::{Declarations, Shared},
};
use looprank_cfg::program::*;
use map::{Originals, function_map};
use needs::{Need, needs};
use std::{panic::AssertUnwindSafe, time::Instant};

/// In instructions. SQLite's interpreter loop has about 25,000.
const LARGEST_FUNCTION: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    InPlace,
    OnCopy,
}

pub fn translate(module: Module, settings: &Settings, mode: Mode) -> (Translation, ModuleMap) {
    let mut times = Times::default();
    let mut clock = Instant::now();
    let mut lap = || std::mem::replace(&mut clock, Instant::now()).elapsed();
    let mut survey = Survey::new(module, settings);
    let needs = needs(&survey, settings);
    let entry = settings.entry.as_deref();
    let entry = entry.and_then(|name| survey.function_id(survey::find_entry(module, name)?));
    let start = entry.map(|entry| survey.start(entry));
    times.translation += lap();

    let copy = (mode == Mode::OnCopy).then(|| ModuleCopy::new(module));
    let working = copy.as_ref().map_or(module, |copy| copy.module);
    survey.adopt(working);
    let functions: IndexVec<FunctionId, _> = working.functions().collect();
    times.reading += lap();

    let mut cleaner = Cleaner::new(working, &survey);
    let mut shared = Shared::new(&survey, cleaner.junk);
    let mut program = Program {
        functions: survey
            .functions
            .iter()
            .map(|facts| describe(facts, &mut shared))
            .collect(),
        globals: survey
            .globals
            .iter()
            .map(|facts| Global {
                name: survey::global_name(facts.original),
                size: facts.size,
                constant: facts.constant,
                tables: Vec::new(),
                thread_local: facts.original.is_thread_local(),
            })
            .collect(),
        start,
    };
    let mut map: ModuleMap = survey
        .functions
        .iter()
        .map(|facts| FunctionMap::empty(facts.original.0))
        .collect();
    times.translation += lap();

    for &id in survey
        .bottom_up
        .iter()
        .filter(|&&id| needs[id] != Need::Nothing)
    {
        let (facts, function) = (&survey.functions[id], functions[id]);
        if let Some(copy) = &copy {
            copy.define(facts.original);
        }
        let loops = if facts.has_loop {
            source_loops::find(function, facts.from_source, settings.finite_loops)
        } else {
            MarkedLoops::default()
        };
        let originals = (mode == Mode::OnCopy && needs[id] == Need::Translation)
            .then(|| Originals::new(facts, function, settings));
        times.reading += lap();
        let attempt = AssertUnwindSafe(|| {
            let declarations = settings.schedule.then(|| Declarations::of(function));
            let borrowed = cleaner.clean(id, function, &loops);
            times.clean_up += lap();
            (needs[id] == Need::Translation).then(|| {
                let mut translated = shared.translate(id, function, &loops, declarations);
                borrowed.mark(&mut translated.body, &translated.blocks.raw);
                translated
            })
        });
        let outcome = match facts.size > LARGEST_FUNCTION {
            true => Err(format!(
                "the function has more than {LARGEST_FUNCTION} instructions"
            )),
            false => std::panic::catch_unwind(attempt)
                .map_err(|_| "an internal error in the translation of the function".to_owned()),
        };
        match outcome {
            Ok(None) => {}
            Ok(Some(translated)) => {
                map[id] = function_map(facts.original, &translated, originals);
                install(&mut program.functions[id], translated.body);
            }
            Err(reason) => {
                let mut loops: Vec<_> = loops
                    .values()
                    .map(|marked| shared.place(marked.start?))
                    .collect();
                loops.sort();
                loops.resize(loops.len().max(facts.has_loop.into()), None);
                program.functions[id].implementation = Implementation::Refused { reason, loops };
            }
        }
        times.translation += lap();
        // While it is still in the cache, and so that its memory serves the next one.
        if copy.is_some() && !cleaner.may_inline(id, function) {
            function.erase_body();
        }
    }
    for (global, table) in shared.tables {
        program.globals[global].tables.push(table);
    }
    for intrinsic in shared.added_functions {
        let name = intrinsic.name().into_owned();
        let implementation = Implementation::Library;
        program.functions.push(Function {
            symbol: name.clone(),
            name,
            implementation,
            ..Function::default()
        });
        map.push(FunctionMap::empty(if copy.is_some() {
            std::ptr::null_mut()
        } else {
            intrinsic.0
        }));
    }
    if copy.is_none() {
        cleaner.finish(functions.into_iter());
    } else {
        drop((cleaner, copy));
    }
    times.clean_up += lap();
    (Translation { program, times }, map)
}

/// The function without a body.
fn describe(facts: &FunctionFacts, shared: &mut Shared) -> Function {
    let symbol = facts.original.name().into_owned();
    let is_library = || {
        symbol.starts_with("llvm.")
            || library::routine(&symbol).is_some()
            || library::returns_or_leaves(&symbol)
    };
    Function {
        name: survey::function_name(facts.original),
        place: facts
            .original
            .debug_info()
            .and_then(|description| shared.declaration(description)),
        implementation: match facts.defined {
            true => Implementation::LoopFree,
            false if is_library() => Implementation::Library,
            false => Implementation::External,
        },
        symbol,
        callees: facts.callees.clone(),
        calls_indirectly: facts.calls_indirectly,
        may_stop: facts.may_stop,
        interposable: facts.interposable,
        has_unknown_callers: facts.has_unknown_callers,
    }
}

/// Inlining changes what a function calls.
fn install(function: &mut Function, body: Body) {
    let statements = body.blocks.iter().flat_map(|block| &block.statements);
    let callees: Vec<_> = statements
        .filter_map(|statement| {
            if let Statement::Call(call) = statement {
                Some(call.callee)
            } else {
                None
            }
        })
        .collect();
    function.calls_indirectly = callees.contains(&None);
    function.callees = callees.into_iter().flatten().collect();
    function.callees.extend(&body.borrowed_from);
    function.callees.sort_unstable();
    function.callees.dedup();
    function.implementation = Implementation::Body(Box::new(body));
}
