// Remarks and errors, which the C API cannot emit.

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/LLVMRemarkStreamer.h"

using namespace llvm;

namespace {

constexpr char PassName[] = "looprank";

// As `Text` and `RemarkKind` in Rust.
struct Text {
  const char *start;
  size_t length;
  operator StringRef() const { return {start, length}; }
};
enum class RemarkKind : int { Analysis, Missed, Passed };

struct Argument {
  Text key, value;
};

struct Remark {
  RemarkKind kind;
  Text name, message;
  Function *function;
  BasicBlock *block;
  unsigned line, column;
  const Argument *arguments;
  size_t argumentCount;
};

// The block's own scope names the right file, even for a loop in an included body.
DiagnosticLocation locate(const Remark &remark, const BasicBlock &block) {
  DILocalScope *scope = remark.function->getSubprogram();
  for (const Instruction &instruction : block)
    if (const DebugLoc &place = instruction.getDebugLoc(); place && place.getLine() == remark.line)
      scope = place->getScope();
  if (!scope || !remark.line)
    return {};
  return DebugLoc(DILocation::get(scope->getContext(), remark.line, remark.column, scope));
}

template <class Kind> void emit(const Remark &remark) {
  const BasicBlock *block = remark.block ? remark.block : &remark.function->getEntryBlock();
  Kind diagnostic(PassName, remark.name, locate(remark, *block), block);
  // Extra arguments reach the optimization record, and stay out of the message.
  diagnostic << StringRef(remark.message) << DiagnosticInfoOptimizationBase::setExtraArgs();
  for (const Argument &argument : ArrayRef(remark.arguments, remark.argumentCount))
    diagnostic << DiagnosticInfoOptimizationBase::Argument(argument.key, StringRef(argument.value));
  block->getContext().diagnose(diagnostic);
}

} // namespace

extern "C" bool looprank_remarks_wanted(Module *module) {
  LLVMContext &context = module->getContext();
  return context.getLLVMRemarkStreamer() || context.getDiagHandlerPtr()->isAnyRemarkEnabled(PassName);
}

extern "C" void looprank_remark(const Remark *remark) {
  switch (remark->kind) {
  case RemarkKind::Analysis:
    return emit<OptimizationRemarkAnalysis>(*remark);
  case RemarkKind::Missed:
    return emit<OptimizationRemarkMissed>(*remark);
  case RemarkKind::Passed:
    return emit<OptimizationRemark>(*remark);
  }
}

extern "C" void looprank_error(Module *module, Text message) {
  module->getContext().emitError(StringRef(message));
}
