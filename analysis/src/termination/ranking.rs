//! Ranks the paths of one system: by a guess, else phase by phase, by a guess or by synthesis.

use super::descent::{Descent, Paths, iterations};
use super::geometric::logarithmic_steps;
use super::lexicographic::{Tally, synthesize};
use super::phases::{Phase, guard_at, phases};
use super::{Proof, Ranked, Search};
use crate::bounds::Count;
use crate::formula::Formula;
use crate::system::{LoopSystem, Path, Probe, has_type_range, is_type_range};
use looprank_cfg::numbers::Ranges;
use looprank_cfg::program::Type;
use looprank_linear::{Exhausted, Rational};
use looprank_ranking::Class;

const MOST_DESCENTS: usize = 3;

impl<'a> Search<'a> {
    pub fn rank(self, system: &LoopSystem, ranges: Ranges) -> Result<Option<Proof>, Exhausted> {
        if system.paths.is_empty() {
            return self.rank_without_paths(system).map(Some);
        }
        for path in &system.paths {
            if system.can_repeat_for_ever(self.walker.cfg, path)
                && self.may_start_with(system, path)?
            {
                return Ok(None);
            }
        }
        let guessed = self.rank_by_guess(system, ranges)?;
        if guessed.as_ref().is_some_and(|proof| {
            proof.weakness() == 0 || ranges != Ranges::Natural || system.wrapped_bits().is_none()
        }) {
            return Ok(guessed);
        }
        let phased = match self.rank_by_phase(system, ranges) {
            Err(Exhausted) if guessed.is_some() => None,
            result => result?,
        };
        Ok(guessed
            .into_iter()
            .chain(phased)
            .min_by_key(Proof::weakness))
    }

    fn may_start_with(self, system: &LoopSystem, path: &Path) -> Result<bool, Exhausted> {
        let guard = guard_at(self.walker, system, path, &system.initial_values());
        for entry in &system.entries {
            let mut probe = entry.probe(self.walker, Ranges::Machine);
            probe.add_all(&guard);
            if probe.is_feasible()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn starts(self, system: &LoopSystem, ranges: Ranges) -> Vec<Probe<'a>> {
        let is_reached = |start: &&_| {
            system
                .probe(self.walker, start, Ranges::Machine)
                .is_feasible()
                != Ok(false)
        };
        let starts = system
            .starts
            .iter()
            .filter(|start| start.wrapped_bits.is_none() || is_reached(start));
        starts
            .map(|start| system.probe(self.walker, start, ranges))
            .collect()
    }

    fn rank_without_paths(self, system: &LoopSystem) -> Result<Proof, Exhausted> {
        let mut starts = false;
        for mut start in self.starts(system, Ranges::Machine) {
            starts |= start.is_feasible()?;
        }
        let whole = Ranked {
            class: Class::Bms,
            components: Vec::new(),
            paths: Vec::new(),
        };
        let count = Count::new(Formula::constant(i32::from(starts)));
        Ok(Proof {
            parts: Vec::new(),
            whole: Some(whole),
            count: Some(count),
            ranges: Ranges::Natural,
        })
    }

    fn rank_by_guess(
        self,
        system: &LoopSystem,
        ranges: Ranges,
    ) -> Result<Option<Proof>, Exhausted> {
        let mut paths = Paths::new(self.walker, system, system.paths.iter().collect(), ranges);
        let descents = self.best_descents(&mut paths)?;
        let Some(first) = descents.first() else {
            return Ok(None);
        };
        let everything = Phase {
            paths: (0..system.paths.len()).collect(),
            repeats: true,
            earlier: Vec::new(),
        };
        let ranked = Ranked::linear(first, &everything.paths);
        let mut count: Option<Count> = None;
        let mut starts = if system.may_stop_midway {
            self.starts(system, ranges)
        } else {
            Vec::new()
        };
        for descent in descents.iter().filter(|descent| self.is_countable(descent)) {
            let mut own = iterations(system, descent, &mut starts)?;
            own.type_limit = paths.is_type_limit(descent);
            if let Some(steps) = logarithmic_steps(&mut paths, descent)? {
                let is_complete = !own.linear.is_empty()
                    && own.linear[0] == descent.steps_from(&system.at_entry(&descent.form));
                own.formula = &steps + &Formula::constant(i32::from(!is_complete));
            }
            count = Some(match count {
                Some(mut count) => {
                    count.formula = count.formula.min(&own.formula);
                    count.linear.extend(own.linear);
                    count
                }
                None => own,
            });
        }
        Ok(Some(Proof {
            parts: vec![(everything, Some(ranked.clone()))],
            whole: Some(ranked),
            count,
            ranges,
        }))
    }

    /// Neither the end of an object of unknown size nor the distance to address 0 is a count.
    fn is_countable(self, descent: &Descent) -> bool {
        let cfg = self.walker.cfg;
        let mut addresses = Rational::ZERO;
        for (var, factor) in descent.form.terms() {
            match cfg
                .numbers
                .value_of(*var)
                .map(|value| cfg.body.values[value].ty)
            {
                None => return false,
                Some(Type::Pointer(_)) => addresses = &addresses + factor,
                Some(_) => {}
            }
        }
        addresses.is_zero()
    }

    /// The descents of the most telling kind, without those that another always beats.
    fn best_descents(self, paths: &mut Paths) -> Result<Vec<Descent>, Exhausted> {
        let system = paths.system;
        let mut descents = paths.descents()?;
        let kind = |descent: &Descent| {
            let is_huge = is_type_range(descent.form.constant_term(), Some(32));
            (
                !self.is_countable(descent),
                paths.is_type_limit(descent),
                is_huge,
            )
        };
        let best_kind = descents.iter().map(kind).min();
        descents.retain(|descent| Some(kind(descent)) == best_kind);
        if descents.len() < 2 {
            return Ok(descents);
        }
        let mut entry = system.given.probe(self.walker, Ranges::Natural);
        let mut beats = |a: &Descent, b: &Descent| {
            let [a, b] = [a, b].map(|descent| descent.steps_from(&system.at_entry(&descent.form)));
            entry.supposing(
                [&looprank_linear::Constraint::non_negative(a.plus(-1))],
                |entry| entry.implies(&(&b - &a)),
            )
        };
        let mut kept: Vec<Descent> = Vec::new();
        'descents: for descent in descents {
            let mut survivors = Vec::new();
            for other in &kept {
                if beats(other, &descent)? {
                    continue 'descents;
                } else if !beats(&descent, other)? {
                    survivors.push(other.clone());
                }
            }
            kept = survivors;
            kept.push(descent);
        }
        kept.truncate(MOST_DESCENTS);
        Ok(kept)
    }

