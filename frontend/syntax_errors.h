#pragma once

#include <optional>
#include <span>
#include <vector>

#include "frontend/diagnostic.h"
#include "frontend/token.h"

/// Syntax errors in plain words.
namespace sysd {

[[nodiscard]] Diagnostic stray_character(const Token& stray);
[[nodiscard]] Diagnostic unclosed(const Token& opener);
[[nodiscard]] Diagnostic mismatched(const Token& opener, const Token& closer);
[[nodiscard]] Diagnostic surplus(const Token& closer);

/// Catches `600,000` and `1,5 ms`. Where a comma may part two numbers, only a leading zero gives the slip away.
[[nodiscard]] std::optional<Diagnostic> comma_in_number(const Token& before, const Token& comma, const Token& after,
                                                        bool numbers_may_be_listed);

/// The grammar wanted one of `expected` at `tokens[index]`, which may be just past the end.
[[nodiscard]] Diagnostic unexpected(std::span<const Token> tokens, std::size_t index,
                                    const std::vector<TokenKind>& expected);

}  // namespace sysd
