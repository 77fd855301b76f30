use crate::support::*;
use looprank_cfg::program::*;
use looprank_frontend::Settings;

const PRELUDE: &str = "int g(int); void exit(int);
#define EACH(i, n) for (int i = 0; i < n; i++)
#define UNTIL(x) for (;;) if (x) break; else
#define DRAIN(n) while (n > 0) n--
#define FAKE(n) { while (1) if (n > 0) { n--; continue; } else break; }
#define BARE(n) { while (1) if (n-- > 0) continue; else break; }
#define LEAVE(n) for (int i = 0;; i++) { if (!n) break; n--; }
";

/// With and without names, scopes, locations, lifetime markers and `mustprogress`.
const FLAGS: [&str; 8] = [
    TYPED,
    "-O0",
    "-O0 -g -std=c99",
    "-O0 -fno-discard-value-names -std=c99",
    "-O1 -Xclang -disable-llvm-passes",
    "-O1 -Xclang -disable-llvm-passes -gline-tables-only",
    "-O1 -Xclang -disable-llvm-passes -g -fno-finite-loops",
    "-O1 -Xclang -disable-llvm-passes -g -gno-column-info -ffinite-loops",
];

fn check_leading_tests(loops: &[&str], expected: bool) {
    let functions = loops
        .iter()
        .enumerate()
        .map(|(number, text)| format!("int f{number}(int n, int m) {{ {text} return n; }}\n"));
    let source = PRELUDE.to_owned() + &functions.collect::<String>();
    for flags in FLAGS {
        let program = compile(&source, flags);
        for (number, text) in loops.iter().enumerate() {
            let outermost = source_loops(body(&program, &format!("f{number}")))[0];
            assert_eq!(
                outermost.body_start.is_some(),
                expected,
                "{text} with {flags}"
            );
        }
    }
}

#[test]
fn leading_tests_are_found() {
    let loops = [
        "while (n) n--;",
        "while (n--);",
        "while (!g(n)) { int t = g(1); if (t) break; if (t > m) continue; n++; }",
        "for (int i = 0; i < n; i++) g(i);",
        "for (int i = 0; i < n && (g(i) || m); i++) { int t = g(i); if (t) return t; }",
        "for (; n ? g(1) : g(2); n--) while (m) m--;",
        "while (__builtin_expect(n > 0 && m > 0, 1)) n--;",
        "EACH(i, n) g(i);",
        "DRAIN(n);",
    ];
    check_leading_tests(&loops, true);
}

#[test]
fn a_test_in_the_body_is_not_leading() {
    let loops = [
        "for (;;) { if (!n) break; n--; }",
        "for (int i = 0;; i++) { if (!n) break; n--; }",
        "for (;;) { if (n) { n--; continue; } return 1; }",
        "while (1) if (n) n--; else break;",
        "while (1) { n || (exit(0), 0); n--; }",
        "do { if (!n) break; n--; } while (m);",
        "do { if (n) n--; else break; } while (1);",
        "for (;;) { while (n) goto next; break; next: n--; }",
        "again: if (n) { n--; goto again; }",
        "UNTIL(!n) n--;",
        "FAKE(n)",
        "BARE(n)",
        "LEAVE(n)",
    ];
    check_leading_tests(&loops, false);
}

fn branches_and_switches(body: &Body) -> (usize, usize) {
    let count = |test: fn(&Terminator) -> bool| {
        body.blocks
            .iter()
            .filter(|block| test(&block.terminator))
            .count()
    };
    (
        count(|end| matches!(end, Terminator::Branch { .. })),
        count(|end| matches!(end, Terminator::Switch { .. })),
    )
}

#[test]
fn scopes_and_logical_operators_add_no_branches() {
    let source = "int g(int); int f(int n) {
        for (int i = 0; i < n && !(g(0) || g(1)); i++) {
          int t = g(i);
          while (t) { int u = g(t); if (u == 1) continue; if (u == 2) break; if (u == 3) return u; if (u == 4) goto out; }
        }
        out: return 0; }";
    for flags in FLAGS {
        let program = compile(source, flags);
        assert_eq!(
            branches_and_switches(body(&program, "f")),
            (8, 0),
            "{flags}\n{program}"
        );
        let latches: Vec<_> = source_loops(body(&program, "f"))
            .iter()
            .map(|found| found.latches.len())
            .collect();
        assert!(latches[0] == 1 && latches[1] >= 1, "{flags}");
    }
}

