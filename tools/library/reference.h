#pragma once

#include <map>
#include <string>

namespace sysd {

/// The reference in Markdown, by page name: each module, the prelude with its kinds, the built-ins and the diagnostics.
/// It is made from the declarations and their `##` comments.
[[nodiscard]] std::map<std::string, std::string> reference_pages();

}  // namespace sysd
