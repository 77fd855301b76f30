//! Source names for atoms.

use super::holders::{Holder, Holders};
use looprank_cfg::numbers::{Companion, var};
use looprank_cfg::program::{Type, ValueId};
use looprank_cfg::{Cfg, LoopId};
use looprank_linear::{Affine, Var};
use std::collections::BTreeMap;

/// How many atoms, beyond those asked for, one vocabulary may try to name.
const MOST_FURTHER_ATOMS: usize = 8;

pub struct Names<'a> {
    cfg: &'a Cfg,
    holders: Holders<'a>,
}

/// The names that are true at the entry of one loop.
#[derive(Default)]
pub struct Vocabulary {
    pub names: BTreeMap<Var, String>,
    /// Atoms without a name of their own, in terms of values that have one.
    pub rewrites: BTreeMap<Var, Affine>,
}

impl<'a> Names<'a> {
    pub fn of(cfg: &'a Cfg) -> Self {
        Self {
            cfg,
            holders: Holders::of(cfg),
        }
    }

    /// The best word for a variable, without a promise that the source still means it by that.
    pub fn plain(&self, atom: Var) -> String {
        let (body, numbers) = (&self.cfg.body, &self.cfg.numbers);
        let Some(owner) = numbers.owner_of(atom) else {
            return format!("t{}", atom.0);
        };
        let name = body.values[owner]
            .name
            .as_deref()
            .or_else(|| self.holders.any_variable_of(owner))
            .map(str::to_owned);
        let name = name.unwrap_or_else(|| format!("t{}", owner.index()));
        match atom {
            _ if atom == var(owner) => name,
            _ if atom == numbers.companion(owner, Companion::ObjectStart) => {
                format!("start({name})")
            }
            _ if atom == numbers.companion(owner, Companion::ObjectEnd) => format!("end({name})"),
            _ => format!("q{}", owner.index()),
        }
    }

    /// The name of an input, for a bound.
    pub fn input(&self, input: Var) -> String {
        self.in_bytes(input, self.plain(input))
    }

    /// The name of a value at a loop's entry, for a bound or a condition.
    pub fn on_entry(&self, vocabulary: &Vocabulary, symbol: Var) -> String {
        self.in_bytes(symbol, vocabulary.name(symbol))
    }

    /// Forms count in bytes, while in C `end - p` counts elements and would be too small.
    fn in_bytes(&self, symbol: Var, name: String) -> String {
        let body = &self.cfg.body;
        let Some(value) = self.cfg.numbers.value_of(symbol) else {
            return name;
        };
        let is_pointer = matches!(body.values[value].ty, Type::Pointer(_));
        let namesakes = self.holders.variables_named(&name);
        if !is_pointer
            || !namesakes.is_empty()
                && namesakes
                    .iter()
                    .all(|&variable| body.variables[variable].points_to_bytes)
        {
            return name;
        }
        format!("(char *){name}")
    }

    /// A name inside a loop, where a loop variable's name means its present value.
    pub fn inside(&self, id: LoopId, atom: Var) -> String {
        if !self.cfg.is_fixed_in(atom, id) {
            return self.plain(atom);
        }
        let vocabulary = self.at_entry(id, [atom]);
        let variables = &self.cfg.loop_at(id).variables;
        let name = |symbol: Var| {
            let name = vocabulary.name(symbol);
            let is_taken = variables
                .iter()
                .any(|variable| self.plain(var(variable.current)) == name);
            if is_taken {
                format!("old({name})")
            } else {
                name
            }
        };
        match vocabulary.rewrites.get(&atom) {
            _ if !vocabulary.knows(atom) && self.cfg.is_input(atom) => {
                format!("old({})", self.plain(atom))
            }
            _ if !vocabulary.knows(atom) => self.plain(atom),
            Some(form) => form
                .as_var()
                .map_or_else(|| format!("({})", form.display(name)), name),
            None => name(atom),
        }
    }

