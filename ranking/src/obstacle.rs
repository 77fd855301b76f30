//! Reasons why no ranking function exists. The checker's `witness` module says why they are reasons.

use std::collections::{BTreeMap, BTreeSet};

use looprank_checker::Lemma;
use looprank_linear::{Generator, Rational};

use crate::Class;
use crate::component::Quantity;
use crate::constraint_loop::Paths;

/// A point or ray of the path with this index.
pub(crate) type PathGenerator = (usize, Generator);

/// Weights for a function's values and drops that add up to zero, whatever the function.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Balance {
    pub values: BTreeMap<PathGenerator, Rational>,
    pub drops: BTreeMap<PathGenerator, Rational>,
}

impl Balance {
    pub fn add(&mut self, quantity: Quantity, generator: PathGenerator, weight: Rational) {
        let weights = if quantity == Quantity::Value {
            &mut self.values
        } else {
            &mut self.drops
        };
        *weights.entry(generator).or_default() += weight;
    }

    pub fn generators(&self) -> impl Iterator<Item = &PathGenerator> {
        self.values.keys().chain(self.drops.keys())
    }

    pub fn paths(&self) -> impl Iterator<Item = usize> {
        self.generators().map(|(path, _)| *path)
    }
}

/// Evidence that a loop has no function of some class, or none with few enough components.
#[derive(Clone, Debug)]
pub struct Obstacle {
    pub(crate) class: Class,
    pub(crate) max_dimension: Option<usize>,
    pub(crate) generators: BTreeSet<PathGenerator>,
    pub(crate) balances: Vec<Balance>,
    /// Numbered from 1, as in a certificate.
    pub(crate) lemmas: Vec<Lemma>,
}

impl Obstacle {
    /// Gathers the generators of `balances`, and a point for each path among them or in `also` that lacks one.
    pub(crate) fn new(
        paths: &Paths,
        class: Class,
        max_dimension: Option<usize>,
        balances: Vec<Balance>,
        also: &[usize],
    ) -> Obstacle {
        let mut generators: BTreeSet<_> = balances
            .iter()
            .flat_map(Balance::generators)
            .cloned()
            .collect();
        let mut unanchored: BTreeSet<_> = balances
            .iter()
            .flat_map(Balance::paths)
            .chain(also.iter().copied())
            .collect();
        for (path, _) in generators
            .iter()
            .filter(|(_, generator)| matches!(generator, Generator::Point(_)))
        {
            unanchored.remove(path);
        }
        let point = |path: usize| Some((path, Generator::Point(paths.premises[path].point()?)));
        generators.extend(unanchored.into_iter().filter_map(point));
        Obstacle {
            class,
            max_dimension,
            generators,
            balances,
            lemmas: Vec::new(),
        }
    }

    /// The dimension up to which there is no function; none if there is no function at all.
    pub fn max_dimension(&self) -> Option<usize> {
        self.max_dimension
    }

    /// The indices of the offending paths: the loop with only these has no such function either.
    pub fn paths(&self) -> Vec<usize> {
        let mut paths: Vec<_> = self.generators.iter().map(|(path, _)| *path).collect();
        paths.dedup();
        paths
    }
}
