//! What is true of a module's functions and globals, read from the IR before any clean-up.

mod constants;
mod effects;
mod members;
mod optimisation;
mod pointers;
mod records;
mod start;
mod summaries;
mod symbols;
mod writes;

pub use constants::Range;
pub use members::{Member, Typing};
pub use pointers::{Object, PointerUse, Pointers, Target, is_slot};
pub use records::Records;
pub use symbols::{find_entry, function_name, global_name};
pub use writes::{Write, Writes};

use crate::{
    Settings,
    flow::Flow,
    library::{self, Routine},
    llvm::{Layout, Module, Value},
};
use looprank_cfg::program::{Effects, FunctionId, GlobalId, IndexVec};
use optimisation::{has_inferred_attributes, has_slot, is_from_source};
use petgraph::graph::{DiGraph, NodeIndex};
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

#[derive(Clone)]
pub struct FunctionFacts {
    pub original: Value,
    pub defined: bool,
    pub interposable: bool,
    pub has_unknown_callers: bool,
    /// No optimiser has seen it, so its flags stand for undefined behaviour in the source.
    pub from_source: bool,
    /// It is C, compiled with strict aliasing.
    pub is_typed_c: bool,
    /// The parameters for which some call passes a literal zero.
    zero_arguments: Vec<u32>,
    /// In instructions.
    pub size: usize,
    pub has_loop: bool,
    pub calls_setjmp: bool,
    pub recursive: bool,
    /// It, or something that it calls, has a loop or recurses.
    pub repeats: bool,
    pub callees: Vec<FunctionId>,
    /// The callees whose result it uses.
    pub consulted: Vec<FunctionId>,
    pub calls_indirectly: bool,
    pub may_stop: bool,
    /// Empty until known.
    pub parameters: Vec<PointerUse>,
    /// What it may have written when it returns.
    pub writes: Writes,
    pub effects: Effects,
}

pub struct GlobalFacts {
    pub original: Value,
    pub size: Option<u64>,
    /// Its content when the program starts, if no other definition can replace it.
    pub initialiser: Option<Value>,
    pub constant: bool,
    /// A pointer that is not visibly derived from its name may point into it.
    pub exposed: bool,
    /// Of an integer to which only constants are stored.
    pub range: Option<Range>,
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

    /// A copy of the module declares what it does not define, so ask of the original.
    fn original(&self, function: Value) -> Value {
        self.function_id(function)
            .map_or(function, |id| self.functions[id].original)
    }

    /// The function that a call names, if arguments and parameters correspond.
    pub fn callee(&self, call: Value) -> Option<Value> {
        let function = call.called().without_alias();
        (function.is_function() && fits(call, self.original(function))).then_some(function)
    }

    /// The facts of the body that a call certainly runs.
    pub fn body_called(&self, call: Value) -> Option<&FunctionFacts> {
        let facts = &self.functions[self.function_id(self.callee(call)?)?];
        (facts.defined && !facts.interposable).then_some(facts)
    }

    pub fn routine_called(&self, call: Value) -> Option<Routine> {
        library::routine_called(call).filter(|_| self.original(call.called()).is_declaration())
    }

    fn scan(&mut self, id: FunctionId) -> Option<Flow> {
        let function = self.functions[id].original;
        if function.is_declaration() {
            return None;
        }
        let flow = Flow::new(function);
        let mut facts = self.functions[id].clone();
        for instruction in flow.blocks.iter().flat_map(|block| block.instructions()) {
            facts.size += 1;
            facts.may_stop |= may_stop(instruction);
            if !instruction.is_call() || library::is_annotation(instruction) {
                continue;
            }
            facts.calls_setjmp |= returns_twice(instruction);
            match self
                .callee(instruction)
                .and_then(|callee| self.function_ids.get(&callee))
            {
                Some(&callee) => {
                    facts.callees.push(callee);
                    facts
                        .consulted
                        .extend(instruction.is_used().then_some(callee));
                }
                None => facts.calls_indirectly |= !is_barrier(instruction),
            }
        }
        facts.callees.sort_unstable();
        facts.callees.dedup();
        facts.has_loop = flow.has_cycle();
        self.functions[id] = facts;
        Some(flow)
    }

