//! The search for one component of a function.

use looprank_linear::{
    Affine, Budget, Constraint, Exhausted, FarkasSystem, Generator, Point, Premise, Template,
};

use crate::ConstraintLoop;
use crate::constraint_loop::Paths;
use crate::obstacle::Balance;

/// Requirements on an unknown component. It is one affine function, or several nested phases.
pub(crate) struct Component {
    pub system: FarkasSystem,
    phases: Vec<Template>,
    drops: Vec<Template>,
}

/// What a requirement is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantity {
    Value,
    Drop,
}

fn tag(path: usize, quantity: Quantity) -> usize {
    2 * path + usize::from(quantity == Quantity::Drop)
}

impl Component {
    pub fn new(the_loop: &ConstraintLoop, depth: usize) -> Component {
        let mut system = FarkasSystem::new();
        let phases: Vec<_> = (0..depth)
            .map(|_| system.template(the_loop.state()))
            .collect();
        let drops = phases
            .iter()
            .map(|phase| phase - phase.rename(|var| the_loop.primed(var)))
            .collect();
        Component {
            system,
            phases,
            drops,
        }
    }

    /// A component that grows on none of `remaining`.
    pub fn non_increasing_on(paths: &Paths, remaining: &[usize], depth: usize) -> Component {
        let mut component = Component::new(paths.of, depth);
        for &path in remaining {
            component.require_non_increasing(path, &paths.premises[path]);
        }
        component
    }

    pub fn require_non_increasing(&mut self, path: usize, premise: &Premise) {
        for drop in &self.drops {
            self.system
                .require_tagged(premise, drop, tag(path, Quantity::Drop));
        }
    }

    pub fn require_non_negative(&mut self, path: usize, premise: &Premise) {
        let last = self.phases.last().expect("a component has a phase");
        self.system
            .require_tagged(premise, last, tag(path, Quantity::Value));
    }

    pub fn require_ranked(&mut self, path: usize, premise: &Premise) {
        for (index, drop) in self.drops.iter().enumerate() {
            let mut slack = drop.plus(-1);
            if index > 0 {
                slack = slack + &self.phases[index - 1];
            }
            self.system
                .require_tagged(premise, &slack, tag(path, Quantity::Drop));
        }
        self.require_non_negative(path, premise);
    }

    /// Requires that the drops at `generators` add up to at least 1.
    pub fn require_some_drop<'a>(&mut self, generators: impl IntoIterator<Item = &'a Generator>) {
        // A drop has no constant term, so points and rays count alike.
        let drop = |values: &Point| {
            self.drops[0].along(|var| values.get(&var).cloned().unwrap_or_default())
        };
        let total: Affine = generators
            .into_iter()
            .map(|(Generator::Point(values) | Generator::Ray(values))| drop(values))
            .sum();
        self.system
            .require(Constraint::non_negative(total.plus(-1)));
    }

    /// The phases of a small component that meets the requirements.
    pub fn solve(&mut self, budget: &Budget) -> Result<Option<Vec<Affine>>, Exhausted> {
        let solution = self.system.solve(budget)?;
        Ok(solution.map(|solution| {
            self.phases
                .iter()
                .map(|phase| solution.instantiate(phase))
                .collect()
        }))
    }

    /// Requires each of `candidates` to be ranked if that is still possible. Gives the last solution, if any was.
    pub fn rank_greedily(
        &mut self,
        paths: &Paths,
        candidates: &[usize],
        budget: &Budget,
    ) -> Result<Option<Step>, Exhausted> {
        let (mut ranked, mut best) = (Vec::new(), None);
        for &path in candidates {
            let mark = self.system.mark();
            self.require_ranked(path, &paths.premises[path]);
            match self.solve(budget)? {
                Some(phases) => {
                    ranked.push(path);
                    best = Some(phases);
                }
                None => self.system.rollback(mark),
            }
        }
        Ok(best.map(|phases| Step { phases, ranked }))
    }

    /// Why the last [`solve`](Self::solve) failed. `premise` gives back the premise of each requirement.
    pub fn balance<'a>(&mut self, premise: impl Fn(usize, Quantity) -> &'a Premise) -> Balance {
        let mut balance = Balance::default();
        for cause in self.system.conflict() {
            let path = cause.tag / 2;
            let quantity = if cause.tag == tag(path, Quantity::Drop) {
                Quantity::Drop
            } else {
                Quantity::Value
            };
            let (generator, weight) = cause.generator(premise(path, quantity));
            balance.add(quantity, (path, generator), weight);
        }
        balance
    }
}

/// A component, and the paths that it ranks.
pub(crate) struct Step {
    pub phases: Vec<Affine>,
    pub ranked: Vec<usize>,
}

impl Step {
    /// A component of this depth that ranks all of `remaining`.
    pub fn ranking_all(
        paths: &Paths,
        remaining: &[usize],
        depth: usize,
        budget: &Budget,
    ) -> Result<Option<Step>, Exhausted> {
        let mut component = Component::new(paths.of, depth);
        for &path in remaining {
            component.require_ranked(path, &paths.premises[path]);
        }
        Ok(component.solve(budget)?.map(|phases| Step {
            phases,
            ranked: remaining.to_vec(),
        }))
    }
}
