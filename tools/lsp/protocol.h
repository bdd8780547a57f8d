#pragma once

#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

/// How the Language Server Protocol frames messages and names files.
namespace sysd::lsp {

/// Nothing at the end of the input, or if it is not framed as the protocol says.
[[nodiscard]] std::optional<std::string> read_message(std::istream& in);
void write_message(std::ostream& out, std::string_view body);

/// Empty unless it is a `file:` URI.
[[nodiscard]] std::filesystem::path path_of(std::string_view uri);
[[nodiscard]] std::string uri_of(const std::filesystem::path& path);

}  // namespace sysd::lsp
