//! The words of one line.

use std::fmt;

use super::Error;
use crate::names::{continues_name, starts_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    /// Digits, perhaps with a decimal point between them.
    Number(&'a str),
    /// In its plain spelling.
    Symbol(&'static str),
    End,
}

/// Each spelling with the plain one, longest first. Word processors and PDFs supply those beyond ASCII.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("<=", "<="), (">=", ">="), ("==", "="), ("!=", "!="), ("&&", ","), ("||", "||"),
    ("<", "<"), (">", ">"), ("=", "="), (",", ","), ("'", "'"), ("(", "("), (")", ")"),
    ("+", "+"), ("-", "-"), ("*", "*"), ("/", "/"),
    ("≤", "<="), ("≥", ">="), ("≠", "!="), ("∧", ","), ("’", "'"), ("′", "'"),
    ("−", "-"), ("–", "-"), ("·", "*"), ("⋅", "*"), ("×", "*"),
];

pub(super) struct Tokens<'a> {
    line: usize,
    /// Where the current token starts.
    column: usize,
    current: Token<'a>,
    /// Whether it follows a number with no space between.
    touches_number: bool,
    /// The line from there on, and the length of the token in bytes.
    rest: &'a str,
    length: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(line: usize, text: &'a str) -> Result<Tokens<'a>, Error> {
        let mut tokens = Tokens {
            line,
            column: 1,
            current: Token::End,
            touches_number: false,
            rest: text,
            length: 0,
        };
        tokens.advance()?;
        Ok(tokens)
    }

    pub fn peek(&self) -> Token<'a> {
        self.current
    }

    pub fn column(&self) -> usize {
        self.column
    }

    /// Whether a `*` was left out after a number, as in `2x` and `2(x + y)`. With a space it may be a comma that
    /// was left out, as in `x >= 1 y = x`, so that does not count.
    pub fn is_juxtaposed(&self) -> bool {
        self.touches_number && matches!(self.current, Token::Name(_) | Token::Symbol("("))
    }

    pub fn advance(&mut self) -> Result<(), Error> {
        let rest = self.rest[self.length..]
            .trim_start_matches(|c: char| c.is_whitespace() || "\u{200b}\u{feff}".contains(c));
        self.column += self.rest[..self.rest.len() - rest.len()].chars().count();
        self.touches_number =
            matches!(self.current, Token::Number(_)) && self.length + rest.len() == self.rest.len();
        self.rest = rest;
        let run = |text: &str, belongs: fn(char) -> bool| {
            text.find(|c| !belongs(c)).unwrap_or(text.len())
        };
        (self.current, self.length) = match rest.chars().next() {
            None | Some('#') => (Token::End, 0),
            Some(first) if starts_name(first) => {
                let length = run(rest, continues_name);
                (Token::Name(&rest[..length]), length)
            }
            Some('0'..='9') => {
                let whole = run(rest, |c| c.is_ascii_digit());
                let decimals = rest[whole..]
                    .strip_prefix('.')
                    .map_or(0, |after| run(after, |c| c.is_ascii_digit()));
                let length = if decimals == 0 {
                    whole
                } else {
                    whole + 1 + decimals
                };
                (Token::Number(&rest[..length]), length)
            }
            Some(other) => match SYMBOLS
                .iter()
                .find(|(spelling, _)| rest.starts_with(spelling))
            {
                Some((spelling, plain)) => (Token::Symbol(plain), spelling.len()),
                None if other == ';' => {
                    return Err(self.error("unexpected `;`: constraints are separated by commas"));
                }
                None => {
                    return Err(
                        self.error(format!("unexpected character `{}`", other.escape_debug()))
                    );
                }
            },
        };
        Ok(())
    }

    /// Moves past the current token if it is `symbol`.
    pub fn accept(&mut self, symbol: &'static str) -> Result<bool, Error> {
        let found = self.current == Token::Symbol(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn error_at(&self, column: usize, cause: impl Into<String>) -> Error {
        Error {
            line: self.line,
            column,
            cause: cause.into(),
        }
    }

    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.error_at(self.column, cause)
    }

    pub fn expected(&self, what: &str) -> Error {
        self.error(format!("expected {what}, found {}", self.current))
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Token::Name(text) | Token::Number(text) | Token::Symbol(text) => {
                write!(out, "`{text:.60}`")
            }
            Token::End => out.write_str("the end of the line"),
        }
    }
}
