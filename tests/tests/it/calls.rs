//! Verdicts and costs of functions that call others, or themselves.

use looprank_tests::Sandbox;
use serde_json::{Value, json};

const COUNTERS: &str = "
    int sink;
    void count(int n) { for (int i = 0; i < n; i++) sink++; }
    void count_unsigned(unsigned n) { for (unsigned i = 0; i < n; i++) sink++; }
";

fn analyse(source: &str) -> Value {
    Sandbox::with("a.c", format!("{COUNTERS}{source}")).report(&["a.c"])
}

#[track_caller]
pub fn function<'a>(report: &'a Value, name: &str) -> &'a Value {
    let files = report["files"].as_array().unwrap().iter();
    let mut all = files.flat_map(|file| file["functions"].as_array().unwrap());
    all.find(|function| function["name"] == name).unwrap()
}

#[track_caller]
fn assert_unknown(report: &Value, name: &str, reason: &str) {
    let function = function(report, name);
    assert_eq!(function["verdict"], "unknown", "{name}");
    assert!(
        function["reason"].as_str().unwrap().contains(reason),
        "{function}"
    );
    assert!(function["cost"].is_null(), "{function}");
}

#[test]
fn a_verdict_covers_the_callees() {
    let report = analyse(
        "#include <setjmp.h>
        void external(void);
        void asks(void) { external(); }
        void asks_indirectly(int n) { count(n); asks(); }
        __attribute__((weak)) void replaceable(void) {}
        void trusts(void) { replaceable(); }
        void spin(int x) { while (x > 0); }
        void never_spins(void) { spin(0); }
        void through(void (*f)(void)) { f(); }
        jmp_buf here;
        void again(void) { setjmp(here); longjmp(here, 1); }",
    );
    for name in ["asks_indirectly", "trusts"] {
        assert_eq!(function(&report, name)["verdict"], "terminates");
        assert_eq!(
            function(&report, name)["assumptions"],
            json!(["calls-return"])
        );
    }
    assert_eq!(function(&report, "spin")["verdict"], "nonterminating");
    assert_unknown(&report, "never_spins", "`spin`");
    assert_unknown(&report, "through", "pointer");
    assert_unknown(&report, "again", "setjmp");
}

#[test]
fn a_cost_is_over_the_callers_inputs() {
    let report = analyse(
        "struct vector { int length; };
        void walk(struct vector *p) { int s = 0; for (int i = 0; i < p->length; i++) s++; }
        void five(struct vector *q) { q->length = 5; walk(q); }
        void field(struct vector *q) { walk(q); }
        void triangle(void) { for (int i = 0; i < 10; i++) count(i); }
        void in_the_test(void) { for (int i = 0; count(7), i < 2; i++) ; }
        void positive(int m) { if (m > 0) count_unsigned(m); }
        void maybe_negative(int m) { count_unsigned(m); }
        void stops(int m) { count(m); __builtin_assume(m < 3); }",
    );
    let cost = |name| &function(&report, name)["cost"];
    assert_eq!(cost("five")["max"], 5);
    assert_eq!(cost("field")["expr"], "max(0, q->length)");
    assert_eq!(cost("triangle")["max"], 10 + 45);
    assert_eq!(cost("in_the_test")["max"], 2 + 3 * 7);
    assert_eq!(cost("positive")["degree"], 1);
    assert!(cost("maybe_negative")["degree"].is_null());
    assert!(cost("stops")["max"].is_null());
}

#[test]
fn a_loop_may_step_by_a_result_that_is_never_zero() {
    let report = analyse(
        "static int skipped(const unsigned char *p) {
            int i = 0;
            while (i < 8 && p[i] > 127) i++;
            return i;
        }
        static int length(const unsigned char *p) { return skipped(p) + 1; }
        __attribute__((weak)) int replaceable(void) { return 1; }
        void steps(const unsigned char *p, const unsigned char *end) { while (p < end) p += length(p); }
        void stalls(const unsigned char *p, const unsigned char *end) { while (p < end) p += skipped(p); }
        void may_stall(int n) { while (n > 0) n -= replaceable(); }",
    );
    assert_eq!(function(&report, "steps")["verdict"], "terminates");
    assert_ne!(function(&report, "stalls")["verdict"], "terminates");
    assert_ne!(function(&report, "may_stall")["verdict"], "terminates");
}

