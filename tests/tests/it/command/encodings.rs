//! Files as Windows, old editors and other languages leave them give the clean file's result.

use looprank_tests::{Sandbox, clang};
use serde_json::json;

use super::{COUNTED, each};

const CLEAN: &str = "\
void first(int n) { for (int i = 0; i < n; i++); }
/* Größe */
void idle(const char **s) {
  // looprank-accept: wartet für immer
  for (;;) *s = \"é\"; // à
}
void ten(void) {
  _Pragma(\"loopbound min 10 max 10\")
  for (int i = 0; i < 10; i++);
}
";

fn utf16(text: &str) -> Vec<u8> {
    let units = [0xfeff].into_iter().chain(text.encode_utf16());
    units.flat_map(u16::to_le_bytes).collect()
}

#[test]
fn sources_in_other_encodings_give_the_same_report() {
    let clean = Sandbox::with("a.c", CLEAN).report(&["a.c"]);
    assert_eq!(each(&clean, "/accepted")[1], "wartet für immer");
    assert_eq!(each(&clean, "/annotation/status")[2], "confirmed");
    for variant in [
        CLEAN.chars().map(|latin1| latin1 as u8).collect(),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        format!("\u{feff}{CLEAN}").into_bytes(),
    ] {
        assert_eq!(Sandbox::with("a.c", variant).report(&["a.c"]), clean);
    }
}

#[test]
fn a_source_in_utf16_gets_clangs_message() {
    let outcome = Sandbox::with("a.c", utf16(CLEAN)).looprank(&["a.c"]);
    outcome.exits(2).complains("UTF-16");
}

#[test]
fn paths_may_hold_spaces_and_other_scripts() {
    for name in ["my files/сумма 合計.c", "a'b\"c$d;.c", "@a.c", "./-a.c"] {
        let report = Sandbox::with(name, COUNTED).report(&[name]);
        assert_eq!(each(&report, "/file"), [name]);
        assert_eq!(each(&report, "/source"), ["for (int i = 0; i < n; i++)"]);
    }
}

#[test]
fn ir_databases_and_reports_may_be_utf16_or_start_with_a_mark() {
    let sandbox = Sandbox::with("a.c", COUNTED);
    let expected = sandbox.looprank(&["a.c"]).success().stdout;
    let ir = sandbox.run(clang(), &["-g", "-S", "-emit-llvm", "-o", "-", "a.c"]);
    let ir = ir.success().stdout;
    let database = json!([{"directory": ".", "file": "a.c", "command": "cc"}]);
    for (name, text, arguments) in [
        ("a.ll", ir.clone(), &["a.ll"][..]),
        ("B.LL", ir, &["B.LL"]),
        ("compile_commands.json", database.to_string(), &["-p", "."]),
        (
            "a.json",
            sandbox.report(&["a.c"]).to_string(),
            &["merge", "a.json"],
        ),
    ] {
        let text = text.replace('\n', "\r\n");
        for bytes in [utf16(&text), format!("\u{feff}{text}").into_bytes()] {
            sandbox.write(name, bytes);
            assert_eq!(sandbox.looprank(arguments).success().stdout, expected);
        }
    }
}

#[test]
fn json_in_a_code_page_is_refused() {
    let sandbox = Sandbox::with("a.json", b"[\n\"\xe9\"]");
    for arguments in [["merge", "a.json"], ["-p", "a.json"], ["check", "a.json"]] {
        let outcome = sandbox.looprank(&arguments).exits(2);
        outcome.complains("a.json: line 2 is not UTF-8");
    }
}
