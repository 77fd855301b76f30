//! The pairs of iterations in which two accesses touch the same byte, as integer polyhedra.
//!
//! The second access has its own copy of each symbol that varies in the loop. With a symbolic
//! stride, the difference of the addresses is `stride*rows + rest`, which is not linear. It is
//! split by cases on `rows`: for the three values nearest to where the addresses meet, the product
//! is linear; beyond them it is enclosed by McCormick's inequalities. So `a[i*n + j]` is separated
//! just when the loops keep `j` within a row, and nothing is assumed of the array's shape.

use super::Site;
use crate::schedule::space::{Kind, Space};
use looprank_linear::{
    Affine, Budget, Constraint, Exhausted, IntegerPoint, Point, Rational, Simplex, Var,
    integer_point,
};

/// Where the second access's copies start, and then the variables that are no symbol.
const SECOND: u32 = 1 << 24;
const SPARE: u32 = 2 * SECOND;
const MOST_PRODUCTS: usize = 5;
/// The work that one search for an integer point may take.
const POINT_BUDGET: u64 = 200_000;
/// A stride that may be lower than this is split by its sign.
const LOWEST_STRIDE: i128 = -64;

pub struct Overlap {
    constraints: Vec<Constraint>,
    nonzero: Vec<Affine>,
    products: Vec<Product>,
    wraps: Vec<Var>,
    /// The difference of the addresses, with each product as one variable.
    gap: Affine,
    /// Every solution is a pair of accesses that some run makes.
    is_exact: bool,
}

/// `result = stride * rows`. The addresses are closest where `rows` is `centre`.
struct Product {
    result: Var,
    stride: Var,
    rows: Var,
    centre: Rational,
}

/// One polyhedron of a dependence.
pub struct Case {
    pub constraints: Vec<Constraint>,
    is_exact: bool,
}

pub fn second(space: &Space, form: &Affine) -> Affine {
    form.rename(|var| {
        if space.symbols.varies(var, space.id) {
            Var(var.0 + SECOND)
        } else {
            var
        }
    })
}

/// A variable for the caller's own use.
pub fn spare(index: usize) -> Var {
    Var(SPARE + (2 * MOST_PRODUCTS + index) as u32)
}

fn symbol(var: Var) -> Option<Var> {
    (var.0 < SPARE).then_some(Var(var.0 % SECOND))
}

pub fn has_point(constraints: &[Constraint], budget: &Budget) -> IntegerPoint {
    budget.with_share(POINT_BUDGET, |share| integer_point(constraints, share))
}

impl Overlap {
    /// `None` where the extent of an access is not known.
    pub fn new(space: &mut Space, first: &Site, other: &Site) -> Option<Self> {
        let (here, there) = (first.extent.as_ref()?, other.extent.as_ref()?);
        let copy = |constraint: &Constraint| Constraint {
            form: second(space, &constraint.form),
            ..constraint.clone()
        };
        let mut constraints = first.domain.clone();
        constraints.extend(
            other
                .domain
                .iter()
                .map(copy)
                .filter(|constraint| !first.domain.contains(constraint)),
        );
        let nonzero = first
            .nonzero
            .iter()
            .cloned()
            .chain(other.nonzero.iter().map(|form| second(space, form)))
            .collect();
        let is_wraps =
            |var: &Var| symbol(*var).is_some_and(|own| space.symbols[own].kind == Kind::Wraps);
        let mut wraps: Vec<Var> = constraints
            .iter()
            .flat_map(Constraint::vars)
            .filter(is_wraps)
            .collect();
        wraps.sort_unstable();
        wraps.dedup();

        let gap = &here.address - second(space, &there.address);
        let sizes = [here.size.clone(), second(space, &there.size)];
        let mut overlap = Self {
            constraints,
            nonzero,
            products: Vec::new(),
            wraps,
            gap: Affine::ZERO,
            is_exact: first.is_exact && other.is_exact,
        };
        overlap.gap = overlap.linearised(space, gap);
        for reach in [
            &sizes[0] + &overlap.gap,
            &sizes[1] - &overlap.gap,
            sizes[0].clone(),
            sizes[1].clone(),
        ] {
            overlap.is_exact &= is_plain(space, &reach);
            overlap
                .constraints
                .push(Constraint::non_negative(reach.plus(-1)).tightened());
        }
        Some(overlap)
    }

