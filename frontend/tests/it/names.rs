use crate::support::*;
use looprank_cfg::program::*;

fn result_name(program: &Program, name: &str) -> String {
    let body = body(program, name);
    body.values[returned(body)].name.clone().unwrap_or_default()
}

#[test]
fn inputs_are_named_as_the_source_would() {
    let places = [
        "n",
        "*p",
        "p[2]",
        "p[-1]",
        "p[n]",
        "p[n - 1]",
        "**pp",
        "(*pp)[1]",
        "v->length",
        "v->next->length",
        "pairs[1].b[1]",
        "v->inner.b",
        "v->grid[1][2]",
        "v->tail[3]",
        "v->chosen",
        "global",
        "table[3]",
        "record.inner.a",
        "copy.length",
    ];
    let mut source = "typedef struct v { int length; struct v *next; struct { int a, b; } inner; int grid[2][3];
        union { char byte; int chosen; }; int tail[]; } V; struct pair { int a, b[1 + 1]; }; int global, table[5]; V record;"
        .to_owned();
    for (number, place) in places.iter().enumerate() {
        source += &format!(
            "int f{number}(int n, int *p, int **pp, const V *v, V copy, struct pair *pairs) {{ return {place}; }}\n"
        );
    }
    let program = compile(&source, TYPED);
    for (number, place) in places.iter().enumerate() {
        assert_eq!(result_name(&program, &format!("f{number}")), *place);
    }
}

#[test]
fn an_input_is_named_by_what_holds_on_entry() {
    let program = compile(
        "int moved(int *p) { p += 2; return *p; } int copied(int n) { int m = n; n = 0; return m; }",
        TYPED,
    );
    assert_eq!(
        [
            result_name(&program, "moved"),
            result_name(&program, "copied")
        ],
        ["p[2]", "n"]
    );
}

#[test]
fn a_cast_pointer_is_not_taken_for_an_array() {
    let source = "struct base { int tag; }; struct derived { int tag, size; }; int f(struct base *p) { return ((struct derived *)p)->size; }";
    assert_eq!(
        result_name(&compile(source, TYPED), "f"),
        "*(int32_t *)((char *)p + 4)"
    );
}

#[test]
fn memory_read_as_another_type_is_named_with_the_cast() {
    let cases = [
        ("*(int *)c", "*(int32_t *)c"),
        ("((int *)c)[k]", "((int32_t *)c)[k]"),
        ("*(unsigned char *)p", "*(uint8_t *)p"),
        ("*(int *)&real", "*(int32_t *)&real"),
        ("u->i", "u->i"),
        ("*(unsigned char *)&u->i", "*(uint8_t *)u"),
    ];
    for (place, expected) in cases {
        let source = format!(
            "union u {{ float f; int i; }}; float real;
            void f(char *c, int *p, union u *u, int k) {{ for (int i = 0; i < {place}; i++); }}"
        );
        let program = compile(&source, TYPED);
        let is_memory =
            |value: &&Value| matches!(value.definition, Definition::InitialMemory { .. });
        let input = body(&program, "f").values.iter().find(is_memory).unwrap();
        assert_eq!(input.name.as_deref(), Some(expected));
        assert_eq!(
            input.signedness == Some(Signedness::Unsigned),
            expected.contains("uint")
        );
    }
}

#[test]
fn names_fall_back_on_those_of_the_ir() {
    let source = "int f(int a, int *p) { return p[2]; }";
    assert_eq!(
        result_name(&compile(source, "-fno-discard-value-names"), "f"),
        "p->at8"
    );
    assert_eq!(
        result_name(&compile(source, "-fdiscard-value-names"), "f"),
        "arg1->at8"
    );
}

#[test]
fn signedness_comes_from_the_source_type() {
    let program = compile(
        "typedef unsigned size; struct s { const size n; }; void f(int a, size b, _Bool c, struct s *s) { while (s->n); }",
        TYPED,
    );
    let inputs = body(&program, "f")
        .values
        .iter()
        .filter(|value| value.definition.is_input());
    let found: Vec<_> = inputs
        .map(|value| (value.name.as_deref().unwrap(), value.signedness))
        .collect();
    let (signed, unsigned) = (Some(Signedness::Signed), Some(Signedness::Unsigned));
    assert_eq!(
        found,
        [
            ("a", signed),
            ("b", unsigned),
            ("c", unsigned),
            ("s", None),
            ("s->n", unsigned)
        ]
    );
}

#[test]
fn symbols_are_demangled() {
    let ir = "define void @_ZN5shape4areaEi() { ret void } define void @_ZN4core3ptr4read17h0123456789abcdefE() { ret void }";
    let names: Vec<_> = translate(ir.as_bytes())
        .functions
        .into_iter()
        .map(|function| function.name)
        .collect();
    assert_eq!(names, ["shape::area(int)", "core::ptr::read"]);
}

#[test]
fn a_structure_in_a_register_is_not_named_as_an_integer() {
    let source = "struct one { int a; }; struct two { int a, b; }; int f(struct one p, struct two q) { return p.a + q.b; }";
    let program = compile(source, &format!("{TYPED} --target=x86_64-linux-gnu"));
    let body = body(&program, "f");
    let names: Vec<_> = body
        .parameters
        .iter()
        .map(|&id| body.values[id].name.as_deref().unwrap())
        .collect();
    assert_eq!(names, ["p.a", "*(int64_t *)&q"]);
}
