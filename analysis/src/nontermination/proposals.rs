//! Solves for inputs that are likely to keep the loop going.
//!
//! A cycle of transitions gives a condition on the state at the header, by an [`Aim`]. A way from
//! the function's entry gives that state over the inputs. An integer point of both is a plan.

use super::choices::Plan;
use super::nest::Nest;
use super::scope::Scope;
use looprank_cfg::numbers::{Interval, Ranges, var};
use looprank_cfg::program::ValueId;
use looprank_linear::{
    Affine, Budget, Constraint, IntegerPoint, Point, Rational, Simplex, Var, integer_point,
};
use looprank_ranking::proof::recurrence::Transition;
use std::cell::{Cell, OnceCell};
use std::collections::{BTreeMap, VecDeque};

/// Plans for one condition, each by another way to the loop.
const WAYS_PER_CONDITION: usize = 2;
/// Paths looked at for each one that is kept.
const BREADTH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    /// The cycle returns to the state that it started from.
    Return,
    /// Each of its tests is passed by a margin that grows, and no slower over time.
    Recede,
    /// One transition is taken at some time: a counter wraps around, say.
    Enter,
    /// The cycle is taken several times.
    Persist,
    /// A choice follows the state, so that a test of the next iteration is just passed.
    Steer,
}

/// Transitions in a row, over the values at their start and a new variable for each other value.
#[derive(Clone, Default)]
struct Path {
    steps: Vec<usize>,
    location: usize,
    state: BTreeMap<Var, Affine>,
    guards: Vec<Constraint>,
    /// The choices made outside the loop, in order.
    script: Vec<(ValueId, Var)>,
    /// The choices made inside it, by turn. Each time round a cycle they are the same.
    turns: BTreeMap<(usize, ValueId), Var>,
    turn: usize,
}

pub(super) struct Proposer<'a> {
    scope: &'a Scope<'a>,
    nest: &'a Nest,
    budget: &'a Budget,
    spare: Cell<u32>,
    cycles: OnceCell<Vec<Path>>,
    ways: OnceCell<Vec<Path>>,
}

impl<'a> Proposer<'a> {
    pub fn new(scope: &'a Scope<'a>, nest: &'a Nest, budget: &'a Budget) -> Self {
        Self {
            scope,
            nest,
            budget,
            spare: Cell::new(0),
            cycles: OnceCell::new(),
            ways: OnceCell::new(),
        }
    }

    pub fn plans(&self, aim: Aim) -> impl Iterator<Item = Plan> {
        let length = self.scope.limits.cycle_length + 2 * (self.nest.loops.len() - 1);
        let cycles = self
            .cycles
            .get_or_init(|| self.paths_to_header(self.nest, 0, length));
        let is_suited =
            move |cycle: &&Path| cycle.steps.len() == 1 || !matches!(aim, Aim::Enter | Aim::Steer);
        cycles.iter().filter(is_suited).flat_map(move |cycle| {
            let condition = self
                .condition(cycle, aim)
                .filter(|condition| self.is_feasible(condition));
            let plans = condition.into_iter().flat_map(move |condition| {
                let plans = self
                    .ways()
                    .iter()
                    .filter_map(move |way| self.solve(way, cycle, &condition, aim));
                plans.take(WAYS_PER_CONDITION)
            });
            plans.map(move |plan| self.steered(plan, cycle, aim))
        })
    }

    /// The last way says nothing, for loops behind code that is too long to follow.
    fn ways(&self) -> &[Path] {
        self.ways.get_or_init(|| {
            if self.scope.open_blocks() > self.scope.limits.blocks {
                return vec![Path::default()];
            }
            let share = self.budget.remaining() / 3;
            let found = self
                .budget
                .with_share(share, |share| Nest::approaching(self.scope, share))
                .map(|approach| {
                    let entry = approach.loops.len();
                    self.paths_to_header(
                        &approach,
                        entry,
                        entry + 2 * self.scope.limits.cycle_length,
                    )
                });
            found
                .into_iter()
                .flatten()
                .chain([Path::default()])
                .collect()
        })
    }

