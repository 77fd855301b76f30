//! Formulas as text, in the grammar of the report.

use super::factor::Factored;
use super::functions::least_common_multiple;
use super::{Atom, Formula};
use looprank_linear::{Rational, Var};
use std::cmp::Reverse;

type Names<'a> = dyn Fn(Var) -> String + 'a;

impl Formula {
    /// The text, factored where that reads better: `n*(n - 1)/2`.
    pub fn display(&self, name: &Names) -> String {
        if let Some(constant) = self.as_constant() {
            return constant.to_string();
        }
        let Factored { scale, factors } = self.factored();
        if factors.iter().map(|(_, power)| power).sum::<u32>() > 1 {
            let factors = factors.iter().map(|(factor, power)| {
                let text = match factor.linear_terms().next() {
                    Some((c, atom)) if factor.terms.len() == 1 && *c == Rational::ONE => {
                        return atom.display_power(*power, name);
                    }
                    _ => format!("({})", factor.display_sum(name)),
                };
                raised(text, *power)
            });
            let sign = if scale.is_negative() { "-" } else { "" };
            return format!("{sign}{}", product(&scale.abs(), factors));
        }
        let denominators = self.terms.values().map(Rational::denominator);
        let denominator = denominators.fold(Rational::ONE, |a, b| least_common_multiple(&a, &b));
        if denominator == Rational::ONE || self.terms.len() == 1 {
            return self.display_sum(name);
        }
        let numerator = self.scaled(&denominator).display_sum(name);
        format!("({numerator})/{denominator}")
    }

    /// Higher degrees first, added terms before subtracted ones, and never a minus sign first
    /// if some term is added.
    fn display_sum(&self, name: &Names) -> String {
        let mut terms: Vec<_> = self.terms().collect();
        terms.sort_by_key(|(coefficient, monomial)| {
            let degree: u32 = monomial.iter().map(|(_, power)| power).sum();
            (Reverse(degree), coefficient.is_negative())
        });
        if let Some(added) = terms.iter().position(|(c, _)| c.is_positive()) {
            terms[..=added].rotate_right(1);
        }
        let mut text = String::new();
        for (coefficient, monomial) in terms {
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            };
            let factors = monomial.iter();
            let factors = factors.map(|(atom, power)| atom.display_power(*power, name));
            text += &product(&coefficient.abs(), factors);
        }
        text
    }
}

impl Atom {
    fn display_power(&self, power: u32, name: &Names) -> String {
        let arguments: Vec<String> = self.arguments().iter().map(|a| a.display(name)).collect();
        let arguments = arguments.join(", ");
        let text = match self {
            Atom::Var(var) => {
                let name = name(*var);
                if name.starts_with('*') && power > 1 {
                    format!("({name})")
                } else {
                    name
                }
            }
            Atom::Max(_) => format!("max({arguments})"),
            Atom::Min(_) => format!("min({arguments})"),
            Atom::Abs(_) => format!("abs({arguments})"),
            Atom::Floor(_) => format!("floor({arguments})"),
            Atom::Ceil(_) => format!("ceil({arguments})"),
            Atom::Log2(_) => format!("log2({arguments})"),
            Atom::Exponential(base, _) => {
                let plain = arguments.chars().all(|c| c.is_alphanumeric() || c == '_');
                let exponent = if plain {
                    arguments
                } else {
                    format!("({arguments})")
                };
                match power {
                    1 => format!("{base}^{exponent}"),
                    _ => format!("({base}^{exponent})"),
                }
            }
        };
        raised(text, power)
    }
}

fn raised(base: String, power: u32) -> String {
    match power {
        1 => base,
        _ => format!("{base}^{power}"),
    }
}

fn product(scale: &Rational, factors: impl Iterator<Item = String>) -> String {
    let mut parts: Vec<String> = factors.collect();
    if scale.numerator() != Rational::ONE || parts.is_empty() {
        parts.insert(0, scale.numerator().to_string());
    }
    // A dereference after a product sign would read as `**`.
    for part in parts.iter_mut().skip(1).filter(|p| p.starts_with('*')) {
        *part = format!("({part})");
    }
    match scale.is_integer() {
        true => parts.join("*"),
        false => format!("{}/{}", parts.join("*"), scale.denominator()),
    }
}
