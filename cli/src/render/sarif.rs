//! SARIF 2.1.0. Only loops with something to act on are results; the JSON report has all of them.

use std::fmt::Write;
use std::path::Path;

use looprank_report::{Gate, LoopEntry, Report, Verdict};
use serde_json::{Value, json};

use crate::arguments::Requirement;
use crate::source::Sources;
use crate::{gate, paths};

/// The base of relative paths: the working directory.
const ROOT: &str = "SRCROOT";

#[derive(Clone, Copy)]
enum Rule {
    Nonterminating,
    Unknown,
    Unbounded,
    RefutedAnnotation,
    Parallel,
}

/// Each rule's id, level and description, in the order of [`Rule`].
const RULES: [(&str, &str, &str); 5] = [
    (
        "nonterminating-loop",
        "error",
        "Some input reaches the loop and never leaves it.",
    ),
    (
        "unproven-loop",
        "warning",
        "The loop is not proven to terminate.",
    ),
    (
        "unbounded-loop",
        "warning",
        "The loop terminates, but lacks the required bound.",
    ),
    (
        "refuted-loopbound",
        "error",
        "The loop contradicts its loopbound annotation.",
    ),
    (
        "parallel-loop",
        "note",
        "The loop's iterations can run in parallel.",
    ),
];

pub fn sarif(report: &Report, sources: &Sources, requirement: Option<Requirement>) -> String {
    let rules = RULES.map(|(id, level, description)| {
        json!({
            "id": id,
            "shortDescription": {"text": description},
            "defaultConfiguration": {"level": level},
        })
    });
    let results = report.loops();
    let results = results.filter_map(|entry| result(entry, sources, requirement));
    let errors = report.files.iter().filter_map(|file| {
        Some(json!({
            "level": "error",
            "message": message(file.error.as_ref()?),
            "locations": [{"physicalLocation": {"artifactLocation": artifact(&file.path)}}],
        }))
    });
    let errors: Vec<_> = errors.collect();
    let root = uri(&paths::absolute(".").to_string_lossy());
    let log = json!({
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "looprank",
                "semanticVersion": env!("CARGO_PKG_VERSION"),
                "rules": rules,
            }},
            "originalUriBaseIds": {ROOT: {"uri": format!("file://{}/", root.trim_end_matches('/'))}},
            "columnKind": "unicodeCodePoints",
            "invocations": [{
                "executionSuccessful": errors.is_empty(),
                "toolExecutionNotifications": errors,
            }],
            "results": results.collect::<Vec<_>>(),
        }],
    });
    format!("{log:#}\n")
}

fn rule(entry: LoopEntry) -> Option<Rule> {
    let report = entry.report;
    match report.verdict {
        Verdict::Nonterminating => Some(Rule::Nonterminating),
        Verdict::Unknown => Some(Rule::Unknown),
        _ if gate::is_refuted(report) => Some(Rule::RefutedAnnotation),
        _ if report.gate.is_some() => Some(Rule::Unbounded),
        _ => report
            .schedule
            .as_ref()?
            .openmp
            .as_ref()
            .map(|_| Rule::Parallel),
    }
}

fn result(entry: LoopEntry, sources: &Sources, requirement: Option<Requirement>) -> Option<Value> {
    let report = entry.report;
    let index = rule(entry)? as usize;
    let (id, level, _) = RULES[index];
    let head = match requirement.filter(|_| report.gate.is_some()) {
        Some(requirement) => gate::failure(report, requirement),
        None => report.message(),
    };
    let mut lines = vec![format!("In {}: {head}", entry.scope())];
    lines.extend(report.notes());
    let mut place = json!({"artifactLocation": artifact(entry.file())});
    if let Some(line) = report.line.filter(|&line| line > 0) {
        place["region"] = json!({"startLine": line});
        let source = sources.get(entry.file()).zip(report.column);
        if let Some(before) = source.and_then(|(s, column)| s.characters_before(line, column)) {
            place["region"]["startColumn"] = json!(before + 1);
        }
    }
    let mut result = json!({
        "ruleId": id,
        "ruleIndex": index,
        "level": if report.gate == Some(Gate::Fails) { "error" } else { level },
        "message": message(&lines.join("\n")),
        "locations": [{
            "physicalLocation": place,
            "logicalLocations": [{"name": entry.function.name, "kind": "function"}],
        }],
    });
    if let Some(fingerprint) = &report.fingerprint {
        let value = format!("{}:{fingerprint}", entry.function.name);
        result["partialFingerprints"] = json!({"loopText/v1": value});
    }
    if let Some(reason) = &report.accepted {
        result["suppressions"] = json!([{"kind": "inSource", "justification": reason}]);
    } else if report.gate == Some(Gate::InBaseline) {
        result["suppressions"] = json!([{"kind": "external", "justification": "in the baseline"}]);
    }
    Some(result)
}

/// In a message, braces would be placeholders and `[text](target)` a link.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    json!({"text": text.replace("](", "] (")})
}

fn artifact(path: &str) -> Value {
    match Path::new(path).is_absolute() {
        true => json!({"uri": format!("file://{}", uri(path))}),
        false => json!({"uri": uri(path), "uriBaseId": ROOT}),
    }
}

fn uri(path: &str) -> String {
    let mut uri = String::new();
    for byte in path.bytes() {
        match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            true => uri.push(char::from(byte)),
            false => _ = write!(uri, "%{byte:02X}"),
        }
    }
    uri
}
