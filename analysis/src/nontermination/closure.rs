//! Grows one state into a set that no transition leads out of.
//!
//! This is abstract interpretation with template polyhedra and congruences. Each region has a
//! lower limit for each template; a transition that leads below a limit lowers it, at first
//! exactly and then by thresholds. The search fails as soon as an exit can be taken.

use super::nest::Nest;
use super::templates::Template;
use looprank_linear::{
    Affine, Budget, Constraint, IntegerPoint, Point, Rational, Simplex, Var, integer_point,
};
use looprank_ranking::proof::recurrence::{Move, Region, Transition};

/// How often a limit is lowered to just what is needed, in a tight search.
const EXACT_STEPS: u8 = 2;
/// For one question about integer points.
const INTEGER_WORK: u64 = 30_000;

#[derive(Clone, Copy)]
pub(super) struct Closure<'a> {
    pub nest: &'a Nest,
    pub templates: &'a [Template],
    pub multiples: &'a [(Affine, Rational)],
    /// Otherwise all limits are thresholds, which read better.
    pub is_tight: bool,
    /// States that different transitions led to are kept apart.
    pub is_split: bool,
    /// It and those after it are unused.
    pub spare: Var,
    pub budget: &'a Budget,
}

#[derive(Clone)]
pub(super) struct Shape {
    location: usize,
    arrival: Option<usize>,
    /// For each template, with how often it was lowered.
    pub limits: Vec<Option<(Rational, u8)>>,
    pub multiples: Vec<bool>,
    /// `None` while the shape's successors are still to be looked at.
    pub moves: Option<Vec<Move>>,
}

/// The states of a region that take a transition.
struct Premises<'a> {
    constraints: Vec<Constraint>,
    simplex: Simplex,
    budget: &'a Budget,
}

impl Premises<'_> {
    fn add(&mut self, constraint: Constraint) {
        self.simplex.add(&constraint);
        self.constraints.push(constraint);
    }

    fn least(&mut self, form: &Affine) -> Option<Rational> {
        let optimum = self.simplex.minimize_within(form, self.budget).ok()?;
        Some(optimum.finite()?.ceil())
    }

    fn excludes(&self, more: &[Constraint]) -> bool {
        let all = [&self.constraints, more].concat();
        let search = |share: &Budget| integer_point(&all, share);
        self.budget.spend(4 * all.len() as u64).is_ok()
            && matches!(
                self.budget.with_share(INTEGER_WORK, search),
                IntegerPoint::Infeasible(_)
            )
    }

    /// Whether the last query ended between integer points, so that those may say more.
    fn is_fractional(&mut self) -> bool {
        self.simplex
            .sample()
            .is_some_and(|point| !point.values().all(Rational::is_integer))
    }

    fn is_empty(&mut self) -> bool {
        match self.simplex.is_feasible_within(self.budget) {
            Ok(true) => self.is_fractional() && self.excludes(&[]),
            feasible => feasible.is_ok(),
        }
    }
}

