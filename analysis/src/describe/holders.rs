//! Which variables and places in memory hold a value when a loop starts.
//!
//! A bound must be true as written, so a name may only be used where it really means the value:
//! after `m = n; n = 0;` the limit of a loop is `m`, though its atom is the parameter `n`.

use looprank_cfg::numbers::{Interval, Ranges, var};
use looprank_cfg::program::{
    BlockId, Definition, Effects, IndexVec, Origin, Signedness, Statement, ValueId, VariableId,
};
use looprank_cfg::{Cfg, LoopId};
use looprank_linear::{Affine, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// A name whose truth depends on more blocks than this is not used.
const MOST_BLOCKS_SEARCHED: usize = 400;
const MOST_CANDIDATES: usize = 8;
const MOST_PARTS_OF_AN_ADDRESS: usize = 64;

/// A value with a name that is true at a loop's entry.
pub struct Holder<'a> {
    /// What stands for it in a formula.
    pub symbol: Var,
    pub form: &'a Affine,
    pub name: Cow<'a, str>,
}

/// A point in the function: the index of a statement, counted in reverse postorder.
type Moment = usize;

pub struct Holders<'a> {
    cfg: &'a Cfg,
    /// The last value that each block gives to a variable, and when.
    assignments: IndexVec<VariableId, FxHashMap<BlockId, (Option<ValueId>, Moment)>>,
    variables_named: FxHashMap<&'a str, Vec<VariableId>>,
    /// For each atom, the variables that at some time hold a value made of it.
    held_by: FxHashMap<ValueId, Vec<(VariableId, ValueId)>>,
    /// For each atom and each loop, a value made of it that the loop reads from where it came from.
    read_again: FxHashMap<(ValueId, LoopId), ValueId>,
    /// The arguments of the call that gave a value.
    arguments: FxHashMap<ValueId, &'a [ValueId]>,
}

impl<'a> Holders<'a> {
    pub fn of(cfg: &'a Cfg) -> Self {
        let mut holders = Self {
            cfg,
            assignments: cfg
                .body
                .variables
                .iter()
                .map(|_| FxHashMap::default())
                .collect(),
            variables_named: FxHashMap::default(),
            held_by: FxHashMap::default(),
            read_again: FxHashMap::default(),
            arguments: FxHashMap::default(),
        };
        for (id, variable) in cfg.body.variables.iter_enumerated() {
            holders
                .variables_named
                .entry(&variable.name)
                .or_default()
                .push(id);
        }
        let statements = cfg.flow.order.iter().flat_map(|&block| {
            cfg.body.blocks[block]
                .statements
                .iter()
                .map(move |statement| (block, statement))
        });
        for (moment, (block, statement)) in statements.enumerate() {
            match *statement {
                Statement::Bind(variable, value) => {
                    holders.assignments[variable].insert(block, (value, moment));
                    if let Some(value) = value {
                        cfg.numbers.atoms(value).for_each(|atom| {
                            holders
                                .held_by
                                .entry(atom)
                                .or_default()
                                .push((variable, value))
                        });
                    }
                }
                Statement::Access(ref read) if !read.writes && !read.ordered => {
                    let is_its_place = |atom: &ValueId| {
                        address_of(cfg, *atom).is_some_and(|address| {
                            cfg.numbers.form[address] == cfg.numbers.form[read.address]
                        })
                    };
                    cfg.numbers
                        .atoms(read.value)
                        .filter(is_its_place)
                        .for_each(|atom| holders.note_read(atom, read.value, block));
                }
                Statement::Call(ref call) => {
                    if let Some(result) = call.result {
                        holders.arguments.insert(result, &call.arguments);
                        holders.note_read(result, result, block);
                    }
                }
                _ => {}
            }
        }
        holders
    }

    fn note_read(&mut self, atom: ValueId, value: ValueId, block: BlockId) {
        for id in self
            .cfg
            .forest
            .around(block)
            .take_while(|&id| !self.cfg.is_inside(value, id))
        {
            self.read_again.entry((atom, id)).or_insert(value);
        }
    }

