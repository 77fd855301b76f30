use crate::support::*;
use looprank_cfg::program::{Signedness::*, *};

fn listing(instructions: &str) -> String {
    translate(
        format!("define i8 @f(i8 %a, i8 %b, ptr %p) local_unnamed_addr {{\n{instructions}\n}}")
            .as_bytes(),
    )
    .to_string()
}

#[test]
fn flags_of_source_code_are_believed() {
    let source = "int f(int a) { return a + 1; }";
    let flags = |options| match *result(&compile(source, options), "f") {
        Definition::Binary { flags, .. } => flags,
        _ => panic!("no addition"),
    };
    assert!(flags(TYPED).no_signed_wrap && flags("-O0").no_signed_wrap);
    assert!(!flags("-fwrapv").no_signed_wrap);
}

#[test]
fn flags_of_optimised_code_count_only_if_poison_is_fatal() {
    let speculated = listing(
        "%x = add nsw i8 %a, 1\n %c = icmp eq i8 %a, 127\n %r = select i1 %c, i8 0, i8 %x\n ret i8 %r",
    );
    assert!(speculated.contains("Add `a`, 1"), "{speculated}");
    let tested = listing(
        "%x = add nsw i8 %a, 1\n %c = icmp eq i8 %x, 0\n br i1 %c, label %e, label %e\n e: ret i8 0",
    );
    assert!(tested.contains("Add nsw `a`, 1"), "{tested}");
    let unused = listing("%x = load i8, ptr %p, !range !{i8 0, i8 9}\n ret i8 0");
    assert!(!unused.contains("assume"), "{unused}");
    let defined =
        listing("%x = load i8, ptr %p, !range !{i8 0, i8 9}\n %y = udiv i8 1, %x\n ret i8 0");
    assert!(defined.contains("LessOrEqual(Signed) `*p`, 8"), "{defined}");
}

#[test]
fn undef_and_frozen_poison_are_arbitrary() {
    let twice = listing("%x = sub i8 undef, undef\n ret i8 %x");
    assert_eq!(twice.matches("any uninitialised").count(), 2, "{twice}");
    let frozen = listing("%x = or disjoint i8 %a, %b\n %y = freeze i8 %x\n ret i8 %y");
    assert!(frozen.contains("any freeze("), "{frozen}");
}

#[test]
fn operations_with_other_flags_are_other_values() {
    let program = compile(
        "int f(int a) { return (a + 1) ^ ((unsigned)a + 1); } int g(int a) { return (a + 1) ^ (a + 1); }",
        TYPED,
    );
    assert!(
        matches!(result(&program, "f"), Definition::Binary { left, right, .. } if left != right)
    );
    assert!(
        matches!(result(&program, "g"), Definition::Binary { left, right, .. } if left == right)
    );
}

/// The sign-extended value, in a body of operations on the bytes `a` and `b`.
fn evaluate(body: &Body, id: ValueId, a: i8, b: i8) -> i8 {
    let of = |id| evaluate(body, id, a, b);
    let read = |id, sign| {
        if sign == Signed {
            i16::from(of(id))
        } else {
            i16::from(of(id) as u8)
        }
    };
    match body.values[id].definition {
        Definition::Constant(constant) => constant as i8,
        Definition::Parameter { index, .. } => [a, b][index as usize],
        Definition::Select {
            condition,
            if_true,
            if_false,
        } => of(if of(condition) != 0 {
            if_true
        } else {
            if_false
        }),
        Definition::Cast {
            kind: CastKind::Extend(Signed),
            operand,
            ..
        } => of(operand),
        Definition::Binary {
            operator,
            left,
            right,
            ..
        } => match operator {
            Operator::Add => of(left).wrapping_add(of(right)),
            Operator::Subtract => of(left).wrapping_sub(of(right)),
            Operator::Min(sign) => read(left, sign).min(read(right, sign)) as i8,
            Operator::Max(sign) => read(left, sign).max(read(right, sign)) as i8,
            other => panic!("{other:?}"),
        },
        Definition::Compare {
            predicate,
            left,
            right,
        } => -i8::from(match predicate {
            Predicate::Less(sign) => read(left, sign) < read(right, sign),
            Predicate::LessOrEqual(sign) => read(left, sign) <= read(right, sign),
            other => panic!("{other:?}"),
        }),
        ref other => panic!("{other:?}"),
    }
}

