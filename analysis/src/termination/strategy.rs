//! The order in which one loop is tried: each step believes more, or looks at more, than the last.

use super::strings::Text;
use super::{Conditional, Proof, Search, conditional, constant_run, in_bounds, residues, set_bits};
use crate::Effort;
use crate::bounds::Count;
use crate::formula::Formula;
use crate::system::LoopSystem;
use looprank_cfg::numbers::{Ranges, var};
use looprank_cfg::program::{Program, ValueId};
use looprank_cfg::{Breadth, Claim, LoopId, Slice, Summary};
use looprank_linear::Exhausted;

/// A loop of up to this many blocks is cheap enough to try in every way.
const SMALL_LOOP: usize = 16;
/// Past this many blocks, normal effort leaves out the steps that seldom pay.
const LARGE_LOOP: usize = 100;
const MOST_SINGLE_EXITS: usize = 4;

/// What came of trying a loop.
#[derive(Default)]
pub struct Attempt {
    /// The system that the proof is about, or else the most detailed one tried.
    pub system: Option<LoopSystem>,
    /// What holds of the loop without any assumption.
    pub summary: Summary,
    pub proof: Option<Proof>,
    pub assumes_in_bounds: bool,
    pub conditional: Option<Conditional>,
    pub ran_out_of_budget: bool,
    /// How a count was found without a ranking function, for `--explain`.
    pub shortcut: Option<&'static str>,
}

