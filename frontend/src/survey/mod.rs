//! What is true of a module's functions and globals, read from the IR before any clean-up.

mod calls;
mod constants;
mod effects;
mod functions;
mod globals;
mod members;
mod optimisation;
mod pointers;
mod records;
mod start;
mod summaries;
mod symbols;
mod writes;

pub use calls::{is_barrier, returns_twice};
pub use constants::Range;
pub use functions::FunctionFacts;
pub use globals::GlobalFacts;
pub use members::{Member, Typing};
pub use pointers::{Object, PointerUse, Pointers, Target, is_slot};
pub use records::Records;
pub use symbols::{find_entry, function_name, global_name};
pub use writes::{Write, Writes};

use crate::{
    Settings,
    llvm::{Layout, Module, Value},
};
use looprank_cfg::program::{FunctionId, GlobalId, IndexVec};
use optimisation::{has_inferred_attributes, has_slot};
use rustc_hash::FxHashMap;

pub struct Survey {
    pub layout: Layout,
    pub is_whole_program: bool,
    pub functions: IndexVec<FunctionId, FunctionFacts>,
    pub globals: IndexVec<GlobalId, GlobalFacts>,
    pub records: Records,
    /// Callees come before their callers, except within a recursion.
    pub bottom_up: Vec<FunctionId>,
    /// The function that a run starts with, if every global still has its initial value then.
    pub fresh_start: Option<FunctionId>,
    /// The program is whole, and its target rounds each floating-point result to its type.
    pub computes_floats: bool,
    /// What functions that may write anything write if one argument is zero.
    cases: FxHashMap<summaries::Case, Writes>,
    function_ids: FxHashMap<Value, FunctionId>,
    global_ids: FxHashMap<Value, GlobalId>,
}

impl Survey {
    pub fn new(module: Module, settings: &Settings) -> Self {
        let whole = settings.entry.is_some();
        let layout = module.layout();
        let mut survey = Self {
            layout,
            functions: module
                .functions()
                .map(|function| FunctionFacts::new(function, whole))
                .collect(),
            globals: module
                .globals()
                .map(|global| GlobalFacts::new(global, layout, whole))
                .collect(),
            is_whole_program: whole,
            records: Records::default(),
            bottom_up: Vec::new(),
            fresh_start: None,
            computes_floats: whole && !module.may_keep_excess_precision(),
            cases: FxHashMap::default(),
            function_ids: FxHashMap::default(),
            global_ids: FxHashMap::default(),
        };
        survey.adopt(module);
        // One function's slots speak for the others, unless an optimiser has left its traces.
        let has_slots = |facts: &FunctionFacts| {
            facts.from_source
                && !facts.original.has_attribute("optnone")
                && has_slot(facts.original)
        };
        if survey.functions.iter().any(has_slots)
            && !module.functions().any(Value::is_locally_unnamed)
        {
            for facts in &mut survey.functions {
                facts.from_source =
                    facts.defined && !has_inferred_attributes(facts.original) || facts.from_source;
            }
        }
        let flows: IndexVec<FunctionId, _> = survey
            .functions
            .indices()
            .map(|id| survey.scan(id))
            .collect();
        if let Some(entry) = settings
            .entry
            .as_deref()
            .and_then(|name| find_entry(module, name))
        {
            let id = survey.function_ids[&entry];
            let constructors = module.globals().any(|global| {
                global.name() == "llvm.global_ctors"
                    || (global.has_section() && global.content_type().is_pointer())
            });

            survey.fresh_start = (!entry.is_used() && !constructors).then_some(id);
            survey.functions[id].has_unknown_callers = true;
        }
        let groups = survey.recursion_groups();
        let mut pointers = Pointers::default();
        for &id in groups.iter().flatten() {
            let facts = &survey.functions[id];
            if facts.defined && !facts.interposable {
                let parameters = facts.original.parameters();
                let uses = parameters
                    .map(|parameter| pointers.uses(&survey, parameter))
                    .collect();
                survey.functions[id].parameters = uses;
            }
        }
        for id in survey.globals.indices() {
            survey.inspect_global(id, &mut pointers, whole);
        }
        for group in &groups {
            survey.summarise_writes(group, &flows, &mut pointers);
            survey.summarise_effects(group, &mut pointers);
        }
        survey.bottom_up = groups.into_iter().flatten().collect();
        survey
    }

    /// Makes the functions and globals of this module, or of a copy of it, known by their numbers.
    pub fn adopt(&mut self, module: Module) {
        self.function_ids
            .extend(module.functions().zip(self.functions.indices()));
        self.global_ids
            .extend(module.globals().zip(self.globals.indices()));
    }

    pub fn function_id(&self, function: Value) -> Option<FunctionId> {
        self.function_ids.get(&function).copied()
    }

    pub fn global_id(&self, global: Value) -> Option<GlobalId> {
        self.global_ids.get(&global).copied()
    }
}
