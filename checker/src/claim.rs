//! What can be claimed, and the implications that each claim comes down to.

use std::collections::BTreeSet;
use std::fmt;

use dashu_ratio::RBig;
use serde::{Deserialize, Serialize};

use crate::recurrence::Recurrence;
use crate::{Constraint, Domain, Form, Rejection, Values, Witness, ensure, nth};

/// A multipath linear-constraint loop. `x'` is the next value of variable `x`; any other name is local to its path.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Loop {
    pub variables: Vec<String>,
    pub paths: Vec<Vec<Constraint>>,
}

/// A definition of lexicographic ranking function. In each, a transition is ranked by a component that is
/// non-negative there and drops by at least 1, while no earlier component grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Class {
    /// All transitions of a path are ranked by the same component.
    Bms,
    /// As BMS, and every component is non-negative on every path.
    Adfg,
    /// Each transition may have its own component, and the earlier ones are non-negative there too.
    Bg,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Claim {
    /// The loop ends, by this function. `ranked_by` gives each path's component (for BG, the last that it needs),
    /// or none for a path without transitions.
    Ranking {
        r#loop: Loop,
        class: Class,
        components: Vec<Form>,
        ranked_by: Vec<Option<usize>>,
    },
    /// The loop ends, by a BMS function whose components are nested multiphase functions: on the paths that one
    /// ranks, each phase drops by at least 1 less the phase before it, and the last is non-negative.
    Multiphase {
        r#loop: Loop,
        components: Vec<Vec<Form>>,
        ranked_by: Vec<Option<usize>>,
    },
    /// The loop has no function of this class, or none with at most `max_dimension` components.
    NoRanking {
        r#loop: Loop,
        class: Class,
        max_dimension: Option<usize>,
        witness: Witness,
    },
    /// Each entry implies the invariant, and each path keeps it.
    Invariant {
        r#loop: Loop,
        entries: Vec<Vec<Constraint>>,
        invariant: Vec<Constraint>,
    },
    Implication {
        premises: Vec<Constraint>,
        conclusions: Vec<Constraint>,
    },
    Recurrence(Recurrence),
}

/// Forms that must be non-negative wherever the premises hold, each with what that means.
#[derive(Clone, Debug)]
pub struct Obligation {
    pub subject: String,
    pub premises: Vec<Constraint>,
    pub goals: Vec<(String, Form)>,
}

fn primed(form: &Form) -> Form {
    form.substitute(|name| Form::variable(format!("{name}'")))
}

fn drop_of(form: &Form) -> Form {
    form.clone().minus(&primed(form))
}

pub(crate) fn goals_of(
    constraints: &[Constraint],
    purpose: &str,
    map: impl Fn(&Form) -> Form,
) -> Vec<(String, Form)> {
    let halves = constraints
        .iter()
        .flat_map(|c| c.halves().map(move |half| (c, half)));
    halves
        .map(|(constraint, half)| (format!("`{constraint}` {purpose}"), map(&half)))
        .collect()
}

impl Loop {
    /// Checks that the variables are distinct and unprimed, and that `forms` speak of nothing else.
    fn check_state<'a>(&self, forms: impl IntoIterator<Item = &'a Form>) -> Result<(), Rejection> {
        let mut names = BTreeSet::new();
        for name in &self.variables {
            ensure!(
                !name.contains('\'') && names.insert(name),
                "variable `{name}` is primed or repeated"
            );
        }
        for name in forms.into_iter().flat_map(|form| form.terms().keys()) {
            ensure!(
                names.contains(name),
                "`{name}` is not a variable of the loop"
            );
        }
        Ok(())
    }

    /// An obligation for each path. It has goals only for an empty one; the others come with their components.
    fn ranked_paths<'a, T>(
        &self,
        components: &'a [T],
        ranked_by: &[Option<usize>],
    ) -> Result<Vec<(Obligation, &'a [T])>, Rejection> {
        ensure!(
            ranked_by.len() == self.paths.len(),
            "`ranked_by` does not have one entry for each path"
        );
        let mut paths = Vec::new();
        for ((number, path), rank) in (1..).zip(&self.paths).zip(ranked_by) {
            let mut obligation = Obligation {
                subject: format!("path {number}"),
                premises: path.clone(),
                goals: Vec::new(),
            };
            match *rank {
                Some(rank) => drop(nth(components, rank, "component")?),
                None => obligation
                    .goals
                    .push(("it has no transition".into(), Form::default().plus(-1))),
            }
            paths.push((obligation, &components[..rank.unwrap_or(0)]));
        }
        Ok(paths)
    }
}

fn non_negative(number: usize, component: &Form) -> (String, Form) {
    (
        format!("component {number} is non-negative"),
        component.clone(),
    )
}

fn descends(number: usize, component: &Form, ranks: bool) -> (String, Form) {
    match ranks {
        true => (
            format!("component {number} drops by at least 1"),
            drop_of(component).plus(-1),
        ),
        false => (
            format!("component {number} does not grow"),
            drop_of(component),
        ),
    }
}

/// The BMS conditions for one path, which the last of `components` ranks. A plain component is a single phase.
fn bms_goals<P: AsRef<[Form]>>(components: &[P]) -> Vec<(String, Form)> {
    let mut goals = Vec::new();
    for (number, phases) in (1..).zip(components) {
        let ranks = number == components.len();
        let mut previous = &Form::default();
        for phase in phases.as_ref() {
            let (purpose, goal) = descends(number, phase, ranks);
            goals.push((
                purpose,
                if ranks {
                    goal.plus_multiple(&RBig::ONE, previous)
                } else {
                    goal
                },
            ));
            previous = phase;
        }
        goals.extend(ranks.then(|| non_negative(number, previous)));
    }
    goals
}

