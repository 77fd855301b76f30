//! Monomials as variables. Where `b` doubles, `b^2` is multiplied by 4, so a loop that tests
//! `a < b*b` is linear in `a` and `b^2`. The monomials of a triangular loop lead to only finitely
//! many others, and then the linear techniques apply to it.

use super::context::Context;
use super::system::{Edge, NodeId, System};
use crate::formula::{Atom, Formula};
use index_vec::IndexVec;
use looprank_cfg::transition_system::Product;
use looprank_linear::{Affine, Budget, Constraint, Polyhedron, Var};
use std::collections::{BTreeMap, BTreeSet};

const MOST_MONOMIALS: usize = 14;
const HIGHEST_DEGREE: u32 = 7;

type Monomial = Vec<(Var, u32)>;

/// `None` if there are no products, or they lead to too many others.
pub fn lift(system: &System, context: &Context, budget: &Budget) -> Option<System> {
    let edges = system.edges.iter().map(|edge| Polynomial::of(edge, budget));
    let edges: Vec<Polynomial> = edges.collect::<Option<_>>()?;
    let tracked = closure(system, &edges, budget)?;
    let mut lifted = system.clone();
    for (node, monomials) in lifted.nodes.iter_mut().zip(&tracked) {
        node.vars
            .extend(monomials.iter().map(|m| context.monomial(&formula(m))));
    }
    for (edge, polynomial) in lifted.edges.iter_mut().zip(&edges) {
        let mut linear = Linearizer {
            context,
            products: Vec::new(),
        };
        let guard = edge.guard.constraints().iter().map(|c| Constraint {
            form: linear.form(&polynomial.expand(&c.form)),
            relation: c.relation,
        });
        edge.guard = guard.collect::<Polyhedron>();
        for value in edge.update.values_mut() {
            *value = linear.form(&polynomial.expand(value));
        }
        for monomial in &tracked[edge.to] {
            let value = linear.form(&polynomial.after(monomial));
            edge.update
                .insert(context.monomial(&formula(monomial)), value);
        }
        for monomial in &tracked[edge.from] {
            linear.variable(monomial);
        }
        edge.products = linear.products;
    }
    Some(lifted)
}

/// The monomials to track at each node: those that its edges test or assign.
fn closure(
    system: &System,
    edges: &[Polynomial],
    budget: &Budget,
) -> Option<IndexVec<NodeId, BTreeSet<Monomial>>> {
    let mut tracked: IndexVec<NodeId, _> = system.nodes.iter().map(|_| BTreeSet::new()).collect();
    let mut pending: Vec<(NodeId, Formula)> = Vec::new();
    for polynomial in edges {
        let guard = polynomial.edge.guard.constraints().iter().map(|c| &c.form);
        let forms = guard.chain(polynomial.edge.update.values());
        pending.extend(forms.map(|form| (polynomial.edge.from, polynomial.expand(form))));
    }
    while let Some((node, polynomial)) = pending.pop() {
        budget.spend(100 * polynomial.size() as u64).ok()?;
        for monomial in polynomial
            .limited()?
            .terms()
            .map(|(_, factors)| monomial(factors))
        {
            let of_state = monomial.iter().all(|(var, _)| system.is_state(node, *var));
            let wanted = degree(&monomial) > 1 && of_state && system.nodes[node].inside;
            if !wanted || !tracked[node].insert(monomial.clone()) {
                continue;
            }
            if degree(&monomial) > HIGHEST_DEGREE || tracked[node].len() > MOST_MONOMIALS {
                return None;
            }
            for earlier in edges.iter().filter(|earlier| earlier.edge.to == node) {
                pending.push((earlier.edge.from, earlier.after_within(&monomial)?));
            }
        }
    }
    tracked.iter().any(|set| !set.is_empty()).then_some(tracked)
}

/// An edge with its products multiplied out.
struct Polynomial<'a> {
    edge: &'a Edge,
    results: BTreeMap<Var, Formula>,
}

impl<'a> Polynomial<'a> {
    fn of(edge: &'a Edge, budget: &Budget) -> Option<Self> {
        let mut polynomial = Polynomial {
            edge,
            results: BTreeMap::new(),
        };
        for product in &edge.products {
            let value = polynomial.expand(&product.left) * polynomial.expand(&product.right);
            budget.spend(100 * value.size() as u64).ok()?;
            value.degree().filter(|degree| *degree <= HIGHEST_DEGREE)?;
            polynomial.results.insert(product.result, value.limited()?);
        }
        Some(polynomial)
    }

    fn expand(&self, form: &Affine) -> Formula {
        Formula::from(form).substitute(&mut |var| self.results.get(&var).cloned())
    }

    fn value(&self, var: Var) -> Formula {
        self.expand(&self.edge.after(&var.into()))
    }

    fn after(&self, monomial: &Monomial) -> Formula {
        formula(monomial).substitute(&mut |var| Some(self.value(var)))
    }

    /// Like `after`, but gives up before the product gets long.
    fn after_within(&self, monomial: &Monomial) -> Option<Formula> {
        let mut factors = monomial
            .iter()
            .flat_map(|&(var, power)| vec![var; power as usize]);
        factors.try_fold(Formula::constant(1), |product, var| {
            (product * self.value(var)).limited()
        })
    }
}

/// Names each monomial, and records it as a product of smaller ones.
struct Linearizer<'a> {
    context: &'a Context<'a>,
    products: Vec<Product>,
}

impl Linearizer<'_> {
    fn form(&mut self, polynomial: &Formula) -> Affine {
        let terms = polynomial.terms();
        terms
            .map(|(c, factors)| self.variable(&monomial(factors)).scaled(c))
            .sum()
    }

    fn variable(&mut self, monomial: &Monomial) -> Affine {
        match monomial.as_slice() {
            [] => return Affine::constant(1),
            [(var, 1)] => return Affine::var(*var),
            _ => {}
        }
        let result = self.context.monomial(&formula(monomial));
        if self.products.iter().all(|product| product.result != result) {
            // Splitting off an odd power leaves a square, whose sign is known.
            let odd = monomial.iter().find(|(_, power)| power % 2 == 1);
            let (mut left, mut right) = (Vec::new(), Vec::new());
            for &(var, power) in monomial {
                let share = odd.map_or(power / 2, |odd| u32::from(odd.0 == var));
                left.extend((share > 0).then_some((var, share)));
                right.extend((share < power).then_some((var, power - share)));
            }
            let (left, right) = (self.variable(&left), self.variable(&right));
            self.products.push(Product {
                result,
                left,
                right,
            });
        }
        Affine::var(result)
    }
}

fn monomial(factors: &[(Atom, u32)]) -> Monomial {
    let var = |(atom, power): &(Atom, u32)| match atom {
        Atom::Var(var) => (*var, *power),
        _ => unreachable!("only sums and products were taken"),
    };
    factors.iter().map(var).collect()
}

fn formula(monomial: &Monomial) -> Formula {
    let powers = monomial
        .iter()
        .map(|&(var, power)| Formula::var(var).pow(power));
    powers.fold(Formula::constant(1), |product, power| product * power)
}

fn degree(monomial: &Monomial) -> u32 {
    monomial.iter().map(|(_, power)| power).sum()
}
