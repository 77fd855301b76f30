//! The report as JSON, both ways.

use std::fmt;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use crate::{Report, SCHEMA};

/// Why a text is not a report that this release can read.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// Well-formed JSON of another kind.
    Foreign,
    /// A report in this other version of the format.
    Schema(String),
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
            schema: Option<Value>,
            files: Option<IgnoredAny>,
        }

        let malformed = |error: serde_json::Error| ReadError::Malformed(error.to_string());
        // serde would take an array for a struct too.
        if !json.trim_start().starts_with('{') {
            let IgnoredAny = serde_json::from_str(json).map_err(malformed)?;
            return Err(ReadError::Foreign);
        }
        // The version comes first, because another one may give the other fields other types.
        let Envelope { schema, files } = serde_json::from_str(json).map_err(malformed)?;
        match schema.filter(|_| files.is_some()) {
            None => Err(ReadError::Foreign),
            Some(schema) if schema != SCHEMA => Err(ReadError::Schema(schema.to_string())),
            Some(_) => serde_json::from_str(json).map_err(malformed),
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
