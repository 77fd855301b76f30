//! Ranks recursion as a loop whose paths lead from a function's entry to a recursive call.
//!
//! The loop's variables are the inputs of all the group's members, and one flag for each member.
//! Only those of the member that is running are not 0, so one affine function of them all is a
//! function of its own for each member. If every chain of calls is finite, and each call makes
//! finitely many, the recursion ends.

use super::cost::{Input, call_sites, cases_before};
use super::graph::Group;
use crate::Effort;
use crate::function::FunctionProof;
use crate::system::Region;
use looprank_cfg::numbers::{Ranges, var};
use looprank_cfg::program::{Call, Type};
use looprank_cfg::{Cfg, Walker};
use looprank_linear::{Affine, Budget, Constraint, Var};
use looprank_ranking::{Class, ConstraintLoop, RankingFunction, Search, synthesize};

const MOST_INPUTS: usize = 6;

pub struct Recursion {
    pub calls: ConstraintLoop,
    pub places: Vec<Place>,
    /// The width of the narrowest value that wraps on a path.
    pub wrapped_bits: Option<u32>,
}

/// A member's variables: its flag, and then its inputs.
pub struct Place {
    pub flag: Var,
    pub inputs: Vec<Input>,
}

struct Limits {
    members: usize,
    paths: usize,
    budget: u64,
}

fn limits(effort: Effort) -> Limits {
    let (members, paths, budget) = match effort {
        Effort::Normal => (3, 12, 400_000),
        Effort::Deep => (8, 64, 30_000_000),
    };
    Limits {
        members,
        paths,
        budget,
    }
}

/// The proofs of a group that is ranked are all in memory at once.
pub fn is_small(group: &Group, effort: Effort) -> bool {
    group.members.len() <= limits(effort).members
}

impl Place {
    pub fn variables(&self) -> impl Iterator<Item = (Var, Input)> + '_ {
        (self.flag.0 + 1..)
            .map(Var)
            .zip(self.inputs.iter().copied())
    }

    fn end(&self) -> u32 {
        self.flag.0 + 1 + self.inputs.len() as u32
    }

    /// A form of the loop's variables while this member runs, over the member's own atoms.
    pub fn own_form(&self, form: &Affine) -> Affine {
        form.substitute(|variable| {
            let input = self.variables().find(|pair| pair.0 == variable);
            let flag = || Affine::constant(i128::from(variable == self.flag));
            Some(input.map_or_else(flag, |(_, input)| Affine::var(var(input.value))))
        })
    }
}

/// Integers first, since pointers seldom count anything.
fn inputs_of(cfg: &Cfg) -> Vec<Input> {
    let values = &cfg.body.values;
    let mut inputs: Vec<_> = values.indices().collect();
    inputs.retain(|&id| values[id].definition.is_input() && values[id].ty.bits().is_some());
    inputs.sort_by_key(|&id| matches!(values[id].ty, Type::Pointer(_)));
    inputs.truncate(MOST_INPUTS);
    inputs.into_iter().map(|id| Input::of(cfg, id)).collect()
}

impl Recursion {
    /// `None` if there are too many paths.
    pub fn of(group: &Group, proofs: &[FunctionProof]) -> Option<Self> {
        let mut places: Vec<Place> = Vec::new();
        for proof in proofs {
            places.push(Place {
                flag: Var(places.last().map_or(0, Place::end)),
                inputs: inputs_of(&proof.cfg),
            });
        }
        let mut recursion = Self {
            calls: ConstraintLoop::new(places.last()?.end() as usize, Vec::new()),
            places,
            wrapped_bits: None,
        };
        for (from, proof) in proofs.iter().enumerate() {
            for (block, call) in call_sites(&proof.cfg) {
                let Ok(to) = group.members.binary_search(&call.callee?) else {
                    continue;
                };
                proof.with_walker(|walker| {
                    let (caller, callee) = (&recursion.places[from], &recursion.places[to]);
                    let own = caller.inputs.iter().map(|input| input.value);
                    let passed = callee
                        .inputs
                        .iter()
                        .filter_map(|input| input.passed_by(call));
                    let cases = cases_before(walker, block, call, own.chain(passed));
                    for case in cases.unwrap_or_else(|| vec![Region::default()]) {
                        recursion.add_path(walker, (from, to), call, case);
                    }
                });
                if recursion.calls.paths.len() > limits(proof.options.effort).paths {
                    return None;
                }
            }
        }
        Some(recursion)
    }

    fn add_path(&mut self, walker: Walker, (from, to): (usize, usize), call: &Call, case: Region) {
        let (cfg, count) = (walker.cfg, self.calls.variables as u32);
        let (caller, callee) = (&self.places[from], &self.places[to]);
        let cases = std::slice::from_ref(&case);
        let passed: Vec<(Var, Affine)> = (callee.variables())
            .filter_map(|(variable, input)| Some((variable, input.form_at(walker, call, cases)?)))
            .collect();

        let mut known: Vec<Constraint> = case.believed(Ranges::Natural).cloned().collect();
        let mut atoms: Vec<Var> = known.iter().flat_map(Constraint::vars).collect();
        atoms.extend(passed.iter().flat_map(|pair| pair.1.vars()));
        atoms.sort_unstable();
        atoms.dedup();
        // That addresses are not negative is no reason for a descent through memory to end.
        let is_number = |atom: &&Var| {
            let value = cfg.numbers.value_of(**atom);
            value.is_some_and(|value| matches!(cfg.body.values[value].ty, Type::Integer(_)))
        };
        let numbers = atoms.iter().filter(is_number);
        known.extend(numbers.flat_map(|&atom| cfg.numbers.limits(atom, Ranges::Natural)));

        let renamed = |atom: Var| {
            let own = caller.variables().find(|pair| var(pair.1.value) == atom);
            let local = || Var(2 * count + atoms.partition_point(|&other| other < atom) as u32);
            Some(Affine::var(own.map_or_else(local, |pair| pair.0)))
        };
        let mut path: Vec<Constraint> = known.iter().map(|it| it.substitute(renamed)).collect();
        for (variable, form) in &passed {
            let after = Affine::var(self.calls.primed(*variable));
            path.push(Constraint::equal(&after, &form.substitute(renamed)));
        }
        for (place, shift) in [(caller, 0), (callee, count)] {
            for index in (0..count).filter(|&index| index <= place.flag.0 || index >= place.end()) {
                let value = Affine::constant(i128::from(index == place.flag.0));
                path.push(Constraint::equal(&Affine::var(Var(index + shift)), &value));
            }
        }
        self.calls.paths.push(path);
        self.wrapped_bits = self.wrapped_bits.into_iter().chain(case.wrapped_bits).min();
    }

    /// Of one dimension if there is one, since only that bounds the depth.
    pub fn ranking_function(&self, effort: Effort) -> Option<RankingFunction> {
        let budget = Budget::new(limits(effort).budget);
        let search = |search: &Search| synthesize(&self.calls, search, &budget).into_function();
        let found = search(&Search::quick(Class::Bms));
        match found {
            Some(found) if found.dimension() > 1 && effort == Effort::Deep => {
                search(&Search::least(Class::Bms)).or(Some(found))
            }
            None if effort == Effort::Deep => search(&Search::complete(Class::Bms)),
            found => found,
        }
    }
}
