//! The cost of a ranked recursion, from the depth and the width of its tree of calls.
//!
//! Each recursive call counts as one iteration.

use super::cost::{call_sites, times_run};
use super::graph::Group;
use super::recursion::{Place, Recursion};
use crate::bounds::Limit;
use crate::formula::Formula;
use crate::function::FunctionProof;
use crate::system::is_type_range;
use looprank_cfg::numbers::var;
use looprank_linear::{Affine, Budget, Optimum, Rational, Simplex, Var};
use looprank_ranking::RankingFunction;

/// For each question about all the paths.
const QUERY_BUDGET: u64 = 200_000;

/// Each member's cost, given what each costs without its recursive calls.
pub fn costs(
    group: &Group,
    proofs: &[FunctionProof],
    recursion: &Recursion,
    ranking: &RankingFunction,
    own: &[Limit],
) -> Option<Vec<Limit>> {
    let rank = match &ranking.components[..] {
        [] => return Some(own.to_vec()),
        [rank] => rank,
        _ => return None,
    };
    let widths: Option<Vec<u32>> = proofs.iter().map(|proof| width(group, proof)).collect();
    let width = widths?.into_iter().max()?;
    let taken = ranking.drops.iter().zip(&ranking.ranked_by);
    let drop = taken.filter_map(|(drop, by)| by.map(|_| drop)).min()?;
    let halves = greatest(
        recursion,
        &(&after(recursion, rank).scaled(&2.into()) - rank),
    )
    .is_some_and(|excess| excess < Rational::ONE);

    let (one, two) = (Formula::constant(1), Formula::constant(2));
    let cost = |(place, proof): (&Place, &FunctionProof)| {
        let form = place.own_form(rank);
        let start = Formula::from(&form);
        let depth = match halves {
            true => &start.log2().floor() + &two,
            false => (&start.scaled(&drop.reciprocal()).floor() + &one).positive_part(),
        };
        let activations = match width {
            0 | 1 => &depth + &one,
            2 if halves => &start.max(&one).scaled(&8.into()) - &one,
            _ => (&Formula::exponential(width, &(&depth + &one)) - &one)
                .scaled(&Rational::from(i128::from(width) - 1).reciprocal()),
        };
        let each = match own {
            [only] => costliest_call(recursion, proof, &only.formula, &depth),
            _ => None,
        };
        let each = each.or_else(|| {
            let ceiling = |limit: &Limit| limit.ceiling.clone().or(limit.formula.as_constant());
            let ceilings: Option<Vec<_>> = own.iter().map(ceiling).collect();
            Some(Formula::constant(ceilings?.into_iter().max()?))
        })?;
        let total = (&(&activations * &(&each + &one)) - &one).limited()?;
        Some(Limit {
            type_limit: own.iter().any(|limit| limit.type_limit)
                || is_type_range(form.constant_term(), recursion.wrapped_bits),
            ..Limit::of_formula(total)
        })
    };
    recursion.places.iter().zip(proofs).map(cost).collect()
}

/// The most recursive calls that one call makes itself.
fn width(group: &Group, proof: &FunctionProof) -> Option<u32> {
    let cfg = &proof.cfg;
    let mut most = index_vec::index_vec![0_u32; cfg.body.blocks.len()];
    let mut in_loops = 0_u32;
    for (block, call) in call_sites(cfg) {
        match cfg.forest.innermost[block] {
            _ if !group.contains(call.callee?) => {}
            None => most[block] += 1,
            Some(_) => {
                let times = times_run(proof, block)?.ceiling?.to_i128()?;
                in_loops = in_loops.checked_add(times.try_into().ok()?)?;
            }
        }
    }
    for &block in &cfg.flow.order {
        let before = cfg.flow.predecessors[block].iter();
        let forward = before.filter(|&&from| !cfg.flow.is_back_edge(from, block));
        let longest = forward.map(|&from| most[from]).max();
        most[block] += longest.unwrap_or(0);
    }
    in_loops.checked_add(most.into_iter().max()?)
}

/// A bound on the formula in every call of a function that only calls itself, over the inputs of
/// the first: a form that grows by at most `k` in a call grows by at most `k * depth` in all.
fn costliest_call(
    recursion: &Recursion,
    proof: &FunctionProof,
    formula: &Formula,
    depth: &Formula,
) -> Option<Formula> {
    let place = &recursion.places[0];
    let first_spare = proof.cfg.numbers.spare_var(0).0;
    let later = |atom: Var| {
        let (variable, _) = place.variables().find(|pair| var(pair.1.value) == atom)?;
        Some(Formula::var(Var(first_spare + variable.0)))
    };
    let is_variable = formula.vars().into_iter().all(|atom| later(atom).is_some());
    let deeper = is_variable.then(|| formula.substitute(&mut |atom| later(atom)))?;
    deeper.upper_bound(&|atom| atom.0 < first_spare, &mut |form| {
        form.vars()
            .all(|atom| atom.0 >= first_spare)
            .then_some(())?;
        let form = form.substitute(|atom| Some(Affine::var(Var(atom.0 - first_spare))));
        let growth = greatest(recursion, &(&after(recursion, &form) - &form))?;
        Some(&Formula::from(&place.own_form(&form)) + &depth.scaled(&growth.max(Rational::ZERO)))
    })
}

fn after(recursion: &Recursion, form: &Affine) -> Affine {
    form.substitute(|variable| Some(Affine::var(recursion.calls.primed(variable))))
}

/// The greatest value of a form on any path.
fn greatest(recursion: &Recursion, form: &Affine) -> Option<Rational> {
    let budget = Budget::new(QUERY_BUDGET);
    let mut found = None;
    for path in &recursion.calls.paths {
        let mut simplex = Simplex::new();
        path.iter().for_each(|constraint| simplex.add(constraint));
        match simplex.minimize_within(&-form, &budget).ok()? {
            Optimum::Finite(least) => found = found.max(Some(-least)),
            Optimum::Unbounded => return None,
            Optimum::Infeasible => {}
        }
    }
    found.map(|most| {
        if form.is_integral() {
            most.floor()
        } else {
            most
        }
    })
}
