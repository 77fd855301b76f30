//! Lexicographic ranking functions, and the counts that they give.
//!
//! Think of a component as a store of tokens: each path that it ranks takes one. So those paths run
//! at most as often as the store holds at the start, plus what the paths of earlier components and
//! earlier phases put in, by raising or resetting it. In `if (y > 0) y--; else { x--; y = n; }` the
//! second path runs `x` times and puts in `n` each time, for `x + y + x*n` in all.

use super::descent::{Descent, Paths};
use super::phases::Phase;
use super::{Ranked, Search};
use crate::Effort;
use crate::bounds::{least_of, upper_forms};
use crate::formula::Formula;
use crate::system::{Encoding, LoopSystem, Path};
use looprank_cfg::Walker;
use looprank_cfg::numbers::Ranges;
use looprank_linear::{Affine, Constraint, Exhausted, Rational};
use looprank_ranking::{Class, Outcome};

pub fn synthesize(
    search: Search,
    system: &LoopSystem,
    paths: &[usize],
    ranges: Ranges,
    class: Class,
) -> Result<Option<Ranked>, Exhausted> {
    let encoding = Encoding::of(search.walker.cfg, system);
    let the_loop = encoding.with_facts(paths, ranges);
    let budget = search.walker.budget;
    let run = |wanted: looprank_ranking::Search, share: u64| {
        budget.with_share(budget.remaining() / share, |budget| {
            looprank_ranking::synthesize(&the_loop, &wanted, budget)
        })
    };
    let mut outcome = crate::timing::phase("LP", || run(looprank_ranking::Search::quick(class), 2));
    let is_linear =
        matches!(&outcome, Outcome::Found { function, .. } if function.dimension() <= 1);
    if search.effort == Effort::Deep && !is_linear && ranges == Ranges::Natural {
        let least = crate::timing::phase("LP", || run(looprank_ranking::Search::least(class), 16));
        if matches!(least, Outcome::Found { .. }) {
            outcome = least;
        }
    }
    match outcome {
        Outcome::Found { function, .. } => Ok(Some(Ranked {
            class,
            components: function
                .components
                .iter()
                .map(|component| encoding.decode(component))
                .collect(),
            paths: paths
                .iter()
                .zip(function.ranked_by)
                .filter_map(|(&path, component)| Some((path, component?)))
                .collect(),
        })),
        Outcome::OutOfBudget => Err(Exhausted),
        _ => Ok(None),
    }
}

/// Paths that share a count.
#[derive(Clone)]
struct Group {
    phase: usize,
    paths: Vec<usize>,
    steps: Option<Formula>,
}

/// The counts of the phases so far.
#[derive(Clone)]
pub struct Tally<'a> {
    walker: Walker<'a>,
    system: &'a LoopSystem,
    ranges: Ranges,
    groups: Vec<Group>,
    /// For each phase, the most steps of a run that ends in it.
    through: Vec<Option<Formula>>,
}

impl<'a> Tally<'a> {
    pub fn new(walker: Walker<'a>, system: &'a LoopSystem, ranges: Ranges) -> Self {
        Self {
            walker,
            system,
            ranges,
            groups: Vec::new(),
            through: Vec::new(),
        }
    }

    pub fn total(&self) -> Option<Formula> {
        self.greatest(0..self.through.len())
    }

    pub fn is_better_than(&self, other: &Self) -> bool {
        self.total().is_some_and(|own| {
            other
                .total()
                .is_none_or(|theirs| own.is_better_than(&theirs))
        })
    }

    fn greatest(&self, mut phases: impl Iterator<Item = usize>) -> Option<Formula> {
        phases
            .try_fold(None, |most: Option<Formula>, phase| {
                let steps = self.through[phase].as_ref()?;
                most.map_or(steps.clone(), |most| most.max(steps))
                    .limited()
                    .map(Some)
            })
            .map(Option::unwrap_or_default)
    }

    pub fn add_single_step(&mut self, phase: &Phase) {
        self.add_counted(phase, Some(Formula::constant(1)));
    }

    pub fn add_counted(&mut self, phase: &Phase, steps: Option<Formula>) {
        self.groups.push(Group {
            phase: self.through.len(),
            paths: phase.paths.clone(),
            steps,
        });
        self.close(phase);
    }

    fn close(&mut self, phase: &Phase) {
        let mut own = self
            .groups
            .iter()
            .filter(|group| group.phase == self.through.len());
        let before = self.greatest(phase.earlier.iter().copied());
        let through = before.and_then(|before| {
            own.try_fold(before, |sum, group| {
                (&sum + group.steps.as_ref()?).limited()
            })
        });
        self.through.push(through);
    }

