#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "tools/driver/driver.h"

namespace sysd {

/// The text behind a REPL: a file, and what has been typed on top of it. It is a value, so a change can be tried on a
/// copy and thrown away.
class Workbook {
 public:
  /// Takes the place of any earlier file and its typed statements, and of what was typed under the names it declares.
  void load(Input file);
  /// What was typed stays on top.
  void reload(Input file) { file_ = std::move(file); }
  /// The text is one declaration. It takes the place of any of the same name.
  void declare(const std::string& text);
  /// A param's setting goes before the param does. A statement's keyword names all such that were typed. False if
  /// nothing has the name.
  bool drop(const std::string& name);
  void set(const std::string& param, const std::string& value);
  /// A print, an assert or a sweep, to be saved and reported.
  void keep_statement(std::string text);

  [[nodiscard]] const Input& file() const { return file_; }
  [[nodiscard]] const std::vector<std::string>& statements() const { return statements_; }
  /// The names that have been declared, dropped or set at the prompt.
  [[nodiscard]] std::vector<std::string> typed_names() const;
  /// For the design from `input`, which is the file as it has been changed, without settings or statements.
  [[nodiscard]] std::vector<std::string> settings() const;
  [[nodiscard]] Input input() const;

  struct Saved {
    std::string text;
    std::vector<std::string> unsaved_settings;  ///< of params that the text only imports
  };
  /// The same with the settings written in, for a file at `path`.
  [[nodiscard]] Saved saved_as(const std::filesystem::path& path) const;

  /// What is left to keep once that has been written over the file.
  [[nodiscard]] Workbook saved_into(Input file) const;

 private:
  struct Typed {
    std::string key;
    std::string text;  ///< empty if it was dropped
  };

  [[nodiscard]] std::string text_for(const std::filesystem::path& path) const;
  void put(Typed typed);

  Input file_;
  std::vector<Typed> typed_;
  std::map<std::string, std::string> settings_;
  std::vector<std::string> statements_;
};

}  // namespace sysd
