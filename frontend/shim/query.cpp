// Questions about values and memory that have no C interface. `src/llvm/shim.rs` documents them.

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/BasicAliasAnalysis.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/TypeBasedAliasAnalysis.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace {
struct Aliases {
  TargetLibraryInfoImpl names;
  TargetLibraryInfo library;
  AssumptionCache assumptions;
  DominatorTree dominators;
  BasicAAResult basic;
  AAResults results;
  SimpleAAQueryInfo query;

  explicit Aliases(Function &function)
      : names(Triple(function.getParent()->getTargetTriple())), library(names, &function),
        assumptions(function), dominators(function),
        basic(function.getDataLayout(), function, library, assumptions, &dominators),
        results(library), query(results) {
    results.addAAResult(basic);
    query.MayBeCrossIteration = true;
  }
};
} // namespace

extern "C" {

unsigned looprank_flags(const Value *value) {
  unsigned flags = 0;
  if (auto *op = dyn_cast<TruncInst>(value))
    flags |= op->hasNoSignedWrap() | op->hasNoUnsignedWrap() << 1;
  else if (auto *op = dyn_cast<OverflowingBinaryOperator>(value))
    flags |= op->hasNoSignedWrap() | op->hasNoUnsignedWrap() << 1;
  else if (auto *op = dyn_cast<GEPOperator>(value))
    flags |= op->isInBounds() | op->hasNoUnsignedWrap() << 1;
  else if (auto *op = dyn_cast<PossiblyExactOperator>(value))
    flags |= op->isExact() << 2;
  else if (auto *op = dyn_cast<PossiblyDisjointInst>(value))
    flags |= op->isDisjoint() << 3;
  else if (auto *op = dyn_cast<PossiblyNonNegInst>(value))
    flags |= op->hasNonNeg() << 4;
#if LLVM_VERSION_MAJOR >= 20
  else if (auto *op = dyn_cast<ICmpInst>(value))
    flags |= op->hasSameSign() << 4;
#endif
  return flags;
}

bool looprank_has_attribute(const Value *value, const char *name, size_t length) {
  auto kind = Attribute::getAttrKindFromName({name, length});
  if (auto *call = dyn_cast<CallBase>(value))
    return kind == Attribute::NoBuiltin ? call->isNoBuiltin()
                                        : call->hasFnAttr(kind) || call->hasRetAttr(kind);
  if (auto *argument = dyn_cast<Argument>(value))
    return argument->hasAttribute(kind);
  return cast<Function>(value)->hasFnAttribute(kind);
}

unsigned looprank_memory_effects(const CallBase *call) {
  MemoryEffects all = call->getMemoryEffects();
  auto other = all.getWithoutLoc(IRMemLocation::ArgMem).getWithoutLoc(IRMemLocation::InaccessibleMem);
  return unsigned(all.getModRef(IRMemLocation::ArgMem)) | unsigned(other.getModRef()) << 2 |
         unsigned(all.getModRef(IRMemLocation::InaccessibleMem)) << 4;
}

unsigned looprank_argument_use(const CallBase *call, unsigned index) {
  return (call->doesNotCapture(index) ? 0 : 1) | (call->onlyReadsMemory(index) ? 0 : 2);
}

bool looprank_is_interposable(const GlobalValue *global) { return global->isInterposable(); }

bool looprank_poison_is_undefined(const Instruction *instruction) {
  return programUndefinedIfPoison(instruction);
}

bool looprank_is_well_defined(const Value *value) { return isGuaranteedNotToBeUndefOrPoison(value); }

bool looprank_range(const Value *value, int64_t *low, int64_t *high) {
  std::optional<ConstantRange> range;
  if (auto *call = dyn_cast<CallBase>(value))
    range = call->getRange();
  if (auto *node = cast<Instruction>(value)->getMetadata(LLVMContext::MD_range))
    range = getConstantRangeFromMetadata(*node);
  if (!range || range->getBitWidth() > 64 || range->isFullSet() || range->isEmptySet())
    return false;
  *low = range->getLower().getSExtValue();
  *high = (range->getUpper() - 1).getSExtValue();
  return true;
}

int64_t looprank_size(const DataLayout *layout, Type *type, bool padded) {
  if (!type->isSized() || type->isScalableTy())
    return -1;
  return (padded ? layout->getTypeAllocSize(type) : layout->getTypeStoreSize(type)).getFixedValue();
}

Constant *looprank_read_constant(const DataLayout *layout, Constant *whole, Type *type,
                                 uint64_t offset) {
  return ConstantFoldLoadFromConst(whole, type, APInt(64, offset), *layout);
}

bool looprank_tags_may_alias(MDNode *first, MDNode *second) {
#if LLVM_VERSION_MAJOR >= 20
  TypeBasedAAResult types(/*UsingTypeSanitizer=*/false);
#else
  TypeBasedAAResult types;
#endif
  static const TargetLibraryInfoImpl names{Triple()};
  TargetLibraryInfo library(names);
  AAResults results(library);
  SimpleAAQueryInfo query(results);
  MemoryLocation a, b;
  a.AATags.TBAA = first;
  b.AATags.TBAA = second;
  return types.alias(a, b, query, nullptr) != AliasResult::NoAlias;
}

Aliases *looprank_aliases_new(Function *function) { return new Aliases(*function); }

void looprank_aliases_delete(Aliases *aliases) { delete aliases; }

bool looprank_may_alias(Aliases *aliases, const Value *first, uint64_t first_size,
                        const Value *second, uint64_t second_size) {
  return aliases->results.alias(MemoryLocation(first, LocationSize::precise(first_size)),
                                MemoryLocation(second, LocationSize::precise(second_size)),
                                aliases->query) != AliasResult::NoAlias;
}

char *looprank_demangle(const char *symbol, size_t length) {
  return strdup(demangle({symbol, length}).c_str());
}
}