/// The BG conditions for one path. Each component must hold where no earlier one drops by 1. That region is not
/// closed, so it is taken to be where they drop by at most 1, or by at most 0 when drops are integers.
fn bg_obligations(mut region: Obligation, components: &[Form], domain: Domain) -> Vec<Obligation> {
    let mut obligations = vec![region.clone()];
    for (number, component) in (1..).zip(components) {
        region.goals = vec![
            descends(number, component, number == components.len()),
            non_negative(number, component),
        ];
        obligations.push(region.clone());
        let is_whole = domain == Domain::Integers && component.has_integer_coefficients();
        region.premises.push(Constraint::non_negative(
            drop_of(component).negated().plus(i32::from(!is_whole)),
        ));
    }
    obligations
}

impl Claim {
    /// Checks what needs no derivation, and lists the implications that are left. The claim is true if they are.
    pub fn obligations(&self, domain: Domain) -> Result<Vec<Obligation>, Rejection> {
        let mut obligations = Vec::new();
        match self {
            Claim::Ranking {
                r#loop,
                class,
                components,
                ranked_by,
            } => {
                r#loop.check_state(components)?;
                for (mut path, used) in r#loop.ranked_paths(components, ranked_by)? {
                    if *class == Class::Bg {
                        obligations.extend(bg_obligations(path, used, domain));
                        continue;
                    }
                    path.goals.extend(bms_goals(
                        &used.iter().map(std::slice::from_ref).collect::<Vec<_>>(),
                    ));
                    if *class == Class::Adfg && !used.is_empty() {
                        let others = (1..)
                            .zip(components)
                            .filter(|(number, _)| *number != used.len());
                        path.goals.extend(
                            others.map(|(number, component)| non_negative(number, component)),
                        );
                    }
                    obligations.push(path);
                }
            }
            Claim::Multiphase {
                r#loop,
                components,
                ranked_by,
            } => {
                r#loop.check_state(components.iter().flatten())?;
                ensure!(
                    components.iter().all(|phases| !phases.is_empty()),
                    "a component has no phase"
                );
                for (mut path, used) in r#loop.ranked_paths(components, ranked_by)? {
                    path.goals.extend(bms_goals(used));
                    obligations.push(path);
                }
            }
            Claim::NoRanking {
                r#loop,
                class,
                max_dimension,
                witness,
            } => {
                r#loop.check_state([])?;
                witness.check(r#loop, domain, *class, *max_dimension)?;
            }
            Claim::Invariant {
                r#loop,
                entries,
                invariant,
            } => {
                r#loop.check_state(invariant.iter().map(|c| &c.form))?;
                obligations.extend((1..).zip(entries).map(|(number, entry)| Obligation {
                    subject: format!("entry {number}"),
                    premises: entry.clone(),
                    goals: goals_of(invariant, "holds", Form::clone),
                }));
                obligations.extend((1..).zip(&r#loop.paths).map(|(number, path)| Obligation {
                    subject: format!("path {number}"),
                    premises: [&path[..], invariant].concat(),
                    goals: goals_of(invariant, "is kept", primed),
                }));
            }
            Claim::Implication {
                premises,
                conclusions,
            } => obligations.push(Obligation {
                subject: "the implication".into(),
                premises: premises.clone(),
                goals: goals_of(conclusions, "follows", Form::clone),
            }),
            Claim::Recurrence(recurrence) => return recurrence.obligations(domain),
        }
        Ok(obligations)
    }
}

pub(crate) fn check_point(
    point: &Values,
    constraints: &[Constraint],
    domain: Domain,
) -> Result<(), Rejection> {
    let in_domain = domain == Domain::Rationals || point.values().all(|value| value.0.is_int());
    ensure!(in_domain, "the point is not an integer point");
    for constraint in constraints {
        ensure!(
            constraint.accepts(constraint.form.at(point)),
            "the point violates `{constraint}`"
        );
    }
    Ok(())
}

impl fmt::Display for Class {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Class::Bms => "BMS",
            Class::Adfg => "ADFG",
            Class::Bg => "BG",
        })
    }
}

/// The claim in a few words.
impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
            items
                .into_iter()
                .map(|item| item.to_string())
                .collect::<Vec<_>>()
                .join(", ")
        }
        match self {
            Claim::Ranking {
                class, components, ..
            } => write!(
                out,
                "<{}> is a ranking function ({class})",
                list(components)
            ),
            Claim::Multiphase { components, .. } => {
                let nested = components
                    .iter()
                    .map(|phases| format!("[{}]", list(phases)));
                write!(out, "<{}> is a multiphase ranking function", list(nested))
            }
            Claim::NoRanking {
                class,
                max_dimension: None,
                ..
            } => write!(out, "there is no {class} ranking function"),
            Claim::NoRanking {
                class,
                max_dimension: Some(most),
                ..
            } => {
                write!(
                    out,
                    "there is no {class} ranking function of dimension {most} or less"
                )
            }
            Claim::Invariant { invariant, .. } => {
                write!(out, "{{{}}} is an invariant", list(invariant))
            }
            Claim::Implication { conclusions, .. } => {
                write!(out, "the premises imply {{{}}}", list(conclusions))
            }
            Claim::Recurrence(_) => out.write_str("no run from the point leaves the loop"),
        }
    }
}
