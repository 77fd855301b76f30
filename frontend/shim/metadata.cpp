// Metadata and debug information, flattened. `src/llvm/metadata.rs` mirrors the structures.

#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/DebugProgramInstruction.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace {
struct Text {
  const char *data = nullptr;
  size_t length = 0;
  Text() = default;
  Text(StringRef text) : data(text.data()), length(text.size()) {}
};

struct Position {
  const Metadata *scope;
  unsigned line, column;
  bool inlined, opens_scope, has_scopes;
};

struct Entity {
  Text name;
  const Metadata *type, *scope;
  unsigned line, parameter;
};

enum class RecordKind : uint8_t { Value, Declare, Label };

struct Record {
  const Metadata *entity, *location;
  const Value *value;
  int64_t fragment;
  RecordKind kind;
};

enum class TypeClass : uint8_t { Signed, Unsigned, Pointer, Array, Record, Member, Dimension, Other };

struct TypeInfo {
  const Metadata *node, *base, *elements;
  uint64_t size, offset;
  TypeClass kind;
};

Record flatten(DbgRecord &record) {
  const Metadata *location = record.getDebugLoc().getAsMDNode();
  if (auto *label = dyn_cast<DbgLabelRecord>(&record))
    return {label->getLabel(), location, nullptr, -1, RecordKind::Label};
  auto &variable = cast<DbgVariableRecord>(record);
  auto fragment = variable.getExpression()->getFragmentInfo();
  bool plain = !variable.hasArgList() && !variable.isKillLocation() &&
               variable.getExpression()->getNumElements() == (fragment ? 3u : 0u);
  return {variable.getVariable(), location, plain ? variable.getVariableLocationOp(0) : nullptr,
          fragment ? int64_t(fragment->OffsetInBits / 8) : -1,
          variable.isDbgDeclare() ? RecordKind::Declare : RecordKind::Value};
}
} // namespace

extern "C" {

const MDNode *looprank_metadata(const Value *value, unsigned kind) {
  if (auto *instruction = dyn_cast<Instruction>(value))
    return instruction->getMetadata(kind);
  SmallVector<MDNode *, 1> nodes;
  cast<GlobalObject>(value)->getMetadata(kind, nodes);
  if (nodes.empty())
    return nullptr;
  auto *global = dyn_cast<DIGlobalVariableExpression>(nodes[0]);
  if (!global)
    return nodes[0];
  return global->getExpression()->getNumElements() ? nullptr : global->getVariable();
}

unsigned looprank_operand_count(const Metadata *metadata) {
  auto *node = dyn_cast<MDNode>(metadata);
  return node ? node->getNumOperands() : 0;
}

const Metadata *looprank_operand(const MDNode *node, unsigned index) { return node->getOperand(index); }

void looprank_string(const Metadata *metadata, Text *out) {
  auto *string = dyn_cast<MDString>(metadata);
  *out = string ? Text(string->getString()) : Text();
}

bool looprank_position(const Metadata *metadata, Position *out) {
  auto *at = dyn_cast<DILocation>(metadata);
  if (!at)
    return false;
  auto *block = dyn_cast<DILexicalBlock>(at->getScope());
  auto *unit = at->getScope()->getSubprogram()->getUnit();
  *out = {at->getScope(), at->getLine(), at->getColumn(), at->getInlinedAt() != nullptr,
          block && block->getLine() == at->getLine() && block->getColumn() == at->getColumn(),
          unit && unit->getEmissionKind() == DICompileUnit::FullDebug};
  return true;
}

void looprank_file(const DIScope *scope, Text *directory, Text *name) {
  auto *local = dyn_cast<DILocalScope>(scope);
  auto *unit = local ? local->getSubprogram()->getUnit() : nullptr;
  bool working = !unit || unit->getDirectory() == scope->getDirectory();
  *directory = working ? Text() : Text(scope->getDirectory());
  *name = scope->getFilename();
}

void looprank_entity(const Metadata *metadata, Entity *out) {
  *out = {};
  if (auto *variable = dyn_cast<DIVariable>(metadata)) {
    auto *local = dyn_cast<DILocalVariable>(variable);
    *out = {variable->getName(), variable->getRawType(), variable->getScope(), variable->getLine(),
            local ? local->getArg() : 0};
  } else if (auto *function = dyn_cast<DISubprogram>(metadata)) {
    *out = {function->getName(), nullptr, function, function->getLine(), 0};
  } else if (auto *type = dyn_cast<DIType>(metadata)) {
    out->name = type->getName();
  }
}

void looprank_records(const Instruction *instruction, void (*add)(void *, const Record *), void *data) {
  for (DbgRecord &record : instruction->getDbgRecordRange()) {
    Record flat = flatten(record);
    add(data, &flat);
  }
}

void looprank_type(const Metadata *metadata, TypeInfo *out) {
  using namespace dwarf;
  *out = {nullptr, nullptr, nullptr, 0, 0, TypeClass::Other};
  // Typedefs, qualifiers and enumerations stand for their base; the limit stops a cycle of them.
  for (int depth = 0; metadata && depth < 64; depth++) {
    if (auto *range = dyn_cast<DISubrange>(metadata)) {
      auto *count = dyn_cast_if_present<ConstantInt *>(range->getCount());
      out->size = count && !count->isNegative() ? count->getLimitedValue() : 0;
      out->kind = TypeClass::Dimension;
    }
    auto *type = dyn_cast<DIType>(metadata);
    if (!type)
      return;
    unsigned tag = type->getTag();
    out->node = type;
    out->size = type->getSizeInBits() / 8;
    if (auto *basic = dyn_cast<DIBasicType>(type)) {
      if (auto sign = basic->getSignedness())
        out->kind = *sign == DIBasicType::Signedness::Signed ? TypeClass::Signed : TypeClass::Unsigned;
      else if (basic->getEncoding() == DW_ATE_boolean || basic->getEncoding() == DW_ATE_UTF)
        out->kind = TypeClass::Unsigned;
      return;
    } else if (auto *derived = dyn_cast<DIDerivedType>(type)) {
      metadata = out->base = derived->getRawBaseType();
      if (tag == DW_TAG_member || tag == DW_TAG_inheritance) {
        out->offset = derived->getOffsetInBits() / 8;
        if (!derived->isBitField() && !derived->isStaticMember())
          out->kind = TypeClass::Member;
        return;
      }
      if (tag == DW_TAG_pointer_type || tag == DW_TAG_reference_type ||
          tag == DW_TAG_rvalue_reference_type) {
        out->kind = TypeClass::Pointer;
        return;
      }
    } else if (auto *composite = dyn_cast<DICompositeType>(type)) {
      metadata = out->base = composite->getRawBaseType();
      if (tag != DW_TAG_enumeration_type) {
        out->elements = composite->getRawElements();
        out->kind = tag == DW_TAG_array_type ? TypeClass::Array : TypeClass::Record;
        return;
      }
    } else {
      return;
    }
  }
}
}
