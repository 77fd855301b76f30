//! Has a recurrence checked, and puts it in the source's terms.

use super::Endless;
use super::choices::Plan;
use super::prove::Recurrence;
use super::run::Trace;
use super::scope::Scope;
use crate::describe::Names;
use looprank_cfg::numbers::{Interval, Ranges, var};
use looprank_cfg::program::{Definition, Origin, Signedness, ValueId};
use looprank_linear::{Affine, Budget, Constraint, Optimum, Polyhedron, Rational, Simplex, Var};
use looprank_ranking::proof::recurrence::{self, Region};
use looprank_report::Witness;
use std::collections::BTreeMap;

const CHECKING_WORK: u64 = 20_000_000;
/// A condition with more cases shows only that of the first state.
const MOST_CASES: usize = 4;
/// Further answers of one function on the way to the loop are left out.
const MOST_ANSWERS: usize = 12;

struct Describer<'a> {
    scope: &'a Scope<'a>,
    trace: &'a Trace,
    found: Recurrence,
    name: &'a dyn Fn(Var) -> String,
    budget: Budget,
}

pub(super) fn endless(
    scope: &Scope,
    plan: &Plan,
    trace: &Trace,
    found: Recurrence,
) -> Option<Endless> {
    let names = Names::of(scope.cfg);
    let name = &|atom| names.inside(scope.target, atom);
    let label = format!(
        "endless run in {}",
        scope.search.program.functions[scope.search.function].name
    );
    let budget = Budget::new(CHECKING_WORK);
    let proof = recurrence::prove(
        &label,
        name,
        &found.nest.transitions,
        &found.regions,
        &found.point,
        &budget,
    )
    .inspect_err(|why| log::warn!("a recurrent set was not confirmed: {why}"))
    .ok()?;
    let describer = Describer {
        scope,
        trace,
        found,
        name,
        budget,
    };
    let condition = describer.condition();
    let answers = describer.answers(plan);
    let mut limits = describer
        .at_header(&describer.found.regions)
        .flat_map(|region| &region.constraints);
    let is_named = limits.all(|limit| {
        limit
            .vars()
            .all(|atom| names.is_named_inside(scope.target, atom))
    });
    let mut reason = match &condition {
        _ if scope.cfg.loop_at(scope.target).exiting.is_empty() => {
            "the loop has no exit".to_owned()
        }
        Some(_) if !is_named => "for some inputs no exit is taken".to_owned(),
        Some(condition) => format!("no exit is taken once `{condition}`"),
        None if answers.is_empty() => "no exit can ever be taken".to_owned(),
        None => "no exit is taken".to_owned(),
    };
    if !answers.is_empty() {
        reason += &format!(" if {}", answers.join(" and "));
    }
    if let Some(atom) = describer.wrapping() {
        reason += &format!("; `{}` wraps around", name(atom));
    }
    let overflowing = describer.overflowing();
    if let Some(atom) = overflowing {
        reason += &format!("; the run only ends by signed overflow of `{}`", name(atom));
    }
    Some(Endless {
        reason,
        witness: Witness {
            input: describer.input(&names),
            condition: condition.unwrap_or_else(|| "true".into()),
            overflows: overflowing.is_some(),
        },
        assumes_calls_return: trace.assumes_calls_return
            || scope
                .blocks()
                .any(|block| scope.assumes_calls_return(block)),
        proof,
    })
}

