//! The entry points that take a module from a host compiler.

use crate::support::*;
use inkwell::{context::Context, llvm_sys::core::*, memory_buffer::MemoryBuffer, module::Module};
use looprank_cfg::program::*;
use looprank_frontend::{Settings, translate_copy, translate_in_place};

const SOURCE: &str = "struct v { int n; float *items; }; void keep(void *); int total;
    unsigned long strlen(const char *s) { total++; keep(0); return -1; }
    int jump(int n) { static void *const labels[] = {&&a, &&b}; void *own = &&b; goto *(n < 2 ? labels[n] : own); a: return 1; b: return 2; }
    extern int other __attribute__((alias(\"total\")));
    int aliased(int n) { total = n; while (total > 0) { total--; other = jump(n); } return total; }
    static int size(struct v *v) { return v->n; }
    void f(struct v *v, int m) {
      for (int i = 0; i < size(v) && i < m; i++) { int scratch[4]; keep(scratch); if (i == 9) break; v->items[i] = strlen(\"\" + i); }
    }";

fn load(context: &Context) -> Module<'_> {
    parse(
        context,
        &bitcode(SOURCE, &format!("{TYPED} -fno-builtin-strlen")),
    )
}

pub fn parse<'c>(context: &'c Context, bytes: &[u8]) -> Module<'c> {
    let buffer = unsafe {
        MemoryBuffer::new(LLVMCreateMemoryBufferWithMemoryRangeCopy(
            bytes.as_ptr().cast(),
            bytes.len(),
            c"".as_ptr(),
        ))
    };
    context.create_module_from_ir(buffer).unwrap()
}

#[test]
fn a_copy_leaves_the_module_alone_and_maps_back_to_it() {
    let context = Context::create();
    let module = load(&context);
    let before = module.to_string();
    let settings = Settings {
        schedule: true,
        ..Settings::default()
    };
    let (translation, map) = unsafe { translate_copy(module.as_mut_ptr(), &settings) };
    assert_eq!(module.to_string(), before);
    module.verify().unwrap();
    let program = translation.program;
    crate::well_formed::check(&program);
    let in_place = unsafe { translate_in_place(load(&context).as_mut_ptr(), &Settings::default()) };
    assert_eq!(program.to_string(), in_place.0.program.to_string());

    let map = &map[program
        .functions
        .position(|function| function.name == "f")
        .unwrap()];
    let mut stores = 0;
    for (id, block) in body(&program, "f").blocks.iter_enumerated() {
        if block.source_loop.is_some() {
            assert_eq!(
                unsafe { LLVMGetBasicBlockParent(map.blocks[id].unwrap()) },
                map.function
            );
        }
        for (statement, original) in block.statements.iter().zip(&map.statements[id]) {
            if matches!(statement, Statement::Access(access) if access.writes)
                && let Some(store) = *original
            {
                assert_eq!(
                    unsafe {
                        LLVMGetBasicBlockParent(LLVMGetInstructionParent(LLVMIsAStoreInst(store)))
                    },
                    map.function
                );
                stores += 1;
            }
        }
    }
    assert_eq!(stores, 1);
}

#[test]
fn tracked_assignments_keep_their_records_and_give_names() {
    let context = Context::create();
    let module = parse(
        &context,
        &run(
            "opt",
            "-passes=declare-to-assign -o -",
            &bitcode(SOURCE, TYPED),
        ),
    );
    let before = module.to_string();
    assert!(before.contains("#dbg_assign"));
    let program = unsafe { translate_copy(module.as_mut_ptr(), &Settings::default()) }
        .0
        .program;
    assert_eq!(module.to_string(), before);
    let mut values = body(&program, "f").values.iter();
    assert!(
        values.any(|value| matches!(value.definition, Definition::Phi(_))
            && value.name.as_deref() == Some("i"))
    );
}

#[test]
fn in_place_the_module_stays_valid_and_gains_no_symbol() {
    let context = Context::create();
    let module = load(&context);
    let (translation, map) =
        unsafe { translate_in_place(module.as_mut_ptr(), &Settings::default()) };
    module.verify().unwrap();
    assert!(!module.to_string().contains("looprank"));
    let id = translation
        .program
        .functions
        .position(|function| function.name == "f")
        .unwrap();
    let parameter = body(&translation.program, "f").parameters[1];
    assert_eq!(
        map[id].values[parameter],
        Some(unsafe { LLVMGetParam(map[id].function, 1) })
    );
}
