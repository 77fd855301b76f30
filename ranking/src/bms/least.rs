//! Whether there is a BMS function of at most a given dimension. The problem is NP-complete.

use std::collections::{BTreeMap, BTreeSet};

use looprank_checker::{Choice, Lemma};
use looprank_linear::{Affine, Budget, Exhausted};

use crate::component::Component;
use crate::constraint_loop::Paths;
use crate::obstacle::Balance;
use crate::{Class, Obstacle, RankingFunction};

/// Nested choices beyond this are given up, like a spent budget, to bound the stack.
const DEEPEST: usize = 500;

type PathSet = BTreeSet<usize>;

/// An exact search that learns from each failure.
///
/// To rank a set of paths with `d` components, it lets the first one rank as many as it can, and tries the rest
/// with `d - 1`. If that fails, it learns a *core*: a subset of the rest that needs more. The first component must
/// then rank a path of each known core, so the search branches only on those paths, and skips the second branch
/// when the first fails for other reasons. Cores hold at every depth and for every later question. When no choice
/// is left, the paths that the failures mention are a core for `d`, and the tree of choices is its proof.
#[derive(Default)]
pub(crate) struct DimensionSearch {
    cores: Vec<Core>,
    clashes: Vec<Clash>,
    depth: usize,
}

/// Paths that need more than `dimension` components.
struct Core {
    paths: PathSet,
    dimension: usize,
    proof: Vec<Node>,
}

/// No component ranks all of `ranked` without growing on one of `paths`.
struct Clash {
    ranked: PathSet,
    paths: PathSet,
    balance: Balance,
}

#[derive(Clone, Copy)]
enum Node {
    Branch(usize),
    Clash(usize),
    Core(usize),
}

/// The search for the first of `dimension` components for `paths`.
struct Level<'a> {
    paths: &'a PathSet,
    dimension: usize,
    component: Box<Component>,
    ranked: PathSet,
    left: PathSet,
}

/// The components, last first, or why there are none.
type Attempt<Reason> = Result<Result<Vec<Affine>, Reason>, Exhausted>;

impl DimensionSearch {
    /// A function with at most `dimension` components, or the obstacle to one.
    pub fn at_most(
        &mut self,
        paths: &mut Paths,
        dimension: usize,
        budget: &Budget,
    ) -> Result<Result<RankingFunction, Obstacle>, Exhausted> {
        self.depth = 0;
        Ok(
            match self.rank(
                paths,
                &paths.enabled().into_iter().collect(),
                dimension,
                budget,
            )? {
                Ok(mut directions) => {
                    directions.reverse();
                    Ok(super::finish(paths, &directions, budget)?)
                }
                Err(core) => Err(self.obstacle(paths, core)),
            },
        )
    }

    fn rank(
        &mut self,
        all: &Paths,
        paths: &PathSet,
        dimension: usize,
        budget: &Budget,
    ) -> Attempt<usize> {
        let Some(&first) = paths.first() else {
            return Ok(Ok(Vec::new()));
        };
        let mut core = Core {
            paths: [first].into(),
            dimension,
            proof: Vec::new(),
        };
        if dimension > 0 {
            let component = Box::new(Component::non_increasing_on(
                all,
                &Vec::from_iter(paths.iter().copied()),
                1,
            ));
            let mut level = Level {
                paths,
                dimension,
                component,
                ranked: PathSet::new(),
                left: PathSet::new(),
            };
            core.proof = match self.explore(all, &mut level, budget)? {
                Ok(directions) => return Ok(Ok(directions)),
                Err(proof) => proof,
            };
            core.paths = core
                .proof
                .iter()
                .flat_map(|node| self.mentioned(*node))
                .collect();
        }
        self.cores.push(core);
        Ok(Err(self.cores.len() - 1))
    }

    fn mentioned(&self, node: Node) -> PathSet {
        match node {
            Node::Branch(path) => [path].into(),
            Node::Clash(clash) => self.clashes[clash].paths.clone(),
            Node::Core(core) => self.cores[core].paths.clone(),
        }
    }

