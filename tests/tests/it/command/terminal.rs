//! Output for a person: colour, excerpts, progress and pipes.

use std::process::Stdio;

use looprank_tests::{Outcome, Sandbox, looprank};

use super::{COUNTED, ENDLESS, LIST};

const ESCAPE: char = '\x1b';

/// What the command prints on a pseudo-terminal.
fn on_terminal(sandbox: &Sandbox, variables: &str, arguments: &str) -> String {
    let line = format!(
        "TERM=xterm {variables} '{}' {arguments}",
        looprank().display()
    );
    sandbox
        .run("script", &["-qec", &line, "/dev/null"])
        .success()
        .stdout
}

#[test]
fn a_terminal_gets_colour_and_excerpts_and_a_pipe_neither() {
    let sandbox = Sandbox::with("a.c", LIST);
    let shown = on_terminal(&sandbox, "", "a.c");
    assert!(
        shown.contains(ESCAPE) && shown.contains("while (p) {"),
        "{shown}"
    );
    let plain = on_terminal(&sandbox, "NO_COLOR=1", "a.c");
    assert!(
        !plain.contains(ESCAPE) && plain.contains("^^^^^^^^^"),
        "{plain}"
    );
    let piped = sandbox.looprank(&["a.c"]).success().stdout;
    assert!(
        !piped.contains(ESCAPE) && !piped.contains("while (p) {"),
        "{piped}"
    );
}

#[test]
fn several_files_show_progress_on_a_terminal() {
    let sandbox = Sandbox::with("a.c", LIST);
    sandbox.write("b.c", COUNTED);
    assert!(on_terminal(&sandbox, "", "a.c b.c").contains("0/2"));
    assert_eq!(sandbox.looprank(&["a.c", "b.c"]).success().stderr, "");
}

#[test]
fn names_and_source_text_cannot_steer_the_terminal() {
    let name = "a\x1b[2J.c";
    let text = ENDLESS.replace("(;;)", "(;;) /* \x1b]0;title\x07 \u{202e} */");
    let sandbox = Sandbox::with(name, text);
    let arguments = [
        "--excerpts=always",
        "--require=bound",
        name,
        "absent\x1b[H.c",
    ];
    let Outcome { stdout, stderr, .. } = sandbox.looprank(&arguments).exits(2);
    assert!(stdout.contains("title"), "{stdout}");
    assert!(!(stdout + &stderr).contains([ESCAPE, '\x07', '\u{202e}']));
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_status() {
    let sandbox = Sandbox::with("a.c", LIST);
    for (arguments, status) in [(&["a.c"][..], 0), (&["--require=bound", "a.c"], 1)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.command(looprank());
        command
            .args(arguments)
            .stdout(writer)
            .stderr(Stdio::piped());
        let output = command.output().unwrap();
        assert_eq!(output.status.code(), Some(status));
        assert_eq!(output.stderr.is_empty(), status == 0);
    }
}