    /// Some variable that holds just this atom at some time.
    pub fn any_variable_of(&self, atom: ValueId) -> Option<&'a str> {
        let mut holders = self.held_by.get(&atom)?.iter();
        let holder =
            holders.find(|holder| self.cfg.numbers.form[holder.1].as_var() == Some(var(atom)))?;
        Some(&self.cfg.body.variables[holder.0].name)
    }

    pub fn variables_named(&self, name: &str) -> &[VariableId] {
        self.variables_named.get(name).map_or(&[], Vec::as_slice)
    }

    /// The named values that are made of an atom, best first. A loop variable stands for its
    /// initial value.
    pub fn at_entry(&self, id: LoopId, atom: ValueId) -> impl Iterator<Item = Holder<'a>> + '_ {
        let cfg = self.cfg;
        let this = cfg.loop_at(id);
        let holder = move |symbol: ValueId, value: ValueId, name: Cow<'a, str>| Holder {
            symbol: var(symbol),
            form: &cfg.numbers.form[value],
            name,
        };
        let in_memory = self
            .read_again
            .get(&(atom, id))
            .into_iter()
            .filter_map(move |&value| {
                let name = self.name_of_origin(id, atom, value).map(Cow::from);
                Some(holder(
                    value,
                    value,
                    name.or_else(|| self.name_through_a_pointer(id, atom, value).map(Cow::from))?,
                ))
            });
        // The variable assigned last is the most likely to be in scope; a parameter always is.
        let mut candidates: Vec<_> = self
            .held_by
            .get(&atom)
            .into_iter()
            .flatten()
            .rev()
            .collect();
        candidates.retain(|candidate| {
            cfg.flow
                .dominates(cfg.block_of(candidate.1), this.preheader)
        });
        candidates.sort_by_key(|candidate| {
            !cfg.definition(atom).is_input()
                || cfg.body.values[atom].name.as_ref()
                    != Some(&cfg.body.variables[candidate.0].name)
        });
        let in_variables =
            candidates
                .into_iter()
                .take(MOST_CANDIDATES)
                .filter_map(move |&(variable, value)| {
                    let source = &cfg.body.variables[variable];
                    let is_right = self.is_read_as(value, source.signedness)
                        && self.meaning_of(&source.name, this.preheader)
                            == Some((variable, Some(value)));
                    is_right.then(|| holder(value, value, Cow::from(&source.name)))
                });
        let in_loop_variables = this.variables.iter().filter_map(move |variable| {
            let current = &cfg.body.values[variable.current];
            let is_right = cfg.numbers.form[variable.initial].mentions(var(atom))
                && self.is_read_as(variable.initial, current.signedness);
            Some(holder(
                variable.current,
                variable.initial,
                current.name.as_deref().filter(|_| is_right)?.into(),
            ))
        });
        in_memory.chain(in_variables).chain(in_loop_variables)
    }

    /// The frontend's name for an atom that nothing is known to hold, if it must still be true.
    pub fn unchanged_name(&self, id: LoopId, atom: ValueId) -> Option<&'a str> {
        let preheader = self.cfg.loop_at(id).preheader;
        let name = self.name_of_origin(id, atom, atom)?;
        let is_true = match self.cfg.definition(atom) {
            Definition::Parameter { .. } => self.variables_named(name).is_empty(),
            _ if address_of(self.cfg, atom).is_some() || name.ends_with(')') => {
                self.nothing_is_written_since(atom, preheader)
            }
            _ => self.held_by.is_empty(),
        };
        is_true.then_some(name)
    }

    /// The name of the place that an atom came from, for a value found there. Each variable in the
    /// name must still be part of the address: after `k++`, `a[k]` is another place.
    fn name_of_origin(&self, id: LoopId, atom: ValueId, value: ValueId) -> Option<&'a str> {
        let cfg = self.cfg;
        let (origin, block) = (&cfg.body.values[atom], cfg.loop_at(id).preheader);
        let name = origin
            .name
            .as_deref()
            .filter(|_| self.is_read_as(value, origin.signedness))?;
        let parts = self.parts_of(atom);
        let is_current = |word: &str| match self.meaning_of(word, block) {
            None => true,
            Some((_, held)) => held.is_some_and(|held| {
                let held_value = &cfg.body.values[held];
                // An input was named on entry to the function.
                (held_value.definition.is_input() || !origin.definition.is_input())
                    && held_value.name.as_deref().is_none_or(|own| own == word)
                    && parts.contains(&held)
            }),
        };
        // In `v->next->n`, `v->next` must not have changed either.
        let is_unchanged = |&part: &ValueId| {
            let step = cfg.body.values[part]
                .name
                .as_deref()
                .filter(|step| name.contains(step) && step.contains(['>', '[', '.', '*']));
            step.is_none()
                || address_of(cfg, part).is_none()
                || self.read_again.contains_key(&(part, id))
                || self.nothing_is_written_since(part, block)
        };
        (identifiers(name).all(is_current) && parts[1..].iter().all(is_unchanged)).then_some(name)
    }

    /// After `db = p->db`, the place `p->db->n` is `db->n`, whatever has become of `p->db`.
    fn name_through_a_pointer(&self, id: LoopId, atom: ValueId, value: ValueId) -> Option<String> {
        let (cfg, origin) = (self.cfg, &self.cfg.body.values[atom]);
        let (base, member) = origin.name.as_deref()?.rsplit_once("->")?;
        let is_plain = self.is_read_as(value, origin.signedness)
            && member
                .chars()
                .all(|c| c.is_alphanumeric() || "_.".contains(c));
        let pointer = *self
            .parts_of(atom)
            .iter()
            .find(|&&part| is_plain && cfg.body.values[part].name.as_deref() == Some(base))?;
        let variables = self
            .held_by
            .get(&pointer)?
            .iter()
            .rev()
            .take(MOST_CANDIDATES);
        variables
            .map(|&(variable, _)| (variable, &cfg.body.variables[variable].name))
            .find_map(|(variable, name)| {
                let holds_it = self.meaning_of(name, cfg.loop_at(id).preheader)
                    == Some((variable, Some(pointer)));
                holds_it.then(|| format!("{name}->{member}"))
            })
    }

    /// An atom, then what its address is computed from.
    fn parts_of(&self, atom: ValueId) -> Vec<ValueId> {
        let cfg = self.cfg;
        let mut parts = vec![atom];
        for index in 0..MOST_PARTS_OF_AN_ADDRESS {
            let Some(&value) = parts.get(index) else {
                break;
            };
            match cfg.definition(value) {
                Definition::Arbitrary {
                    origin: Origin::Call(_),
                    ..
                } => parts.extend(self.arguments.get(&value).copied().unwrap_or_default()),
                Definition::Phi(_) => {}
                definition => parts.extend(
                    address_of(cfg, value)
                        .map_or_else(|| definition.operands(), |address| vec![address]),
                ),
            }
        }
        parts
    }

    /// The variable that a word means at the end of a block, and its value if that is certain.
    /// Scopes are not known, so of several with one name only an enclosing loop's counter is certain.
    fn meaning_of(&self, word: &str, block: BlockId) -> Option<(VariableId, Option<ValueId>)> {
        let cfg = self.cfg;
        let last_assigned = |variable: VariableId| {
            let above = self.assignments[variable]
                .iter()
                .filter(|entry| cfg.flow.dominates(*entry.0, block));
            above.map(|entry| (entry.1.1, variable)).max()
        };
        let namesakes = self.variables_named(word);
        let assigned: Vec<_> = namesakes
            .iter()
            .filter_map(|&variable| last_assigned(variable))
            .collect();
        let &(_, variable) = assigned.iter().max()?;
        let is_alone = assigned.len() == 1
            && namesakes
                .iter()
                .all(|&other| !self.assignments[other].is_empty());
        let is_counter = |value: &ValueId| {
            cfg.loop_of_variable(*value)
                .is_some_and(|id| cfg.forest.contains(id, block))
        };
        Some((
            variable,
            self.value_of(variable, block)
                .filter(|value| is_alone || is_counter(value)),
        ))
    }

    /// What a variable holds at the end of a block, whichever way control got there.
    fn value_of(&self, variable: VariableId, block: BlockId) -> Option<ValueId> {
        let assignments = &self.assignments[variable];
        if assignments.len() == 1 {
            return assignments.values().next()?.0;
        }
        let mut found: Option<ValueId> = None;
        let agrees = self.search_back(block, |block| {
            let (value, _) = *assignments.get(&block)?;
            Some(value.is_some_and(|value| *found.get_or_insert(value) == value))
        });
        found.filter(|_| agrees)
    }

    fn nothing_is_written_since(&self, atom: ValueId, block: BlockId) -> bool {
        self.search_back(block, |block| {
            let statements = self.cfg.body.blocks[block].statements.iter().rev();
            let mut since = statements.take_while(
                |statement| !matches!(statement, Statement::Define(value) if *value == atom),
            );
            let writes = since.any(|statement| match statement {
                Statement::Access(access) => access.writes,
                Statement::Call(call) => call.effects > Effects::Reads,
                _ => false,
            });
            (writes || block == self.cfg.block_of(atom)).then_some(!writes)
        })
    }

    /// Whether every way back from a block meets one of which `settles` says true.
    fn search_back(
        &self,
        block: BlockId,
        mut settles: impl FnMut(BlockId) -> Option<bool>,
    ) -> bool {
        let predecessors = &self.cfg.flow.predecessors;
        let (mut seen, mut pending) = (FxHashSet::from_iter([block]), vec![block]);
        while let Some(block) = pending.pop() {
            match settles(block) {
                Some(true) => {}
                None if !predecessors[block].is_empty() && seen.len() < MOST_BLOCKS_SEARCHED => {
                    pending.extend(
                        predecessors[block]
                            .iter()
                            .filter(|&&from| seen.insert(from)),
                    );
                }
                _ => return false,
            }
        }
        true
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
}

fn address_of(cfg: &Cfg, value: ValueId) -> Option<ValueId> {
    match *cfg.definition(value) {
        Definition::InitialMemory { address }
        | Definition::MemoryPhi { address, .. }
        | Definition::Arbitrary {
            origin: Origin::Load { address, .. },
            ..
        } => Some(address),
        _ => None,
    }
}

/// The words of a C expression that are not the names of members.
fn identifiers(expression: &str) -> impl Iterator<Item = &str> {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut start = 0;
    expression
        .split_inclusive(move |c| !is_in_word(c))
        .filter_map(move |piece| {
            let is_member = expression[..start].ends_with(['>', '.']);
            start += piece.len();
            Some(piece.trim_end_matches(|c| !is_in_word(c)))
                .filter(|word| !word.is_empty() && !is_member)
        })
}
