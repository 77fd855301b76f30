//! The linear forms and congruences from which a recurrent set is built.

use super::nest::Nest;
use super::run::Trace;
use looprank_cfg::numbers::var;
use looprank_linear::{Affine, Rational, Var};
use std::collections::BTreeSet;

/// Sums and differences of two variables are used where there are no more than this.
const MOST_VARIABLES_PAIRED: usize = 4;

/// A form to be limited from below.
pub(super) struct Template {
    pub form: Affine,
    /// The limits that the code suggests.
    pub thresholds: BTreeSet<Rational>,
}

impl Template {
    pub fn threshold_below(&self, limit: &Rational) -> Option<Rational> {
        self.thresholds.range(..=limit).next_back().cloned()
    }
}

/// The tested forms, the variables, and how the tested forms change: a test stays true if its
/// form does not fall, which it does not if its change does not, and so on. Those that read best
/// in a condition come first.
pub(super) fn templates(nest: &Nest, most: usize) -> Vec<Template> {
    let variables: BTreeSet<Var> = nest.live.iter().flatten().copied().collect();
    let of_state = |form: &Affine| {
        form.substitute(|atom| (!variables.contains(&atom)).then_some(Affine::ZERO))
    };
    let (exits, others): (Vec<_>, Vec<_>) =
        nest.transitions.iter().partition(|step| step.to.is_none());
    let guards = exits.iter().chain(&others).flat_map(|step| &step.guard);
    let tested: Vec<Affine> = guards
        .map(|constraint| of_state(&constraint.form))
        .collect();
    let factors = nest
        .transitions
        .iter()
        .flat_map(|step| &step.products)
        .flatten();

    let mut directions = Directions(Vec::new(), most);
    directions.extend(tested.iter().cloned().chain(factors.map(of_state)));
    directions.extend(variables.iter().map(|&atom| Affine::var(atom)));
    let mut changes = directions.0.clone();
    for _ in 0..2 {
        let (before, mut images) = (std::mem::take(&mut changes), Vec::new());
        for (form, step) in before
            .iter()
            .flat_map(|form| others.iter().map(move |step| (form, step)))
        {
            let image = of_state(&form.substitute(|atom| step.update.get(&atom).cloned()));
            changes.push(&image - form);
            images.push(image);
        }
        let known = directions.0.len();
        directions.extend(changes.into_iter().chain(images));
        changes = directions.0[known..].to_vec();
    }
    if variables.len() <= MOST_VARIABLES_PAIRED {
        for (&a, &b) in variables
            .iter()
            .flat_map(|a| variables.range(..a).map(move |b| (a, b)))
        {
            directions.extend([
                Affine::var(a) - Affine::var(b),
                Affine::var(a) + Affine::var(b),
            ]);
        }
    }
    let forms = directions.0.into_iter().flat_map(|form| [-&form, form]);
    forms
        .map(|form| Template {
            thresholds: thresholds(&form, &tested),
            form,
        })
        .collect()
}

/// Primitive linear forms, of which no two are parallel, and how many there may be.
struct Directions(Vec<Affine>, usize);

impl Directions {
    fn extend(&mut self, forms: impl IntoIterator<Item = Affine>) {
        for form in forms.into_iter().filter(|form| !form.is_constant()) {
            let form = form.linear_part().primitive();
            if self.0.len() < self.1 && !self.0.contains(&form) && !self.0.contains(&-&form) {
                self.0.push(form);
            }
        }
    }
}

/// The signs, and both sides of each test of the form.
fn thresholds(form: &Affine, tested: &[Affine]) -> BTreeSet<Rational> {
    let mut thresholds = BTreeSet::from([-1, 0, 1].map(Rational::from));
    let opposite = -form;
    for test in tested {
        let (direction, constant) = (test.linear_part(), test.constant_term());
        if direction == *form {
            thresholds.extend([-constant, -constant - Rational::ONE]);
        } else if direction == opposite {
            thresholds.extend([constant.clone(), constant + Rational::ONE]);
        }
    }
    thresholds
}

/// Forms that were multiples of a number throughout the second half of a run. The power of two in
/// that number is offered too, since only it survives wrapping around.
pub(super) fn multiples(trace: &Trace) -> Vec<(Affine, Rational)> {
    let mut multiples = Vec::new();
    let last = trace.last_pass().unwrap_or(0);
    for (index, &atom) in trace.atoms.iter().enumerate() {
        let states = &trace.states[last / 2..=last];
        let values: Option<Vec<i128>> = states.iter().map(|state| state[index]).collect();
        let Some((first, rest)) = values.as_ref().and_then(|values| values.split_first()) else {
            continue;
        };
        let stride = rest.iter().fold(Rational::ZERO, |stride, value| {
            stride.gcd(&(value - first).into())
        });
        let stride = stride.to_i128().unwrap_or(0);
        let moduli = BTreeSet::from([stride, stride & -stride, 2 - (stride & 1)]);
        for modulus in moduli
            .into_iter()
            .filter(|&modulus| 1 < modulus && modulus <= stride.min(1 << 32))
        {
            multiples.push((
                Affine::var(var(atom)).plus(-first.rem_euclid(modulus)),
                modulus.into(),
            ));
        }
    }
    multiples
}
