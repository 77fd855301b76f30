//! Bounds that are the length of a string.

use super::{Names, bound};
use crate::bounds::Limit;
use crate::termination::Scan;

use looprank_cfg::{Cfg, LoopId};
use looprank_linear::{Affine, Var};
use looprank_report::Bound;

pub fn at_entry(cfg: &Cfg, names: &Names, id: LoopId, scan: &Scan) -> Option<Bound> {
    let vocabulary = names.at_entry(id, scan.start.vars());
    let start = scan
        .start
        .substitute(|atom| vocabulary.rewrites.get(&atom).cloned());
    let is_named = start
        .vars()
        .all(|symbol| vocabulary.names.contains_key(&symbol));
    let name = |symbol: Var| names.on_entry(&vocabulary, symbol);
    is_named.then(|| with_length(cfg, scan, &start, &name))?
}

pub fn over_inputs(cfg: &Cfg, names: &Names, scan: &Scan) -> Option<Bound> {
    with_length(cfg, scan, &scan.start, &|input| names.input(input))
}

/// `None` unless the start can be written as a pointer plus an integer.
fn with_length(
    cfg: &Cfg,
    scan: &Scan,
    start: &Affine,
    name: &dyn Fn(Var) -> String,
) -> Option<Bound> {
    let pointer = start.vars().find(|&symbol| cfg.is_pointer(symbol))?;
    let offset = start - &Affine::var(pointer);
    if offset.vars().any(|symbol| cfg.is_pointer(symbol)) || !offset.is_integral() {
        return None;
    }
    let added = match offset.display(name) {
        _ if offset.is_zero() => String::new(),
        text => match text.strip_prefix('-') {
            Some(rest) => format!(" - {rest}"),
            None => format!(" + {text}"),
        },
    };
    let length = format!("strlen({}{added})", name(pointer));
    let limit = Limit::of_formula(scan.count.clone());
    Some(bound(&limit, &|_| length.clone()))
}
