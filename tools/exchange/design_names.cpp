#include "tools/exchange/design_names.h"

#include <algorithm>
#include <array>
#include <cctype>

#include <fmt/core.h>

#include "frontend/unicode.h"
#include "semantics/builtins.h"
#include "stdlib/library.h"

namespace sysd {
namespace {

constexpr std::array<std::string_view, 15> kReserved{"if",   "then",   "else", "and",    "or",   "not",   "for",   "in",
                                                     "with", "choose", "step", "within", "true", "false", "system"};

bool belongs_to_the_language(const std::string& name) {
  return std::ranges::count(kReserved, name) > 0 || find_builtin(name) != nullptr ||
         find_library_module("kinds." + name) != nullptr || library_module_declaring(name) != nullptr;
}

}  // namespace

std::string DesignNames::unique(std::string_view wanted) {
  std::string name;
  for (const char character : wanted) {
    const auto byte = static_cast<unsigned char>(character);
    if (byte < 0x80 && std::isalnum(byte) != 0) {
      name += static_cast<char>(std::tolower(byte));
    } else if (!name.empty() && !name.ends_with('_')) {
      name += '_';
    }
  }
  name.erase(name.find_last_not_of('_') + 1);
  if (name.empty() || std::isdigit(static_cast<unsigned char>(name.front())) != 0) {
    name = fmt::format("{}{}", name.empty() ? "unnamed" : "n", name);
  }
  int& repeats = repeats_[name];
  std::string candidate = name;
  while (taken_.contains(candidate) || belongs_to_the_language(candidate)) {
    candidate = fmt::format("{}_{}", name, ++repeats + 1);
  }
  reserve(candidate);
  return candidate;
}

std::string count_literal(double count) {
  std::string digits = fmt::format("{:.0f}", count);
  for (std::size_t end = digits.size() > 4 ? digits.size() : 0; end > 3; end -= 3) {
    digits.insert(end - 3, 1, '_');
  }
  return digits;
}

std::string comment_text(std::string_view text) {
  std::string line = printable(text);
  std::ranges::replace(line, '\n', ' ');
  return line;
}

}  // namespace sysd
