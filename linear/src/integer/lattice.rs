//! A change of coordinates that maps the integer points onto themselves.

use super::reduction::{Move, reduce};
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
    fn new(vars: Vec<Var>) -> Lattice {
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

    /// Coordinates for a polyhedron, given the forms that are bounded on it and the width of each.
    ///
    /// Those that equalities fix come first, then the other bounded ones, then the unbounded. A Hermite basis can be
    /// very skewed, so the bounded ones are reduced to be thin, and the steps along the unbounded to be short.
    pub fn fitted(
        vars: Vec<Var>,
        mut widths: Vec<(Rational, Affine)>,
        budget: &Budget,
    ) -> Result<Lattice, Exhausted> {
        widths.sort_by(|a, b| (&a.0, a.1.terms().len()).cmp(&(&b.0, b.1.terms().len())));
        let mut lattice = Lattice::new(vars);
        // Each coordinate that can vary, in the axes of an enclosing box with unit sides.
        let (mut extents, mut fixed): (Vec<Affine>, usize) = (Vec::new(), 0);
        for (width, form) in &widths {
            let new = Var(lattice.rank as u32);
            lattice.span(form, budget)?;
            if width.is_zero() {
                fixed = lattice.rank;
            } else if let Some(solved) = lattice.in_coordinates(&form.linear_part()).solved_for(new)
            {
                let extent = |var: Var| {
                    (var.0 as usize)
                        .checked_sub(fixed)
                        .map_or(Affine::ZERO, |index| extents[index].clone())
                };
                let own = width.ceil() / lattice.in_coordinates(form).coefficient(new);
                extents.push(
                    solved.substitute(|var| Some(extent(var))) + Affine::var(new).scaled(&own),
                );
            }
        }
        let at = |offset: usize, index: usize| Var((offset + index) as u32);
        for change in reduce(&extents, budget)? {
            match change {
                Move::Add {
                    target,
                    source,
                    factor,
                } => lattice.shear(at(fixed, target), at(fixed, source), &factor),
                Move::Swap(a, b) => lattice.swap(at(fixed, a), at(fixed, b)),
            }
        }
        let rank = lattice.rank;
        let step = |index| {
            Affine::from_terms(
                lattice
                    .definitions()
                    .map(|(var, form)| (var, form.coefficient(at(0, index)))),
                0,
            )
        };
        for change in reduce(
            &(rank..lattice.vars.len()).map(step).collect::<Vec<_>>(),
            budget,
        )? {
            match change {
                Move::Add {
                    target,
                    source,
                    factor,
                } => lattice.shear(at(rank, source), at(rank, target), &-factor),
                Move::Swap(a, b) => lattice.swap(at(rank, a), at(rank, b)),
            }
        }
        Ok(lattice)
    }

    fn span(&mut self, form: &Affine, budget: &Budget) -> Result<(), Exhausted> {
        let mut terms = self.in_coordinates(form).terms().to_vec();
        budget.spend(
            form.terms().len() as u64 * terms.iter().map(|term| term.1.cost()).sum::<u64>(),
        )?;
        terms.retain(|term| term.0.0 as usize >= self.rank);
        while terms.len() > 1 {
            terms.sort_by_key(|term| term.1.abs());
            let (pivot, divisor) = terms[0].clone();
            for (other, factor) in &mut terms[1..] {
                let quotient = (&*factor / &divisor).round();
                *factor -= &quotient * &divisor;
                self.shear(pivot, *other, &quotient);
                let longest = self.coordinates[pivot.0 as usize]
                    .terms()
                    .iter()
                    .map(|term| term.1.cost())
                    .max();
                budget
                    .spend(2 * self.vars.len() as u64 * divisor.cost().max(longest.unwrap_or(1)))?;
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
