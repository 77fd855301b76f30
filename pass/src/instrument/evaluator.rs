//! Compiles a loop's bounds into a function, as IR text over the run time's checked arithmetic.
//!
//! A value is an integer over a constant denominator, so division stays exact. Only `log2` and a
//! power with a fractional exponent are rounded, in the direction that raises the bound.

use std::fmt::Write;

use looprank_analysis::formula::{Atom, Formula};
use looprank_linear::{Rational, Var};

pub const UNKNOWN: i64 = i64::MIN;

/// The limits on one entry's iterations, or on one call's.
#[derive(Default)]
pub struct Limits<'a> {
    pub formulas: Vec<&'a Formula>,
    /// A constant that holds besides.
    pub max: Option<u128>,
}

#[derive(Clone)]
struct Fraction {
    /// An operand in the IR.
    numerator: String,
    denominator: i64,
}

struct Evaluator<'a> {
    slots: &'a [Var],
    code: String,
    registers: usize,
}

/// The function reads the values of `slots`, and stores both limits. It returns whether any
/// formula could be worked out: a mere `max` does not make an entry count as checked.
pub fn define(name: &str, slots: &[Var], entry: &Limits, call: &Limits) -> String {
    let mut evaluator = Evaluator {
        slots,
        code: String::new(),
        registers: 0,
    };
    let entry = evaluator.store_limit(entry, "%entry");
    let call = evaluator.store_limit(call, "%call");
    let any = evaluator.apply("tighter", &entry, &call);
    format!(
        "define i1 @{name}(ptr %values, ptr %entry, ptr %call) nounwind {{\n{}  \
         %known = icmp ne i64 {any}, {UNKNOWN}\n  ret i1 %known\n}}\n",
        evaluator.code
    )
}

fn whole(numerator: impl ToString) -> Fraction {
    Fraction {
        numerator: numerator.to_string(),
        denominator: 1,
    }
}

fn small(number: &Rational) -> Option<i64> {
    i64::try_from(number.to_i128()?).ok()
}

impl Evaluator<'_> {
    fn emit(&mut self, instruction: &str) -> String {
        self.registers += 1;
        let _ = writeln!(self.code, "  %r{} = {instruction}", self.registers);
        format!("%r{}", self.registers)
    }

    fn apply(&mut self, operation: &str, left: &str, right: &str) -> String {
        self.emit(&format!(
            "call i64 @looprank.{operation}(i64 {left}, i64 {right})"
        ))
    }

    fn scale(&mut self, value: &str, factor: i64) -> String {
        match factor {
            1 => value.into(),
            _ => self.apply("multiply", value, &factor.to_string()),
        }
    }

    /// Gives the tightest of the formulas.
    fn store_limit(&mut self, limits: &Limits, place: &str) -> String {
        let mut tightest = UNKNOWN.to_string();
        for formula in &limits.formulas {
            if let Some(value) = self.formula(formula, true) {
                let value = self.round(&value, false);
                tightest = self.apply("tighter", &tightest, &value);
            }
        }
        let max = limits.max.and_then(|max| i64::try_from(max).ok());
        let limit = self.apply("tighter", &tightest, &max.unwrap_or(UNKNOWN).to_string());
        let _ = writeln!(self.code, "  store i64 {limit}, ptr {place}");
        tightest
    }

    fn round(&mut self, value: &Fraction, up: bool) -> String {
        if value.denominator == 1 {
            return value.numerator.clone();
        }
        let slack = if up { value.denominator - 1 } else { 0 };
        let raised = self.apply("add", &value.numerator, &slack.to_string());
        self.apply("divide", &raised, &value.denominator.to_string())
    }

    /// `add`, `max` or `min` of all the values, over their least common denominator.
    fn fold(&mut self, operation: &str, values: &[Fraction]) -> Option<Fraction> {
        let denominator = values.iter().try_fold(1_i64, |common, value| {
            let missing = Rational::new(value.denominator, common).numerator();
            common.checked_mul(small(&missing)?)
        })?;
        let mut result: Option<String> = None;
        for value in values {
            let scaled = self.scale(&value.numerator, denominator / value.denominator);
            result = Some(match result {
                Some(so_far) => self.apply(operation, &so_far, &scaled),
                None => scaled,
            });
        }
        Some(Fraction {
            numerator: result.unwrap_or("0".into()),
            denominator,
        })
    }

    /// `None` if a constant needs more than 64 bits.
    fn formula(&mut self, formula: &Formula, up: bool) -> Option<Fraction> {
        let mut terms = Vec::new();
        for (coefficient, factors) in formula.terms() {
            let mut term = Fraction {
                numerator: small(&coefficient.numerator())?.to_string(),
                denominator: small(&coefficient.denominator())?,
            };
            for (atom, power) in factors {
                let factor = self.atom(atom, up == coefficient.is_positive())?;
                for _ in 0..*power {
                    term.numerator = self.apply("multiply", &term.numerator, &factor.numerator);
                    term.denominator = term.denominator.checked_mul(factor.denominator)?;
                }
            }
            terms.push(term);
        }
        self.fold("add", &terms)
    }

    fn atom(&mut self, atom: &Atom, up: bool) -> Option<Fraction> {
        // The floor or the ceiling of a logarithm alone can be had exactly.
        let up = match atom {
            Atom::Floor(inner) if is_logarithm(inner) => false,
            Atom::Ceil(inner) if is_logarithm(inner) => true,
            _ => up,
        };
        let arguments = atom
            .arguments()
            .iter()
            .map(|argument| self.formula(argument, up));
        let arguments = arguments.collect::<Option<Vec<_>>>()?;
        Some(match atom {
            Atom::Var(var) => {
                let slot = self.slots.iter().position(|slot| slot == var)?;
                let place = self.emit(&format!("getelementptr i64, ptr %values, i32 {slot}"));
                whole(self.emit(&format!("load i64, ptr {place}")))
            }
            Atom::Max(_) => self.fold("max", &arguments)?,
            Atom::Min(_) => self.fold("min", &arguments)?,
            Atom::Abs(_) => {
                let negated = Fraction {
                    numerator: self.scale(&arguments[0].numerator, -1),
                    ..arguments[0]
                };
                self.fold("max", &[arguments[0].clone(), negated])?
            }
            Atom::Floor(_) => whole(self.round(&arguments[0], false)),
            Atom::Ceil(_) => whole(self.round(&arguments[0], true)),
            Atom::Log2(_) => {
                let argument = self.round(&arguments[0], up);
                whole(match up {
                    true => self.apply("digits", &argument, "1"),
                    false => {
                        let half = self.apply("divide", &argument, "2");
                        self.apply("digits", &half, "0")
                    }
                })
            }
            Atom::Exponential(base, _) => {
                let exponent = self.round(&arguments[0], up);
                whole(self.apply("power", &base.to_string(), &exponent))
            }
        })
    }
}

fn is_logarithm(formula: &Formula) -> bool {
    let terms: Vec<_> = formula.terms().collect();
    matches!(terms[..], [(coefficient, [(Atom::Log2(_), 1)])] if coefficient.is_one())
}
