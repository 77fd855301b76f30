//! What happens to a finished report: the source's marks, the gate, the rendering, the status.

use std::env;
use std::io::IsTerminal;

use anyhow::{Context, Result, bail};
use looprank_report::{Gate, Report};

use crate::arguments::{Format, Output};
use crate::source::Sources;
use crate::{Status, gate, io, merge, render};

pub struct Publisher<'a> {
    arguments: &'a Output,
    baseline: Report,
}

impl<'a> Publisher<'a> {
    /// Fails on a bad baseline or output path now, not after a long analysis.
    pub fn new(arguments: &'a Output) -> Result<Self> {
        let baseline = match &arguments.baseline {
            Some(path) => merge::read(path).with_context(|| path.display().to_string())?,
            None => Vec::new(),
        };
        if let Some(path) = &arguments.output {
            let folder = path
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty());
            if folder.is_some_and(|folder| !folder.is_dir()) {
                bail!("cannot write {}: its folder is missing", path.display());
            }
        }
        Ok(Self {
            arguments,
            baseline: Report::new(baseline),
        })
    }

    /// `subject` is the function that a competition answer is about, if the user named one.
    pub fn publish(&self, mut report: Report, subject: Option<&str>) -> Result<Status> {
        let arguments = self.arguments;
        let sources = Sources::of(&report);
        sources.mark(&mut report);
        if let Some(requirement) = arguments.require {
            gate::apply(&mut report, requirement, &self.baseline);
        }
        let mut status = Status::Success;
        for file in &report.files {
            if let Some(error) = &file.error {
                io::complain(&format!("looprank: error: {}: {error}", file.path));
                status = Status::BadInput;
            }
        }
        let content: Vec<u8> = match arguments.format {
            Format::Text => render::terminal(&report, &sources, self.style()).into(),
            Format::Json => report.to_json().into(),
            Format::Sarif => render::sarif(&report, &sources, arguments.require).into(),
            Format::Html => render::html(&report, &sources).into(),
            Format::Termcomp => render::termcomp(&report, subject, arguments.goal)?.into(),
            Format::Loopbound => render::loopbound(&report, &sources),
        };
        io::emit(arguments.output.as_deref(), content)?;
        if let Some(requirement) = arguments.require {
            for entry in report.loops() {
                if entry.report.gate == Some(Gate::Fails) {
                    let (place, scope) = (entry.place(), entry.scope());
                    let failure = gate::failure(entry.report, requirement);
                    let line = format!("{place}: error: in {scope}: {failure}");
                    io::complain(&looprank_report::printable(&line));
                    status = status.max(Status::Failed);
                }
            }
        }
        Ok(status)
    }

    fn style(&self) -> render::Style {
        let on_terminal = self.arguments.output.is_none() && std::io::stdout().is_terminal();
        let forbids_colour = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        render::Style {
            colour: self.arguments.color.holds(on_terminal && !forbids_colour),
            excerpts: self.arguments.excerpts.holds(on_terminal),
        }
    }
}