    pub fn with_function(&self, phase: &Phase, ranked: &Ranked) -> Result<Self, Exhausted> {
        let mut tally = self.clone();
        if ranked.class == Class::Bg && ranked.components.len() > 1 {
            tally.add_counted(phase, self.product_of_ranges(phase, ranked));
            return Ok(tally);
        }
        for (index, component) in ranked.components.iter().enumerate() {
            let paths: Vec<usize> = ranked
                .paths
                .iter()
                .filter(|entry| entry.1 == index)
                .map(|entry| entry.0)
                .collect();
            let step = tally
                .paths(&paths)
                .least(|path| -self.system.change(path, component))?;
            let descent = Descent {
                form: component.clone(),
                step: step.unwrap_or_default().max(Rational::ONE),
            };
            let steps = tally.steps_of(phase, &descent, &paths)?;
            tally.groups.push(Group {
                phase: self.through.len(),
                paths,
                steps,
            });
        }
        tally.close(phase);
        Ok(tally)
    }

    fn paths(&self, indices: &[usize]) -> Paths<'a> {
        Paths::new(
            self.walker,
            self.system,
            indices
                .iter()
                .map(|&index| &self.system.paths[index])
                .collect(),
            self.ranges,
        )
    }

    /// The most that a form can be on any of the paths, over fixed atoms, rounded down, at least 0.
    fn most(&self, paths: &[usize], form: impl Fn(&Path) -> Affine) -> Option<Formula> {
        let system = self.system;
        let mut most = Formula::zero();
        for path in paths.iter().map(|&index| &system.paths[index]) {
            let known: Vec<Constraint> = path
                .guard
                .believed(self.ranges)
                .chain(system.facts(self.ranges))
                .cloned()
                .collect();
            let known = self
                .walker
                .cfg
                .numbers
                .with_limits(known, form(path).vars(), self.ranges);
            if let Some(forms) = upper_forms(self.walker, &known, &form(path), &|var| {
                self.walker.cfg.is_fixed_in(var, system.id)
            }) {
                most = most.max(&least_of(&forms)?.floor());
            }
        }
        most.limited()
    }

    /// How often the paths that a component ranks can run.
    fn steps_of(
        &self,
        phase: &Phase,
        descent: &Descent,
        own_paths: &[usize],
    ) -> Result<Option<Formula>, Exhausted> {
        let system = self.system;
        let current = self.through.len();
        let mut steps = Some(
            Formula::from(&descent.steps_from(&system.at_entry(&descent.form)))
                .floor()
                .positive_part(),
        );
        let mut refills = Some(Formula::zero());
        let mut follows_a_phase = false;
        for group in self
            .groups
            .iter()
            .filter(|group| group.phase == current || phase.earlier.contains(&group.phase))
        {
            let mut raising = Vec::new();
            for &index in &group.paths {
                let least = self
                    .paths(&[index])
                    .least(|path| -system.change(path, &descent.form))?;
                raising.extend(
                    least
                        .is_none_or(|least| least.is_negative())
                        .then_some(index),
                );
            }
            if raising.is_empty() {
                continue;
            }
            let times =
                |count: Option<&Formula>, each: Option<Formula>| (count? * &each?).limited();
            let rounded_up = |raise: Affine| {
                raise
                    .plus(&descent.step - &Rational::ONE)
                    .scaled(&descent.step.reciprocal())
            };
            let by_raising = self.most(&raising, |path| {
                rounded_up(system.change(path, &descent.form))
            });
            let by_resetting = self.most(&raising, |path| {
                descent.steps_from(&system.after(path, &descent.form))
            });
            // Of the resets in an earlier phase, only the last one counts.
            let once = Formula::constant(1);
            let resets = if group.phase == current {
                group.steps.as_ref()
            } else {
                Some(&once)
            };
            let added = better(
                times(group.steps.as_ref(), by_raising),
                times(resets, by_resetting),
            );
            steps = steps
                .zip(added)
                .and_then(|(steps, added)| (&steps + &added).limited());
            if group.phase == current {
                refills = refills
                    .zip(group.steps.as_ref())
                    .map(|(refills, more)| &refills + more);
            } else {
                follows_a_phase = true;
            }
        }
        if !follows_a_phase && refills.as_ref().is_some_and(Formula::is_zero) {
            return Ok(steps);
        }
        // However it is refilled, the store holds no more than the invariant lets it.
        let capacity = self.most(own_paths, |_| descent.steps_from(&descent.form));
        let by_capacity = refills.zip(capacity).and_then(|(refills, capacity)| {
            (&(&refills + &Formula::constant(1)) * &capacity).limited()
        });
        Ok(better(steps, by_capacity))
    }

    /// Every component of a BG function is non-negative where it matters, so no tuple comes twice.
    fn product_of_ranges(&self, phase: &Phase, ranked: &Ranked) -> Option<Formula> {
        ranked
            .components
            .iter()
            .try_fold(Formula::constant(1), |product, component| {
                (&product
                    * &(&self.most(&phase.paths, |_| component.plus(1))? + &Formula::constant(1)))
                    .limited()
            })
    }
}

fn better(first: Option<Formula>, second: Option<Formula>) -> Option<Formula> {
    first.into_iter().chain(second).reduce(|first, second| {
        if second.is_better_than(&first) {
            second
        } else {
            first
        }
    })
}
