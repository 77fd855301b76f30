//! Dependences between a loop's accesses to memory. Whatever is not understood is one.

mod cells;
pub mod overlap;
mod sites;

pub use cells::Cell;
pub use sites::{Extent, Site, Source, Survey};

use super::space::Space;

use looprank_linear::{Affine, Constraint, Exhausted, IntegerPoint, Rational, Var};
use overlap::{Case, Overlap, has_point, second};

/// The search ends when it has found this many real dependences.
const MOST_CARRIED: usize = 3;

/// What must be so for two sites to be independent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// What the loop reaches through one pointer, it does not reach through the other.
    Apart(Var, Var),
    NonZero(Affine),
    AtLeast(Affine, Affine),
}

/// A site, and one that certainly touches the same byte in a later iteration of some run.
pub struct Carried {
    pub from: usize,
    pub to: usize,
    pub distance: Option<Rational>,
}

#[derive(Default)]
pub struct Dependences {
    pub carried: Vec<Carried>,
    /// The first two sites that could be shown neither to meet nor not to.
    pub doubt: Option<(usize, usize)>,
    pub conditions: Vec<Condition>,
    pub cells: Vec<Cell>,
    /// A condition concerns a value that was taken to stay the same or to be private.
    pub rests_on_conditions: bool,
    /// Iterations write to objects of their own, which the compiler may give one address.
    pub has_own_objects: bool,
}

/// How two sites, one of which writes, can be told apart.
pub enum Relation {
    Apart,
    /// They go through these two pointers, of which nothing is known.
    Unrelated(Var, Var),
    /// By their offsets from one pointer.
    ByOffset,
    Unknown,
}

pub fn relation(space: &Space, first: &Site, other: &Site) -> Relation {
    let objects = &space.subject.objects;
    let base = |site: &Site| space.symbols.base_of(&site.extent.as_ref()?.address);
    let is_one_base = base(first).is_some() && base(first) == base(other);
    let is_own = |site: &Site| {
        site.roots.as_ref().is_some_and(|roots| {
            roots
                .iter()
                .all(|&root| objects.is_born_in(root, space.id, site.block))
        })
    };
    let is_known = |site: &Site| site.roots.is_some() || site.pointer.is_none();
    if !(first.writes || other.writes)
        || (!is_one_base
            && first
                .access()
                .zip(other.access())
                .is_some_and(|(one, another)| objects.differ_in_type(one, another)))
        || (is_own(first) && is_own(other))
        || (is_known(first)
            && is_known(other)
            && objects.are_apart(first.roots.as_deref(), other.roots.as_deref()))
    {
        return Relation::Apart;
    }
    let fixed_base = |site| base(site).filter(|&base| !space.symbols.varies(base, space.id));
    match (fixed_base(first), fixed_base(other)) {
        (Some(one), Some(another)) if one == another => Relation::ByOffset,
        (Some(one), Some(another)) if !are_one_object(space, [first, other], [one, another]) => {
            Relation::Unrelated(one.min(another), one.max(another))
        }
        _ => Relation::Unknown,
    }
}

/// Whether two pointers so plainly lead into one object that it would be idle to suppose otherwise.
fn are_one_object(space: &Space, sites: [&Site; 2], pointers: [Var; 2]) -> bool {
    let [name, other_name] = pointers.map(|pointer| {
        space.cfg.body.values[space.symbols[pointer].value?]
            .name
            .as_ref()
    });
    let is_same_root = sites[0].roots == sites[1].roots
        && sites[0].roots.as_ref().is_none_or(|roots| roots.len() == 1);
    is_same_root || (name.is_some() && name == other_name)
}

/// The index of each site that is not just like an earlier one.
pub fn distinct(sites: &[Site]) -> Vec<usize> {
    let class = |site: &Site| site.access().map(|access| access.type_class);
    let is_like = |one: &Site, other: &Site| {
        (one.block, one.writes, class(one), &one.roots)
            == (other.block, other.writes, class(other), &other.roots)
            && one.extent.is_some()
            && (&one.extent, &one.domain) == (&other.extent, &other.domain)
    };
    (0..sites.len())
        .filter(|&index| {
            !sites[..index]
                .iter()
                .any(|earlier| is_like(earlier, &sites[index]))
        })
        .collect()
}

impl Dependences {
    pub fn of(space: &mut Space, sites: &[Site]) -> Result<Self, Exhausted> {
        space.budget.spend((sites.len() * sites.len()) as u64)?;
        let mut found = Self {
            cells: cells::find(space, sites),
            ..Self::default()
        };
        let mut order = distinct(sites);
        // A write that is read later is the dependence that tells a reader most.
        order.sort_by_key(|&index| !sites[index].writes);
        for &from in &order {
            let roots = sites[from].roots.iter().flatten();
            let is_own = |&root| {
                space
                    .subject
                    .objects
                    .is_born_in(root, space.id, sites[from].block)
            };
            found.has_own_objects |= roots.clone().any(is_own);
            for &to in order.iter().rev() {
                match found.examine(space, sites, from, to) {
                    Err(_) if !found.carried.is_empty() => return Ok(found),
                    outcome => outcome?,
                }
                if found.carried.len() >= MOST_CARRIED {
                    return Ok(found);
                }
            }
        }
        Ok(found)
    }

