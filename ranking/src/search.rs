//! The strategy: the cheap rational search first, and the exact integer one only where it could change the answer.

use looprank_linear::{Budget, Domain, Exhausted};

use crate::bms::{self, DimensionSearch};
use crate::constraint_loop::Paths;
use crate::{Class, ConstraintLoop, Obstacle, RankingFunction, chain};

/// What to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Search {
    pub class: Class,
    /// Whether an integer loop is searched on its integer hulls where its rational relaxation is not enough.
    pub integer_hulls: bool,
    /// Whether to look for the least dimension and prove it. For BMS that can take exponential time.
    pub minimize: bool,
    pub max_dimension: Option<usize>,
}

impl Search {
    /// A search in polynomial time, complete over the rationals. It never proves an integer loop to have no function.
    pub fn quick(class: Class) -> Search {
        Search {
            class,
            integer_hulls: false,
            minimize: false,
            max_dimension: None,
        }
    }

    /// A search that is complete over the integers too.
    pub fn complete(class: Class) -> Search {
        Search {
            integer_hulls: true,
            ..Search::quick(class)
        }
    }

    /// A complete search for the least dimension.
    pub fn least(class: Class) -> Search {
        Search {
            minimize: true,
            ..Search::complete(class)
        }
    }
}

#[derive(Clone, Debug)]
pub enum Outcome {
    /// `lower_bound` shows that no function has fewer components, if that was proven.
    Found {
        function: RankingFunction,
        lower_bound: Option<Obstacle>,
    },
    Impossible(Obstacle),
    /// These paths could not be ranked over the rationals, and the integer hulls were not asked for.
    Unranked(Vec<usize>),
    OutOfBudget,
}

impl Outcome {
    pub fn into_function(self) -> Option<RankingFunction> {
        match self {
            Outcome::Found { function, .. } => Some(function),
            _ => None,
        }
    }

    /// Whether a function was found, and proven to have the least dimension.
    pub fn is_minimal(&self) -> bool {
        matches!(self, Outcome::Found { function, lower_bound } if lower_bound.is_some() || function.dimension() == 0)
    }

    fn dimension(&self) -> Option<usize> {
        match self {
            Outcome::Found { function, .. } => Some(function.dimension()),
            _ => None,
        }
    }
}

/// Looks for a ranking function. If the budget ends, the outcome is the best function found until then, if any.
pub fn synthesize(the_loop: &ConstraintLoop, search: &Search, budget: &Budget) -> Outcome {
    let mut best = Outcome::OutOfBudget;
    if improve(&mut best, the_loop, search, budget).is_err() {
        log::debug!("the budget ran out in {search:?}");
        let is_too_long = best
            .dimension()
            .zip(search.max_dimension)
            .is_some_and(|(found, most)| found > most);
        if is_too_long || best.dimension().is_none() {
            return Outcome::OutOfBudget;
        }
    }
    best
}

fn improve(
    best: &mut Outcome,
    the_loop: &ConstraintLoop,
    search: &Search,
    budget: &Budget,
) -> Result<(), Exhausted> {
    let is_enough = |outcome: &Outcome| {
        let fits = outcome
            .dimension()
            .is_some_and(|found| search.max_dimension.is_none_or(|most| found <= most));
        fits && (!search.minimize || outcome.is_minimal())
    };
    let construct = |paths: &mut Paths| match search.class {
        Class::Bms => bms::greedy(paths, budget),
        Class::Adfg | Class::Bg => chain::synthesize(paths, search, budget),
    };
    let mut paths = Paths::new(the_loop, Domain::Rationals, budget)?;
    *best = construct(&mut paths)?;
    if !is_enough(best) && !paths.is_exact() && search.integer_hulls {
        log::debug!("the rational answer is not enough; searching the integer hulls");
        paths = Paths::new(the_loop, Domain::Integers, budget)?;
        if let (
            Outcome::Found {
                function,
                lower_bound,
            },
            Some(&path),
        ) = (&mut *best, paths.enabled().first())
            && function.dimension() == 1
            && search.class != Class::Bms
        {
            // One transition is all it takes to need a component.
            *lower_bound = Some(Obstacle::new(
                &paths,
                search.class,
                Some(0),
                Vec::new(),
                &[path],
            ));
        } else if search.class != Class::Bms || best.dimension().is_none() {
            *best = construct(&mut paths)?;
        }
    }

    let mut dimensions = DimensionSearch::default();
    while let Some(found) = best
        .dimension()
        .filter(|_| search.class == Class::Bms && !is_enough(best))
    {
        let most = search
            .max_dimension
            .map_or(found - 1, |most| most.min(found - 1));
        let obstacle = match dimensions.at_most(&mut paths, most, budget)? {
            Ok(function) => {
                *best = Outcome::Found {
                    function,
                    lower_bound: None,
                };
                continue;
            }
            Err(obstacle) => obstacle,
        };
        match best {
            Outcome::Found { lower_bound, .. }
                if search.max_dimension.is_none_or(|most| found <= most) =>
            {
                *lower_bound = paths.is_exact().then_some(obstacle);
            }
            _ if paths.is_exact() => *best = Outcome::Impossible(obstacle),
            _ => *best = Outcome::Unranked(obstacle.paths()),
        }
        break;
    }
    Ok(())
}
