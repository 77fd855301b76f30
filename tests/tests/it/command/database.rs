//! `-p`: files and flags from a compilation database.

use looprank_tests::Sandbox;
use serde_json::{Value, json};

use super::{COUNTED, each};

const UP_TO_N: &str = "void f(void) { for (long i = 0; i < N; i++); }\n";

fn project(entries: Value) -> Sandbox {
    Sandbox::with("build/compile_commands.json", entries.to_string())
}

fn listing(sandbox: &Sandbox) -> String {
    sandbox.run("sh", &["-c", "find . | sort"]).success().stdout
}

#[test]
fn every_form_of_entry_is_read_and_nothing_is_written() {
    let sandbox = project(json!([
        {"directory": ".", "file": "../src/a.c",
         "command": "ccache gcc -D 'N=(1 + 2)' -MD -MF a.d -save-temps --coverage -o a.o -c ../src/a.c"},
        {"directory": "..", "file": "src/b.c",
         "arguments": ["cc", "-I", "my include", "-include", "n.h", "-ftime-trace", "-c", "src/b.c"]},
        {"directory": ".", "file": "../src/c.c", "command": "clang @outer.rsp -c ../src/c.c"},
        {"directory": ".", "file": "../src/start.S", "command": "cc -c ../src/start.S"},
        {"directory": ".", "file": "../src/empty.c", "command": "cc -c ../src/empty.c"},
    ]));
    for name in ["src/a.c", "src/b.c", "src/c.c"] {
        sandbox.write(name, UP_TO_N);
    }
    sandbox.write("my include/n.h", "#define N 4\n");
    sandbox.write("build/outer.rsp", "-O2\r\n@inner.rsp\r\n");
    sandbox.write("build/inner.rsp", "\"-DN=2 + 3\" -Wp,-MMD,c.d");
    sandbox.write("src/empty.c", "");
    let before = listing(&sandbox);
    let report = sandbox.report(&["-p", "build"]);
    assert_eq!(each(&report, "/file"), ["src/a.c", "src/b.c", "src/c.c"]);
    assert_eq!(each(&report, "/per_entry/max"), ["3", "4", "5"]);
    assert_eq!(listing(&sandbox), before);
}

#[test]
fn a_cross_compilers_target_is_kept_and_its_own_flags_are_dropped() {
    let entry = |file: &str, compiler: &str| {
        let command = format!("{compiler} '-DN=(int)(sizeof(int) + sizeof(long))' -c {file}");
        json!({"directory": "..", "file": file, "command": command})
    };
    let sandbox = project(json!([
        entry(
            "arm.c",
            "/opt/arm/bin/arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb-interwork --specs=nano.specs"
        ),
        entry("avr.c", "avr-gcc -mmcu=atmega328p -fconserve-stack"),
    ]));
    sandbox.write("arm.c", UP_TO_N).write("avr.c", UP_TO_N);
    let outcome = sandbox
        .looprank(&["--format=json", "-p", "build"])
        .success();
    let report = outcome
        .complains("-fconserve-stack -mthumb-interwork")
        .json();
    assert_eq!(each(&report, "/per_entry/max"), ["8", "6"]);
}

#[test]
fn a_target_that_clang_lacks_is_an_error() {
    let entry = json!({"directory": "..", "file": "a.c", "command": "zz9-none-elf-gcc -c a.c"});
    let outcome = project(json!([entry]))
        .write("a.c", COUNTED)
        .looprank(&["-p", "build"]);
    outcome.exits(2).complains("zz9");
}

#[test]
fn a_headers_loop_appears_once_for_each_result() {
    let entry = |directory: &str, file: &str, flags: &str| json!({"directory": directory, "file": file, "command": format!("cc {flags} -c {file}")});
    let sandbox = project(json!([
        entry("..", "a.c", "-Iinclude -DN=4"),
        entry(".", "../b.c", "-I../include -DN=4"),
        entry(".", "../b.c", "-I../include -DN=4 -fPIC"),
        entry("..", "c.c", "-Iinclude -DN=9"),
    ]));
    sandbox.write("include/f.h", format!("static inline {UP_TO_N}"));
    for name in ["a.c", "b.c", "c.c"] {
        sandbox.write(name, "#include <f.h>\n");
    }
    let report = sandbox.report(&["-p", "build"]);
    assert_eq!(report["files"].as_array().unwrap().len(), 3);
    assert_eq!(each(&report, "/file"), ["include/f.h", "include/f.h"]);
    assert_eq!(each(&report, "/per_entry/max"), ["4", "9"]);
}

