//! Affine forms with unknown coefficients.

use std::collections::BTreeMap;
use std::ops::{Add, Neg, Sub};

use crate::{Affine, Rational, Var};

/// An affine form whose coefficients are themselves affine in the unknowns of a
/// [`FarkasSystem`](crate::FarkasSystem). Unknowns and variables are both `Var`s, of separate spaces.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Template {
    pub(super) coefficients: BTreeMap<Var, Affine>,
    pub(super) constant: Affine,
}

impl Template {
    /// `factor * form`, where `factor` is over the unknowns and `form` over the variables.
    pub fn product(factor: &Affine, form: &Affine) -> Template {
        let mut product = Template::default();
        product.add_product(factor, form);
        product
    }

    /// The template without variables that equals `value`, a form over the unknowns.
    pub fn constant(value: impl Into<Affine>) -> Template {
        Template {
            coefficients: BTreeMap::new(),
            constant: value.into(),
        }
    }

    /// The coefficient of `var`, as a form over the unknowns.
    pub fn coefficient(&self, var: Var) -> &Affine {
        const ZERO: &Affine = &Affine::ZERO;
        self.coefficients.get(&var).unwrap_or(ZERO)
    }

    pub fn constant_term(&self) -> &Affine {
        &self.constant
    }

    pub fn plus(&self, amount: impl Into<Rational>) -> Template {
        Template {
            coefficients: self.coefficients.clone(),
            constant: self.constant.plus(amount),
        }
    }

    fn add_term(&mut self, var: Var, factor: &Affine, scale: &Rational) {
        let coefficient = self.coefficients.entry(var).or_default();
        coefficient.add_scaled(factor, scale);
        if coefficient.is_zero() {
            self.coefficients.remove(&var);
        }
    }

    fn add_product(&mut self, factor: &Affine, form: &Affine) {
        for (var, scale) in form.terms() {
            self.add_term(*var, factor, scale);
        }
        if !form.constant_term().is_zero() {
            self.constant.add_scaled(factor, form.constant_term());
        }
    }

    /// Adds `scale * other`.
    pub fn add_scaled(&mut self, other: &Template, scale: &Rational) {
        for (var, factor) in &other.coefficients {
            self.add_term(*var, factor, scale);
        }
        self.constant.add_scaled(&other.constant, scale);
    }

    /// Replaces, all at once, each variable for which `replacement` gives a form.
    pub fn substitute(&self, mut replacement: impl FnMut(Var) -> Option<Affine>) -> Template {
        let mut result = Template::constant(self.constant.clone());
        for (var, factor) in &self.coefficients {
            match replacement(*var) {
                Some(form) => result.add_product(factor, &form),
                None => result.add_term(*var, factor, &Rational::ONE),
            }
        }
        result
    }

    pub fn rename(&self, mut new_name: impl FnMut(Var) -> Var) -> Template {
        self.substitute(|var| Some(Affine::var(new_name(var))))
    }

    /// The form over the variables that these values of the unknowns give.
    pub fn instantiate(&self, mut unknown: impl FnMut(Var) -> Rational) -> Affine {
        let constant = self.constant.evaluate(&mut unknown);
        let terms = self
            .coefficients
            .iter()
            .map(|(var, factor)| (*var, factor.evaluate(&mut unknown)));
        Affine::from_terms(terms, constant)
    }

    /// How fast the template grows along `ray`, as a form over the unknowns.
    pub fn along(&self, mut ray: impl FnMut(Var) -> Rational) -> Affine {
        self.coefficients
            .iter()
            .map(|(var, factor)| factor.scaled(&ray(*var)))
            .sum()
    }

    /// The template's value at `point`, as a form over the unknowns.
    pub fn at(&self, point: impl FnMut(Var) -> Rational) -> Affine {
        self.along(point) + &self.constant
    }
}

/// A form over the variables, with known coefficients.
impl From<&Affine> for Template {
    fn from(form: &Affine) -> Template {
        Template::product(&Affine::constant(1), form)
    }
}

macro_rules! operator {
    ($Operator:ident $method:ident $sign:literal: $($Left:ty, $Right:ty);*) => {$(
        impl $Operator<$Right> for $Left {
            type Output = Template;
            fn $method(self, right: $Right) -> Template {
                let mut result = self.to_owned();
                result.add_scaled(&right, &Rational::from($sign));
                result
            }
        }
    )*};
}
operator!(Add add 1: Template, Template; Template, &Template; &Template, Template; &Template, &Template);
operator!(Sub sub -1: Template, Template; Template, &Template; &Template, Template; &Template, &Template);

impl Neg for &Template {
    type Output = Template;
    fn neg(self) -> Template {
        Template::default() - self
    }
}
