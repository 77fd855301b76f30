//! Invariants by guessing and weeding (Flanagan and Leino's Houdini).
//!
//! Each *template* is a linear form with a few possible lower limits that hold on entry. All are
//! assumed at their strongest; one that some path fails to keep falls to its next limit, or goes.
//! What is left when nothing changes is inductive. The templates are the variables, the guards,
//! the distance from the initial values, and the ratios in which pairs of variables move.

use super::{LoopSystem, Probe, least_over};
use looprank_cfg::numbers::Ranges;

use looprank_cfg::{Summary, Walker};
use looprank_linear::{Affine, Constraint, Exhausted, Optimum, Rational};

const MOST_GUARD_TEMPLATES: usize = 16;
const MOST_VARIABLES_PAIRED: usize = 6;

struct Candidate {
    form: Affine,
    /// Ascending, so the last is the strongest.
    limits: Vec<Rational>,
}

impl Candidate {
    fn strongest(&self) -> Option<Constraint> {
        self.limits
            .last()
            .map(|limit| Constraint::non_negative(self.form.plus(-limit)))
    }
}

pub(super) fn infer(walker: Walker, system: &LoopSystem) -> Result<Summary, Exhausted> {
    let on_paths = |ranges| -> Vec<Probe> {
        system
            .paths
            .iter()
            .map(|path| system.probe(walker, &path.guard, ranges))
            .collect()
    };
    let mut natural = on_paths(Ranges::Natural);
    let templates = absolute_templates(walker, system);
    let mut candidates = relative_candidates(system);
    let mut entries = [Ranges::Natural, Ranges::Machine].map(|ranges| {
        system
            .entries
            .iter()
            .map(|entry| entry.probe(walker, ranges))
            .collect::<Vec<_>>()
    });
    for form in &templates {
        // The sign of an address would hold by the range of its type.
        let is_address = form.as_var().is_some_and(|var| walker.cfg.is_pointer(var));
        let signs = if is_address {
            &[][..]
        } else {
            &[Rational::ZERO, Rational::ONE]
        };
        candidates.push(with_limits(
            system,
            form,
            signs,
            &mut entries,
            &mut natural,
        )?);
    }
    // An invariant becomes a reason why the loop ends, so it may owe nothing to overflow.
    weed(system, &mut candidates, &mut on_paths(Ranges::Typed))?;

    let mut so_far = system.given.probe(walker, Ranges::Natural);
    let mut summary = Summary::default();
    for constraint in candidates
        .iter()
        .filter_map(Candidate::strongest)
        .chain(system.summary.invariant.iter().cloned())
    {
        if summary.invariant.contains(&constraint) {
            continue;
        }
        // A limit on one variable is kept even if the entry implies it: outer loops lack the entry.
        if constraint.vars().len() == 1 || !so_far.implies(&constraint.form)? {
            so_far.add_all([&constraint]);
            summary.invariant.push(constraint);
        }
    }
    natural
        .iter_mut()
        .for_each(|probe| probe.add_all(&summary.invariant));
    summary.after_first = after_first_pass(system, &templates, &mut natural, &mut so_far)?;
    summary.once_set = ceiling_once_set(system, &mut natural, &mut so_far)?
        .into_iter()
        .collect();
    Ok(summary)
}

fn absolute_templates(walker: Walker, system: &LoopSystem) -> Vec<Affine> {
    let is_usable = |form: &Affine| {
        system.mentions_variable(form) && !form.vars().any(|var| system.is_local(walker.cfg, var))
    };
    let mut templates: Vec<Affine> = Vec::new();
    let mut add = |form: Affine, most: usize| {
        let form = form.linear_part().primitive();
        if templates.len() < most && is_usable(&form) && !templates.contains(&form) {
            templates.push(form);
        }
    };
    let most = 2 * system.variables.len() + MOST_GUARD_TEMPLATES;
    for variable in &system.variables {
        add(Affine::var(variable.current), most);
        add(-Affine::var(variable.current), most);
    }
    for constraint in system.paths.iter().flat_map(|path| &path.guard.constraints) {
        add(constraint.form.clone(), most);
    }
    // A variable that is reset to some form may stay on one side of it.
    for (variable, next) in system
        .paths
        .iter()
        .flat_map(|path| system.variables.iter().zip(&path.next))
    {
        if !next.mentions(variable.current) {
            add(next - &Affine::var(variable.current), most);
            add(&Affine::var(variable.current) - next, most);
        }
    }
    templates
}

/// Forms that are 0 on entry.
fn relative_candidates(system: &LoopSystem) -> Vec<Candidate> {
    let moved: Vec<Affine> = system
        .variables
        .iter()
        .map(|v| &Affine::var(v.current) - &v.initial)
        .collect();
    let mut forms: Vec<Affine> = moved.clone();
    for (index, x) in moved.iter().enumerate().take(MOST_VARIABLES_PAIRED) {
        for y in &moved[..index] {
            for path in &system.paths {
                let [dx, dy] = [x, y].map(|form| system.change(path, form));
                match (dx.as_constant(), dy.as_constant()) {
                    (Some(dx), Some(dy))
                        if dx.is_zero() || dy.is_zero() || path.guard.wrapped_bits.is_some() => {}
                    (Some(dx), Some(dy)) => forms.push(&x.scaled(dy) - &y.scaled(dx)),
                    _ => forms.extend([x + y, x - y]),
                }
            }
        }
    }
    let mut both_ways: Vec<Affine> = Vec::new();
    for form in forms
        .iter()
        .flat_map(|form| [form.primitive(), -form.primitive()])
    {
        let plainly_falls = |path: &super::Path| {
            path.guard.wrapped_bits.is_none()
                && system
                    .change(path, &form)
                    .as_constant()
                    .is_some_and(Rational::is_negative)
        };
        let is_hopeless = form.vars().len() > 2 && system.paths.iter().any(plainly_falls)
            || system.paths.iter().all(plainly_falls);
        if !is_hopeless && !both_ways.contains(&form) {
            both_ways.push(form);
        }
    }
    both_ways
        .into_iter()
        .map(|form| Candidate {
            form,
            limits: vec![Rational::ZERO],
        })
        .collect()
}