    /// The shortest feasible paths from a location to the first.
    fn paths_to_header(&self, nest: &Nest, start: usize, longest: usize) -> Vec<Path> {
        let state = nest.live[start]
            .iter()
            .map(|&atom| (atom, Affine::var(atom)))
            .collect();
        let mut pending = VecDeque::from([Path {
            location: start,
            state,
            ..Path::default()
        }]);
        let mut found = Vec::new();
        let most = self.scope.limits.routes;
        for _ in 0..BREADTH * most {
            let Some(path) = pending.pop_front().filter(|_| found.len() < most) else {
                break;
            };
            for (index, step) in nest
                .outgoing(path.location)
                .filter(|(_, step)| step.to.is_some())
            {
                let mut longer = path.clone();
                longer.steps.push(index);
                self.extend(&mut longer, step);
                if self.is_feasible(&longer.guards) {
                    found.extend((longer.location == 0).then(|| longer.clone()));
                    pending.extend((longer.steps.len() < longest).then_some(longer));
                }
            }
        }
        found
    }

    fn is_feasible(&self, constraints: &[Constraint]) -> bool {
        self.budget.spend(4 * constraints.len() as u64).is_ok()
            && Simplex::from_constraints(constraints).is_feasible_within(self.budget) == Ok(true)
    }

    fn new_var(&self) -> Var {
        self.scope
            .cfg
            .numbers
            .spare_var(self.spare.replace(self.spare.get() + 1))
    }

    fn extend(&self, path: &mut Path, step: &Transition) {
        let cfg = self.scope.cfg;
        let mut values = std::mem::take(&mut path.state);
        let forms = step
            .guard
            .iter()
            .map(|constraint| &constraint.form)
            .chain(step.update.values());
        for atom in forms.flat_map(Affine::vars) {
            values.entry(atom).or_insert_with(|| {
                let mut local = self.new_var();
                match cfg
                    .numbers
                    .value_of(atom)
                    .filter(|&value| self.scope.sources.is_choice(value))
                {
                    Some(choice) if cfg.is_inside(choice, self.scope.target) => {
                        local = *path.turns.entry((path.turn, choice)).or_insert(local);
                    }
                    Some(choice) => path.script.push((choice, local)),
                    None => {}
                }
                Affine::var(local)
            });
        }
        let value = |atom: Var| values.get(&atom).cloned();
        path.guards.extend(
            step.guard
                .iter()
                .map(|constraint| constraint.substitute(value)),
        );
        path.state = step
            .update
            .iter()
            .map(|(atom, next)| (*atom, next.substitute(value)))
            .collect();
        path.location = step.to.unwrap_or_default();
        path.turn += usize::from(path.location == 0);
    }

    fn repeated(&self, cycle: &Path, times: usize) -> Path {
        let mut path = cycle.clone();
        for _ in 1..times {
            path.turn = 0;
            cycle
                .steps
                .iter()
                .for_each(|&index| self.extend(&mut path, &self.nest.transitions[index]));
        }
        path
    }

    fn condition(&self, cycle: &Path, aim: Aim) -> Option<Vec<Constraint>> {
        let mut condition = cycle.guards.clone();
        match aim {
            Aim::Return => {
                condition.extend(
                    cycle
                        .state
                        .iter()
                        .map(|(atom, next)| Constraint::equal(&Affine::var(*atom), next)),
                );
            }
            Aim::Recede => {
                let guards = self.repeated(cycle, 3).guards;
                let count = cycle.guards.len();
                for index in 0..count {
                    let [first, second, third] =
                        [0, 1, 2].map(|round| &guards[round * count + index].form);
                    condition.push(Constraint::at_least(second, first));
                    condition.push(Constraint::at_least(&(third - second), &(second - first)));
                }
            }
            Aim::Persist => condition = self.repeated(cycle, 6).guards,
            Aim::Enter => {}
            Aim::Steer => self.steering(cycle).next().map(drop)?,
        }
        Some(condition)
    }

