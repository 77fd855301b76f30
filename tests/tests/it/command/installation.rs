//! What is installed beside the command.

use std::fs;

use looprank_tests::{Sandbox, looprank, plugin};

#[test]
fn the_man_page_and_completions_cover_the_options() {
    let sandbox = Sandbox::new();
    for what in ["man", "bash", "zsh", "fish"] {
        let outcome = sandbox.looprank(&["generate", what]).success();
        outcome.prints("baseline").prints("merge").prints("effort");
    }
}

#[test]
fn the_plugin_is_found_in_an_installation_and_missed_without_one() {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.path("prefix/bin")).unwrap();
    let command = sandbox.path("prefix/bin/looprank");
    // A file that this process has just written could still be open in another test's child.
    let copy = [looprank(), command.clone()].map(|path| path.display().to_string());
    sandbox.run("cp", &[&copy[0], &copy[1]]).success();
    let ask = || sandbox.run(&command, &["--print-plugin-path"]);
    ask().exits(2).complains("make install");

    sandbox.write("prefix/lib/looprank/liblooprank_pass.so", "");
    ask()
        .success()
        .prints("/prefix/lib/looprank/liblooprank_pass.so\n");
}

#[test]
fn the_plugin_is_found_in_the_build_folder() {
    let outcome = Sandbox::new().looprank(&["--print-plugin-path"]).success();
    let found = fs::canonicalize(outcome.stdout.trim_end()).unwrap();
    assert_eq!(found, plugin().canonicalize().unwrap());
}
