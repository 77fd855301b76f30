//! `--entry`: constants from what the whole program does.

use crate::calls::function;
use looprank_tests::Sandbox;
use serde_json::{Value, json};

const PRELUDE: &str = "
    #include <string.h>
    #include <stdio.h>
    #include <setjmp.h>
    volatile int input;
    int sink;
    void external(void);
    void count(int n) { for (int i = 0; i < n; i++) sink++; }
";

fn analyse(source: &str) -> Value {
    Sandbox::with("a.c", format!("{PRELUDE}{source}")).report(&["--entry", "main", "a.c"])
}

fn first_loop<'a>(report: &'a Value, name: &str) -> &'a Value {
    &function(report, name)["loops"][0]
}

/// The constant for the greatest argument of `count`.
fn counted(source: &str) -> Option<u64> {
    first_loop(&analyse(source), "count")["per_entry"]["max"].as_u64()
}

#[test]
fn callers_give_a_constant_and_the_formula_stays_general() {
    let report = analyse("int main(void) { count(3); count(input ? 40 : 7); }");
    let found = first_loop(&report, "count");
    assert_eq!(found["per_entry"]["expr"], "max(0, n)");
    assert_eq!(found["per_entry"]["max"], 40);
    assert_eq!(found["assumptions"], json!([]));
    assert_eq!(function(&report, "main")["cost"]["max"], 43);
}

#[test]
fn a_loop_that_ends_only_in_this_program_says_so() {
    let report = analyse(
        "struct node { struct node *next; } c, b = {&c}, a = {&b};
        void walk(struct node *p) { while (p) p = p->next; }
        void down(int n) { while (n != 0) n -= 2; }
        int calls(int n) { return n == 0 ? 0 : calls(n - 1) + 1; }
        int main(void) { walk(&a); down(10); count(calls(6)); }",
    );
    for (name, max) in [("walk", 3), ("down", 5)] {
        let found = first_loop(&report, name);
        assert_eq!(found["verdict"], "terminates");
        assert_eq!(found["assumptions"], json!(["from-entry"]));
        assert_eq!(found["per_entry"]["max"], max);
    }
    assert_eq!(first_loop(&report, "count")["per_entry"]["max"], 6);
    for name in ["walk", "calls", "main"] {
        assert_eq!(function(&report, name)["verdict"], "terminates");
        assert_eq!(
            function(&report, name)["assumptions"],
            json!(["from-entry"])
        );
    }
}

#[test]
fn memory_is_followed() {
    for (most, source) in [
        (
            9,
            "int t[4] = {2, 9, 4, 1}; int main(void) { count(t[input & 3]); }",
        ),
        (
            8,
            "int t[4] = {1, 2}; int main(void) { t[input & 3] = 8; count(t[1]); }",
        ),
        (
            7,
            "int t[4] = {7, 7}; int main(void) { t[input & 3] = 1; count(t[1]); }",
        ),
        (
            6,
            "int a = 6, b = 6; int main(void) { *(input ? &a : &b) = 1; count(a); }",
        ),
        (
            5,
            "int a[9] = {[8] = 5}, b[9]; int main(void) { memcpy(b, a, sizeof a); count(b[8]); }",
        ),
        (
            257,
            "short a[9]; int main(void) { memset(a, 1, sizeof a); count(a[input & 7]); }",
        ),
        (
            259,
            "int a[2] = {3}; int main(void) { ((char *)a)[1] = 1; count(a[0]); }",
        ),
        (
            4,
            "char s[9] = \"abcd\"; int main(void) { puts(\"x\"); count(strlen(s)); }",
        ),
        (
            3,
            "struct big { long a[8]; } g = {{3}};
            void change(struct big copy) { for (int i = 0; i < 8; i++) copy.a[i] = 0; }
            int main(void) { change(g); count(g.a[0]); }",
        ),
    ] {
        assert_eq!(counted(source), Some(most), "{source}");
    }
}

