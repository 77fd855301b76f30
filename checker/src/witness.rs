//! Proofs that no ranking function exists.
//!
//! They follow Appendices A and B of Ben-Amram and Genaim, "Complexity of Bradley-Manna-Sipma Lexicographic
//! Ranking Functions". There, a witness is a set of points and rays at which the conditions on a function have no
//! solution. Here each such system comes with its Farkas multipliers, a [`Balance`], so none has to be solved.

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use serde::{Deserialize, Serialize};

use crate::claim::check_point;
use crate::{Class, Domain, Form, Loop, Number, Rejection, Values, ensure, nth};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Witness {
    pub generators: Vec<Generator>,
    pub balances: Vec<Balance>,
    /// Only against a BMS function of bounded dimension. The last one is the claim.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lemmas: Vec<Lemma>,
}

/// A transition of a path, or a direction in which any of its transitions can be moved without end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Generator {
    pub path: usize,
    pub is_ray: bool,
    pub values: Values,
}

/// Positive weights for a function's values at some generators and its drops at some, whose sum is zero for every
/// affine function. So if none of these values and drops is negative, the function drops at none of the generators.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Balance {
    pub values: BTreeMap<usize, Number>,
    pub drops: BTreeMap<usize, Number>,
}

/// These paths have no BMS function of at most this dimension. `cases` is a tree, in preorder, over which of them
/// the first component ranks. With dimension 0 there is no tree, and one of the paths must have a point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lemma {
    pub paths: BTreeSet<usize>,
    pub dimension: usize,
    pub cases: Vec<Choice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Choice {
    /// The first component ranks this path in the first subtree, and not in the second.
    Ranks(usize),
    /// By this balance, no component ranks all that it is assumed to.
    Balance(usize),
    /// By this earlier lemma, the paths that it does not rank need too many more components.
    Lemma(usize),
}

type Numbers = BTreeSet<usize>;

