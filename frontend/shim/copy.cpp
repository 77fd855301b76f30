// A scratch copy of a module, filled one function at a time. Unlike CloneModule's, it shares all
// metadata with the original, since copying debug information costs more than the analysis.

#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/DebugProgramInstruction.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/ValueMapper.h"

using namespace llvm;

namespace {
struct Copy {
  std::unique_ptr<Module> module;
  ValueToValueMapTy constants;
  DenseMap<const Value *, Value *> locals;

  Value *of(Value *value) {
    if (isa<Instruction, Argument, BasicBlock>(value))
      return locals.lookup(value);
    if (isa<ConstantData>(value) || !isa<Constant>(value))
      return value;
    return MapValue(value, constants, RF_NoModuleLevelChanges);
  }

  // Assignment tracking links stores and records through metadata, by which SROA would find the
  // original's records and delete them. So tracked variables become plain declarations again.
  void copyRecord(DbgRecord &record, Instruction *before, SmallPtrSetImpl<Metadata *> &declared) {
    auto *variable = dyn_cast<DbgVariableRecord>(&record);
    if (!variable)
      return before->getParent()->insertDbgRecordBefore(record.clone(), before->getIterator());
    using Kind = DbgVariableRecord::LocationType;
    Kind kind = variable->isDbgDeclare() ? Kind::Declare : Kind::Value;
    Value *value = variable->hasArgList() ? nullptr : variable->getVariableLocationOp(0);
    if (variable->isDbgAssign()) {
      auto *home = dyn_cast_or_null<AllocaInst>(variable->getAddress());
      if (home && home->getMetadata(LLVMContext::MD_DIAssignID) == variable->getAssignID()) {
        declared.insert(variable->getVariable());
        kind = Kind::Declare;
        value = home;
      } else if (declared.contains(variable->getVariable())) {
        return;
      }
    }
    value = value ? of(value) : PoisonValue::get(Type::getInt1Ty(before->getContext()));
    auto *copy = new DbgVariableRecord(ValueAsMetadata::get(value), variable->getVariable(),
                                       variable->getExpression(), variable->getDebugLoc().get(), kind);
    before->getParent()->insertDbgRecordBefore(copy, before->getIterator());
  }
};

GlobalValue::LinkageTypes declaredLinkage(const GlobalValue &global) {
  return global.hasExternalWeakLinkage() ? global.getLinkage() : GlobalValue::ExternalLinkage;
}
} // namespace

extern "C" {

Copy *looprank_copy_new(Module *original, Module **out) {
  auto *copy = new Copy;
  copy->module = std::make_unique<Module>("", original->getContext());
  Module *module = *out = copy->module.get();
  module->setDataLayout(original->getDataLayout());
  module->setTargetTriple(original->getTargetTriple());
  for (GlobalVariable &global : original->globals()) {
    auto *text = global.hasDefinitiveInitializer() ? dyn_cast<ConstantData>(global.getInitializer()) : nullptr;
    copy->constants[&global] =
        new GlobalVariable(*module, global.getValueType(), global.isConstant(), declaredLinkage(global), text,
                           "", nullptr, global.getThreadLocalMode(), global.getAddressSpace());
  }
  for (Function &function : *original) {
    auto *declaration = Function::Create(function.getFunctionType(), declaredLinkage(function),
                                         function.getAddressSpace(), function.getName(), module);
    declaration->setAttributes(function.getAttributes());
    declaration->setCallingConv(function.getCallingConv());
    copy->constants[&function] = declaration;
  }
  for (GlobalAlias &alias : original->aliases())
    copy->constants[&alias] = GlobalAlias::create(alias.getValueType(), alias.getAddressSpace(), alias.getLinkage(), "", module);
  for (GlobalAlias &alias : original->aliases())
    cast<GlobalAlias>(copy->of(&alias))->setAliasee(cast<Constant>(copy->of(alias.getAliasee())));
  return copy;
}

void looprank_copy_body(Copy *copy, Function *original) {
  auto *function = cast<Function>(copy->of(original));
  function->setSubprogram(original->getSubprogram());
  if (original->hasPersonalityFn())
    function->setPersonalityFn(cast<Constant>(copy->of(original->getPersonalityFn())));
  auto add = [&](Value &from, Value *to) {
    to->setName(from.getName());
    copy->locals[&from] = to;
  };
  for (Argument &argument : original->args())
    add(argument, function->getArg(argument.getArgNo()));
  for (BasicBlock &block : *original) {
    auto *target = BasicBlock::Create(function->getContext(), "", function);
    add(block, target);
    // Nothing looks into a label's address, and mapping one would mark the original's block.
    if (auto *address = BlockAddress::lookup(&block))
      copy->constants[address] = address;
    for (Instruction &instruction : block) {
      Instruction *clone = instruction.clone();
      clone->insertInto(target, target->end());
      clone->setMetadata(LLVMContext::MD_DIAssignID, nullptr);
      add(instruction, clone);
    }
  }
  SmallPtrSet<Metadata *, 16> declared;
  for (BasicBlock &block : *original) {
    for (Instruction &instruction : block) {
      auto *clone = cast<Instruction>(copy->of(&instruction));
      for (Use &operand : clone->operands())
        operand = copy->of(operand);
      if (auto *phi = dyn_cast<PHINode>(clone))
        for (unsigned index = 0; index < phi->getNumIncomingValues(); index++)
          phi->setIncomingBlock(index, cast<BasicBlock>(copy->of(phi->getIncomingBlock(index))));
      for (DbgRecord &record : instruction.getDbgRecordRange())
        copy->copyRecord(record, clone, declared);
    }
  }
  copy->locals.shrink_and_clear();
}

void looprank_delete_body(Function *function) { function->deleteBody(); }

void looprank_copy_delete(Copy *copy) { delete copy; }
}
