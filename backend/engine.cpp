#include "backend/engine.h"

#include "backend/interpreter/interpreter.h"
#include "backend/jit/jit.h"

namespace sysd {

std::unique_ptr<Engine> make_engine(Engine::Kind kind, const Program& program) {
  if (kind == Engine::Kind::kJit) {
    return std::make_unique<Jit>(program);
  }
  return std::make_unique<Interpreter>(program);
}

}  // namespace sysd