#[test]
fn what_the_program_cannot_know_gives_no_constant() {
    for source in [
        "int main(void) { count(input); }",
        "int main(int argc, char **argv) { count(argc); }",
        "volatile int n = 3; int main(void) { count(n); }",
        "extern int n; int main(void) { count(n); }",
        "int n = 3; void set(int *); int main(void) { set(&n); count(n); }",
        "int n = 3; int main(void) { scanf(\"%d\", &n); count(n); }",
        "int n = 3, *volatile p = &n; int main(void) { *p = input; count(n); }",
        "int t[2] = {1, 2}; int main(void) { t[0]++; count(t[input]); }",
        "void (*handler)(int) = count; int main(void) { count(3); }",
        "int n = 3; __attribute__((constructor)) void first(void) { n = input; }
        int main(void) { count(n); }",
        "int n; int main(void) { while (input) n++; count(n); }",
        "int t[2]; void bump(void) { for (int i = 0; i < 2; i++) t[i]++; }
        int main(void) { while (input) bump(); count(t[1]); }",
        "void deeper(int n) { count(n); if (input) deeper(n + 1); } int main(void) { deeper(0); }",
        "jmp_buf here; int n;
        int main(void) { setjmp(here); count(n++); if (input) longjmp(here, 1); }",
        "int n = 3; void handler(void) { n = input; } void (*vector)(void) = handler;
        int main(void) { while (!input); __asm__ volatile(\"\" ::: \"memory\"); count(n); }",
    ] {
        assert_eq!(counted(source), None, "{source}");
    }
}

#[test]
fn floating_point_counters_round_as_the_machine_does() {
    let steps = |ty: &str, test: &str| {
        counted(&format!(
            "{ty} steps[1] = {{0.1}};
            int main(void) {{ int n = 0; for ({ty} x = 0; {test}; x += steps[0]) n++; count(n); }}"
        ))
    };
    // Ten steps add up to a little more than 1 in one type, and a little less in the other.
    assert_eq!(steps("float", "x < 1"), Some(10));
    assert_eq!(steps("double", "x < 1"), Some(11));
    assert_eq!(steps("float", "x < input"), None);
    let stuck = analyse("int main(void) { for (float x = 16777215; x < 16777218; x++) sink++; }");
    assert_ne!(first_loop(&stuck, "main")["verdict"], "terminates");
}

#[test]
fn inlining_hides_no_call() {
    let report = analyse(
        "void (*volatile hook)(void);
        int spin(int n) { while (n != 3); return 0; }
        int wraps(int n) { return spin(n); }
        int hooks(int n) { if (n != 3) hook(); return 0; }
        int main(void) { wraps(3); hooks(3); sink = hooks(4); return wraps(4); }",
    );
    for name in ["wraps", "hooks"] {
        assert_ne!(function(&report, name)["verdict"], "terminates", "{name}");
    }
}

#[test]
fn overflow_ends_no_loop() {
    let report = analyse(
        "void up(int x) { while (x > 0) x++; }
        int main(void) { up(2147483640); }",
    );
    assert_ne!(first_loop(&report, "up")["verdict"], "terminates");
    assert_ne!(function(&report, "main")["verdict"], "terminates");
}

#[test]
fn an_endless_main_loop_still_bounds_what_it_calls() {
    let source = "int main(void) { for (unsigned tick = 0;; tick++) count(tick % 12); }";
    assert_eq!(counted(source), Some(11));
}

#[test]
fn a_count_too_large_to_unroll_comes_from_the_formula() {
    assert_eq!(
        counted("int main(void) { count(2000000000); }"),
        Some(2_000_000_000)
    );
}

#[test]
fn code_that_never_runs_is_told_apart() {
    let report = analyse(
        "void unused(int n) { while (n > 0) n--; count(1000); }
        void guarded(int n) { while (n > 0) n--; }
        int debugging;
        int main(void) { if (debugging) guarded(input); count(2); }",
    );
    assert_eq!(first_loop(&report, "unused")["unreached"], true);
    assert!(first_loop(&report, "unused")["per_entry"]["max"].is_null());
    assert_eq!(first_loop(&report, "guarded")["per_entry"]["max"], 0);
    assert_eq!(first_loop(&report, "count")["per_entry"]["max"], 2);
}
