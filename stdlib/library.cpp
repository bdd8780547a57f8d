#include "stdlib/library.h"

#include <algorithm>
#include <array>
#include <string>

namespace sysd {
namespace {

constexpr std::array kModules{
#include "modules.inc"
};

bool declares(const LibraryModule& module, std::string_view name) {
  if (module.text.find(name) == std::string_view::npos) {
    return false;
  }
  for (const char* keyword : {"\nfn ", "\nlet ", "\nparam ", "\ndevice ", "\nabstract device ", "\nabstract file "}) {
    for (const char after : std::string_view(" (<:")) {
      if (module.text.find(keyword + std::string(name) + after) != std::string_view::npos) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

std::span<const LibraryModule> library_modules() {
  return kModules;
}

const LibraryModule* find_library_module(std::string_view name) {
  const auto* found = std::ranges::find(kModules, name, &LibraryModule::name);
  return found == kModules.end() ? nullptr : found;
}

const LibraryModule* library_module_declaring(std::string_view name) {
  const auto* found = std::ranges::find_if(
      kModules, [&](const LibraryModule& module) { return module.is_imported() && declares(module, name); });
  return found == kModules.end() || name.starts_with('_') ? nullptr : found;
}

}  // namespace sysd
