//! Source names for atoms.
//!
//! A bound must be true as written, so a name may only be used where the variable really holds the
//! value: after `m = n; n = 0;` the limit of a loop is `m`, though its atom is the parameter `n`.

use looprank_cfg::numbers::{Companion, Interval, Ranges, var};
use looprank_cfg::program::{
    BlockId, Definition, IndexVec, Origin, Signedness, Statement, Type, ValueId, VariableId,
};
use looprank_cfg::{Cfg, LoopId};
use looprank_linear::{Affine, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A variable that is assigned further back than this is not used as a name.
const MOST_BLOCKS_SEARCHED: usize = 400;
const MOST_HOLDERS: usize = 8;

/// Where each source variable of a function is assigned.
pub struct Names<'a> {
    cfg: &'a Cfg,
    /// The last value that each block gives to a variable.
    assignments: IndexVec<VariableId, FxHashMap<BlockId, Option<ValueId>>>,
    /// For each atom, the variables that at some time hold a value made of it.
    holders: FxHashMap<ValueId, Vec<(VariableId, ValueId)>>,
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
        let assignments = cfg
            .body
            .variables
            .iter()
            .map(|_| FxHashMap::default())
            .collect();
        let mut names = Self {
            cfg,
            assignments,
            holders: FxHashMap::default(),
        };
        for &block in &cfg.flow.order {
            for statement in &cfg.body.blocks[block].statements {
                if let Statement::Bind(variable, value) = *statement {
                    names.assignments[variable].insert(block, value);
                    for (atom, value) in value
                        .into_iter()
                        .flat_map(|value| cfg.numbers.atoms(value).map(move |atom| (atom, value)))
                    {
                        names
                            .holders
                            .entry(atom)
                            .or_default()
                            .push((variable, value));
                    }
                }
            }
        }
        names
    }

    /// The best word for a variable, without a promise that the source still means it by that.
    pub fn plain(&self, atom: Var) -> String {
        let (body, numbers) = (&self.cfg.body, &self.cfg.numbers);
        let Some(owner) = numbers.owner_of(atom) else {
            return format!("t{}", atom.0);
        };
        let held = self
            .holders
            .get(&owner)
            .into_iter()
            .flatten()
            .find(|holder| numbers.form[holder.1].as_var() == Some(var(owner)));
        let name = body.values[owner]
            .name
            .clone()
            .or_else(|| held.map(|holder| body.variables[holder.0].name.clone()));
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
        let is_pointer = self
            .cfg
            .numbers
            .value_of(symbol)
            .is_some_and(|value| matches!(body.values[value].ty, Type::Pointer(_)));
        let mut namesakes = body
            .variables
            .iter()
            .filter(|variable| variable.name == name)
            .peekable();
        if !is_pointer
            || namesakes.peek().is_some() && namesakes.all(|variable| variable.points_to_bytes)
        {
            return name;
        }
        format!("(char *){name}")
    }

    /// A name inside a loop, where a loop variable's name means its present value.
    pub fn inside(&self, id: LoopId, atom: Var) -> String {
        let variables = &self.cfg.loop_at(id).variables;
        if !self.cfg.is_fixed_in(atom, id) {
            return self.plain(atom);
        }
        let name = self
            .at_entry(id, [atom])
            .names
            .remove(&atom)
            .unwrap_or_else(|| self.plain(atom));
        let is_taken = variables
            .iter()
            .any(|variable| self.plain(var(variable.current)) == name);
        if is_taken {
            format!("old({name})")
        } else {
            name
        }
    }

    /// Names for as many of the atoms as have one at a loop's entry. A loop variable stands for
    /// its initial value.
    pub fn at_entry(&self, id: LoopId, atoms: impl IntoIterator<Item = Var>) -> Vocabulary {
        let mut vocabulary = Vocabulary::default();
        let mut pending: Vec<Var> = atoms.into_iter().collect();
        for index in 0..pending.len() + MOST_HOLDERS {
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
                None => self.name_by_origin(&mut vocabulary, value),
            }
        }
        vocabulary
    }

    /// The values made of an atom that have a name at the loop's entry: the symbol that stands for
    /// each, its form, and the name.
    fn holders_at(
        &self,
        id: LoopId,
        atom: ValueId,
    ) -> impl Iterator<Item = (Var, &'a Affine, &'a str)> + '_ {
        let cfg = self.cfg;
        let this = cfg.loop_at(id);
        let loop_variables = this.variables.iter().filter_map(move |variable| {
            let current = &cfg.body.values[variable.current];
            let form = &cfg.numbers.form[variable.initial];
            let is_right =
                form.mentions(var(atom)) && self.is_read_as(variable.initial, current.signedness);
            Some((
                var(variable.current),
                form,
                current.name.as_deref().filter(|_| is_right)?,
            ))
        });
        let holders = self.holders.get(&atom).into_iter().flatten();
        let others = holders
            .filter(move |holder| cfg.flow.dominates(cfg.block_of(holder.1), this.preheader))
            .take(MOST_HOLDERS);
        let others = others.filter_map(move |&(variable, value)| {
            let source = &cfg.body.variables[variable];
            let is_right = self.is_read_as(value, source.signedness)
                && self.holds(variable, value, this.preheader);
            is_right.then(|| (var(value), &cfg.numbers.form[value], source.name.as_str()))
        });
        others.chain(loop_variables)
    }

    fn name_directly(&self, vocabulary: &mut Vocabulary, id: LoopId, atom: ValueId) -> bool {
        let mut same = self
            .holders_at(id, atom)
            .filter(|holder| holder.1.as_var() == Some(var(atom)));
        same.any(|(symbol, _, name)| {
            // A value that the analysis added has no counterpart in the IR; its loop variable has.
            let is_added = self.cfg.block_of(atom) == self.cfg.loop_at(id).preheader
                && self.cfg.definition(atom).incoming().is_some();
            if is_added && symbol != var(atom) && vocabulary.claim(symbol, name) {
                vocabulary.rewrite(var(atom), Affine::var(symbol));
                return true;
            }
            vocabulary.claim(var(atom), name)
        })
    }

    /// Where `end` holds `p + 4*n`, `n` is `(end - p)/4`; then `p` needs a name, unless it cancels.
    fn solve_from_a_holder(
        &self,
        vocabulary: &mut Vocabulary,
        id: LoopId,
        atom: ValueId,
    ) -> Option<Affine> {
        self.holders_at(id, atom).find_map(|(symbol, form, name)| {
            let form = form.substitute(|other| vocabulary.rewrites.get(&other).cloned());
            let solved = (&form - &Affine::var(symbol)).solved_for(var(atom))?;
            (!vocabulary.names.contains_key(&symbol) && vocabulary.claim(symbol, name))
                .then_some(solved)
        })
    }

    /// The frontend's name, for a value that no variable is known to have held and lost.
    fn name_by_origin(&self, vocabulary: &mut Vocabulary, atom: ValueId) {
        let value = &self.cfg.body.values[atom];
        let is_memory = matches!(
            value.definition,
            Definition::MemoryPhi { .. }
                | Definition::Arbitrary {
                    origin: Origin::Load { .. },
                    ..
                }
        );
        let Some(name) = value
            .name
            .as_deref()
            .filter(|_| self.is_read_as(atom, value.signedness))
        else {
            return;
        };
        let was_held = self
            .holders
            .get(&atom)
            .into_iter()
            .flatten()
            .any(|holder| self.cfg.body.variables[holder.0].name == name);
        if !was_held
            && (is_memory
                || value.definition.is_input()
                || self.holders.is_empty()
                || name.ends_with(')'))
        {
            vocabulary.claim(var(atom), name);
        }
    }

    fn is_read_as(&self, value: ValueId, signedness: Option<Signedness>) -> bool {
        let numbers = &self.cfg.numbers;
        let bits = self.cfg.body.values[value].ty.bits().unwrap_or(64);
        let shared = Interval::of_type(bits, Signedness::Signed).meet(Interval::NON_NEGATIVE);
        signedness.is_none_or(|signedness| {
            signedness == numbers.reading[value]
                || numbers.range(value, Ranges::Machine).is_within(shared)
        })
    }

    /// Whether a variable has a value at the end of a block, whichever way control got there.
    fn holds(&self, variable: VariableId, value: ValueId, block: BlockId) -> bool {
        let (flow, assignments) = (&self.cfg.flow, &self.assignments[variable]);
        if let (1, Some((&only, &assigned))) = (assignments.len(), assignments.iter().next()) {
            return assigned == Some(value) && flow.dominates(only, block);
        }
        let (mut seen, mut pending) = (FxHashSet::from_iter([block]), vec![block]);
        while let Some(block) = pending.pop() {
            match assignments.get(&block) {
                Some(&assigned) if assigned == Some(value) => {}
                None if !flow.predecessors[block].is_empty()
                    && seen.len() < MOST_BLOCKS_SEARCHED =>
                {
                    pending.extend(
                        flow.predecessors[block]
                            .iter()
                            .filter(|&&from| seen.insert(from)),
                    );
                }
                _ => return false,
            }
        }
        true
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
