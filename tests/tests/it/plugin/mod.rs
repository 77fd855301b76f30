//! The plugin, inside the real `opt` and `clang`.

#[cfg(debug_assertions)]
mod faults;
mod in_clang;
mod in_opt;
mod instrument;
mod parallel;

use looprank_tests::{Outcome, Sandbox, clang, opt, plugin};

const NEST_AND_LIST: &str = "\
void clear(int *a, int n) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < 8; j++) a[i] += j;
}
struct node { struct node *next; };
struct node *last(struct node *p) {
  while (p->next) p = p->next;
  return p;
}
";

/// Runs clang with the plugin and these `LOOPRANK_OPTIONS`. Flags are separated by spaces.
#[track_caller]
fn compile(sandbox: &Sandbox, options: &str, flags: &str) -> Outcome {
    let mut command = sandbox.command(clang());
    command.arg(format!("-fpass-plugin={}", plugin().display()));
    command.env("LOOPRANK_OPTIONS", options);
    Outcome::of(command.args(flags.split(' ')), b"")
}

/// A sandbox with `a.c` and its unoptimised IR, `a.ll`.
#[track_caller]
fn with_ir(source: &str) -> Sandbox {
    let sandbox = Sandbox::with("a.c", source);
    let flags = [
        "-g",
        "-O1",
        "-Xclang",
        "-disable-llvm-passes",
        "-S",
        "-emit-llvm",
        "a.c",
    ];
    sandbox.run(clang(), &flags).success();
    sandbox
}

/// Runs the passes on `a.ll`, and prints the module.
#[track_caller]
fn optimise(sandbox: &Sandbox, passes: &str) -> Outcome {
    let load = format!("-load-pass-plugin={}", plugin().display());
    sandbox.run(opt(), &[&load, &format!("-passes={passes}"), "-S", "a.ll"])
}
