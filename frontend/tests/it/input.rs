use crate::support::*;
use looprank_frontend::{Input, Settings, read, verify};

fn complaint(bytes: &[u8]) -> String {
    read(&[Input { name: "bad", bytes }], &Settings::default())
        .expect_err("an error")
        .to_string()
}

#[test]
fn bad_input_is_an_error_that_names_the_cause() {
    let broken = "define i32 @f() {\n %a = add i32 %a, 1\n ret i32 %a\n}\n";
    let with_debug_version = format!(
        "{broken}!llvm.module.flags = !{{!0}}\n!0 = !{{i32 2, !\"Debug Info Version\", i32 3}}"
    );
    let nested = format!("@g = global {}", "[1 x ".repeat(100_000));
    let cases = [
        (" \n", "bad: the file is empty"),
        ("int main() {}", "bad: not valid LLVM IR: 1:1"),
        ("\x7fELF\0", "bad: neither LLVM IR nor bitcode"),
        (broken, "bad: invalid IR"),
        (&with_debug_version, "bad: invalid IR"),
        (&nested, "bad: brackets nest deeper"),
        (
            "novelty\n!0 = !{!\"clang version 99.0.0\"}",
            "bad: made by LLVM 99, which is newer",
        ),
    ];
    for (text, expected) in cases {
        assert!(
            complaint(text.as_bytes()).starts_with(expected),
            "{}",
            complaint(text.as_bytes())
        );
    }
}

#[test]
fn damaged_bitcode_does_not_end_the_process() {
    let good = bitcode("int f(int n) { while (n > 0) n--; return n; }", "-g");
    assert!(complaint(&good[..good.len() / 8 * 4]).starts_with("bad: corrupt"));
    let refused = (4..good.len()).step_by(7).filter(|&index| {
        let mut bytes = good.clone();
        bytes[index] ^= 0x10;
        verify(Input {
            name: "bad",
            bytes: &bytes,
        })
        .is_err()
    });
    assert!(refused.count() > 50);
}

#[test]
fn files_are_linked_or_the_clash_is_named() {
    let sources = [
        "int limit(void); int main(void) { return limit(); }",
        "int limit(void) { return 4; }",
    ];
    let [main, limit] = sources.map(|source| bitcode(source, TYPED));
    let [main, limit] =
        [("main.c", &main), ("limit.c", &limit)].map(|(name, bytes)| Input { name, bytes });
    let from = |entry: &str| Settings {
        entry: Some(entry.to_owned()),
        ..Settings::default()
    };
    let program = read(&[main, limit], &from("main")).unwrap().program;
    assert_eq!(
        *result(&program, "main"),
        looprank_cfg::program::Definition::Constant(4)
    );
    let clash = read(&[main, limit, limit], &from("main"))
        .unwrap_err()
        .to_string();
    assert!(
        clash.starts_with("limit.c: cannot be linked") && clash.contains("'limit'"),
        "{clash}"
    );
    assert_eq!(
        read(&[main], &from("limit")).unwrap_err().message,
        "no function `limit` is defined"
    );
}

#[test]
fn unused_system_functions_are_dropped() {
    let source = "# 1 \"/system/a.h\"\nstatic void inner(void) {} static void outer(void) { inner(); } static void used(void) {}
        # 1 \"user.c\"\nstatic void own(void) { used(); }";
    let settings = Settings {
        system_directories: vec!["/system".into()],
        ..Settings::default()
    };
    let program = translate_with(&bitcode(source, "-g -femit-all-decls"), &settings);
    assert_eq!(
        program
            .functions
            .iter()
            .map(|function| &function.name)
            .collect::<Vec<_>>(),
        ["used", "own"]
    );
}
