//! How large values get, over the inputs.
//!
//! The invariants give most linear sizes. The others accumulate (Brockschmidt et al., KoAT): each
//! edge bounds a variable by those before it, and among variables that depend on each other the
//! largest is at most its start plus, for each edge, the edge's count times what it adds.

use super::counts::Counts;
use super::graph::{Given, Graph};
use super::system::{self, EdgeId, NodeId, Signed};
use super::{is_huge, level};
use crate::formula::Formula;
use index_vec::IndexVec;
use looprank_linear::{Affine, Constraint, FarkasSystem, Rational, Template};
use std::collections::BTreeMap;

/// What a unit of an input costs in a search, against 1 for a unit of the constant.
const INPUT_COST: u64 = 1 << 10;
/// The same for a variable whose size is still to be found.
const UNKNOWN_COST: u64 = 1 << 22;

/// Every size is a formula that is never negative.
pub type Known = BTreeMap<Signed, Formula>;

pub struct Sizes {
    pub known: IndexVec<NodeId, Known>,
    /// For each variable that its node's invariant does not bound, the bound after each edge.
    rules: Option<BTreeMap<(NodeId, Signed), Rules>>,
    /// The sizes of each edge's variables, products among them.
    on_edge: IndexVec<EdgeId, Option<Known>>,
}

type Rules = Vec<(EdgeId, Option<Combination>)>;

/// A form over the inputs, plus positive multiples of other variables.
struct Combination {
    base: Affine,
    terms: Vec<(Signed, Rational)>,
}

impl Sizes {
    pub fn new(graph: &Graph) -> Sizes {
        Sizes {
            known: graph.system.nodes.iter().map(|n| n.sizes.clone()).collect(),
            rules: None,
            on_edge: graph.system.edges.iter().map(|_| None).collect(),
        }
    }

    /// A bound on `max(0, form)` whenever `edge` is taken.
    pub fn bound(&mut self, graph: &Graph, edge: EdgeId, form: &Affine) -> Option<Formula> {
        bound(graph, edge, form, self.on_edge(graph, edge))
    }

    pub fn on_edge(&mut self, graph: &Graph, id: EdgeId) -> &Known {
        let edge = &graph.system.edges[id];
        self.on_edge[id].get_or_insert_with(|| {
            let mut known = self.known[edge.from].clone();
            for product in &edge.products {
                let [left, right] = [&product.left, &product.right]
                    .map(|factor| [factor.clone(), -factor].map(|f| bound(graph, id, &f, &known)));
                let times = |a: usize, b: usize| match (&left[a], &right[b]) {
                    (Some(zero), _) | (_, Some(zero)) if zero.is_zero() => Some(Formula::zero()),
                    (a, b) => Some(a.as_ref()? * b.as_ref()?),
                };
                for (sign, signed) in Signed::both(product.result).into_iter().enumerate() {
                    let size = match &left {
                        [Some(up), Some(down)]
                            if product.left == product.right && !signed.negated =>
                        {
                            Some(up.max(down).pow(2))
                        }
                        _ => times(0, sign)
                            .zip(times(1, 1 - sign))
                            .map(|(a, b)| a.max(&b)),
                    };
                    let size = size.and_then(|size| graph.context.shortened(size, graph.budget));
                    if let Some(size) = super::best(known.remove(&signed).into_iter().chain(size)) {
                        known.insert(signed, size);
                    }
                }
            }
            known
        })
    }

    /// A form with unknown coefficients whose size on `edge` has at most this level.
    pub fn allowance(
        &mut self,
        graph: &Graph,
        farkas: &mut FarkasSystem,
        edge: EdgeId,
        most: u32,
        cost: u64,
    ) -> Template {
        let known = self.on_edge(graph, edge).iter();
        let small = known.filter(|(_, size)| level(size) <= most);
        let terms: Vec<_> = small.map(Term::known).collect();
        template(graph, farkas, most > 0, &terms, cost).0
    }

