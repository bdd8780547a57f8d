#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include "frontend/source.h"

namespace sysd {

/// The token types of grammar/SysdLexer.g4 that the front end handles without ANTLR's headers.
#define SYSD_TOKENS(X)                                                                                                \
  X(kLet, LET)                                                                                                        \
  X(kParam, PARAM)                                                                                                    \
  X(kFn, FN) X(kUnit, UNIT) X(kImport, IMPORT) X(kAbstract, ABSTRACT) X(kCategory, CATEGORY) X(kSystem, SYSTEM)       \
      X(kSweep, SWEEP) X(kPrint, PRINT) X(kAssert, ASSERT) X(kVerb, VERB) X(kRequire, REQUIRE) X(kMinimize, MINIMIZE) \
          X(kQualifier, QUALIFIER) X(kUnitName, UNIT_NAME) X(kIf, IF) X(kThen, THEN) X(kElse, ELSE) X(kAnd, AND)      \
              X(kOr, OR) X(kNot, NOT) X(kFor, FOR) X(kIn, IN) X(kWith, WITH) X(kChoose, CHOOSE) X(kStep, STEP) X(     \
                  kWithin, WITHIN) X(kTrue, TRUE) X(kFalse, FALSE) X(kName, NAME) X(kNumber, NUMBER) X(kArrow, ARROW) \
                  X(kRange, RANGE) X(kEqual, EQUAL) X(kNotEqual, NOT_EQUAL) X(kLessEqual, LESS_EQUAL)                 \
                      X(kGreaterEqual, GREATER_EQUAL) X(kLess, LESS) X(kGreater, GREATER) X(kAssign, ASSIGN)          \
                          X(kPlus, PLUS) X(kMinus, MINUS) X(kStar, STAR) X(kSlash, SLASH) X(kCaret, CARET)            \
                              X(kPercent, PERCENT) X(kDot, DOT) X(kComma, COMMA) X(kColon, COLON)                     \
                                  X(kOpenParen, OPEN_PAREN) X(kCloseParen, CLOSE_PAREN) X(kOpenBracket, OPEN_BRACKET) \
                                      X(kCloseBracket, CLOSE_BRACKET) X(kOpenBrace, OPEN_BRACE)                       \
                                          X(kCloseBrace, CLOSE_BRACE) X(kOpenQuote, OPEN_QUOTE) X(kNewline, NEWLINE)  \
                                              X(kDocComment, DOC_COMMENT) X(kComment, COMMENT) X(kSpace, SPACE)       \
                                                  X(kStray, STRAY) X(kCharacters, CHARACTERS) X(kEscape, ESCAPE)      \
                                                      X(kOpenHole, OPEN_HOLE) X(kCloseQuote, CLOSE_QUOTE)             \
                                                          X(kUnclosedText, UNCLOSED_TEXT)

/// Numbered as ANTLR numbers them; lexer.cpp asserts it.
enum class TokenKind : std::uint8_t {
  kEnd,
#define SYSD_ENUMERATOR(ours, theirs) ours,
  SYSD_TOKENS(SYSD_ENUMERATOR)
#undef SYSD_ENUMERATOR
};

struct Token {
  TokenKind kind = TokenKind::kEnd;
  Span span;
  std::string_view text;

  [[nodiscard]] bool is(auto... kinds) const { return ((kind == kinds) || ...); }
  [[nodiscard]] bool is_reserved_word() const { return kind >= TokenKind::kIf && kind <= TokenKind::kFalse; }
  [[nodiscard]] bool touches(const Token& next) const { return span.end == next.span.begin; }
};

/// The generated lexer. It never fails: a character that fits no rule is a kStray token.
class Lexer {
 public:
  Lexer(const Sources& sources, SourceId source);
  ~Lexer();
  Lexer(const Lexer&) = delete;
  Lexer& operator=(const Lexer&) = delete;

  /// kEnd at the end, however often it is asked.
  Token next();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace sysd
