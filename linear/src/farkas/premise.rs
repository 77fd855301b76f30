//! A polyhedron made ready for many questions.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::{
    Affine, Budget, Constraint, Domain, Exhausted, IntegerPoint, Minimum, Optimum, Point,
    Polyhedron, Rational, Simplex, Var,
};

/// A point of a polyhedron, or a direction in which it has no end.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Generator {
    Point(Point),
    Ray(Point),
}

impl Generator {
    /// The value of `form` at the point, or how fast it grows along the ray.
    pub fn value_of(&self, form: &Affine) -> Rational {
        match self {
            Generator::Point(point) => form.evaluate(value_at(point)),
            Generator::Ray(ray) => form.evaluate(value_at(ray)) - form.constant_term(),
        }
    }
}

/// The left side of implications: constraints whose equalities have been solved and substituted away.
///
/// Each equality is solved for its highest variable. A path's updates thus vanish, and only its guard is left.
///
/// Over the integers, a premise answers for its integer hull without building it. The hull has the polyhedron's
/// rays, and a search for integer points starts only when the vertex that would be the answer is fractional.
#[derive(Clone, Debug)]
pub struct Premise {
    pub(super) solved: BTreeMap<Var, Affine>,
    /// The variables of `rest`.
    pub(super) vars: Vec<Var>,
    pub(super) rest: Region,
    /// A point of `rest`, unless it is empty.
    sample: Option<Point>,
}

/// The points of a polyhedron in a domain.
#[derive(Clone, Debug)]
pub(super) struct Region {
    pub polyhedron: Arc<Polyhedron>,
    /// Copied only when a copy of the region is asked something.
    simplex: Arc<Simplex>,
    domain: Domain,
    /// How many integer counterexamples were searched for.
    searches: u32,
}

/// Any counterexample teaches something, and the lowest is costly to find. But only lowest points are sure to run
/// out, so after this many rough ones they are insisted on.
const ROUGH_SEARCHES: u32 = 24;
const ROUGH_BISECTIONS: u32 = 3;

pub(super) fn value_at(point: &Point) -> impl Fn(Var) -> Rational {
    |var| point.get(&var).cloned().unwrap_or_default()
}

impl Premise {
    /// The rational solutions of `constraints`.
    pub fn new(constraints: &[Constraint], budget: &Budget) -> Result<Premise, Exhausted> {
        Premise::over(Domain::Rationals, constraints, budget)
    }

    pub fn over(
        domain: Domain,
        constraints: &[Constraint],
        budget: &Budget,
    ) -> Result<Premise, Exhausted> {
        let mut solved = BTreeMap::new();
        let mut rest = constraints.to_vec();
        let polyhedron = loop {
            let known = solved.len();
            for equality in rest.iter().filter(|c| c.is_equality()) {
                solve(&mut solved, equality, domain, budget)?;
            }
            budget.spend(rest.iter().map(|c| 4 + 4 * c.vars().len() as u64).sum())?;
            let reduced = Polyhedron::over(
                domain,
                rest.iter()
                    .map(|c| c.substitute(|var| solved.get(&var).cloned())),
            );
            // Merging opposite inequalities can reveal more equalities.
            let is_stable = solved.len() == known && reduced.constraints() == rest;
            if is_stable || !reduced.constraints().iter().any(Constraint::is_equality) {
                break reduced;
            }
            rest = reduced.into_constraints();
        };
        let mut rest = Region {
            simplex: Arc::new(polyhedron.simplex()),
            polyhedron: Arc::new(polyhedron),
            domain,
            searches: 0,
        };
        let mut sample = rest
            .simplex()
            .is_feasible_within(budget)?
            .then(|| rest.simplex().sample())
            .flatten();
        if sample.as_ref().is_some_and(|point| !rest.admits(point)) {
            sample = rest.integer_point_with(None, budget)?;
        }
        Ok(Premise {
            solved,
            vars: rest.polyhedron.vars(),
            rest,
            sample,
        })
    }

    /// Whether the constraints have no solution, and so imply everything.
    pub fn is_empty(&self) -> bool {
        self.sample.is_none()
    }

    /// A solution of the constraints.
    pub fn point(&self) -> Option<Point> {
        self.sample.clone().map(|point| self.extend(point, true))
    }

    /// `form` without the variables that the equalities determine.
    pub fn reduce(&self, form: &Affine) -> Affine {
        form.substitute(|var| self.solved.get(&var).cloned())
    }

    pub fn minimize(&mut self, form: &Affine, budget: &Budget) -> Result<Optimum, Exhausted> {
        let reduced = self.reduce(form);
        budget.spend(4 * form.terms().len() as u64)?;
        if self.is_empty() {
            return Ok(Optimum::Infeasible);
        }
        if let Some(value) = reduced.as_constant() {
            return Ok(Optimum::Finite(value.clone()));
        }
        let relaxed = self.rest.simplex().minimize_within(&reduced, budget)?;
        if relaxed == Optimum::Unbounded || self.rest.domain == Domain::Rationals {
            return Ok(relaxed);
        }
        let lowest = self
            .rest
            .lowest_point(&reduced, self.sample.clone(), budget)?;
        Ok(lowest.map_or(Optimum::Infeasible, |point| {
            Optimum::Finite(reduced.evaluate(value_at(&point)))
        }))
    }

