//! Whether a call comes back. One that may end the program is a way out of every loop.

use looprank_cfg::program::{Call, FunctionId, Implementation, Program};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

/// A callee that reaches more functions than this is doubted unseen.
const MOST_CALLEES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Returns {
    Surely,
    IfBodilessFunctionsDo,
    Doubtfully,
}

pub(super) struct Callees<'a> {
    program: &'a Program,
    ends: &'a dyn Fn(FunctionId) -> bool,
    known: RefCell<FxHashMap<FunctionId, Returns>>,
}

impl<'a> Callees<'a> {
    pub fn new(program: &'a Program, ends: &'a dyn Fn(FunctionId) -> bool) -> Self {
        Self { program, ends, known: RefCell::default() }
    }

    pub fn returns(&self, call: &Call) -> Returns {
        match call.callee {
            Some(callee) if !call.returns_twice => {
                *self.known.borrow_mut().entry(callee).or_insert_with(|| self.examine(callee))
            }
            _ => Returns::Doubtfully,
        }
    }

    pub fn is_bodiless(&self, call: &Call) -> bool {
        call.callee.is_some_and(|callee| {
            matches!(self.program.functions[callee].implementation, Implementation::External)
        })
    }

    fn examine(&self, callee: FunctionId) -> Returns {
        let mut answer = Returns::Surely;
        let mut seen = FxHashSet::from_iter([callee]);
        let mut pending = vec![callee];
        while let Some(id) = pending.pop() {
            let function = &self.program.functions[id];
            let is_doubtful = function.may_stop || function.calls_indirectly || seen.len() > MOST_CALLEES;
            match function.implementation {
                _ if is_doubtful => return Returns::Doubtfully,
                Implementation::Library => {}
                Implementation::External => answer = Returns::IfBodilessFunctionsDo,
                _ if function.interposable || !(self.ends)(id) => return Returns::Doubtfully,
                _ => pending.extend(function.callees.iter().filter(|&&next| seen.insert(next))),
            }
        }
        answer
    }
}
