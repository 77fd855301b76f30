//! A loop in the form that the ranking crate and `.mlc` files use: numbered variables and primes.

use super::{LoopSystem, Region};
use looprank_cfg::Cfg;
use looprank_cfg::numbers::Ranges;
use looprank_linear::{Affine, Constraint, Var};
use looprank_ranking::ConstraintLoop;

pub struct Encoding<'a> {
    cfg: &'a Cfg,
    system: &'a LoopSystem,
    /// The loop's variables, then the fixed atoms that its paths and invariant mention.
    pub state: Vec<Var>,
}

impl<'a> Encoding<'a> {
    pub fn of(cfg: &'a Cfg, system: &'a LoopSystem) -> Self {
        let guards = system
            .paths
            .iter()
            .flat_map(|path| path.guard.believed(Ranges::Machine));
        let forms = guards
            .chain(&system.summary.invariant)
            .map(|constraint| &constraint.form);
        let forms = forms.chain(system.paths.iter().flat_map(|path| &path.next));
        let mut fixed: Vec<Var> = forms
            .flat_map(Affine::vars)
            .filter(|&var| cfg.is_fixed_in(var, system.id))
            .collect();
        fixed.sort_unstable();
        fixed.dedup();
        Self {
            cfg,
            system,
            state: system
                .variables
                .iter()
                .map(|variable| variable.current)
                .chain(fixed)
                .collect(),
        }
    }

    pub fn encode(&self, form: &Affine) -> Affine {
        let locals = 2 * self.state.len() as u32;
        form.rename(|var| {
            Var(self
                .state
                .iter()
                .position(|&own| own == var)
                .map_or(locals + var.0, |index| index as u32))
        })
    }

    pub fn decode(&self, form: &Affine) -> Affine {
        form.rename(|var| self.state[var.0 as usize])
    }

    pub fn encode_all<'c>(
        &self,
        constraints: impl IntoIterator<Item = &'c Constraint>,
    ) -> Vec<Constraint> {
        constraints
            .into_iter()
            .map(|c| Constraint {
                form: self.encode(&c.form),
                relation: c.relation,
            })
            .collect()
    }

    /// The chosen paths, each with the given facts about the header.
    pub fn constraint_loop(
        &self,
        paths: &[usize],
        facts: &[Constraint],
        ranges: Ranges,
    ) -> ConstraintLoop {
        let count = self.state.len() as u32;
        let encode_path = |&index: &usize| {
            let path = &self.system.paths[index];
            let guard = path.guard.believed(ranges).chain(facts).cloned().collect();
            let mentioned = self
                .state
                .iter()
                .copied()
                .chain(path.next.iter().flat_map(Affine::vars));
            let mut constraints =
                self.encode_all(&self.cfg.numbers.with_limits(guard, mentioned, ranges));
            for (index, &var) in (0..count).zip(&self.state) {
                let next = self.encode(&self.system.after(path, &Affine::var(var)));
                constraints.push(Constraint::equal(&Affine::var(Var(count + index)), &next));
            }
            constraints
        };
        ConstraintLoop::new(self.state.len(), paths.iter().map(encode_path).collect())
    }

    /// The chosen paths with all that is known at the header.
    pub fn with_facts(&self, paths: &[usize], ranges: Ranges) -> ConstraintLoop {
        self.constraint_loop(
            paths,
            &self.system.facts(ranges).cloned().collect::<Vec<_>>(),
            ranges,
        )
    }

    /// An entry as constraints on the state.
    pub fn entry(&self, entry: &Region) -> Vec<Constraint> {
        let start = self
            .system
            .variables
            .iter()
            .map(|v| Constraint::equal(&Affine::var(v.current), &v.initial));
        let known: Vec<Constraint> = entry.believed(Ranges::Machine).cloned().collect();
        let initial = self
            .system
            .variables
            .iter()
            .flat_map(|variable| variable.initial.vars());
        let fixed = self.state[self.system.variables.len()..].iter().copied();
        let mut constraints =
            self.cfg
                .numbers
                .with_limits(known, initial.chain(fixed), Ranges::Machine);
        constraints.extend(start);
        self.encode_all(&constraints)
    }
}
