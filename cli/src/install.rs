//! The parts of an installation beside the command itself.

use std::env;

use anyhow::{Context, Result};
use clap::CommandFactory;
use clap_complete::Shell;

use crate::arguments::{Arguments, Generated};
use crate::{Status, io, paths};

const PLUGIN: &str = "liblooprank_pass.so";

/// From the command's folder: Cargo's target folder, then `make install` and the package.
const PLUGIN_FOLDERS: [&str; 2] = [".", "../lib/looprank"];

pub fn print_plugin_path() -> Result<Status> {
    let home = env::current_exe()?.with_file_name("");
    let candidates =
        PLUGIN_FOLDERS.map(|folder| paths::resolve(&home, folder.as_ref()).join(PLUGIN));
    let found = candidates.iter().find(|path| path.is_file());
    let path = found.with_context(|| {
        format!(
            "the plugin is neither at {} nor at {}; `cargo install` gives only the command, \
             so install with `make install` or the .deb",
            candidates[0].display(),
            candidates[1].display()
        )
    })?;
    io::emit(None, [path.as_os_str().as_encoded_bytes(), b"\n"].concat())?;
    Ok(Status::Success)
}

pub fn generate(what: Generated) -> Result<Status> {
    let mut content = Vec::new();
    let mut command = Arguments::command();
    let mut complete =
        |shell| clap_complete::generate(shell, &mut command, "looprank", &mut content);
    match what {
        Generated::Bash => complete(Shell::Bash),
        Generated::Zsh => complete(Shell::Zsh),
        Generated::Fish => complete(Shell::Fish),
        Generated::Man => content = man_page()?,
        Generated::JsonSchema => content.extend(include_bytes!("../../docs/report.schema.json")),
    }
    io::emit(None, content)?;
    Ok(Status::Success)
}

/// One page, with a section for each subcommand where `clap_mangen` would refer to further pages.
fn man_page() -> Result<Vec<u8>> {
    let mut command = Arguments::command();
    command.build();
    let mut page = Vec::new();
    let main = clap_mangen::Man::new(command.clone());
    main.render_title(&mut page)?;
    main.render_name_section(&mut page)?;
    main.render_synopsis_section(&mut page)?;
    main.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands().filter(|s| !s.is_hide_set()) {
        let part = clap_mangen::Man::new(subcommand.clone());
        let mut section = Vec::new();
        part.render_description_section(&mut section)?;
        part.render_synopsis_section(&mut section)?;
        part.render_options_section(&mut section)?;
        let title = subcommand.get_name().to_uppercase();
        let section = String::from_utf8(section)?
            .replace(".SH ", ".SS ")
            .replacen(".SS DESCRIPTION", &format!(".SH \"LOOPRANK {title}\""), 1);
        page.extend(section.bytes());
    }
    let mut extra = Vec::new();
    main.render_extra_section(&mut extra)?;
    page.extend(
        String::from_utf8(extra)?
            .replace(".SH EXTRA", ".SH NOTES")
            .bytes(),
    );
    Ok(page)
}
