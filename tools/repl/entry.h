#pragma once

#include <cstdint>
#include <string>
#include <string_view>

/// What can be told about typed text from its tokens alone.
namespace sysd {

enum class EntryKind : std::uint8_t { kNothing, kExpression, kSetting, kStatement, kDeclaration };

/// A statement is a print, an assert or a sweep. A setting is `name = value`.
[[nodiscard]] EntryKind kind_of_entry(const std::string& text);

/// Whether the text must go on, because of an open bracket, a last operator, an `if` with no `else`, or a doc comment.
[[nodiscard]] bool is_unfinished(const std::string& text);

/// With `replacement` for each use of the name. A field or an argument of that name is no use of it.
[[nodiscard]] std::string with_name_replaced(const std::string& text, std::string_view name,
                                             std::string_view replacement);

/// Without the comment at its end, which would swallow the rest of a line that it was put into.
[[nodiscard]] std::string without_remark(const std::string& text);

}  // namespace sysd
