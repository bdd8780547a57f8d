#pragma once

#include <string>
#include <string_view>

/// Writes statements as lines that end by column 71.
namespace sysd::jcl {

/// From its name, operation and operands, with a blank between them and no //.
[[nodiscard]] std::string punched(std::string_view statement);
[[nodiscard]] std::string punched_comment(std::string_view text);

/// Any text as a name of up to eight characters that JCL allows.
[[nodiscard]] std::string jcl_name(std::string_view text);

}  // namespace sysd::jcl