    /// The symbolic strides of the addresses.
    pub fn strides(&self) -> impl Iterator<Item = Var> + '_ {
        self.products.iter().map(|product| product.stride)
    }

    /// The form with a variable in place of each multiple of a stride.
    fn linearised(&mut self, space: &mut Space, mut form: Affine) -> Affine {
        while let Some(stride) =
            common_stride(space, &form).filter(|_| self.products.len() < MOST_PRODUCTS)
        {
            let in_first = Affine::from_terms(
                form.terms()
                    .iter()
                    .filter(|term| term.0.0 < SECOND)
                    .cloned(),
                Rational::ZERO,
            );
            let in_second = form
                .terms()
                .iter()
                .filter(|term| (SECOND..SPARE).contains(&term.0.0));
            let in_second = Affine::from_terms(
                in_second.map(|(var, c)| (Var(var.0 - SECOND), c.clone())),
                Rational::ZERO,
            );
            let [(quotient, rest), (other_quotient, other_rest)] =
                [&in_first, &in_second].map(|part| space.symbols.divide(part, stride));
            let quotient = quotient + second(space, &other_quotient);
            let unit = quotient.content();
            let index = SPARE + 2 * self.products.len() as u32;
            let (result, rows) = (Var(index), Var(index + 1));
            form += rest - in_first + second(space, &(other_rest - in_second));
            form.add_term(result, unit.clone());
            form.add_term(stride, quotient.constant_term().clone());
            let centre = -(quotient.constant_term() / &unit).floor();
            self.products.push(Product {
                result,
                stride,
                rows,
                centre,
            });
            let count = self.linearised(space, quotient.linear_part().scaled(&unit.reciprocal()));
            self.is_exact &= is_plain(space, &count) && is_plain(space, &stride.into());
            self.constraints
                .push(Constraint::equal(&rows.into(), &count));
        }
        form
    }

    /// Polyhedra that cover the overlaps which also satisfy `given`. None means that there is none.
    pub fn cases(&self, given: &[Constraint], budget: &Budget) -> Result<Vec<Case>, Exhausted> {
        let constraints = [&self.constraints[..], given].concat();
        budget.spend(constraints.len() as u64)?;
        let mut search = Search {
            overlap: self,
            budget,
            simplex: Simplex::from_constraints(&constraints),
            constraints,
            found: Vec::new(),
        };
        for &wraps in &self.wraps {
            search.round(&wraps.into())?;
        }
        search.explore(0, self.is_exact)?;
        Ok(search.found)
    }

    /// A pair of accesses in this case that some run really makes.
    pub fn witness(&self, case: &Case, budget: &Budget) -> Option<Point> {
        let plain = self
            .wraps
            .iter()
            .map(|&wraps| Constraint::zero(wraps.into()));
        let constraints: Vec<_> = case.constraints.iter().cloned().chain(plain).collect();
        match case.is_exact.then(|| has_point(&constraints, budget))? {
            IntegerPoint::Feasible(point) => Some(point),
            _ => None,
        }
    }
}

/// Whether the constraints say all that there is to say of a form's symbols.
fn is_plain(space: &Space, form: &Affine) -> bool {
    form.vars()
        .filter_map(symbol)
        .all(|var| match space.symbols[var].kind {
            Kind::Counter | Kind::Defined => true,
            Kind::Given => !space.symbols.varies(var, space.id),
            _ => false,
        })
}

/// The fixed factors that the varying products of a form share with the first of them.
fn common_stride(space: &mut Space, form: &Affine) -> Option<Var> {
    let symbols = &space.symbols;
    let varying = form
        .vars()
        .filter_map(symbol)
        .filter(|&var| symbols.varies(var, space.id));
    let fixed_factors = |var| {
        symbols
            .factors(var)
            .into_iter()
            .filter(|&factor| !symbols.varies(factor, space.id))
            .collect::<Vec<_>>()
    };
    let shared = varying
        .map(fixed_factors)
        .filter(|factors| !factors.is_empty())
        .reduce(|shared, mut factors| {
            let take = |own: &Var| {
                factors
                    .iter()
                    .position(|factor| factor == own)
                    .map(|at| factors.remove(at))
            };
            let both: Vec<Var> = shared.iter().filter_map(take).collect();
            if both.is_empty() { shared } else { both }
        })?;
    space.symbols.monomial(shared).as_var()
}

struct Search<'a> {
    overlap: &'a Overlap,
    budget: &'a Budget,
    simplex: Simplex,
    constraints: Vec<Constraint>,
    found: Vec<Case>,
}

