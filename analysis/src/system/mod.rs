//! One loop as a multipath linear-constraint loop, with what holds on entry and on every pass.

mod encoding;
mod invariants;
mod region;
mod steps;
mod strides;

pub use encoding::Encoding;
pub use region::{Probe, Region, has_type_range, is_type_range, least_over};

use looprank_cfg::numbers::{Ranges, var};
use looprank_cfg::program::{Statement, ValueId};
use looprank_cfg::{Cfg, Claim, LoopId, Slice, State, Summary, Walker};
use looprank_linear::{Affine, Budget, Constraint, Exhausted, Rational, Var};

/// A variable is a loop variable, *fixed* (defined before the loop), or *local* to a path.
#[derive(Clone, Debug)]
pub struct LoopSystem {
    pub id: LoopId,
    pub variables: Vec<Variable>,
    pub paths: Vec<Path>,
    /// The cases in which the body starts, whether or not it then comes back to the header.
    pub starts: Vec<Region>,
    /// The cases in which the loop is entered, over fixed atoms.
    pub entries: Vec<Region>,
    /// What all the entries agree on.
    pub given: Region,
    pub summary: Summary,
    /// An iteration may start and not be completed by any path.
    pub may_stop_midway: bool,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub current: Var,
    pub initial: Affine,
}

#[derive(Clone, Debug)]
pub struct Path {
    pub guard: Region,
    /// The next value of each loop variable.
    pub next: Vec<Affine>,
}

impl LoopSystem {
    /// The paths of a slice, with no invariant yet but the `known` one.
    pub fn of_slice(
        walker: Walker,
        id: LoopId,
        slice: &Slice,
        known: Option<&Summary>,
        claims: &[Claim],
    ) -> Result<Self, Exhausted> {
        let cfg = walker.cfg;
        let forms = &cfg.numbers.form;
        let sliced: Vec<_> = cfg
            .loop_at(id)
            .variables
            .iter()
            .filter(|v| slice.atoms.contains(&v.current))
            .collect();
        let mut fixed: Vec<ValueId> = slice
            .atoms
            .iter()
            .copied()
            .filter(|&atom| !cfg.is_inside(atom, id))
            .collect();
        fixed.extend(
            sliced
                .iter()
                .flat_map(|variable| cfg.numbers.atoms(variable.initial)),
        );
        // Tangled code before a loop may cost it what is known on entry, but not its proof.
        let context = |budget: &Budget| {
            Walker { budget, ..walker }.context(cfg.loop_at(id).preheader, &fixed)
        };
        let entries = walker
            .budget
            .with_share(walker.budget.remaining() / 2, context);
        let entries = entries.unwrap_or_else(|_| vec![State::default()]);
        let given = walker.join(entries.clone(), &|atom| {
            fixed.iter().any(|&value| var(value) == atom)
        });
        let summary = known.cloned().unwrap_or_default();
        let facts = known.map(|known| known.invariant.iter().chain(&given.constraints));
        let facts: Vec<Constraint> = facts
            .into_iter()
            .flatten()
            .map(Constraint::tightened)
            .collect();
        let pass = walker.pass(id, slice, &facts, claims)?;

        let guard = |state| {
            let mut guard = Region::of_constraints(state);
            guard
                .constraints
                .retain(|constraint| !facts.contains(constraint));
            guard
        };
        let path = |state| Path {
            guard: guard(state),
            next: sliced
                .iter()
                .map(|variable| state.resolve(&forms[variable.next]))
                .collect(),
        };
        let variable = |v: &&looprank_cfg::LoopVariable| Variable {
            current: var(v.current),
            initial: forms[v.initial].clone(),
        };
        let mut system = Self {
            id,
            variables: sliced.iter().map(variable).collect(),
            paths: pass.paths.iter().map(path).collect(),
            starts: pass.starts.iter().map(guard).collect(),
            entries: entries.iter().map(Region::of_facts).collect(),
            given: Region::of_facts(&given),
            summary,
            may_stop_midway: !claims.is_empty() || may_stop_midway(cfg, id),
        };
        steps::split_by_chosen_step(&mut system, &entries);
        strides::tighten_guards(&mut system, &given);
        Ok(system)
    }

    /// Finds the invariant, and drops the paths that it rules out.
    pub fn with_invariants(mut self, walker: Walker) -> Result<Self, Exhausted> {
        if self.entries.is_empty() {
            self.paths.clear();
            self.starts.clear();
            return Ok(self);
        }
        self.summary = crate::timing::phase("invariants", || invariants::infer(walker, &self))?;
        let mut feasible = Vec::new();
        for path in &self.paths {
            if self
                .probe(walker, &path.guard, Ranges::Typed)
                .is_feasible()?
            {
                feasible.push(path.clone());
            }
        }
        self.paths = feasible;
        Ok(self)
    }

    /// The same loop, entered only where a condition on fixed atoms holds.
    pub fn entered_if(&self, walker: Walker, condition: &Constraint) -> Result<Self, Exhausted> {
        let mut system = Self {
            entries: Vec::new(),
            ..self.clone()
        };
        system.given.constraints.push(condition.clone());
        for mut entry in self.entries.iter().cloned() {
            entry.constraints.push(condition.clone());
            if entry.probe(walker, Ranges::Machine).is_feasible()? {
                system.entries.push(entry);
            }
        }
        system.with_invariants(walker)
    }