    /// Whether [`Self::inside`] has a word of the source for an atom.
    pub fn is_named_inside(&self, id: LoopId, atom: Var) -> bool {
        let owner = self.cfg.numbers.value_of(atom);
        let has_own_name = owner.is_some_and(|value| self.cfg.body.values[value].name.is_some());
        has_own_name || self.cfg.is_fixed_in(atom, id) && self.at_entry(id, [atom]).knows(atom)
    }

    /// Names for as many of the atoms as have one at a loop's entry. A loop variable stands for
    /// its initial value.
    pub fn at_entry(&self, id: LoopId, atoms: impl IntoIterator<Item = Var>) -> Vocabulary {
        let mut vocabulary = Vocabulary::default();
        let mut pending: Vec<Var> = atoms.into_iter().collect();
        for index in 0..pending.len() + MOST_FURTHER_ATOMS {
            let Some(&atom) = pending.get(index) else {
                break;
            };
            let is_open =
                !vocabulary.names.contains_key(&atom) && !vocabulary.rewrites.contains_key(&atom);
            let Some(value) = self.cfg.numbers.value_of(atom).filter(|_| is_open) else {
                continue;
            };
            if self.name_directly(&mut vocabulary, id, value) {
                continue;
            }
            match self.solve_from_a_holder(&mut vocabulary, id, value) {
                Some(solved) => {
                    pending.extend(solved.vars());
                    vocabulary.rewrite(atom, solved);
                }
                None => {
                    if let Some(name) = self.holders.unchanged_name(id, value) {
                        vocabulary.claim(atom, name);
                    }
                }
            }
        }
        vocabulary
    }

    fn name_directly(&self, vocabulary: &mut Vocabulary, id: LoopId, atom: ValueId) -> bool {
        let mut same = self
            .holders
            .at_entry(id, atom)
            .filter(|holder| holder.form.as_var() == Some(var(atom)));
        same.any(|Holder { symbol, name, .. }| {
            // A value that the analysis added has no counterpart in the IR; its loop variable has.
            let is_added = self.cfg.block_of(atom) == self.cfg.loop_at(id).preheader
                && self.cfg.definition(atom).incoming().is_some();
            if is_added && symbol != var(atom) && vocabulary.claim(symbol, &name) {
                vocabulary.rewrite(var(atom), Affine::var(symbol));
                return true;
            }
            vocabulary.claim(var(atom), &name)
        })
    }

    /// Where `end` holds `p + 4*n`, `n` is `(end - p)/4`; then `p` needs a name, unless it cancels.
    fn solve_from_a_holder(
        &self,
        vocabulary: &mut Vocabulary,
        id: LoopId,
        atom: ValueId,
    ) -> Option<Affine> {
        self.holders
            .at_entry(id, atom)
            .find_map(|Holder { symbol, form, name }| {
                let form = form.substitute(|other| vocabulary.rewrites.get(&other).cloned());
                let solved = (&form - &Affine::var(symbol)).solved_for(var(atom))?;
                (!vocabulary.names.contains_key(&symbol) && vocabulary.claim(symbol, &name))
                    .then_some(solved)
            })
    }
}

impl Vocabulary {
    /// One name never stands for two values.
    fn claim(&mut self, symbol: Var, name: &str) -> bool {
        let is_free = self
            .names
            .iter()
            .all(|(&other, taken)| other == symbol || taken != name);
        if is_free {
            self.names.entry(symbol).or_insert_with(|| name.to_owned());
        }
        is_free
    }

    fn rewrite(&mut self, atom: Var, form: Affine) {
        for earlier in self.rewrites.values_mut() {
            *earlier = earlier.substitute(|other| (other == atom).then(|| form.clone()));
        }
        self.rewrites.insert(atom, form);
    }

    pub fn knows(&self, atom: Var) -> bool {
        let is_named = |symbol: Var| self.names.contains_key(&symbol);
        is_named(atom)
            || self
                .rewrites
                .get(&atom)
                .is_some_and(|form| form.vars().all(is_named))
    }

    pub fn name(&self, symbol: Var) -> String {
        self.names
            .get(&symbol)
            .cloned()
            .unwrap_or_else(|| format!("t{}", symbol.0))
    }
}
