//! Whether one loop's iterations are independent.

use super::advice::{self, Words};
use super::memory::{Condition, Dependences, Site, Source, Survey};
use super::scalars::{self, Role, Scalar};
use super::space::{Space, Suppositions};
use super::time::{self, Level, Time};
use super::{Finding, Subject};
use looprank_cfg::LoopId;
use looprank_linear::{Affine, Budget, Constraint};
use looprank_report::{Parallel, Reduction, Schedule};

const MOST_BLOCKS: usize = 600;
/// Each variable that turns out to wrap around costs a new start.
const MOST_RESTARTS: usize = 8;

/// A loop without a known obstacle, or with all that could be learned of its obstacles.
pub struct Study<'a> {
    pub scalars: Vec<Scalar>,
    pub survey: Survey<'a>,
    pub dependences: Dependences,
}

pub fn judge(subject: &Subject, id: LoopId) -> Finding {
    let (finding, may_wrap) = judge_supposing(subject, id, false);
    if finding.schedule.parallel != Parallel::Unknown || !may_wrap {
        return finding;
    }
    let (mut hopeful, _) = judge_supposing(subject, id, true);
    if !matches!(hopeful.schedule.parallel, Parallel::Yes | Parallel::If) {
        return finding;
    }
    hopeful
        .schedule
        .requires
        .push("its arithmetic does not wrap around".to_owned());
    let schedule = Schedule {
        parallel: Parallel::If,
        openmp: None,
        time: None,
        counters: Vec::new(),
        note: None,
        ..hopeful.schedule
    };
    Finding {
        schedule,
        ..Finding::default()
    }
}

/// Also whether any arithmetic could not be shown not to wrap around.
fn judge_supposing(subject: &Subject, id: LoopId, nothing_wraps: bool) -> (Finding, bool) {
    let budget = Budget::new(subject.units);
    let mut suppositions = Suppositions {
        nothing_wraps,
        wrapping: Vec::new(),
    };
    while suppositions.wrapping.len() < MOST_RESTARTS
        && subject.cfg.loop_at(id).blocks.len() <= MOST_BLOCKS
    {
        let mut space = Space::new(subject, id, suppositions.clone(), &budget);
        let finding = decide(&mut space);
        match space.wrapping_variable() {
            Some(variable) => suppositions.wrapping.push(variable),
            None => return (finding, space.may_wrap),
        }
    }
    (Finding::unknown("it is too large to analyse"), false)
}

fn decide(space: &mut Space) -> Finding {
    let (subject, id) = (space.subject, space.id);
    let words = Words { subject, id };
    let scalars = scalars::of(space, id);
    let mut schedule = Schedule::default();
    let is_counted = space.trip(id).is_some();
    if can_repeat(space) {
        let carried = scalars
            .iter()
            .filter(|scalar| scalar.role == Role::Recurrence);
        schedule.carried = carried
            .map(|scalar| words.carried_scalar(scalar.value))
            .collect();
    }
    if let Some(first) = schedule.carried.first() {
        (schedule.parallel, schedule.reason) = (
            Parallel::No,
            Some(format!(
                "`{}` carries a value from one iteration to the next",
                first.from.expr
            )),
        );
    }
    let wrapping = scalars.iter().find(|scalar| scalar.role == Role::Wrapping);
    let wrapping =
        wrapping.map(|scalar| format!("`{}` may wrap around", words.variable(scalar.value)));
    if !is_counted {
        return stopped(schedule, wrapping.unwrap_or_else(|| words.why_uncounted()));
    }
    let survey = Survey::of(space);
    if let Some(&source) = survey.ordered.first() {
        return stopped(schedule, words.ordered(source));
    }
    if space.wrapping_variable().is_some() {
        return Finding::default();
    }
    let Ok(dependences) = Dependences::of(space, &survey.sites) else {
        return stopped(schedule, "its accesses are too many to compare".to_owned());
    };
    let sites = &survey.sites;
    if let (Some(first), None) = (dependences.carried.first(), &schedule.reason) {
        (schedule.parallel, schedule.reason) = (
            Parallel::No,
            Some(words.conflict(&sites[first.from], &sites[first.to])),
        );
    }
    for dependence in dependences
        .carried
        .iter()
        .map(|carried| words.carried(sites, carried))
    {
        if !schedule.carried.contains(&dependence) {
            schedule.carried.push(dependence);
        }
    }
    let doubt = scalars.iter().find_map(|scalar| match scalar.role {
        Role::SomeLastValue => Some(format!(
            "`{}` keeps the value of the last iteration that assigns it",
            words.variable(scalar.value)
        )),
        Role::Recurrence => Some(format!(
            "`{}` may carry a value from one iteration to the next",
            words.variable(scalar.value)
        )),
        _ => None,
    });
    let doubt = wrapping.or(doubt).or_else(|| {
        dependences
            .doubt
            .map(|(from, to)| words.doubt(&sites[from], &sites[to]))
    });
    schedule.reason = schedule.reason.or(doubt);

    let mut finding = Finding {
        schedule,
        ..Finding::default()
    };
    let mut study = Study {
        scalars,
        survey,
        dependences,
    };
    if finding.schedule.reason.is_none() {
        study
            .dependences
            .conditions
            .splice(0..0, step_conditions(space));
        approve(space, &study, &mut finding);
    }
    if subject.heads_a_nest(id) {
        finding.time = find_time(space, &study.survey.sites);
        if let Some((levels, time)) = &finding.time {
            let counters: Vec<String> = levels
                .iter()
                .map(|level| {
                    Words {
                        subject,
                        id: level.id,
                    }
                    .variable(level.counter)
                })
                .collect();
            let components = time
                .components
                .iter()
                .map(|component| component.display(|level| counters[level.0 as usize].clone()));
            (finding.schedule.time, finding.schedule.counters) =
                (Some(components.collect()), counters);
        }
    }
    finding
}