impl Describer<'_> {
    fn at_header<'r>(&self, regions: &'r [Region]) -> impl Iterator<Item = &'r Region> {
        regions
            .iter()
            .filter(|region| self.found.nest.loops[region.location] == self.scope.target)
    }

    /// `None` if it is always true.
    fn condition(&self) -> Option<String> {
        let mut cases: Vec<(Polyhedron, &Region)> = Vec::new();
        for region in self.at_header(&self.found.regions) {
            let case = (self.readable(region), region);
            let includes = |wide: &(Polyhedron, &Region), narrow: &(Polyhedron, &Region)| {
                wide.1
                    .multiples
                    .iter()
                    .all(|multiple| narrow.1.multiples.contains(multiple))
                    && wide.0.includes(&narrow.0, &self.budget)
            };
            if !cases.iter().any(|known| includes(known, &case)) {
                cases.retain(|known| !includes(&case, known));
                cases.push(case);
            }
        }
        if cases.len() > MOST_CASES {
            cases.truncate(1);
        }
        let texts = cases.iter().map(|(polyhedron, region)| {
            let limits = polyhedron
                .constraints()
                .iter()
                .map(|constraint| constraint.display(self.name).replace(" = ", " == "));
            let parts: Vec<String> = limits
                .chain(
                    region
                        .multiples
                        .iter()
                        .map(|multiple| self.congruence(multiple)),
                )
                .collect();
            match parts.join(" && ") {
                text if parts.len() > 1 && cases.len() > 1 => format!("({text})"),
                text => text,
            }
        });
        Some(texts.collect::<Vec<_>>().join(" || ")).filter(|text| !text.is_empty())
    }

    /// With few constraints, and a variable that has one value in only one of them.
    fn readable(&self, region: &Region) -> Polyhedron {
        let numbers = &self.scope.cfg.numbers;
        let is_type_limit = |constraint: &Constraint| {
            let is_far = constraint.form.constant_term().is_positive();
            is_far
                && constraint.vars().any(|atom| {
                    numbers
                        .limits(atom, Ranges::Machine)
                        .any(|limit| limit == *constraint)
                })
        };
        let polyhedron = Polyhedron::new(
            region
                .constraints
                .iter()
                .filter(|c| !is_type_limit(c))
                .cloned(),
        );
        let mut simplex = polyhedron.simplex();
        let only_value = |atom: Var| {
            let least = simplex.minimize(&atom.into()).finite()?;
            (simplex.maximize(&atom.into()).finite()? == least)
                .then(|| (atom, Affine::constant(least)))
        };
        let pinned: BTreeMap<Var, Affine> = polyhedron
            .vars()
            .into_iter()
            .filter_map(only_value)
            .collect();
        let rest = polyhedron
            .substitute(|atom| pinned.get(&atom).cloned())
            .minimized(&self.budget);
        rest.with(
            pinned
                .iter()
                .map(|(&atom, value)| Constraint::equal(&atom.into(), value)),
        )
    }

    /// True as C reads it, for negative values too.
    fn congruence(&self, (form, modulus): &(Affine, Rational)) -> String {
        match form.display(self.name) {
            text if form.as_var().is_some() => format!("{text} % {modulus} == 0"),
            text => format!("({text}) % {modulus} == 0"),
        }
    }

    /// What the choices inside the loop are.
    fn answers(&self, plan: &Plan) -> Vec<String> {
        let (scope, cfg) = (self.scope, self.scope.cfg);
        let is_shown = |&choice: &ValueId| scope.is_answer(choice);
        let answer = |choice: ValueId| {
            let mut values: Vec<String> = (0..plan.turns.len())
                .map(|turn| plan.answer(cfg, choice, turn).display(self.name))
                .collect();
            if values.iter().all(|value| *value == values[0]) {
                values.truncate(1);
            }
            let how_often = if values.len() == 1 {
                "each time"
            } else {
                "in turn"
            };
            let (name, values) = ((self.name)(var(choice)), values.join(", "));
            let Definition::Arbitrary {
                origin: Origin::Call(Some(callee)),
                ..
            } = *cfg.definition(choice)
            else {
                return format!("`{name}` is {values} {how_often}");
            };
            let callee = &scope.search.program.functions[callee].name;
            match cfg.body.values[choice]
                .name
                .as_ref()
                .filter(|name| !name.ends_with(')'))
            {
                Some(variable) => {
                    format!("`{callee}` returns {values} for `{variable}` {how_often}")
                }
                None => format!("`{callee}` returns {values} {how_often}"),
            }
        };
        scope.choices().filter(is_shown).map(answer).collect()
    }

    /// The parameters, and the other choices that matter. A pointer is shown only if it is null.
    fn input(&self, names: &Names) -> Vec<(String, String)> {
        let cfg = self.scope.cfg;
        let mut input: Vec<(String, String)> = Vec::new();
        let mut shown = Vec::new();
        for &(choice, answer) in &self.trace.chosen {
            let matters = match cfg.definition(choice) {
                Definition::Arbitrary {
                    origin: Origin::Uninitialised,
                    ..
                } if cfg.body.values[choice].name.is_none() => false,
                Definition::Parameter { .. } => true,
                _ => self.scope.whole.atoms.contains(&choice),
            };
            let is_repeated =
                shown.iter().filter(|&&earlier| earlier == choice).count() >= MOST_ANSWERS;
            if matters && !is_repeated && (self.scope.is_integer(choice) || answer == 0) {
                shown.push(choice);
                input.push((names.plain(var(choice)), answer.to_string()));
            }
        }
        input
    }

    /// A variable that a transition of the run takes past the end of its type.
    fn wrapping(&self) -> Option<Var> {
        let (cfg, nest) = (self.scope.cfg, &self.found.nest);
        let taken = self
            .found
            .regions
            .iter()
            .flat_map(|region| nest.outgoing(region.location).zip(&region.moves));
        let mut updates = taken
            .filter(|(_, the_move)| the_move.target.is_some())
            .flat_map(|((_, step), _)| &step.update);
        let wraps = |(atom, next): &(&Var, &Affine)| {
            let bits = cfg
                .numbers
                .value_of(**atom)
                .and_then(|value| cfg.body.values[value].ty.bits());
            next.mentions(**atom)
                && bits.is_some_and(|bits| {
                    bits > 1 && next.constant_term().abs() > (1_i128 << (bits - 1)).into()
                })
        };
        updates
            .find(wraps)
            .map(|update| *update.0)
            .filter(|_| self.trace.period != Some(1))
    }

    /// A signed variable that grew to the end of the run, in a direction in which the narrow
    /// regions do not keep it inside its type.
    fn overflowing(&self) -> Option<Var> {
        let (cfg, trace) = (self.scope.cfg, self.trace);
        let escapes = |&(index, &atom): &(usize, &ValueId)| {
            let Some(bits) = cfg.body.values[atom]
                .ty
                .bits()
                .filter(|_| cfg.numbers.reading[atom] == Signedness::Signed)
            else {
                return false;
            };
            let (whole, typed) = (
                Interval::of_type(bits, Signedness::Signed),
                cfg.numbers.range(atom, Ranges::Typed),
            );
            let (early, late) = trace.states.split_at(trace.states.len() / 2);
            [1, -1].into_iter().any(|sign: i128| {
                let furthest = |states: &[Vec<Option<i128>>]| {
                    states
                        .iter()
                        .filter_map(|state| Some(sign * state[index]?))
                        .max()
                };
                let is_open = |region: &Region| {
                    let most = Simplex::from_constraints(&region.constraints)
                        .maximize(&Affine::var(var(atom)).scaled(&sign.into()));
                    most == Optimum::Unbounded
                };
                !typed.is_within(whole)
                    && furthest(late) > furthest(early)
                    && self.at_header(&self.found.narrow).any(is_open)
            })
        };
        let atom = trace
            .atoms
            .iter()
            .enumerate()
            .find(escapes)
            .filter(|_| trace.period.is_none())?;
        Some(var(*atom.1))
    }
}
