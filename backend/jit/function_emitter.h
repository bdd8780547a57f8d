#pragma once

#include <cstddef>
#include <unordered_map>
#include <vector>

#include <llvm/IR/IRBuilder.h>

#include "backend/jit/helpers.h"

namespace sysd {

/// Writes the LLVM IR of one function. A value is a double, an i1 or an i64, whichever its operation makes, and is
/// converted where another is needed. An operation's usual case is inline; its errors and near ties call `apply`.
class FunctionEmitter {
 public:
  using Neighbours = std::unordered_map<FunctionId, llvm::Function*>;

  /// `neighbours` are the functions of the same batch.
  FunctionEmitter(const Program& program, const Function& function, llvm::Function& target,
                  const Neighbours& neighbours);

  void emit_function();

 private:
  using Value = llvm::Value;
  using Values = std::vector<Value*>;

  // function_emitter.cpp
  void charge_for_call();
  Value* emit(const Node& node);
  Values emit_all(const std::vector<Node>& nodes);
  Value* emit_if(const Node& node);
  Value* emit_call(const Node& node);
  Value* emit_loop(const Node& node);
  Value* combine(const Node& loop, Value* running, Value* element);

  Value* as(llvm::Type* type, Value* value);
  Value* number(Value* value) { return as(builder_.getDoubleTy(), value); }
  Value* word(Value* value) { return as(builder_.getInt64Ty(), value); }
  Value* constant(double value) { return llvm::ConstantFP::get(builder_.getDoubleTy(), value); }
  Value* address_of(const void* object);
  Value* word_at(Value* address, Value* index);
  Value* load(Value* address) { return builder_.CreateLoad(builder_.getInt64Ty(), address); }
  Value* register_at(std::size_t offset);
  Value* add_to_register(std::size_t offset, std::int64_t amount);
  Value* spill(const Values& values);
  Value* call(Helper helper, const void* subject, Value* first = nullptr, Value* second = nullptr);
  llvm::BasicBlock* new_block(const char* name);
  void branch_rarely(Value* condition, llvm::BasicBlock* rare, llvm::BasicBlock* usual);

  // emit_operations.cpp
  Value* emit_operation(const Node& node, const Values& operands);
  /// `usual`, unless `is_unusual`, when `apply` gives the value.
  Value* unless(Value* is_unusual, Value* usual, const Node& node, const Values& operands);
  /// Goes on, unless `is_error`, when `apply` throws.
  void refuse_if(Value* is_error, const Node& node, const Values& operands);
  Value* emit_literal_global(const Node& node);
  Value* emit_slot(const Node& node, const Values& operands);
  Value* emit_arithmetic(const Node& node, const Values& operands);
  Value* emit_comparison(const Node& node, const Values& operands);
  Value* emit_rounding(const Node& node, const Values& operands);
  Value* emit_index(const Node& node, const Values& operands);
  Value* extreme(bool is_least, Value* best, Value* other);
  Value* magnitude(Value* value) { return builder_.CreateUnaryIntrinsic(llvm::Intrinsic::fabs, value); }
  Value* is_near_miss(Value* value, Value* target);

  const Program* program_;
  const Function* function_;
  llvm::Function* target_;
  const Neighbours* neighbours_;
  llvm::IRBuilder<> builder_;
  Value* registers_;
  Values locals_;
};

}  // namespace sysd
