//! Reads a printed bound or condition and evaluates it, as a user would, in exact arithmetic.

use dashu_ratio::RBig;

/// Beyond this a power is not worked out: no run comes near it.
const MAX_EXPONENT: usize = 600;

/// From the loosest binding to the tightest, longer spellings first.
const OPERATORS: [&[&str]; 5] = [
    &["||", "or "],
    &["&&", "and ", ","],
    &["<=", ">=", "==", "!=", "<", ">", "="],
    &["+", "-"],
    &["*", "/", "%"],
];
const COMPARISONS: usize = 2;
const FUNCTIONS: [&str; 6] = ["max", "min", "abs", "floor", "ceil", "log2"];

#[derive(Debug)]
pub enum Expression {
    Number(RBig),
    /// An index into the names that it was read with.
    Variable(usize),
    Apply(&'static str, Vec<Expression>),
}

struct Parser<'a> {
    rest: &'a str,
    names: &'a [&'a str],
}

impl Parser<'_> {
    fn take(&mut self, token: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(token);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn binary(&mut self, level: usize) -> Option<Expression> {
        let Some(operators) = OPERATORS.get(level) else {
            return self.unary();
        };
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.take(operator)) {
            left = Expression::Apply(operator, vec![left, self.binary(level + 1)?]);
        }
        Some(left)
    }

    fn unary(&mut self) -> Option<Expression> {
        // The runs record pointers as addresses.
        self.take("(char *)");
        if self.take("-") {
            return Some(Expression::Apply("negate", vec![self.unary()?]));
        }
        let base = self.primary()?;
        Some(match self.take("^") {
            true => Expression::Apply("^", vec![base, self.unary()?]),
            false => base,
        })
    }

    fn primary(&mut self) -> Option<Expression> {
        // A run gives each pointer as its address in bytes already.
        self.take("(char *)");
        if self.take("(") {
            return self.binary(0).filter(|_| self.take(")"));
        }
        if let Some(name) = FUNCTIONS.iter().find(|name| self.take(&format!("{name}("))) {
            let mut arguments = vec![self.binary(COMPARISONS)?];
            while self.take(",") {
                arguments.push(self.binary(COMPARISONS)?);
            }
            return self.take(")").then_some(Expression::Apply(name, arguments));
        }
        let text = self.rest.trim_start();
        let in_word = |c: char| c.is_alphanumeric() || c == '_';
        let is_next = |name: &&str| {
            let after = text.strip_prefix(name);
            after.is_some_and(|after| !after.starts_with(in_word))
        };
        if let Some(index) = self.names.iter().position(is_next) {
            self.rest = &text[self.names[index].len()..];
            return Some(Expression::Variable(index));
        }
        self.rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &text[..text.len() - self.rest.len()];
        digits.parse().ok().map(Expression::Number)
    }
}

impl Expression {
    /// `None` if the text is malformed or has a name that is not among `names`.
    pub fn parse(text: &str, names: &[&str]) -> Option<Self> {
        let mut parser = Parser { rest: text, names };
        parser.binary(0).filter(|_| parser.rest.trim().is_empty())
    }

    /// A truth is 1 or 0. `None` after a division by zero, or an enormous power.
    pub fn value(&self, variables: &[i128]) -> Option<RBig> {
        let (operator, arguments) = match self {
            Self::Number(number) => return Some(number.clone()),
            Self::Variable(index) => return Some(variables[*index].into()),
            Self::Apply(operator, arguments) => (*operator, arguments),
        };
        let values = arguments.iter().map(|argument| argument.value(variables));
        let values = values.collect::<Option<Vec<_>>>()?;
        let truth = |holds: bool| RBig::from(u8::from(holds));
        Some(match (operator, &values[..]) {
            ("max", _) => values.into_iter().max()?,
            ("min", _) => values.into_iter().min()?,
            ("negate", [a]) => -a,
            ("abs", [a]) => a.clone().max(-a),
            ("floor", [a]) => a.floor().into(),
            ("ceil", [a]) => a.ceil().into(),
            ("log2", [a]) => RBig::try_from(a.to_f64().value().max(1.0).log2()).ok()?,
            ("+", [a, b]) => a + b,
            ("-", [a, b]) => a - b,
            ("*", [a, b]) => a * b,
            ("/", [a, b]) if !b.is_zero() => a / b,
            ("%", [a, b]) if !b.is_zero() => a - RBig::from((a / b).trunc()) * b,
            ("^", [a, b]) => power(a, b)?,
            ("<", [a, b]) => truth(a < b),
            ("<=", [a, b]) => truth(a <= b),
            (">", [a, b]) => truth(a > b),
            (">=", [a, b]) => truth(a >= b),
            ("==" | "=", [a, b]) => truth(a == b),
            ("!=", [a, b]) => truth(a != b),
            ("||" | "or ", [a, b]) => truth(!a.is_zero() || !b.is_zero()),
            ("&&" | "and " | ",", [a, b]) => truth(!a.is_zero() && !b.is_zero()),
            _ => return None,
        })
    }
}

fn power(base: &RBig, exponent: &RBig) -> Option<RBig> {
    let whole = usize::try_from(exponent.floor()).ok();
    match whole.filter(|_| exponent.denominator().is_one()) {
        Some(whole) => (whole <= MAX_EXPONENT).then(|| base.pow(whole as _)),
        // Rounded upwards, so that a tight bound is not blamed for the rounding.
        None => {
            let power = base.to_f64().value().powf(exponent.to_f64().value());
            RBig::try_from(power * (1.0 + 1e-12)).ok()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn printed_bounds_have_their_usual_meaning() {
        let value = |text| Expression::parse(text, &["n", "*q", "v->n"])?.value(&[7, -3, 8]);
        for (text, expected) in [
            ("n*(n - 1)/2", 21),
            ("max(0, 2**q - 1, -n^2)", 0),
            ("ceil(n/2) + floor(*q/2) - abs(*q)", -1),
            ("log2(v->n) + log2(*q) + 2^n", 131),
            ("n >= 1 && v->n % 4 == 0", 1),
            ("((char *)v->n - (char *)n)*4", 4),
            ("n <= 6 or *q > 0", 0),
        ] {
            assert_eq!(value(text), Some(expected.into()), "{text}");
        }
        assert_eq!(value("next + 1"), None);
    }
}