/// The limits worth trying are the least value on entry, the least that each path leaves, and the
/// sign. They are found without the ranges of types, and checked against the entry with them.
fn with_limits(
    system: &LoopSystem,
    form: &Affine,
    signs: &[Rational],
    [natural_entries, machine_entries]: &mut [Vec<Probe>; 2],
    paths: &mut [Probe],
) -> Result<Candidate, Exhausted> {
    let initial = system.at_entry(form);
    let mut limits = Vec::new();
    if let Some(on_entry) = least_over(machine_entries, |_| initial.clone())? {
        limits.extend(least_over(natural_entries, |_| initial.clone())?);
        limits.extend(signs.iter().cloned());
        for (path, probe) in system.paths.iter().zip(paths) {
            if !system.change(path, form).is_zero() {
                limits.extend(probe.minimum(&system.after(path, form))?.finite());
            }
        }
        limits.retain(|limit| *limit <= on_entry);
        limits.sort();
        limits.dedup();
    }
    Ok(Candidate {
        form: form.clone(),
        limits,
    })
}

fn weed(
    system: &LoopSystem,
    candidates: &mut [Candidate],
    paths: &mut [Probe],
) -> Result<(), Exhausted> {
    let mut paths_passed = 0;
    for index in (0..paths.len()).cycle() {
        let path = &system.paths[index];
        let assumed: Vec<Constraint> = candidates.iter().filter_map(Candidate::strongest).collect();
        let weakened = paths[index].supposing(&assumed, |probe| {
            let mut weakened = false;
            for candidate in candidates
                .iter_mut()
                .filter(|candidate| !candidate.limits.is_empty())
            {
                if system
                    .change(path, &candidate.form)
                    .as_constant()
                    .is_some_and(|change| !change.is_negative())
                {
                    continue;
                }
                let before = candidate.limits.len();
                match probe.minimum(&system.after(path, &candidate.form))? {
                    Optimum::Finite(least) => candidate.limits.retain(|limit| *limit <= least),
                    Optimum::Unbounded => candidate.limits.clear(),
                    Optimum::Infeasible => break,
                }
                weakened |= candidate.limits.len() < before;
            }
            Ok(weakened)
        })?;
        paths_passed = if weakened { 0 } else { paths_passed + 1 };
        if paths_passed == paths.len() {
            break;
        }
    }
    Ok(())
}

/// Limits that every path leaves behind but the entry need not meet, such as `i <= n` for `i < n`.
fn after_first_pass(
    system: &LoopSystem,
    templates: &[Affine],
    paths: &mut [Probe],
    invariant: &mut Probe,
) -> Result<Vec<Constraint>, Exhausted> {
    let mut found = Vec::new();
    let falls = |form: &&Affine| system.step(form).is_none_or(|step| step.is_negative());
    for form in templates.iter().filter(falls) {
        if let Some(least) = least_over(paths, |index| system.after(&system.paths[index], form))? {
            let constraint = Constraint::non_negative(form.plus(-least));
            if !invariant.implies(&constraint.form)? {
                invariant.add_all([&constraint]);
                found.push(constraint);
            }
        }
    }
    Ok(found)
}

/// For a variable that some paths keep and the others set to something small, as in
/// `if (i + 1 >= k && i < 4) k = i + 2`. Each such fact doubles the paths around it, so there is one.
fn ceiling_once_set(
    system: &LoopSystem,
    paths: &mut [Probe],
    invariant: &mut Probe,
) -> Result<Option<Constraint>, Exhausted> {
    'variables: for (index, variable) in system.variables.iter().enumerate() {
        let is_kept = |path: &super::Path| path.next[index].as_var() == Some(variable.current);
        if !system.paths.iter().any(is_kept) {
            continue;
        }
        let mut highest: Option<Rational> = None;
        for (path, probe) in system
            .paths
            .iter()
            .zip(&mut *paths)
            .filter(|pair| !is_kept(pair.0))
        {
            let next = &path.next[index];
            if next.mentions(variable.current) || path.guard.wrapped_bits.is_some() {
                continue 'variables;
            }
            let Some(least) = probe.minimum(&-next)?.finite() else {
                continue 'variables;
            };
            highest = highest.max(Some(-least));
        }
        let room = highest.map(|highest| (-Affine::var(variable.current)).plus(highest));
        if let Some(room) = room
            && !invariant.implies(&room)?
        {
            return Ok(Some(Constraint::non_negative(room)));
        }
    }
    Ok(None)
}
