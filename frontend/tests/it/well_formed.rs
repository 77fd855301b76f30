//! What the analysis relies on in every body, checked on all the IR that the tests translate.

use crate::support::*;
use looprank_cfg::program::*;
use petgraph::{algo::dominators::simple_fast, graph::DiGraph};
use std::collections::{BTreeSet, HashMap};

pub fn check(program: &Program) {
    for function in &program.functions {
        assert!(
            !matches!(function.implementation, Implementation::Refused { .. }),
            "{} is refused",
            function.name
        );
        if let Some(body) = function.body()
            && let Err(fault) = check_body(program, body)
        {
            panic!("{}: {fault}\n{}", function.name, program.listing(body));
        }
    }
}

fn require(holds: bool, fault: &str, subject: impl std::fmt::Debug) -> Result<(), String> {
    if holds {
        Ok(())
    } else {
        Err(format!("{fault}: {subject:?}"))
    }
}

fn check_body(program: &Program, body: &Body) -> Result<(), String> {
    let mut graph = DiGraph::<(), ()>::new();
    graph.add_node(());
    let mut sources = vec![BTreeSet::new(); body.blocks.len()];
    let mut defined = HashMap::new();
    for (id, block) in body.blocks.iter_enumerated() {
        for target in block.terminator.successors() {
            graph.extend_with_edges([(id.raw(), target.raw())]);
            sources[target.index()].insert(id);
        }
        for (index, statement) in block.statements.iter().enumerate() {
            if let Statement::Define(value) = *statement {
                require(
                    defined.insert(value, index).is_none() && body.values[value].block == id,
                    "misplaced",
                    value,
                )?;
            }
        }
    }
    let dominators = simple_fast(&graph, 0.into());
    let used = |value: ValueId, block: BlockId, index: usize| {
        let home = body.values[value].block;
        let available = match defined.get(&value) {
            None => {
                matches!(
                    body.values[value].definition,
                    Definition::Constant(_) | Definition::Address(_)
                ) || body.values[value].definition.is_input()
            }
            Some(&at) if home == block => at < index,
            Some(_) => dominators
                .dominators(block.raw().into())
                .is_some_and(|mut chain| chain.any(|node| node.index() == home.index())),
        };
        require(available, "not available", (value, block))
    };
    for (id, block) in body.blocks.iter_enumerated() {
        require(
            sources[id.index()].is_empty() == (id == Body::ENTRY),
            "unreachable",
            id,
        )?;
        let mut phis_are_over = false;
        for (index, statement) in block.statements.iter().enumerate() {
            if let Statement::Define(phi) = *statement
                && let Some(incoming) = body.values[phi].definition.incoming()
            {
                require(
                    !phis_are_over
                        && incoming
                            .iter()
                            .map(|entry| &entry.0)
                            .eq(&sources[id.index()]),
                    "bad phi",
                    phi,
                )?;
                for &(source, value) in incoming {
                    require(
                        body.values[value].ty == body.values[phi].ty,
                        "mistyped",
                        phi,
                    )?;
                    used(value, source, usize::MAX)?;
                }
                continue;
            }
            phis_are_over = true;
            operands(program, body, statement)?
                .into_iter()
                .try_for_each(|value| used(value, id, index))?;
        }
        let result = if let Terminator::Return(result) = block.terminator {
            result
        } else {
            None
        };
        block
            .terminator
            .condition()
            .or(result)
            .map_or(Ok(()), |value| used(value, id, usize::MAX))?;
    }
    let mut names = BTreeSet::new();
    let mut inputs = body
        .values
        .iter()
        .filter(|value| value.definition.is_input());
    inputs.try_for_each(|input| {
        require(
            input.name.is_some() && names.insert(&input.name),
            "no name of its own",
            input,
        )
    })
}

fn operands(program: &Program, body: &Body, statement: &Statement) -> Result<Vec<ValueId>, String> {
    Ok(match statement {
        Statement::Define(value) => {
            if let Definition::Binary { left, right, .. }
            | Definition::Compare { left, right, .. } = body.values[*value].definition
            {
                let ty = body.values[left].ty;
                require(
                    ty == body.values[right].ty && ty.bits().is_some(),
                    "mistyped",
                    value,
                )?;
            }
            body.values[*value].definition.operands()
        }
        Statement::Access(access) => vec![access.address, access.value],
        Statement::Call(call) => {
            for &(input, value) in &call.memory_arguments {
                let input = &program.functions[call.callee.unwrap()]
                    .body()
                    .unwrap()
                    .values[input];
                require(
                    matches!(input.definition, Definition::InitialMemory { .. })
                        && input.ty == body.values[value].ty,
                    "no input",
                    input,
                )?;
            }
            call.arguments
                .iter()
                .copied()
                .chain(call.memory_arguments.iter().map(|pair| pair.1))
                .collect()
        }
        Statement::Assume(value) => vec![*value],
        Statement::Bind(_, value) => value.iter().copied().collect(),
    })
}

#[test]
fn random_modules() {
    for seed in 0..30 {
        translate(&run(
            "llvm-stress",
            &format!("-seed={seed} -size=300 -o -"),
            b"",
        ));
    }
}

#[test]
fn samples_at_each_level_and_for_small_targets() {
    let source = [
        include_str!("../../../llvm-samples/demo.c"),
        include_str!("../../../llvm-samples/four-paths.c"),
        include_str!("../../../llvm-samples/matrix.c"),
        include_str!("../../../llvm-samples/packet.c"),
        include_str!("../../../llvm-samples/queue.c"),
    ]
    .concat();
    for target in ["x86_64-linux-gnu", "thumbv7m-none-eabi", "avr"] {
        for level in ["-O0", TYPED, "-Os", "-g -O3"] {
            let program = compile(&source, &format!("--target={target} {level}"));
            assert!(
                !source_loops(body(&program, "length")).is_empty(),
                "{target} {level}"
            );
        }
    }
}

/// `LOOPRANK_IR=FOLDER cargo test -p looprank-frontend -- --ignored`
#[test]
#[ignore = "needs a folder of IR files"]
fn a_folder_of_modules() {
    for entry in std::fs::read_dir(std::env::var("LOOPRANK_IR").unwrap()).unwrap() {
        let path = entry.unwrap().path();
        if path
            .extension()
            .is_some_and(|extension| extension == "bc" || extension == "ll")
        {
            println!("{}", path.display());
            let bytes = std::fs::read(path).unwrap();
            let context = inkwell::context::Context::create();
            let module = crate::embedding::parse(&context, &bytes);
            let before = module.to_string();
            check(
                &unsafe {
                    looprank_frontend::translate_copy(module.as_mut_ptr(), &Default::default())
                }
                .0
                .program,
            );
            assert!(module.to_string() == before, "the module changed");
            translate(&bytes);
        }
    }
}
