//! The convex hull of a polyhedron's integer points, as constraints.

use std::collections::BTreeSet;

use crate::{
    Affine, Budget, Constraint, Domain, Exhausted, Generator, Polyhedron, Premise, Rational,
};

impl Polyhedron {
    /// The integer hull, of an unbounded polyhedron too.
    ///
    /// It grows from the inside. For each face of the hull of the points and rays found so far, an exact integer
    /// search either confirms it or finds a point or ray beyond it.
    pub fn integer_hull(&self, budget: &Budget) -> Result<Polyhedron, Exhausted> {
        let tight = self.tightened();
        if tight.constraints().iter().all(is_difference) {
            return Ok(tight.minimized(budget));
        }
        let mut integers = Premise::over(Domain::Integers, tight.constraints(), budget)?;
        let Some(first) = integers.point() else {
            return Ok(Polyhedron::empty());
        };
        // In this order the facets come out over the lowest variables, and equalities give the others.
        let equalities = [Affine::constant(1)]
            .into_iter()
            .chain(tight.vars().into_iter().map(Affine::var))
            .collect();
        let mut inner = DoubleDescription {
            equalities,
            facets: Vec::new(),
            generators: 0,
        };
        inner.add(&Generator::Point(first), budget)?;
        let mut confirmed = BTreeSet::new();
        loop {
            let unconfirmed = inner
                .constraints()
                .flat_map(|c| c.inequalities())
                .find(|c| !confirmed.contains(c));
            budget.spend(16 * inner.facets.len() as u64)?;
            let Some(face) = unconfirmed else {
                return Ok(inner
                    .constraints()
                    .collect::<Polyhedron>()
                    .without_redundancy(budget));
            };
            match integers.counterexample(&face.form, budget)? {
                Some(generator) => inner.add(&generator, budget)?,
                None => drop(confirmed.insert(face)),
            }
        }
    }
}

/// Bounds on variables and on their differences have a totally unimodular matrix, and so only integer vertices.
fn is_difference(constraint: &Constraint) -> bool {
    match constraint.form.terms() {
        [] | [_] => true,
        [(_, a), (_, b)] => (a + b).is_zero(),
        _ => false,
    }
}

/// The constraints of the hull of some generators, kept up to date by Motzkin's double description method.
struct DoubleDescription {
    equalities: Vec<Affine>,
    /// Each with the generators, numbered in order, at which it is zero.
    facets: Vec<(Affine, BTreeSet<usize>)>,
    generators: usize,
}

impl DoubleDescription {
    fn constraints(&self) -> impl Iterator<Item = Constraint> {
        let facets = self
            .facets
            .iter()
            .map(|(form, _)| Constraint::non_negative(form.clone()));
        self.equalities
            .iter()
            .cloned()
            .map(Constraint::zero)
            .chain(facets)
    }

    fn add(&mut self, generator: &Generator, budget: &Budget) -> Result<(), Exhausted> {
        let number = self.generators;
        self.generators += 1;
        // The combination of `form` and a multiple of `other` that is zero at the generator.
        let through = |form: &Affine, other: &Affine| {
            (form + other.scaled(&(-generator.value_of(form) / generator.value_of(other))))
                .primitive()
        };
        if let Some(index) = self
            .equalities
            .iter()
            .position(|form| !generator.value_of(form).is_zero())
        {
            let broken = self.equalities.remove(index);
            for form in &mut self.equalities {
                *form = through(form, &broken);
            }
            for (form, zeros) in &mut self.facets {
                *form = through(form, &broken);
                zeros.insert(number);
            }
            let facet = broken.scaled(&generator.value_of(&broken)).primitive();
            self.facets.push((facet, (0..number).collect()));
            return Ok(());
        }
        let values: Vec<Rational> = self
            .facets
            .iter()
            .map(|(form, _)| generator.value_of(form))
            .collect();
        let side = |sign: fn(&Rational) -> bool| {
            self.facets
                .iter()
                .zip(&values)
                .filter(move |(_, value)| sign(value))
        };
        let mut next = Vec::new();
        for ((cut, cut_zeros), _) in side(Rational::is_negative) {
            for ((kept, kept_zeros), _) in side(Rational::is_positive) {
                budget.spend((self.facets.len() + cut_zeros.len()) as u64)?;
                let mut shared = cut_zeros & kept_zeros;
                // Two facets are neighbours if no third passes through all that they share.
                if self
                    .facets
                    .iter()
                    .filter(|(_, zeros)| shared.is_subset(zeros))
                    .nth(2)
                    .is_none()
                {
                    shared.insert(number);
                    next.push((through(cut, kept), shared));
                }
            }
        }
        for ((form, mut zeros), value) in self
            .facets
            .drain(..)
            .zip(&values)
            .filter(|(_, value)| !value.is_negative())
        {
            zeros.extend(value.is_zero().then_some(number));
            next.push((form, zeros));
        }
        self.facets = next;
        Ok(())
    }
}
