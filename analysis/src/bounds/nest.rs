//! Exact sums over affine nests: `for i < n, for j < i` runs `n*(n - 1)/2` times, not `n*(n - 1)`.
//!
//! The count is kept as a *piece*: a polynomial with conditions. Where all the conditions hold,
//! the polynomial is a bound and is not negative; elsewhere the count is 0. To sum a piece over a
//! loop, its variables become `initial + step*k`, and `k` runs over a range in which every
//! condition holds, so that no negative term can take anything away.

use super::{Cases, Count, Limit, upper_forms};
use crate::formula::Formula;
use crate::system::{LoopSystem, Region};
use looprank_cfg::numbers::Ranges;
use looprank_cfg::{LoopId, Walker};
use looprank_linear::{Affine, Constraint, Rational, Var};

struct Piece {
    polynomial: Formula,
    /// Forms that are not negative.
    conditions: Vec<Affine>,
}

/// The total of a count that arises at most once in each iteration of the first of the `enclosing`
/// loops, which are given from the inside out. `None` unless it varies with their counters.
pub fn sum_over_nest(
    count: &Count,
    cases: &Cases,
    enclosing: &[(&LoopSystem, &Count)],
) -> Option<Limit> {
    let walker = cases.walker;
    let outermost: LoopId = enclosing.last()?.0.id;
    let is_counter = |var: Var| {
        enclosing.iter().any(|(system, _)| {
            system.position(var).is_some() && system.step(&Affine::var(var)).is_some()
        })
    };
    let is_usable = |var: Var| is_counter(var) || walker.cfg.is_fixed_in(var, outermost);
    let own = count
        .linear
        .iter()
        .find_map(|form| match &cases.regions[..] {
            _ if form.vars().all(is_usable) => Some(form.clone()),
            [region] => upper_forms(walker, &region.constraints, form, &is_usable)?
                .into_iter()
                .max_by_key(|form| form.vars().any(is_counter)),
            _ => None,
        })?;
    if count.type_limit || enclosing.iter().any(|(_, passes)| passes.type_limit) {
        return None;
    }
    let mut varies = own.vars().any(is_counter);
    let mut piece = Piece {
        polynomial: Formula::from(&own),
        conditions: vec![own.plus(-1)],
    };
    for &(system, passes) in enclosing {
        let passes = passes
            .linear
            .iter()
            .find(|form| form.vars().all(is_usable))?;
        varies |= passes.vars().any(is_counter);
        piece = piece.summed(walker, system, passes)?;
    }
    let total = Count::new(piece.polynomial.positive_part());
    let is_input = |var: Var| walker.cfg.is_input(var);
    let formula = match piece.polynomial.vars().into_iter().all(is_input)
        && never_negative(&piece.polynomial)
    {
        true => piece.polynomial,
        false => cases.upper_bound(&total.formula, &is_input)?,
    };
    let formula = formula
        .as_constant()
        .map_or(formula, |constant| Formula::constant(constant.floor()));
    varies.then(|| Limit {
        formula,
        ceiling: total.ceiling(cases),
        type_limit: false,
    })
}

