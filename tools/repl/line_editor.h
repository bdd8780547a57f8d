#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "tools/library/completion.h"

namespace sysd {

/// Reads lines from the terminal with libedit: history, search with Ctrl-R, and completion with Tab.
class LineEditor {
 public:
  /// It is given the line up to the cursor.
  using Completer = std::function<Completions(std::string_view)>;
  struct Line {
    std::string text;
    bool is_cancelled = false;  ///< by Ctrl-C
  };

  /// History is kept in `history`, unless that is empty.
  LineEditor(std::filesystem::path history, Completer completer);
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;
  ~LineEditor();

  /// Nothing at the end of the input.
  std::optional<Line> read(std::string prompt);
  /// Adds to the history. An entry may have several lines.
  void remember(std::string_view entry);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace sysd
