// Dominance, natural loops and their metadata, which the C API lacks.

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/VectorUtils.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace {

struct Loops {
  DominatorTree dominators;
  LoopInfo info;

  explicit Loops(Function &function) : dominators(function), info(dominators) {}

  Loop *headedBy(BasicBlock *header) const {
    return info.isLoopHeader(header) ? info.getLoopFor(header) : nullptr;
  }

  // The branches that carry the metadata of the loop at `header`, and of no other. A loop with
  // several entries is not in LoopInfo, but clang has marked its branches.
  SmallVector<Instruction *> latches(BasicBlock *header) const {
    Loop *loop = headedBy(header);
    SmallVector<Instruction *> branches;
    for (BasicBlock *source : predecessors(header)) {
      Instruction *branch = source->getTerminator();
      Loop *inner = info.getLoopFor(source);
      if (loop ? !loop->contains(source) : !branch->hasMetadata(LLVMContext::MD_loop))
        continue;
      if (inner && inner != loop && inner->isLoopLatch(source))
        return {};
      branches.push_back(branch);
    }
    return branches;
  }
};

bool isOurs(const Metadata *property) {
  auto *node = dyn_cast_or_null<MDNode>(property);
  auto *name = node && node->getNumOperands() ? dyn_cast_or_null<MDString>(node->getOperand(0)) : nullptr;
  return name && name->getString().starts_with("looprank.");
}

} // namespace

extern "C" {

Loops *looprank_loops_new(Function *function) { return new Loops(*function); }

void looprank_loops_delete(Loops *loops) { delete loops; }

bool looprank_dominates(const Loops *loops, BasicBlock *first, BasicBlock *second) {
  return loops->dominators.dominates(first, second);
}

bool looprank_loop_contains(const Loops *loops, BasicBlock *header, BasicBlock *block) {
  Loop *loop = loops->headedBy(header);
  return loop && loop->contains(block);
}

// Adds entries to a loop's `!llvm.loop`; with `replace`, in place of those of an earlier run.
bool looprank_add_properties(const Loops *loops, BasicBlock *header, Metadata *const *added,
                             size_t count, bool replace) {
  // Loops that share a header each keep their own identity.
  SmallDenseMap<MDNode *, MDNode *> renewed;
  for (Instruction *latch : loops->latches(header)) {
    MDNode *old = latch->getMetadata(LLVMContext::MD_loop);
    MDNode *&id = renewed[old];
    if (!id) {
      SmallVector<Metadata *> properties{nullptr};
      for (unsigned index = 1; old && index < old->getNumOperands(); index++)
        if (!replace || !isOurs(old->getOperand(index)))
          properties.push_back(old->getOperand(index));
      properties.append(added, added + count);
      id = MDNode::getDistinct(header->getContext(), properties);
      id->replaceOperandWith(0, id);
    }
    latch->setMetadata(LLVMContext::MD_loop, id);
  }
  return !renewed.empty();
}

Metadata *looprank_new_access_group(LLVMContext *context) { return MDNode::getDistinct(*context, {}); }

void looprank_join_access_group(Instruction *access, MDNode *group) {
  MDNode *groups = access->getMetadata(LLVMContext::MD_access_group);
  access->setMetadata(LLVMContext::MD_access_group, uniteAccessGroups(groups, group));
}
}
