// What changes IR, and has no C interface. `src/llvm/shim.rs` documents each function.

#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/InlineCost.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PassInstrumentation.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/Transforms/Scalar/SROA.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

extern "C" {

bool looprank_run_guarded(void (*work)(void *), void *data) {
  static bool prepared = [] {
    CrashRecoveryContext::Enable();
    auto leave = [](void *, const char *, bool) {
      if (auto *context = CrashRecoveryContext::GetCurrent())
        context->HandleExit(1);
      abort();
    };
    install_fatal_error_handler(leave);
    install_bad_alloc_error_handler(leave);
    return true;
  }();
  return prepared && CrashRecoveryContext().RunSafely([&] { work(data); });
}

void looprank_promote_locals(Function *function) {
  FunctionAnalysisManager analyses;
  analyses.registerPass([] { return PassInstrumentationAnalysis(); });
  analyses.registerPass([] { return DominatorTreeAnalysis(); });
  analyses.registerPass([] { return AssumptionAnalysis(); });
  analyses.registerPass([] { return TargetIRAnalysis(); });
  SROAPass(SROAOptions::PreserveCFG).run(*function, analyses);
}

bool looprank_inline(CallBase *call) {
  Function *callee = call->getCalledFunction();
  if (!callee || call->isMustTailCall() || !isInlineViable(*callee).isSuccess() ||
      callee->getFnAttribute("target-features") !=
          call->getCaller()->getFnAttribute("target-features"))
    return false;
  InlineFunctionInfo info;
  return InlineFunction(*call, info, false, nullptr, /*InsertLifetime=*/false).isSuccess();
}

WeakVH *looprank_watch(Value *value) { return new WeakVH(value); }

Value *looprank_unwatch(WeakVH *watch) {
  Value *value = *watch;
  delete watch;
  return value;
}
}
