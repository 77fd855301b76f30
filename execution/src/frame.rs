//! One call of one function.
//!
//! Blocks run in an order that finishes each pass of a loop before anything after the loop. A
//! branch that cannot be decided sends a state each way, and states that meet at a block are joined.

use crate::code::{Code, Edge};
use crate::datum::Datum;
use crate::floats;
use crate::loops::Entry;
use crate::machine::{GaveUp, Machine};
use crate::memory::Memory;
use crate::state::State;
use looprank_cfg::LoopId;
use looprank_cfg::program::{
    Access, BlockId, Body, Definition, FunctionId, IndexVec, Origin, Signedness, Statement,
    Terminator, Type,
};

/// How a call comes back.
pub struct Return {
    pub result: Option<Datum>,
    pub memory: Memory,
}

pub struct Frame<'f, 'p> {
    pub machine: &'f mut Machine<'p>,
    pub id: FunctionId,
    pub code: &'f Code,
    pub entries: IndexVec<LoopId, Entry>,
    /// The next block to run is the last.
    pending: Vec<(BlockId, State)>,
    returned: Option<Return>,
}

impl<'f, 'p> Frame<'f, 'p> {
    /// `None` if the call does not come back.
    pub fn run(
        machine: &'f mut Machine<'p>,
        id: FunctionId,
        code: &'f Code,
        state: State,
    ) -> Result<Option<Return>, GaveUp> {
        let mut frame = Self {
            machine,
            id,
            code,
            entries: code.forest.loops.iter().map(|_| Entry::default()).collect(),
            pending: vec![(Body::ENTRY, state)],
            returned: None,
        };
        while let Some((block, mut state)) = frame.pending.pop() {
            frame
                .machine
                .spend(1 + code.body.blocks[block].statements.len() as u64)?;
            frame.count_iteration(block);
            if frame.run_statements(block, &mut state)? {
                frame.leave(block, state);
            }
        }
        Ok(frame.returned)
    }

    /// Says whether the end of the block is reached.
    fn run_statements(&mut self, block: BlockId, state: &mut State) -> Result<bool, GaveUp> {
        let body = &self.code.body;
        let may_unwind = matches!(body.blocks[block].terminator, Terminator::Any(_));
        for statement in &body.blocks[block].statements {
            match statement {
                Statement::Define(id) => {
                    let value = &body.values[*id];
                    let bits = state.registers.get(*id).bits();
                    let datum = match (self.code.floats[*id], &value.definition) {
                        (
                            Some((operation, precision)),
                            Definition::Arbitrary {
                                origin: Origin::Float { operands, .. },
                                ..
                            },
                        ) => {
                            let operand =
                                |index: usize| Some(*state.registers.get(*operands.get(index)?));
                            floats::compute(operation, precision, operand, bits)
                                .unwrap_or(Datum::any(bits))
                        }
                        (_, definition) => state.registers.evaluate(definition, bits),
                    };
                    state.registers.set(*id, datum);
                }
                Statement::Access(access) if access.writes => self.write(access, state),
                Statement::Access(access) => self.read(access, state),
                Statement::Call(call) => {
                    let comes_back = self.machine.call(body, call, state)?;
                    if may_unwind {
                        state.memory.forget_all();
                    } else if !comes_back {
                        return Ok(false);
                    }
                }
                Statement::Assume(condition) if !may_unwind => {
                    if state
                        .registers
                        .narrow(body, *condition, Datum::exactly(1, 1))
                        .is_none()
                    {
                        return Ok(false);
                    }
                }
                Statement::Assume(_) | Statement::Bind(..) => {}
            }
        }
        Ok(true)
    }

    /// The model has a value for the load already, and memory may know more of it.
    fn read(&mut self, access: &Access, state: &mut State) {
        let old = *state.registers.get(access.value);
        let is_single = access.size == 4 && self.code.body.values[access.value].ty == Type::Float;
        if old.known().is_some() || (u64::from(old.bits()) != 8 * access.size && !is_single) {
            return;
        }
        let pointer = state.registers.get(access.address);
        let found = self
            .machine
            .objects
            .load(&state.memory, pointer, access.size);
        if let Some(both) = found.and_then(|found| match is_single {
            true => Some(Datum::exactly(64, found.known()?.into())),
            false => found.meet(&old),
        }) {
            state.registers.set(access.value, both);
        }
    }

    fn write(&mut self, access: &Access, state: &mut State) {
        let (objects, State { registers, memory }) = (&mut self.machine.objects, state);
        let pointer = registers.get(access.address);
        let ty = self.code.body.values[access.value].ty;
        let (bits, known) = (ty.bits(), registers.get(access.value).known());
        match access.size {
            // An ordered access of an aggregate has no sure size.
            _ if access.ordered && bits.is_none() && access.size == 1 => {
                objects.scramble(memory, pointer, None);
            }
            size @ 1..=8 if !access.ordered && bits == Some(8 * size as u32) => {
                objects.store(memory, pointer, *registers.get(access.value));
            }
            size @ 1..=8 => {
                let pattern = known.filter(|_| ty == Type::Float && !access.ordered);
                let bits = 8 * size as u32;
                let datum = pattern.map_or(Datum::any(bits), |it| Datum::exactly(bits, it.into()));
                objects.store(memory, pointer, datum);
            }
            size => objects.scramble(memory, pointer, Some(size.into())),
        }
    }

