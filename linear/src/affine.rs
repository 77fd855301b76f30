//! Affine forms over sparse variables.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};

use smallvec::SmallVec;

use crate::Rational;

/// A variable. The numbers in use need not be dense.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl fmt::Display for Var {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "v{}", self.0)
    }
}

/// Most forms have one or two terms, and need no allocation.
type Terms = SmallVec<[(Var, Rational); 2]>;

const NO_TERM: (Var, Rational) = (Var(0), Rational::ZERO);

/// `c1*v1 + ... + cn*vn + c0`, with the terms sorted by variable and none of them zero.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Affine {
    terms: Terms,
    constant: Rational,
}

impl Affine {
    pub const ZERO: Affine = Affine {
        terms: Terms::new_const(),
        constant: Rational::ZERO,
    };

    pub fn constant(value: impl Into<Rational>) -> Affine {
        Affine {
            terms: Terms::new_const(),
            constant: value.into(),
        }
    }

    #[inline]
    pub fn var(var: Var) -> Affine {
        Affine {
            terms: Terms::from_buf_and_len([(var, Rational::ONE), NO_TERM], 1),
            constant: Rational::ZERO,
        }
    }

    /// The sum of `terms` and `constant`. Terms may come in any order and repeat a variable.
    pub fn from_terms(
        terms: impl IntoIterator<Item = (Var, Rational)>,
        constant: impl Into<Rational>,
    ) -> Affine {
        Affine::collected(terms.into_iter().collect(), constant.into())
    }

    fn collected(mut terms: Terms, constant: Rational) -> Affine {
        if !terms.is_sorted_by(|a, b| a.0 < b.0) {
            terms.sort_unstable_by_key(|term| term.0);
            terms.dedup_by(|later, kept| {
                let repeated = later.0 == kept.0;
                if repeated {
                    kept.1 += &later.1;
                }
                repeated
            });
        }
        if terms.iter().any(|term| term.1.is_zero()) {
            terms.retain(|term| !term.1.is_zero());
        }
        Affine { terms, constant }
    }

    /// The terms with other coefficients. This is much faster than collecting an iterator.
    #[inline]
    fn map_terms(&self, change: impl Fn(&Rational) -> Rational) -> Terms {
        let term = |(var, factor): &(Var, Rational)| (*var, change(factor));
        match &self.terms[..] {
            [] => Terms::new_const(),
            [only] => Terms::from_buf_and_len([term(only), NO_TERM], 1),
            [first, second] => Terms::from_buf([term(first), term(second)]),
            many => Terms::from_vec(many.iter().map(term).collect()),
        }
    }

    #[inline]
    pub fn terms(&self) -> &[(Var, Rational)] {
        &self.terms
    }

    #[inline]
    pub fn constant_term(&self) -> &Rational {
        &self.constant
    }

    #[inline]
    fn position(&self, var: Var) -> Result<usize, usize> {
        self.terms.binary_search_by_key(&var, |term| term.0)
    }

    /// The coefficient of `var`, zero if it is not mentioned.
    #[inline]
    pub fn coefficient(&self, var: Var) -> Rational {
        self.position(var)
            .map_or(Rational::ZERO, |index| self.terms[index].1.clone())
    }

