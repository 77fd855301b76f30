// Tells the pass manager about the passes. Their work is done in Rust.

#include "llvm/IR/Module.h"
#include "llvm/Passes/PassBuilder.h"

using namespace llvm;

namespace {

// As `Invocation` in Rust.
enum class Invocation : int { Print, Named, PipelineStart };

// Says whether it changed the module.
using Runner = bool (*)(Module *, Invocation, const char *parameters, size_t length);

struct LoopRankPass : PassInfoMixin<LoopRankPass> {
  Runner runner;
  Invocation invocation;
  std::string parameters;

  PreservedAnalyses run(Module &module, ModuleAnalysisManager &) {
    bool changed = runner(&module, invocation, parameters.data(), parameters.size());
    return changed ? PreservedAnalyses::none() : PreservedAnalyses::all();
  }

  void printPipeline(raw_ostream &out, function_ref<StringRef(StringRef)>) {
    out << (invocation == Invocation::Print ? "print<looprank;" : "looprank<") << parameters << '>';
  }

  static StringRef name() { return "looprank"; }
  static bool isRequired() { return true; }
};

bool isBetween(StringRef &text, StringRef prefix, StringRef suffix) {
  StringRef inner = text;
  if (!inner.consume_front(prefix) || !inner.consume_back(suffix))
    return false;
  text = inner;
  return true;
}

} // namespace

extern "C" void looprank_register(PassBuilder &builder, Runner runner) {
  builder.registerPipelineParsingCallback(
      [=](StringRef name, ModulePassManager &passes, ArrayRef<PassBuilder::PipelineElement>) {
        if (name == "print<looprank>")
          passes.addPass(LoopRankPass{{}, runner, Invocation::Print, ""});
        else if (name == "looprank")
          passes.addPass(LoopRankPass{{}, runner, Invocation::Named, ""});
        else if (isBetween(name, "print<looprank;", ">"))
          passes.addPass(LoopRankPass{{}, runner, Invocation::Print, name.str()});
        else if (isBetween(name, "looprank<", ">"))
          passes.addPass(LoopRankPass{{}, runner, Invocation::Named, name.str()});
        else
          return false;
        return true;
      });
  // Here the loops still match the source.
  builder.registerPipelineStartEPCallback([=](ModulePassManager &passes, OptimizationLevel) {
    passes.addPass(LoopRankPass{{}, runner, Invocation::PipelineStart, ""});
  });
}
