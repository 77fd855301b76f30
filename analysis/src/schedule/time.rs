//! An affine schedule for a perfect nest, after Feautrier.
//!
//! A schedule must give the later end of each dependence a lexicographically later time, so its
//! negation is a ranking function of the "loop" whose paths are the dependences. Only the
//! distances matter, and the iterations lie in some box, which keeps any function bounded below.
//! Constraints with large constants are dropped: they would admit `512*i + j`, which has one
//! dimension and runs one iteration at a time.

use super::memory::overlap::{Overlap, has_point, second, spare};
use super::memory::{Relation, Site, distinct, relation};
use super::scalars::{self, Role};
use super::space::Space;
use looprank_cfg::LoopId;
use looprank_cfg::program::ValueId;
use looprank_linear::{
    Affine, Budget, Constraint, Domain, IntegerPoint, Polyhedron, Rational, Var,
};
use looprank_ranking::{Class, ConstraintLoop, Search, synthesize};

const LARGEST_CONSTANT: i128 = 16;

/// A loop of the nest, and the variable that names its iterations.
pub struct Level {
    pub id: LoopId,
    pub counter: ValueId,
}

pub struct Time {
    /// Over `Var(l)`, the variable of level `l`.
    pub components: Vec<Affine>,
    /// The same over the levels' iteration numbers, without what is fixed in the nest.
    pub by_iteration: Vec<Affine>,
}

/// `None` if some dependence is not understood. No components means that there is no dependence.
pub fn find(space: &mut Space, levels: &[Level], sites: &[Site]) -> Option<Time> {
    let positions: Vec<Affine> = levels
        .iter()
        .map(|level| space.number(level.counter))
        .collect();
    let counters: Vec<Var> = levels.iter().map(|level| space.counter(level.id)).collect();
    let is_plain = |var: Var| counters.contains(&var) || !space.symbols.varies(var, space.id);
    positions
        .iter()
        .flat_map(Affine::vars)
        .all(is_plain)
        .then_some(())?;

    let distances = distances(space, levels, sites, &positions, &counters)?;
    let components = rank(&distances, levels.len(), space.budget)?;
    distances
        .iter()
        .all(|distance| is_ordered(distance, &components, space.budget))
        .then_some(())?;
    let by_iteration = components.iter().map(|component| {
        let form = component.substitute(|var| Some(positions[var.0 as usize].clone()));
        Affine::from_terms(
            (0..)
                .zip(&counters)
                .map(|(level, &counter)| (Var(level), form.coefficient(counter))),
            Rational::ZERO,
        )
    });
    Some(Time {
        by_iteration: by_iteration.collect(),
        components,
    })
}