    /// The variables mentioned, in increasing order.
    #[inline]
    pub fn vars(&self) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator + Clone + '_ {
        self.terms.iter().map(|term| term.0)
    }

    #[inline]
    pub fn mentions(&self, var: Var) -> bool {
        self.position(var).is_ok()
    }

    #[inline]
    pub fn is_constant(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_zero(&self) -> bool {
        self.is_constant() && self.constant.is_zero()
    }

    #[inline]
    pub fn as_constant(&self) -> Option<&Rational> {
        self.is_constant().then_some(&self.constant)
    }

    /// The variable, if the form is just that.
    pub fn as_var(&self) -> Option<Var> {
        match &self.terms[..] {
            [(var, factor)] if factor.is_one() && self.constant.is_zero() => Some(*var),
            _ => None,
        }
    }

    /// The form without its constant.
    pub fn linear_part(&self) -> Affine {
        Affine {
            terms: self.map_terms(Rational::clone),
            constant: Rational::ZERO,
        }
    }

    pub fn scaled(&self, factor: &Rational) -> Affine {
        if factor.is_zero() {
            return Affine::ZERO;
        }
        Affine {
            terms: self.map_terms(|c| c * factor),
            constant: &self.constant * factor,
        }
    }

    pub fn plus(&self, amount: impl Into<Rational>) -> Affine {
        Affine {
            terms: self.map_terms(Rational::clone),
            constant: &self.constant + amount.into(),
        }
    }

    /// Adds `factor * var`.
    pub fn add_term(&mut self, var: Var, factor: Rational) {
        match self.position(var) {
            Ok(index) => {
                self.terms[index].1 += factor;
                if self.terms[index].1.is_zero() {
                    self.terms.remove(index);
                }
            }
            Err(_) if factor.is_zero() => {}
            Err(index) => self.terms.insert(index, (var, factor)),
        }
    }

    /// Adds `factor * other`.
    pub fn add_scaled(&mut self, other: &Affine, factor: &Rational) {
        if other.terms.len() > 2 {
            *self = self.combined(other, factor);
            return;
        }
        self.constant += &other.constant * factor;
        for (var, c) in &other.terms {
            self.add_term(*var, c * factor);
        }
    }

    /// `self + factor * other`, by merging the sorted terms.
    fn combined(&self, other: &Affine, factor: &Rational) -> Affine {
        let mut terms = Terms::new();
        let mut own = self.terms.iter().peekable();
        for (var, c) in &other.terms {
            while let Some(term) = own.next_if(|term| term.0 < *var) {
                terms.push(term.clone());
            }
            let mut sum = c * factor;
            if let Some(term) = own.next_if(|term| term.0 == *var) {
                sum += &term.1;
            }
            if !sum.is_zero() {
                terms.push((*var, sum));
            }
        }
        own.for_each(|term| terms.push(term.clone()));
        Affine {
            terms,
            constant: &self.constant + &other.constant * factor,
        }
    }

    /// Replaces, all at once, each variable for which `replacement` gives a form.
    pub fn substitute(&self, mut replacement: impl FnMut(Var) -> Option<Affine>) -> Affine {
        let mut terms = Terms::new();
        let mut constant = self.constant.clone();
        for (var, factor) in &self.terms {
            match &replacement(*var) {
                Some(form) => {
                    constant += &form.constant * factor;
                    for (var, c) in &form.terms {
                        terms.push((*var, c * factor));
                    }
                }
                None => terms.push((*var, factor.clone())),
            }
        }
        Affine::collected(terms, constant)
    }

    pub fn rename(&self, mut new_name: impl FnMut(Var) -> Var) -> Affine {
        let terms = self
            .terms
            .iter()
            .map(|(var, c)| (new_name(*var), c.clone()));
        Affine::from_terms(terms, &self.constant)
    }

    /// What `var` equals where this form is zero, if the form mentions it.
    pub fn solved_for(&self, var: Var) -> Option<Affine> {
        let index = self.position(var).ok()?;
        let mut solution = self.scaled(&-self.terms[index].1.reciprocal());
        solution.terms.remove(index);
        Some(solution)
    }

    pub fn evaluate(&self, mut value: impl FnMut(Var) -> Rational) -> Rational {
        self.terms
            .iter()
            .fold(self.constant.clone(), |sum, (var, c)| sum + c * value(*var))
    }

    /// The greatest common divisor of the variables' coefficients; zero for a constant.
    pub fn content(&self) -> Rational {
        let factors = || self.terms.iter().map(|term| &term.1);
        if factors().any(Rational::is_unit) && factors().all(Rational::is_integer) {
            return Rational::ONE;
        }
        self.terms
            .iter()
            .fold(Rational::ZERO, |divisor, term| divisor.gcd(&term.1))
    }

    /// The positive multiple whose coefficients, the constant among them, are coprime integers.
    pub fn primitive(&self) -> Affine {
        let divisor = self.content().gcd(&self.constant);
        if divisor.is_zero() || divisor.is_one() {
            self.clone()
        } else {
            self.scaled(&divisor.reciprocal())
        }
    }

    /// Whether every coefficient and the constant are integers.
    pub fn is_integral(&self) -> bool {
        self.constant.is_integer() && self.terms.iter().all(|term| term.1.is_integer())
    }

    pub(crate) fn with_constant(self, constant: Rational) -> Affine {
        Affine {
            terms: self.terms,
            constant,
        }
    }

    /// The form as a person writes it, with what is added before what is subtracted: `n - i - 1`, `9 - 2*i`.
    pub fn display(&self, mut name: impl FnMut(Var) -> String) -> String {
        let (added, subtracted): (Vec<_>, Vec<_>) =
            self.terms.iter().partition(|term| term.1.is_positive());
        let constant_leads = added.is_empty() && self.constant.is_positive() || self.is_constant();
        let mut text = if constant_leads {
            self.constant.to_string()
        } else {
            String::new()
        };
        let mut append = |negative: bool, term: String| {
            text += match (text.is_empty(), negative) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text += &term;
        };
        for (var, factor) in added.into_iter().chain(subtracted) {
            let size = factor.abs();
            let term = if size.is_one() {
                name(*var)
            } else {
                format!("{size}*{}", name(*var))
            };
            append(factor.is_negative(), term);
        }
        if !constant_leads && !self.constant.is_zero() {
            append(self.constant.is_negative(), self.constant.abs().to_string());
        }
        text
    }
}

