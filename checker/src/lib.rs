//! Checks certificates by arithmetic alone.
//!
//! A [`Certificate`] holds [`Proof`]s, each of one [`Claim`] about linear constraints. Nothing here searches, and
//! nothing is shared with the code that does, not even the type of numbers. To trust a checked claim, read:
//!
//! - `claim`: what each claim means, as a list of implications between constraints;
//! - `derivation`: why an implication holds, by Farkas multipliers, rounding and case splits;
//! - `recurrence`: why a run never ends, by regions that no step leaves;
//! - `witness`: why no ranking function exists, by points and rays.
//!
//! Everything in a certificate is numbered from 1.

mod claim;
mod derivation;
mod form;
pub mod recurrence;
mod witness;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use claim::{Claim, Class, Loop, Obligation};
pub use derivation::{Derivation, Step};
pub use form::{Constraint, Form, Number, Values};
pub use witness::{Balance, Choice, Generator, Lemma, Witness};

/// The version of the format that this crate writes. It reads every version up to it.
pub const VERSION: u64 = 1;

/// The contents of a certificate file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    #[serde(rename = "looprank_certificate")]
    version: u64,
    pub proofs: Vec<Proof>,
}

/// What the variables range over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Domain {
    #[serde(rename = "int")]
    Integers,
    #[serde(rename = "rat")]
    Rationals,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    /// Where the claim comes from. It is not checked.
    pub label: String,
    pub domain: Domain,
    pub claim: Claim,
    /// One for each goal of the claim's [`obligations`](Claim::obligations), in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub derivations: Vec<Derivation>,
}

/// The step at which a proof fails, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(String);

/// The text is not a certificate that this version can read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError(String);

impl Certificate {
    pub fn new(proofs: Vec<Proof>) -> Certificate {
        Certificate {
            version: VERSION,
            proofs,
        }
    }

    pub fn from_json(text: &str) -> Result<Certificate, FormatError> {
        #[derive(Deserialize)]
        struct Header {
            looprank_certificate: Option<u64>,
        }
        let malformed =
            |error: serde_json::Error| FormatError(format!("not a valid certificate: {error}"));
        // The version is read first, since a later one may differ in everything else.
        match serde_json::from_str::<Header>(text)
            .map_err(malformed)?
            .looprank_certificate
        {
            Some(1..=VERSION) => serde_json::from_str(text).map_err(malformed),
            Some(version) => Err(FormatError(format!(
                "the certificate has version {version}, and this looprank reads version {VERSION}"
            ))),
            None => Err(FormatError(
                "not a certificate: it has no `looprank_certificate` field".into(),
            )),
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("every key is a string") + "\n"
    }
}

impl Proof {
    pub fn check(&self) -> Result<(), Rejection> {
        let mut derivations = self.derivations.iter();
        for Obligation {
            subject,
            premises,
            goals,
        } in self.claim.obligations(self.domain)?
        {
            for (purpose, goal) in goals {
                let checked = match derivations.next() {
                    Some(derivation) => derivation.check(self.domain, &premises, &goal),
                    None => Err(Rejection("its derivation is missing".into())),
                };
                checked.map_err(|why| why.at(format_args!("{subject}, {purpose}")))?;
            }
        }
        ensure!(
            derivations.next().is_none(),
            "there are more derivations than goals"
        );
        Ok(())
    }
}

impl Rejection {
    fn at(self, place: impl fmt::Display) -> Rejection {
        Rejection(format!("{place}: {}", self.0))
    }
}

macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Rejection(format!($($message)*)));
        }
    };
}
use ensure;

/// Item `number` of `items`, counting from 1.
fn nth<'a, T>(items: &'a [T], number: usize, what: &str) -> Result<&'a T, Rejection> {
    items
        .get(number.wrapping_sub(1))
        .ok_or_else(|| Rejection(format!("there is no {what} {number}")))
}

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Rejection {}
impl std::error::Error for FormatError {}
