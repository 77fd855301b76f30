//! Why a loop was not proven, in terms that its author can act on.

use super::names::Names;
use crate::function::Reason;
use crate::system::LoopSystem;
use crate::termination::Attempt;
use looprank_cfg::numbers::var;
use looprank_cfg::program::{Definition, Origin, Program, Type, ValueId};
use looprank_cfg::{Cfg, LoopId};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

const MOST_ATOMS_EXAMINED: usize = 200;

pub fn why_unknown(
    program: &Program,
    cfg: &Cfg,
    names: &Names,
    id: LoopId,
    attempt: &Attempt,
) -> Reason {
    let this = cfg.loop_at(id);
    if this.exiting.is_empty() {
        return Reason::new("no-exit", "it has no exit");
    }
    if attempt.ran_out_of_budget {
        return Reason::new(
            "budget",
            "the work budget ran out; `--effort deep` has a larger one",
        );
    }
    let on_every_pass = this
        .exiting
        .iter()
        .find(|&&block| cfg.flow.dominates(block, this.latch));
    let tested = atoms_behind(
        cfg,
        id,
        cfg.branch_atoms(*on_every_pass.unwrap_or(&this.exiting[0])),
    );
    let variables = tested.iter().filter(|&&atom| {
        cfg.loop_of_variable(atom) == Some(id) && cfg.body.values[atom].name.is_some()
    });
    let variables = Vec::from_iter(BTreeSet::from_iter(
        variables
            .take(3)
            .map(|&atom| format!("`{}`", names.plain(var(atom)))),
    ));
    let variables = (!variables.is_empty()).then(|| variables.join(" or "));

    let of_source = || {
        tested.iter().find_map(|&atom| {
            of_arbitrary_value(program, cfg, id, link_behind(cfg, id, atom).unwrap_or(atom))
        })
    };
    let of_paths = || of_arithmetic(attempt.system.as_ref()?, variables.as_deref());
    let reason = if attempt.conditional.is_some() {
        of_paths()
    } else {
        of_source().or_else(of_paths)
    };
    reason.unwrap_or_else(|| match &variables {
        Some(variables) => Reason::new(
            "no-ranking",
            format!("nothing shows that {variables} moves towards the exit on every iteration"),
        ),
        None => Reason::new(
            "no-ranking",
            "nothing that the exits test moves towards them on every iteration",
        ),
    })
}

/// The atoms of the loop that some depend on, nearest first.
fn atoms_behind(cfg: &Cfg, id: LoopId, seeds: Vec<ValueId>) -> Vec<ValueId> {
    let mut seen = FxHashSet::default();
    let mut is_new = |atom: &ValueId| cfg.is_inside(*atom, id) && seen.insert(*atom);
    let mut atoms: Vec<ValueId> = seeds.into_iter().filter(&mut is_new).collect();
    for index in 0..MOST_ATOMS_EXAMINED {
        let Some(&atom) = atoms.get(index) else { break };
        atoms.extend(cfg.sources(atom).into_iter().filter(&mut is_new));
    }
    atoms
}

/// The `p->left` that takes `while (p->kind == SUM) p = p->left` from one tested node to the next.
fn link_behind(cfg: &Cfg, id: LoopId, tested: ValueId) -> Option<ValueId> {
    let address_of = |value: ValueId| match *cfg.definition(value) {
        Definition::Arbitrary {
            origin: Origin::Load { address, .. },
            ..
        } => Some(address),
        _ => None,
    };
    let is_pointer = |value: ValueId| matches!(cfg.body.values[value].ty, Type::Pointer(_));
    let mut parts = cfg
        .numbers
        .atoms(address_of(tested).filter(|_| !is_pointer(tested))?);
    let node = parts.find(|&part| is_pointer(part) && cfg.loop_of_variable(part) == Some(id))?;
    let is_link = |&source: &ValueId| {
        is_pointer(source)
            && address_of(source)
                .is_some_and(|address| cfg.numbers.atoms(address).any(|part| part == node))
    };
    atoms_behind(cfg, id, vec![node]).into_iter().find(is_link)
}

fn of_arbitrary_value(program: &Program, cfg: &Cfg, id: LoopId, atom: ValueId) -> Option<Reason> {
    let value = &cfg.body.values[atom];
    let Definition::Arbitrary { origin, .. } = &value.definition else {
        return None;
    };
    let memory = value
        .name
        .as_ref()
        .map_or("a value in memory".to_owned(), |name| format!("`{name}`"));
    let (cause, subject) = match origin {
        Origin::Load {
            address,
            clobbered_by,
        } => {
            let moves = cfg
                .numbers
                .atoms(*address)
                .any(|part| cfg.is_inside(part, id));
            let cause = match value.ty {
                _ if !moves => "memory-changed",
                Type::Pointer(_) => "linked-structure",
                _ => "memory-read",
            };
            match clobbered_by {
                Some(writer) if !moves => (cause, format!("{memory}, which {writer} may change")),
                _ => (
                    cause,
                    format!("{memory}, which is read anew on each iteration"),
                ),
            }
        }
        Origin::Volatile { .. } => (
            "volatile",
            format!("{memory}, which is volatile or atomic and can change at any time"),
        ),
        Origin::Call(Some(callee)) => (
            "call-result",
            format!("what `{}` returns", program.functions[*callee].name),
        ),
        Origin::Call(None) => (
            "call-result",
            "the result of a call through a pointer".to_owned(),
        ),
        Origin::Allocation { .. } => ("call-result", "the result of an allocation".to_owned()),
        Origin::Float { .. } => (
            "floating-point",
            "floating-point values; an integer counter would bound it".to_owned(),
        ),
        Origin::Unmodelled { operation, .. } => (
            "unmodelled",
            format!("`{operation}`, which is not modelled"),
        ),
        Origin::Uninitialised => return None,
    };
    Some(Reason::new(cause, format!("the exit depends on {subject}")))
}

fn of_arithmetic(system: &LoopSystem, variables: Option<&str>) -> Option<Reason> {
    if system.paths.iter().any(|path| system.stalls(path)) {
        let text = match variables {
            Some(variables) => format!("an iteration can leave {variables} unchanged"),
            None => "the loop changes nothing that its exit tests".to_owned(),
        };
        return Some(Reason::new("no-progress", text));
    }
    let wraps = system
        .paths
        .iter()
        .any(|path| path.guard.wrapped_bits.is_some());
    wraps.then(|| {
        Reason::new(
            "wrap-around",
            format!(
                "{} may wrap around and miss the exit",
                variables.unwrap_or("a counter")
            ),
        )
    })
}
