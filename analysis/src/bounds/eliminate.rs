//! Upper bounds in terms of chosen variables.

use crate::formula::Formula;
use crate::system::{Region, is_type_range};
use looprank_cfg::numbers::{Ranges, var};
use looprank_cfg::program::{Definition, Operator, Signedness};
use looprank_cfg::{Cfg, Walker};
use looprank_linear::{Affine, Constraint, Domain, Polyhedron, Rational, Var};

/// The least of this many bounds is as much as a reader wants.
const MOST_ALTERNATIVES: usize = 3;
const MOST_NESTED_DEFINITIONS: usize = 4;

/// Forms over the kept variables that are at least `form` wherever the constraints hold.
/// `None` if the constraints cannot hold.
pub fn upper_forms(
    walker: Walker,
    constraints: &[Constraint],
    form: &Affine,
    keep: &dyn Fn(Var) -> bool,
) -> Option<Vec<Affine>> {
    if form.vars().all(keep) {
        return Some(vec![form.clone()]);
    }
    let numbers = &walker.cfg.numbers;
    // Only what is tied to the form through unwanted variables can help.
    let mut unwanted: Vec<Var> = form.vars().filter(|&var| !keep(var)).collect();
    let mut rest: Vec<&Constraint> = constraints.iter().collect();
    let scale = form.linear_part().content();
    let result = numbers.spare_var(0);
    let mut tied = vec![Constraint::equal(
        &Affine::var(result),
        &form.linear_part().scaled(&scale.reciprocal()),
    )];
    while let Some(var) = unwanted.pop() {
        tied.extend(numbers.limits(var, Ranges::Natural));
        for constraint in rest.extract_if(.., |constraint| constraint.mentions(var)) {
            unwanted.extend(
                constraint
                    .vars()
                    .filter(|&other| other != var && !keep(other)),
            );
            tied.push(constraint.clone());
        }
    }
    let shadow = Polyhedron::over(Domain::Integers, tied).project(
        |var| var == result || keep(var),
        Domain::Integers,
        walker.budget,
    );
    if shadow
        .constraints()
        .iter()
        .any(|constraint| constraint.truth() == Some(false))
    {
        return None;
    }
    let uppers = shadow
        .constraints()
        .iter()
        .flat_map(Constraint::inequalities)
        .filter(|c| c.form.coefficient(result).is_negative());
    let mut forms: Vec<Affine> = uppers
        .filter_map(|c| c.form.solved_for(result))
        .map(|upper| upper.scaled(&scale).plus(form.constant_term().clone()))
        .collect();
    forms.sort_by_key(|form| form.terms().len());
    forms.truncate(MOST_ALTERNATIVES);
    Some(forms)
}

/// The least of several forms, as a formula.
pub fn least_of(forms: &[Affine]) -> Option<Formula> {
    forms
        .iter()
        .map(Formula::from)
        .reduce(|least, other| least.min(&other))
}

/// The cases that hold at some point, as a source of upper bounds there.
pub struct Cases<'a> {
    pub walker: Walker<'a>,
    pub regions: Vec<Region>,
}

impl Cases<'_> {
    /// A formula over the kept variables that is at least `formula` in every case. It owes nothing
    /// to the range of a type.
    pub fn upper_bound(&self, formula: &Formula, keep: &dyn Fn(Var) -> bool) -> Option<Formula> {
        let cfg = self.walker.cfg;
        let mut bound = formula.clone();
        for _ in 0..MOST_NESTED_DEFINITIONS {
            if bound.vars().into_iter().all(keep) {
                return Some(bound);
            }
            bound = bound
                .substitute(&mut |var| {
                    if keep(var) {
                        None
                    } else {
                        definition_of(cfg, var)
                    }
                })
                .limited()?;
            let is_usable = |var: Var| keep(var) || definition_of(cfg, var).is_some();
            bound = bound.upper_bound(&is_usable, &mut |form| {
                self.upper_form(form, keep)
                    .or_else(|| self.upper_form(form, &is_usable))
            })?;
        }
        bound.vars().into_iter().all(keep).then_some(bound)
    }

    /// A bound for a case that wrapped, which vanishes in the others.
    fn where_wrapped(
        &self,
        region: &Region,
        form: &Affine,
        keep: &dyn Fn(Var) -> bool,
    ) -> Option<Formula> {
        region.wrapped_bits?;
        let most = -region
            .probe(self.walker, Ranges::Typed)
            .minimum(&-form)
            .ok()?
            .finite()
            .filter(Rational::is_negative)?;
        let others = || {
            self.regions
                .iter()
                .filter(|other| other.wrapped_bits.is_none())
        };
        let tests = region
            .constraints
            .iter()
            .filter(|test| !test.is_equality() && test.vars().all(keep));
        let mut conditions = tests
            .map(Constraint::negated_over_integers)
            .filter(|_| others().next().is_some());
        let condition = conditions.find(|condition| {
            !is_type_range(condition.form.constant_term(), region.wrapped_bits)
                && others().all(|other| {
                    other
                        .probe(self.walker, Ranges::Natural)
                        .implies(&condition.form)
                        == Ok(true)
                })
        })?;
        Some(unless(&condition, &most))
    }

    fn upper_form(&self, form: &Affine, keep: &dyn Fn(Var) -> bool) -> Option<Formula> {
        let mut greatest: Option<Formula> = None;
        for region in &self.regions {
            let Some(mut forms) = upper_forms(self.walker, &region.constraints, form, keep) else {
                continue;
            };
            forms.retain(|form| !is_type_range(&whole_constant(form), region.wrapped_bits));
            let least = least_of(&forms).or_else(|| self.where_wrapped(region, form, keep))?;
            greatest = Some(greatest.map_or(least.clone(), |greatest| greatest.max(&least)));
        }
        greatest
    }
}

/// The constant of a form before any division.
fn whole_constant(form: &Affine) -> Rational {
    let denominators = form.terms().iter().map(|term| term.1.denominator());
    form.constant_term() * &denominators.max().unwrap_or(Rational::ONE)
}

/// `most` or more where a condition fails, and at most 0 where it holds. With it, a bound can stay
/// tight though one input wraps: `do {} while (--n)` runs `max(n, 2^32*(1 - n))` times.
pub fn unless(condition: &Constraint, most: &Rational) -> Formula {
    Formula::from(&condition.form.scaled(&-most))
}

/// An atom that linear constraints cannot pin down, as a formula of other atoms.
fn definition_of(cfg: &Cfg, atom: Var) -> Option<Formula> {
    let value = cfg
        .numbers
        .value_of(atom)
        .filter(|&value| var(value) == atom)?;
    let Definition::Binary {
        operator,
        left,
        right,
        ..
    } = *cfg.definition(value)
    else {
        return None;
    };
    if !matches!(operator, Operator::Multiply | Operator::ShiftLeft) || !cfg.cannot_wrap(value) {
        return None;
    }
    let ([first, second], _) = cfg.numbers.operand_readings(&cfg.body, value);
    let operand = |operand, reading: Signedness| {
        Some(Formula::from(
            &cfg.numbers.form_as(&cfg.body, operand, reading)?,
        ))
    };
    let factor = operand(right, second)?;
    Some(
        &operand(left, first)?
            * &if operator == Operator::Multiply {
                factor
            } else {
                Formula::exponential(2, &factor)
            },
    )
}
