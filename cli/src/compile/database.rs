//! `compile_commands.json`, and the response files that its commands name.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use serde::Deserialize;

/// Stops a response file that names itself.
const MAX_RESPONSE_FILES: usize = 64;

#[derive(Clone, Debug, Deserialize)]
pub struct Entry {
    pub directory: PathBuf,
    pub file: PathBuf,
    arguments: Option<Vec<String>>,
    command: Option<String>,
}

pub fn parse(json: &str) -> Result<Vec<Entry>> {
    serde_json::from_str(json).context("not a compilation database")
}

impl Entry {
    /// The command's words, starting with the compiler or its launcher.
    pub fn words(&self) -> Result<Vec<String>> {
        let words = match (&self.arguments, &self.command) {
            (Some(arguments), _) => arguments.clone(),
            (None, Some(command)) => {
                shlex::split(command).context("its `command` has an unclosed quote")?
            }
            (None, None) => Vec::new(),
        };
        if words.is_empty() {
            bail!("its entry in the database has neither `command` nor `arguments`");
        }
        Ok(words)
    }
}

/// Puts the words of each `@FILE` in its place.
pub fn expand_response_files(
    mut pending: Vec<String>,
    read: impl Fn(&str) -> Result<String>,
) -> Result<Vec<String>> {
    let (mut words, mut files) = (Vec::new(), 0);
    pending.reverse();
    while let Some(word) = pending.pop() {
        let Some(name) = word.strip_prefix('@') else {
            words.push(word);
            continue;
        };
        files += 1;
        if files > MAX_RESPONSE_FILES {
            bail!("its command opens over {MAX_RESPONSE_FILES} response files, the last {name}");
        }
        let text = read(name).context("cannot read a response file")?;
        let inner = shlex::split(&text.replace("\r\n", "\n"))
            .with_context(|| format!("the response file {name} has an unclosed quote"))?;
        pending.extend(inner.into_iter().rev());
    }
    Ok(words)
}
