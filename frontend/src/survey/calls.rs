//! What a call runs, and which functions call each other.

use super::{FunctionFacts, Survey};
use crate::{
    library::{self, Routine},
    llvm::Value,
};
use looprank_cfg::program::FunctionId;
use petgraph::graph::{DiGraph, NodeIndex};

impl Survey {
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

    /// The call graph's strongly connected components, callees first.
    pub(super) fn recursion_groups(&mut self) -> Vec<Vec<FunctionId>> {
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
}

/// Old C may call a function with other types than its definition has.
pub(super) fn fits(call: Value, function: Value) -> bool {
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