impl Closure<'_> {
    /// The shape around a state at the first location. It says nothing of absent variables.
    pub fn around(&self, point: &Point) -> Shape {
        let value = |form: &Affine| {
            let is_known = |atom| point.contains_key(&atom) && self.nest.live[0].contains(&atom);
            form.vars()
                .all(is_known)
                .then(|| form.evaluate(|atom| point[&atom].clone()))
        };
        let divides = |(form, modulus): &(Affine, Rational)| {
            value(form).is_some_and(|value| (value / modulus).is_integer())
        };
        Shape {
            location: 0,
            arrival: None,
            limits: self
                .templates
                .iter()
                .map(|template| self.limit(template, value(&template.form)?, 0))
                .collect(),
            multiples: self.multiples.iter().map(divides).collect(),
            moves: None,
        }
    }

    fn limit(&self, template: &Template, least: Rational, lowered: u8) -> Option<(Rational, u8)> {
        match self.is_tight && lowered <= EXACT_STEPS {
            true => Some((least, lowered)),
            false => Some((template.threshold_below(&least)?, lowered)),
        }
    }

    /// Enlarges the shapes, and adds to them, until they are closed.
    pub fn close(&self, mut shapes: Vec<Shape>) -> Option<Vec<Shape>> {
        let mut index = 0;
        // In turn, so that a counter's region is not widened before its wrap-around is seen.
        while let Some(next) = (index..shapes.len())
            .chain(0..index)
            .find(|&next| shapes[next].moves.is_none())
        {
            let region = self.region(&shapes[next]);
            shapes[next].moves = Some(Vec::new());
            let mut moves = Vec::new();
            for (number, step) in self.nest.outgoing(region.location) {
                moves.push(self.follow(&region, number, step, &mut shapes)?);
            }
            if let Some(slot) = &mut shapes[next].moves {
                *slot = moves;
            }
            index = next + 1;
        }
        Some(shapes)
    }

    pub fn region(&self, shape: &Shape) -> Region {
        let limited = self.templates.iter().zip(&shape.limits);
        let constraints = limited.filter_map(|(template, limit)| {
            Some(Constraint::non_negative(
                template.form.plus(-&limit.as_ref()?.0),
            ))
        });
        let multiples = self
            .multiples
            .iter()
            .zip(&shape.multiples)
            .filter(|pair| *pair.1);
        Region {
            location: shape.location,
            constraints: constraints.collect(),
            multiples: multiples.map(|pair| pair.0.clone()).collect(),
            moves: shape.moves.clone().unwrap_or_default(),
        }
    }

    fn follow(
        &self,
        region: &Region,
        number: usize,
        step: &Transition,
        shapes: &mut Vec<Shape>,
    ) -> Option<Move> {
        let mut premises = self.premises(region, step)?;
        if premises.is_empty() {
            return Some(Move::default());
        }
        let lemmas = multiply_limits(&mut premises, step);
        if !lemmas.is_empty() && premises.is_empty() {
            return Some(Move {
                lemmas,
                target: None,
            });
        }
        let (location, arrival) = (step.to?, self.is_split.then_some(number));
        let known = shapes
            .iter()
            .position(|shape| (shape.location, shape.arrival) == (location, arrival));
        let image = self.image(&mut premises, step, known.map(|index| &shapes[index]));
        let shape = Shape {
            location,
            arrival,
            ..image
        };
        match known {
            Some(index)
                if (&shape.limits, &shape.multiples)
                    == (&shapes[index].limits, &shapes[index].multiples) => {}
            Some(index) => shapes[index] = shape,
            None => shapes.push(shape),
        }
        Some(Move {
            lemmas,
            target: known.or(Some(shapes.len() - 1)),
        })
    }

    fn remainder(&self, form: &Affine, modulus: &Rational, quotient: usize) -> Affine {
        form - &Affine::var(Var(self.spare.0 + quotient as u32)).scaled(modulus)
    }

    fn premises(&self, region: &Region, step: &Transition) -> Option<Premises<'_>> {
        let mut constraints = [&region.constraints[..], &step.guard].concat();
        let multiples = (1..).zip(&region.multiples);
        constraints.extend(multiples.map(|(quotient, (form, modulus))| {
            Constraint::zero(self.remainder(form, modulus, quotient))
        }));
        self.budget.spend(10 + 4 * constraints.len() as u64).ok()?;
        Some(Premises {
            simplex: Simplex::from_constraints(&constraints),
            constraints,
            budget: self.budget,
        })
    }

    /// A shape that contains both `known` and where the transition leads.
    fn image(&self, premises: &mut Premises, step: &Transition, known: Option<&Shape>) -> Shape {
        let next = |form: &Affine| {
            let is_updated = form.vars().all(|atom| step.update.contains_key(&atom));
            is_updated.then(|| form.substitute(|atom| step.update.get(&atom).cloned()))
        };
        let limit = |(index, template): (usize, &Template)| {
            let Some(known) = known else {
                return self.limit(template, premises.least(&next(&template.form)?)?, 0);
            };
            let (limit, lowered) = known.limits[index].clone()?;
            let form = next(&template.form)?;
            let least = premises.least(&form)?;
            let is_below = || Constraint::non_negative((-&form).plus(&limit - Rational::ONE));
            match least >= limit || premises.is_fractional() && premises.excludes(&[is_below()]) {
                true => Some((limit, lowered)),
                false => self.limit(template, least, lowered.saturating_add(1)),
            }
        };
        let limits = self.templates.iter().enumerate().map(limit).collect();
        let stays_multiple = |(index, (form, modulus)): (usize, &(Affine, Rational))| {
            known.is_none_or(|known| known.multiples[index])
                && next(form).is_some_and(|form| {
                    let rest = self.remainder(&form, modulus, 0);
                    let not_zero = [rest.plus(-1), (-rest).plus(modulus - Rational::ONE)];
                    premises.excludes(&not_zero.map(Constraint::non_negative))
                })
        };
        Shape {
            location: 0,
            arrival: None,
            limits,
            multiples: self
                .multiples
                .iter()
                .enumerate()
                .map(stays_multiple)
                .collect(),
            moves: None,
        }
    }
}

/// Adds `(a - p) * (b - q) >= 0` for each product `a * b`, and limits `p` and `q` of its factors.
fn multiply_limits(premises: &mut Premises, step: &Transition) -> Vec<(usize, [Affine; 2])> {
    let mut lemmas = Vec::new();
    for (index, [result, left, right]) in step.products.iter().enumerate() {
        let [lefts, rights] = [left, right].map(|factor| {
            let limited = |sign: Rational| {
                let offset = -premises.least(&factor.scaled(&sign))?;
                Some((sign, offset))
            };
            [Rational::ONE, -Rational::ONE]
                .into_iter()
                .filter_map(limited)
                .collect::<Vec<_>>()
        });
        for ((s, c), (t, d)) in lefts
            .iter()
            .flat_map(|a| rights.iter().map(move |b| (a, b)))
        {
            let product = result.scaled(&(s * t)) + left.scaled(&(s * d)) + right.scaled(&(t * c));
            premises.add(Constraint::non_negative(product.plus(c * d)));
            lemmas.push((index, [left.scaled(s).plus(c), right.scaled(t).plus(d)]));
        }
    }
    lemmas
}
