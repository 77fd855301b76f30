//! The report as JSON, both ways.

use std::fmt;

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::{Report, SCHEMA};

/// Why a text is not a report that this release can read.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// Well-formed JSON of another kind.
    Foreign,
    /// A report in this other version of the format.
    Schema(u32),
    Malformed(String),
}

impl Report {
    pub fn to_json(&self) -> String {
        let mut json = serde_json::to_string_pretty(self).expect("every key is a string");
        json.push('\n');
        json
    }

    pub fn from_json(json: &str) -> Result<Self, ReadError> {
        #[derive(Deserialize)]
        struct Envelope {
            schema: u32,
            #[serde(rename = "files")]
            _files: IgnoredAny,
        }

        let malformed = |error: serde_json::Error| ReadError::Malformed(error.to_string());
        // The version comes first, because another one may give the other fields other types.
        // serde would take an array for a struct too.
        let is_object = json.trim_start().starts_with('{');
        match serde_json::from_str(json).ok().filter(|_| is_object) {
            Some(Envelope { schema: SCHEMA, .. }) => serde_json::from_str(json).map_err(malformed),
            Some(Envelope { schema, .. }) => Err(ReadError::Schema(schema)),
            None => match serde_json::from_str(json) {
                Ok(IgnoredAny) => Err(ReadError::Foreign),
                Err(error) => Err(malformed(error)),
            },
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Foreign => write!(out, "not a looprank report: it lacks `schema` or `files`"),
            Self::Schema(schema) => write!(
                out,
                "the report has schema {schema}, and this looprank reads schema {SCHEMA}"
            ),
            Self::Malformed(cause) => write!(out, "not a valid JSON report: {cause}"),
        }
    }
}

impl std::error::Error for ReadError {}
