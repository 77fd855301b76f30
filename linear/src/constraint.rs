//! Linear equalities and non-strict inequalities.

use std::fmt;

use crate::{Affine, Domain, Rational, Var};

/// What a [`Constraint`] says of its form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    NonNegative,
    Zero,
}

/// `form >= 0` or `form = 0`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    pub form: Affine,
    pub relation: Relation,
}

impl Constraint {
    pub fn non_negative(form: Affine) -> Constraint {
        Constraint {
            form,
            relation: Relation::NonNegative,
        }
    }

    pub fn zero(form: Affine) -> Constraint {
        Constraint {
            form,
            relation: Relation::Zero,
        }
    }

    /// `a >= b`
    pub fn at_least(a: &Affine, b: &Affine) -> Constraint {
        Constraint::non_negative(a - b)
    }

    /// `a <= b`
    pub fn at_most(a: &Affine, b: &Affine) -> Constraint {
        Constraint::non_negative(b - a)
    }

    pub fn equal(a: &Affine, b: &Affine) -> Constraint {
        Constraint::zero(a - b)
    }

    /// `-1 >= 0`, the canonical form of every false constraint.
    pub fn contradiction() -> Constraint {
        Constraint::non_negative(Affine::constant(-1))
    }

    pub fn is_equality(&self) -> bool {
        self.relation == Relation::Zero
    }

    fn with_form(&self, form: Affine) -> Constraint {
        Constraint {
            form,
            relation: self.relation,
        }
    }

    /// The canonical form with the same rational solutions: the variables have coprime integer coefficients, the
    /// first of them positive in an equality. A constraint without variables becomes `0 >= 0` or `-1 >= 0`.
    pub fn normalized(&self) -> Constraint {
        match self.truth() {
            Some(true) => return Constraint::non_negative(Affine::ZERO),
            Some(false) => return Constraint::contradiction(),
            None => {}
        }
        let mut divisor = self.form.content();
        if self.is_equality() && self.form.terms()[0].1.is_negative() {
            divisor = -divisor;
        }
        if divisor.is_one() {
            self.clone()
        } else {
            self.with_form(self.form.scaled(&divisor.reciprocal()))
        }
    }

    /// The canonical form with the same integer solutions: `2*x >= 1` becomes `x >= 1`, and `2*x = 1` false.
    pub fn tightened(&self) -> Constraint {
        let normal = self.normalized();
        let constant = normal.form.constant_term();
        if constant.is_integer() {
            normal
        } else if normal.is_equality() {
            Constraint::contradiction()
        } else {
            let rounded = constant.floor();
            Constraint::non_negative(normal.form.with_constant(rounded))
        }
    }

    pub(crate) fn canonical(&self, domain: Domain) -> Constraint {
        match domain {
            Domain::Integers => self.tightened(),
            Domain::Rationals => self.normalized(),
        }
    }

    fn accepts(&self, value: &Rational) -> bool {
        match self.relation {
            Relation::NonNegative => !value.is_negative(),
            Relation::Zero => value.is_zero(),
        }
    }

    /// Whether it holds, if it mentions no variable.
    pub fn truth(&self) -> Option<bool> {
        self.form.as_constant().map(|value| self.accepts(value))
    }

    pub fn holds_at(&self, value: impl FnMut(Var) -> Rational) -> bool {
        self.accepts(&self.form.evaluate(value))
    }

    /// The inequality that holds at just the integer points where this one fails. Panics on an equality, whose
    /// negation is not convex: negate each of its [`inequalities`](Self::inequalities).
    pub fn negated_over_integers(&self) -> Constraint {
        assert!(
            !self.is_equality(),
            "the negation of an equality is not a constraint"
        );
        let form = -self.tightened().form;
        let constant = form.constant_term() - Rational::ONE;
        Constraint::non_negative(form.with_constant(constant))
    }

    /// The constraint itself, or the two halves of an equality.
    pub fn inequalities(&self) -> impl Iterator<Item = Constraint> + use<> {
        let opposite = self.is_equality().then(|| -&self.form);
        std::iter::once(self.form.clone())
            .chain(opposite)
            .map(Constraint::non_negative)
    }

    pub fn vars(&self) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator + Clone + '_ {
        self.form.vars()
    }

    pub fn mentions(&self, var: Var) -> bool {
        self.form.mentions(var)
    }

    pub fn substitute(&self, replacement: impl FnMut(Var) -> Option<Affine>) -> Constraint {
        self.with_form(self.form.substitute(replacement))
    }

    pub fn rename(&self, new_name: impl FnMut(Var) -> Var) -> Constraint {
        self.with_form(self.form.rename(new_name))
    }

    /// The constraint as a person writes it, with no variable subtracted: `n >= i + 1`, `i <= 9`, `x = 2*y`.
    pub fn display(&self, mut name: impl FnMut(Var) -> String) -> String {
        let terms = self.form.terms();
        let flipped = !terms.is_empty() && terms.iter().all(|term| term.1.is_negative());
        let form = if flipped {
            -&self.form
        } else {
            self.form.clone()
        };
        let left = Affine::from_terms(
            form.terms()
                .iter()
                .filter(|term| term.1.is_positive())
                .cloned(),
            0,
        );
        let sign = match self.relation {
            Relation::Zero => "=",
            Relation::NonNegative if flipped => "<=",
            Relation::NonNegative => ">=",
        };
        format!(
            "{} {sign} {}",
            left.display(&mut name),
            (&left - form).display(&mut name)
        )
    }
}

impl fmt::Debug for Constraint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.display(|var| var.to_string()))
    }
}
