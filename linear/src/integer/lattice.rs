//! A change of coordinates that maps the integer points onto themselves.

use crate::{Affine, Budget, Exhausted, Rational, Var};

/// Coordinates `y0, y1, ...`, written `Var(0), Var(1), ...`, that are all integers just when the variables are.
///
/// They are built as a Hermite normal form is: [`span`](Self::span) applies Euclid's algorithm to the
/// coefficients of a form until it needs only one more coordinate. The first `rank` coordinates then generate
/// every integer form in the span of the forms given. So `x - 2*i` and `x - 2*j` lead to `i - j`.
pub(super) struct Lattice {
    vars: Vec<Var>,
    /// Each variable as a form in the coordinates.
    definitions: Vec<Affine>,
    /// Each coordinate as a form in the variables.
    coordinates: Vec<Affine>,
    rank: usize,
}

impl Lattice {
    /// `vars` must be sorted.
    pub fn new(vars: Vec<Var>) -> Lattice {
        Lattice {
            definitions: (0..vars.len() as u32)
                .map(|index| Affine::var(Var(index)))
                .collect(),
            coordinates: vars.iter().map(|&var| Affine::var(var)).collect(),
            vars,
            rank: 0,
        }
    }

    /// The coordinates that the forms given so far depend on.
    pub fn spanned(&self) -> &[Affine] {
        &self.coordinates[..self.rank]
    }

    pub fn in_coordinates(&self, form: &Affine) -> Affine {
        form.substitute(|var| Some(self.definitions[self.vars.binary_search(&var).ok()?].clone()))
    }

    /// Each variable with its form in the coordinates.
    pub fn definitions(&self) -> impl Iterator<Item = (Var, &Affine)> {
        self.vars.iter().copied().zip(&self.definitions)
    }

    pub fn span(&mut self, form: &Affine, budget: &Budget) -> Result<(), Exhausted> {
        let mut terms = self.in_coordinates(form).terms().to_vec();
        terms.retain(|term| term.0.0 as usize >= self.rank);
        while terms.len() > 1 {
            terms.sort_by_key(|term| term.1.abs());
            let (pivot, divisor) = terms[0].clone();
            for (other, factor) in &mut terms[1..] {
                let quotient = (&*factor / &divisor + Rational::new(1, 2)).floor();
                *factor -= &quotient * &divisor;
                budget.spend(2 * self.vars.len() as u64 * quotient.cost())?;
                self.shear(pivot, *other, &quotient);
            }
            terms.retain(|term| !term.1.is_zero());
        }
        if let Some(&(last, _)) = terms.first() {
            self.swap(last, Var(self.rank as u32));
            self.rank += 1;
        }
        Ok(())
    }

    /// Replaces coordinate `target` with `target + factor * source`.
    fn shear(&mut self, target: Var, source: Var, factor: &Rational) {
        let addend = self.coordinates[source.0 as usize].clone();
        self.coordinates[target.0 as usize].add_scaled(&addend, factor);
        for definition in &mut self.definitions {
            definition.add_term(source, -definition.coefficient(target) * factor);
        }
    }

    fn swap(&mut self, a: Var, b: Var) {
        self.coordinates.swap(a.0 as usize, b.0 as usize);
        let swapped = |var| {
            if var == a {
                b
            } else if var == b {
                a
            } else {
                var
            }
        };
        for definition in self
            .definitions
            .iter_mut()
            .filter(|form| form.mentions(a) || form.mentions(b))
        {
            *definition = definition.rename(swapped);
        }
    }
}
