//! Congruences: a variable that moves in multiples of 4 cannot stop 1 short of a limit that is a
//! multiple of 4 away. This is what lets `p != end` and `i != 4*n` work like `<`.

use super::LoopSystem;
use looprank_cfg::State;
use looprank_linear::{Affine, Rational};

/// `entry` is what all entries agree on; its bindings may show a limit to be a multiple.
pub(super) fn tighten_guards(system: &mut LoopSystem, entry: &State) {
    let stride = |index: usize| {
        let current = Affine::var(system.variables[index].current);
        let changes = system
            .paths
            .iter()
            .map(|path| system.change(path, &current));
        changes.fold(Rational::ZERO, |stride, change| {
            stride.gcd(&modulus(&change)).gcd(change.constant_term())
        })
    };
    let strides: Vec<Rational> = (0..system.variables.len()).map(stride).collect();
    if strides.iter().all(Rational::is_one) {
        return;
    }
    // Each variable is its initial value plus its stride times some integer, for which it stands.
    let congruent: Vec<_> = (system.variables.iter().zip(&strides))
        .map(|(variable, stride)| {
            (
                variable.current,
                &variable.initial + &Affine::var(variable.current).scaled(stride),
            )
        })
        .collect();
    let guards = system
        .paths
        .iter_mut()
        .map(|path| &mut path.guard)
        .chain(&mut system.starts);
    for constraint in guards.flat_map(|guard| &mut guard.constraints) {
        let form = constraint.form.substitute(|var| {
            congruent
                .iter()
                .find(|entry| entry.0 == var)
                .map(|entry| entry.1.clone())
        });
        let form = entry.resolve(&form);
        let modulus = modulus(&form);
        if modulus > Rational::ONE {
            let residue =
                form.constant_term() - &(&(form.constant_term() / &modulus).floor() * &modulus);
            constraint.form = constraint.form.plus(-residue);
        }
    }
}

/// The greatest common divisor of a form's coefficients; 0 for a constant.
fn modulus(form: &Affine) -> Rational {
    form.terms()
        .iter()
        .fold(Rational::ZERO, |divisor, term| divisor.gcd(&term.1))
}
