//! A step that is chosen before the loop, as in `d = x < end ? 1 : -1`, makes it one loop for each
//! choice. The phases then tell which of the paths each entry can take.

use super::{LoopSystem, Path};
use looprank_cfg::State;
use looprank_linear::{Affine, Constraint, Rational, Var};

const MOST_PATHS: usize = 12;

pub(super) fn split_by_chosen_step(system: &mut LoopSystem, entries: &[State]) {
    let updates = system.paths.iter().flat_map(|path| &path.next);
    let chosen = updates
        .flat_map(Affine::vars)
        .filter(|&atom| system.position(atom).is_none())
        .find_map(|atom| Some((atom, choices_of(atom, entries)?)));
    let Some((step, choices)) = chosen else {
        return;
    };
    if choices.len() * system.paths.len() > MOST_PATHS {
        return;
    }
    let with_choice = |path: &Path, choice: &Rational| {
        let (mut guard, choice) = (path.guard.clone(), Affine::constant(choice.clone()));
        guard
            .constraints
            .extend(Constraint::equal(&Affine::var(step), &choice).inequalities());
        let fill_in =
            |form: &Affine| form.substitute(|atom| (atom == step).then(|| choice.clone()));
        Path {
            guard,
            next: path.next.iter().map(fill_in).collect(),
        }
    };
    let paths = system.paths.iter();
    system.paths = paths
        .flat_map(|path| choices.iter().map(move |choice| with_choice(path, choice)))
        .collect();
}

/// The constants that an atom has on entry, if they go in both directions.
fn choices_of(atom: Var, entries: &[State]) -> Option<Vec<Rational>> {
    let constant = |entry: &State| entry.binding(atom)?.as_constant().cloned();
    let mut choices: Vec<Rational> = entries.iter().map(constant).collect::<Option<_>>()?;
    choices.sort();
    choices.dedup();
    (choices.first()?.is_negative() && choices.last()?.is_positive()).then_some(choices)
}
