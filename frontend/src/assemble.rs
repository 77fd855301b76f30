//! The whole way for one module: survey it, choose functions, clean them up, translate them.

use crate::{
    FunctionMap, ModuleMap, Settings, Times, Translation,
    clean::{self, Cleaner},
    library,
    llvm::{self, Module, ModuleCopy, Opcode, Watch},
    source_loops::{self, MarkedLoops},
    survey::{self, FunctionFacts, Survey},
    translate::{Declarations, Shared, Translated},
};
use looprank_cfg::program::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{panic::AssertUnwindSafe, time::Instant};

/// In instructions. SQLite's interpreter loop has about 25,000.
const LARGEST_FUNCTION: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    InPlace,
    OnCopy,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Nothing,
    /// Only to be inlined.
    CleanUp,
    Translation,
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

/// A function is translated if it repeats, or if one with a loop uses its result.
fn needs(survey: &Survey, settings: &Settings) -> IndexVec<FunctionId, Need> {
    let all = settings.all_functions || settings.schedule || settings.entry.is_some();
    let first = |facts: &FunctionFacts| {
        if facts.defined && (all || facts.repeats) {
            Need::Translation
        } else {
            Need::Nothing
        }
    };
    let mut needs: IndexVec<FunctionId, _> = survey.functions.iter().map(first).collect();
    let mut consulted = FxHashSet::default();
    for &id in survey.bottom_up.iter().rev() {
        let facts = &survey.functions[id];
        if facts.has_loop || facts.recursive || consulted.contains(&id) {
            for &callee in &facts.consulted {
                let callee_facts = &survey.functions[callee];
                let is_integer = callee_facts
                    .original
                    .content_type()
                    .result()
                    .integer_bits()
                    .is_some();
                if callee_facts.defined && is_integer && consulted.insert(callee) {
                    needs[callee] = Need::Translation;
                }
            }
        }
        if needs[id] != Need::Nothing {
            for &callee in facts
                .callees
                .iter()
                .filter(|&&callee| clean::is_candidate(&survey.functions[callee]))
            {
                needs[callee] = needs[callee].max(Need::CleanUp);
            }
        }
    }
    needs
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
    function.implementation = Implementation::Body(body);
}

/// What the blocks and instructions of a copied function are copies of.
struct Originals {
    blocks: FxHashMap<llvm::BasicBlock, llvm::BasicBlock>,
    instructions: Vec<(Watch, llvm::Value)>,
}

impl Originals {
    fn new(facts: &FunctionFacts, copy: llvm::Value, settings: &Settings) -> Self {
        let original = facts.original;
        Self {
            blocks: copy.blocks().zip(original.blocks()).collect(),
            instructions: match settings.schedule {
                true => Self::watch_instructions(original, copy),
                false => Vec::new(),
            },
        }
    }

    fn watch_instructions(original: llvm::Value, copy: llvm::Value) -> Vec<(Watch, llvm::Value)> {
        let is_slot = |&local: &llvm::Value| local.is(Opcode::LLVMAlloca) && survey::is_slot(local);
        let slots: FxHashSet<_> = copy.entry().instructions().filter(is_slot).collect();
        let may_stay = |instruction: llvm::Value| match instruction.opcode() {
            Some(Opcode::LLVMLoad) => !slots.contains(&instruction.operand(0)),
            Some(Opcode::LLVMStore) => !slots.contains(&instruction.operand(1)),
            Some(Opcode::LLVMAtomicRMW | Opcode::LLVMAtomicCmpXchg) => true,
            _ => instruction.is_call() && !library::is_annotation(instruction),
        };
        let pairs = copy
            .instructions()
            .zip(original.instructions())
            .filter(|pair| may_stay(pair.0));
        pairs
            .map(|(copy, original)| (Watch::new(copy), original))
            .collect()
    }
}

fn function_map(
    function: llvm::Value,
    translated: &Translated,
    originals: Option<Originals>,
) -> FunctionMap {
    let (blocks, instructions) = originals.map_or((None, None), |originals| {
        let survivors = originals
            .instructions
            .into_iter()
            .filter_map(|(watch, original)| Some((watch.survivor()?, original)));
        (
            Some(originals.blocks),
            Some(survivors.collect::<FxHashMap<_, _>>()),
        )
    });
    let block = |block: &llvm::BasicBlock| {
        Some(
            blocks
                .as_ref()
                .map_or(Some(block), |blocks| blocks.get(block))?
                .0,
        )
    };
    let instruction = |entry: &Option<llvm::Value>| {
        let instruction = entry.as_ref()?;
        Some(
            instructions
                .as_ref()
                .map_or(Some(instruction), |originals| originals.get(instruction))?
                .0,
        )
    };
    FunctionMap {
        function: function.0,
        blocks: translated.blocks.iter().map(block).collect(),
        statements: translated
            .statements
            .iter()
            .map(|entries| entries.iter().map(instruction).collect())
            .collect(),
        values: translated
            .values
            .iter()
            .filter(|_| blocks.is_none())
            .map(|value| value.map(|value| value.0))
            .collect(),
    }
}