#[test]
fn intrinsics_and_choices_agree_with_rust_on_every_pair_of_bytes() {
    let plain = |name: &str| format!("%r = call i8 @llvm.{name}.i8(i8 %a, i8 %b)");
    let overflow = |name: &str| {
        format!(
            "%p = call {{i8, i1}} @llvm.{name}.with.overflow.i8(i8 %a, i8 %b)\n %o = extractvalue {{i8, i1}} %p, 1\n %r = sext i1 %o to i8"
        )
    };
    let choice = |test: &str, first: &str, second: &str| {
        format!(
            "%c = icmp {test} i8 %a, %b\n br i1 %c, label %t, label %e\n t: br label %j\n e: br label %j\n j: %r = phi i8 [{first}, %t], [{second}, %e]"
        )
    };
    type Meaning = fn(i8, i8) -> i8;
    let cases: [(String, Meaning); 17] = [
        (plain("sadd.sat"), i8::saturating_add),
        (plain("ssub.sat"), i8::saturating_sub),
        (plain("uadd.sat"), |a, b| {
            (a as u8).saturating_add(b as u8) as i8
        }),
        (plain("usub.sat"), |a, b| {
            (a as u8).saturating_sub(b as u8) as i8
        }),
        (plain("smin"), Ord::min),
        (plain("umax"), |a, b| (a as u8).max(b as u8) as i8),
        (plain("scmp.i8"), |a, b| a.cmp(&b) as i8),
        (plain("ucmp.i8"), |a, b| (a as u8).cmp(&(b as u8)) as i8),
        (
            "%r = call i8 @llvm.abs.i8(i8 %a, i1 false)".to_owned(),
            |a, _| a.wrapping_abs(),
        ),
        (overflow("sadd"), |a, b| {
            -i8::from(a.checked_add(b).is_none())
        }),
        (overflow("ssub"), |a, b| {
            -i8::from(a.checked_sub(b).is_none())
        }),
        (overflow("uadd"), |a, b| {
            -i8::from((a as u8).checked_add(b as u8).is_none())
        }),
        (overflow("usub"), |a, b| -i8::from((a as u8) < b as u8)),
        (choice("slt", "%a", "%b"), Ord::min),
        (choice("sge", "%a", "%b"), Ord::max),
        (choice("ule", "%b", "%a"), |a, b| {
            (a as u8).max(b as u8) as i8
        }),
        (choice("ugt", "%b", "%a"), |a, b| {
            (a as u8).min(b as u8) as i8
        }),
    ];
    for (instructions, meaning) in cases {
        let program = translate(
            format!("define i8 @f(i8 %a, i8 %b) {{\n{instructions}\n ret i8 %r }}").as_bytes(),
        );
        let body = body(&program, "f");
        for (a, b) in (i8::MIN..=i8::MAX).flat_map(|a| (i8::MIN..=i8::MAX).map(move |b| (a, b))) {
            assert_eq!(
                evaluate(body, returned(body), a, b),
                meaning(a, b),
                "{instructions} of {a} and {b}"
            );
        }
    }
}

#[test]
fn calls_have_their_effects() {
    let source = "double sqrt(double); void unknown(void); int global;
        #define HELPER(name, statement) void name(int *p) { for (int i = 0; i < 2; i++) { statement; } } void call_##name(int *p) { name(p); }
        HELPER(none, int own[2]; own[i] = 1) HELPER(root, sqrt(i)) HELPER(peek, i += *p) HELPER(look, i += global)
        HELPER(poke, *p += 1) HELPER(both, *p = global) HELPER(any, unknown()) HELPER(device, *(volatile int *)p)";
    let program = compile(source, TYPED);
    let expected = [
        ("none", "None"),
        ("root", "Errno"),
        ("peek", "ReadsArguments"),
        ("look", "Reads"),
        ("poke", "WritesArguments"),
        ("both", "Any"),
        ("any", "Any"),
        ("device", "Any"),
    ];
    for (name, effects) in expected {
        let listing = program
            .listing(body(&program, &format!("call_{name}")))
            .to_string();
        assert!(
            listing.contains(&format!("] {effects}\n")),
            "{name}: {listing}"
        );
    }
}