#[test]
fn loops_have_their_places_and_none_is_removed() {
    let source = "void f(int n) {\n  while (n) {\n  }\n again:\n  if (n--) goto again;\n  do {} while (0);\n  for (;;);\n}";
    let program = compile(source, TYPED);
    let lines: Vec<_> = source_loops(body(&program, "f"))
        .iter()
        .map(|found| found.place.as_ref().unwrap().line)
        .collect();
    assert_eq!(lines, [2, 4, 7]);
}

#[test]
fn a_local_is_arbitrary_at_each_start_of_its_life() {
    let source = "int g(void); struct pair { int a, b; };
        int scalar(void) { int x; if (g()) x = 1; return x; }
        int field(void) { struct pair p; if (g()) p.b = 1; return p.b; }
        int repeated(void) { for (;;) { int x; if (g()) return x; x = 1; } }";
    for flags in [TYPED, "-O0 -g"] {
        let program = compile(source, flags);
        assert!(
            matches!(result(&program, "scalar"), Definition::Phi(_)),
            "{program}"
        );
        assert!(
            matches!(result(&program, "field"), Definition::Phi(_)),
            "{program}"
        );
        assert!(
            matches!(
                result(&program, "repeated"),
                Definition::Arbitrary {
                    origin: Origin::Uninitialised,
                    ..
                }
            ),
            "{program}"
        );
        let repeated = body(&program, "repeated");
        assert_ne!(repeated.values[returned(repeated)].block, Body::ENTRY);
    }
}

#[test]
fn only_what_loops_depend_on_is_translated() {
    let source = "int g(int); unsigned long strlen(const char *);
        void alone(char *s) { g(strlen(s)); }
        static int limit(int n) { return n & 7; }
        __attribute__((weak)) int replaceable(void) { return 1; }
        void looping(int n) { for (int i = 0; i < limit(n) + replaceable(); i++); }
        void caller(void) { looping(1); }";
    let program = translate_with(&bitcode(source, TYPED), &Settings::default());
    let kind = |name| &function(&program, name).implementation;
    assert!(matches!(
        (kind("alone"), kind("g"), kind("strlen")),
        (
            Implementation::LoopFree,
            Implementation::External,
            Implementation::Library
        )
    ));
    assert!(function(&program, "caller").body().is_some());
    let callees: Vec<_> = function(&program, "looping")
        .callees
        .iter()
        .map(|&callee| &program.functions[callee])
        .collect();
    assert!(matches!(callees[..], [only] if only.name == "replaceable" && only.interposable));
    assert!(
        !function(&program, "limit").has_unknown_callers
            && function(&program, "looping").has_unknown_callers
    );
}

#[test]
fn long_and_deep_functions_need_little_stack() {
    const SIZE: usize = 5_000;
    let mut ir = "define i32 @f(ptr %p, i1 %c) {\n  %first = load i32, ptr %p\n  %x0 = add i32 %first, 1\n  br label %b0\n".to_owned();
    for level in 0..SIZE {
        let next = level + 1;
        ir += &format!(
            "b{level}:\n  %x{next} = add i32 %x{level}, 1\n  br label %b{next}\ne{next}:\n  br i1 %c, label %b{level}, label %e{level}\n"
        );
    }
    ir += &format!(
        "b{SIZE}:\n  %last = load i32, ptr %p\n  br label %e{SIZE}\ne0:\n  ret i32 %last\n}}\n"
    );
    let work = move || {
        let input = looprank_frontend::Input {
            name: "deep",
            bytes: ir.as_bytes(),
        };
        looprank_frontend::read(&[input], &Settings::default())
            .unwrap()
            .program
    };
    let program = std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
    assert_eq!(source_loops(body(&program, "f")).len(), SIZE);
}

#[test]
fn a_whole_program_hides_no_call_to_a_function_that_repeats() {
    let source = "int spin(int n) { while (n != 3); return 0; } int wrap(int n) { return spin(n); }
        void *memset(void *p, int c, __SIZE_TYPE__ n) { while (n--) ((char *)p)[n] = c; return p; }
        int main(void) { wrap(3); return wrap(4); }";
    let settings = Settings {
        entry: Some("main".to_owned()),
        ..Settings::default()
    };
    let program = translate_with(&bitcode(source, TYPED), &settings);
    assert_eq!(
        program
            .listing(body(&program, "main"))
            .to_string()
            .matches("call wrap")
            .count(),
        2
    );
    assert!(
        function(&program, "memset").has_unknown_callers
            && !function(&program, "spin").has_unknown_callers
    );
}
