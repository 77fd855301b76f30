//! Each case reads a place, runs a statement, and reads the place again.

use crate::support::*;
use looprank_cfg::program::*;
use looprank_frontend::Settings;

const PRELUDE: &str = r#"
#include <errno.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct in { int n, other; };
struct s { int n, other; struct in *in; float *items; int table[4]; };
union u { int n; short half; };
struct wide { int n, table[4], after; char text[4]; unsigned flag : 1; union { short a; char b; } small; long pad[9]; int tail[1]; } *w, *w2;
struct arena { long used; int cells[64], end; long pad[9]; };
struct raw { char bytes[4]; long pad[9]; };
struct left { union { int i; } x; long pad; };
struct right { union { float f; } y; long pad[2]; };
union both { struct left l; struct right r; };
int global, second, *kept;
static int hidden, lent;
jmp_buf buffer;
int choice(void) __attribute__((pure));
void unknown(void), keep(void *);
void set_hidden(int n) { hidden = n; }
/* The loop keeps these from being inlined. */
#define HELPER(name, parameters, statement) void name parameters { for (int i = 0; i < 2; i++) { statement; } }
HELPER(write_int, (int *p), *p = 1)
HELPER(write_next, (int *p), p[1] = 1)
HELPER(write_other, (struct s *p), p->other = 1)
HELPER(write_n, (struct s *p), p->n = 1)
HELPER(write_inner, (struct s *p), p->in->n = 1)
HELPER(write_either, (int *p, int *q), int *r = p; if (choice()) r = q; *r = 1)
HELPER(write_kept, (void), *kept = 1)
HELPER(write_second, (void), second = 1)
HELPER(remember, (int *p), kept = p)
HELPER(look, (int *p), second = *p)
HELPER(write_and_die, (struct s *p), if (choice()) { p->n = 1; abort(); })
HELPER(write_and_jump, (struct s *p), p->n = 1; longjmp(buffer, 1))
HELPER(catch_jump, (struct s *p), if (!setjmp(buffer)) write_and_jump(p))
HELPER(write_table, (struct wide *p, int k), p->table[k] = 1)
HELPER(optional, (void *context, int *p), if (context) unknown(); else second = 1)
HELPER(passes_on, (void *context), optional(context, 0))
HELPER(reassigns, (void *context), if (context) unknown(); context = &second)
HELPER(if_absent, (void *context), if (!context) unknown())
int *same(int *p) { for (int i = 0; i < 2; i++); return p; }
void pong(int *p, int n);
void ping(int *p, int n) { if (n) pong(p + 1, n - 1); }
void pong(int *p, int n) { if (n) ping(p, n); else *p = 1; }
__attribute__((weak)) void replaceable(void) {}
"#;

/// For each case, and each way to reach its statement: whether the two reads are one value.
fn check(cases: &[(&str, &str, &str)], flags: &str, expected: bool) {
    let shapes = [
        "{}",
        "if (choice()) { {} }",
        "while (choice()) { {} }",
        "if (choice()) goto in; while (choice()) { k++; in: {} }",
    ];
    let mut source = PRELUDE.to_owned();
    for (number, (before, place, statement)) in cases.iter().enumerate() {
        for (way, shape) in shapes.iter().enumerate() {
            source += &format!(
                "int f{number}_{way}(struct s *p, struct s *q, int *a, int *b, int *restrict r, char *c, union u *u, int k) \
                 {{ {before} __typeof__(+{place}) was = {place}; {} return was ^ {place}; }}\n",
                shape.replace("{}", statement)
            );
        }
    }
    let program = compile(&source, flags);
    for (number, case) in cases.iter().enumerate() {
        for (way, shape) in shapes.iter().enumerate() {
            let body = body(&program, &format!("f{number}_{way}"));
            let mut result = returned(body);
            if let Definition::Cast { operand, .. } = body.values[result].definition {
                result = operand;
            }
            let same = match body.values[result].definition {
                Definition::Binary { left, right, .. } => left == right,
                ref other => *other == Definition::Constant(0),
            };
            // A cycle with two ways in may keep phis that choose between one value.
            assert!(
                same == expected || (expected && way == 3),
                "{case:?} in `{}`\n{}",
                shape,
                program.listing(body)
            );
        }
    }
}

#[test]
fn what_cannot_reach_a_place_leaves_it_one_value() {
    let cases = [
        ("", "p->n", "p->other = 1;"),
        ("", "p->n", "q->other = 1;"),
        ("", "p->n", "p->items[k] = 1;"),
        ("", "p->in->n", "p->in->other = 1; p->n = 2;"),
        ("", "a[0]", "a[1] = 1;"),
        ("int j = k;", "a[j]", "p->items[0] = 1;"),
        ("", "*r", "*a = 1; unknown();"),
        ("", "global", "second = 1; write_second();"),
        ("", "hidden", "*a = 1; *c = 1; write_kept();"),
        ("", "p->n", "write_other(q); write_inner(p);"),
        ("", "a[0]", "write_next(a);"),
        ("", "p->n", "write_and_die(p);"),
        ("", "p->n", "printf(\"%d\", k); free(malloc(4));"),
        ("int x; write_int(&x);", "x", "unknown(); *c = 1; look(&x);"),
        (
            "int *m = malloc(4); write_int(m);",
            "*m",
            "*a = 1; unknown();",
        ),
        ("", "strlen(c)", "hidden = 1; free(malloc(4));"),
        ("", "p->other", "memset(p, 1, sizeof(int));"),
        (
            "struct wide *v = w, *x = w2;",
            "v->after",
            "x->table[k] = 1; *(x->table + k) = 2; x->text[k] = 1; write_table(x, k);",
        ),
        (
            "struct wide *x = w2;",
            "p->n",
            "x->flag = 1; x->small.a = 1;",
        ),
        ("", "hidden", "optional(0, a); passes_on(0);"),
    ];
    check(&cases, TYPED, true);
}

