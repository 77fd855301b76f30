//! Why a run never ends: it starts in a union of regions that no step leaves.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use serde::{Deserialize, Serialize};

use crate::claim::{check_point, goals_of};
use crate::{Constraint, Domain, Form, Number, Obligation, Rejection, Values, ensure, nth};

/// No run of the transitions from `point`, which lies in the first region, takes one that leaves.
/// So a loop never ends if each of its steps is among the transitions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recurrence {
    pub transitions: Vec<Transition>,
    pub regions: Vec<Region>,
    pub point: Values,
}

/// A step between two locations. A variable without an update has any value afterwards.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Transition {
    pub from: usize,
    /// None where it leaves the loop.
    pub to: Option<usize>,
    pub guard: Vec<Constraint>,
    /// Also part of the guard: the first form is the product of the other two.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub products: Vec<[Form; 3]>,
    pub update: BTreeMap<String, Form>,
}

/// Some states at one location.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Region {
    pub location: usize,
    pub constraints: Vec<Constraint>,
    /// Each form is a multiple of its number.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub multiples: Vec<(Form, Number)>,
    /// One for each transition from the location, in order.
    pub moves: Vec<Move>,
}

/// What one transition does to one region.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Move {
    /// A product's number, and for each of its factors a non-negative form that is the factor or
    /// its negative, plus a constant. The product of the two forms is then non-negative too.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lemmas: Vec<(usize, [Form; 2])>,
    /// The region that it leads into; none if it cannot be taken.
    pub target: Option<usize>,
}

impl Recurrence {
    pub(crate) fn obligations(&self, domain: Domain) -> Result<Vec<Obligation>, Rejection> {
        ensure!(domain == Domain::Integers, "a recurrence is about integers");
        self.check_forms()?;
        let first = nth(&self.regions, 1, "region")?;
        check_point(&self.point, &first.constraints, domain)?;
        for (form, modulus) in &first.multiples {
            let divides = (form.at(&self.point) / &modulus.0).is_int();
            ensure!(
                divides,
                "at the point, `{form}` is no multiple of {modulus}"
            );
        }
        let mut obligations = Vec::new();
        for (number, region) in (1..).zip(&self.regions) {
            let numbered = (1..).zip(&self.transitions);
            let outgoing: Vec<_> = numbered
                .filter(|(_, step)| step.from == region.location)
                .collect();
            ensure!(
                outgoing.len() == region.moves.len(),
                "region {number} does not have one move for each transition"
            );
            for ((taken, step), the_move) in outgoing.into_iter().zip(&region.moves) {
                let subject = format!("region {number}, transition {taken}");
                let found = self.of_move(&subject, region, step, the_move);
                obligations.extend(found.map_err(|why| why.at(&subject))?);
            }
        }
        Ok(obligations)
    }

    /// Primed names are kept for quotients, and every value stays an integer.
    fn check_forms(&self) -> Result<(), Rejection> {
        let mut forms: Vec<&Form> = Vec::new();
        for step in &self.transitions {
            forms.extend(step.guard.iter().map(|constraint| &constraint.form));
            forms.extend(step.products.iter().flatten().chain(step.update.values()));
        }
        for region in &self.regions {
            forms.extend(region.constraints.iter().map(|constraint| &constraint.form));
            for (form, modulus) in &region.multiples {
                ensure!(
                    modulus.0.is_int() && modulus.0 > RBig::ZERO,
                    "{modulus} is no modulus"
                );
                forms.push(form);
            }
        }
        for form in forms {
            let is_primed = form.terms().keys().any(|name| name.contains('\''));
            ensure!(
                form.is_integral() && !is_primed,
                "`{form}` has a fraction or a primed name"
            );
        }
        Ok(())
    }

    fn of_move(
        &self,
        subject: &str,
        region: &Region,
        step: &Transition,
        the_move: &Move,
    ) -> Result<Vec<Obligation>, Rejection> {
        let obligation = |premises: &[Constraint], goals| Obligation {
            subject: subject.into(),
            premises: premises.to_vec(),
            goals,
        };
        let absurd = |purpose: String| vec![(purpose, Form::default().plus(-1))];
        let remainder = |form: Form, modulus: &Number, quotient: String| {
            form.plus_multiple(&-&modulus.0, &Form::variable(quotient))
        };

        let mut premises = [&region.constraints[..], &step.guard].concat();
        premises.extend(
            (1..)
                .zip(&region.multiples)
                .map(|(number, (form, modulus))| Constraint {
                    form: remainder(form.clone(), modulus, format!("q{number}'")),
                    is_equality: true,
                }),
        );
        let mut obligations = Vec::new();
        for (product, factors) in &the_move.lemmas {
            let goals = factors
                .iter()
                .map(|factor| ("a lemma's factor is non-negative".into(), factor.clone()));
            obligations.push(obligation(&premises, goals.collect()));
            let product = multiplied(nth(&step.products, *product, "product")?, factors)?;
            premises.push(Constraint::non_negative(product));
        }
        let Some(target) = the_move.target else {
            obligations.push(obligation(&premises, absurd("it cannot be taken".into())));
            return Ok(obligations);
        };
        let target = nth(&self.regions, target, "region")?;
        ensure!(
            step.to == Some(target.location),
            "it does not lead to its target's location"
        );
        let limited = target.constraints.iter().map(|constraint| &constraint.form);
        for form in limited.chain(target.multiples.iter().map(|multiple| &multiple.0)) {
            ensure!(
                form.terms()
                    .keys()
                    .all(|name| step.update.contains_key(name)),
                "it does not update all of `{form}`"
            );
        }
        let next = |form: &Form| form.substitute(|name| step.update[name].clone());
        obligations.push(obligation(
            &premises,
            goals_of(&target.constraints, "is kept", next),
        ));
        for (form, modulus) in &target.multiples {
            let rest = remainder(next(form), modulus, "q'".into());
            let not_zero = [
                rest.clone().plus(-1),
                rest.negated().plus(&modulus.0 - RBig::ONE),
            ];
            let premises = [&premises[..], &not_zero.map(Constraint::non_negative)].concat();
            obligations.push(obligation(
                &premises,
                absurd(format!("`{form}` stays a multiple of {modulus}")),
            ));
        }
        Ok(obligations)
    }
}

/// `(s*left + c) * (t*right + d)` as a linear form, where `result = left * right`.
fn multiplied([result, left, right]: &[Form; 3], factors: &[Form; 2]) -> Result<Form, Rejection> {
    let split = |factor: &Form, base: &Form| {
        let with_sign = |sign: RBig| {
            let offset = factor
                .clone()
                .plus_multiple(&-&sign, base)
                .as_constant()?
                .clone();
            Some((sign, offset))
        };
        let parts = with_sign(RBig::ONE).or_else(|| with_sign(RBig::NEG_ONE));
        parts.ok_or_else(|| Rejection(format!("`{factor}` does not limit the factor `{base}`")))
    };
    let ((s, c), (t, d)) = (split(&factors[0], left)?, split(&factors[1], right)?);
    Ok(Form::default()
        .plus_multiple(&(&s * &t), result)
        .plus_multiple(&(s * &d), left)
        .plus_multiple(&(t * &c), right)
        .plus(c * d))
}
