//! A function made ready for analysis.

use crate::flow::Flow;
use crate::forest::{Forest, Loop, LoopId, LoopVariable};
use crate::normal_form;
use crate::numbers::{KnownRanges, Numbers, Ranges, var};
use crate::program::{
    BlockId, Body, Definition, IndexVec, Operator, Origin, Predicate, Statement, Terminator, Type,
    ValueId,
};
use looprank_linear::{Affine, Var};
use rustc_hash::FxHashSet;
use std::sync::OnceLock;

/// Deeper `&&` and `||` of bits are read as values, which keeps recursion shallow.
pub(crate) const CONDITION_DEPTH: u32 = 4;

/// A body in normal form, with its graph, its loops and its values as integers.
#[derive(Clone, Debug)]
pub struct Cfg {
    pub body: Body,
    pub flow: Flow,
    pub forest: Forest,
    pub numbers: Numbers,
    /// It calls `setjmp`, so parts of it may run again without a loop.
    pub returns_twice: bool,
    varying: IndexVec<LoopId, OnceLock<FxHashSet<ValueId>>>,
}

impl Cfg {
    /// With `unbounded_signed`, signed types have no range.
    pub fn new(body: &Body, unbounded_signed: bool, known: &KnownRanges) -> Self {
        let mut body = body.clone();
        let flow = normal_form::shape_loops(&mut body);
        let forest = Forest::of(&body, &flow);
        let speculated = normal_form::hoist_invariants(&mut body, &flow, &forest);
        let numbers = Numbers::of(&body, &flow, &forest, speculated, unbounded_signed, known);
        Self {
            returns_twice: body.blocks.iter().any(|block| block.returns_twice()),
            varying: forest.loops.iter().map(|_| OnceLock::new()).collect(),
            body,
            flow,
            forest,
            numbers,
        }
    }

    pub fn loop_at(&self, id: LoopId) -> &Loop {
        &self.forest.loops[id]
    }

    pub fn definition(&self, value: ValueId) -> &Definition {
        &self.body.values[value].definition
    }

    pub fn block_of(&self, value: ValueId) -> BlockId {
        self.body.values[value].block
    }

    pub fn is_inside(&self, value: ValueId, id: LoopId) -> bool {
        self.forest.contains(id, self.block_of(value))
    }

    /// Whether a variable keeps its value for the whole of one entry of the loop.
    pub fn is_fixed_in(&self, var: Var, id: LoopId) -> bool {
        self.numbers
            .owner_of(var)
            .is_some_and(|value| !self.is_inside(value, id))
    }

    pub fn is_input(&self, var: Var) -> bool {
        self.numbers
            .value_of(var)
            .is_some_and(|value| self.definition(value).is_input())
    }

    /// Whether a variable is one of the loop's own, or fixed in it.
    pub fn is_known_at_header(&self, var: Var, id: LoopId) -> bool {
        self.is_fixed_in(var, id) || self.variable_of(id, var).is_some()
    }

    pub fn variable_of(&self, id: LoopId, atom: Var) -> Option<&LoopVariable> {
        let mut variables = self.loop_at(id).variables.iter();
        variables.find(|variable| var(variable.current) == atom)
    }

    /// The form of a loop variable's initial value.
    pub fn initial_form(&self, id: LoopId, atom: Var) -> Option<&Affine> {
        Some(&self.numbers.form[self.variable_of(id, atom)?.initial])
    }

    pub fn is_pointer(&self, var: Var) -> bool {
        let value = self.numbers.value_of(var);
        value.is_some_and(|value| matches!(self.body.values[value].ty, Type::Pointer(_)))
    }

    /// Whether a product or left shift is its mathematical result.
    pub fn cannot_wrap(&self, atom: ValueId) -> bool {
        let (body, numbers) = (&self.body, &self.numbers);
        let whole = numbers.whole_type(
            body.values[atom].ty.bits().unwrap_or(64),
            numbers.reading[atom],
            Ranges::Machine,
        );
        numbers
            .unwrapped(body, atom, Ranges::Machine)
            .is_some_and(|(range, exact)| exact || range.is_within(whole))
    }

