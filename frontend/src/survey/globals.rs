//! Which global variables keep their content, and which other pointers can reach.

use super::{Pointers, Range, Survey, constants};
use crate::llvm::{Layout, Value};
use looprank_cfg::program::GlobalId;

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

impl GlobalFacts {
    pub(super) fn new(global: Value, layout: Layout, whole: bool) -> Self {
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

impl Survey {
    pub(super) fn inspect_global(&mut self, id: GlobalId, pointers: &mut Pointers, whole: bool) {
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