    /// The call graph's strongly connected components, callees first.
    fn recursion_groups(&mut self) -> Vec<Vec<FunctionId>> {
        let mut graph = DiGraph::<(), ()>::new();
        for _ in &self.functions {
            graph.add_node(());
        }
        for (id, facts) in self.functions.iter_enumerated() {
            graph.extend_with_edges(facts.callees.iter().map(|callee| (id.raw(), callee.raw())));
        }
        let to_ids = |nodes: Vec<NodeIndex>| {
            nodes
                .iter()
                .map(|node| FunctionId::new(node.index()))
                .collect()
        };
        let groups: Vec<Vec<_>> = petgraph::algo::kosaraju_scc(&graph)
            .into_iter()
            .map(to_ids)
            .collect();
        for group in &groups {
            for &id in group {
                let facts = &self.functions[id];
                let recursive = group.len() > 1 || facts.callees.contains(&id);
                let repeats = recursive
                    || facts.has_loop
                    || facts.calls_setjmp
                    || facts
                        .callees
                        .iter()
                        .any(|&callee| self.functions[callee].repeats);
                (self.functions[id].recursive, self.functions[id].repeats) = (recursive, repeats);
            }
        }
        groups
    }

    fn inspect_global(&mut self, id: GlobalId, pointers: &mut Pointers, whole: bool) {
        let global = self.globals[id].original;
        let private = (whole || global.is_internal()) && !global.has_section();
        if !private || self.globals[id].initialiser.is_none() || self.globals[id].constant {
            return;
        }
        let uses = pointers.uses(self, global);
        let facts = &mut self.globals[id];
        facts.exposed = uses.escapes || uses.passed;
        facts.constant = !uses.escapes && !uses.written;
        facts.range = constants::stored_range(global);
    }
}

impl FunctionFacts {
    fn new(function: Value, whole: bool) -> Self {
        let defined = !function.is_declaration();
        let is_direct_call = |user: Value| {
            user.is_call()
                && user.called() == function
                && fits(user, function)
                && user.arguments().all(|argument| argument != function)
        };
        let is_label =
            |user: Value| user.kind() == crate::llvm::ValueKind::LLVMBlockAddressValueKind;
        let address_taken = || {
            !function
                .users()
                .all(|user| is_direct_call(user) || is_label(user))
        };
        Self {
            original: function,
            defined,
            interposable: defined && !whole && function.is_interposable(),
            has_unknown_callers: !(defined && (whole || function.is_internal()))
                || function.has_section()
                || address_taken()
                || (!function.is_internal()
                    && library::may_be_called_by_the_compiler(&function.name())),
            from_source: defined && is_from_source(function),
            is_typed_c: function
                .instructions()
                .find_map(Value::access_tag)
                .is_some_and(members::is_c_tag),
            zero_arguments: zero_arguments(function),
            size: 0,
            has_loop: false,
            calls_setjmp: false,
            recursive: false,
            repeats: false,
            callees: Vec::new(),
            consulted: Vec::new(),
            calls_indirectly: false,
            may_stop: function.has_attribute("noreturn"),
            parameters: Vec::new(),
            writes: Writes::default(),
            effects: Effects::None,
        }
    }
}

impl GlobalFacts {
    fn new(global: Value, layout: Layout, whole: bool) -> Self {
        let last = !global.is_declaration() && (whole || !global.is_interposable());
        Self {
            original: global,
            size: layout.padded_size(global.content_type()).filter(|_| last),
            initialiser: global.initialiser().filter(|_| last),
            constant: global.is_read_only(),
            exposed: true,
            range: None,
        }
    }
}

fn zero_arguments(function: Value) -> Vec<u32> {
    let calls = function
        .users()
        .filter(|user| !function.is_declaration() && user.is_call() && user.called() == function);
    let mut indices: Vec<_> = calls
        .flat_map(|call| (0..).zip(call.arguments()))
        .filter(|pair| pair.1.is_zero())
        .map(|pair| pair.0)
        .collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}

/// Old C may call a function with other types than its definition has.
fn fits(call: Value, function: Value) -> bool {
    let mut arguments = call.arguments();
    let matches = |parameter: Value| {
        arguments
            .next()
            .is_some_and(|argument| argument.ty() == parameter.ty())
    };
    function.is_declaration()
        || (function.parameters().all(matches)
            && (call.ty() == function.content_type().result() || !call.is_used()))
}

pub fn returns_twice(call: Value) -> bool {
    // Clang leaves the attribute out under `-fno-builtin`.
    let called = call.called();
    call.has_attribute("returns_twice")
        || matches!(
            called.name().trim_start_matches('_'),
            "setjmp" | "sigsetjmp" | "vfork" | "getcontext" | "llvm.eh.sjlj.setjmp"
        )
}

/// Inline assembly without an instruction.
pub fn is_barrier(call: Value) -> bool {
    call.assembly().is_some_and(|text| text.trim().is_empty())
}

fn may_stop(instruction: Value) -> bool {
    use crate::llvm::Opcode::*;
    match instruction.opcode() {
        Some(LLVMUnreachable | LLVMResume) => true,
        Some(LLVMSDiv | LLVMUDiv | LLVMSRem | LLVMURem) => {
            instruction.operand(1).integer().is_none()
        }
        _ => false,
    }
}
