//! ADFG and BG functions of least dimension.
//!
//! Here a quasi-ranking function is non-negative and does not grow on the transitions that are left; for ADFG it
//! is non-negative on all transitions. The sum of two is another, so one of them drops wherever any does. Taking
//! it leaves a face of each path, where it does not drop. This gives a chain of ever smaller faces, which ends
//! with none left, or with some on which no quasi-ranking function drops. No function can have fewer components
//! than the chain has steps.
//!
//! The steps only promise a positive drop. `strengthen` turns that into a drop of at least 1.

mod strengthen;
mod witness;

use looprank_linear::{Affine, Budget, Constraint, Exhausted, Generator, Point, Premise, Rational};

use crate::component::Component;
use crate::constraint_loop::Paths;
use crate::{Class, Outcome, Search};

/// The transitions of a path that meet some further constraints. It is not empty.
#[derive(Clone)]
struct Face {
    path: usize,
    extra: Vec<Constraint>,
    premise: Premise,
}

impl Face {
    fn whole(paths: &Paths) -> Vec<Face> {
        let face = |path: usize| Face {
            path,
            extra: Vec::new(),
            premise: paths.premises[path].clone(),
        };
        paths.enabled().into_iter().map(face).collect()
    }

    /// The part of the face where `form >= 0`, if there is any.
    fn restricted(
        &self,
        paths: &Paths,
        form: &Affine,
        budget: &Budget,
    ) -> Result<Option<Face>, Exhausted> {
        if let Some(value) = self.premise.reduce(form).as_constant() {
            return Ok((!value.is_negative()).then(|| self.clone()));
        }
        let extra = [&self.extra[..], &[Constraint::non_negative(form.clone())]].concat();
        let premise = paths.restricted(self.path, &extra, budget)?;
        Ok((!premise.is_empty()).then_some(Face {
            path: self.path,
            extra,
            premise,
        }))
    }

    fn point(&self) -> Point {
        self.premise.point().expect("a face is not empty")
    }

    /// A transition at which `form` is not zero.
    fn point_off(&mut self, form: &Affine, budget: &Budget) -> Result<Option<Point>, Exhausted> {
        if self.premise.reduce(form).is_zero() {
            return Ok(None);
        }
        let mut point = self.point();
        if !value(form, &point).is_zero() {
            return Ok(Some(point));
        }
        for side in [form.clone(), -form] {
            match self.premise.counterexample(&side, budget)? {
                Some(Generator::Point(lower)) => return Ok(Some(lower)),
                Some(Generator::Ray(ray)) => {
                    for (var, step) in Affine::from_terms(ray, 0).primitive().terms() {
                        *point.entry(*var).or_default() += step;
                    }
                    return Ok(Some(point));
                }
                None => {}
            }
        }
        Ok(None)
    }
}

fn value(form: &Affine, point: &Point) -> Rational {
    form.evaluate(|var| point.get(&var).cloned().unwrap_or_default())
}

struct Chain<'a> {
    paths: &'a Paths<'a>,
    class: Class,
    /// The faces that are left before each direction, and after the last.
    levels: Vec<Vec<Face>>,
    directions: Vec<Affine>,
}

pub(crate) fn synthesize(
    paths: &Paths,
    search: &Search,
    budget: &Budget,
) -> Result<Outcome, Exhausted> {
    let chain = Chain::new(paths, search.class, budget)?;
    let dimension = chain.directions.len();
    let stuck = &chain.levels[dimension];
    let exceeded = search.max_dimension.filter(|&most| most < dimension);
    if stuck.is_empty() && exceeded.is_none() {
        let function = chain.strengthen(budget)?;
        let fewer = dimension
            .checked_sub(1)
            .filter(|_| search.minimize && paths.is_exact());
        let lower_bound = fewer.and_then(|fewer| chain.obstacle_up_to(fewer, budget).ok());
        return Ok(Outcome::Found {
            function,
            lower_bound,
        });
    }
    Ok(match exceeded {
        _ if !paths.is_exact() => Outcome::Unranked(
            chain.levels[exceeded.unwrap_or(dimension)]
                .iter()
                .map(|face| face.path)
                .collect(),
        ),
        Some(most) if stuck.is_empty() => Outcome::Impossible(chain.obstacle_up_to(most, budget)?),
        _ => Outcome::Impossible(chain.obstacle(budget)?),
    })
}

impl<'a> Chain<'a> {
    fn new(paths: &'a Paths<'a>, class: Class, budget: &Budget) -> Result<Chain<'a>, Exhausted> {
        let mut chain = Chain {
            paths,
            class,
            levels: vec![Face::whole(paths)],
            directions: Vec::new(),
        };
        while let Some((direction, faces)) = chain.next_step(budget)? {
            chain.directions.push(direction);
            chain.levels.push(faces);
        }
        Ok(chain)
    }

    fn quasi_ranking_functions(&self, faces: &[Face]) -> Component {
        let mut component = Component::new(self.paths.of, 1);
        for face in faces {
            component.require_non_increasing(face.path, &face.premise);
        }
        for face in if self.class == Class::Adfg {
            &self.levels[0]
        } else {
            faces
        } {
            component.require_non_negative(face.path, &face.premise);
        }
        component
    }

    /// The quasi-ranking function that drops on the most transitions, and the faces that it leaves.
    fn next_step(&self, budget: &Budget) -> Result<Option<(Affine, Vec<Face>)>, Exhausted> {
        let faces = &self.levels[self.directions.len()];
        if faces.is_empty() {
            return Ok(None);
        }
        let mut component = self.quasi_ranking_functions(faces);
        // A function that ranks everything is the simplest when it is found in one piece.
        let mark = component.system.mark();
        for face in faces {
            component.require_ranked(face.path, &face.premise);
        }
        if let Some(phases) = component.solve(budget)? {
            return Ok(Some((phases[0].linear_part().primitive(), Vec::new())));
        }
        component.system.rollback(mark);

        let (mut sum, mut left) = (Affine::ZERO, faces.clone());
        loop {
            let mark = component.system.mark();
            component.require_some_drop(&self.spanning_transitions(&mut left, budget)?);
            let Some(phases) = component.solve(budget)? else {
                return Ok((!sum.is_zero()).then(|| (sum.primitive(), left)));
            };
            component.system.rollback(mark);
            let piece = phases[0].linear_part().primitive();
            let rise = -self.paths.of.drop_of(&piece);
            let level = left
                .iter()
                .filter_map(|face| face.restricted(self.paths, &rise, budget).transpose());
            left = level.collect::<Result<_, _>>()?;
            sum += piece;
        }
    }

    /// A few transitions such that a function that is level at all of them is level on all of `faces`.
    fn spanning_transitions(
        &self,
        faces: &mut [Face],
        budget: &Budget,
    ) -> Result<Vec<Generator>, Exhausted> {
        let the_loop = self.paths.of;
        // A basis of the drops that are zero at every transition found so far.
        let mut level: Vec<_> = the_loop
            .state()
            .map(|var| the_loop.drop_of(&Affine::var(var)))
            .collect();
        let mut found = Vec::new();
        for face in faces {
            budget.spend(8 * level.len() as u64)?;
            for index in (0..level.len()).rev() {
                let Some(point) = face.point_off(&level[index], budget)? else {
                    continue;
                };
                let pivot = level.remove(index);
                let pivot = pivot.scaled(&-value(&pivot, &point).reciprocal());
                for other in &mut level[..index] {
                    other.add_scaled(&pivot, &value(other, &point));
                }
                found.push(Generator::Point(point));
            }
        }
        Ok(found)
    }
}
