#include "frontend/syntax_errors.h"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "frontend/layout.h"
#include "frontend/unicode.h"
#include "frontend/wording.h"

namespace sysd {
namespace {

using enum TokenKind;

struct Mend {
  std::u32string_view characters;
  std::string_view advice;
};

constexpr std::array kMends{
    Mend{U"“”„«»", "this is a curly quote; write text between straight double quotes (\")"},
    Mend{U"'‘’`", "write text between straight double quotes (\"), and group digits with '_'"},
    Mend{U"–—−‐‑", "this is a dash; write the minus sign as '-'"},
    Mend{U"×·", "write '*' to multiply"},
    Mend{U"÷", "write '/' to divide"},
    Mend{U"≤≥≠", "write '<=', '>=' or '!='"},
    Mend{U"²³", "write a power with '^'"},
    Mend{U";", "a line end or a comma separates entries"},
    Mend{U"&|!", "write 'and', 'or' and 'not' as words"},
    Mend{U"$€£", "write money as a number and a unit, such as '20 USD'"},
};

std::string describe(const Token& token) {
  if (token.is(kEnd) || token.text == "\n") {
    return "the end of the line";
  }
  return token.is(kOpenQuote) ? "text" : fmt::format("'{}'", token.text);
}

std::string describe(const std::vector<TokenKind>& expected) {
  const auto allows = [&](TokenKind kind) { return std::ranges::find(expected, kind) != expected.end(); };
  if (allows(kTrue)) {
    return "a value";
  }
  if (allows(kVerb)) {
    return "a field, such as 'name = value'";
  }
  if (allows(kNumber) && allows(kName)) {
    return "a type";
  }
  constexpr std::array<std::pair<TokenKind, std::string_view>, 18> kWords{{
      {kThen, "'then'"},
      {kElse, "'else'"},
      {kIn, "'in'"},
      {kName, "a name"},
      {kNumber, "a number"},
      {kCategory, "'device', 'file' or 'run'"},
      {kOpenQuote, "a quoted path"},
      {kColon, "':'"},
      {kAssign, "'='"},
      {kOpenBrace, "'{'"},
      {kOpenParen, "'('"},
      {kComma, "a comma"},
      {kCloseParen, "')'"},
      {kCloseBracket, "']'"},
      {kCloseBrace, "'}'"},
      {kGreater, "'>'"},
      {kUnitName, "a unit"},
      {kEnd, "the end of the line"},
  }};
  // After a complete value, every operator and suffix may follow; listing them would bury what is missing.
  const bool after_value = allows(kPlus);
  std::vector<std::string> words;
  if (after_value) {
    words.emplace_back("an operator");
  }
  for (const auto& [kind, word] : kWords) {
    if (allows(kind) && !(after_value && (kind == kOpenParen || kind == kGreater || kind == kUnitName))) {
      words.emplace_back(word);
    }
  }
  return listed(words, "or");
}

std::string advice_for(const Token& previous, const Token& found, const Token& next) {
  if (found.is_reserved_word() &&
      (next.is(kAssign, kColon, kOpenBrace) || previous.is(kLet, kParam, kFn, kCategory, kDot))) {
    return fmt::format("'{}' is a reserved word; choose another name", found.text);
  }
  if (found.is(kIn) && previous.is(kNumber)) {
    return "the unit of length is spelt 'inch'";
  }
  if (found.is(kAssign) && !previous.is(kLet, kParam, kComma, kOpenBrace)) {
    return "'=' gives a name its value; to compare, write '=='";
  }
  if (found.is(kPercent)) {
    return "'%' is a unit and follows a number; for a remainder, write mod(a, b)";
  }
  if (found.is(kSlash) && previous.is(kSlash)) {
    return "a comment starts with '#'";
  }
  if (found.is(kStar) && previous.is(kStar)) {
    return "write a power with '^'";
  }
  if (found.is(kDot) && next.is(kNumber)) {
    return fmt::format("write the zero too: 0.{}", next.text);
  }
  if (found.is(kNumber) && previous.is(kNumber, kDot)) {
    return "group digits with '_', as in 1_000_000, and use '.' only for the decimal point";
  }
  if (found.is(kNumber, kName, kOpenParen) && previous.is(kName, kUnitName, kCloseParen, kNumber)) {
    return next.is(kAssign) ? "put a comma or a line end between entries"
                            : "is an operator missing? Multiplication needs '*'";
  }
  if (found.is(kEnd) || found.text == "\n") {
    return "to go on over two lines, end the first with an operator or wrap both in ( )";
  }
  return fmt::format("add what is missing, or remove {}", describe(found));
}

Diagnostic not_a_declaration(std::span<const Token> tokens) {
  const Token& first = tokens.front();
  std::string advice = fmt::format("a declaration starts with {}", listed(declaration_keywords(), "or"));
  if (first.is(kName) && tokens.size() > 1 && tokens[1].is(kAssign)) {
    advice = fmt::format("to name a value, write 'let {} = ...'", first.text);
  } else if (first.is(kName)) {
    advice = suggest(first.text, declaration_keywords(), advice);
  } else if (first.is(kSlash)) {
    advice = "a comment starts with '#'";
  } else if (first.is(kPlus, kMinus, kStar, kAnd, kOr, kWith, kWithin, kArrow)) {
    advice = "to go on from the line above, put the operator at the end of that line";
  }
  return {Code::kSyntax, first.span, fmt::format("expected a declaration, but found {}", describe(first)), advice};
}

}  // namespace

Diagnostic stray_character(const Token& stray) {
  const char32_t code = first_character(stray.text).code;
  const bool is_visible = printable(stray.text) == stray.text && display_width(stray.text) > 0;
  std::string advice = code == 0 ? "this looks like binary data, not a design" : "remove it";
  for (const Mend& mend : kMends) {
    if (mend.characters.find(code) != std::u32string_view::npos) {
      advice = mend.advice;
    }
  }
  const std::string shown =
      is_visible ? fmt::format("'{}'", stray.text) : fmt::format("U+{:04X}", static_cast<unsigned>(code));
  return {Code::kStrayCharacter, stray.span, fmt::format("the character {} has no meaning here", shown), advice};
}

Diagnostic unclosed(const Token& opener) {
  if (opener.is(kOpenQuote, kOpenHole)) {
    return {Code::kUnclosed, opener.span, "this text is never closed",
            "end it with \" on the same line; write \\{ for a brace that does not start a value"};
  }
  const char closer = opener.is(kOpenParen) ? ')' : static_cast<char>(opener.text.front() + 2);
  return {Code::kUnclosed, opener.span, fmt::format("this '{}' is never closed", opener.text),
          fmt::format("add a '{}'", closer)};
}

Diagnostic mismatched(const Token& opener, const Token& closer) {
  return unclosed(opener).with_label(closer.span, fmt::format("'{}' comes first", closer.text));
}

Diagnostic surplus(const Token& closer) {
  return {Code::kSyntax, closer.span, fmt::format("this '{}' closes nothing", closer.text),
          "remove it, or add the bracket that it should close"};
}

std::optional<Diagnostic> comma_in_number(const Token& before, const Token& comma, const Token& after,
                                          bool numbers_may_be_listed) {
  if (!before.is(kNumber) || !after.is(kNumber) || !before.touches(comma) || !comma.touches(after)) {
    return std::nullopt;
  }
  const std::size_t digits = std::min(after.text.find_first_not_of("0123456789"), after.text.size());
  if (numbers_may_be_listed && !(digits > 1 && after.text.front() == '0')) {
    return std::nullopt;
  }
  const std::string decimal = fmt::format("write the decimal point as '.': {}.{}", before.text, after.text);
  const std::string grouped = fmt::format("group thousands with '_': {}_{}", before.text, after.text);
  return Diagnostic(Code::kBadNumber, before.span.through(after.span), "a comma cannot be part of a number",
                    digits == 3 ? grouped : decimal)
      .with_help(digits == 3 && after.text.find_first_not_of('0') != std::string_view::npos ? "or " + decimal : "");
}

Diagnostic unexpected(std::span<const Token> tokens, std::size_t index, const std::vector<TokenKind>& expected) {
  if (index == 0 && std::ranges::find(expected, kImport) != expected.end()) {
    return not_a_declaration(tokens);
  }
  const Span last = tokens.back().span;
  const Token end{kEnd, {last.source, last.end, last.end}, {}};
  const auto at = [&](std::size_t position) { return position < tokens.size() ? tokens[position] : end; };
  const Token found = at(index);
  const bool wants_else = std::ranges::find(expected, kElse) != expected.end();
  return {Code::kSyntax, found.span, fmt::format("expected {}, but found {}", describe(expected), describe(found)),
          wants_else ? "an 'if' always has a 'then' and an 'else'" : advice_for(at(index - 1), found, at(index + 1))};
}

}  // namespace sysd
