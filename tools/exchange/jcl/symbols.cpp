#include "tools/exchange/jcl/symbols.h"

namespace sysd::jcl {
namespace {

constexpr std::string_view kNameCharacters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789@#$";
constexpr std::size_t kLongestValue = 255;
constexpr std::size_t kLongestText = 10'000;

/// z/OS gives these their values when the job runs.
bool is_systems(std::string_view name) {
  return name.starts_with("SYS") ||
         is_among(name, "YYMMDD LYYMMDD HHMMSS LHHMMSS JDAY LJDAY YR2 YR4 LYR2 LYR4 JOBNAME");
}

}  // namespace

void Symbols::set(const Operands& operands) {
  for (const auto& [keyword, value] : operands.all()) {
    if (!keyword.empty()) {
      values_[keyword] = unquoted(value).substr(0, kLongestValue);
    }
  }
}

const std::string* Symbols::find(std::string_view name) const {
  if (const auto found = values_.find(name); found != values_.end()) {
    return &found->second;
  }
  return outer_ != nullptr ? outer_->find(name) : nullptr;
}

Symbols::Replaced Symbols::replace(std::string_view text) const {
  Replaced result;
  bool is_quoted = false;
  while (!text.empty() && result.text.size() < kLongestText) {
    is_quoted = is_quoted != (text.front() == '\'');
    const bool is_symbol = text.starts_with('&') && !text.starts_with("&&");
    const std::string_view name = is_symbol ? text.substr(1, text.find_first_not_of(kNameCharacters, 1) - 1) : "";
    if (const std::string* value = find(name)) {
      result.text += *value;
      text.remove_prefix(1 + name.size());
      text.remove_prefix(text.starts_with('.') ? 1 : 0);
      continue;
    }
    if (!name.empty() && !is_quoted && !is_systems(name) && result.unknown.empty()) {
      result.unknown = name;
    }
    const std::size_t copied = text.starts_with("&&") ? 2 : 1 + name.size();
    result.text += text.substr(0, copied);
    text.remove_prefix(copied);
  }
  return result;
}

}  // namespace sysd::jcl
