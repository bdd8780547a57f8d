#pragma once

#include <span>
#include <string_view>

namespace sysd {

/// The text of one .sysd file of this folder.
struct LibraryModule {
  std::string_view name;
  std::string_view text;

  /// The prelude and the kinds, such as `tape`, are there without an import.
  [[nodiscard]] bool is_imported() const { return name != "prelude" && !name.starts_with("kinds."); }
};

[[nodiscard]] std::span<const LibraryModule> library_modules();
[[nodiscard]] const LibraryModule* find_library_module(std::string_view name);
/// The module to import for a name. It goes by the look of the lines, which is good enough for a hint.
[[nodiscard]] const LibraryModule* library_module_declaring(std::string_view name);

}  // namespace sysd
