//! The OpenMP line. It is given only where pasting it leaves the results as they are.

use super::balance::balance;
use super::sharing::clauses;
use super::{Requirement, Words};

use crate::schedule::space::Space;
use crate::schedule::verdict::Study;
use crate::schedule::{Findings, Subject};
use looprank_cfg::LoopId;
use looprank_cfg::program::{Access, BlockId, Definition, Effects, Object, Statement, ValueId};
use looprank_linear::{Affine, Constraint};
use std::collections::BTreeMap;

/// More tests than this make a line that nobody would paste.
const MOST_TESTS: usize = 4;
/// A loop that may be shorter than this is collapsed even with an innermost one.
const FEW_ITERATIONS: i128 = 16;

pub struct Directive {
    /// Each clause's opening, such as `reduction(+:`, with its variables.
    clauses: BTreeMap<String, Vec<String>>,
    tests: Vec<String>,
    balance: &'static str,
    /// The inner loops that could be collapsed into it, if they are parallel themselves.
    rectangle: Vec<LoopId>,
    is_short: bool,
}

/// Why there is no line, if that is worth saying.
pub type Obstacle = Option<String>;

impl Directive {
    pub fn of(
        space: &mut Space,
        study: &Study,
        requirements: &[Requirement],
    ) -> Result<Self, Obstacle> {
        let words = Words {
            subject: space.subject,
            id: space.id,
        };
        let tests: Option<Vec<String>> = requirements
            .iter()
            .map(|requirement| requirement.test.clone())
            .collect();
        let tests = tests
            .filter(|tests| tests.len() <= MOST_TESTS && !study.dependences.rests_on_conditions)
            .ok_or(None)?;
        if let Some(cell) = study.dependences.cells.first() {
            return Err(Some(format!(
                "keep `{}` in a local variable first",
                words.site(&study.survey.sites[cell.members[0]])
            )));
        }
        if reads_thread_locals(space, study) {
            return Err(Some("it may use a thread-local variable".to_owned()));
        }
        if space.cfg.body.details.locals.is_empty() {
            return Err(Some("its variables have no debug information".to_owned()));
        }
        let counter = plain_counter(space.subject, space.id)
            .filter(|&counter| space.induction(counter).is_some());
        let counter = counter.ok_or_else(|| {
            "write it as a `for` loop with one counter and one test first".to_owned()
        })?;
        if start_may_change(space, study) {
            return Err(Some(
                "keep its first value in a local variable first".to_owned(),
            ));
        }
        let clauses = clauses(space, &study.scalars, counter)?;
        let keeps_values = clauses
            .keys()
            .any(|clause| clause.starts_with("last") || clause.starts_with("linear"));
        let few = Constraint::at_most(
            &space.counter(space.id).into(),
            &Affine::constant(FEW_ITERATIONS),
        );
        Ok(Self {
            clauses,
            tests,
            balance: balance(space),
            rectangle: if keeps_values {
                Vec::new()
            } else {
                rectangle(space)
            },
            is_short: space.proves(space.cfg.loop_at(space.id).latch, &[few]),
        })
    }

    pub(in crate::schedule) fn text(
        &self,
        subject: &Subject,
        id: LoopId,
        findings: &Findings,
    ) -> String {
        let joins = |inner: &&LoopId| {
            let (own, other) = (&findings[id].schedule, &findings[**inner]);
            // An innermost loop is left to the vectorizer.
            let has_work = self.is_short || subject.own_children(**inner).next().is_some();
            let is_covered = other
                .directive
                .as_ref()
                .is_some_and(|directive| directive.tests.is_empty());
            has_work && is_covered && other.schedule.reductions == own.reductions
        };
        let mut parts = vec!["parallel for".to_owned()];
        let collapsed = self.rectangle.iter().take_while(joins).count();
        parts.extend((collapsed > 0).then(|| format!("collapse({})", collapsed + 1)));
        parts.extend(
            self.clauses
                .iter()
                .map(|(opening, variables)| format!("{opening}{})", variables.join(", "))),
        );
        // Otherwise a thread may take an earlier iteration after the last, and copy out its value.
        let keeps_last = self
            .clauses
            .keys()
            .any(|opening| opening.starts_with("lastprivate") || opening.starts_with("linear"));
        let order = if keeps_last && self.balance != "static" {
            "monotonic:"
        } else {
            ""
        };
        parts.push(format!("schedule({order}{})", self.balance));
        parts.extend(match &self.tests[..] {
            [] => None,
            [test] => Some(format!("if({test})")),
            tests => Some(format!("if(({}))", tests.join(") && ("))),
        });
        parts.join(" ")
    }
}

