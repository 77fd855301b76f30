//! The constraints of one `path` line.
//!
//! ```text
//! path       = [ comparison { "," comparison } ]
//! comparison = sum relation sum { relation sum }
//! sum        = product { ("+" | "-") product }
//! product    = factor { ("*" | "/") factor }      after a number, "*" may be left out
//! factor     = { "+" | "-" } ( number | name [ "'" ] | "(" sum ")" )
//! ```

use std::collections::BTreeMap;

use looprank_linear::{Affine, Constraint, Domain, Rational, Var};

use super::token::{Token, Tokens};
use super::{Error, MOST_CONSTRAINTS};
use crate::Path;

const MOST_DIGITS: usize = 1_000;
/// Room for any number of `MOST_DIGITS` digits.
const MOST_BITS: u64 = 3_330;
const MOST_PARENTHESES: usize = 50;

pub(super) struct Parser<'a> {
    tokens: Tokens<'a>,
    vars: &'a BTreeMap<&'a str, Var>,
    domain: Domain,
    open_parentheses: usize,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: Tokens<'a>, vars: &'a BTreeMap<&'a str, Var>, domain: Domain) -> Parser<'a> {
        Parser {
            tokens,
            vars,
            domain,
            open_parentheses: 0,
        }
    }

    /// Reads the rest of the line, which may have at most `room` constraints.
    pub fn path(&mut self, room: usize) -> Result<Path, Error> {
        let mut path = Path::new();
        let mut has_more = self.tokens.peek() != Token::End;
        while has_more {
            let (mut left, start) = (self.sum()?, path.len());
            while let Some(relation) = self.relation()? {
                if path.len() == room {
                    return Err(self.tokens.error(format!(
                        "there are more constraints than the limit of {MOST_CONSTRAINTS}"
                    )));
                }
                let right = self.sum()?;
                path.push(match relation {
                    "=" => Constraint::equal(&left, &right),
                    "<=" => Constraint::at_most(&left, &right),
                    ">=" => Constraint::at_least(&left, &right),
                    "<" => Constraint::at_least(&left, &right).negated_over_integers(),
                    _ => Constraint::at_most(&left, &right).negated_over_integers(),
                });
                left = right;
            }
            if path.len() == start {
                return Err(self.tokens.expected("`<=`, `>=` or `=`"));
            }
            has_more = self.tokens.accept(",")?;
        }
        match self.tokens.peek() {
            Token::End => Ok(path),
            _ => Err(self.tokens.expected("`,` or the end of the line")),
        }
    }

    fn relation(&mut self) -> Result<Option<&'static str>, Error> {
        match self.tokens.peek() {
            Token::Symbol(strict @ ("<" | ">")) if self.domain == Domain::Rationals => {
                Err(self.tokens.error(format!(
                    "`{strict}` is accepted only over the integers; use `{strict}=`"
                )))
            }
            Token::Symbol(choice @ ("!=" | "||")) => Err(self.tokens.error(format!(
                "`{choice}` has two cases; write a `path` line for each"
            ))),
            Token::Symbol(relation @ ("=" | "<=" | ">=" | "<" | ">")) => {
                self.tokens.advance().map(|()| Some(relation))
            }
            _ => Ok(None),
        }
    }

    fn sum(&mut self) -> Result<Affine, Error> {
        let mut sum = self.product()?;
        // The sign is left for the factor to read.
        while let Token::Symbol("+" | "-") = self.tokens.peek() {
            let column = self.tokens.column();
            sum += self.product()?;
            self.check_size(&sum, column)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Affine, Error> {
        let mut product = self.factor()?;
        loop {
            let column = self.tokens.column();
            let factor = if self.tokens.accept("/")? {
                match self.factor()?.as_constant() {
                    Some(divisor) if divisor.is_zero() => {
                        return Err(self.tokens.error_at(column, "division by zero"));
                    }
                    Some(divisor) => Affine::constant(divisor.reciprocal()),
                    None => {
                        return Err(self
                            .tokens
                            .error_at(column, "division by a variable is not linear"));
                    }
                }
            } else if self.tokens.accept("*")? || self.tokens.is_juxtaposed() {
                self.factor()?
            } else {
                return Ok(product);
            };
            product = match (product.as_constant(), factor.as_constant()) {
                (Some(scale), _) => factor.scaled(scale),
                (_, Some(scale)) => product.scaled(scale),
                _ => {
                    return Err(self
                        .tokens
                        .error_at(column, "a product of two variables is not linear"));
                }
            };
            self.check_size(&product, column)?;
        }
    }

    fn factor(&mut self) -> Result<Affine, Error> {
        let mut is_negated = false;
        while let Token::Symbol(sign @ ("+" | "-")) = self.tokens.peek() {
            is_negated ^= sign == "-";
            self.tokens.advance()?;
        }
        let factor = match self.tokens.peek() {
            Token::Number(digits) => self.number(digits)?,
            Token::Name(name) => self.variable(name)?,
            Token::Symbol("(") => self.parenthesized()?,
            _ => return Err(self.tokens.expected("a number or a variable")),
        };
        Ok(if is_negated { -factor } else { factor })
    }

    fn number(&mut self, text: &str) -> Result<Affine, Error> {
        let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
        if whole.len() + decimals.len() > MOST_DIGITS {
            return Err(self.too_long(self.tokens.column()));
        }
        let digits: Rational = [whole, decimals]
            .concat()
            .parse()
            .expect("the token has only digits");
        self.tokens.advance()?;
        Ok(Affine::constant(
            digits / Rational::from(10).pow(decimals.len() as u32),
        ))
    }

    fn variable(&mut self, name: &str) -> Result<Affine, Error> {
        let Some(&var) = self.vars.get(name) else {
            return Err(self
                .tokens
                .error(format!("{} is not declared in `vars`", self.tokens.peek())));
        };
        self.tokens.advance()?;
        let is_primed = self.tokens.accept("'")?;
        if self.tokens.peek() == Token::Symbol("'") {
            return Err(self.tokens.error("a variable can have only one prime"));
        }
        Ok(Affine::var(if is_primed {
            Var(var.0 + self.vars.len() as u32)
        } else {
            var
        }))
    }

    fn parenthesized(&mut self) -> Result<Affine, Error> {
        if self.open_parentheses == MOST_PARENTHESES {
            return Err(self.tokens.error(format!(
                "parentheses are nested deeper than the limit of {MOST_PARENTHESES}"
            )));
        }
        self.open_parentheses += 1;
        self.tokens.advance()?;
        let inner = self.sum()?;
        self.open_parentheses -= 1;
        if self.tokens.accept(")")? {
            Ok(inner)
        } else {
            Err(self.tokens.expected("`)`"))
        }
    }

    fn check_size(&self, form: &Affine, column: usize) -> Result<(), Error> {
        let mut numbers = form
            .terms()
            .iter()
            .map(|term| &term.1)
            .chain([form.constant_term()]);
        if numbers.any(|number| number.bits() > MOST_BITS) {
            Err(self.too_long(column))
        } else {
            Ok(())
        }
    }

    fn too_long(&self, column: usize) -> Error {
        self.tokens.error_at(
            column,
            format!("a number is longer than the limit of {MOST_DIGITS} digits"),
        )
    }
}
