//! Lexicographic ranking functions, and their exact check.

use looprank_linear::{Affine, Budget, Domain, Exhausted, Rational};

use crate::constraint_loop::Paths;
use crate::{Class, ConstraintLoop};

/// A lexicographic ranking function. Its components have integer coefficients, and each has the least integer
/// constant that is known to keep it non-negative where it must be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RankingFunction {
    pub class: Class,
    pub components: Vec<Affine>,
    /// For each path, the index of the component that ranks it, or none if it has no transition. Under BG, the
    /// last component that any of its transitions needs.
    pub ranked_by: Vec<Option<usize>>,
    /// For each path, how far that component drops at least. It is 1 or more.
    pub drops: Vec<Rational>,
}

impl RankingFunction {
    pub(crate) fn empty(class: Class, paths: usize) -> RankingFunction {
        RankingFunction {
            class,
            components: Vec::new(),
            ranked_by: vec![None; paths],
            drops: vec![Rational::ONE; paths],
        }
    }

    pub fn dimension(&self) -> usize {
        self.components.len()
    }

    /// Adds a multiple of `direction`, which is at least `lowest` where that matters, as the component of the
    /// paths in `ranked`, on which it drops by the positive amounts given.
    pub(crate) fn push(
        &mut self,
        paths: &Paths,
        direction: &Affine,
        lowest: Rational,
        ranked: Vec<(usize, Rational)>,
    ) {
        let slowest = ranked
            .iter()
            .map(|(_, drop)| paths.rounded(drop.clone()))
            .min();
        let scale = slowest.map_or(Rational::ONE, |drop| drop.reciprocal().ceil());
        for (path, drop) in ranked {
            self.ranked_by[path] = Some(self.dimension());
            self.drops[path] = paths.rounded(drop) * &scale;
        }
        self.components.push(
            direction
                .scaled(&scale)
                .plus(-(paths.rounded(lowest) * scale).floor()),
        );
    }
}

/// Tries `guesses` as the components of a BMS function, which is much cheaper than a search.
///
/// Only their directions matter: each is scaled and given its best constant, and one that ranks no path is left out.
pub fn verify(
    the_loop: &ConstraintLoop,
    guesses: &[Affine],
    budget: &Budget,
) -> Result<Option<RankingFunction>, Exhausted> {
    if guesses
        .iter()
        .flat_map(Affine::vars)
        .any(|var| var.0 as usize >= the_loop.variables)
    {
        return Ok(None);
    }
    assemble(
        &mut Paths::new(the_loop, Domain::Rationals, budget)?,
        guesses,
        budget,
    )
}

/// The BMS function with components in these directions, if there is one.
pub(crate) fn assemble(
    paths: &mut Paths,
    directions: &[Affine],
    budget: &Budget,
) -> Result<Option<RankingFunction>, Exhausted> {
    let mut function = RankingFunction::empty(Class::Bms, paths.premises.len());
    let mut remaining = paths.enabled();
    for direction in directions {
        let direction = direction.linear_part().primitive();
        let drop = paths.of.drop_of(&direction);
        let (mut ranked, mut lows, mut may_grow) = (Vec::new(), Vec::new(), false);
        for &path in &remaining {
            let least = paths.premises[path]
                .minimize(&drop, budget)?
                .finite()
                .map(|least| paths.rounded(least));
            may_grow = least.as_ref().is_none_or(Rational::is_negative);
            if may_grow {
                break;
            }
            if let Some(least) = least.filter(Rational::is_positive)
                && let Some(low) = paths.premises[path].minimize(&direction, budget)?.finite()
            {
                ranked.push((path, least));
                lows.push(low);
            }
        }
        if let Some(lowest) = lows.into_iter().min().filter(|_| !may_grow) {
            function.push(paths, &direction, lowest, ranked);
            remaining.retain(|&path| function.ranked_by[path].is_none());
        }
    }
    Ok(remaining.is_empty().then_some(function))
}