impl Clone for Affine {
    fn clone(&self) -> Affine {
        Affine {
            terms: self.map_terms(Rational::clone),
            constant: self.constant.clone(),
        }
    }
}

impl fmt::Debug for Affine {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.display(|var| var.to_string()))
    }
}

impl From<Var> for Affine {
    fn from(var: Var) -> Affine {
        Affine::var(var)
    }
}

impl From<Rational> for Affine {
    fn from(value: Rational) -> Affine {
        Affine::constant(value)
    }
}

macro_rules! operator {
    ($Operator:ident $method:ident $Assign:ident $assign:ident $sign:literal: $($Right:ty),*) => {$(
        impl $Assign<$Right> for Affine {
            fn $assign(&mut self, right: $Right) {
                self.add_scaled(&right, &Rational::from($sign));
            }
        }
        impl $Operator<$Right> for Affine {
            type Output = Affine;
            fn $method(mut self, right: $Right) -> Affine {
                self.$assign(right);
                self
            }
        }
        impl $Operator<$Right> for &Affine {
            type Output = Affine;
            fn $method(self, right: $Right) -> Affine {
                self.combined(&right, &Rational::from($sign))
            }
        }
    )*};
}
operator!(Add add AddAssign add_assign 1: Affine, &Affine);
operator!(Sub sub SubAssign sub_assign -1: Affine, &Affine);

impl Neg for Affine {
    type Output = Affine;
    fn neg(mut self) -> Affine {
        for (_, factor) in &mut self.terms {
            *factor = -&*factor;
        }
        self.constant = -self.constant;
        self
    }
}

impl Neg for &Affine {
    type Output = Affine;
    fn neg(self) -> Affine {
        Affine {
            terms: self.map_terms(|c| -c),
            constant: -&self.constant,
        }
    }
}

impl Sum for Affine {
    fn sum<I: Iterator<Item = Affine>>(forms: I) -> Affine {
        let (mut terms, mut constant) = (Terms::new(), Rational::ZERO);
        for form in forms {
            terms.extend(form.terms);
            constant += form.constant;
        }
        Affine::collected(terms, constant)
    }
}