    /// Whether a walk takes it for granted that an operation is defined, and drops the other states.
    pub fn may_be_undefined(&self, value: ValueId) -> bool {
        matches!(*self.definition(value),
            Definition::Binary { operator: Operator::Divide(_) | Operator::Remainder(_), right, flags, .. }
                if flags.exact || self.body.constant(right).is_none_or(|divisor| divisor == 0))
    }

    /// Whether what a walk learns of an atom depends on what it knows of the operands' signs.
    pub fn is_nonlinear(&self, atom: ValueId) -> bool {
        matches!(self.definition(atom), Definition::Binary { .. })
            && self.numbers.linear_view(&self.body, atom).is_none()
    }

    /// Whether a value is a pointer of which nothing is known.
    pub fn is_unknown_pointer(&self, value: ValueId) -> bool {
        matches!(
            self.definition(value),
            Definition::Arbitrary { range: None, .. }
        ) && matches!(self.body.values[value].ty, Type::Pointer(_))
    }

    /// Whether a loop came with an inlined callee.
    pub fn is_borrowed(&self, id: LoopId) -> bool {
        let source = self.body.blocks[self.loop_at(id).header]
            .source_loop
            .as_ref();
        source.is_some_and(|source| source.is_borrowed)
    }

    /// Looks through phis that have only one value to choose.
    pub fn without_copies(&self, mut value: ValueId) -> ValueId {
        const LONGEST_CHAIN: usize = 16;
        for _ in 0..LONGEST_CHAIN {
            match self.definition(value).incoming() {
                Some([first, rest @ ..]) if rest.iter().all(|entry| entry.1 == first.1) => {
                    value = first.1
                }
                _ => break,
            }
        }
        value
    }

    /// The loop of which a value is a variable.
    pub fn loop_of_variable(&self, value: ValueId) -> Option<LoopId> {
        self.definition(value).incoming()?;
        self.forest.headed_by(self.block_of(value))
    }

