//! Functions that show some edges of a cycle to be taken only finitely often.

use super::Step;
use super::graph::Graph;
use super::system::{Edge, EdgeId, NodeId};
use crate::formula::Formula;
use looprank_linear::{Affine, FarkasSystem, Rational, Template};
use std::collections::{BTreeMap, BTreeSet};

/// What the components must do on a *strict* edge. On the cycle's other edges they must only not
/// move the wrong way. Each node has its own affine form for each component.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// The first component falls by 1, each later one by 1 less the one before it, and the last is
    /// at least 1 (Ben-Amram and Genaim's nested functions). One phase is a linear function.
    Phases(usize),
    /// `f >= g >= 1`, where `g` is multiplied by `faster` or more, and `f` by `slower` or less.
    /// That covers halving, doubling, and one geometric sequence overtaking another.
    Ratio { faster: Rational, slower: Rational },
}

impl Shape {
    pub const LINEAR: Shape = Shape::Phases(1);

    /// The multiphase shapes worth trying on a cycle.
    pub fn multiphase(graph: &Graph, cycle: &[EdgeId]) -> Vec<Shape> {
        let edges = || cycle.iter().map(|&edge| &graph.system.edges[edge]);
        // A phase needs a variable whose change depends on another, or on itself.
        let coupled = |edge: &Edge| {
            let mut values = edge.update.iter().filter(|(_, value)| !value.is_constant());
            values.any(|(&var, value)| match value.linear_part().as_var() {
                Some(copied) => {
                    copied != var && edge.from == edge.to && edge.update.contains_key(&copied)
                }
                None => true,
            })
        };
        if !edges().any(coupled) {
            return Vec::new();
        }
        let vars = edges().map(|edge| edge.update.len()).max().unwrap_or(0);
        let deepest = if cycle.len() <= 2 { 5 } else { 3 };
        (2..=deepest.min(vars + 1)).map(Shape::Phases).collect()
    }

    /// The ratios that the cycle's own factors suggest.
    pub fn ratios(graph: &Graph, cycle: &[EdgeId]) -> Vec<Shape> {
        let mut factors = BTreeSet::new();
        let mut divides = false;
        for edge in cycle.iter().map(|&edge| &graph.system.edges[edge]) {
            let own = edge.update.iter().map(|(&var, value)| match value.terms() {
                [(_, only)] => only.clone(),
                _ => value.coefficient(var),
            });
            factors.extend(own.filter(|factor| *factor > Rational::ONE && factor.bits() < 16));
            let mut tested = edge.guard.constraints().iter().flat_map(|c| c.form.terms());
            divides |= tested.any(|(var, c)| {
                !c.abs().is_one() && c.bits() < 16 && !graph.system.is_state(edge.from, *var)
            });
        }
        let ratio = |faster: &Rational, slower: &Rational| Shape::Ratio {
            faster: faster.clone(),
            slower: slower.clone(),
        };
        let mut shapes = Vec::new();
        if !factors.is_empty() {
            shapes.push(ratio(&2.into(), &Rational::ONE));
        }
        if divides {
            shapes.push(ratio(&Rational::ONE, &Rational::new(1, 2)));
        }
        for faster in factors.iter().rev() {
            shapes.extend(
                factors
                    .range(..faster)
                    .rev()
                    .map(|slower| ratio(faster, slower)),
            );
        }
        shapes.truncate(6);
        shapes
    }

    fn components(&self) -> usize {
        match self {
            Shape::Phases(depth) => *depth,
            Shape::Ratio { .. } => 2,
        }
    }