/// Polyhedra that hold the distance of every dependence, with `Var(l)` for that at level `l`.
fn distances(
    space: &mut Space,
    levels: &[Level],
    sites: &[Site],
    positions: &[Affine],
    counters: &[Var],
) -> Option<Vec<Polyhedron>> {
    let change = |form: &Affine| second(space, form) - form;
    let measures: Vec<Constraint> = positions
        .iter()
        .enumerate()
        .map(|(level, position)| Constraint::equal(&spare(level).into(), &change(position)))
        .collect();
    let carried_by = |level: usize| {
        let same = counters[..level]
            .iter()
            .map(|&counter| Constraint::zero(change(&counter.into())));
        same.chain([Constraint::non_negative(
            change(&counters[level].into()).plus(-1),
        )])
        .collect::<Vec<_>>()
    };
    let orders: Vec<Vec<Constraint>> = (0..levels.len()).map(carried_by).collect();

    let mut relations = Vec::new();
    for (level, order) in levels.iter().zip(&orders) {
        if scalars::of(space, level.id)
            .iter()
            .any(|scalar| !matches!(scalar.role, Role::Induction(_) | Role::LastValue))
        {
            relations.push(order.clone());
        }
    }
    let innermost = levels.last()?.id;
    let chosen = distinct(sites);
    for (first, other) in chosen
        .iter()
        .flat_map(|&from| chosen.iter().map(move |&to| (&sites[from], &sites[to])))
    {
        match relation(space, first, other) {
            Relation::Apart if !shares_own_object(space, innermost, first) => continue,
            Relation::ByOffset => {}
            _ => return None,
        }
        let overlap = Overlap::new(space, first, other)?;
        let is_pinned = |site: &Site| {
            site.extent
                .as_ref()
                .is_some_and(|extent| space.pinned.contains(&extent.address))
        };
        let is_outside = |site: &Site| !space.cfg.forest.contains(innermost, site.block);
        if [first, other]
            .into_iter()
            .any(|site| is_pinned(site) || is_outside(site))
        {
            overlap
                .cases(&[], space.budget)
                .ok()?
                .is_empty()
                .then_some(())?;
            continue;
        }
        for order in &orders {
            for case in overlap.cases(order, space.budget).ok()? {
                relations.push(case.constraints);
            }
        }
    }

    let mut distances: Vec<Polyhedron> = Vec::new();
    for relation in relations {
        let whole = Polyhedron::over(
            Domain::Integers,
            relation.into_iter().chain(measures.iter().cloned()),
        );
        let projected = whole
            .project(|var| var >= spare(0), Domain::Integers, space.budget)
            .minimized(space.budget);
        let is_small = |constraint: &&Constraint| {
            let form = &constraint.form;
            form.terms()
                .iter()
                .map(|term| &term.1)
                .chain([form.constant_term()])
                .all(|number| number.abs() <= LARGEST_CONSTANT.into())
        };
        let kept =
            projected
                .constraints()
                .iter()
                .flat_map(|constraint| match is_small(&constraint) {
                    true => vec![constraint.clone()],
                    false => constraint.inequalities().filter_map(weakened).collect(),
                });
        let distance = Polyhedron::new(kept).rename(|var| Var(var.0 - spare(0).0));
        if !projected.is_plainly_empty()
            && !distances
                .iter()
                .any(|known| known.includes(&distance, space.budget))
        {
            distances.retain(|known| !distance.includes(known, space.budget));
            distances.push(distance);
        }
    }
    Some(distances)
}

/// An object that is new in each iteration of the outermost loop may be shared further in.
fn shares_own_object(space: &Space, innermost: LoopId, site: &Site) -> bool {
    let objects = &space.subject.objects;
    site.roots.iter().flatten().any(|&root| {
        objects.is_born_in(root, space.id, site.block)
            && !objects.is_born_in(root, innermost, site.block)
    })
}

/// `d >= 100` as `d >= 1`. Nothing is left of `d <= 100`.
fn weakened(constraint: Constraint) -> Option<Constraint> {
    let form = constraint.form;
    let is_small = form
        .terms()
        .iter()
        .all(|term| term.1.abs() <= LARGEST_CONSTANT.into());
    (is_small && form.constant_term().is_negative())
        .then(|| Constraint::non_negative(form.linear_part().plus(-1)))
}

fn rank(distances: &[Polyhedron], depth: usize, budget: &Budget) -> Option<Vec<Affine>> {
    let (radius, variables) = (Var(depth as u32), depth as u32 + 1);
    let step = |var: Var| Affine::var(Var(var.0 + variables)) - Affine::var(var);
    let sides =
        (0..depth as u32).flat_map(|level| [Affine::var(Var(level)), -Affine::var(Var(level))]);
    let in_box: Vec<_> = sides
        .map(|side| Constraint::at_most(&side, &radius.into()))
        .chain([Constraint::zero(step(radius))])
        .collect();
    let paths = distances.iter().map(|distance| {
        [
            distance.substitute(|var| Some(step(var))).constraints(),
            &in_box,
        ]
        .concat()
    });
    let function = synthesize(
        &ConstraintLoop::new(depth + 1, paths.collect()),
        &Search::quick(Class::Bg),
        budget,
    )
    .into_function()?;
    let time = |component: &Affine| {
        (-component.substitute(|var| (var == radius).then_some(Affine::ZERO)))
            .linear_part()
            .primitive()
    };
    Some(function.components.iter().map(time).collect())
}

/// Whether the time is lexicographically later at the far end of every integer distance.
fn is_ordered(distance: &Polyhedron, components: &[Affine], budget: &Budget) -> bool {
    (0..=components.len()).all(|equal| {
        let ties = components[..equal].iter().cloned().map(Constraint::zero);
        let earlier = components
            .get(equal)
            .map(|component| Constraint::non_negative((-component).plus(-1)));
        matches!(
            has_point(distance.with(ties.chain(earlier)).constraints(), budget),
            IntegerPoint::Infeasible(_)
        )
    })
}
