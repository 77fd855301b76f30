//! The run as a whole: its budget, its calls, and the functions that must be run on their own.
//!
//! A call is followed with the caller's state. Where that cannot go on, in deep recursion or for
//! want of budget, the callee becomes a *root*: it is run later, on unknown memory and on ranges
//! that include all such calls' arguments. So is each function that unknown code may call. Every
//! call that can happen is thus covered by some run.

use crate::code::Code;
use crate::datum::{Datum, UNTRACKED};
use crate::frame::{Frame, Return};
use crate::memory::Memory;
use crate::objects::Objects;
use crate::state::State;
use crate::{FunctionSeen, LoopSeen, Seen, library};
use looprank_cfg::LoopId;
use looprank_cfg::program::{
    Body, Call, Definition, Effects, FunctionId, Implementation, IndexVec, Origin, Program, Start,
    ValueId,
};
use std::collections::VecDeque;
use std::rc::Rc;

/// Calls are followed by recursion, which this limits.
const DEEPEST_CALL: usize = 128;
/// A run that has spent its budget gets so many more steps to come to an end.
const GRACE: u64 = 400_000;
const LEAST_ROOT_BUDGET: u64 = 5_000;
/// A root's arguments are unknown after they have grown so often.
const MOST_GROWTHS: u32 = 2;
const LONGEST_POINTER_CHAIN: u32 = 8;

/// The run of a root took too long even with widening.
pub struct GaveUp;

/// Running totals. Their change during a call says what happened in it.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub iterations: u64,
    /// Widened loops and calls that were not followed.
    pub gaps: u64,
    pub calls_without_body: u64,
}

#[derive(Default)]
struct Status {
    code: Option<Rc<Code>>,
    /// If it is running: when its outermost call began, and the steps that this may take.
    running: Option<(u64, u64)>,
    /// Its recursion went too deep, and is followed no more.
    is_runaway: bool,
    /// As a root: its arguments, of which missing ones are unknown, and how often they grew.
    root: Option<(Vec<Datum>, u32)>,
    is_queued: bool,
}

pub struct Machine<'p> {
    program: &'p Program,
    start: &'p Start,
    pub objects: Objects,
    pub tally: Tally,
    pub scratch: Vec<Datum>,
    seen: Seen,
    status: IndexVec<FunctionId, Status>,
    roots: VecDeque<FunctionId>,
    /// The count of steps at which the present root's budget ends.
    deadline: u64,
    depth: usize,
}

pub fn run(program: &Program, start: &Start, budget: u64) -> Seen {
    let mut machine = Machine {
        program,
        start,
        objects: Objects::new(program, start),
        tally: Tally::default(),
        scratch: Vec::new(),
        seen: program.functions.iter().map(|_| None).collect(),
        status: program
            .functions
            .iter()
            .map(|_| Status::default())
            .collect(),
        roots: VecDeque::new(),
        deadline: 0,
        depth: 0,
    };
    let unknown = Memory::unknown(start.is_big_endian);
    let memory = match start.is_fresh {
        true => machine.objects.initial_memory(),
        false => unknown.clone(),
    };
    machine.run_root(start.entry, &[], memory, budget);
    for (id, function) in program.functions.iter_enumerated() {
        if function.has_unknown_callers && id != start.entry {
            machine.add_root(id, &[]);
        }
    }
    let end = machine.objects.work + budget / 2;
    while let Some(id) = machine.roots.pop_front() {
        let status = &mut machine.status[id];
        status.is_queued = false;
        let arguments = status.root.clone().unwrap_or_default().0;
        let share = end.saturating_sub(machine.objects.work) / 8;
        machine.run_root(
            id,
            &arguments,
            unknown.clone(),
            share.max(LEAST_ROOT_BUDGET),
        );
    }
    machine.seen
}