impl Search<'_> {
    fn add(&mut self, constraint: Constraint) {
        self.simplex.add(&constraint);
        self.constraints.push(constraint);
    }

    /// Rounds the limits of an integer form inwards.
    fn round(&mut self, form: &Affine) -> Result<(), Exhausted> {
        for form in [form.clone(), -form] {
            if let Some(least) = self.simplex.minimize_within(&form, self.budget)?.finite() {
                self.add(Constraint::non_negative(form.plus(-least.ceil())));
            }
        }
        Ok(())
    }

    /// Makes explicit what only follows over the integers: `512*i + j = 512*p + q` becomes `i = p`
    /// and `j = q` where both columns are within a row.
    fn round_rows(&mut self) -> Result<(), Exhausted> {
        let terms = self.overlap.gap.terms();
        let mut strides: Vec<Rational> = terms.iter().map(|term| term.1.abs()).collect();
        strides.sort_unstable();
        strides.dedup();
        for stride in strides.iter().skip(1).rev() {
            let rows = terms
                .iter()
                .map(|(var, factor)| (*var, (factor / stride + Rational::new(1, 2)).floor()));
            self.round(&Affine::from_terms(rows, Rational::ZERO))?;
        }
        Ok(())
    }

    /// Splits on each product from this one on, and then on each form that is not zero.
    fn explore(&mut self, level: usize, is_exact: bool) -> Result<(), Exhausted> {
        const MOST_NONZERO: usize = 3;
        if !self.simplex.is_feasible_within(self.budget)? {
            return Ok(());
        }
        let Overlap {
            products, nonzero, ..
        } = self.overlap;
        let branches = if let Some(product) = products.get(level) {
            self.branches(product)?
        } else if let Some(form) = nonzero
            .iter()
            .rev()
            .take(MOST_NONZERO)
            .nth(level - products.len())
        {
            [form.clone(), -form]
                .map(|side| (vec![Constraint::non_negative(side.plus(-1))], true))
                .to_vec()
        } else {
            self.round_rows()?;
            if !matches!(
                has_point(&self.constraints, self.budget),
                IntegerPoint::Infeasible(_)
            ) {
                self.found.push(Case {
                    constraints: self.constraints.clone(),
                    is_exact: is_exact && nonzero.len() <= MOST_NONZERO,
                });
            }
            return Ok(());
        };
        for (branch, is_linear) in branches {
            let (checkpoint, length) = (self.simplex.checkpoint(), self.constraints.len());
            branch
                .into_iter()
                .for_each(|constraint| self.add(constraint));
            self.explore(level + 1, is_exact && is_linear)?;
            self.simplex.rollback(checkpoint);
            self.constraints.truncate(length);
        }
        Ok(())
    }

    /// Cases that cover a product, and whether each is exact.
    fn branches(&mut self, product: &Product) -> Result<Vec<(Vec<Constraint>, bool)>, Exhausted> {
        let [result, stride, rows] =
            [product.result, product.stride, product.rows].map(Affine::var);
        let mut branches = Vec::new();
        for near in [0, 1, -1] {
            let count = &product.centre + &Rational::from(near);
            branches.push((
                vec![
                    Constraint::zero(rows.plus(-&count)),
                    Constraint::equal(&result, &stride.scaled(&count)),
                ],
                true,
            ));
        }
        let least = self
            .simplex
            .minimize_within(&stride, self.budget)?
            .finite()
            .filter(|least| *least >= LOWEST_STRIDE.into());
        let sides = match least {
            Some(least) => vec![(1, least.ceil())],
            None => vec![
                (1, Rational::ONE),
                (-1, -Rational::ONE),
                (0, Rational::ZERO),
            ],
        };
        for (side, edge) in sides {
            for far in [2, -2] {
                let count = &product.centre + &Rational::from(far);
                let direction = Rational::from(far / 2);
                // `(stride - edge) * (rows - count)`, whose sign is known in this case.
                let corner =
                    (&result - rows.scaled(&edge) - stride.scaled(&count)).plus(&edge * &count);
                let [beyond, corner] =
                    [stride.plus(-&edge), corner.scaled(&direction)].map(|form| match side {
                        0 => Constraint::zero(form),
                        _ => Constraint::non_negative(form.scaled(&side.into())),
                    });
                branches.push((
                    vec![
                        Constraint::non_negative(rows.plus(-&count).scaled(&direction)),
                        beyond,
                        corner,
                    ],
                    side == 0,
                ));
            }
        }
        Ok(branches)
    }
}