    /// The forms that must not be negative, given the components before and after an edge.
    fn conditions(&self, before: &[Template], after: &[Template], strict: bool) -> Vec<Template> {
        let fall = |index: usize| &before[index] - &after[index];
        match self {
            Shape::Phases(depth) if strict => {
                let falls = (0..*depth).map(|index| match index {
                    0 => fall(0).plus(-1),
                    _ => (&fall(index) + &before[index - 1]).plus(-1),
                });
                falls.chain([before[depth - 1].plus(-1)]).collect()
            }
            Shape::Phases(depth) => (0..*depth).map(fall).collect(),
            Shape::Ratio { faster, slower } if strict => {
                let (mut large, mut small) = (Template::default(), after[1].clone());
                large.add_scaled(&before[0], slower);
                small.add_scaled(&before[1], &-faster);
                let order = [&before[0] - &before[1], before[1].plus(-1)];
                [&large - &after[0], small]
                    .into_iter()
                    .chain(order)
                    .collect()
            }
            Shape::Ratio { .. } => vec![fall(0), &after[1] - &before[1]],
        }
    }

    /// How many of the first components the number of strict steps depends on.
    pub fn bounding_components(&self) -> usize {
        match self {
            Shape::Phases(depth) => *depth,
            Shape::Ratio { .. } => 1,
        }
    }

    /// The most strict steps from a state where those components are at most `start >= 0`.
    pub fn steps(&self, start: &Formula) -> Formula {
        let one = Formula::constant(1);
        match self {
            Shape::Phases(1) => start.clone(),
            // After k steps the last of d components is at most the sum, over i < d, of
            // C(k, i)*(start - (k - i)/(i + 1)), which is negative from k = d*(start + 1) on.
            Shape::Phases(depth) => (start + one).scaled(&Rational::from(*depth as u64)),
            Shape::Ratio { faster, slower } => {
                let ratio = faster / slower;
                // By Bernoulli's inequality, this many steps at least halve f/g.
                let halving = (ratio - Rational::ONE).reciprocal().ceil();
                start.log2().scaled(&halving).floor() + one
            }
        }
    }
}

/// The search for a function of one shape on some nodes.
pub struct Search<'a> {
    graph: &'a Graph<'a>,
    shape: Shape,
    templates: BTreeMap<NodeId, Vec<Template>>,
    pub farkas: FarkasSystem,
}

impl<'a> Search<'a> {
    pub fn new(graph: &'a Graph, nodes: &BTreeSet<NodeId>, shape: Shape) -> Self {
        let mut farkas = FarkasSystem::new();
        let templates = nodes.iter().map(|&node| {
            let component = |_| farkas.template(graph.system.state(node));
            (node, (0..shape.components()).map(component).collect())
        });
        Search {
            templates: templates.collect(),
            graph,
            shape,
            farkas,
        }
    }

    /// A search in which no edge of the cycle may move the components the wrong way.
    pub fn on_cycle(graph: &'a Graph, cycle: &[EdgeId], shape: Shape, exempt: &[EdgeId]) -> Self {
        let mut search = Search::new(graph, &graph.system.sources(cycle), shape);
        for &edge in cycle.iter().filter(|edge| !exempt.contains(edge)) {
            search.require_step(edge, false);
        }
        search
    }

    pub fn before(&self, edge: EdgeId) -> &[Template] {
        &self.templates[&self.graph.system.edges[edge].from]
    }

    pub fn after(&self, edge: EdgeId) -> Vec<Template> {
        let edge = &self.graph.system.edges[edge];
        let updated = |t: &Template| t.substitute(|var| edge.update.get(&var).cloned());
        self.templates[&edge.to].iter().map(updated).collect()
    }

    pub fn require(&mut self, edge: EdgeId, template: &Template) {
        let premise = self.graph.given[edge].premise.borrow();
        self.farkas.require_non_negative(&premise, template);
    }

    pub fn require_step(&mut self, edge: EdgeId, strict: bool) {
        for condition in self
            .shape
            .conditions(self.before(edge), &self.after(edge), strict)
        {
            self.require(edge, &condition);
        }
    }

    /// A function that is also strict on `edges`. If there is one, that stays required.
    pub fn solve(&mut self, edges: &[EdgeId]) -> Option<Descent> {
        let mark = self.farkas.mark();
        edges.iter().for_each(|&edge| self.require_step(edge, true));
        let Ok(Some(solution)) = self.farkas.solve(self.graph.budget) else {
            self.farkas.rollback(mark);
            return None;
        };
        let forms = self.templates.iter().map(|(&node, templates)| {
            (
                node,
                templates.iter().map(|t| solution.instantiate(t)).collect(),
            )
        });
        Some(Descent {
            shape: self.shape.clone(),
            forms: forms.collect(),
        })
    }
}

