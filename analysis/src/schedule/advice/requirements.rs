//! The conditions of an `if`, in words and as tests in C.

use super::Words;
use crate::schedule::memory::{Condition, Site};
use crate::schedule::space::Space;
use looprank_cfg::numbers::var;
use looprank_cfg::program::{Definition, Local, Object, Signedness};
use looprank_linear::{Affine, Constraint, Rational, Var};

pub struct Requirement {
    pub text: String,
    /// An expression that can stand just before the loop, and is true only if the condition is.
    pub test: Option<String>,
}

pub fn requirements(
    space: &mut Space,
    sites: &[Site],
    conditions: &[Condition],
) -> Vec<Requirement> {
    let is_positive =
        |form: Affine| conditions.contains(&Condition::AtLeast(form, Affine::constant(1)));
    let needed = conditions.iter().filter(|condition| !matches!(condition, Condition::NonZero(form) if is_positive(form.clone()) || is_positive(-form)));
    needed
        .map(|condition| match condition {
            Condition::Apart(first, second) => apart(space, sites, [*first, *second]),
            Condition::NonZero(form) => comparison(space, form, "!=", &Affine::ZERO),
            Condition::AtLeast(left, right) => comparison(space, left, ">=", right),
        })
        .collect()
}

fn comparison(space: &Space, left: &Affine, relation: &str, right: &Affine) -> Requirement {
    let text = format!(
        "{} {relation} {}",
        spelled(space, left),
        spelled(space, right)
    );
    // In C, an unsigned operand would change the meaning of a negative one.
    let is_signed = |var: Var| {
        space.symbols[var]
            .value
            .is_some_and(|value| space.cfg.numbers.reading[value] == Signedness::Signed)
    };
    let is_plain = |var: Var| local(space, var).is_some() && is_signed(var);
    Requirement {
        test: left
            .vars()
            .chain(right.vars())
            .all(is_plain)
            .then(|| text.clone()),
        text: format!("`{text}`"),
    }
}

fn apart(space: &mut Space, sites: &[Site], pointers: [Var; 2]) -> Requirement {
    let names = pointers.map(|pointer| name(space, pointer));
    let test = overlap_test(space, sites, pointers);
    let roots = pointers.map(|pointer| space.subject.objects.roots(space.symbols[pointer].value?));
    let is_parameter = |pointer: &Var| {
        space.symbols[*pointer].value.is_some_and(|value| {
            // `restrict` says nothing against a pointer that is derived from the parameter.
            let is_shared = roots
                .iter()
                .flatten()
                .filter(|roots| roots.contains(&value))
                .count()
                > 1;
            matches!(
                space.cfg.definition(value),
                Definition::Parameter {
                    restrict: false,
                    ..
                }
            ) && !is_shared
        })
    };
    let is_written = |pointer: Var| {
        sites
            .iter()
            .any(|site| site.writes && base(space, site) == Some(pointer))
    };
    let parameter = pointers
        .into_iter()
        .filter(is_parameter)
        .max_by_key(|&pointer| is_written(pointer));
    let remedies: Vec<String> = (parameter
        .map(|pointer| format!("declare `{}` restrict", name(space, pointer)))
        .into_iter())
    .chain(test.iter().map(|test| format!("test `{test}`")))
    .collect();
    let remedies = if remedies.is_empty() {
        String::new()
    } else {
        format!(" ({})", remedies.join(", or "))
    };
    Requirement {
        text: format!("`{}` and `{}` do not overlap{remedies}", names[0], names[1]),
        test,
    }
}

fn base(space: &Space, site: &Site) -> Option<Var> {
    space.symbols.base_of(&site.extent.as_ref()?.address)
}

/// `x + n <= y || y + n <= x`.
fn overlap_test(space: &mut Space, sites: &[Site], pointers: [Var; 2]) -> Option<String> {
    let [first, second] = pointers.map(|pointer| reach(space, sites, pointer));
    let ends = [first?, second?];
    let space = &*space;
    let is_global = |pointer: Var| {
        let value = space.symbols[pointer]
            .value
            .map(|value| space.cfg.definition(value));
        let own = name(space, pointer);
        let is_identifier = own
            .chars()
            .all(|letter| letter.is_alphanumeric() || letter == '_');
        matches!(value, Some(Definition::Address(Object::Global(_))))
            && is_identifier
            && space
                .cfg
                .body
                .details
                .locals
                .iter()
                .all(|local| local.name != own)
    };
    let mut numbers = ends
        .iter()
        .flatten()
        .flat_map(Affine::vars)
        .flat_map(|var| space.symbols.factors(var));
    let is_named = pointers
        .iter()
        .all(|&pointer| local(space, pointer).is_some() || is_global(pointer));
    (is_named && numbers.all(|var| local(space, var).is_some())).then_some(())?;

    let [size, other_size] =
        pointers.map(|pointer| local(space, pointer).and_then(|local| local.element_size));
    let unit = size
        .filter(|&size| size > 0 && Some(size) == other_size)
        .map(|size| Rational::new(1, i128::from(size)));
    let unit = unit.filter(|unit| {
        ends.iter()
            .flatten()
            .all(|end| end.scaled(unit).is_integral())
    });
    let at = |side: usize, end: usize| {
        let (pointer, offset) = (name(space, pointers[side]), &ends[side][end]);
        let (pointer, offset) = match &unit {
            Some(unit) => (pointer, offset.scaled(unit)),
            None => (
                format!(
                    "(char *){}{pointer}",
                    if is_global(pointers[side]) { "&" } else { "" }
                ),
                offset.clone(),
            ),
        };
        // Term by term, so that the sum is made in pointers and cannot overflow an `int`.
        let terms = offset
            .terms()
            .iter()
            .map(|(var, factor)| (Some(*var), factor))
            .chain([(None, offset.constant_term())]);
        let mut terms: Vec<_> = terms.filter(|term| !term.1.is_zero()).collect();
        terms.sort_by_key(|term| term.1.is_negative());
        terms.into_iter().fold(pointer, |sum, (var, factor)| {
            let amount = match var.map(|var| (name(space, var), space.symbols.factors(var).len())) {
                None => factor.abs().to_string(),
                Some((name, 1)) if factor.abs().is_one() => name,
                Some((name, _)) if factor.abs().is_one() => format!("(long){name}"),
                Some((name, _)) => format!("{}L*{name}", factor.abs()),
            };
            format!(
                "{sum} {} {amount}",
                if factor.is_negative() { '-' } else { '+' }
            )
        })
    };
    Some(format!(
        "{} <= {} || {} <= {}",
        at(0, 1),
        at(1, 0),
        at(1, 1),
        at(0, 0)
    ))
}

