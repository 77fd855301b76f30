//! Logarithmic counts, for a distance that halves or a counter that doubles.

use super::descent::{Descent, Paths};
use crate::formula::Formula;
use looprank_linear::{Affine, Exhausted, Rational};

/// The ratios tried are 2 to these powers.
const SHIFTS: [u32; 7] = [1, 2, 3, 4, 6, 7, 8];

/// How often the paths can run from the loop's entry, if that is logarithmic.
pub fn logarithmic_steps(
    paths: &mut Paths,
    descent: &Descent,
) -> Result<Option<Formula>, Exhausted> {
    let system = paths.system;
    if paths
        .paths
        .iter()
        .any(|path| system.change(path, &descent.form).is_constant())
    {
        return Ok(None);
    }
    let least = -descent.form.constant_term();
    let unshifted = least
        .is_positive()
        .then(|| (descent.form.linear_part(), least));
    for (size, least) in unshifted
        .into_iter()
        .chain([(descent.form.plus(1), Rational::ONE)])
    {
        if let Some(shift) = largest_shift(paths, |path, ratio| {
            &size - &system.after(path, &size).scaled(ratio)
        })? {
            return Ok(Some(steps(&system.at_entry(&size), &least, shift)));
        }
    }

    let moving = descent
        .form
        .terms()
        .iter()
        .filter(|term| system.position(term.0).is_some());
    let counter = -Affine::from_terms(moving.cloned(), Rational::ZERO);
    let Some(least) = paths
        .least(|_| counter.clone())?
        .filter(Rational::is_positive)
    else {
        return Ok(None);
    };
    let shift = largest_shift(paths, |path, ratio| {
        &system.after(path, &counter) - &counter.scaled(ratio)
    })?;
    Ok(shift.map(|shift| steps(&(&descent.form + &counter), &least, shift)))
}

/// The largest shift for whose ratio the margin is never negative.
fn largest_shift(
    paths: &mut Paths,
    margin: impl Fn(&crate::system::Path, &Rational) -> Affine,
) -> Result<Option<u32>, Exhausted> {
    let mut largest = None;
    for shift in SHIFTS {
        let ratio = Rational::from(1_i64 << shift);
        if paths
            .least(|path| margin(path, &ratio))?
            .is_none_or(|least| least.is_negative())
        {
            break;
        }
        largest = Some(shift);
    }
    Ok(largest)
}

/// The values between `least` and `greatest` that are each `2^shift` times the one before.
fn steps(greatest: &Affine, least: &Rational, shift: u32) -> Formula {
    let doublings = Formula::from(&greatest.scaled(&least.reciprocal())).log2();
    &doublings
        .scaled(&Rational::new(1, i64::from(shift)))
        .floor()
        + &Formula::constant(1)
}