    pub fn values_defined_in(&self, block: BlockId) -> impl Iterator<Item = ValueId> + '_ {
        self.body.blocks[block]
            .statements
            .iter()
            .filter_map(|statement| match statement {
                Statement::Define(value) => Some(*value),
                _ => None,
            })
    }

    /// The exits that each pass of a loop comes to exactly once, unless it leaves earlier.
    pub fn exits_of_every_pass(&self, id: LoopId) -> impl Iterator<Item = BlockId> + '_ {
        let this = self.loop_at(id);
        this.exiting.iter().copied().filter(move |&exit| {
            self.flow.dominates(exit, this.latch) && self.forest.innermost[exit] == Some(id)
        })
    }

    /// The comparison that an exit branches on, and the truth for which it leaves the loop.
    pub fn comparison_at(
        &self,
        id: LoopId,
        exit: BlockId,
    ) -> Option<(Predicate, [ValueId; 2], bool)> {
        let Terminator::Branch {
            condition, if_true, ..
        } = self.body.blocks[exit].terminator
        else {
            return None;
        };
        match *self.definition(condition) {
            Definition::Compare {
                predicate,
                left,
                right,
            } => Some((predicate, [left, right], !self.forest.contains(id, if_true))),
            _ => None,
        }
    }

    /// The atoms that a block's branch looks at.
    pub fn branch_atoms(&self, block: BlockId) -> Vec<ValueId> {
        let condition = self.body.blocks[block].terminator.condition();
        condition.map_or_else(Vec::new, |condition| self.condition_atoms(condition))
    }

    /// The atoms that a condition compares, looking through logic on bits.
    pub fn condition_atoms(&self, condition: ValueId) -> Vec<ValueId> {
        let mut atoms = Vec::new();
        let mut pending = vec![(condition, 0)];
        while let Some((value, depth)) = pending.pop() {
            match self.definition(value) {
                Definition::Compare { left, right, .. } => {
                    atoms.extend(self.numbers.atoms(*left).chain(self.numbers.atoms(*right)));
                }
                definition if depth < CONDITION_DEPTH && self.is_logic(value) => {
                    pending.extend(
                        definition
                            .operands()
                            .into_iter()
                            .map(|operand| (operand, depth + 1)),
                    );
                }
                _ => atoms.extend(self.numbers.atoms(value)),
            }
        }
        atoms
    }

    /// `&`, `|`, `^` or a choice, of single bits.
    pub(crate) fn is_logic(&self, value: ValueId) -> bool {
        self.body.values[value].ty == Type::Integer(1)
            && matches!(
                self.definition(value),
                Definition::Select { .. }
                    | Definition::Binary {
                        operator: Operator::And | Operator::Or | Operator::Xor,
                        ..
                    }
            )
    }

    /// The atoms from which an atom is computed.
    pub fn sources(&self, atom: ValueId) -> Vec<ValueId> {
        match *self.definition(atom) {
            _ if self.is_logic(atom) => self.condition_atoms(atom),
            Definition::Select {
                condition,
                if_true,
                if_false,
            } => {
                let mut atoms = self.condition_atoms(condition);
                atoms.extend(
                    self.numbers
                        .atoms(if_true)
                        .chain(self.numbers.atoms(if_false)),
                );
                atoms
            }
            ref definition => definition
                .operands()
                .into_iter()
                .flat_map(|operand| self.numbers.atoms(operand))
                .collect(),
        }
    }

    /// The loop's variables, and the atoms computed from them.
    pub fn varying_atoms(&self, id: LoopId) -> &FxHashSet<ValueId> {
        self.varying[id].get_or_init(|| self.find_varying_atoms(id))
    }

    fn find_varying_atoms(&self, id: LoopId) -> FxHashSet<ValueId> {
        let this = self.loop_at(id);
        let mut varying: FxHashSet<ValueId> = this
            .variables
            .iter()
            .map(|variable| variable.current)
            .collect();
        for value in this
            .blocks
            .iter()
            .flat_map(|&block| self.values_defined_in(block))
        {
            if self.numbers.is_atom(value)
                && self
                    .sources(value)
                    .iter()
                    .any(|source| varying.contains(source))
            {
                varying.insert(value);
            }
        }
        varying
    }

    /// Whether a loop variable's next value can be computed from its present one, and not just copied.
    pub fn is_stepped(&self, id: LoopId, variable: &LoopVariable) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(variable.next, false)];
        while let Some((value, computed)) = pending.pop() {
            if value == variable.current && computed {
                return true;
            }
            if value != variable.current
                && self.is_inside(value, id)
                && seen.insert((value, computed))
            {
                let definition = self.definition(value);
                let computes = matches!(
                    definition,
                    Definition::Binary { .. } | Definition::Offset { .. }
                );
                pending.extend(
                    definition
                        .operands()
                        .into_iter()
                        .map(|operand| (operand, computed || computes)),
                );
            }
        }
        false
    }

    /// The pointer from which an address is derived by offsets and choices, if there is just one.
    pub fn root_pointer(&self, address: ValueId) -> Option<ValueId> {
        self.root_pointer_within(address, |_| true)
    }

    /// As [`Self::root_pointer`], looking only through the values that `is_open` accepts.
    pub fn root_pointer_within(
        &self,
        address: ValueId,
        is_open: impl Fn(ValueId) -> bool,
    ) -> Option<ValueId> {
        const MOST_STEPS: usize = 200;
        let mut seen = FxHashSet::default();
        let (mut root, mut pending) = (None, vec![address]);
        while let Some(value) = pending.pop() {
            if !seen.insert(value) {
                continue;
            }
            match *self.definition(value) {
                _ if seen.len() > MOST_STEPS => return None,
                Definition::Offset { base, .. } if is_open(value) => pending.push(base),
                Definition::Select {
                    condition,
                    if_true,
                    if_false,
                } if is_open(value) => {
                    // The null result of a search is not accessed.
                    let is_failed_search = self.body.constant(if_false) == Some(0)
                        && matches!(
                            self.definition(condition),
                            Definition::Arbitrary {
                                origin: Origin::Call(_),
                                ..
                            }
                        );
                    pending.push(if_true);
                    pending.extend((!is_failed_search).then_some(if_false));
                }
                ref phi if phi.incoming().is_some() && is_open(value) => {
                    pending.extend(phi.operands())
                }
                _ if root.replace(value).is_some() => return None,
                _ => {}
            }
        }
        root
    }
}
