//! The transitions of one loop and of the loops inside it.

use super::choices::Plan;
use super::scope::Scope;
use looprank_cfg::numbers::{Ranges, var};
use looprank_cfg::program::BlockId;
use looprank_cfg::transition_system::{self, TransitionSystem};
use looprank_cfg::{LoopId, Slice, Summaries, Walker};
use looprank_linear::{Affine, Budget, Constraint, Exhausted, Var};
use looprank_ranking::proof::recurrence::Transition;

/// Every step that a run in the loop can take is among the transitions. One that makes a call
/// which may not return counts as leaving.
pub(super) struct Nest {
    /// The loop at each location. The first is the outermost.
    pub loops: Vec<LoopId>,
    pub live: Vec<Vec<Var>>,
    pub transitions: Vec<Transition>,
}

impl Nest {
    pub fn of(scope: &Scope, budget: &Budget) -> Result<Self, Exhausted> {
        let loops: Vec<LoopId> = scope
            .blocks()
            .filter_map(|block| scope.cfg.forest.headed_by(block))
            .collect();
        let is_cut_off = |block| !scope.is_inside(block) || !scope.is_open(block);
        Self::between(
            scope,
            &scope.inner,
            loops.into_iter().map(Some).collect(),
            &is_cut_off,
            budget,
        )
    }

    /// The ways to the loop. The first location is its header, and the last is the function's entry.
    pub fn approaching(scope: &Scope, budget: &Budget) -> Result<Self, Exhausted> {
        let is_passed =
            |&id: &LoopId| id != scope.target && scope.is_open(scope.cfg.loop_at(id).header);
        let others = scope.cfg.forest.loops.indices().filter(is_passed);
        let places = [scope.target]
            .into_iter()
            .chain(others)
            .map(Some)
            .chain([None]);
        Self::between(
            scope,
            &scope.whole,
            places.collect(),
            &|block| !scope.is_open(block),
            budget,
        )
    }

    fn between(
        scope: &Scope,
        slice: &Slice,
        places: Vec<Option<LoopId>>,
        is_cut_off: &dyn Fn(BlockId) -> bool,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let walker = Walker {
            cfg: scope.cfg,
            summaries: &Summaries::new(),
            budget,
            most_paths: scope.limits.paths,
        };
        let mut system = TransitionSystem::without_transitions(walker, slice)?;
        // A walk forgets the tests on values that are dead, so the choices pass for live meanwhile.
        let true_locations = system.locations.clone();
        for location in &mut system.locations {
            let choices: Vec<Var> = scope
                .choices()
                .map(var)
                .filter(|choice| !location.live.contains(choice))
                .collect();
            location.live.extend(choices);
        }
        for &place in &places {
            system.add_transitions(walker, slice, place, is_cut_off, Ranges::Typed)?;
        }
        let locations: Vec<_> = places
            .iter()
            .map(|place| place.map_or(TransitionSystem::ENTRY, TransitionSystem::location_of))
            .collect();
        let index = |location| locations.iter().position(|&known| known == location);
        let convert = |step: transition_system::Transition| {
            let to = index(step.to);
            Some(Transition {
                from: index(step.from)?,
                to,
                guard: step.guard,
                products: step
                    .products
                    .into_iter()
                    .map(|p| [Affine::var(p.result), p.left, p.right])
                    .collect(),
                update: step
                    .update
                    .into_iter()
                    .filter(|(atom, _)| to.is_some() && true_locations[step.to].live.contains(atom))
                    .collect(),
            })
        };
        Ok(Self {
            loops: places.into_iter().flatten().collect(),
            live: locations
                .iter()
                .map(|&location| true_locations[location].live.clone())
                .collect(),
            transitions: system.transitions.into_iter().filter_map(convert).collect(),
        })
    }

    pub fn outgoing(&self, location: usize) -> impl Iterator<Item = (usize, &Transition)> {
        self.transitions
            .iter()
            .enumerate()
            .filter(move |(_, step)| step.from == location)
    }

    /// The nest with its choices made as the plan says, in `copies` copies that the iterations
    /// from number `first` on pass through in turn. The plan's turns must divide `copies`.
    pub fn following(&self, scope: &Scope, plan: &Plan, first: usize, copies: usize) -> Self {
        let size = self.loops.len();
        let mut nest = Self {
            loops: self.loops.repeat(copies),
            live: (0..copies).flat_map(|_| self.live.clone()).collect(),
            transitions: Vec::new(),
        };
        let choices: Vec<_> = scope
            .choices()
            .filter(|&choice| scope.is_answer(choice))
            .collect();
        for (copy, step) in
            (0..copies).flat_map(|copy| self.transitions.iter().map(move |step| (copy, step)))
        {
            let answer = |atom: Var| {
                let choice = choices.iter().find(|&&choice| var(choice) == atom)?;
                Some(plan.answer(scope.cfg, *choice, first + copy))
            };
            let mut guard: Vec<Constraint> = step
                .guard
                .iter()
                .map(|c| c.substitute(answer).tightened())
                .collect();
            guard.retain(|constraint| constraint.truth() != Some(true));
            if guard
                .iter()
                .any(|constraint| constraint.truth() == Some(false))
            {
                continue;
            }
            nest.transitions.push(Transition {
                from: copy * size + step.from,
                to: step
                    .to
                    .map(|to| (copy + usize::from(to == 0)) % copies * size + to),
                guard,
                products: step
                    .products
                    .iter()
                    .map(|forms| forms.each_ref().map(|form| form.substitute(answer)))
                    .collect(),
                update: step
                    .update
                    .iter()
                    .map(|(atom, next)| (*atom, next.substitute(answer)))
                    .collect(),
            });
        }
        nest
    }
}