    fn rank_by_phase(
        self,
        system: &LoopSystem,
        ranges: Ranges,
    ) -> Result<Option<Proof>, Exhausted> {
        let phases = phases(self.walker, system)?;
        let mut tally = Tally::new(self.walker, system, ranges);
        let mut parts = Vec::new();
        for phase in phases {
            let ranked = if phase.repeats {
                let Some(ranked) = self.rank_phase(system, &phase, ranges, &mut tally)? else {
                    return Ok(None);
                };
                Some(ranked)
            } else {
                tally.add_single_step(&phase);
                None
            };
            parts.push((phase, ranked));
        }
        let whole = match &parts[..] {
            [] => return self.rank_without_paths(system).map(Some),
            [(_, only @ Some(_))] => only.clone(),
            _ => {
                let reachable: Vec<usize> =
                    parts.iter().flat_map(|part| part.0.paths.clone()).collect();
                synthesize(self, system, &reachable, ranges, Class::Bms)
                    .ok()
                    .flatten()
            }
        };
        let is_known = |formula: &Formula| {
            formula
                .vars()
                .into_iter()
                .all(|var| self.walker.cfg.numbers.value_of(var).is_some())
        };
        let count = tally.total().filter(is_known).map(|steps| Count {
            type_limit: ranges != Ranges::Natural || has_type_range(&steps, system.wrapped_bits()),
            ..Count::new(&steps + &Formula::constant(i32::from(system.may_stop_midway)))
        });
        Ok(Some(Proof {
            parts,
            whole,
            count,
            ranges,
        }))
    }

    fn rank_phase(
        self,
        system: &'a LoopSystem,
        phase: &Phase,
        ranges: Ranges,
        tally: &mut Tally<'a>,
    ) -> Result<Option<Ranked>, Exhausted> {
        let mut paths = Paths::new(
            self.walker,
            system,
            phase
                .paths
                .iter()
                .map(|&index| &system.paths[index])
                .collect(),
            ranges,
        );
        if let Some(descent) = self.best_descents(&mut paths)?.first() {
            let ranked = Ranked::linear(descent, &phase.paths);
            match logarithmic_steps(&mut paths, descent)?.filter(|_| phase.earlier.is_empty()) {
                Some(steps) => tally.add_counted(phase, Some(steps)),
                None => *tally = tally.with_function(phase, &ranked)?,
            }
            return Ok(Some(ranked));
        }
        let mut best: Option<(Ranked, Tally)> = None;
        for class in [Class::Bms, Class::Bg] {
            let found = match synthesize(self, system, &phase.paths, ranges, class) {
                Err(Exhausted) if best.is_some() => None,
                result => result?,
            };
            let Some(ranked) = found else { continue };
            let counted = tally.with_function(phase, &ranked)?;
            if best
                .as_ref()
                .is_none_or(|best| counted.is_better_than(&best.1))
            {
                best = Some((ranked, counted));
            }
            if self.effort == crate::Effort::Normal {
                break;
            }
        }
        Ok(best.map(|(ranked, counted)| {
            *tally = counted;
            ranked
        }))
    }
}

impl Ranked {
    fn linear(descent: &Descent, paths: &[usize]) -> Self {
        Self {
            class: Class::Bms,
            components: vec![descent.form.clone()],
            paths: paths.iter().map(|&path| (path, 0)).collect(),
        }
    }
}
