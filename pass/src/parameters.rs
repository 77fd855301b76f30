//! The pass's parameters. This file needs no LLVM, so that it can be fuzzed on its own.

use std::path::PathBuf;

const KNOWN: &str = "deep, json=PATH, schedule, parallel, instrument and annotate";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parameters {
    pub deep: bool,
    /// A file, or a folder that gets one report for each module.
    pub json: Option<PathBuf>,
    pub schedule: bool,
    pub parallel: bool,
    pub instrument: bool,
    pub annotate: bool,
}

impl Parameters {
    /// Reads parameters separated by `;`. Blanks around one, and empty ones, do not count.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut parameters = Self::default();
        for item in text.split(';').map(str::trim) {
            let (name, value) = match item.split_once('=') {
                Some((name, value)) => (name.trim_end(), Some(value.trim_start())),
                None => (item, None),
            };
            let flag = match (name, value) {
                ("", None) => continue,
                ("json", None | Some("")) => return Err("`json` needs a path: json=PATH".into()),
                ("json", Some(path)) => match parameters.json.replace(path.into()) {
                    Some(_) => return Err("`json` is given twice".into()),
                    None => continue,
                },
                ("deep", _) => &mut parameters.deep,
                ("schedule", _) => &mut parameters.schedule,
                ("parallel", _) => &mut parameters.parallel,
                ("instrument", _) => &mut parameters.instrument,
                ("annotate", _) => &mut parameters.annotate,
                _ => {
                    let item = item.escape_debug();
                    return Err(format!(
                        "unknown parameter `{item}`; the parameters are {KNOWN}, separated by `;`"
                    ));
                }
            };
            if value.is_some() {
                return Err(format!("`{name}` takes no value"));
            }
            *flag = true;
        }
        Ok(parameters)
    }

    pub fn changes_module(&self) -> bool {
        self.parallel || self.instrument || self.annotate
    }
}