    /// Finds the sizes that the counts now give.
    pub fn update(&mut self, graph: &Graph, counts: &Counts) {
        let rules = self.rules.take().unwrap_or_else(|| rules(graph));
        let keys: Vec<(NodeId, Signed)> = rules.keys().copied().collect();
        let mut arcs = Vec::new();
        for (user, rules) in rules.values().enumerate() {
            for (edge, rule) in rules {
                let from = graph.system.edges[*edge].from;
                let used = rule.iter().flat_map(|rule| &rule.terms);
                let used = used.filter_map(|(signed, _)| keys.binary_search(&(from, *signed)).ok());
                arcs.extend(used.map(|used| (used, user)));
            }
        }
        let mut groups = system::components(keys.len(), arcs.into_iter());
        groups.retain(|group| !self.known[keys[group[0]].0].contains_key(&keys[group[0]].1));
        // Products are not among the arcs, so a later group can unblock an earlier one.
        let mut left = usize::MAX;
        while groups.len() < left {
            left = groups.len();
            groups.retain(|group| {
                let group: Vec<_> = group.iter().map(|&index| keys[index]).collect();
                let rules = group.iter().flat_map(|key| &rules[key]);
                let Some(size) = self.accumulate(graph, counts, &group, rules) else {
                    return true;
                };
                for (node, signed) in group {
                    self.known[node].insert(signed, size.clone());
                    for (edge, sizes) in graph.system.edges.iter().zip(&mut self.on_edge) {
                        sizes.take_if(|_| edge.from == node);
                    }
                }
                false
            });
        }
        self.rules = Some(rules);
    }

    fn accumulate<'r>(
        &mut self,
        graph: &Graph,
        counts: &Counts,
        group: &[(NodeId, Signed)],
        rules: impl Iterator<Item = &'r (EdgeId, Option<Combination>)>,
    ) -> Option<Formula> {
        let mut starts = Vec::new();
        let mut additions = Vec::new();
        let mut scaling = Vec::new();
        let mut largest_factor = Rational::ONE;
        for (edge, rule) in rules {
            let (rule, from) = (rule.as_ref()?, graph.system.edges[*edge].from);
            let in_group = |signed: Signed| group.contains(&(from, signed));
            let own = rule.terms.iter().filter(|(signed, _)| in_group(*signed));
            let factor: Rational = own.map(|(_, factor)| factor.clone()).sum();
            let rest = rule.size(self.on_edge(graph, *edge), in_group)?;
            if factor.is_zero() {
                starts.push(rest);
                continue;
            }
            if !rest.is_zero() {
                counts.level_of(*edge)?;
                additions.push((*edge, rest));
            }
            if factor > Rational::ONE {
                scaling.push((*edge, Formula::constant(1)));
                largest_factor = largest_factor.max(factor);
            }
        }
        let base = u32::try_from(largest_factor.ceil().to_i128()?).ok()?;
        let growth = Formula::exponential(base, &counts.total(graph, &scaling)?);
        let size = largest(graph, starts)? + counts.total(graph, &additions)?;
        graph.context.shortened(size * growth, graph.budget)
    }
}

/// The maximum of sizes.
pub fn largest(graph: &Graph, sizes: impl IntoIterator<Item = Formula>) -> Option<Formula> {
    sizes
        .into_iter()
        .try_fold(Formula::zero(), |largest, size| {
            if largest.is_zero() || largest == size {
                return Some(size);
            }
            graph.context.shortened(largest.max(&size), graph.budget)
        })
}

impl Combination {
    fn size(&self, known: &Known, skip: impl Fn(Signed) -> bool) -> Option<Formula> {
        let terms = self.terms.iter().filter(|(signed, _)| !skip(*signed));
        let terms = terms.map(|(signed, factor)| Some(known.get(signed)?.scaled(factor)));
        Some(terms.sum::<Option<Formula>>()? + Formula::from(&self.base).positive_part())
    }
}

/// A variable that a combination may use, up to `most` times.
#[derive(Clone)]
struct Term {
    signed: Signed,
    cost: u64,
    most: Option<Rational>,
}

impl Term {
    fn new(signed: Signed, cost: u64) -> Term {
        Term {
            signed,
            cost,
            most: None,
        }
    }

    fn known((signed, size): (&Signed, &Formula)) -> Term {
        let cost = match level(size) {
            0 => INPUT_COST / 4,
            level => (2 * INPUT_COST) << (4 * (level - 1).min(2) + level / 4),
        };
        Term::new(*signed, cost)
    }

    /// The term, if `value` has it, and no more often than `value` has it.
    fn as_in(&self, value: &Affine) -> Option<Term> {
        let factor = value.coefficient(self.signed.var);
        let most = if self.signed.negated { -factor } else { factor };
        most.is_positive().then(|| Term {
            most: Some(most),
            ..self.clone()
        })
    }
}

fn bound(graph: &Graph, edge: EdgeId, form: &Affine, known: &Known) -> Option<Formula> {
    let terms: Vec<_> = known.iter().map(Term::known).collect();
    dominate(graph, &graph.given[edge], form, &terms)?.size(known, |_| false)
}

