#pragma once

#include <memory>
#include <string>
#include <vector>

#include "backend/jit/batch.h"
#include "backend/jit/helpers.h"

namespace sysd {

/// Turns batches into machine code with LLVM ORC, and owns that code.
class NativeCompiler {
 public:
  explicit NativeCompiler(const Program& program);
  NativeCompiler(const NativeCompiler&) = delete;
  NativeCompiler& operator=(const NativeCompiler&) = delete;
  ~NativeCompiler();

  /// The code of each function that the batch exports.
  std::vector<NativeFunction> compile(const Batch& batch);
  std::string listing(const Batch& batch);

 private:
  class Session;

  std::unique_ptr<Session> session_;
};

}  // namespace sysd