#[test]
fn what_may_reach_a_place_changes_it() {
    let cases = [
        ("", "*a", "*b = 1;"),
        ("", "p->n", "q->n = 1;"),
        ("", "p->n", "*a = 1;"),
        ("", "p->n", "*c = 1;"),
        ("", "p->n", "*p = *q;"),
        ("", "p->n", "((char *)p)[3] = 1;"),
        ("", "u->n", "u->half = 1;"),
        ("", "p->in->n", "p->in = q->in;"),
        ("", "p->table[1]", "p->table[k] = 1;"),
        ("", "a[k]", "a[0] = 1;"),
        ("", "a[k]", "k++;"),
        ("", "*a", "a++;"),
        ("", "*(volatile int *)a", ";"),
        ("", "*a", "*(volatile int *)a = 1;"),
        ("", "__atomic_load_n(a, __ATOMIC_RELAXED)", ";"),
        ("", "hidden", "__atomic_load_n(a, __ATOMIC_ACQUIRE);"),
        ("", "hidden", "__atomic_thread_fence(__ATOMIC_SEQ_CST);"),
        ("", "hidden", "__asm__ volatile(\"\" ::: \"memory\");"),
        ("", "hidden", "unknown();"),
        ("", "hidden", "set_hidden(k);"),
        ("", "global", "replaceable();"),
        ("", "global", "*a = 1;"),
        ("", "global", "write_kept();"),
        ("", "*a", "write_second();"),
        ("", "lent", "write_int(&lent);"),
        ("", "lent", "*a = 1;"),
        ("", "p->n", "write_n(q);"),
        ("", "p->n", "catch_jump(p);"),
        ("", "a[1]", "write_next(a);"),
        ("", "a[3]", "ping(a, k);"),
        ("", "*r", "write_int(r);"),
        ("keep(r);", "*r", "unknown();"),
        ("int x = k;", "x", "write_either(a, &x);"),
        ("int x = k;", "x", "*same(&x) = 1;"),
        ("int x = k; remember(&x);", "x", "write_kept();"),
        ("int x = k; keep(&x);", "x", "unknown();"),
        (
            "int x = k; long address = (long)&x;",
            "x",
            "*(int *)(address + k) = 1;",
        ),
        ("int x = k, y; int *z = choice() ? &x : &y;", "x", "*z = 1;"),
        ("int x = k;", "x", "scanf(\"%d\", &x);"),
        ("int x = k;", "x", "printf(\"ab%n\", &x);"),
        ("int x = k;", "x", "memcpy(&x, c, k);"),
        (
            "int x = k;",
            "x",
            "if (!setjmp(buffer)) { x = 1; longjmp(buffer, 1); }",
        ),
        (
            "char t[8]; keep(t); char *e; strtol(t, &e, 10);",
            "t[1]",
            "*e = 1;",
        ),
        (
            "char t[8] = \"ab\"; char *e = strchr(t, k);",
            "t[1]",
            "*e = 1;",
        ),
        (
            "char t[8]; FILE *f = fmemopen(t, 8, \"w\");",
            "t[0]",
            "fputc(1, f);",
        ),
        (
            "size_t n; FILE *f = open_memstream(&c, &n);",
            "n",
            "fflush(f);",
        ),
        ("int *e = &errno;", "*e", "strtol(c, 0, 10);"),
        ("", "strlen(c)", "c[k] = 1;"),
        ("", "strlen(c)", "c[5] = 1;"),
        ("", "strlen(c)", "*a = 1;"),
        (
            "struct wide *v = w, *x = w2;",
            "v->table[1]",
            "x->table[k] = 1;",
        ),
        (
            "struct wide *v = w, *x = w2;",
            "v->small.b",
            "x->small.a = 1;",
        ),
        ("struct wide *v = w, *x = w2;", "v->n", "x->tail[k] = 1;"),
        (
            "struct wide *v = w, *x = w2;",
            "v->after",
            "((char *)&x->n)[k] = 1;",
        ),
        (
            "struct wide *v = w, *x = w2;",
            "v->after",
            "((char *)x->table)[k] = 1;",
        ),
        ("", "p->n", "((struct arena *)a)->cells[k] = 1;"),
        ("", "p->n", "((struct raw *)q)->bytes[k] = 1;"),
        (
            "union both *x = (void *)a, *y = (void *)b;",
            "x->l.x.i",
            "y->r.y.f = 1;",
        ),
        ("", "second", "passes_on(0);"),
        ("", "hidden", "optional(a, 0);"),
        ("", "hidden", "reassigns(0);"),
        ("", "hidden", "if_absent(0);"),
    ];
    check(&cases, TYPED, false);
    check(&cases, "-O0", false);
}

