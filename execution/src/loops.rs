//! When to unroll a loop, and when to widen.
//!
//! A loop is unrolled until no state comes back to its header, which bounds that entry. If that
//! takes too long, the states at the header are widened until they include each other: the loop
//! then has no count, but what follows it, and each entry of an inner loop, is still covered.

use crate::datum::Datum;
use crate::frame::Frame;
use crate::state::State;
use looprank_cfg::LoopId;
use looprank_cfg::program::BlockId;

/// A loop is unrolled for so many passes in which it may or may not have been left.
const MOST_DOUBTFUL_PASSES: u64 = 2100;
/// The same, once the loop is known to get no count.
const FEW_DOUBTFUL_PASSES: u64 = 2;
/// Every entry may take so many steps, however little of the budget is left.
const LEAST_ALLOWANCE: u64 = 20_000;
/// After these rounds of plain joins comes widening, and at last memory is forgotten.
const JOINING_ROUNDS: u32 = 1;
const WIDENING_ROUNDS: u32 = 12;

/// The present entry of a loop.
#[derive(Default)]
pub struct Entry {
    /// Some state left the loop in this pass.
    pub may_have_left: bool,
    iterations: u64,
    /// Over all the entries of this call.
    total: u64,
    doubtful_passes: u64,
    started_at: u64,
    allowance: u64,
    /// A recent state at the header, to notice that nothing new happens.
    earlier: Option<State>,
    /// The state that is being widened, and how often it was.
    widened: Option<(State, u32)>,
}

impl Frame<'_, '_> {
    pub fn count_iteration(&mut self, block: BlockId) {
        let forest = &self.code.forest;
        let Some(id) = forest.innermost[block].filter(|&id| forest.loops[id].body_start == block)
        else {
            return;
        };
        let entry = &mut self.entries[id];
        entry.iterations += 1;
        entry.total += 1;
        self.machine.tally.iterations += 1;
        let seen = self.machine.loop_seen(self.id, id);
        seen.per_entry = seen.per_entry.map(|most| most.max(entry.iterations));
        seen.per_call = seen.per_call.map(|most| most.max(entry.total));
    }

    pub fn enter(&mut self, id: LoopId, state: State) -> State {
        let is_hopeless = self.machine.loop_seen(self.id, id).per_entry.is_none();
        let share = if is_hopeless {
            0
        } else {
            self.machine.steps_left() / 2
        };
        self.entries[id] = Entry {
            total: self.entries[id].total,
            started_at: self.machine.objects.work,
            allowance: share.max(LEAST_ALLOWANCE),
            ..Entry::default()
        };
        state
    }

    /// The state for the next pass; `None` if earlier passes have covered it.
    pub fn repeat(&mut self, id: LoopId, state: State) -> Option<State> {
        if let Some((mut widened, round)) = self.entries[id].widened.take() {
            let join = if round < JOINING_ROUNDS {
                Datum::join
            } else {
                Datum::widen
            };
            if !self.absorb(id, &mut widened, &state, join) {
                return None;
            }
            if round >= WIDENING_ROUNDS {
                widened.memory.forget_all();
            }
            self.entries[id].widened = Some((widened.clone(), round + 1));
            return Some(widened);
        }
        if !self.keeps_unrolling(id, &state) {
            self.machine.tally.gaps += 1;
            self.machine.loop_seen(self.id, id).per_entry = None;
            for inner in self.code.forest.nest(id) {
                self.machine.loop_seen(self.id, inner).per_call = None;
            }
            self.entries[id].widened = Some((state.clone(), 0));
        }
        Some(state)
    }

    fn keeps_unrolling(&mut self, id: LoopId, state: &State) -> bool {
        let most_doubtful = match self.machine.loop_seen(self.id, id).per_entry {
            Some(_) => MOST_DOUBTFUL_PASSES,
            None => FEW_DOUBTFUL_PASSES,
        };
        let entry = &mut self.entries[id];
        let is_doubtful = std::mem::take(&mut entry.may_have_left);
        entry.doubtful_passes += u64::from(is_doubtful);
        let allowance = match entry.doubtful_passes > FEW_DOUBTFUL_PASSES {
            true => (entry.allowance / 4).max(LEAST_ALLOWANCE),
            false => entry.allowance,
        };
        if entry.doubtful_passes > most_doubtful
            || self.machine.objects.work - entry.started_at > allowance
            || self.machine.steps_left() == 0
        {
            return false;
        }
        if let Some(mut earlier) = entry.earlier.take() {
            let same = self.code.forest.loops[id].variables.iter().all(|variable| {
                earlier.registers.get(variable.current) == state.registers.get(variable.current)
            });
            return !same || self.absorb(id, &mut earlier, state, Datum::join);
        }
        if entry.iterations >= 16 && entry.iterations.is_power_of_two() {
            entry.earlier = Some(state.clone());
        }
        true
    }

    /// Only the loop's variables and memory carry anything from one pass to the next.
    fn absorb(
        &mut self,
        id: LoopId,
        into: &mut State,
        state: &State,
        join: fn(&Datum, &Datum) -> Datum,
    ) -> bool {
        let work = &mut self.machine.objects.work;
        *work += into.registers.cost();
        let mut has_changed = into.memory.join(&state.memory, join, work);
        for variable in &self.code.forest.loops[id].variables {
            let old = *into.registers.get(variable.current);
            let new = join(&old, state.registers.get(variable.current));
            into.registers.set(variable.current, new);
            has_changed |= new != old;
        }
        has_changed
    }
}