/// The first byte that the loop touches through a pointer and the one after the last, as offsets.
fn reach(space: &mut Space, sites: &[Site], pointer: Var) -> Option<[Affine; 2]> {
    let own: Vec<&Site> = sites
        .iter()
        .filter(|site| base(space, site) == Some(pointer))
        .collect();
    let mut end = |is_upper: bool| {
        let each = own
            .iter()
            .map(|site| extreme(space, site, is_upper))
            .collect::<Option<Vec<_>>>()?;
        let body = space.cfg.loop_at(space.id).body_start;
        let outermost = each.iter().find(|&candidate| {
            let beyond = |other| {
                if is_upper {
                    Constraint::at_least(candidate, other)
                } else {
                    Constraint::at_most(candidate, other)
                }
            };
            space.proves(body, &each.iter().map(beyond).collect::<Vec<_>>())
        });
        Some(outermost? - Affine::var(pointer))
    };
    Some([end(false)?, end(true)?])
}

/// Puts in each counter's first or last value, from the innermost loop outwards.
fn extreme(space: &mut Space, site: &Site, is_upper: bool) -> Option<Affine> {
    let extent = site.extent.as_ref()?;
    let mut form = if is_upper {
        &extent.address + &extent.size
    } else {
        extent.address.clone()
    };
    for id in space.loops_around(site.block) {
        let (start, slope) = space.as_line(&form, id)?;
        let outwards = if is_upper { slope.clone() } else { -&slope };
        form = start;
        if !space.proves(site.block, &[Constraint::non_negative(-&outwards)]) {
            space
                .proves(site.block, &[Constraint::non_negative(outwards)])
                .then_some(())?;
            let trip = space.trip(id)?;
            let guard = trip.guards.iter().find(|guard| {
                guard.block != site.block && space.cfg.flow.dominates(guard.block, site.block)
            })?;
            let per_unit = slope.scaled(
                &guard
                    .pace
                    .as_constant()
                    .filter(|pace| pace.is_positive())?
                    .reciprocal(),
            );
            form += space
                .symbols
                .multiply(&per_unit, &guard.start)
                .filter(Affine::is_integral)?;
        }
    }
    Some(form)
}

/// The variable that holds a symbol just before the loop, if its name means nothing else.
fn local<'a>(space: &Space<'a>, symbol: Var) -> Option<&'a Local> {
    let (subject, value) = (space.subject, var(space.symbols[symbol].value?));
    let vocabulary = subject.names.at_entry(space.id, [value]);
    let name = vocabulary.names.get(&value)?;
    let words = Words {
        subject,
        id: space.id,
    };
    let mut namesakes = subject
        .cfg
        .body
        .details
        .locals
        .iter()
        .filter(|local| local.name == *name);
    let local = namesakes.next().filter(|_| namesakes.next().is_none())?;
    (!local.in_memory
        && !words.contains(local.declared)
        && local.writes.iter().all(|write| !words.contains(write.0)))
    .then_some(local)
}

fn name(space: &Space, symbol: Var) -> String {
    let factors = space.symbols.factors(symbol).into_iter().map(|factor| {
        let own = &space.symbols[factor];
        match (local(space, factor), own.value, &own.unwrapped) {
            (Some(local), ..) => local.name.clone(),
            (_, Some(value), _) => match *space.cfg.definition(value) {
                Definition::Address(Object::Global(global)) => {
                    space.subject.objects.program.globals[global].name.clone()
                }
                _ => space.subject.names.plain(var(value)),
            },
            (.., Some(form)) => form.as_var().map_or_else(
                || format!("({})", spelled(space, form)),
                |only| name(space, only),
            ),
            _ => "...".to_owned(),
        }
    });
    factors.collect::<Vec<_>>().join("*")
}

fn spelled(space: &Space, form: &Affine) -> String {
    form.display(|var| name(space, var))
}