/// A proposed function: what it does on an edge is believed only after [`Descent::holds`].
#[derive(Clone, Debug)]
pub struct Descent {
    pub shape: Shape,
    pub forms: BTreeMap<NodeId, Vec<Affine>>,
}

impl Descent {
    /// The components after `edge`; outside the function's nodes they are 0.
    pub fn after(&self, graph: &Graph, edge: EdgeId) -> Vec<Affine> {
        let edge = &graph.system.edges[edge];
        match self.forms.get(&edge.to) {
            Some(forms) => forms.iter().map(|form| edge.after(form)).collect(),
            None => vec![Affine::ZERO; self.shape.components()],
        }
    }

    pub fn holds(&self, graph: &Graph, edge: EdgeId, strict: bool) -> bool {
        let Some(before) = self.forms.get(&graph.system.edges[edge].from) else {
            return false;
        };
        let fixed = |forms: &[Affine]| forms.iter().map(Template::from).collect::<Vec<_>>();
        let after = self.after(graph, edge);
        let conditions = self
            .shape
            .conditions(&fixed(before), &fixed(&after), strict);
        let forms: Vec<Affine> = conditions
            .iter()
            .map(|c| c.instantiate(|_| Rational::ZERO))
            .collect();
        graph.proves(edge, &forms)
    }

    /// The edges of `cycle` that are strict, if the checker accepts the function on all of it.
    pub fn strict_edges(&self, graph: &Graph, cycle: &[EdgeId]) -> Option<Vec<EdgeId>> {
        let (strict, others): (Vec<_>, Vec<_>) = cycle
            .iter()
            .partition(|&&edge| self.holds(graph, edge, true));
        let sound = others
            .into_iter()
            .all(|edge| self.holds(graph, edge, false));
        (sound && !strict.is_empty()).then_some(strict)
    }

    pub fn components_at(&self, graph: &Graph, node: NodeId) -> Vec<Formula> {
        self.forms[&node]
            .iter()
            .map(|form| graph.context.expanded(form))
            .collect()
    }

    pub fn explained_at(&self, graph: &Graph, node: NodeId) -> Step {
        let text = match &self.shape {
            Shape::Phases(1) => "The function {} is positive and falls".to_owned(),
            Shape::Phases(depth) => {
                let phases = vec!["{}"; *depth].join(", then ");
                format!("The phases fall in turn, and the last is positive: {phases}")
            }
            Shape::Ratio { faster, slower } => {
                let ratio = faster / slower;
                format!(
                    "The ratio of {{}} to {{}} is at least 1, and is divided by {ratio} or more"
                )
            }
        };
        Step::new(text, self.components_at(graph, node))
    }
}

/// A function that is strict on as many of `wanted` as a greedy choice gets, in their order.
pub fn find(graph: &Graph, cycle: &[EdgeId], wanted: &[EdgeId], shape: &Shape) -> Option<Descent> {
    if let Shape::Phases(2..) = shape {
        // Later phases may rise on a strict edge, so being strict does not include being harmless.
        let all = (wanted.len() > 1).then_some(wanted);
        let mut choices = all.into_iter().chain(wanted.chunks(1).take(6));
        return choices.find_map(|e| Search::on_cycle(graph, cycle, shape.clone(), e).solve(e));
    }
    let mut search = Search::on_cycle(graph, cycle, shape.clone(), &[]);
    if let Shape::Ratio { .. } = shape {
        // The larger side may grow on a strict edge as well.
        let whole = Search::on_cycle(graph, cycle, shape.clone(), wanted).solve(wanted);
        if whole.is_some() || wanted.len() == 1 {
            return whole;
        }
    } else if let Some(descent) = search.solve(wanted) {
        return Some(descent);
    } else if wanted.len() == 1 {
        return None;
    }
    wanted
        .chunks(1)
        .filter_map(|edge| search.solve(edge))
        .last()
}