fn reads_thread_locals(space: &Space, study: &Study) -> bool {
    let globals = &space.subject.objects.program.globals;
    let is_thread_local = |&root: &ValueId| matches!(*space.cfg.definition(root), Definition::Address(Object::Global(global)) if globals[global].thread_local);
    let may_use = |roots: &Option<Vec<ValueId>>| match roots {
        Some(roots) => roots.iter().any(is_thread_local),
        None => globals.iter().any(|global| global.thread_local),
    };
    study.survey.sites.iter().any(|site| may_use(&site.roots))
}

/// Each thread works out the loop's first clause for itself, when others may be under way.
fn start_may_change(space: &Space, study: &Study) -> bool {
    let (words, objects) = (
        Words {
            subject: space.subject,
            id: space.id,
        },
        &space.subject.objects,
    );
    let is_overwritten = |read: &Access| {
        let roots = objects.roots(read.address);
        study
            .survey
            .sites
            .iter()
            .filter(|site| site.writes)
            .any(|site| {
                let are_apart = roots.is_some()
                    && site.roots.is_some()
                    && objects.are_apart(roots.as_deref(), site.roots.as_deref());
                !are_apart
                    && !site
                        .access()
                        .is_some_and(|write| objects.differ_in_type(read, write))
            })
    };
    space.cfg.body.blocks.iter_enumerated().any(|(id, block)| {
        block.statements.iter().any(|statement| match statement {
            Statement::Access(access) if words.is_in_first_clause(id, access.place.as_ref()) => {
                access.writes || access.ordered || is_overwritten(access)
            }
            Statement::Call(call) => {
                call.effects > Effects::Errno && words.is_in_first_clause(id, call.place.as_ref())
            }
            _ => false,
        })
    })
}

/// The counter of a loop that OpenMP can take: it has one leading test, which changes nothing,
/// and the counter is assigned once.
fn plain_counter(subject: &Subject, id: LoopId) -> Option<ValueId> {
    let (cfg, words) = (subject.cfg, Words { subject, id });
    let this = cfg.loop_at(id);
    let counter = subject.counter_of(id)?;
    let local = words
        .local_of(counter)
        .filter(|local| !local.address_taken)?;
    let is_in_test =
        |block: BlockId| words.contains(block) && !cfg.flow.dominates(this.body_start, block);
    let writes = |block: BlockId| {
        cfg.body.blocks[block]
            .statements
            .iter()
            .any(|statement| matches!(statement, Statement::Access(access) if access.writes))
    };
    let changes_nothing = !this
        .blocks
        .iter()
        .any(|&block| is_in_test(block) && writes(block))
        && !words
            .assigned_locals()
            .flat_map(|local| &local.writes)
            .any(|write| is_in_test(write.0));
    // In the loop's own first clause, a variable would already be the thread's private one.
    let starts_plainly = !words
        .assigned_locals()
        .flat_map(|local| &local.reads)
        .any(|(block, place)| words.is_in_first_clause(*block, place.as_ref()));
    let has_one_test = matches!(this.exiting[..], [test] if is_in_test(test));
    (has_one_test
        && starts_plainly
        && changes_nothing
        && local
            .writes
            .iter()
            .filter(|write| words.contains(write.0))
            .count()
            == 1)
        .then_some(counter)
}

/// The inner loops that follow directly, each with the same range in all iterations.
fn rectangle(space: &mut Space) -> Vec<LoopId> {
    let (subject, cfg) = (space.subject, space.cfg);
    let nest = subject.perfect_nest(space.id);
    let mut follows = |outer: LoopId, inner: LoopId| {
        let words = Words { subject, id: inner };
        let counter = plain_counter(subject, inner)?;
        let own = [
            words.local_of(counter)?,
            Words { subject, id: outer }.local_of(subject.counter_of(outer)?)?,
        ];
        let is_between = |block: BlockId| cfg.forest.innermost[block] == Some(outer);
        let is_plain = |block: BlockId| {
            let does_something = |statement: &Statement| {
                matches!(statement, Statement::Access(_) | Statement::Call(_))
            };
            let is_test = cfg.loop_at(outer).exiting.contains(&block);
            is_test
                || (cfg.flow.successors[block].len() == 1
                    && !cfg.body.blocks[block].statements.iter().any(does_something))
        };
        let is_bare = cfg.body.details.locals.iter().all(|local| {
            let assignments = local
                .writes
                .iter()
                .filter(|write| is_between(write.0))
                .count();
            assignments == usize::from(own.iter().any(|&counter| std::ptr::eq(counter, local)))
        });
        let (induction, trip) = (space.induction(counter)?, space.trip(inner)?);
        let first = space.number(induction.initial);
        let is_fixed = [&first, &induction.step]
            .into_iter()
            .chain(trip.guards.iter().map(|guard| &guard.start))
            .all(|form| space.is_fixed(form));
        (is_fixed && is_bare && subject.own_blocks(outer).all(is_plain)).then_some(inner)
    };
    nest.windows(2)
        .map_while(|pair| follows(pair[0], pair[1]))
        .collect()
}
