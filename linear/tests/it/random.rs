//! Random inputs over a few sparse variables, and ways to examine them by brute force.

use fastrand::Rng;
use looprank_linear::{Affine, Constraint, Point, Rational, Var};

pub const VARS: [Var; 3] = [Var(2), Var(70), Var(u32::MAX)];

/// `c[0]*VARS[0] + ... + constant`
pub fn form(coefficients: &[i64], constant: i64) -> Affine {
    Affine::from_terms(
        VARS.into_iter().zip(coefficients.iter().map(|&c| c.into())),
        constant,
    )
}

pub fn random_form(rng: &mut Rng) -> Affine {
    let coefficients = VARS.map(|_| if rng.u8(..3) == 0 { 0 } else { rng.i64(-4..=4) });
    form(&coefficients, rng.i64(-5..=9))
}

pub fn random_constraints(rng: &mut Rng, most: usize) -> Vec<Constraint> {
    let constraint = |rng: &mut Rng| match rng.u8(..7) {
        0 => Constraint::zero(random_form(rng)),
        _ => Constraint::non_negative(random_form(rng)),
    };
    (0..rng.usize(1..=most)).map(|_| constraint(rng)).collect()
}

pub fn cube(radius: i64) -> Vec<Constraint> {
    let sides = VARS
        .into_iter()
        .flat_map(|var| [Affine::var(var), -Affine::var(var)]);
    sides
        .map(|side| Constraint::non_negative(side.plus(radius)))
        .collect()
}

/// The integer points of `cube(radius)` that satisfy `constraints`.
pub fn enumerate(constraints: &[Constraint], radius: i64) -> Vec<Point> {
    let side = 2 * radius + 1;
    let point = |index: i64| {
        (0..)
            .zip(VARS)
            .map(|(k, var)| (var, (index / side.pow(k) % side - radius).into()))
            .collect()
    };
    (0..side.pow(3))
        .map(point)
        .filter(|point| satisfies(constraints, point))
        .collect()
}

pub fn at(point: &Point) -> impl Fn(Var) -> Rational {
    |var| point.get(&var).cloned().unwrap_or_default()
}

pub fn satisfies(constraints: &[Constraint], point: &Point) -> bool {
    constraints.iter().all(|c| c.holds_at(at(point)))
}

/// The sum of multiples of the constraints' forms, after checking the multipliers' signs.
pub fn combination(constraints: &[Constraint], multipliers: &[(usize, Rational)]) -> Affine {
    let multiple = |(index, factor): &(usize, Rational)| {
        assert!(constraints[*index].is_equality() || !factor.is_negative());
        constraints[*index].form.scaled(factor)
    };
    multipliers.iter().map(multiple).sum()
}
