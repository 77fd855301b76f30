//! Closed forms of sums.

use super::{Atom, Formula};
use looprank_linear::{Rational, Var};

impl Formula {
    /// The exact sum for `k` from 0 to `count - 1`, where `count` is an integer and at least 0.
    /// `None` unless the formula is a polynomial in `k`.
    pub fn sum_over(&self, k: Var, count: &Formula) -> Option<Formula> {
        let mut arguments = self.atoms().flat_map(Atom::arguments);
        if arguments.any(|argument| argument.vars().contains(&k)) {
            return None;
        }
        // The sum of (k + 1)^(p + 1) - k^(p + 1) telescopes to count^(p + 1), and expanding it
        // gives the sum of k^p from those of the lower powers.
        let mut power_sums: Vec<Formula> = Vec::new();
        let mut total = Formula::zero();
        for (power, coefficient) in (1..).zip(self.coefficients_of(&Atom::Var(k))) {
            let mut sum = count.pow(power);
            let mut binomial = Rational::ONE;
            for (lower, lower_sum) in (0..).zip(&power_sums) {
                sum = sum.minus(&lower_sum.scaled(&binomial));
                binomial *= &Rational::new(i64::from(power) - lower, lower + 1);
            }
            let sum = sum.scaled(&Rational::new(1, i64::from(power)));
            total = total.plus(&coefficient.times(&sum));
            power_sums.push(sum);
        }
        total.tidied().limited()
    }

    /// As a polynomial in `atom`, lowest power first.
    pub(super) fn coefficients_of(&self, atom: &Atom) -> Vec<Formula> {
        let mut coefficients = vec![Formula::zero()];
        for (monomial, coefficient) in &self.terms {
            let mut rest = monomial.clone();
            let position = rest.iter().position(|(other, _)| other == atom);
            let power = position.map_or(0, |at| rest.remove(at).1) as usize;
            if coefficients.len() <= power {
                coefficients.resize(power + 1, Formula::zero());
            }
            coefficients[power].add_term(rest, coefficient.clone());
        }
        coefficients
    }
}