impl Search<'_> {
    /// `wanted` are variables of the loop that other loops depend on.
    pub fn summarise(self, id: LoopId, wanted: &[ValueId]) -> Result<Summary, Exhausted> {
        Ok(self
            .system(id, &self.slice(id, Breadth::Narrow, wanted), None, &[])?
            .summary)
    }

    pub fn attempt(self, program: &Program, id: LoopId, wanted: &[ValueId]) -> Attempt {
        let mut attempt = Attempt::default();
        let unassuming = self.try_without_assumptions(&mut attempt, id);
        self.try_single_exits(&mut attempt, id);
        self.complete_summary(&mut attempt, id, wanted);
        self.try_shortcuts(&mut attempt, program, id);
        self.try_without_wrapping(&mut attempt);
        let assuming = match attempt.proof {
            Some(_) => Ok(()),
            None => self.try_in_bounds(&mut attempt, program, id),
        };
        if let (None, Some(system)) = (&attempt.proof, &attempt.system)
            && unassuming.is_ok()
            && self.is_within(id, LARGE_LOOP)
        {
            attempt.conditional = self
                .with_most_of_the_budget(|search| conditional::find(search, system))
                .ok()
                .flatten();
        }
        attempt.ran_out_of_budget = unassuming.and(assuming).is_err();
        attempt
    }

    /// So that a step which runs out leaves something for those after it.
    fn with_most_of_the_budget<T>(self, step: impl FnOnce(Search) -> T) -> T {
        let budget = self.walker.budget;
        budget.with_share(budget.remaining() / 4 * 3, |budget| {
            step(Search {
                walker: looprank_cfg::Walker {
                    budget,
                    ..self.walker
                },
                ..self
            })
        })
    }

    fn slice(self, id: LoopId, breadth: Breadth, also: &[ValueId]) -> Slice {
        Slice::of_loop(self.walker.cfg, id, self.walker.summaries, breadth, also)
    }

    fn system(
        self,
        id: LoopId,
        slice: &Slice,
        known: Option<&Summary>,
        claims: &[Claim],
    ) -> Result<LoopSystem, Exhausted> {
        crate::timing::phase("paths", || {
            LoopSystem::of_slice(self.walker, id, slice, known, claims)
        })?
        .with_invariants(self.walker)
    }

    /// Other loops' interests come second, so that their paths cannot crowd out this loop's proof.
    fn complete_summary(self, attempt: &mut Attempt, id: LoopId, wanted: &[ValueId]) {
        let is_covered = |value: &ValueId| {
            attempt
                .system
                .as_ref()
                .is_some_and(|system| system.position(var(*value)).is_some())
        };
        if !wanted.iter().all(is_covered)
            && self.is_within(id, LARGE_LOOP)
            && let Ok(more) = self.with_most_of_the_budget(|search| search.summarise(id, wanted))
        {
            attempt.summary.absorb(more);
        }
    }

    fn is_within(self, id: LoopId, blocks: usize) -> bool {
        self.effort == Effort::Deep || self.walker.cfg.loop_at(id).blocks.len() <= blocks
    }

    /// In a large loop, a search is worth its cost only if some variable moves by arithmetic.
    fn is_promising(self, id: LoopId, slice: &Slice) -> bool {
        self.is_within(id, SMALL_LOOP) || self.has_counter(id, slice)
    }

    fn has_counter(self, id: LoopId, slice: &Slice) -> bool {
        let cfg = self.walker.cfg;
        let mut variables = cfg.loop_at(id).variables.iter();
        variables
            .any(|variable| slice.atoms.contains(&variable.current) && cfg.is_stepped(id, variable))
    }

    fn try_without_assumptions(self, attempt: &mut Attempt, id: LoopId) -> Result<(), Exhausted> {
        let mut outcome = Ok(());
        let mut tried: Option<Slice> = None;
        for breadth in [Breadth::Narrow, Breadth::Wide] {
            if attempt.proof.as_ref().is_some_and(|proof| {
                proof.weakness() == 0
                    || proof.ranges == Ranges::Typed && !self.is_within(id, LARGE_LOOP)
            }) {
                break;
            }
            let slice = self.slice(id, breadth, &[]);
            // A second walk knows the invariant, which only products and divisions profit from.
            let is_nonlinear = slice.atoms.iter().any(|&atom| {
                self.walker.cfg.is_inside(atom, id) && self.walker.cfg.is_nonlinear(atom)
            });
            if tried.as_ref().is_some_and(|tried| {
                *tried == slice && !is_nonlinear || !self.is_promising(id, &slice)
            }) {
                break;
            }
            outcome = outcome.and(self.with_most_of_the_budget(|search| {
                let system =
                    search.system(id, &slice, tried.as_ref().map(|_| &attempt.summary), &[])?;
                attempt.summary = system.summary.clone();
                search.try_system(attempt, system)
            }));
            tried = Some(slice);
        }
        outcome
    }

    /// The paths of one exit's data can crowd out those of another, which alone would end the loop.
    fn try_single_exits(self, attempt: &mut Attempt, id: LoopId) {
        let cfg = self.walker.cfg;
        if attempt.proof.is_some() || cfg.exits_of_every_pass(id).nth(1).is_none() {
            return;
        }
        let together = self.slice(id, Breadth::Narrow, &[]);
        let exits = cfg
            .exits_of_every_pass(id)
            .filter(|exit| together.branches.contains(exit));
        for exit in exits.take(MOST_SINGLE_EXITS) {
            let slice = self.slice(id, Breadth::Exit(exit), &[]);
            if attempt.proof.is_some()
                || 2 * slice.atoms.len() > together.atoms.len()
                || !self.has_counter(id, &slice)
            {
                continue;
            }
            let mut alone = Attempt::default();
            let outcome = self.with_most_of_the_budget(|search| {
                search.try_system(&mut alone, search.system(id, &slice, None, &[])?)
            });
            if let (Ok(()), Some(system), Some(proof)) = (outcome, alone.system, alone.proof) {
                attempt.summary.absorb(system.summary.clone());
                (attempt.system, attempt.proof) = (Some(system), Some(proof));
            }
        }
    }

    fn try_system(self, attempt: &mut Attempt, system: LoopSystem) -> Result<(), Exhausted> {
        let found = match self.rank(&system, Ranges::Natural) {
            Ok(None) if attempt.proof.is_none() => self.rank_by_types(&system),
            found => found,
        };
        let proof = found.clone().ok().flatten();
        if attempt.proof.as_ref().is_none_or(|known| {
            proof
                .as_ref()
                .is_some_and(|proof| proof.weakness() < known.weakness())
        }) {
            (attempt.system, attempt.proof) = (Some(system), proof);
        }
        found.map(drop)
    }

    fn rank_by_types(self, system: &LoopSystem) -> Result<Option<Proof>, Exhausted> {
        let Some(proof) = self.rank(system, Ranges::Typed)? else {
            return Ok(None);
        };
        let components = || {
            proof
                .functions()
                .into_iter()
                .flat_map(|ranked| &ranked.components)
        };
        for variable in &system.variables {
            if components().any(|component| component.mentions(variable.current))
                && !system.keeps_in_its_type(self.walker, variable.current)?
            {
                return Ok(None);
            }
        }
        Ok(Some(proof))
    }

    /// A counter with a constant step has its exact count already.
    fn try_shortcuts(self, attempt: &mut Attempt, program: &Program, id: LoopId) {
        let Some(system) = &attempt.system else {
            return;
        };
        let is_counted = attempt.proof.as_ref().is_some_and(|proof| {
            let components = proof.whole.as_ref().map(|whole| &whole.components[..]);
            proof.weakness() == 0
                && matches!(components, Some([only]) if system.step(only).is_some())
        });
        if is_counted || system.paths.is_empty() {
            return;
        }
        let cfg = self.walker.cfg;
        let shortcuts: [(&dyn Fn() -> Option<u32>, _); 3] = [
            (
                &|| constant_run::iterations(program, cfg, id),
                constant_run::REASONING,
            ),
            (&|| residues::iterations(cfg, id), residues::REASONING),
            (&|| set_bits::iterations(cfg, id), set_bits::REASONING),
        ];
        let mut found = shortcuts
            .into_iter()
            .filter_map(|(count, reasoning)| Some((count()?, reasoning)));
        let Some((iterations, reasoning)) = found.next() else {
            return;
        };
        attempt.shortcut = Some(reasoning);
        let proof = attempt.proof.get_or_insert(Proof {
            parts: Vec::new(),
            whole: None,
            count: None,
            ranges: Ranges::Natural,
        });
        let run = Formula::constant(i64::from(iterations));
        proof.count = Some(match proof.count.take().filter(|count| !count.type_limit) {
            Some(count) => Count {
                formula: count.formula.min(&run),
                ..count
            },
            None => Count::new(run),
        });
    }

    fn try_without_wrapping(self, attempt: &mut Attempt) {
        let proof = attempt
            .proof
            .as_mut()
            .filter(|proof| proof.ranges == Ranges::Natural);
        if let (Some(system), Some(count)) = (
            &attempt.system,
            proof.and_then(|proof| proof.count.as_mut()),
        ) && count.type_limit
            && let Ok(Some(better)) = conditional::count_without_wrapping(self, system, count)
        {
            *count = better;
        }
    }

    fn try_in_bounds(
        self,
        attempt: &mut Attempt,
        program: &Program,
        id: LoopId,
    ) -> Result<(), Exhausted> {
        let cfg = self.walker.cfg;
        let mut claims = in_bounds::claims(program, cfg, id);
        if claims.facts.is_empty() {
            return Ok(());
        }
        let mut proves = |slice: &Slice, facts: &[Claim]| {
            let system = self.system(id, slice, None, facts)?;
            let Some(proof) = self.rank(&system, Ranges::Natural)? else {
                return Ok(false);
            };
            (attempt.system, attempt.proof, attempt.assumes_in_bounds) =
                (Some(system), Some(proof), true);
            Ok(true)
        };
        let mut tried: Option<Slice> = None;
        for breadth in [Breadth::Narrow, Breadth::Wide] {
            let slice = self.slice(id, breadth, &claims.atoms);
            if tried.as_ref() == Some(&slice) || !self.is_promising(id, &slice) {
                break;
            }
            if proves(&slice, &claims.facts)? {
                return Ok(());
            }
            tried = Some(slice);
        }
        if !cfg.loop_at(id).children.is_empty()
            && self.is_within(id, LARGE_LOOP)
            && let Some(text) = Text::read_by(program, cfg, id).first()
            && let links @ [_, ..] = &text.links()[..]
        {
            claims.facts.extend_from_slice(links);
            proves(
                &text.slice(self.walker.summaries, &claims.atoms),
                &claims.facts,
            )?;
        }
        Ok(())
    }
}
