//! Keeps the number of paths within a limit, losing as little as it can.
//!
//! First come the steps that lose nothing: dead atoms go, a state inside another goes, and two
//! halves of a split are put together. Past the limit, states are joined, the most alike first.

use super::state::{Solver, State};
use crate::numbers::Ranges;
use looprank_linear::{Affine, Constraint, Optimum, Rational, Simplex, Var};
use std::collections::BTreeMap;
use std::rc::Rc;

const MOST_TEMPLATES: usize = 64;
/// More states than this are joined in batches, since reuniting compares every pair.
const MOST_STATES_COMPARED: usize = 64;

/// Which atoms still matter.
pub(super) type Liveness<'a> = &'a dyn Fn(Var) -> bool;

impl Solver<'_> {
    pub fn reduce(
        self,
        mut states: Vec<Rc<State>>,
        limit: usize,
        is_live: Liveness,
    ) -> Vec<Rc<State>> {
        let mut seen = rustc_hash::FxHashSet::default();
        states.retain(|state| seen.insert(Rc::as_ptr(state)));
        if states.len() <= 1 {
            return states;
        }
        let mut kept: Vec<State> = Vec::new();
        for state in states {
            let mut state = Rc::unwrap_or_clone(state);
            self.drop_dead_atoms(&mut state, is_live);
            while let Some((index, union)) = self.find_partner(&mut kept, &mut state) {
                kept.remove(index);
                state = union;
            }
            kept.push(state);
            if kept.len() > MOST_STATES_COMPARED.max(limit) {
                kept = self.join_alike(kept, limit, is_live);
            }
        }
        self.join_alike(kept, limit, is_live)
            .into_iter()
            .map(Rc::new)
            .collect()
    }

    /// Drops dead bindings, and the limits on dead atoms that are tied to nothing else.
    fn drop_dead_atoms(self, state: &mut State, is_live: Liveness) {
        state.bindings.retain(|binding| is_live(binding.0));
        state.bindings.sort_by_key(|binding| binding.0);
        let relations = state
            .constraints
            .iter()
            .chain(&state.limits)
            .filter(|c| c.vars().len() > 1);
        let forms = relations
            .map(|c| &c.form)
            .chain(state.bindings.iter().map(|binding| &binding.1));
        let factors = state
            .products
            .iter()
            .flat_map(|p| p.left.vars().chain(p.right.vars()).chain([p.result]));
        let tied: Vec<Var> = forms.flat_map(Affine::vars).chain(factors).collect();
        let before = state.constraints.len();
        state
            .constraints
            .retain(|c| c.vars().any(|var| is_live(var) || tied.contains(&var)));
        if state.constraints.len() < before {
            self.rebuild(state);
        }
    }

    fn find_partner(self, kept: &mut [State], state: &mut State) -> Option<(usize, State)> {
        let _ = self
            .budget
            .spend((kept.len() * (1 + state.constraints.len())) as u64);
        kept.iter_mut().enumerate().find_map(|(index, other)| {
            let alike = other.bindings == state.bindings
                && other.in_body == state.in_body
                && other.limits == state.limits
                && other.products == state.products;
            let union = alike.then(|| {
                self.union(state, other)
                    .or_else(|| self.union(other, state))
            })??;
            Some((index, union))
        })
    }

    /// The union as one state, where `wide` contains `narrow`, or is `C and c` while `narrow` is
    /// `C and not c` and things that `wide` implies.
    fn union(self, wide: &mut State, narrow: &State) -> Option<State> {
        let mut own = wide
            .constraints
            .iter()
            .filter(|c| !narrow.constraints.contains(c));
        let Some(split) = own.next() else {
            return Some(wide.clone());
        };
        let opposite = split.negated_over_integers();
        if own.next().is_some() || !narrow.constraints.contains(&opposite) {
            return None;
        }
        let rest: Vec<Constraint> = narrow
            .constraints
            .iter()
            .filter(|c| **c != opposite)
            .cloned()
            .collect();
        if !rest
            .iter()
            .all(|c| wide.constraints.contains(c) || self.implies(wide, &c.form))
        {
            return None;
        }
        let mut union = narrow.clone();
        union.constraints = rest;

        union.wrapped_bits = narrowest([&*wide, narrow]);
        self.rebuild(&mut union);
        Some(union)
    }

    fn join_alike(self, mut states: Vec<State>, limit: usize, is_live: Liveness) -> Vec<State> {
        type Likeness = fn(&State) -> Vec<(Var, Affine)>;
        let same_values: Likeness = |state| state.bindings.clone();
        let same_directions: Likeness = |state| {
            let direction =
                |form: &Affine| form.linear_part().plus(form.constant_term().sign() as i32);
            state
                .bindings
                .iter()
                .map(|(var, form)| (*var, direction(form)))
                .collect()
        };
        for likeness in [same_values, same_directions, |_| Vec::new()] {
            if states.len() <= limit {
                break;
            }
            let mut groups: BTreeMap<_, Vec<State>> = BTreeMap::new();
            for state in states {
                groups.entry(likeness(&state)).or_default().push(state);
            }
            states = groups
                .into_values()
                .map(|group| self.join(group, is_live))
                .collect();
        }
        states
    }

    /// One state that contains them all: for each linear form that one of them limits, the weakest
    /// of their limits. The ranges of types are left out, so that they cannot become facts.
    pub fn join(self, mut states: Vec<State>, is_live: Liveness) -> State {
        if states.len() == 1 {
            return states.remove(0);
        }
        let mut joined = State::default();
        joined.in_body = states.iter().any(|state| state.in_body);
        joined.wrapped_bits = narrowest(&states);
        let Some(first) = states.first() else {
            return joined;
        };
        joined.bindings = common(&first.bindings, &states, |state| &state.bindings);
        joined.limits = common(&first.limits, &states, |state| &state.limits);
        joined.products = common(&first.products, &states, |state| &state.products);

        let templates = templates(&states, &joined, is_live);
        let mut limits: Vec<Option<Rational>> = Vec::new();
        for (index, state) in states.iter().enumerate() {
            let forms: Vec<Affine> = templates
                .iter()
                .map(|template| state.resolve(template))
                .collect();
            let vars = forms.iter().flat_map(Affine::vars);
            let mut simplex = Simplex::from_constraints(self.numbers.with_limits(
                state.constraints.clone(),
                vars,
                Ranges::Natural,
            ));
            let mut least = |form: &Affine| {
                simplex
                    .minimize_within(form, self.budget)
                    .ok()
                    .and_then(Optimum::finite)
            };
            limits = match index {
                0 => forms.iter().map(least).collect(),
                _ => limits
                    .into_iter()
                    .zip(&forms)
                    .map(|(so_far, form)| Some(so_far?.min(least(form)?)))
                    .collect(),
            };
        }
        let mut so_far = Simplex::new();
        for (template, limit) in templates.iter().zip(limits) {
            let Some(limit) = limit else { continue };
            let constraint = Constraint::non_negative(template.plus(-limit)).tightened();
            if so_far.implies_within(&constraint, self.budget) != Ok(true) {
                so_far.add(&constraint);
                joined.constraints.push(constraint);
            }
        }
        self.rebuild(&mut joined);
        joined
    }
}

