//! Making a solution readable.
//!
//! The smallest solution need not be the simplest. Given `i < n <= 2147483647`, it trades a sliver of `n` for that
//! bound and comes out as a multiple of `2147483646*n - 2147483647*i`, where `n - i` is hardly larger.

use super::{FarkasSystem, Solution};
use crate::{Affine, Budget, Constraint, Exhausted, Rational, Var};

/// The largest denominators tried for the ratios between coefficients.
const DENOMINATORS: [i32; 2] = [8, 1024];

impl FarkasSystem {
    /// A solution of about the same size whose coefficients are in simple ratios, or else `solution`. The
    /// coefficients are the unknowns of the greatest weight; the others are free to make up for the change.
    pub(super) fn simplify(
        &mut self,
        solution: Solution,
        budget: &Budget,
    ) -> Result<Solution, Exhausted> {
        let heaviest = self.weights.iter().max();
        let coefficients: Vec<_> = (0..)
            .zip(&self.weights)
            .filter(|(_, weight)| Some(*weight) == heaviest)
            .map(|(index, _)| Var(index))
            .collect();
        let largest = coefficients
            .iter()
            .copied()
            .max_by_key(|&unknown| solution.value(unknown).abs());
        let Some(largest) = largest.filter(|&unknown| !solution.value(unknown).is_zero()) else {
            return Ok(solution);
        };
        let ratios: Vec<_> = coefficients
            .iter()
            .map(|&unknown| solution.value(unknown) / solution.value(largest))
            .collect();
        for limit in DENOMINATORS.map(Rational::from) {
            if ratios.iter().all(|ratio| ratio.denominator() <= limit) {
                break;
            }
            let mark = self.mark();
            for (&unknown, ratio) in coefficients.iter().zip(&ratios) {
                self.require(Constraint::equal(
                    &unknown.into(),
                    &Affine::var(largest).scaled(&convergent(ratio, &limit)),
                ));
            }
            let simple = self.minimize_exactly(&super::candidates::size(&self.weights), budget);
            self.rollback(mark);
            if let Some(simple) = simple?.filter(|simple| {
                self.size_of(simple) <= self.size_of(&solution) * Rational::from(2)
            }) {
                return Ok(simple);
            }
        }
        Ok(solution)
    }

    fn size_of(&self, solution: &Solution) -> Rational {
        self.weights
            .iter()
            .zip(&solution.0)
            .map(|(weight, value)| weight * value.abs())
            .sum()
    }
}

/// The last convergent of the continued fraction of `value` whose denominator is at most `limit`.
fn convergent(value: &Rational, limit: &Rational) -> Rational {
    let (mut previous, mut current) = (
        [Rational::ONE, Rational::ZERO],
        [value.floor(), Rational::ONE],
    );
    let mut rest = value - value.floor();
    while !rest.is_zero() {
        let whole = rest.reciprocal().floor();
        let next = [0, 1].map(|part| &whole * &current[part] + &previous[part]);
        if next[1] > *limit {
            break;
        }
        rest = rest.reciprocal() - whole;
        (previous, current) = (current, next);
    }
    &current[0] / &current[1]
}
