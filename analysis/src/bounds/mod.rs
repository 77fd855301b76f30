//! From the count of one entry to bounds over the function's inputs.

mod eliminate;
mod nest;

pub use eliminate::{Cases, least_of, unless, upper_forms};
pub use nest::sum_over_nest;

use crate::formula::Formula;
use crate::system::{Region, is_type_range};
use looprank_cfg::numbers::Ranges;
use looprank_cfg::program::Signedness;
use looprank_cfg::{Cfg, Walker};
use looprank_linear::{Affine, Constraint, Rational};

/// How often something happens at one point of a function, over the atoms defined there.
#[derive(Clone, Debug)]
pub struct Count {
    /// Never negative.
    pub formula: Formula,
    /// For each of these, the count is at most `max(0, floor(form))`.
    pub linear: Vec<Affine>,
    pub type_limit: bool,
}

/// A bound as the report gives it.
#[derive(Clone, Debug)]
pub struct Limit {
    pub formula: Formula,
    /// A constant that the count never exceeds, and that is not just a type's range.
    pub ceiling: Option<Rational>,
    pub type_limit: bool,
}

impl Count {
    pub fn new(formula: Formula) -> Self {
        Self {
            formula,
            linear: Vec::new(),
            type_limit: false,
        }
    }

    /// Those of the cases in which the count is not 0.
    pub fn where_positive<'a>(&self, walker: Walker<'a>, cases: &[Region]) -> Cases<'a> {
        let positive: Vec<Constraint> = self
            .linear
            .iter()
            .map(|form| Constraint::non_negative(form.plus(-1)).tightened())
            .collect();
        let mut regions = cases.to_vec();
        regions
            .iter_mut()
            .for_each(|region| region.constraints.extend(positive.iter().cloned()));
        regions.retain(|region| region.probe(walker, Ranges::Machine).is_feasible() != Ok(false));
        Cases { walker, regions }
    }

    pub fn ceiling(&self, cases: &Cases) -> Option<Rational> {
        if cases.regions.is_empty() {
            return Some(Rational::ZERO);
        }
        let constant = cases
            .upper_bound(&self.formula, &|_| false)
            .filter(|_| !self.type_limit)?;
        let ceiling = constant
            .range(&mut |_| (None, None))
            .1?
            .floor()
            .max(Rational::ZERO);
        // As in `i < ~n`: only the width of a type stops this.
        let is_a_width = self.formula.as_constant().is_none() && is_type_range(&ceiling, Some(32));
        (!is_a_width).then_some(ceiling)
    }

    /// The count over the variables that `keep` accepts, or else as a type's range.
    pub fn over(
        &self,
        cases: &Cases,
        keep: &dyn Fn(looprank_linear::Var) -> bool,
        ceiling: Option<Rational>,
    ) -> Option<Limit> {
        if ceiling.as_ref().is_some_and(Rational::is_zero) {
            return Some(Limit::constant(Rational::ZERO));
        }
        if let Some(formula) = cases.upper_bound(&self.formula, keep) {
            let formula = if formula.is_nonnegative() {
                formula
            } else {
                formula.positive_part()
            };
            let formula = formula.simplified(&mut |form| is_unsigned(cases.walker.cfg, form));
            return Some(Limit {
                formula,
                ceiling,
                type_limit: self.type_limit,
            });
        }
        if let Some(ceiling) = ceiling {
            return Some(Limit::constant(ceiling));
        }
        let numbers = &cases.walker.cfg.numbers;
        let (_, greatest) = self.formula.range(&mut |var| match numbers.value_of(var) {
            Some(value) => {
                let range = numbers.range(value, Ranges::Typed);
                (
                    range.low().map(Rational::from),
                    range.high().map(Rational::from),
                )
            }
            None => (None, None),
        });
        Some(Limit {
            formula: Formula::constant(greatest?.floor()),
            ceiling: None,
            type_limit: true,
        })
    }
}

impl Limit {
    pub fn constant(value: Rational) -> Self {
        Self {
            formula: Formula::constant(value.clone()),
            ceiling: Some(value),
            type_limit: false,
        }
    }

    /// A bound over inputs, with the ceiling that the formula itself gives.
    pub fn of_formula(formula: Formula) -> Self {
        let ceiling = formula
            .range(&mut |_| (None, None))
            .1
            .map(|greatest| greatest.floor());
        Self {
            formula,
            ceiling,
            type_limit: false,
        }
    }

    /// Makes the ceiling part of the formula, where the formula would otherwise grow past it.
    pub fn capped(mut self) -> Self {
        if let Some(ceiling) = self
            .ceiling
            .clone()
            .filter(|_| self.formula.degree() != Some(0))
        {
            self.formula = self.formula.min(&Formula::constant(ceiling));
        }
        self
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        if self.formula.is_zero() || other.formula.is_zero() {
            return Some(Self::constant(Rational::ZERO));
        }
        self.combined(other, &self.formula * &other.formula, |a, b| a * b)
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        self.combined(other, &self.formula + &other.formula, |a, b| a + b)
    }

    fn combined(
        &self,
        other: &Self,
        formula: Formula,
        combine: fn(&Rational, &Rational) -> Rational,
    ) -> Option<Self> {
        Some(Self {
            formula: formula.limited()?,
            ceiling: self
                .ceiling
                .as_ref()
                .zip(other.ceiling.as_ref())
                .map(|(a, b)| combine(a, b)),
            type_limit: self.type_limit || other.type_limit,
        })
    }

    /// Of two bounds on one count, the better formula with the lower ceiling.
    pub fn best(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        let (Some(first), Some(second)) = (&first, &second) else {
            return first.or(second);
        };
        let second_wins = match (first.type_limit, second.type_limit) {
            (true, false) => true,
            (false, true) => false,
            _ => second.formula.is_better_than(&first.formula),
        };
        let ceiling = [first, second]
            .into_iter()
            .filter_map(|limit| limit.ceiling.clone())
            .min();
        Some(Self {
            ceiling,
            ..if second_wins { second } else { first }.clone()
        })
    }
}

/// Whether a form is a sum of unsigned values, and so not negative for any input.
fn is_unsigned(cfg: &Cfg, form: &Affine) -> bool {
    let is_unsigned = |var| {
        cfg.numbers
            .value_of(var)
            .is_some_and(|value| cfg.numbers.reading[value] == Signedness::Unsigned)
    };
    !form.constant_term().is_negative()
        && form
            .terms()
            .iter()
            .all(|term| term.1.is_positive() && is_unsigned(term.0))
}
