// What changes IR, and has no C interface. `src/llvm/shim.rs` documents each function.

#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/InlineCost.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PassInstrumentation.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/IR/DIBuilder.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/Transforms/Scalar/SROA.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"
#include "llvm/Transforms/Utils/SSAUpdater.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

// A scalar that is only loaded and stored whole.
static bool isPlainLocal(AllocaInst *local) {
  Type *type = local->getAllocatedType();
  auto isPlainAccess = [&](User *user) {
    if (auto *load = dyn_cast<LoadInst>(user))
      return load->isSimple() && load->getType() == type;
    auto *store = dyn_cast<StoreInst>(user);
    return store && store->isSimple() && store->getValueOperand() != local &&
           store->getValueOperand()->getType() == type;
  };
  return (type->isIntOrPtrTy() || type->isFloatingPointTy()) && !local->isArrayAllocation() &&
         !local->use_empty() && all_of(local->users(), isPlainAccess);
}

static SmallVector<AllocaInst *> localsOf(Function &function) {
  SmallVector<AllocaInst *> locals;
  for (Instruction &instruction : function.getEntryBlock())
    if (auto *local = dyn_cast<AllocaInst>(&instruction))
      locals.push_back(local);
  return locals;
}

// SROA visits all the blocks that a store dominates, once for each local, which is quadratic in a
// long function. SSAUpdater only walks back from the loads.
static void promoteShortLivedLocals(Function &function) {
  const size_t longFunction = 1500, mostUses = 16;
  if (function.size() < longFunction)
    return;
  DIBuilder builder(*function.getParent(), /*AllowUnresolved=*/false);
  for (AllocaInst *local : localsOf(function)) {
    if (!local->getAllocatedType()->isIntegerTy() || local->hasNUsesOrMore(mostUses) || !isPlainLocal(local))
      continue;
    SmallVector<Instruction *> accesses;
    for (User *user : local->users())
      accesses.push_back(cast<Instruction>(user));
    auto declarations = findDVRDeclares(local);
    for (DbgVariableRecord *declaration : declarations)
      for (Instruction *access : accesses)
        if (auto *store = dyn_cast<StoreInst>(access))
          ConvertDebugDeclareToDebugValue(declaration, store, builder);
    SmallVector<PHINode *> phis;
    SSAUpdater updater(&phis);
    std::string name = (local->getName() + ".0").str();
    LoadAndStorePromoter(ArrayRef<const Instruction *>(accesses.data(), accesses.size()), updater, name)
        .run(accesses);
    for (DbgVariableRecord *declaration : declarations) {
      for (PHINode *phi : phis)
        ConvertDebugDeclareToDebugValue(declaration, phi, builder);
      declaration->eraseFromParent();
    }
    local->eraseFromParent();
  }
}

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
  promoteShortLivedLocals(*function);
  // SROA would rewrite each access of a plain local before it promotes them, last one first.
  auto locals = localsOf(*function);
  auto plain = to_vector(make_filter_range(reverse(locals), isPlainLocal));
  DominatorTree dominators;
  AssumptionCache assumptions(*function);
  if (!plain.empty()) {
    dominators.recalculate(*function);
    PromoteMemToReg(plain, dominators, &assumptions);
  }
  if (plain.size() == locals.size())
    return;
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
