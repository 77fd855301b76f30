//! Names for variables in `.mlc` files and certificates.

use std::collections::{BTreeMap, BTreeSet};

use looprank_linear::{Constraint, Var};

use crate::ConstraintLoop;

pub(crate) fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

pub(crate) fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// A distinct identifier for each variable, as close to the wanted name as possible: `v->length` is `v_length`.
#[derive(Default)]
pub(crate) struct Names {
    names: BTreeMap<Var, String>,
    taken: BTreeSet<String>,
}

impl Names {
    pub fn of_vars(vars: impl IntoIterator<Item = Var>, wanted: &dyn Fn(Var) -> String) -> Names {
        let mut names = Names::default();
        for var in vars.into_iter().collect::<BTreeSet<_>>() {
            names.assign(var, &wanted(var));
        }
        names
    }

    /// Names the loop's variables after `wanted`, and its locals, with those of `more`, `t1`, `t2` and so on.
    pub fn of_loop(
        the_loop: &ConstraintLoop,
        wanted: &[String],
        more: &[Vec<Constraint>],
    ) -> Names {
        let mut names = Names::of_vars(the_loop.state(), &|var| {
            wanted
                .get(var.0 as usize)
                .cloned()
                .unwrap_or_else(|| var.to_string())
        });
        for var in the_loop.state() {
            names
                .names
                .insert(the_loop.primed(var), format!("{}'", names.get(var)));
        }
        for (number, local) in (1..).zip(locals(the_loop, more)) {
            names.assign(local, &format!("t{number}"));
        }
        names
    }

    fn assign(&mut self, var: Var, wanted: &str) {
        let words: Vec<_> = wanted
            .split(|c| !continues_name(c))
            .filter(|word| !word.is_empty())
            .collect();
        let mut base = words.join("_");
        if !base.starts_with(starts_name) {
            base.insert(0, 'v');
        }
        let mut candidates =
            std::iter::once(base.clone()).chain((2..).map(|number| format!("{base}_{number}")));
        let name = candidates
            .find(|name| !self.taken.contains(name))
            .expect("the candidates have no end");
        self.taken.insert(name.clone());
        self.names.insert(var, name);
    }

    /// A variable that was given no name gets one that no other can have.
    pub fn get(&self, var: Var) -> String {
        self.names
            .get(&var)
            .cloned()
            .unwrap_or_else(|| format!("v.{}", var.0))
    }
}

pub(crate) fn locals(the_loop: &ConstraintLoop, more: &[Vec<Constraint>]) -> BTreeSet<Var> {
    let vars = the_loop
        .paths
        .iter()
        .chain(more)
        .flatten()
        .flat_map(Constraint::vars);
    vars.filter(|var| var.0 as usize >= 2 * the_loop.variables)
        .collect()
}
