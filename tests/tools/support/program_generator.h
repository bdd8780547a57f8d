#pragma once

#include <cstdint>
#include <string>

namespace sysd::test {

/// A random program that is well typed and ends soon. Its functions take arguments, so the JIT compiles them. It may
/// divide by zero, overflow, or index past the end of a list.
[[nodiscard]] std::string random_program(std::uint64_t seed);

}  // namespace sysd::test
