//! The floating-point side of a Farkas system: good_lp proposes values for the unknowns.

use std::collections::BTreeMap;

use good_lp::{
    Expression, ProblemVariables, Solution as _, SolverModel, Variable, WithTimeLimit, microlp,
    variable,
};

use super::{FarkasSystem, Solution};
use crate::{Affine, Budget, Constraint, Rational, Var};

/// microlp has no limit on pivots. This stops it if it ever cycles; the exact method then takes over.
const EMERGENCY_STOP_SECONDS: f64 = 30.0;

/// What a proposal costs in a budget's units, as measured against the size of its linear program.
pub(super) fn expected_work(system: &FarkasSystem) -> u64 {
    let (mut rows, mut entries) = (
        system.candidates.conditions.len(),
        system.candidates.conditions.len() + system.weights.len(),
    );
    for implication in &system.implications {
        let premise = implication.region.polyhedron.constraints();
        rows += 1 + implication.template.coefficients.len();
        entries += 2 * implication.template.coefficients.len()
            + premise.iter().map(|c| c.vars().len()).sum::<usize>();
    }
    (100 * entries + rows * rows / 50) as u64
}

/// Values that probably meet the requirements. `None` says nothing about whether there are any.
pub(super) fn propose(system: &FarkasSystem, budget: &Budget) -> Option<Solution> {
    let work = expected_work(system);
    if work > budget.remaining() / 2 || !fits_floats(system) {
        return None;
    }
    budget.spend(work).ok()?;
    let mut variables = ProblemVariables::new();
    let mut non_negative = || variables.add(variable().min(0));
    let parts: Vec<[Variable; 2]> = system
        .weights
        .iter()
        .map(|_| [non_negative(), non_negative()])
        .collect();
    let expression = |form: &Affine| {
        let mut sum = Expression::from(form.constant_term().to_f64());
        for (unknown, factor) in form.terms() {
            let [positive, negative] = parts[unknown.0 as usize];
            sum.add_mul(factor.to_f64(), positive);
            sum.add_mul(-factor.to_f64(), negative);
        }
        sum
    };

    let mut rows = Vec::new();
    for constraint in system.required() {
        let form = expression(&constraint.form);
        rows.push(if constraint.is_equality() {
            form.eq(0)
        } else {
            form.geq(0)
        });
    }
    for implication in &system.implications {
        // What is left of the template after subtracting a multiple of each constraint is a constant >= 0.
        let template = &implication.template;
        let mut coefficients: BTreeMap<Var, Expression> = template
            .coefficients
            .iter()
            .map(|(var, factor)| (*var, expression(factor)))
            .collect();
        let mut constant = expression(&template.constant);
        for constraint in implication
            .region
            .polyhedron
            .constraints()
            .iter()
            .flat_map(Constraint::inequalities)
        {
            let multiplier = non_negative();
            for (var, factor) in constraint.form.terms() {
                coefficients
                    .entry(*var)
                    .or_default()
                    .add_mul(-factor.to_f64(), multiplier);
            }
            constant.add_mul(-constraint.form.constant_term().to_f64(), multiplier);
        }
        rows.extend(coefficients.into_values().map(|rest| rest.eq(0)));
        rows.push(constant.geq(0));
    }

    let weighted = parts.iter().zip(&system.weights);
    let size: Expression = weighted
        .map(|(&[positive, negative], weight)| (positive + negative) * weight.to_f64())
        .sum();
    let model = variables
        .minimise(size)
        .using(microlp)
        .with_time_limit(EMERGENCY_STOP_SECONDS);
    let solution = model.with_all(rows).solve().ok()?;
    let value = |&[positive, negative]: &[Variable; 2]| {
        nearby_fraction(solution.value(positive) - solution.value(negative))
    };
    parts.iter().map(value).collect::<Option<_>>().map(Solution)
}

/// Whether the numbers are short enough to tell apart from their neighbours at the solver's tolerance.
fn fits_floats(system: &FarkasSystem) -> bool {
    let implied = system.implications.iter().flat_map(|implication| {
        let premise = implication
            .region
            .polyhedron
            .constraints()
            .iter()
            .map(|c| &c.form);
        premise
            .chain(implication.template.coefficients.values())
            .chain([&implication.template.constant])
    });
    let mut forms = system.required().map(|c| &c.form).chain(implied);
    forms.all(|form| {
        form.terms()
            .iter()
            .map(|term| &term.1)
            .chain([form.constant_term()])
            .all(|n| n.bits() <= 33)
    })
}

/// The first convergent of the continued fraction of `value` that is within the solver's tolerance of it.
fn nearby_fraction(value: f64) -> Option<Rational> {
    let (mut previous, mut current) = ((0.0, 1.0), (1.0, 0.0));
    let mut rest = value;
    while f64::abs(current.1) < 1e9 && rest.abs() < 1e15 {
        let whole = rest.round();
        (previous, current) = (
            current,
            (
                whole * current.0 + previous.0,
                whole * current.1 + previous.1,
            ),
        );
        if (current.0 / current.1 - value).abs() <= 1e-7 {
            return Some(Rational::new(current.0 as i128, current.1 as i128));
        }
        rest = (rest - whole).recip();
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Premise, Template};

    /// Asks for the least `c` with `c >= x` wherever `3*x <= limit`.
    fn proposed_bound(limit: Rational) -> Option<Rational> {
        let (x, budget) = (Affine::var(Var(0)), Budget::unlimited());
        let guard = Constraint::at_most(&x.scaled(&3.into()), &limit.into());
        let mut system = FarkasSystem::new();
        let bound = system.unknown(1);
        let gap = Template::constant(bound) - Template::from(&x);
        system.require_non_negative(&Premise::new(&[guard], &budget).unwrap(), &gap);
        propose(&system, &budget).map(|proposal| proposal.value(bound))
    }

    #[test]
    fn a_proposal_is_rounded_to_the_exact_fraction() {
        assert_eq!(proposed_bound(7.into()), Some(Rational::new(7, 3)));
    }

    #[test]
    fn numbers_beyond_floating_point_get_no_proposal() {
        assert_eq!(proposed_bound(Rational::from(10).pow(20)), None);
    }
}