    fn leave(&mut self, block: BlockId, mut state: State) {
        let (body, edges) = (&self.code.body, &self.code.edges[block]);
        let terminator = &body.blocks[block].terminator;
        let chooser = terminator
            .condition()
            .map(|value| (value, *state.registers.get(value)));
        let certain = match (terminator, chooser.map(|(_, datum)| (datum.known(), datum))) {
            (Terminator::Return(value), _) => {
                let result = value.map(|value| *state.registers.get(value));
                return self.give_back(result, state.memory);
            }
            (Terminator::Branch { if_false, .. }, Some((Some(0), _))) => Some(*if_false),
            (Terminator::Branch { if_true, .. }, Some((Some(_), _))) => Some(*if_true),
            (Terminator::Switch { cases, default, .. }, Some((Some(_), datum))) => {
                self.machine.objects.work += cases.len() as u64 / 16;
                let (value, _) = datum.range(Signedness::Signed);
                Some(
                    cases
                        .iter()
                        .find(|case| case.0 == value)
                        .map_or(*default, |case| case.1),
                )
            }
            _ => edges
                .first()
                .filter(|_| edges.len() == 1)
                .map(|edge| edge.to),
        };
        if let Some(to) = certain {
            return self.take(
                block,
                &edges[edges.partition_point(|edge| edge.to < to)],
                state,
            );
        }
        for (index, edge) in edges.iter().enumerate() {
            self.machine.objects.work += state.registers.cost();
            let mut copy = state.clone();
            if index + 1 == edges.len() {
                // Lets go of what the copies share, so that the last one need not copy it.
                state.memory.forget_all();
            }
            let is_possible = chooser.is_none_or(|(value, datum)| {
                let narrowed = leading_to(terminator, edge.to, &datum);
                narrowed
                    .and_then(|to| copy.registers.narrow(body, value, to))
                    .is_some()
            });
            if is_possible {
                self.take(block, edge, copy);
            }
        }
    }

    fn take(&mut self, from: BlockId, edge: &Edge, mut state: State) {
        let moved = &mut self.machine.scratch;
        moved.clear();
        moved.extend(edge.moves.iter().map(|each| *state.registers.get(each.1)));
        for (each, datum) in edge.moves.iter().zip(&*moved) {
            state.registers.set(each.0, *datum);
        }
        self.machine.objects.work += edge.moves.len() as u64;
        for &id in &edge.leaves {
            self.entries[id].may_have_left = true;
        }
        let state = match self.code.forest.headed_by(edge.to) {
            Some(id) if self.code.forest.loops[id].latch == from => self.repeat(id, state),
            Some(id) => Some(self.enter(id, state)),
            None => Some(state),
        };
        let Some(state) = state else { return };
        let rank = &self.code.rank;
        let index = self
            .pending
            .partition_point(|other| rank[other.0] > rank[edge.to]);
        match self
            .pending
            .get_mut(index)
            .filter(|other| other.0 == edge.to)
        {
            Some((_, other)) => other.join(&state, &mut self.machine.objects.work),
            None => self.pending.insert(index, (edge.to, state)),
        }
    }

    fn give_back(&mut self, result: Option<Datum>, memory: Memory) {
        match &mut self.returned {
            Some(earlier) => {
                earlier.result = earlier.result.zip(result).map(|(a, b)| a.join(&b));
                earlier
                    .memory
                    .join(&memory, Datum::join, &mut self.machine.objects.work);
            }
            None => self.returned = Some(Return { result, memory }),
        }
    }
}

/// The values of a terminator's condition that lead to a block.
fn leading_to(terminator: &Terminator, to: BlockId, chooser: &Datum) -> Option<Datum> {
    let constant = |case: &(i128, BlockId)| Datum::exactly(chooser.bits(), case.0);
    match terminator {
        Terminator::Branch { if_true, .. } => Some(Datum::exactly(1, (*if_true == to).into())),
        Terminator::Switch { .. } if chooser.is_pointer() => Some(*chooser),
        Terminator::Switch { cases, default, .. } if *default == to => {
            let mut others = cases.iter().filter(|case| case.1 != to);
            others.try_fold(*chooser, |rest, case| rest.without(constant(case).known()?))
        }
        Terminator::Switch { cases, .. } => {
            let own = cases.iter().filter(|case| case.1 == to).map(constant);
            let possible = own.filter(|case| case.known().is_some_and(|it| chooser.may_be(it)));
            possible.reduce(|hull, case| hull.join(&case))
        }
        _ => Some(*chooser),
    }
}