    /// A ray along which `form` falls, or else a point where it is negative. Those given are few
    /// enough that a search which learns from each one ends.
    pub fn counterexample(
        &mut self,
        form: &Affine,
        budget: &Budget,
    ) -> Result<Option<Generator>, Exhausted> {
        budget.spend(4 * form.terms().len() as u64)?;
        if self.is_empty() {
            return Ok(None);
        }
        let reduced = self.reduce(form);
        Ok(self
            .rest
            .counterexample(&reduced, budget)?
            .map(|generator| self.lift(generator)))
    }

    /// Gives the solved variables their values too.
    pub(super) fn lift(&self, generator: Generator) -> Generator {
        match generator {
            Generator::Point(point) => Generator::Point(self.extend(point, true)),
            Generator::Ray(ray) => Generator::Ray(self.extend(ray, false)),
        }
    }

    fn extend(&self, mut values: Point, is_point: bool) -> Point {
        for (var, form) in &self.solved {
            let value = form.evaluate(value_at(&values));
            values.insert(
                *var,
                if is_point {
                    value
                } else {
                    value - form.constant_term()
                },
            );
        }
        values.retain(|_, value| !value.is_zero());
        values
    }
}

/// Adds to `solved` what `equality` says, unless over the integers that would need a division.
fn solve(
    solved: &mut BTreeMap<Var, Affine>,
    equality: &Constraint,
    domain: Domain,
    budget: &Budget,
) -> Result<(), Exhausted> {
    let form = equality
        .substitute(|var| solved.get(&var).cloned())
        .canonical(domain)
        .form;
    let is_solvable =
        |term: &&(Var, Rational)| domain == Domain::Rationals || term.1.abs().is_one();
    let Some(&(var, _)) = form.terms().iter().rfind(is_solvable) else {
        return Ok(());
    };
    let value = form.solved_for(var).expect("the form mentions it");
    let cost = 4 * (1 + value.terms().iter().map(|term| term.1.cost()).sum::<u64>());
    budget.spend(cost + solved.len() as u64 / 4)?;
    for earlier in solved.values_mut().filter(|earlier| earlier.mentions(var)) {
        budget.spend(cost)?;
        *earlier = earlier.substitute(|other| (other == var).then(|| value.clone()));
    }
    solved.insert(var, value);
    Ok(())
}

impl Region {
    fn simplex(&mut self) -> &mut Simplex {
        Arc::make_mut(&mut self.simplex)
    }

    fn admits(&self, point: &Point) -> bool {
        self.domain == Domain::Rationals || point.values().all(Rational::is_integer)
    }

    fn integer_point_with(
        &self,
        extra: Option<Constraint>,
        budget: &Budget,
    ) -> Result<Option<Point>, Exhausted> {
        let constraints: Vec<_> = self
            .polyhedron
            .constraints()
            .iter()
            .cloned()
            .chain(extra)
            .collect();
        match crate::integer_point(&constraints, budget) {
            IntegerPoint::Feasible(point) => Ok(Some(point)),
            IntegerPoint::Infeasible(_) => Ok(None),
            IntegerPoint::Unknown => Err(Exhausted),
        }
    }

    /// As [`Premise::counterexample`], for a region that is not empty.
    pub fn counterexample(
        &mut self,
        form: &Affine,
        budget: &Budget,
    ) -> Result<Option<Generator>, Exhausted> {
        Ok(match self.simplex().explain_minimum(form, budget)? {
            Minimum::Unbounded(ray) => Some(Generator::Ray(ray)),
            Minimum::Finite(least, _) if least.is_negative() => {
                self.lowest_point(form, None, budget)?.map(Generator::Point)
            }
            _ => None,
        })
    }

    /// With the simplex at a minimum of `form`: the region's lowest point, found by bisection if that one is not
    /// in it. Without a `known` point to start from, only points where the form is negative count.
    fn lowest_point(
        &mut self,
        form: &Affine,
        known: Option<Point>,
        budget: &Budget,
    ) -> Result<Option<Point>, Exhausted> {
        let vertex = self.simplex().sample().expect("the region is not empty");
        if self.admits(&vertex) {
            return Ok(Some(vertex));
        }
        let height = Constraint::non_negative(form.clone()).tightened().form;
        let at_most = |level: &Rational| Some(Constraint::non_negative((-&height).plus(level)));
        self.searches += u32::from(known.is_none());
        let mut bisections = if known.is_none() && self.searches <= ROUGH_SEARCHES {
            ROUGH_BISECTIONS
        } else {
            u32::MAX
        };
        let start = match known {
            Some(point) => Some(point),
            None => self.integer_point_with(at_most(&(-1).into()), budget)?,
        };
        let Some(mut best) = start else {
            return Ok(None);
        };
        let mut floor = height.evaluate(value_at(&vertex)).ceil();
        loop {
            let reached = height.evaluate(value_at(&best));
            if reached <= floor || bisections == 0 {
                return Ok(Some(best));
            }
            bisections -= 1;
            let middle = ((&floor + reached) / Rational::from(2)).floor();
            match self.integer_point_with(at_most(&middle), budget)? {
                Some(point) => best = point,
                None => floor = middle + Rational::ONE,
            }
        }
    }
}