    fn examine(
        &mut self,
        space: &mut Space,
        sites: &[Site],
        from: usize,
        to: usize,
    ) -> Result<(), Exhausted> {
        let (first, other) = (&sites[from], &sites[to]);
        let cell_of = |site| {
            self.cells
                .iter()
                .position(|cell| cell.members.contains(&site))
        };
        if cell_of(from).is_some() && cell_of(from) == cell_of(to) {
            return Ok(());
        }
        let is_pinned = |site: &Site| {
            !site.writes
                && site
                    .extent
                    .as_ref()
                    .is_some_and(|extent| space.pinned.contains(&extent.address))
        };
        let must_be_alone =
            cell_of(from).or(cell_of(to)).is_some() || is_pinned(first) || is_pinned(other);
        let counter = Affine::var(space.counter(space.id));
        let distance = second(space, &counter) - counter;
        let later = Constraint::non_negative(distance.plus(-1));
        let order = if must_be_alone {
            Constraint::non_negative(distance.clone())
        } else {
            later.clone()
        };

        let relation = relation(space, first, other);
        let is_tested = |one, another| {
            first
                .domain
                .iter()
                .any(|fact| fact.mentions(one) && fact.mentions(another))
        };
        let overlap = match relation {
            Relation::Apart => return Ok(()),
            Relation::Unrelated(one, another) if !is_tested(one, another) => None,
            Relation::Unknown => None,
            _ => Overlap::new(space, first, other),
        };
        let cases = overlap
            .as_ref()
            .map(|overlap| overlap.cases(std::slice::from_ref(&order), space.budget))
            .transpose()?;
        let condition = match (relation, &overlap, cases) {
            (.., Some(cases)) if cases.is_empty() => return Ok(()),
            (Relation::Unrelated(one, another), ..) => Some(Condition::Apart(one, another)),
            (_, Some(overlap), Some(cases)) => {
                let condition = stride_condition(space, overlap, &order, [first, other])?;
                if condition.is_none() {
                    let cases = if must_be_alone {
                        overlap.cases(&[later], space.budget)?
                    } else {
                        cases
                    };
                    if let Some(distance) = real_distance(space, overlap, &cases, &distance) {
                        self.carried.push(Carried { from, to, distance });
                    }
                }
                condition
            }
            _ => None,
        };
        match condition {
            Some(condition) => {
                self.rests_on_conditions |= must_be_alone;
                if !self.conditions.contains(&condition) {
                    self.conditions.push(condition);
                }
            }
            None => self.doubt = self.doubt.or(Some((from, to))),
        }
        Ok(())
    }
}

/// If the dependence is real: its distance, where that is always the same.
fn real_distance(
    space: &Space,
    overlap: &Overlap,
    cases: &[Case],
    distance: &Affine,
) -> Option<Option<Rational>> {
    let point = cases
        .iter()
        .find_map(|case| overlap.witness(case, space.budget))?;
    let seen = distance.evaluate(|var| point.get(&var).cloned().unwrap_or_default());
    let excess = distance.plus(-&seen);
    let is_never = |case: &Case, side: &Affine| {
        let constraints = [
            &case.constraints[..],
            &[Constraint::non_negative(side.plus(-1))],
        ]
        .concat();
        matches!(
            has_point(&constraints, space.budget),
            IntegerPoint::Infeasible(_)
        )
    };
    Some(
        cases
            .iter()
            .all(|case| is_never(case, &excess) && is_never(case, &-&excess))
            .then_some(seen),
    )
}

/// That a stride is not zero, or that it spans an inner loop, if that is all it takes.
fn stride_condition(
    space: &mut Space,
    overlap: &Overlap,
    order: &Constraint,
    sites: [&Site; 2],
) -> Result<Option<Condition>, Exhausted> {
    let mut lengths = Vec::new();
    for id in sites
        .iter()
        .flat_map(|site| space.loops_around(site.block))
        .collect::<Vec<_>>()
    {
        let trip = space.trip(id).filter(|_| id != space.id);
        let guards = trip.iter().flat_map(|trip| &trip.guards);
        lengths.extend(
            guards
                .filter_map(|guard| guard.last())
                .filter(|last| space.is_fixed(last))
                .map(|last| last.plus(1)),
        );
    }
    let separates = |at_least_zero: Affine| {
        let given = [order.clone(), Constraint::non_negative(at_least_zero)];
        Ok(overlap.cases(&given, space.budget)?.is_empty())
    };
    for stride in overlap.strides().map(Affine::var) {
        if separates(stride.plus(-1))? && separates((-&stride).plus(-1))? {
            return Ok(Some(Condition::NonZero(stride)));
        }
        for length in &lengths {
            // A condition that can never hold would separate anything.
            if !(&stride - length).is_constant() && separates(&stride - length)? {
                return Ok(Some(Condition::AtLeast(stride, length.clone())));
            }
        }
    }
    Ok(None)
}
