//! Removing variables from a bound by monotonicity.

use super::{Atom, Formula};
use looprank_linear::{Affine, Var};

impl Formula {
    /// A formula over the variables that `keep` accepts, which is at least this one wherever the
    /// oracle's answers hold. The oracle gives such a bound for an affine form. It is asked about
    /// whole forms like `n - i`, and about `i - n` when a lower bound is needed.
    pub fn upper_bound(
        &self,
        keep: &dyn Fn(Var) -> bool,
        oracle: &mut dyn FnMut(&Affine) -> Option<Formula>,
    ) -> Option<Formula> {
        Eliminator { keep, oracle }.upper(self)
    }
}

struct Eliminator<'a> {
    keep: &'a dyn Fn(Var) -> bool,
    oracle: &'a mut dyn FnMut(&Affine) -> Option<Formula>,
}

/// Bounds on a value; `None` is no limit.
#[derive(Clone)]
struct Enclosure {
    low: Option<Formula>,
    high: Option<Formula>,
}

impl Eliminator<'_> {
    fn is_kept(&self, formula: &Formula) -> bool {
        formula.vars().into_iter().all(self.keep)
    }

    fn lower(&mut self, formula: &Formula) -> Option<Formula> {
        Some(-self.upper(&-formula)?)
    }

    fn upper(&mut self, formula: &Formula) -> Option<Formula> {
        if self.is_kept(formula) {
            return Some(formula.clone());
        }
        let (affine, rest) = formula.split_affine();
        if rest.is_zero() {
            return (self.oracle)(&affine);
        }
        // (n - i)*(n - i - 1) has a far lower bound than its expansion.
        let factored = formula.factored();
        if factored.factors.len() > 1 || factored.factors.iter().any(|f| f.1 > 1) {
            let mut factors = factored.factors;
            factors.push((Formula::constant(factored.scale), 1));
            if let Some(bound) = self.upper_product(&factors) {
                return Some(bound);
            }
        }
        let mut sum = self.upper(&Formula::from(&affine))?;
        for (coefficient, monomial) in rest.terms() {
            let term = match monomial {
                [(atom, 1)] => self
                    .bound_atom(atom, coefficient.is_positive())?
                    .scaled(coefficient),
                _ => {
                    let factors = monomial.iter().map(|(a, p)| (Formula::atom(a.clone()), *p));
                    let scale = (Formula::constant(coefficient.clone()), 1);
                    self.upper_product(&factors.chain([scale]).collect::<Vec<_>>())?
                }
            };
            sum = sum.plus(&term);
        }
        sum.tidied().limited()
    }

    fn bound_atom(&mut self, atom: &Atom, above: bool) -> Option<Formula> {
        let mut bound = |formula: &Formula, above: bool| match above {
            true => self.upper(formula),
            false => self.lower(formula),
        };
        let arguments: Vec<Formula> = match atom {
            Atom::Var(var) => return bound(&Formula::var(*var), above),
            Atom::Abs(a) if above => {
                return Some(bound(a, true)?.max(&bound(&-&**a, true)?).positive_part());
            }
            Atom::Abs(a) => {
                let sides = [bound(a, false), bound(&-&**a, false)]
                    .into_iter()
                    .flatten();
                return Some(sides.fold(Formula::zero(), |a, b| a.max(&b)));
            }
            // Any one argument bounds a minimum from above, and a maximum from below.
            Atom::Min(all) if above => all.iter().filter_map(|a| bound(a, above)).collect(),
            Atom::Max(all) if !above => all.iter().filter_map(|a| bound(a, above)).collect(),
            _ => {
                let all = atom.arguments().iter().map(|a| bound(a, above));
                all.collect::<Option<_>>().unwrap_or_default()
            }
        };
        match atom {
            Atom::Log2(_) | Atom::Exponential(..) if arguments.is_empty() && !above => {
                Some(Formula::zero())
            }
            _ if arguments.is_empty() => None,
            _ => Some(atom.applied_to(arguments, &mut |_| false)),
        }
    }

    fn upper_product(&mut self, factors: &[(Formula, u32)]) -> Option<Formula> {
        let one = Some(Formula::constant(1));
        let mut product = Enclosure {
            low: one.clone(),
            high: one,
        };
        let mut exact = Formula::constant(1);
        for (factor, power) in factors {
            if self.is_kept(factor) {
                exact = exact.times(&factor.pow(*power));
                continue;
            }
            let enclosure = self.enclose(factor);
            for _ in 0..*power {
                product = product.times(&enclosure);
            }
        }
        let exact = Enclosure {
            low: Some(exact.clone()),
            high: Some(exact),
        };
        product.times(&exact).high
    }

    fn enclose(&mut self, factor: &Formula) -> Enclosure {
        let (low, high) = (self.lower(factor), self.upper(factor));
        let nonnegative = factor.is_nonnegative() || low.iter().any(Formula::is_nonnegative);
        if !nonnegative {
            return Enclosure { low, high };
        }
        Enclosure {
            low: low
                .filter(Formula::is_nonnegative)
                .or(Some(Formula::zero())),
            high: high.map(|high| high.positive_part()),
        }
    }
}

impl Enclosure {
    fn is_nonnegative(&self) -> bool {
        self.low.iter().any(Formula::is_nonnegative)
    }

    fn times(&self, other: &Enclosure) -> Enclosure {
        let times =
            |a: &Option<Formula>, b: &Option<Formula>| (a.as_ref()? * b.as_ref()?).limited();
        let extreme = |corners: Vec<Option<Formula>>, pick: fn(&Formula, &Formula) -> Formula| {
            let corners: Vec<Formula> = corners.into_iter().collect::<Option<_>>()?;
            corners.into_iter().reduce(|a, b| pick(&a, &b))?.limited()
        };
        let ends = [&self.low, &self.high];
        let (lows, highs): (Vec<_>, Vec<_>) = match (self.is_nonnegative(), other.is_nonnegative())
        {
            (true, true) => (
                vec![times(&self.low, &other.low)],
                vec![times(&self.high, &other.high)],
            ),
            (false, true) => return other.times(self),
            (true, false) if other.high.iter().any(|high| (-high).is_nonnegative()) => (
                vec![times(&self.high, &other.low)],
                vec![times(&self.low, &other.high)],
            ),
            (true, false) => (
                ends.map(|end| times(end, &other.low)).into(),
                ends.map(|end| times(end, &other.high)).into(),
            ),
            (false, false) => {
                let corners = ends.map(|end| [times(end, &other.low), times(end, &other.high)]);
                (corners.concat(), corners.concat())
            }
        };
        Enclosure {
            low: extreme(lows, Formula::min),
            high: extreme(highs, Formula::max),
        }
    }
}
