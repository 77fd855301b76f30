// Puts the counters' run time into a module.

#include "llvm/AsmParser/Parser.h"
#include "llvm/IR/Module.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;

// Links IR text in, keeps its `looprank.` definitions private to the module, and has `atExit` run
// when the program ends. False if the text is malformed.
extern "C" bool looprank_link_counters(Module *module, const char *text, const char *atExit) {
  LLVMContext &context = module->getContext();
  // The parser needs names, which clang has the context drop.
  bool discardedNames = context.shouldDiscardValueNames();
  context.setDiscardValueNames(false);
  auto counters = std::make_unique<Module>("looprank", context);
  counters->setDataLayout(module->getDataLayout());
  counters->setTargetTriple(module->getTargetTriple());
  SMDiagnostic error;
  bool failed = parseAssemblyInto(MemoryBufferRef(text, "looprank"), counters.get(), nullptr, error);
  context.setDiscardValueNames(discardedNames);
  if (failed || Linker::linkModules(*module, std::move(counters)))
    return false;
  for (GlobalValue &global : module->global_values())
    if (global.getName().starts_with("looprank.") && !global.isDeclaration())
      global.setLinkage(GlobalValue::InternalLinkage);
  appendToGlobalDtors(*module, module->getFunction(atExit), 65535);
  return true;
}

// The first instruction before which code may go, or null in a block that allows none.
extern "C" Instruction *looprank_first_insertion_point(BasicBlock *block) {
  auto point = block->getFirstInsertionPt();
  return point == block->end() ? nullptr : &*point;
}
