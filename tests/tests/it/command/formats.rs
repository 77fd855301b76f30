//! JSON and SARIF against their schemas, and reports stored by the first release.

use std::path::{Path, PathBuf};

use looprank_tests::{Sandbox, root};
use serde_json::{Value, json};

use super::{COUNTED, ENDLESS, LIST, each};

/// Debian's own Python, which sees the `python3-jsonschema` package.
const PYTHON: &str = "/usr/bin/python3";

fn is_valid(sandbox: &Sandbox, document: &Value, schema: &Path) -> Result<(), String> {
    sandbox.write("document.json", document.to_string());
    let schema = schema.to_str().unwrap();
    let outcome = sandbox.run(PYTHON, &["-m", "jsonschema", "-i", "document.json", schema]);
    (outcome.status == Some(0))
        .then_some(())
        .ok_or(outcome.stderr)
}

/// OASIS's schema, from the pinned crate that `tests/Cargo.toml` names.
fn sarif_schema(sandbox: &Sandbox) -> PathBuf {
    let manifest = root().join("Cargo.toml");
    let arguments = [
        "metadata",
        "--format-version=1",
        "--locked",
        "--manifest-path",
    ];
    let arguments = [&arguments[..], &[manifest.to_str().unwrap()]].concat();
    let metadata = sandbox.run(env!("CARGO"), &arguments).success().json();
    let mut packages = metadata["packages"].as_array().unwrap().iter();
    let package = packages
        .find(|package| package["name"] == "serde-sarif")
        .unwrap();
    Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("src/schema.json")
}

/// Fields that the schema does not describe become errors, so that it cannot fall behind.
fn close(schema: &mut Value) {
    if schema.get("properties").is_some() {
        schema["additionalProperties"] = json!(false);
    }
    match schema {
        Value::Object(fields) => fields.values_mut().for_each(close),
        Value::Array(items) => items.iter_mut().for_each(close),
        _ => {}
    }
}

fn stored(name: &str) -> String {
    std::fs::read_to_string(root().join("tests/schema-1").join(name)).unwrap()
}

#[test]
fn the_json_schema_describes_every_field() {
    let sandbox = Sandbox::with("loops.c", stored("loops.c"));
    let mut schema = sandbox
        .looprank(&["generate", "json-schema"])
        .success()
        .json();
    close(&mut schema);
    let schema = sandbox
        .write("schema.json", schema.to_string())
        .path("schema.json");
    let options = [
        "--format=json",
        "--explain",
        "--schedule",
        "--require=bound",
    ];
    let outcome = sandbox.looprank(&[&options[..], &["loops.c", "absent.c"]].concat());
    let mut report = outcome.exits(2).json();
    is_valid(&sandbox, &report, &schema).unwrap();
    report["files"][0]["functions"][0]["verdict"] = json!("perhaps");
    assert!(
        is_valid(&sandbox, &report, &schema)
            .unwrap_err()
            .contains("perhaps")
    );
}

#[test]
fn sarif_is_valid_and_holds_what_needs_action() {
    let accepted = ENDLESS.replace("for (;;)", "/* é */ for (;;) // looprank-accept: idle");
    let sandbox = Sandbox::with("my file.c", [COUNTED, LIST, &accepted].concat());
    let outcome = sandbox.looprank(&["--format=sarif", "my file.c", "absent.c"]);
    let mut log = outcome.exits(2).json();
    let schema = sarif_schema(&sandbox);
    is_valid(&sandbox, &log, &schema).unwrap();

    let run = &log["runs"][0];
    assert_eq!(run["invocations"][0]["executionSuccessful"], false);
    let [list, idle] = &run["results"].as_array().unwrap()[..] else {
        panic!("{run:#}");
    };
    assert_eq!(list["ruleId"], "unproven-loop");
    assert_eq!(idle["suppressions"][0]["justification"], "idle");
    assert_eq!(
        idle["locations"][0]["physicalLocation"],
        json!({
            "artifactLocation": {"uri": "my%20file.c", "uriBaseId": "SRCROOT"},
            "region": {"startLine": 17, "startColumn": 11},
        })
    );
    log["runs"][0]["results"][0]["level"] = json!("fatal");
    assert!(
        is_valid(&sandbox, &log, &schema)
            .unwrap_err()
            .contains("fatal")
    );
}

#[test]
fn a_stored_report_is_still_read_without_loss() {
    /// Whether `new` has everything that `old` has.
    fn keeps(new: &Value, old: &Value) -> bool {
        match old {
            Value::Object(fields) => fields.iter().all(|(key, old)| keeps(&new[key], old)),
            Value::Array(items) => (0..items.len()).all(|at| keeps(&new[at], &items[at])),
            _ => new == old,
        }
    }
    let read = |report: &Value| {
        let sandbox = Sandbox::with("old.json", report.to_string());
        sandbox
            .looprank(&["merge", "--format=json", "old.json"])
            .success()
            .json()
    };
    for name in ["report.json", "schedules.json"] {
        let mut old: Value = serde_json::from_str(&stored(name)).unwrap();
        let new = read(&old);
        assert!(keeps(&new, &old), "{new:#}");

        old["added_later"] = json!([1]);
        old["files"][0]["functions"][0]["loops"][0]["added_later"] = json!({"a": null});
        assert_eq!(read(&old), new);
    }
}

#[test]
fn a_stored_baseline_still_matches() {
    // With the function renamed, only the stored fingerprint can tell the loop.
    let moved = format!("\n\n{}", stored("loops.c").replace("length", "size"));
    let sandbox = Sandbox::with("loops.c", moved);
    sandbox.write("old.json", stored("report.json"));
    let report = sandbox.report(&["--require=terminates", "--baseline=old.json", "loops.c"]);
    assert!(each(&report, "/gate").contains(&"in-baseline".to_owned()));
}

#[test]
fn a_stored_certificate_still_checks() {
    Sandbox::with("proofs.json", stored("certificate.json"))
        .looprank(&["check", "proofs.json"])
        .success()
        .prints(" 0 rejected");
}
