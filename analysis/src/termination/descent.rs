//! Ranking functions guessed from the guards: most loops need nothing more.
//!
//! A guard `i < n` suggests `n - i`. Two small linear programs for each path tell how low the form
//! can be and how much it falls, and the count follows at once.

use crate::bounds::Count;
use crate::formula::Formula;
use crate::system::{LoopSystem, Path, Probe, is_type_range, least_over};
use looprank_cfg::Walker;
use looprank_cfg::numbers::Ranges;
use looprank_linear::{Affine, Exhausted, Rational};

const MOST_GUESSES: usize = 24;

/// A linear ranking function for some paths.
#[derive(Clone, Debug)]
pub struct Descent {
    /// Not negative before any of the paths.
    pub form: Affine,
    /// Each of them lowers the form by at least this, which is positive.
    pub step: Rational,
}

impl Descent {
    /// The paths run at most `max(0, floor(this))` times from where the form is `start`.
    pub fn steps_from(&self, start: &Affine) -> Affine {
        start.scaled(&self.step.reciprocal()).plus(1)
    }
}

/// Some of a loop's paths, each with the loop's facts.
pub struct Paths<'a> {
    pub walker: Walker<'a>,
    pub system: &'a LoopSystem,
    pub ranges: Ranges,
    pub paths: Vec<&'a Path>,
    pub probes: Vec<Probe<'a>>,
}

impl<'a> Paths<'a> {
    pub fn new(
        walker: Walker<'a>,
        system: &'a LoopSystem,
        paths: Vec<&'a Path>,
        ranges: Ranges,
    ) -> Self {
        let probes = paths
            .iter()
            .map(|path| system.probe(walker, &path.guard, ranges))
            .collect();
        Self {
            walker,
            system,
            ranges,
            paths,
            probes,
        }
    }

    /// The least value, on any of the paths, of a form that may depend on the path.
    pub fn least(&mut self, form: impl Fn(&Path) -> Affine) -> Result<Option<Rational>, Exhausted> {
        least_over(&mut self.probes, |index| form(self.paths[index]))
    }

    /// Each guard and invariant without its local terms, and also without its fixed ones.
    fn guesses(&self) -> Vec<Affine> {
        let system = self.system;
        let guards = self
            .paths
            .iter()
            .flat_map(|path| path.guard.believed(self.ranges));
        let forms: Vec<&Affine> = guards
            .chain(&system.summary.invariant)
            .map(|constraint| &constraint.form)
            .collect();
        let restricted = |form: &Affine, with_fixed: bool| {
            let is_wanted = |var| {
                system.position(var).is_some()
                    || with_fixed && !system.is_local(self.walker.cfg, var)
            };
            Affine::from_terms(
                form.terms()
                    .iter()
                    .filter(|term| is_wanted(term.0))
                    .cloned(),
                Rational::ZERO,
            )
            .primitive()
        };
        let variables = system
            .variables
            .iter()
            .flat_map(|v| [Affine::var(v.current), -Affine::var(v.current)]);
        let mut guesses = Vec::new();
        for guess in [true, false]
            .into_iter()
            .flat_map(|with_fixed| forms.iter().map(move |form| restricted(form, with_fixed)))
            .chain(variables)
        {
            let stalls = |path: &&Path| {
                system
                    .change(path, &guess)
                    .as_constant()
                    .is_some_and(|change| !change.is_negative())
            };
            if guesses.len() < MOST_GUESSES
                && !guesses.contains(&guess)
                && !self.paths.iter().any(stalls)
            {
                guesses.push(guess);
            }
        }
        guesses
    }

    /// The guesses that rank all the paths.
    pub fn descents(&mut self) -> Result<Vec<Descent>, Exhausted> {
        let system = self.system;
        let mut descents = Vec::new();
        for guess in self.guesses() {
            if let Some(step) = self
                .least(|path| -system.change(path, &guess))?
                .filter(Rational::is_positive)
                && let Some(least) = self.least(|_| guess.clone())?
            {
                descents.push(Descent {
                    form: guess.plus(-least),
                    step,
                });
            }
        }
        Ok(descents)
    }

    pub fn is_type_limit(&self, descent: &Descent) -> bool {
        self.ranges != Ranges::Natural
            || is_type_range(descent.form.constant_term(), self.system.wrapped_bits())
    }
}

/// The iterations of a loop whose every path the descent ranks. One more than the paths taken may
/// start, unless the form is no lower when the body starts than one more step allows.
pub fn iterations(
    system: &LoopSystem,
    descent: &Descent,
    starts: &mut [Probe],
) -> Result<Count, Exhausted> {
    let initial = system.at_entry(&descent.form);
    let shortfall = match system.may_stop_midway {
        true => {
            least_over(starts, |_| descent.form.clone())?.map(|least| (-least).max(Rational::ZERO))
        }
        false => Some(Rational::ZERO),
    };
    Ok(
        match shortfall.filter(|shortfall| *shortfall <= descent.step) {
            Some(shortfall) => {
                let linear = descent.steps_from(&initial.plus(shortfall));
                Count {
                    formula: Formula::from(&linear).floor().positive_part(),
                    linear: vec![linear],
                    type_limit: false,
                }
            }
            None => Count::new(
                &Formula::from(&descent.steps_from(&initial))
                    .floor()
                    .positive_part()
                    + &Formula::constant(1),
            ),
        },
    )
}
