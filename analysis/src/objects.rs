//! Which objects a pointer may point into, and which pointers can never meet.

use crate::uses::{Use, Uses};
use looprank_cfg::program::{Access, BlockId, Definition, Object, Origin, Program, ValueId};
use looprank_cfg::{Cfg, LoopId};
use rustc_hash::FxHashSet;

/// A pointer that passes through more definitions than this may point anywhere.
const MOST_STEPS: usize = 200;

pub struct Objects<'a> {
    pub program: &'a Program,
    pub cfg: &'a Cfg,
    pub uses: &'a Uses,
}

/// What is known of a pointer that is not derived from another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Root {
    /// Null, or constant data: never written.
    Unwritten,
    /// An object that this call of the function made.
    Local,
    Restricted,
    Global,
    /// It had its value before the function started.
    Input,
    Unknown,
}

impl Objects<'_> {
    /// The pointers from which one is derived by offsets and choices; `None` if there are too many.
    pub fn roots(&self, pointer: ValueId) -> Option<Vec<ValueId>> {
        let (mut seen, mut roots, mut pending) = (FxHashSet::default(), Vec::new(), vec![pointer]);
        while let Some(value) = pending.pop() {
            match *self.cfg.definition(value) {
                _ if !seen.insert(value) => {}
                _ if seen.len() > MOST_STEPS => return None,
                // An integer that is added to null may be any address.
                Definition::Offset { base, .. } if self.cfg.body.constant(base).is_none() => {
                    pending.push(base)
                }
                Definition::Select {
                    if_true, if_false, ..
                } => pending.extend([if_true, if_false]),
                ref phi if phi.incoming().is_some() => pending.extend(phi.operands()),
                _ => roots.push(value),
            }
        }
        Some(roots)
    }

    fn classify(&self, root: ValueId) -> Root {
        match *self.cfg.definition(root) {
            Definition::Constant(0) | Definition::Address(Object::Function(_)) => Root::Unwritten,
            Definition::Address(Object::Global(global))
                if self.program.globals[global].constant =>
            {
                Root::Unwritten
            }
            Definition::Address(Object::Global(_)) => Root::Global,
            Definition::Address(Object::Stack(_))
            | Definition::Arbitrary {
                origin: Origin::Allocation { .. },
                ..
            } => Root::Local,
            Definition::Parameter { restrict: true, .. } => Root::Restricted,
            Definition::Parameter { .. } | Definition::InitialMemory { .. } => Root::Input,
            _ => Root::Unknown,
        }
    }

    /// Whether no byte is reached through both, if it is written through one. `None` stands for
    /// whatever a callee may read.
    pub fn are_apart(&self, first: Option<&[ValueId]>, second: Option<&[ValueId]>) -> bool {
        match (first, second) {
            (Some(first), Some(second)) => first
                .iter()
                .all(|&one| second.iter().all(|&other| self.roots_are_apart(one, other))),
            (Some(roots), None) | (None, Some(roots)) => {
                roots.iter().all(|&root| self.is_hidden(root))
            }
            (None, None) => false,
        }
    }

    /// Whether strict aliasing keeps two accesses apart. It does not within one object: a store may
    /// change the type of allocated memory, as in a conversion in place.
    pub fn differ_in_type(&self, first: &Access, other: &Access) -> bool {
        let share_no_root = || {
            let both = self.roots(first.address).zip(self.roots(other.address));
            both.is_some_and(|(these, those)| !these.iter().any(|root| those.contains(root)))
        };
        first
            .type_class
            .zip(other.type_class)
            .is_some_and(|(one, another)| one != another)
            && share_no_root()
    }

    fn roots_are_apart(&self, first: ValueId, second: ValueId) -> bool {
        let mut pair = [first, second].map(|root| (self.classify(root), root));
        pair.sort_unstable();
        let global = |root| match self.cfg.definition(root) {
            Definition::Address(Object::Global(global)) => Some(*global),
            _ => None,
        };
        match pair {
            [(Root::Unwritten, _), _] => true,
            _ if first == second => false,
            [(_, known), (Root::Unknown, _)] => self.is_hidden(known),
            [(Root::Local | Root::Restricted, _), _] => true,
            [(Root::Global, _), (Root::Global, _)] => global(first) != global(second),
            _ => false,
        }
    }

    /// Whether no pointer that is loaded or returned can be based on this one.
    fn is_hidden(&self, root: ValueId) -> bool {
        if !matches!(self.classify(root), Root::Local | Root::Restricted) {
            return self.classify(root) == Root::Unwritten;
        }
        let (mut seen, mut pending) = (FxHashSet::from_iter([root]), vec![root]);
        while let Some(pointer) = pending.pop() {
            for &used in &self.uses[pointer] {
                match used {
                    Use::Address(_) => {}
                    Use::Operand(user) => match self.cfg.definition(user) {
                        Definition::Compare { .. } => {}
                        Definition::Offset { .. }
                        | Definition::Select { .. }
                        | Definition::Phi(_)
                        | Definition::MemoryPhi { .. } => {
                            pending.extend(seen.insert(user).then_some(user));
                        }
                        _ => return false,
                    },
                    _ => return false,
                }
            }
        }
        true
    }

    /// Where the life of a local object starts.
    fn birth(&self, root: ValueId) -> Option<BlockId> {
        match self.cfg.definition(root) {
            Definition::Arbitrary {
                origin: Origin::Allocation { .. },
                ..
            } => Some(self.cfg.block_of(root)),
            _ => self.cfg.body.details.births.get(&root).copied(),
        }
    }

    /// Whether each iteration of a loop has its own copy of an object that is accessed at a block.
    pub fn is_born_in(&self, root: ValueId, id: LoopId, at: BlockId) -> bool {
        self.birth(root).is_some_and(|birth| {
            self.cfg.forest.contains(id, birth) && self.cfg.flow.dominates(birth, at)
        })
    }

    pub fn may_be_born_in(&self, pointer: ValueId, id: LoopId) -> bool {
        let is_inside = |&root: &ValueId| {
            self.birth(root)
                .is_some_and(|birth| self.cfg.forest.contains(id, birth))
        };
        self.roots(pointer)
            .is_none_or(|roots| roots.iter().any(is_inside))
    }
}
