//! Bad input gets a clear error and status 2, and loses nothing else.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use looprank_tests::{Outcome, Sandbox, clang, looprank};

use super::{COUNTED, each};

#[test]
fn each_kind_of_bad_file_is_named_with_its_cause() {
    let sandbox = Sandbox::with("good.c", COUNTED);
    sandbox.write("empty.c", " \n").write("empty.ll", "");
    sandbox
        .write("broken.c", "int f( {")
        .write("broken.ll", "define");
    sandbox
        .write("notes.txt", "hello")
        .write("folder.c/inner", "");
    let cases = [
        ("absent.c", "No such file"),
        ("empty.c", "empty"),
        ("empty.ll", "empty"),
        ("broken.c", "broken.c:1:8: error: expected"),
        ("broken.ll", "expected"),
        ("notes.txt", "not a .c"),
        ("folder.c", "folder"),
    ];
    let mut arguments = vec!["--format=json", "good.c"];
    arguments.extend(cases.map(|(name, _)| name));
    let outcome = sandbox.looprank(&arguments).exits(2);
    let report = outcome.json();
    assert_eq!(each(&report, "/verdict"), ["terminates"]);
    for (file, (name, cause)) in report["files"].as_array().unwrap()[1..].iter().zip(cases) {
        assert_eq!(file["path"], name);
        assert!(file["error"].as_str().unwrap().contains(cause), "{file}");
        assert!(outcome.stderr.contains(&format!("error: {name}: ")));
    }
}

#[test]
fn corrupt_bitcode_never_takes_the_command_down() {
    let sandbox = Sandbox::with("good.c", COUNTED);
    let flags = ["-g", "-c", "-emit-llvm", "good.c"];
    sandbox.run(clang(), &flags).success();
    let clean = fs::read(sandbox.path("good.bc")).unwrap();
    sandbox.write("cut.bc", &clean[..clean.len() / 2]);
    let mut names = vec!["good.bc".to_owned(), "cut.bc".to_owned()];
    for at in (clean.len() / 2..clean.len()).step_by(clean.len() / 80) {
        let mut bytes = clean.clone();
        bytes[at] ^= 0x5a;
        names.push(format!("{at}.bc"));
        sandbox.write(format!("{at}.bc"), bytes);
    }
    let mut command = sandbox.command(looprank());
    let outcome = Outcome::of(command.arg("--format=json").args(&names), b"");
    let report = outcome.exits(2).complains("error: cut.bc: ").json();
    assert_eq!(report["files"].as_array().unwrap().len(), names.len());
    assert_eq!(each(&report, "/verdict")[0], "terminates");
}

#[test]
fn ir_that_would_overflow_llvms_stack_is_refused() {
    let depth = 500_000;
    let nested = format!(
        "@g = external global {}i8{}",
        "{".repeat(depth),
        "}".repeat(depth)
    );
    let outcome = Sandbox::with("deep.ll", nested).looprank(&["deep.ll"]);
    outcome
        .exits(2)
        .complains("deep.ll: ")
        .complains("the limit of");
}

#[test]
fn ir_that_llvm_would_take_for_ever_to_verify_is_refused() {
    // The verifier walks the aliases as a tree, which doubles with each.
    let alias = |n: u32| {
        let address = format!("getelementptr (i8, ptr @a{n}, i64 ptrtoint (ptr @a{n} to i64))");
        format!("@a{} = alias i8, {address}\n", n + 1)
    };
    let aliases: String = (0..60).map(alias).collect();
    let sandbox = Sandbox::with("slow.ll", format!("@a0 = global i8 0\n{aliases}"));
    sandbox.write("good.c", COUNTED);
    // The user's own cap applies if it is lower, which keeps this test short.
    let script = "ulimit -S -t 2; exec \"$0\" slow.ll good.c";
    let outcome = sandbox.run("sh", &["-c", script, looprank().to_str().unwrap()]);
    let outcome = outcome.exits(2).prints("terminates");
    outcome.complains("slow.ll: ").complains("the limit of 2 s");
}

#[test]
fn oversized_files_are_refused_without_being_read() {
    let sandbox = Sandbox::new();
    for (name, arguments) in [
        ("a.c", "a.c"),
        ("a.bc", "a.bc"),
        ("a.json", "merge a.json"),
        ("compile_commands.json", "-p ."),
    ] {
        let sparse = fs::File::create(sandbox.path(name)).unwrap();
        sparse.set_len(64 << 30).unwrap();
        let script = format!("ulimit -d 900000; exec \"$0\" {arguments}");
        let outcome = sandbox.run("sh", &["-c", &script, looprank().to_str().unwrap()]);
        outcome.exits(2).complains(name).complains("the limit of");
    }
}

#[test]
fn a_missing_clang_says_what_to_install() {
    let outcome = Sandbox::with("a.c", COUNTED).looprank(&["--clang", "./absent", "a.c"]);
    outcome.exits(2).complains("install clang-");
}

#[test]
fn wrong_usage_has_status_2() {
    let sandbox = Sandbox::with("a.c", COUNTED);
    for arguments in [
        &[][..],
        &["--explain"],
        &["--format", "pdf", "a.c"],
        &["-j", "0", "a.c"],
        &["--baseline", "old.json", "a.c"],
        &["-o", "absent/a.txt", "a.c"],
    ] {
        let outcome = sandbox.looprank(arguments).exits(2);
        assert!(outcome.stdout.is_empty() && !outcome.stderr.is_empty());
    }
}

#[test]
fn a_write_that_is_cut_off_leaves_the_old_report() {
    let sandbox = Sandbox::with("a.c", COUNTED);
    sandbox.write("out.html", "the old report");
    // Past the file-size limit, the process is either killed in mid-write or gets an error.
    for signal in ["", "trap '' XFSZ;"] {
        let script =
            format!("{signal} ulimit -c 0; ulimit -f 1; exec \"$0\" --format html -o out.html a.c");
        let outcome = sandbox.run("sh", &["-c", &script, looprank().to_str().unwrap()]);
        assert_eq!(outcome.status, (!signal.is_empty()).then_some(2));
        assert_eq!(sandbox.read("out.html"), "the old report");
    }
}

#[test]
fn replacing_a_report_keeps_its_link_and_permissions() {
    let sandbox = Sandbox::with("a.c", COUNTED);
    let real = sandbox.write("real.txt", "old").path("real.txt");
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.txt", sandbox.path("link.txt")).unwrap();
    sandbox.looprank(&["-o", "link.txt", "a.c"]).success();
    assert!(sandbox.read("real.txt").contains("terminates"));
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