#[test]
fn one_copy_of_a_header_does_not_vouch_for_another() {
    let header =
        "static void shift(int n, int *a) { for (int i = 0; i < n; i++) a[i] = a[i + N] + 1; }
        static void down(int n) { if (n > 0) down(n - 1 + N); }";
    let sandbox = Sandbox::with("f.h", header);
    sandbox.write("a.c", "#define N 0\n#include \"f.h\"\n");
    sandbox.write("b.c", "#define N 1\n#include \"f.h\"\n");
    let report = sandbox.report(&["--schedule", "a.c", "b.c"]);
    assert_eq!(each(&report, "/schedule/parallel"), ["yes", "no"]);
    let mut functions = report["files"][0]["functions"].as_array().unwrap().iter();
    let down = functions.find(|f| f["name"] == "down").unwrap();
    assert_eq!(down["verdict"], "unknown");
    assert!(down["cost"].is_null());
}

#[test]
fn a_forced_header_starts_from_the_entrys_folder_and_the_users_from_this_one() {
    let entry = json!({"directory": ".", "file": "../a.c", "command": "cc -include ../forced.h"});
    let sandbox = project(json!([entry]));
    sandbox.write("forced.h", COUNTED).write("sdk/f.h", UP_TO_N);
    sandbox.write("a.c", "#include <f.h>\n");
    let report = sandbox.report(&["-p", "build", "--", "-Isdk", "-DN=1"]);
    assert_eq!(each(&report, "/file"), ["forced.h", "sdk/f.h"]);
}

#[test]
fn files_and_folders_select_among_the_entries() {
    let files = ["a.c", "lib/b.c", "lib/c.c"];
    let entries = files.map(|file| json!({"directory": "..", "file": file, "arguments": ["cc"]}));
    let sandbox = project(json!(entries));
    for file in files {
        sandbox.write(file, COUNTED);
    }
    assert_eq!(
        each(&sandbox.report(&["-p", "build", "./a.c"]), "/file"),
        ["a.c"]
    );
    assert_eq!(
        each(&sandbox.report(&["-p", "build", "lib"]), "/file"),
        files[1..]
    );
    let outcome = sandbox
        .looprank(&["-p", "build", "a.c", "other.c"])
        .exits(2);
    outcome
        .prints("a.c:3:3")
        .complains("other.c: the compilation database has no entry");
}

#[test]
fn a_bad_entry_costs_only_its_own_file() {
    let sandbox = project(json!([
        {"directory": "..", "file": "a.c", "command": "cc -c a.c"},
        {"directory": "..", "file": "b.c", "command": "cc '-DA -c b.c"},
        {"directory": "..", "file": "c.c", "command": "cc @self.rsp"},
        {"directory": "..", "file": "d.c"},
    ]));
    for name in ["a.c", "b.c", "c.c", "d.c"] {
        sandbox.write(name, COUNTED);
    }
    sandbox.write("self.rsp", "@self.rsp");
    let outcome = sandbox
        .looprank(&["-p", "build"])
        .exits(2)
        .prints("a.c:3:3");
    outcome
        .complains("unclosed quote")
        .complains("self.rsp")
        .complains("neither");
}

#[test]
fn a_missing_or_malformed_database_is_named() {
    let outcome = Sandbox::new().looprank(&["-p", "build"]);
    outcome.exits(2).complains("CMAKE_EXPORT_COMPILE_COMMANDS");
    for (entries, cause) in [
        (json!([{"file": "a.c"}]), "`directory`"),
        (json!([]), "no C"),
    ] {
        let outcome = project(entries).looprank(&["-p", "build"]).exits(2);
        outcome
            .complains("build/compile_commands.json")
            .complains(cause);
    }
}
