//! Loops as text.
//!
//! ```text
//! # A primed variable that a path does not mention can take any value.
//! vars x y
//! path x >= 0, x' <= x - 1, y' = y
//! path y >= 0, x' = x, 2*y' <= 2*y - 1
//! ```

mod expression;
mod token;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use looprank_linear::{Affine, Constraint, Domain, Var};

use crate::ConstraintLoop;
use crate::names::{Names, locals};
use expression::Parser;
use token::{Token, Tokens};

/// The longest text that is read, in bytes.
pub const MOST_BYTES: usize = 4 << 20;
const MOST_VARIABLES: usize = 256;
const MOST_PATHS: usize = 2_000;
const MOST_CONSTRAINTS: usize = 50_000;
/// This bounds memory, since each path gets a dense tableau.
const MOST_CELLS: usize = 4_000_000;

/// What is wrong with a text, and where. Lines and columns count characters from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub line: usize,
    pub column: usize,
    pub cause: String,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}: {}", self.line, self.column, self.cause)
    }
}

impl std::error::Error for Error {}

/// Reads a loop and the names of its variables. `<` and `>` are accepted only over the integers.
pub fn read(text: &str, domain: Domain) -> Result<(ConstraintLoop, Vec<String>), Error> {
    let at_start = |line, cause: &str| Error {
        line,
        column: 1,
        cause: cause.into(),
    };
    if text.len() > MOST_BYTES {
        return Err(at_start(
            1,
            &format!("the text is longer than the limit of {MOST_BYTES} bytes"),
        ));
    }
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let (mut names, mut vars, mut paths, mut constraints) =
        (Vec::new(), BTreeMap::new(), Vec::new(), 0);
    let (mut is_declared, mut last_line, mut cells) = (false, 1, 0);
    for (number, line) in (1..).zip(text.split(['\n', '\r'])) {
        let mut tokens = Tokens::new(number, line)?;
        match tokens.peek() {
            Token::End => continue,
            Token::Name("vars") if paths.is_empty() => {
                tokens.advance()?;
                declare(&mut tokens, &mut names, &mut vars)?;
                is_declared = true;
            }
            Token::Name("vars") => {
                return Err(tokens.error("`vars` must come before the first `path`"));
            }
            Token::Name("path") if !is_declared => {
                return Err(tokens.error("a `vars` line must come before the first `path`"));
            }
            Token::Name("path") if paths.len() == MOST_PATHS => {
                return Err(tokens.error(format!(
                    "there are more paths than the limit of {MOST_PATHS}"
                )));
            }
            Token::Name("path") => {
                tokens.advance()?;
                let path =
                    Parser::new(tokens, &vars, domain).path(MOST_CONSTRAINTS - constraints)?;
                constraints += path.len();
                cells += tableau_cells(&path);
                if cells > MOST_CELLS {
                    return Err(at_start(
                        number,
                        &format!(
                            "the inequalities' matrices have more cells than the limit of {MOST_CELLS}"
                        ),
                    ));
                }
                paths.push(path);
            }
            _ => return Err(tokens.expected("`vars` or `path`")),
        }
        last_line = number;
    }
    match (is_declared, paths.is_empty()) {
        (false, _) => Err(at_start(
            1,
            "there is no loop here: expected a `vars` line, then `path` lines",
        )),
        (true, true) => Err(at_start(last_line, "no `path` line follows `vars`")),
        (true, false) => Ok((
            ConstraintLoop {
                variables: names.len(),
                paths,
                domain,
            },
            names,
        )),
    }
}

fn tableau_cells(path: &[Constraint]) -> usize {
    let rows = path
        .iter()
        .filter(|c| !c.is_equality() && c.vars().len() > 1)
        .count();
    rows * path
        .iter()
        .flat_map(Constraint::vars)
        .collect::<BTreeSet<_>>()
        .len()
}

fn declare<'a>(
    tokens: &mut Tokens<'a>,
    names: &mut Vec<String>,
    vars: &mut BTreeMap<&'a str, Var>,
) -> Result<(), Error> {
    loop {
        match tokens.peek() {
            Token::End => return Ok(()),
            Token::Symbol(",") => {}
            Token::Name(_) if names.len() == MOST_VARIABLES => {
                return Err(tokens.error(format!(
                    "there are more variables than the limit of {MOST_VARIABLES}"
                )));
            }
            Token::Name(name) if vars.contains_key(name) => {
                return Err(tokens.error(format!("`{name}` is declared twice")));
            }
            Token::Name(name) => {
                vars.insert(name, Var(names.len() as u32));
                names.push(name.into());
            }
            _ => return Err(tokens.expected("the name of a variable")),
        }
        tokens.advance()?;
    }
}

/// The loop as text, with its variables named after `names`. Each local becomes a variable that can take any next
/// value, which changes neither whether the loop ends nor its ranking functions.
pub fn write(the_loop: &ConstraintLoop, names: &[String]) -> String {
    let names = Names::of_loop(the_loop, names, &[]);
    let mut text = String::from("vars");
    for var in the_loop.state().chain(locals(the_loop, &[])) {
        text = text + " " + &names.get(var);
    }
    // The format needs a path, and one that cannot be taken means the same as none.
    let never = [vec![Constraint::contradiction()]];
    for path in if the_loop.paths.is_empty() {
        &never[..]
    } else {
        &the_loop.paths
    } {
        let constraints: Vec<_> = path
            .iter()
            .map(|c| write_constraint(c, the_loop, &names))
            .collect();
        text = text + "\n" + format!("path {}", constraints.join(", ")).trim_end();
    }
    text + "\n"
}

/// A constraint on a single next value is written as its update: `x' = x - 1`.
fn write_constraint(constraint: &Constraint, the_loop: &ConstraintLoop, names: &Names) -> String {
    let is_primed =
        |var: Var| (the_loop.variables..2 * the_loop.variables).contains(&(var.0 as usize));
    let primed: Vec<_> = constraint
        .form
        .terms()
        .iter()
        .filter(|(var, _)| is_primed(*var))
        .collect();
    let [(var, factor)] = primed[..] else {
        return constraint.display(|var| names.get(var));
    };
    let form = if factor.is_negative() {
        -&constraint.form
    } else {
        constraint.form.clone()
    };
    let left = Affine::var(*var).scaled(&factor.abs());
    let sign = match (constraint.is_equality(), factor.is_negative()) {
        (true, _) => "=",
        (false, true) => "<=",
        (false, false) => ">=",
    };
    format!(
        "{} {sign} {}",
        left.display(|var| names.get(var)),
        (&left - form).display(|var| names.get(var))
    )
}