impl Witness {
    pub(crate) fn check(
        &self,
        r#loop: &Loop,
        domain: Domain,
        class: Class,
        most: Option<usize>,
    ) -> Result<(), Rejection> {
        let anchored = self.paths_with_points(1..=self.generators.len());
        for (number, generator) in (1..).zip(&self.generators) {
            let place = format!("generator {number}, of path {}", generator.path);
            generator
                .check(r#loop, domain)
                .map_err(|why| why.at(&place))?;
            ensure!(
                anchored.contains(&generator.path),
                "{place}: the path has a ray but no point"
            );
        }
        for (number, balance) in (1..).zip(&self.balances) {
            self.check_sum(balance, r#loop)
                .map_err(|why| why.at(format_args!("balance {number}")))?;
        }
        ensure!(
            self.lemmas.is_empty() || class == Class::Bms && most.is_some(),
            "the claim has no use for lemmas"
        );
        match (class, most) {
            (Class::Bms, None) => self.check_stuck_paths(),
            (Class::Bms, Some(most)) => {
                for (index, lemma) in self.lemmas.iter().enumerate() {
                    let checked = self.check_lemma(lemma, &self.lemmas[..index], &anchored);
                    checked.map_err(|why| why.at(format_args!("lemma {}", index + 1)))?;
                }
                let reached = self
                    .lemmas
                    .last()
                    .is_some_and(|last| last.dimension == most);
                ensure!(reached, "the last lemma is not about dimension {most}");
                Ok(())
            }
            _ => self.check_chain(class, most),
        }
    }

    /// Adds up the balance as a form in the function's coefficients, which are named after their variables.
    fn check_sum(&self, balance: &Balance, r#loop: &Loop) -> Result<(), Rejection> {
        let mut sum = Form::default();
        for (weights, is_drop) in [(&balance.values, false), (&balance.drops, true)] {
            for (&number, Number(weight)) in weights {
                let generator = nth(&self.generators, number, "generator")?;
                ensure!(
                    *weight > RBig::ZERO,
                    "generator {number} has the weight {weight}, which is not positive"
                );
                let value = |name: &str| generator.values.get(name).cloned().unwrap_or_default().0;
                for name in &r#loop.variables {
                    let next = if is_drop {
                        value(&format!("{name}'"))
                    } else {
                        RBig::ZERO
                    };
                    sum.add_term(name, weight * (value(name) - next));
                }
                if !is_drop && !generator.is_ray {
                    sum = sum.plus(weight.clone());
                }
            }
        }
        ensure!(
            sum == Form::default(),
            "the weights add up to `{sum}`, not to zero"
        );
        Ok(())
    }

    fn path_of(&self, generator: usize) -> usize {
        self.generators[generator - 1].path
    }

    fn paths_with_points(&self, generators: impl IntoIterator<Item = usize>) -> Numbers {
        let points = generators
            .into_iter()
            .filter(|number| !self.generators[number - 1].is_ray);
        points.map(|number| self.path_of(number)).collect()
    }

    /// Whether `balance` shows that no function ranks all of `ranked` without growing on any of `paths`.
    fn forbids(&self, balance: &Balance, ranked: &Numbers, paths: &Numbers) -> bool {
        balance
            .values
            .keys()
            .all(|&number| ranked.contains(&self.path_of(number)))
            && balance
                .drops
                .keys()
                .all(|&number| paths.contains(&self.path_of(number)))
            && !self
                .paths_with_points(balance.drops.keys().copied())
                .is_disjoint(ranked)
    }

    /// The first component to rank any of the paths that the balances mention would contradict one of them.
    fn check_stuck_paths(&self) -> Result<(), Rejection> {
        let mentioned = self
            .balances
            .iter()
            .flat_map(|balance| balance.drops.keys());
        let paths: Numbers = mentioned.map(|&number| self.path_of(number)).collect();
        ensure!(!paths.is_empty(), "the balances mention no path");
        for &path in &paths {
            let is_stuck = self
                .balances
                .iter()
                .any(|balance| self.forbids(balance, &[path].into(), &paths));
            ensure!(
                is_stuck,
                "no balance shows that path {path} cannot be ranked first"
            );
        }
        Ok(())
    }

    fn check_lemma(
        &self,
        lemma: &Lemma,
        earlier: &[Lemma],
        anchored: &Numbers,
    ) -> Result<(), Rejection> {
        if lemma.dimension == 0 {
            ensure!(
                lemma.cases.is_empty() && !lemma.paths.is_disjoint(anchored),
                "none of its paths has a point"
            );
            return Ok(());
        }
        // Each open case, as the paths assumed to be ranked and not to be.
        let mut open = vec![(Numbers::new(), Numbers::new())];
        for (step, choice) in (1..).zip(&lemma.cases) {
            let (ranked, left) = open
                .pop()
                .ok_or_else(|| Rejection(format!("case {step} is one too many")))?;
            match *choice {
                Choice::Ranks(path) => {
                    ensure!(
                        lemma.paths.contains(&path),
                        "case {step}: path {path} is not one of its paths"
                    );
                    open.push((ranked.clone(), &left | &[path].into()));
                    open.push((&ranked | &[path].into(), left));
                }
                Choice::Balance(number) => {
                    let applies = self.forbids(
                        nth(&self.balances, number, "balance")?,
                        &ranked,
                        &lemma.paths,
                    );
                    ensure!(applies, "case {step}: balance {number} does not apply");
                }
                Choice::Lemma(number) => {
                    let rest = nth(earlier, number, "earlier lemma")?;
                    let applies =
                        rest.paths.is_subset(&left) && rest.dimension >= lemma.dimension - 1;
                    ensure!(applies, "case {step}: lemma {number} does not apply");
                }
            }
        }
        ensure!(open.is_empty(), "a case is left open");
        Ok(())
    }

    /// Balance `i` shows that component `i` drops at none of its `drops`, if no earlier one dropped at any
    /// generator it uses. Against every dimension, the last balance must be one that can be repeated for ever.
    fn check_chain(&self, class: Class, most: Option<usize>) -> Result<(), Rejection> {
        let count = self.balances.len();
        ensure!(
            most.map_or(count > 0, |most| most == count),
            "there is not one balance for each component"
        );
        let mut unranked: Numbers = (1..=self.generators.len()).collect();
        for number in (1..=count).chain(most.is_none().then_some(count)) {
            let balance = &self.balances[number - 1];
            let anchored = self.paths_with_points(unranked.iter().copied());
            // An ADFG component is non-negative even on transitions that are already ranked.
            let values = balance.values.keys().filter(|_| class == Class::Bg);
            for &generator in balance.drops.keys().chain(values) {
                let is_unranked =
                    unranked.contains(&generator) && anchored.contains(&self.path_of(generator));
                ensure!(
                    is_unranked,
                    "balance {number}: an earlier component may rank generator {generator}"
                );
            }
            unranked = balance.drops.keys().copied().collect();
        }
        ensure!(
            !self.paths_with_points(unranked).is_empty(),
            "no transition is left unranked"
        );
        Ok(())
    }
}

impl Generator {
    fn check(&self, r#loop: &Loop, domain: Domain) -> Result<(), Rejection> {
        let path = nth(&r#loop.paths, self.path, "path")?;
        if !self.is_ray {
            return check_point(&self.values, path, domain);
        }
        for constraint in path {
            ensure!(
                constraint.accepts(constraint.form.along(&self.values)),
                "the ray leaves `{constraint}`"
            );
        }
        Ok(())
    }
}