#[test]
fn types_tell_nothing_without_strict_aliasing() {
    check(
        &[
            ("", "p->n", "p->items[k] = 1;"),
            ("", "p->n", "write_other(q);"),
            ("", "p->n", "((struct wide *)q)->flag = 1;"),
        ],
        &format!("{TYPED} -fno-strict-aliasing"),
        false,
    );
}

#[test]
fn a_callee_that_throws_has_written() {
    let source = "void fail(int *p) { for (int i = 0; i < 2; i++) if (*p) { *p = 0; throw 1; } }
        extern \"C\" int f(int *p) { int was = *p; try { fail(p); } catch (...) {} return was ^ *p; }";
    let program = compile(source, &format!("{TYPED} -xc++"));
    assert!(
        matches!(result(&program, "f"), Definition::Binary { left, right, .. } if left != right)
    );
}

#[test]
fn a_counter_in_a_field_is_a_phi_of_its_input() {
    let program = compile(
        "struct v { int pad, n; }; int f(struct v *v) { while (v->n > 0) v->n--; return v->n; }",
        TYPED,
    );
    let Definition::MemoryPhi { incoming, .. } = result(&program, "f") else {
        panic!("{program}")
    };
    let values = &body(&program, "f").values;
    assert_eq!(values[incoming[0].1].name.as_deref(), Some("v->n"));
    assert!(values[incoming[0].1].definition.is_input());
    assert!(matches!(
        values[incoming[1].1].definition,
        Definition::Binary {
            operator: Operator::Add,
            ..
        }
    ));
}

#[test]
fn a_call_passes_the_memory_that_its_callee_counts_on() {
    let source = "struct in { int n; }; struct v { long pad; struct in *in; };
        void count(struct v *v) { for (int i = 0; i < v->in->n; i++); }
        void f(struct v *v) { v->in->n = 7; count(v); }";
    let program = compile(source, TYPED);
    assert!(
        program
            .listing(body(&program, "f"))
            .to_string()
            .contains("call count(`v`) [`v->in`, 7] Reads"),
        "{program}"
    );
}

fn range(definition: &Definition) -> Option<(i128, i128)> {
    match definition {
        Definition::Arbitrary { range, .. } => range.map(|range| (range.1, range.2)),
        Definition::Constant(constant) => Some((*constant, *constant)),
        _ => None,
    }
}

#[test]
fn tables_that_are_never_written_have_ranges() {
    let source = "const struct { int low, high; } pairs[] = {{1, 100}, {-3, 200}};
        static int quiet[] = {4, 9}, changed[] = {4, 9}, leaked[] = {4, 9};
        int open[] = {4, 9};
        __attribute__((weak)) const int replaceable[] = {4, 9};
        int *change(int i) { changed[i] = 0; return leaked; }
        int low(int i) { return pairs[i].low; }
        int one(void) { return quiet[1]; }
        #define READ(table) int read_##table(int i) { return table[i]; }
        READ(quiet) READ(changed) READ(leaked) READ(open) READ(replaceable)";
    let program = compile(source, TYPED);
    let expected = [
        ("low", Some((-3, 1))),
        ("one", Some((9, 9))),
        ("read_quiet", Some((4, 9))),
        ("read_changed", None),
        ("read_leaked", None),
        ("read_open", None),
        ("read_replaceable", None),
    ];
    for (name, expected) in expected {
        assert_eq!(range(result(&program, name)), expected, "{name}");
    }
}

#[test]
fn a_whole_program_starts_from_its_initialisers() {
    let source = "int size = 8, mode = 1, start = 5; void unknown(void);
        int get_size(void) { return size; }
        int get_mode(void) { mode = 3; unknown(); return mode; }
        int later(void) { return start++; }
        int main(void) { return start; }";
    let settings = Settings {
        entry: Some("main".to_owned()),
        ..Settings::default()
    };
    let program = translate_with(&bitcode(source, TYPED), &settings);
    for (name, expected) in [
        ("get_size", Some((8, 8))),
        ("get_mode", Some((1, 3))),
        ("later", None),
        ("main", Some((5, 5))),
    ] {
        assert_eq!(range(result(&program, name)), expected, "{name}");
    }
    let constructor =
        format!("{source} __attribute__((constructor)) void early(void) {{ later(); }}");
    assert_eq!(
        range(result(
            &translate_with(&bitcode(&constructor, TYPED), &settings),
            "main"
        )),
        None
    );
}

#[test]
fn a_library_name_with_a_body_is_that_body() {
    let source = "int total; unsigned long strlen(const char *s) { total++; return -1; }
        int f(char *s) { total = 0; strlen(s); return total; }";
    assert_ne!(
        *result(&compile(source, &format!("{TYPED} -fno-builtin")), "f"),
        Definition::Constant(0)
    );
}