fn common<T: Clone + PartialEq>(
    first: &[T],
    states: &[State],
    list: fn(&State) -> &Vec<T>,
) -> Vec<T> {
    first
        .iter()
        .filter(|item| states.iter().all(|state| list(state).contains(item)))
        .cloned()
        .collect()
}

fn narrowest<'a>(states: impl IntoIterator<Item = &'a State>) -> Option<u32> {
    states
        .into_iter()
        .filter_map(|state| state.wrapped_bits)
        .min()
}

/// The linear forms worth limiting in a join: how each atom that is set free differs from its
/// former values, and the states' constraints, also rewritten to speak of those atoms.
fn templates(states: &[State], joined: &State, is_live: Liveness) -> Vec<Affine> {
    let (mut differences, mut constraints, mut rewritten) = (Vec::new(), Vec::new(), Vec::new());
    for state in states {
        constraints.extend(state.constraints.iter().map(|c| &c.form));
        for (var, form) in state
            .bindings
            .iter()
            .filter(|b| joined.binding(b.0).is_none() && is_live(b.0))
        {
            let difference = &Affine::var(*var) - form;
            if let Some(old) = form.vars().next()
                && let Some(solved) = difference.solved_for(old)
            {
                let about_old = state.constraints.iter().filter(move |c| c.mentions(old));
                rewritten.push(
                    about_old
                        .map(move |c| c.form.substitute(|v| (v == old).then(|| solved.clone()))),
                );
            }
            differences.extend([
                -&difference,
                difference,
                Affine::var(*var),
                -Affine::var(*var),
            ]);
        }
    }
    let everywhere = |var: Var| {
        let mentions = |state: &State| {
            state.constraints.iter().any(|c| c.mentions(var))
                || state.bindings.iter().any(|b| b.1.mentions(var))
        };
        is_live(var) || states.iter().all(mentions)
    };
    let mut seen = rustc_hash::FxHashSet::default();
    let direction = |form: &Affine| form.linear_part().primitive();
    let first = constraints.iter().copied().take(MOST_TEMPLATES / 2);
    let written = first.chain(&differences).chain(constraints.iter().copied());
    let rewritten = rewritten.into_iter().flatten();
    (written
        .map(direction)
        .chain(rewritten.map(|form| direction(&form))))
    .filter(|form| !form.is_constant() && seen.insert(form.clone()) && form.vars().all(everywhere))
    .take(MOST_TEMPLATES)
    .collect()
}