impl Machine<'_> {
    pub fn steps_left(&self) -> u64 {
        self.deadline.saturating_sub(self.objects.work)
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), GaveUp> {
        self.objects.work += steps;
        match self.objects.work > self.deadline + GRACE {
            true => Err(GaveUp),
            false => Ok(()),
        }
    }

    fn function_seen(&mut self, id: FunctionId) -> &mut FunctionSeen {
        self.seen[id].get_or_insert_with(FunctionSeen::default)
    }

    /// Of a function that is running.
    pub fn loop_seen(&mut self, function: FunctionId, id: LoopId) -> &mut LoopSeen {
        &mut self.function_seen(function).loops[id]
    }

    fn add_root(&mut self, id: FunctionId, arguments: &[Datum]) {
        if let Implementation::External | Implementation::Library =
            self.program.functions[id].implementation
        {
            return;
        }
        // A pointer to a local would outlive its object.
        let as_number = |it: &Datum| {
            if it.is_pointer() {
                Datum::any(it.bits())
            } else {
                *it
            }
        };
        let mut arguments: Vec<Datum> = arguments.iter().map(as_number).collect();
        let (status, mut growths) = (&mut self.status[id], 0);
        if let Some((old, before)) = &status.root {
            arguments = old.iter().zip(&arguments).map(|(a, b)| a.join(b)).collect();
            if arguments == *old {
                return;
            }
            growths = before + u32::from(!status.is_queued);
            if growths > MOST_GROWTHS {
                arguments.clear();
            }
        }
        status.root = Some((arguments, growths));
        if !std::mem::replace(&mut status.is_queued, true) {
            self.roots.push_back(id);
        }
    }

    fn run_root(&mut self, id: FunctionId, arguments: &[Datum], memory: Memory, budget: u64) {
        self.deadline = self.objects.work + budget;
        let code = self.code(id);
        if code.is_some_and(|code| self.activate(id, &code, arguments, memory).is_ok()) {
            return;
        }
        let seen = self.function_seen(id);
        seen.iterations = None;
        seen.inputs = Some(Vec::new());
        seen.is_covered = false;
        for &callee in &self.program.functions[id].callees {
            self.add_root(callee, &[]);
        }
    }

    /// `None` for a function that cannot be run.
    fn code(&mut self, id: FunctionId) -> Option<Rc<Code>> {
        let functions = &self.program.functions;
        let is_run = |origin: &Origin| matches!(origin, Origin::Call(Some(callee)) if functions[*callee].body().is_some());
        let body = functions[id].body()?;
        let prepared = || Rc::new(Code::new(body, &self.objects, &is_run));
        let code = self.status[id].code.get_or_insert_with(prepared);
        (!code.returns_twice).then(|| code.clone())
    }

    fn activate(
        &mut self,
        id: FunctionId,
        code: &Code,
        arguments: &[Datum],
        memory: Memory,
    ) -> Result<Option<Return>, GaveUp> {
        let (objects_before, before) = (self.objects.count(), self.tally);
        let mut registers = code.registers.clone();
        self.objects.work += 2 * registers.cost() + 2 * code.inputs.len() as u64;
        for (index, &parameter) in (0..).zip(&code.body.parameters) {
            let bits = registers.get(parameter).bits();
            if self.start.copied_parameters.contains(&(id, index)) {
                registers.set(parameter, Datum::pointer(bits, UNTRACKED));
            } else if let Some(argument) =
                arguments.get(index as usize).filter(|it| it.bits() == bits)
            {
                registers.set(parameter, *argument);
            }
        }
        for &(local, size) in &code.locals {
            let target = self.objects.allocate(size, false);
            registers.set(local, Datum::pointer(registers.get(local).bits(), target));
        }
        let mut state = State { registers, memory };
        self.note_call(id, code, &mut state);

        let outer = self.status[id].running;
        self.status[id].running = outer.or(Some((self.objects.work, self.steps_left() / 2)));
        self.tally.iterations += u64::from(outer.is_some());
        let before = Tally {
            iterations: self.tally.iterations,
            ..before
        };
        self.depth += 1;
        let mut outcome = Frame::run(self, id, code, state);
        self.depth -= 1;
        self.status[id].running = outer;

        let returned = outcome.as_mut().ok().and_then(Option::as_mut);
        self.objects
            .release(objects_before, returned.map(|it| &mut it.memory));
        let after = self.tally;
        let seen = self.function_seen(id);
        let is_whole = outcome.is_ok() && after.gaps == before.gaps;
        let most = seen.iterations.filter(|_| is_whole);
        seen.iterations = most.map(|most| most.max(after.iterations - before.iterations));
        seen.calls_without_body |= after.calls_without_body != before.calls_without_body;
        outcome
    }

    fn note_call(&mut self, id: FunctionId, code: &Code, state: &mut State) {
        for &input in &code.inputs {
            self.look_ahead(&code.body, input, state, LONGEST_POINTER_CHAIN);
        }
        let seen = self.function_seen(id);
        if seen.loops.len() < code.forest.loops.len() {
            seen.loops = code.forest.loops.iter().map(|_| LoopSeen::NEVER).collect();
            seen.innermost = code.forest.innermost.clone();
        }
        let now = |&input: &ValueId| (input, *state.registers.get(input));
        let hulls = seen
            .inputs
            .get_or_insert_with(|| code.inputs.iter().map(now).collect());
        for (input, hull) in hulls {
            *hull = hull.join(state.registers.get(*input));
        }
    }

    /// Reads an input from memory at the start of a call, before the function itself does.
    fn look_ahead(&mut self, body: &Body, value: ValueId, state: &mut State, depth: u32) {
        let bits = state.registers.get(value).bits();
        let datum = match &body.values[value].definition {
            _ if depth == 0 || !state.registers.get(value).is_any() => None,
            Definition::InitialMemory { address } if bits.is_multiple_of(8) => {
                self.look_ahead(body, *address, state, depth - 1);
                let pointer = state.registers.get(*address);
                self.objects
                    .load(&state.memory, pointer, u64::from(bits / 8))
            }
            offset @ Definition::Offset { base, .. } => {
                self.look_ahead(body, *base, state, depth - 1);
                Some(state.registers.evaluate(offset, bits))
            }
            _ => None,
        };
        if let Some(datum) = datum {
            state.registers.set(value, datum);
        }
    }

    /// Says whether the call may come back.
    pub fn call(&mut self, body: &Body, call: &Call, state: &mut State) -> Result<bool, GaveUp> {
        let arguments = call.arguments.iter().map(|&it| *state.registers.get(it));
        let arguments: Vec<Datum> = arguments.collect();
        let function = call.callee.map(|id| (id, &self.program.functions[id]));
        let mut result = None;
        match function.map(|(id, function)| (id, function, &function.implementation)) {
            Some((_, function, Implementation::Library)) => {
                library::call(
                    &mut self.objects,
                    body,
                    &function.symbol,
                    call,
                    &arguments,
                    state,
                );
                return Ok(true);
            }
            Some((_, _, Implementation::External)) => {
                self.tally.calls_without_body += 1;
                clobber(call, state);
                return Ok(true);
            }
            Some((id, ..)) => match self.code(id).filter(|_| self.may_follow(id)) {
                Some(code) => {
                    let unknown = Memory::unknown(self.start.is_big_endian);
                    let memory = std::mem::replace(&mut state.memory, unknown);
                    let Some(returned) = self.activate(id, &code, &arguments, memory)? else {
                        return Ok(false);
                    };
                    (state.memory, result) = (returned.memory, returned.result);
                }
                None => {
                    self.add_root(id, &arguments);
                    self.tally.gaps += 1;
                    clobber(call, state);
                }
            },
            None => {
                self.tally.gaps += 1;
                clobber(call, state);
            }
        }
        if let Some(value) = call.result {
            let bits = state.registers.get(value).bits();
            let result = result.filter(|result| result.bits() == bits);
            state
                .registers
                .set(value, result.unwrap_or(Datum::any(bits)));
        }
        Ok(true)
    }

    fn may_follow(&mut self, id: FunctionId) -> bool {
        let is_possible = self.depth < DEEPEST_CALL && self.steps_left() > 0;
        let status = &mut self.status[id];
        let Some((began, allowance)) = status.running else {
            return is_possible;
        };
        status.is_runaway |= !is_possible || self.objects.work - began > allowance;
        !status.is_runaway
    }
}

fn clobber(call: &Call, state: &mut State) {
    if call.effects >= Effects::WritesArguments {
        state.memory.forget_all();
    }
}
