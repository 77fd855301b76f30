//! Whether a call comes back. One that may end the program is a way out of every loop.

use looprank_cfg::program::{Call, FunctionId, Implementation, Program};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// A callee below more calls than this is doubted unseen.
const DEEPEST_CALL: usize = 8;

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
        Self {
            program,
            ends,
            known: RefCell::default(),
        }
    }

    pub fn returns(&self, call: &Call) -> Returns {
        match call.callee {
            Some(callee) if !call.returns_twice => self.of_function(callee, 0),
            _ => Returns::Doubtfully,
        }
    }

    pub fn is_bodiless(&self, call: &Call) -> bool {
        call.callee.is_some_and(|callee| {
            matches!(
                self.program.functions[callee].implementation,
                Implementation::External
            )
        })
    }

    fn of_function(&self, id: FunctionId, depth: usize) -> Returns {
        if let Some(&known) = self.known.borrow().get(&id) {
            return known;
        }
        // This is also what a recursive call finds.
        self.known.borrow_mut().insert(id, Returns::Doubtfully);
        let function = &self.program.functions[id];
        let answer = match function.implementation {
            _ if function.may_stop || function.calls_indirectly || depth > DEEPEST_CALL => {
                Returns::Doubtfully
            }
            Implementation::Library => Returns::Surely,
            Implementation::External => Returns::IfBodilessFunctionsDo,
            _ if function.interposable => Returns::Doubtfully,
            _ => {
                let mut callees = function
                    .callees
                    .iter()
                    .map(|&callee| self.of_function(callee, depth + 1));
                let worst = callees.try_fold(Returns::Surely, |worst, each| {
                    (each != Returns::Doubtfully).then(|| worst.max(each))
                });
                worst
                    .filter(|_| (self.ends)(id))
                    .unwrap_or(Returns::Doubtfully)
            }
        };
        self.known.borrow_mut().insert(id, answer);
        answer
    }
}
