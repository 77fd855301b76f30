//! Interval arithmetic.

use super::{Atom, Formula};
use looprank_linear::{Rational, Var};

/// The least and greatest value; `None` is no limit.
pub type Range = (Option<Rational>, Option<Rational>);

/// A power with a larger exponent counts as unlimited.
const LARGEST_EXPONENT: i128 = 512;
/// The binary digits of a logarithm's fraction that are computed.
const LOG_DIGITS: u32 = 12;

impl Formula {
    /// Encloses the formula's values, given a range for each variable.
    pub fn range(&self, of_var: &mut dyn FnMut(Var) -> Range) -> Range {
        let mut sum = point(Rational::ZERO);
        for (coefficient, monomial) in self.terms() {
            let mut term = point(coefficient.clone());
            for (atom, exponent) in monomial {
                term = product(&term, &power(atom.range(of_var), *exponent));
            }
            let add = |a: Option<Rational>, b: Option<Rational>| Some(&a? + &b?);
            sum = (add(sum.0, term.0), add(sum.1, term.1));
        }
        sum
    }
}

impl Atom {
    fn range(&self, of_var: &mut dyn FnMut(Var) -> Range) -> Range {
        if let Atom::Var(var) = self {
            return of_var(*var);
        }
        let ranges = self.arguments().iter().map(|a| a.range(of_var));
        let (lows, highs): (Vec<_>, Vec<_>) = ranges.unzip();
        let (low, high) = (lows[0].clone(), highs[0].clone());
        let all = |ends: Vec<Option<Rational>>| ends.into_iter().collect::<Option<Vec<_>>>();
        match self {
            Atom::Var(_) => unreachable!("handled above"),
            Atom::Max(_) => (
                lows.into_iter().flatten().max(),
                all(highs).and_then(|ends| ends.into_iter().max()),
            ),
            Atom::Min(_) => (
                all(lows).and_then(|ends| ends.into_iter().min()),
                highs.into_iter().flatten().min(),
            ),
            Atom::Abs(_) => magnitude((low, high)),
            Atom::Floor(_) => (low.map(|x| x.floor()), high.map(|x| x.floor())),
            Atom::Ceil(_) => (low.map(|x| x.ceil()), high.map(|x| x.ceil())),
            Atom::Log2(_) => (
                Some(low.map_or(Rational::ZERO, |x| logarithm(&x, false))),
                high.map(|x| logarithm(&x, true)),
            ),
            Atom::Exponential(base, _) => {
                let raised = |exponent: Rational| {
                    let exponent = exponent.to_i128().filter(|e| *e <= LARGEST_EXPONENT)?;
                    Some(Rational::from(*base).pow(exponent.max(0) as u32))
                };
                let low = low.filter(|x| !x.is_negative());
                (
                    low.and_then(|x| raised(x.floor())).or(Some(Rational::ZERO)),
                    high.and_then(|x| raised(x.ceil())),
                )
            }
        }
    }
}

fn point(value: Rational) -> Range {
    (Some(value.clone()), Some(value))
}

fn magnitude((low, high): Range) -> Range {
    let least = match (&low, &high) {
        (Some(low), _) if low.is_positive() => low.clone(),
        (_, Some(high)) if high.is_negative() => high.abs(),
        _ => Rational::ZERO,
    };
    let greatest = low.zip(high).map(|(low, high)| low.abs().max(high.abs()));
    (Some(least), greatest)
}

fn power(range: Range, exponent: u32) -> Range {
    let (low, high) = match exponent % 2 {
        0 => magnitude(range),
        _ => range,
    };
    let raised = |end: Option<Rational>| end.map(|x| x.pow(exponent));
    (raised(low), raised(high))
}

fn product(left: &Range, right: &Range) -> Range {
    // An end is a sign of infinity and a value, which orders the extended number line.
    let ends = |(low, high): &Range| {
        [(low, -1), (high, 1)].map(|(end, infinity)| match end {
            Some(value) => (0, value.clone()),
            None => (infinity, Rational::from(infinity)),
        })
    };
    let mut corners = Vec::new();
    for (a_infinite, a) in ends(left) {
        for (b_infinite, b) in ends(right) {
            let value = &a * &b;
            let infinite = a_infinite != 0 || b_infinite != 0;
            let sign = i64::from(value.is_positive()) - i64::from(value.is_negative());
            corners.push((if infinite { sign } else { 0 }, value));
        }
    }
    let finite = |end: Option<&(i64, Rational)>| end.filter(|e| e.0 == 0).map(|e| e.1.clone());
    (finite(corners.iter().min()), finite(corners.iter().max()))
}

/// A bound on `log2(value)` from above or below, exact for powers of two. Squaring the mantissa
/// shifts the next binary digit of its logarithm into the integer part.
fn logarithm(value: &Rational, above: bool) -> Rational {
    let (two, grid) = (Rational::from(2), Rational::from(1_i64 << 24));
    let mut mantissa = value.clone();
    let mut sum = Rational::ZERO;
    while mantissa >= two {
        mantissa = &mantissa / &two;
        sum += &Rational::ONE;
    }
    if mantissa <= Rational::ONE {
        return sum;
    }
    let mut digit = Rational::ONE;
    for _ in 0..LOG_DIGITS {
        let square = &(&mantissa * &mantissa) * &grid;
        mantissa = &(if above { square.ceil() } else { square.floor() }) / &grid;
        digit = &digit / &two;
        if mantissa >= two {
            mantissa = &mantissa / &two;
            sum += &digit;
        }
    }
    if above { &sum + &digit } else { sum }
}
