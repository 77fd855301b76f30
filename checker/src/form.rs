//! Numbers, affine forms and constraints, and the strings that stand for them in a certificate.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use dashu_ratio::RBig;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Longer numbers are refused, so that a small file cannot take long to check.
const LONGEST_NUMBER: usize = 50_000;

/// An exact fraction, written `-3` or `1/2`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Number(pub(crate) RBig);

/// A value for each variable. One that is absent is zero.
pub type Values = BTreeMap<String, Number>;

/// An affine form over named variables, written `2*x - y' + 1/2`, with spaces around each `+` and `-`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Form {
    /// No coefficient is zero.
    terms: Values,
    constant: Number,
}

/// `FORM >= 0` or `FORM = 0`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub form: Form,
    pub is_equality: bool,
}

impl Number {
    pub fn to_i128(&self) -> Option<i128> {
        i128::try_from(self.0.numerator())
            .ok()
            .filter(|_| self.0.is_int())
    }
}

impl From<i128> for Number {
    fn from(value: i128) -> Number {
        Number(value.into())
    }
}

impl Form {
    pub fn new(terms: impl IntoIterator<Item = (String, Number)>, constant: Number) -> Form {
        let mut form = Form {
            terms: Values::new(),
            constant,
        };
        for (name, factor) in terms {
            form.add_term(&name, factor.0);
        }
        form
    }

    pub fn terms(&self) -> &Values {
        &self.terms
    }

    pub fn constant(&self) -> &Number {
        &self.constant
    }

    pub(crate) fn variable(name: String) -> Form {
        Form::new([(name, 1.into())], 0.into())
    }

    pub(crate) fn add_term(&mut self, name: &str, factor: RBig) {
        let sum = self.terms.remove(name).unwrap_or_default().0 + factor;
        if !sum.is_zero() {
            self.terms.insert(name.into(), Number(sum));
        }
    }

    /// `self + factor * other`
    pub(crate) fn plus_multiple(mut self, factor: &RBig, other: &Form) -> Form {
        for (name, coefficient) in &other.terms {
            self.add_term(name, factor * &coefficient.0);
        }
        self.plus(factor * &other.constant.0)
    }

    pub(crate) fn plus(mut self, amount: impl Into<RBig>) -> Form {
        self.constant.0 += amount.into();
        self
    }

    pub(crate) fn minus(self, other: &Form) -> Form {
        self.plus_multiple(&RBig::NEG_ONE, other)
    }

    pub(crate) fn negated(&self) -> Form {
        Form::default().minus(self)
    }

    pub(crate) fn as_constant(&self) -> Option<&RBig> {
        self.terms.is_empty().then_some(&self.constant.0)
    }

    pub(crate) fn has_integer_coefficients(&self) -> bool {
        self.terms.values().all(|factor| factor.0.is_int())
    }

    /// Whether the form is an integer wherever its variables are.
    pub(crate) fn is_integral(&self) -> bool {
        self.has_integer_coefficients() && self.constant.0.is_int()
    }

    /// Replaces every variable at once.
    pub(crate) fn substitute(&self, replacement: impl Fn(&String) -> Form) -> Form {
        let start = Form::new([], self.constant.clone());
        self.terms.iter().fold(start, |sum, (name, factor)| {
            sum.plus_multiple(&factor.0, &replacement(name))
        })
    }

    /// The value without the constant.
    pub(crate) fn along(&self, ray: &Values) -> RBig {
        let products = self
            .terms
            .iter()
            .filter_map(|(name, factor)| Some(&factor.0 * &ray.get(name)?.0));
        products.fold(RBig::ZERO, |sum, product| sum + product)
    }

    pub(crate) fn at(&self, point: &Values) -> RBig {
        self.along(point) + &self.constant.0
    }
}

impl Constraint {
    pub(crate) fn non_negative(form: Form) -> Constraint {
        Constraint {
            form,
            is_equality: false,
        }
    }

    /// Whether the constraint allows its form to have this value.
    pub(crate) fn accepts(&self, value: RBig) -> bool {
        value.is_zero() || !self.is_equality && value > RBig::ZERO
    }

    /// The forms that the constraint says are non-negative.
    pub(crate) fn halves(&self) -> impl Iterator<Item = Form> + use<> {
        std::iter::once(self.form.clone()).chain(self.is_equality.then(|| self.form.negated()))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let constant =
            (self.terms.is_empty() || !self.constant.0.is_zero()).then_some(("", &self.constant));
        let terms = self
            .terms
            .iter()
            .map(|(name, factor)| (name.as_str(), factor));
        for (index, (name, factor)) in terms.chain(constant).enumerate() {
            let text = factor.to_string();
            let size = text.trim_start_matches('-');
            out.write_str(match (index, text.starts_with('-')) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            match (size, name) {
                (_, "") => out.write_str(size)?,
                ("1", _) => out.write_str(name)?,
                _ => write!(out, "{size}*{name}")?,
            }
        }
        Ok(())
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{} {} 0",
            self.form,
            if self.is_equality { "=" } else { ">=" }
        )
    }
}

impl FromStr for Number {
    type Err = String;

    fn from_str(text: &str) -> Result<Number, String> {
        if text.len() > LONGEST_NUMBER {
            return Err(format!(
                "a number is longer than {LONGEST_NUMBER} characters"
            ));
        }
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (numerator, denominator) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
        let is_digits =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let is_plain = is_digits(numerator) && is_digits(denominator.trim_start_matches('0'));
        let parsed = is_plain.then(|| text.parse().ok()).flatten();
        parsed
            .map(Number)
            .ok_or_else(|| format!("`{text}` is not a number"))
    }
}

impl FromStr for Form {
    type Err = String;

    fn from_str(text: &str) -> Result<Form, String> {
        let mut form = Form::default();
        let (sign, rest) = text
            .strip_prefix('-')
            .map_or(("+", text), |rest| ("-", rest));
        let words: Vec<_> = std::iter::once(sign).chain(rest.split(' ')).collect();
        let starts_name = |word: &str| word.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let continues_name = |c: char| c.is_alphanumeric() || "_.'".contains(c);
        for pair in words.chunks(2) {
            let (sign, term) = match *pair {
                ["+", term] => (RBig::ONE, term),
                ["-", term] => (RBig::NEG_ONE, term),
                _ => return Err(format!("`{text}` is not a sum of terms")),
            };
            match term
                .split_once('*')
                .or(starts_name(term).then_some(("1", term)))
            {
                Some((factor, name)) if starts_name(name) && name.chars().all(continues_name) => {
                    form.add_term(name, sign * factor.parse::<Number>()?.0);
                }
                Some((_, name)) => return Err(format!("`{name}` is not a name")),
                None => form.constant.0 += sign * term.parse::<Number>()?.0,
            }
        }
        Ok(form)
    }
}

impl FromStr for Constraint {
    type Err = String;

    fn from_str(text: &str) -> Result<Constraint, String> {
        match (text.strip_suffix(" >= 0"), text.strip_suffix(" = 0")) {
            (Some(form), _) => Ok(Constraint::non_negative(form.parse()?)),
            (_, Some(form)) => Ok(Constraint {
                form: form.parse()?,
                is_equality: true,
            }),
            _ => Err(format!("`{text}` ends in neither `>= 0` nor `= 0`")),
        }
    }
}

macro_rules! stored_as_string {
    ($($Type:ty),*) => {$(
        impl Serialize for $Type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $Type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    )*};
}
stored_as_string!(Number, Form, Constraint);