    /// Everything that holds at the header.
    pub fn facts(&self, ranges: Ranges) -> impl Iterator<Item = &Constraint> {
        self.given.believed(ranges).chain(&self.summary.invariant)
    }

    /// A guard together with the facts.
    pub fn probe<'a>(&self, walker: Walker<'a>, guard: &Region, ranges: Ranges) -> Probe<'a> {
        let mut probe = guard.probe(walker, ranges);
        probe.add_all(self.facts(ranges));
        probe
    }

    pub fn position(&self, var: Var) -> Option<usize> {
        self.variables
            .iter()
            .position(|variable| variable.current == var)
    }

    pub fn mentions_variable(&self, form: &Affine) -> bool {
        form.vars().any(|var| self.position(var).is_some())
    }

    /// Whether the loop's entry, a guard or an update speaks of an atom.
    pub fn depends_on(&self, atom: Var) -> bool {
        let regions = self
            .entries
            .iter()
            .chain(self.paths.iter().map(|path| &path.guard));
        let facts = regions
            .flat_map(|region| &region.constraints)
            .map(|fact| &fact.form);
        let updates = self.paths.iter().flat_map(|path| &path.next);
        let initial = self.variables.iter().map(|variable| &variable.initial);
        facts
            .chain(updates)
            .chain(initial)
            .any(|form| form.mentions(atom))
    }

    pub fn is_local(&self, cfg: &Cfg, var: Var) -> bool {
        self.position(var).is_none() && !cfg.is_fixed_in(var, self.id)
    }

    pub fn initial_values(&self) -> Vec<Affine> {
        self.variables
            .iter()
            .map(|variable| variable.initial.clone())
            .collect()
    }

    pub fn at_entry(&self, form: &Affine) -> Affine {
        form.substitute(|var| {
            self.position(var)
                .map(|index| self.variables[index].initial.clone())
        })
    }

    pub fn after(&self, path: &Path, form: &Affine) -> Affine {
        form.substitute(|var| self.position(var).map(|index| path.next[index].clone()))
    }

    /// How much a path adds to a form.
    pub fn change(&self, path: &Path, form: &Affine) -> Affine {
        &self.after(path, form) - form
    }

    /// What every path adds to a form, if it is one constant.
    pub fn step(&self, form: &Affine) -> Option<Rational> {
        let first = self.change(self.paths.first()?, form);
        self.paths
            .iter()
            .all(|path| self.change(path, form) == first)
            .then(|| first.as_constant().cloned())?
    }

    pub fn stalls(&self, path: &Path) -> bool {
        self.variables
            .iter()
            .zip(&path.next)
            .all(|(variable, next)| next.as_var() == Some(variable.current))
    }

    /// Whether a path plainly keeps its own guard true, as in a walk along a list. Then there is no
    /// ranking function, and a search for one would be wasted.
    pub fn can_repeat_for_ever(&self, cfg: &Cfg, path: &Path) -> bool {
        let guards = || path.guard.believed(Ranges::Machine);
        let is_free =
            |var: Var| self.is_local(cfg, var) && guards().all(|guard| !guard.mentions(var));
        let is_any_pointer = |var: Var| {
            is_free(var)
                && cfg
                    .numbers
                    .value_of(var)
                    .is_some_and(|value| cfg.is_unknown_pointer(value))
        };
        let never_falls = |form: &Affine| {
            self.change(path, form)
                .as_constant()
                .is_some_and(|change| !change.is_negative())
        };
        // A limit that is read anew cannot keep ahead of a moving pointer for ever.
        let keeps = |guard: &Constraint| {
            let is_replaced = |var: Var| {
                self.after(path, &Affine::var(var))
                    .vars()
                    .any(is_any_pointer)
            };
            never_falls(
                &guard
                    .form
                    .substitute(|var| is_replaced(var).then(|| Affine::constant(0))),
            )
        };
        guards().all(keeps)
    }

    /// Whether the paths themselves keep a variable in its type. A walk also drops a wrap-around
    /// that only the overflow of something else could lead to.
    pub fn keeps_in_its_type(&self, walker: Walker, variable: Var) -> Result<bool, Exhausted> {
        for path in &self.paths {
            let mut probe = self.probe(walker, &path.guard, Ranges::Typed);
            for limit in walker.cfg.numbers.limits(variable, Ranges::Typed) {
                if !probe.implies(&self.after(path, &limit.form))? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    pub fn wrapped_bits(&self) -> Option<u32> {
        self.paths
            .iter()
            .map(|path| &path.guard)
            .chain(&self.entries)
            .filter_map(|region| region.wrapped_bits)
            .min()
    }
}

/// A call that does not return needs no mention: the paths go on as if it did.
fn may_stop_midway(cfg: &Cfg, id: LoopId) -> bool {
    let this = cfg.loop_at(id);
    let may_cut_a_path = |statement: &Statement| match statement {
        Statement::Assume(_) => true,
        Statement::Define(value) => cfg.may_be_undefined(*value),
        _ => false,
    };
    !this.children.is_empty()
        || this
            .exiting
            .iter()
            .any(|&block| cfg.flow.dominates(this.body_start, block))
        || this
            .blocks
            .iter()
            .any(|&block| cfg.body.blocks[block].statements.iter().any(may_cut_a_path))
}