impl Piece {
    fn summed(&self, walker: Walker, system: &LoopSystem, passes: &Affine) -> Option<Self> {
        let k = walker.cfg.numbers.spare_var(0);
        let at_pass = |var: Var| {
            let variable = &system.variables[system.position(var)?];
            Some(&variable.initial + &Affine::var(k).scaled(&system.step(&Affine::var(var))?))
        };
        let polynomial = self
            .polynomial
            .substitute(&mut |var| at_pass(var).as_ref().map(Formula::from));
        let conditions: Vec<Affine> = self
            .conditions
            .iter()
            .map(|form| {
                Constraint::non_negative(form.substitute(at_pass))
                    .tightened()
                    .form
            })
            .collect();
        let is_known = |var: Var| var == k || walker.cfg.is_fixed_in(var, system.id);
        if !polynomial
            .vars()
            .into_iter()
            .chain(conditions.iter().flat_map(Affine::vars))
            .all(is_known)
        {
            return None;
        }
        let (varying, mut steady): (Vec<Affine>, Vec<Affine>) =
            conditions.into_iter().partition(|form| form.mentions(k));
        let ends = |sign: i32, own: Affine| {
            let unit = varying
                .iter()
                .filter(move |form| form.coefficient(k) == sign.into());
            unit.filter_map(|form| form.solved_for(k))
                .chain([own])
                .collect::<Vec<_>>()
        };
        let (firsts, lasts) = (ends(1, Affine::ZERO), ends(-1, passes.plus(-1)));
        let at =
            |form: &Affine, end: &Affine| form.substitute(|var| (var == k).then(|| end.clone()));
        let at_worst_end = |form: &Affine, first: &Affine, last: &Affine| {
            at(
                form,
                if form.coefficient(k).is_positive() {
                    first
                } else {
                    last
                },
            )
        };
        let own_range = [Affine::var(k), &passes.plus(-1) - &Affine::var(k)];
        let keeps = |forms: &[Affine], first: &Affine, last: &Affine| {
            let known = steady
                .iter()
                .cloned()
                .chain([last - first])
                .map(Constraint::non_negative)
                .collect();
            let mut probe = Region {
                constraints: known,
                ..Region::default()
            }
            .probe(walker, Ranges::Natural);
            probe.add_all(&system.given.constraints);
            forms
                .iter()
                .all(|form| probe.implies(&at_worst_end(form, first, last)) == Ok(true))
        };
        let ranges = firsts
            .iter()
            .flat_map(|first| lasts.iter().map(move |last| (first, last)));
        let (first, last) = ranges
            .filter(|(first, last)| keeps(&varying, first, last))
            .min_by_key(|(first, last)| !keeps(&own_range, first, last))?;

        let from_first = Formula::from(&(first + &Affine::var(k)));
        let shifted = polynomial.substitute(&mut |var| (var == k).then(|| from_first.clone()));
        let length = Formula::from(&(last - first).plus(1)).floor();
        steady.push(last - first);
        steady.extend(varying.iter().map(|form| at_worst_end(form, first, last)));
        steady.retain(|form| form.as_constant().is_none_or(Rational::is_negative));
        Some(Self {
            polynomial: shifted.sum_over(k, &length)?.limited()?,
            conditions: steady,
        })
    }
}

/// Also tries a polynomial in one variable, such as `n*(n - 1)/2`, at each integer that could be
/// beside a root: beyond Cauchy's bound its sign is that of its leading term.
fn never_negative(polynomial: &Formula) -> bool {
    const LARGEST_ROOT: i128 = 64;
    if polynomial.is_nonnegative() {
        return true;
    }
    let power_of_var = |monomial: &[(crate::formula::Atom, u32)]| match monomial {
        [] => Some(0),
        [(crate::formula::Atom::Var(_), power)] => Some(*power),
        _ => None,
    };
    let terms: Option<Vec<(u32, &Rational)>> = polynomial
        .terms()
        .map(|(c, monomial)| Some((power_of_var(monomial)?, c)))
        .collect();
    let Some((terms, &(degree, leading))) = terms
        .as_ref()
        .and_then(|terms| Some((terms, terms.iter().max()?)))
    else {
        return false;
    };
    let reach = terms
        .iter()
        .map(|term| (term.1 / leading).abs().ceil())
        .max()
        .and_then(|ratio| ratio.to_i128());
    let value = |x: i128| {
        terms.iter().fold(Rational::ZERO, |sum, term| {
            sum + term.1 * &Rational::from(x).pow(term.0)
        })
    };
    polynomial.vars().len() == 1
        && degree % 2 == 0
        && leading.is_positive()
        && reach.is_some_and(|reach| {
            reach < LARGEST_ROOT && (-reach - 1..=reach + 1).all(|x| !value(x).is_negative())
        })
}
