//! `looprank check`: re-checks a certificate.

use std::path::PathBuf;

use anyhow::{Context, Result};
use looprank_checker::{Certificate, Domain};
use looprank_report::printable;

use crate::{Status, io};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A file written by --certificate; `-` reads standard input
    #[arg(value_name = "CERTIFICATE")]
    file: PathBuf,

    /// Print only the proofs that are rejected, and the summary
    #[arg(short, long)]
    quiet: bool,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let certificate = io::read_json(&arguments.file, io::limit::CERTIFICATE)
        .and_then(|text| Ok(Certificate::from_json(&text)?))
        .with_context(|| arguments.file.display().to_string())?;
    let (mut output, mut rejected) = (String::new(), 0);
    for (number, proof) in (1..).zip(&certificate.proofs) {
        let numbers = if proof.domain == Domain::Integers {
            "integers"
        } else {
            "rationals"
        };
        let line = match proof.check() {
            Ok(()) if arguments.quiet => continue,
            Ok(()) => format!(
                "{}: valid: over the {numbers}, {}",
                proof.label, proof.claim
            ),
            Err(step) => {
                rejected += 1;
                format!("{}: rejected: proof {number}: {step}", proof.label)
            }
        };
        output += &format!("{}\n", printable(&line));
    }
    let total = certificate.proofs.len();
    let plural = if total == 1 { "" } else { "s" };
    output += &format!(
        "{total} proof{plural}: {} valid, {rejected} rejected\n",
        total - rejected
    );
    io::emit(None, output)?;
    Ok(if rejected == 0 {
        Status::Success
    } else {
        Status::Failed
    })
}
