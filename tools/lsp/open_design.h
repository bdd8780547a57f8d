#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tools/driver/driver.h"
#include "tools/library/completion.h"
#include "tools/library/topics.h"

namespace sysd::lsp {

/// Both count from 0, and a column counts UTF-16 units.
struct Point {
  std::size_t line = 0;
  std::size_t column = 0;
};

struct Range {
  Point start;
  Point end;
};

struct Location {
  std::filesystem::path path;  ///< empty for the design itself
  Range range;
};

struct Problem {
  Range range;
  Severity severity = Severity::kError;
  std::string code;
  std::string message;
};

struct Heading {
  /// The protocol's numbers.
  enum class Kind : std::uint8_t {
    kModule = 2,
    kClass = 5,
    kField = 8,
    kFunction = 12,
    kVariable = 13,
    kConstant = 14,
    kStruct = 23,
    kEvent = 24
  };

  std::string name;
  std::string detail;
  Kind kind = Kind::kVariable;
  Range range;
  Range name_range;
  std::vector<Heading> children;
};

/// One version of a design that an editor has open, checked and ready for questions.
class OpenDesign {
 public:
  explicit OpenDesign(Input input);

  /// Also finds what only solving shows: limits that conflict, and assertions and prints that fail.
  void solve_and_assert();

  [[nodiscard]] const std::vector<Problem>& problems() const { return problems_; }
  [[nodiscard]] bool imports_files() const { return !imported_files().empty(); }
  [[nodiscard]] std::vector<Heading> outline() const;
  /// Nothing if it does not parse.
  [[nodiscard]] std::optional<std::string> formatted_text() const;
  [[nodiscard]] Range whole() const;
  /// The words, and the text that each would replace.
  [[nodiscard]] std::pair<std::vector<std::string>, Range> completions(Point at);
  /// In Markdown; empty if there is nothing to say. It solves the design if the value needs that.
  [[nodiscard]] std::string hover(Point at);
  /// Nothing for a name of the library's.
  [[nodiscard]] std::optional<Location> definition(Point at);

 private:
  struct Subject {
    Topic topic;
    std::string expression;  ///< that gives its value, if one does
  };

  struct ImportedFile {
    std::filesystem::path path;
    Span span;
  };

  [[nodiscard]] std::vector<ImportedFile> imported_files() const;
  [[nodiscard]] Range place_of(const Diagnostic& diagnostic) const;
  [[nodiscard]] std::string_view text() const { return driver_->sources()[0].text(); }
  [[nodiscard]] std::size_t offset_of(Point point) const;
  [[nodiscard]] Range range_of(Span span) const;
  [[nodiscard]] std::optional<Subject> subject_at(Point at);
  [[nodiscard]] std::string value_of(const std::string& expression);
  [[nodiscard]] Heading heading_of(const syntax::Entity& entity, Span span) const;
  void solve();
  void take_problems();

  std::filesystem::path folder_;
  std::unique_ptr<Driver> driver_;
  std::vector<Problem> problems_;
  bool is_prepared_ = false;
  bool has_tried_solving_ = false;
  Diagnostics of_solving_;
};

}  // namespace sysd::lsp
