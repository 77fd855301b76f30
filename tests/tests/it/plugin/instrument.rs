//! `looprank<instrument>`.

use looprank_tests::{Outcome, Sandbox, clang};

use super::{compile, optimise, with_ir};

#[track_caller]
fn run(source: &str, flags: &str) -> Outcome {
    let sandbox = Sandbox::with("a.c", source);
    compile(&sandbox, "instrument", &format!("-g a.c {flags}")).success();
    sandbox.run(sandbox.path("a.out"), &[]).success()
}

const TRIANGLE: &str = "\
int triangle(int n) {
  int sum = 0;
  for (int i = 0; i < n; i += 3)
    for (int j = 0; j < i; j++) sum++;
  return sum;
}
int main(void) {
  for (int k = 0; k < 1000; k++) if (k == 7 || k == 10) triangle(k);
  return triangle(4) != 3;
}
";

#[test]
fn each_loop_that_ran_is_reported_beside_its_bound() {
    for level in ["-O0", "-O2"] {
        let outcome = run(TRIANGLE, level)
            .complains("a.c:3:3: in triangle: 3 entries, 9 iterations, at most 4; bound ")
            .complains("a.c:4:5: in triangle: 6 entries, 30 iterations, at most 9; bound ")
            .complains("at most 1000; bound 1000: 1 checked, 0 exceeded")
            .complains(": 3 checked, 0 exceeded")
            .complains(": 6 checked, 0 exceeded");
        assert!(!outcome.stderr.contains("EXCEEDED"));
    }
}

#[test]
fn a_lowered_bound_is_caught() {
    let sandbox = with_ir(TRIANGLE);
    let module = optimise(&sandbox, "looprank<instrument>,looprank<instrument>").success();
    sandbox.write("lowered.ll", module.stdout.replace("i64 1000)", "i64 999)"));
    sandbox.run(clang(), &["lowered.ll"]).success();
    sandbox
        .run(sandbox.path("a.out"), &[])
        .success()
        .complains("a.c:8:3: in main: EXCEEDED: 1000 iterations in one entry, but the bound is 999")
        .complains("1 checked, 1 exceeded");
}

/// `restrict` is a lie here, so the limit in memory grows behind the analysis's back.
#[test]
fn a_bound_over_memory_is_checked_without_a_load_of_its_own() {
    let source = "\
void grow(int *restrict limit, int *restrict other, int skip) {
  for (int i = 0; !skip && i < *limit; i++) *other += i < 2;
}
int main(void) {
  int a = 5, b = 0;
  grow(0, 0, 1), grow(&a, &b, 0), grow(&a, &a, 0);
}
";
    run(source, "-O0")
        .complains("EXCEEDED: 6 iterations in one entry, but the bound is 5")
        .complains("2 checked, 1 exceeded");
}

#[test]
fn recursion_longjmp_and_exit_lose_no_count() {
    let source = "\
#include <setjmp.h>
#include <stdlib.h>
static jmp_buf out;
void descend(int n) { for (int i = 0; i < n; i++) descend(n - 1); }
void leap(int n) { for (int i = 0; i < n; i++) if (i == 2) longjmp(out, 1); }
void quit(unsigned n) { for (; n; n /= 2) if (n == 1) exit(0); }
int main(void) {
  descend(3);
  if (!setjmp(out)) leap(5);
  if (!setjmp(out)) leap(4);
  quit(8);
}
";
    let outcome = run(source, "-O2")
        .complains("in descend: 10 entries, 15 iterations, at most 3;")
        .complains("in leap: 2 entries, 6 iterations, at most 3;")
        .complains("in quit: 1 entries, 4 iterations, at most 4;");
    assert!(!outcome.stderr.contains("EXCEEDED"), "{}", outcome.stderr);
}
