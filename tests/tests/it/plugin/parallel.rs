//! `looprank<parallel>`.

use looprank_tests::Sandbox;

use super::{compile, optimise, with_ir};

/// The two ranges never meet, which takes the loop's own limit to see.
const HALVES: &str = "\
void fold(float *a, long n) {
  for (long i = 0; i < n; i++) a[2 * n - i] = 2 * a[i];
}
";

#[test]
fn llvm_vectorizes_only_thanks_to_the_marks() {
    let sandbox = Sandbox::with("a.c", HALVES);
    let flags = "-O2 -g -S -emit-llvm -o - a.c -fno-discard-value-names -Rpass=looprank \
                 -mllvm -force-vector-width=4";
    let plain = compile(&sandbox, "", flags).success().stdout;
    assert!(!plain.contains("<4 x float>"));
    let marked = compile(&sandbox, "parallel", flags)
        .success()
        .complains("a.c:2:3: remark: marked the loop's accesses as parallel")
        .prints("<4 x float>");
    assert!(!marked.stdout.contains("vector.memcheck"));
}

#[test]
fn accesses_of_locals_stay_out_of_the_group() {
    let module = optimise(&with_ir(HALVES), "looprank<parallel>")
        .success()
        .prints("llvm.loop.parallel_accesses")
        .stdout;
    let members: Vec<_> = (module.lines())
        .filter(|line| line.contains("!llvm.access.group"))
        .collect();
    assert_eq!(members.len(), 2, "{module}");
    assert!(members.iter().all(|line| line.contains(" float")));
}

#[test]
fn a_loop_whose_iterations_share_memory_is_not_marked() {
    let source = "\
int total, counter, scratch;
void carried(int *a, int n) { for (int i = 1; i < n; i++) a[i] = a[i - 1]; }
void overlapping(int *a, int *b, int n) { for (int i = 0; i < n; i++) a[i] = b[i]; }
void reduced(short *a, int n) { for (int i = 0; i < n; i++) total += a[i]; }
void counted(short *a, int n) { for (counter = 0; counter < n; counter++) a[counter] = 0; }
void reused(short *a, int n) { for (int i = 0; i < n; i++) { scratch = a[i]; a[i] = scratch + 1; } }
void stacked(short *a, int n) {
  for (int i = 0; i < n; i++) { int t[2] = {i, n}; t[a[i] & 1] = 0; a[i] = t[i & 1]; }
}
";
    let module = optimise(&with_ir(source), "looprank<parallel>").success();
    assert!(
        !module.stdout.contains("parallel_accesses"),
        "{}",
        module.stdout
    );
}
