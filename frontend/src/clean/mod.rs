//! The clean-up: locals become SSA values, false paths go, and small callees are inlined.
//!
//! Nothing here draws a conclusion from undefined behaviour or `mustprogress`, and no block is
//! deleted, so every loop stays as it was written and handles to blocks stay valid.

mod cursors;
mod inline;
mod locals;
mod threading;

pub use inline::is_candidate;
pub use locals::copies_from;

use crate::{
    llvm::{Editor, Module, Value},
    source_loops::MarkedLoops,
    survey::Survey,
};
use cursors::Borrowed;
use looprank_cfg::program::FunctionId;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Cleaner<'a> {
    survey: &'a Survey,
    editor: Editor,
    /// A global whose content stands for that of uninitialised aggregates.
    pub junk: Value,
    /// The size of each cleaned function that may be inlined.
    inlinable: FxHashMap<Value, usize>,
    /// The cleaned functions that may be inlined with their loops.
    borrowable: FxHashSet<FunctionId>,
}

impl<'a> Cleaner<'a> {
    pub fn new(module: Module, survey: &'a Survey) -> Self {
        let editor = Editor::new(module);
        let junk = editor.declare_bytes(c"looprank.uninitialised");
        Self {
            survey,
            editor,
            junk,
            inlinable: FxHashMap::default(),
            borrowable: FxHashSet::default(),
        }
    }

    /// Callees must be cleaned first.
    pub fn clean(&mut self, id: FunctionId, function: Value, loops: &MarkedLoops) -> Borrowed {
        let facts = &self.survey.functions[id];
        // In memory, locals are clobbered by each return from `setjmp`, as they should be.
        if facts.calls_setjmp {
            return Borrowed::default();
        }
        self.start_lives(function, facts.from_source);
        if facts.from_source {
            threading::thread_cleanups(function, loops);
            threading::thread_conditions(function, &self.editor);
        }
        self.promote(function);
        let inlined = self.inline_calls(id, function);
        let borrowed = self.borrow_loops(id, function);
        if inlined || !borrowed.is_empty() {
            self.promote(function);
        }
        if cursors::may_be_borrowed(self.survey, facts, function) {
            self.borrowable.insert(id);
        }
        if let Some(weight) = is_candidate(facts)
            .then(|| inline::weight(function))
            .flatten()
        {
            self.inlinable.insert(function, weight);
        }
        borrowed
    }

    pub fn may_inline(&self, id: FunctionId, function: Value) -> bool {
        self.inlinable.contains_key(&function) || self.borrowable.contains(&id)
    }

    /// Takes the stand-in for uninitialised memory out of the module again.
    pub fn finish(self, functions: impl Iterator<Item = Value>) {
        for instruction in functions.flat_map(Value::instructions) {
            if locals::copies_from(instruction, self.junk) {
                instruction.erase();
            }
        }
        self.junk.erase_global();
    }
}
