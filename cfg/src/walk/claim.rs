//! Facts that a caller knows and the definitions do not say.

use super::Semantics;
use super::state::State;
use crate::numbers::var;
use crate::program::{BlockId, ValueId};
use looprank_linear::{Affine, Constraint, Var};

/// One of the cases holds at the site.
#[derive(Clone, Debug)]
pub struct Claim {
    pub site: Site,
    pub cases: Vec<Case>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    EndOf(BlockId),
    /// Just after an atom of the slice gets its value.
    Definition(ValueId),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub constraints: Vec<Constraint>,
    /// The value of the atom whose definition is the site.
    pub value: Option<Affine>,
}

impl Case {
    pub fn of(constraints: impl IntoIterator<Item = Constraint>) -> Self {
        Self {
            constraints: constraints.into_iter().collect(),
            value: None,
        }
    }
}

impl Claim {
    /// Where `left` equals `right`, the atom has one of the values.
    pub fn where_equal(
        atom: ValueId,
        [left, right]: [&Affine; 2],
        values: impl IntoIterator<Item = Affine>,
    ) -> Self {
        let apart = [(left, right), (right, left)]
            .map(|(low, high)| Case::of([Constraint::at_most(&low.plus(1), high)]));
        let equal = values.into_iter().map(|value| Case {
            constraints: vec![Constraint::equal(left, right)],
            value: Some(value),
        });
        Self {
            site: Site::Definition(atom),
            cases: apart.into_iter().chain(equal).collect(),
        }
    }

    pub(super) fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.cases.iter().flat_map(|case| {
            let constrained = case.constraints.iter().flat_map(Constraint::vars);
            constrained.chain(case.value.iter().flat_map(Affine::vars))
        })
    }
}

impl Semantics<'_> {
    pub(super) fn believe(self, state: State, claim: &Claim) -> Vec<State> {
        let in_case = |(state, case): (State, &Case)| {
            let state = self.solver.assume_facts(state, &case.constraints)?;
            let (Site::Definition(atom), Some(value)) = (claim.site, &case.value) else {
                return Some(state);
            };
            if state.binding(var(atom)).is_some() {
                let same = Constraint::equal(&Affine::var(var(atom)), value);
                return self.solver.assume_facts(state, [&same]);
            }
            // A binding lets masks and casts of a constant fold, as constraints would not.
            let value = state.resolve(value);
            Some(state.bound(var(atom), value))
        };
        let copies = std::iter::repeat_n(state, claim.cases.len());
        copies.zip(&claim.cases).filter_map(in_case).collect()
    }
}
