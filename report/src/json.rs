//! The report as JSON, both ways.

use std::fmt;

use serde::Deserialize;

use crate::{Report, SCHEMA};

/// Why a text is not a report that this release can read.
#[derive(Debug)]
pub struct ReadError(String);

impl Report {
    pub fn to_json(&self) -> String {
        let mut json = serde_json::to_string_pretty(self).expect("every key is a string");
        json.push('\n');
        json
    }

    pub fn from_json(json: &str) -> Result<Self, ReadError> {
        #[derive(Deserialize)]
        struct Version {
            schema: u32,
        }

        let malformed = |error| ReadError(format!("not a looprank report: {error}"));
        // The version comes first, because another one may give the other fields other types.
        let Version { schema } = serde_json::from_str(json).map_err(malformed)?;
        if schema != SCHEMA {
            return Err(ReadError(format!(
                "the report has schema {schema}, and this looprank reads schema {SCHEMA}"
            )));
        }
        serde_json::from_str(json).map_err(malformed)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for ReadError {}
