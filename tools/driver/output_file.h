#pragma once

#include <filesystem>
#include <string_view>

namespace sysd {

/// Replaces a file whole or not at all. Throws std::system_error, whose message names the file.
void replace_file(const std::filesystem::path& path, std::string_view text);

}  // namespace sysd
