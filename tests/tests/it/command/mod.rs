//! The `looprank` command, as a user runs it.

mod bad_input;
mod basics;
mod database;
mod encodings;
mod formats;
mod gate;
mod html;
mod installation;
mod merge;
mod rank;
mod terminal;

use looprank_tests::loops;
use serde_json::Value;

/// A loop on line 3, with the bound `max(0, n)`.
const COUNTED: &str = "\
int sum(int *a, int n) {
  int s = 0;
  for (int i = 0; i < n; i++)
    s += a[i];
  return s;
}
";

/// A loop on line 4 that ends only if the list does.
const LIST: &str = "\
struct node { struct node *next; };
int length(struct node *p) {
  int n = 0;
  while (p) {
    p = p->next;
    n++;
  }
  return n;
}
";

/// A loop on line 2 that never ends.
const ENDLESS: &str = "\
void idle(volatile int *port) {
  for (;;)
    *port = 1;
}
";

/// One field of each loop, as text.
fn each(report: &Value, pointer: &str) -> Vec<String> {
    let text = |found: Option<&Value>| match found.unwrap_or(&Value::Null) {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    let loops = loops(report).into_iter();
    loops.map(|report| text(report.pointer(pointer))).collect()
}
