#pragma once

#include <span>
#include <string_view>

namespace sysd {

/// A function or a constant of the language itself. A design's own names win over these.
struct Builtin {
  std::string_view name;
  std::string_view usage;
  std::string_view doc;
  std::size_t least_arguments = 0;  ///< 0 for a constant
  std::size_t most_arguments = 0;
};

[[nodiscard]] std::span<const Builtin> builtins();
[[nodiscard]] const Builtin* find_builtin(std::string_view name);

}  // namespace sysd