    fn solve(&self, way: &Path, cycle: &Path, condition: &[Constraint], aim: Aim) -> Option<Plan> {
        let cfg = self.scope.cfg;
        let moves = |atom: Var| {
            cfg.loop_at(self.scope.target)
                .variables
                .iter()
                .any(|v| var(v.current) == atom)
        };
        let at_header = |atom: Var| {
            way.state
                .get(&atom)
                .filter(|_| aim != Aim::Enter || !moves(atom))
                .cloned()
        };
        let mut constraints: Vec<_> = condition
            .iter()
            .map(|constraint| constraint.substitute(at_header))
            .collect();
        constraints.extend(way.guards.iter().cloned());

        let inputs = self
            .scope
            .choices()
            .filter(|&choice| cfg.definition(choice).is_input());
        let steady = cycle
            .turns
            .iter()
            .map(|(&(turn, choice), &local)| (turn, choice, local));
        let steady: Vec<_> = inputs
            .map(|input| (0, input, var(input)))
            .chain(steady)
            .collect();
        for (choice, local) in steady
            .iter()
            .map(|entry| (entry.1, entry.2))
            .chain(way.script.iter().copied())
        {
            constraints.extend(
                cfg.numbers
                    .limits(var(choice), Ranges::Machine)
                    .map(|limit| limit.rename(|_| local)),
            );
        }
        self.budget.spend(4 * constraints.len() as u64).ok()?;
        let wanted = steady
            .iter()
            .map(|entry| entry.2)
            .chain(way.script.iter().map(|entry| entry.1));
        let point = self
            .budget
            .with_share(self.scope.limits.guessing / 4, |share| {
                small_point(constraints, wanted, share)
            })?;
        let value = |local: Var| point.get(&local).map_or(Some(0), |value| value.to_i128());
        let mut turns = vec![
            BTreeMap::new();
            if cycle.turns.is_empty() {
                1
            } else {
                cycle.turn
            }
        ];
        for (turn, choice, local) in steady {
            turns[turn].insert(choice, Affine::constant(value(local)?));
        }
        let script = way
            .script
            .iter()
            .map(|&(choice, local)| Some((choice, value(local)?)));
        Some(Plan {
            script: script.collect::<Option<_>>()?,
            turns,
        })
    }

    fn steered(&self, mut plan: Plan, cycle: &Path, aim: Aim) -> Plan {
        if aim == Aim::Steer {
            plan.turns[0].extend(self.steering(cycle));
        }
        plan
    }

    /// Forms of the state for the choices of a transition. Only a choice without a range can
    /// follow the state wherever that goes.
    fn steering(&self, cycle: &Path) -> impl Iterator<Item = (ValueId, Affine)> {
        let guards = self.repeated(cycle, 2).guards;
        let is_unlimited =
            |choice| Interval::ALL.is_within(self.scope.cfg.numbers.range(choice, Ranges::Machine));
        let choices = cycle
            .turns
            .iter()
            .filter(move |((_, choice), _)| is_unlimited(*choice));
        choices.filter_map(move |(&(_, choice), &local)| {
            let is_of_state = |form: &Affine| {
                form.is_integral()
                    && !form.is_constant()
                    && form.vars().all(|atom| self.nest.live[0].contains(&atom))
            };
            let form = guards
                .iter()
                .filter_map(|guard| guard.form.solved_for(local))
                .find(is_of_state)?;
            Some((choice, form))
        })
    }
}

/// An integer point at which each of `wanted` in turn is as close to 1 as it can be, which
/// is the answer least likely to trap.
fn small_point(
    constraints: Vec<Constraint>,
    wanted: impl Iterator<Item = Var>,
    budget: &Budget,
) -> Option<Point> {
    let mut simplex = Simplex::from_constraints(&constraints);
    simplex.is_feasible_within(budget).ok()?.then_some(())?;
    let mut pinned = constraints.clone();
    for form in wanted.map(|local| Affine::var(local).plus(-1)) {
        let low = simplex.minimize_within(&form, budget).ok()?.finite();
        let high = simplex.maximize_within(&form, budget).ok()?.finite();
        let above = low.map(|low| low.ceil()).filter(Rational::is_positive);
        let below = high.map(|high| high.floor()).filter(Rational::is_negative);
        let pin = Constraint::zero(form.plus(-above.or(below).unwrap_or_default()));
        simplex.add(&pin);
        pinned.push(pin);
    }
    [pinned, constraints]
        .iter()
        .find_map(|constraints| match integer_point(constraints, budget) {
            IntegerPoint::Feasible(point) => Some(point),
            _ => None,
        })
}
