#pragma once

#include <string>

#include "backend/jit/batch.h"

namespace llvm {
class Module;
}  // namespace llvm

namespace sysd {

/// Adds the LLVM IR of a batch to a module.
void emit(const Program& program, const Batch& batch, llvm::Module& module);

[[nodiscard]] std::string symbol_name(const Program& program, FunctionId function);

}  // namespace sysd