/// A form over the inputs, if they are allowed, plus a positive unknown multiple of each term.
/// The second result is those unknowns.
fn template(
    graph: &Graph,
    farkas: &mut FarkasSystem,
    inputs: bool,
    terms: &[Term],
    cost: u64,
) -> (Template, Vec<Affine>) {
    let mut template = Template::constant(farkas.unknown(cost));
    for &input in graph.system.inputs.iter().filter(|_| inputs) {
        let factor = farkas.unknown(cost * INPUT_COST).into();
        template = &template + &Template::product(&factor, &input.into());
    }
    let mut factors = Vec::new();
    for term in terms {
        let factor = Affine::var(farkas.unknown(cost * term.cost));
        if let Some(most) = &term.most {
            farkas.require(Constraint::non_negative((-&factor).plus(most)));
        }
        farkas.require(Constraint::non_negative(factor.clone()));
        template = &template + &Template::product(&factor, &term.signed.form());
        factors.push(factor);
    }
    (template, factors)
}

/// The cheapest combination of the inputs and `terms` that is at least `form`.
fn dominate(graph: &Graph, given: &Given, form: &Affine, terms: &[Term]) -> Option<Combination> {
    let mut found = Combination {
        base: Affine::ZERO,
        terms: Vec::new(),
    };
    let mut excess = given.maximum(form, graph.budget);
    let mut varying = Affine::ZERO;
    if excess
        .as_ref()
        .is_none_or(|most| most.is_positive() && is_huge(most))
    {
        let mut farkas = FarkasSystem::new();
        let (template, factors) = template(graph, &mut farkas, true, terms, 1);
        farkas.require_non_negative(
            &given.premise.borrow(),
            &(&template - &Template::from(form)),
        );
        let solution = farkas.solve(graph.budget).ok()??;
        varying = solution.instantiate(&template).linear_part();
        found.base = varying.clone();
        for (Term { signed, .. }, factor) in terms.iter().zip(factors) {
            let factor = factor.evaluate(|unknown| solution.value(unknown));
            if factor.is_positive() {
                found.base -= signed.form().scaled(&factor);
                found.terms.push((*signed, factor));
            }
        }
        excess = given.maximum(&(form - &varying), graph.budget);
    }
    let gap = varying - form;
    let excess = if gap.is_integral() {
        excess?.floor()
    } else {
        excess?
    };
    found.base = found.base.plus(&excess);
    given
        .proves("size", &[gap.plus(excess)], graph.context, graph.budget)
        .then_some(found)
}

fn rules(graph: &Graph) -> BTreeMap<(NodeId, Signed), Rules> {
    let system = graph.system;
    let mut open: IndexVec<NodeId, Vec<Signed>> = system.nodes.iter().map(|_| Vec::new()).collect();
    for node in system.inside() {
        let given = Given::new(system.nodes[node].invariant.clone(), graph.budget);
        let linear = |signed: &Signed| {
            let found = given
                .as_ref()
                .and_then(|given| dominate(graph, given, &signed.form(), &[]));
            found.is_some_and(|found| !is_huge(found.base.constant_term()))
        };
        let all = system.nodes[node]
            .vars
            .iter()
            .copied()
            .flat_map(Signed::both);
        open[node] = all.filter(|signed| !linear(signed)).collect();
    }
    let mut rules: BTreeMap<_, Rules> = BTreeMap::new();
    for (id, edge) in system.edges.iter_enumerated() {
        let known: Vec<Term> = system.nodes[edge.from]
            .sizes
            .iter()
            .map(Term::known)
            .collect();
        let products = edge
            .products
            .iter()
            .filter(|p| !system.is_state(edge.from, p.result));
        let products = products.flat_map(|p| Signed::both(p.result));
        let unknown: Vec<Term> = (open[edge.from].iter().map(|&s| Term::new(s, UNKNOWN_COST)))
            .chain(products.map(|s| Term::new(s, 4 * UNKNOWN_COST)))
            .collect();
        for &signed in &open[edge.to] {
            let value = edge.after(&signed.form());
            // The update's own terms come first: `x + 2*y` may also be at most `1.5*x`, which
            // costs less but looks like growth by a factor.
            let own = unknown
                .iter()
                .filter_map(|term| term.as_in(&value))
                .collect();
            let rule = [own, unknown.clone()]
                .into_iter()
                .find_map(|terms: Vec<Term>| {
                    let found = dominate(
                        graph,
                        &graph.given[id],
                        &value,
                        &[known.clone(), terms].concat(),
                    );
                    found.filter(|found| !is_huge(found.base.constant_term()))
                });
            rules.entry((edge.to, signed)).or_default().push((id, rule));
        }
    }
    rules
}
