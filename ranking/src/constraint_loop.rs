//! Loops given as linear constraints.

use looprank_linear::{Affine, Budget, Constraint, Domain, Exhausted, Premise, Rational, Var};

/// One way through a loop's body: a conjunction over the values before and after it.
pub type Path = Vec<Constraint>;

/// A multipath linear-constraint loop, which repeats while any of its paths can be taken.
///
/// With `n` variables, `Var(0..n)` are their values before an iteration and `Var(n..2n)` those after it. Any higher
/// `Var` is local to its path, and may be anything that satisfies the constraints.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ConstraintLoop {
    pub variables: usize,
    pub paths: Vec<Path>,
    pub domain: Domain,
}

impl ConstraintLoop {
    /// A loop over the integers.
    pub fn new(variables: usize, paths: Vec<Path>) -> ConstraintLoop {
        ConstraintLoop {
            variables,
            paths,
            domain: Domain::Integers,
        }
    }

    /// The variables before an iteration.
    pub fn state(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.variables as u32).map(Var)
    }

    /// The value of `var` after an iteration.
    pub fn primed(&self, var: Var) -> Var {
        Var(var.0 + self.variables as u32)
    }

    /// By how much an iteration lowers `form`.
    pub fn drop_of(&self, form: &Affine) -> Affine {
        form - form.rename(|var| self.primed(var))
    }
}

/// The paths of a loop, ready for questions about either their rational or their integer points.
///
/// An integer loop is first taken over the rationals, with each constraint tightened. That is quick, and a
/// function found there is also right for the integers.
pub(crate) struct Paths<'a> {
    pub of: &'a ConstraintLoop,
    pub premises: Vec<Premise>,
    domain: Domain,
}

impl<'a> Paths<'a> {
    pub fn new(
        of: &'a ConstraintLoop,
        domain: Domain,
        budget: &Budget,
    ) -> Result<Paths<'a>, Exhausted> {
        let mut paths = Paths {
            of,
            premises: Vec::new(),
            domain,
        };
        paths.premises = (0..of.paths.len())
            .map(|path| paths.restricted(path, &[], budget))
            .collect::<Result<_, _>>()?;
        Ok(paths)
    }

    /// Whether these are just the loop's transitions, so that failing to find a function shows there is none.
    pub fn is_exact(&self) -> bool {
        self.domain == self.of.domain
    }

    /// The paths that have a transition.
    pub fn enabled(&self) -> Vec<usize> {
        (0..self.premises.len())
            .filter(|&path| !self.premises[path].is_empty())
            .collect()
    }

    /// The transitions of `path` that also satisfy `extra`.
    pub fn restricted(
        &self,
        path: usize,
        extra: &[Constraint],
        budget: &Budget,
    ) -> Result<Premise, Exhausted> {
        let own = self.of.paths[path].iter().map(|c| {
            if self.is_exact() {
                c.clone()
            } else {
                c.tightened()
            }
        });
        Premise::over(
            self.domain,
            &own.chain(extra.iter().cloned()).collect::<Vec<_>>(),
            budget,
        )
    }

    /// A lower bound of a form with integer coefficients, rounded up if its values are integers.
    pub fn rounded(&self, least: Rational) -> Rational {
        if self.of.domain == Domain::Integers {
            least.ceil()
        } else {
            least
        }
    }
}