#[test]
fn recursion_is_ranked() {
    let report = analyse(
        "int factorial(int n) { return n <= 1 ? 1 : n * factorial(n - 1); }
        int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
        int odd(unsigned n);
        int even(unsigned n) { return n == 0 ? 1 : odd(n - 1); }
        int odd(unsigned n) { return n == 0 ? 0 : even(n - 1); }
        int ackermann(int m, int n) {
            if (m <= 0) return n + 1;
            return n <= 0 ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1));
        }
        int search(int *a, int low, int high) {
            if (low >= high) return low;
            int middle = low + (high - low) / 2;
            return a[middle] ? search(a, middle + 1, high) : search(a, low, middle);
        }
        void grows(int n, int k) { if (n > 0) { count(k); grows(n - 1, k + 2); } }
        void doubles(int n, int k) { if (n > 0) { count(k); doubles(n - 1, 2 * k); } }
        void fans_out(int n) { for (int i = 0; n > 0 && i < 3; i++) fans_out(n - 1); }
        void three_deep(void) { fans_out(3); }
        void grown(void) { grows(4, 1); }
        void searched(int *a) { search(a, 0, 1024); }",
    );
    let cost = |name| &function(&report, name)["cost"];
    for name in [
        "factorial",
        "fibonacci",
        "even",
        "odd",
        "ackermann",
        "doubles",
    ] {
        assert_eq!(function(&report, name)["verdict"], "terminates", "{name}");
    }
    assert_eq!(cost("factorial")["expr"], "max(0, n - 1)");
    assert_eq!(cost("even")["degree"], 1);
    assert_eq!(cost("grows")["degree"], 2);
    assert_eq!(cost("fibonacci")["order"], "O(2^n)");
    assert_eq!(cost("search")["order"], "O(log n)");
    assert!(cost("doubles")["degree"].is_null());
    // The iterations and recursive calls that really happen.
    for (name, real) in [("three_deep", 39 + 39), ("grown", 16 + 4), ("searched", 11)] {
        assert!(cost(name)["max"].as_u64().unwrap() >= real, "{name}");
    }
}

#[test]
fn recursion_that_may_not_end_is_unknown() {
    let report = analyse(
        "int below_zero(int n) { return n == 0 ? 1 : below_zero(n - 1); }
        void overflows(int n) { if (n > 0) overflows(n + 1); }
        void wraps(unsigned n) { if (n != 1) wraps(n - 2); }
        void descends(char *p) { descends(p - 1); }
        void pong(int n);
        void ping(int n) { if (n > 0) pong(n - 1); }
        void pong(int n) { ping(n + 1); }
        void swaps(int a, int b) { if (a > 0) swaps(b + 1, a - 1); }
        void assumes_later(int n) { assumes_later(n - 1); __builtin_assume(n > 0); }
        int level;
        void resets(void) { if (level > 0) { level--; count(1); level = 1; resets(); } }
        void spins_inside(int n, int x) { if (n > 0) spins_inside(n - 1, x); while (sink * x == 7) sink ^= x; }",
    );
    for name in [
        "below_zero",
        "overflows",
        "wraps",
        "descends",
        "ping",
        "pong",
        "swaps",
        "assumes_later",
        "resets",
    ] {
        assert_unknown(&report, name, "falls with each call");
    }
    assert_ne!(function(&report, "spins_inside")["verdict"], "terminates");
}

#[test]
fn a_long_chain_of_calls_gives_one_answer_however_it_is_asked() {
    let link = |k: u32| format!("void f{k}(int n) {{ f{}(n); }}\n", k - 1);
    let chain: String = (1..=200).map(link).collect();
    let sandbox = Sandbox::with(
        "a.c",
        format!("{COUNTERS} void f0(int n) {{ count(n); }} {chain}"),
    );
    let serial = sandbox.report(&["-j", "1", "a.c"]);
    assert_eq!(serial, sandbox.report(&["-j", "4", "a.c"]));
    assert_eq!(function(&serial, "f200")["cost"]["expr"], "max(0, n)");
    let one = sandbox.report(&["--function", "f9", "a.c"]);
    assert_eq!(
        one["files"][0]["functions"],
        json!([function(&serial, "f9")])
    );
}