    /// Completes the choices of `level`.
    fn explore(&mut self, all: &Paths, level: &mut Level, budget: &Budget) -> Attempt<Vec<Node>> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(Exhausted);
        }
        let outcome = loop {
            budget.spend(4 * self.cores.len() as u64)?;
            let is_missed = |core: &Core| {
                core.dimension + 1 >= level.dimension
                    && core.paths.is_disjoint(&level.ranked)
                    && core.paths.is_subset(level.paths)
            };
            let missed = self
                .cores
                .iter()
                .enumerate()
                .filter(|(_, core)| is_missed(core));
            let tightest =
                missed.min_by_key(|(_, core)| core.paths.difference(&level.left).count());
            match tightest
                .map(|(index, core)| (index, core.paths.difference(&level.left).next().copied()))
            {
                Some((_, Some(path))) => break self.branch(all, level, path, budget)?,
                Some((core, None)) => break Err(vec![Node::Core(core)]),
                None => {}
            }
            if let Ok(directions) = self.descend(all, level, budget)? {
                break Ok(directions);
            }
        };
        self.depth -= 1;
        Ok(outcome)
    }

    /// Lets the component rank whatever else it can, and tries the rest with one component fewer.
    fn descend(&mut self, all: &Paths, level: &mut Level, budget: &Budget) -> Attempt<usize> {
        let mut rest = level.paths - &level.ranked;
        let mark = level.component.system.mark();
        let step =
            level
                .component
                .rank_greedily(all, &Vec::from_iter(rest.iter().copied()), budget)?;
        rest.retain(|path| step.as_ref().is_none_or(|step| !step.ranked.contains(path)));
        let direction = level
            .component
            .solve(budget)?
            .expect("each ranked path was found possible");
        level.component.system.rollback(mark);
        let later = self.rank(all, &rest, level.dimension - 1, budget)?;
        Ok(later.map(|later| [later, direction].concat()))
    }

    fn branch(
        &mut self,
        all: &Paths,
        level: &mut Level,
        path: usize,
        budget: &Budget,
    ) -> Attempt<Vec<Node>> {
        let mark = level.component.system.mark();
        level.ranked.insert(path);
        let with = match self.clash(all, level, path, budget)? {
            Some(clash) => vec![Node::Clash(clash)],
            None => match self.explore(all, level, budget)? {
                Err(proof) => proof,
                found => return Ok(found),
            },
        };
        level.ranked.remove(&path);
        level.component.system.rollback(mark);
        budget.spend(4 * with.len() as u64)?;
        if !with.iter().any(|node| matches!(node, Node::Clash(clash) if self.clashes[*clash].ranked.contains(&path))) {
            return Ok(Err(with));
        }

        level.left.insert(path);
        let without = match self.explore(all, level, budget)? {
            Err(proof) => proof,
            found => return Ok(found),
        };
        level.left.remove(&path);
        if !without
            .iter()
            .any(|node| matches!(node, Node::Core(core) if self.cores[*core].paths.contains(&path)))
        {
            return Ok(Err(without));
        }
        Ok(Err([vec![Node::Branch(path)], with, without].concat()))
    }

    /// Requires `path` to be ranked too, and gives the clash if it cannot be.
    fn clash(
        &mut self,
        all: &Paths,
        level: &mut Level,
        path: usize,
        budget: &Budget,
    ) -> Result<Option<usize>, Exhausted> {
        budget.spend(4 * self.clashes.len() as u64)?;
        let applies = |clash: &Clash| {
            clash.ranked.is_subset(&level.ranked) && clash.paths.is_subset(level.paths)
        };
        if let Some(known) = self.clashes.iter().position(applies) {
            return Ok(Some(known));
        }
        level.component.require_ranked(path, &all.premises[path]);
        if level.component.solve(budget)?.is_some() {
            return Ok(None);
        }
        let balance = level.component.balance(|path, _| &all.premises[path]);
        let mut ranked: PathSet = balance.values.keys().map(|(path, _)| *path).collect();
        // The component must drop at one of the balance's points; preferably on a path that it needs anyway.
        let points = balance
            .drops
            .keys()
            .filter(|(_, at)| matches!(at, looprank_linear::Generator::Point(_)));
        let dropping = points
            .map(|(path, _)| *path)
            .filter(|path| level.ranked.contains(path));
        ranked.extend(dropping.max_by_key(|path| ranked.contains(path)));
        self.clashes.push(Clash {
            ranked,
            paths: balance.paths().collect(),
            balance,
        });
        Ok(Some(self.clashes.len() - 1))
    }

    /// The proof of `last`, with only the cores and clashes that it rests on.
    fn obstacle(&self, paths: &Paths, last: usize) -> Obstacle {
        let (mut cores, mut clashes) = (BTreeSet::from([last]), BTreeSet::new());
        for index in (0..=last).rev() {
            for node in if cores.contains(&index) {
                &self.cores[index].proof[..]
            } else {
                &[]
            } {
                match *node {
                    Node::Branch(_) => false,
                    Node::Clash(clash) => clashes.insert(clash),
                    Node::Core(core) => cores.insert(core),
                };
            }
        }
        let numbered = |used: &BTreeSet<usize>| {
            used.iter()
                .copied()
                .zip(1..)
                .collect::<BTreeMap<usize, usize>>()
        };
        let (core_numbers, clash_numbers) = (numbered(&cores), numbered(&clashes));
        let choice = |node: &Node| match node {
            Node::Branch(path) => Choice::Ranks(path + 1),
            Node::Clash(clash) => Choice::Balance(clash_numbers[clash]),
            Node::Core(core) => Choice::Lemma(core_numbers[core]),
        };
        let lemma = |core: &Core| Lemma {
            paths: core.paths.iter().map(|path| path + 1).collect(),
            dimension: core.dimension,
            cases: core.proof.iter().map(choice).collect(),
        };
        let balances = clashes
            .iter()
            .map(|&clash| self.clashes[clash].balance.clone())
            .collect();
        let Core {
            paths: blamed,
            dimension,
            ..
        } = &self.cores[last];
        Obstacle {
            lemmas: cores.iter().map(|&core| lemma(&self.cores[core])).collect(),
            ..Obstacle::new(
                paths,
                Class::Bms,
                Some(*dimension),
                balances,
                &Vec::from_iter(blamed.iter().copied()),
            )
        }
    }
}