fn stopped(mut schedule: Schedule, reason: String) -> Finding {
    schedule.reason.get_or_insert(reason);
    Finding {
        schedule,
        ..Finding::default()
    }
}

fn can_repeat(space: &mut Space) -> bool {
    let first = Constraint::non_negative(-Affine::var(space.counter(space.id)));
    !space.proves(space.cfg.loop_at(space.id).latch, &[first])
}

/// A loop with a variable step only counts if the step leads towards its limit.
fn step_conditions(space: &mut Space) -> Vec<Condition> {
    let (trip, preheader) = (space.trip(space.id), space.cfg.loop_at(space.id).preheader);
    let paces = trip
        .iter()
        .flat_map(|trip| &trip.guards)
        .map(|guard| &guard.pace)
        .filter(|pace| !pace.is_constant());
    let unproven =
        paces.filter(|pace| !space.proves(preheader, &[Constraint::non_negative(pace.plus(-1))]));
    unproven
        .map(|pace| Condition::AtLeast(pace.clone(), Affine::constant(1)))
        .collect()
}

/// Fills in the result for a loop that is parallel, perhaps under conditions.
fn approve(space: &mut Space, study: &Study, finding: &mut Finding) {
    let words = Words {
        subject: space.subject,
        id: space.id,
    };
    let Study {
        scalars,
        survey,
        dependences,
    } = study;
    let schedule = &mut finding.schedule;
    let requirements = advice::requirements(space, &survey.sites, &dependences.conditions);
    schedule.parallel = if requirements.is_empty() {
        Parallel::Yes
    } else {
        Parallel::If
    };
    schedule.requires = requirements
        .iter()
        .map(|requirement| requirement.text.clone())
        .collect();

    let in_memory = dependences
        .cells
        .iter()
        .map(|cell| (words.site(&survey.sites[cell.members[0]]), &cell.role));
    for (variable, role) in scalars
        .iter()
        .map(|scalar| (words.variable(scalar.value), &scalar.role))
        .chain(in_memory.clone())
    {
        if let Role::Reduction(fold) = role {
            schedule.reductions.push(Reduction {
                variable,
                operator: fold.operator.to_owned(),
                reassociates: fold.is_float,
            });
        }
    }
    let counter = space.subject.counter_of(space.id);
    let reduces = |name: &String| {
        schedule
            .reductions
            .iter()
            .any(|reduction| reduction.variable == *name)
    };
    let is_counter =
        |name: &String| counter.is_some_and(|counter| words.variable(counter) == *name);
    let locals = words.assigned_locals().map(|local| local.name.clone());
    let mut private: Vec<String> = locals
        .chain(in_memory.map(|cell| cell.0))
        .filter(|name| !reduces(name) && !is_counter(name))
        .collect();
    private.dedup();
    schedule.private = private;

    let is_plain = |site: &Site| matches!(site.source, Source::Access(_)) || site.extent.is_some();
    finding.independent = requirements.is_empty()
        && dependences.cells.is_empty()
        && !dependences.has_own_objects
        && !survey.sets_errno
        && survey.sites.iter().all(is_plain);
    match advice::Directive::of(space, study, &requirements) {
        Ok(directive) => finding.directive = Some(directive),
        Err(obstacle) => {
            let stepping = scalars.iter().filter(|scalar| {
                matches!(scalar.role, Role::Induction(_)) && Some(scalar.value) != counter
            });
            let advice = stepping.map(|scalar| {
                format!(
                    "each iteration must compute `{}` from its own number",
                    words.variable(scalar.value)
                )
            });
            finding
                .notes
                .extend(advice.chain(obstacle.map(|why| format!("no OpenMP line: {why}"))));
        }
    }
    finding.notes.extend(
        survey
            .sets_errno
            .then(|| "its calls may set `errno`, of which each thread has its own".to_owned()),
    );
}

/// The schedule of the perfect nest that starts at this loop, if it carries a dependence.
fn find_time(space: &mut Space, sites: &[Site]) -> Option<(Vec<Level>, Time)> {
    let mut levels = Vec::new();
    for id in space.subject.perfect_nest(space.id) {
        match space
            .subject
            .counter_of(id)
            .filter(|&counter| space.trip(id).is_some() && space.induction(counter).is_some())
        {
            Some(counter) => levels.push(Level { id, counter }),
            None => break,
        }
    }
    let time = time::find(space, &levels, sites).filter(|time| !time.components.is_empty())?;
    Some((levels, time))
}
