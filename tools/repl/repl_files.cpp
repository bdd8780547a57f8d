#include <fmt/core.h>

#include "frontend/decode.h"
#include "frontend/unicode.h"
#include "frontend/wording.h"
#include "tools/driver/output_file.h"
#include "tools/repl/repl.h"
#include "tools/report/formats.h"
#include "tools/report/full_report.h"

namespace sysd {
namespace {

std::string unquoted(const std::string& path) {
  return path.size() > 1 && path.starts_with('"') && path.ends_with('"') ? path.substr(1, path.size() - 2) : path;
}

Input read_design(const std::string& path) {
  if (path == "-") {
    throw WrongCall("the REPL reads standard input itself; name a file");
  }
  return Input::read(unquoted(path));
}

std::string as_comment(const std::string& text) {
  std::string comment = "# ";
  for (const char character : text) {
    comment += character == '\n' ? "\n# " : std::string(1, character);
  }
  return comment;
}

}  // namespace

void Repl::load(const std::string& path) {
  Workbook changed = design_.workbook();
  changed.load(read_design(path));
  last_loaded_ = path;
  if (!design_.change_to(std::move(changed))) {
    *context_->console().err << printable(
        fmt::format("'{}' is not loaded. Mend it, and type :reload.\n", unquoted(path)));
  }
}

void Repl::reload(const std::string& /*nothing*/) {
  Workbook changed = design_.workbook();
  if (!last_loaded_.empty()) {
    changed.reload(read_design(last_loaded_));
  }
  const std::vector<std::string> typed = changed.typed_names();
  if (design_.change_to(std::move(changed)) && !typed.empty() && !last_loaded_.empty()) {
    *context_->console().err << printable(
        fmt::format("What was typed still stands for {}; :load would replace it.\n", listed(typed)));
  }
}

/// The typed statements, of which a later change may have spoilt some. Those become comments.
std::string Repl::statements_that_hold(bool must_hold) {
  std::string text;
  for (const std::string& typed : design_.workbook().statements()) {
    Driver& driver = design_.driver();
    const std::optional<Statement> statement = driver.compile_statement(typed);
    if (statement && must_hold && !std::holds_alternative<Sweep>(*statement) && design_.solve()) {
      driver.diagnostics().attempt([&] { std::ignore = driver.perform(*statement); });
    }
    const bool holds = statement && !driver.diagnostics().has_errors();
    driver.diagnostics() = {};
    text += (holds ? typed : as_comment(typed)) + "\n";
    if (!holds) {
      *context_->console().err << printable(fmt::format("This no longer holds, so it is only a comment: {}\n", typed));
    }
  }
  return text;
}

void Repl::report(const std::string& path) {
  const std::optional<ReportFormat> format = path.empty() ? ReportFormat::kText : report_format_of(unquoted(path));
  if (!format) {
    throw WrongCall(fmt::format("a report's name ends in {}", kReportEndings));
  }
  design_.solve();
  Input input = design_.workbook().input();
  input.text += "\n" + statements_that_hold(false);
  const std::unique_ptr<Driver> driver = design_.driver_for(std::move(input), design_.workbook(), true);
  std::vector<StatementResult> results;
  if (driver->diagnostics().has_errors()) {
    design_.show_diagnostics(*driver);
    return;
  }
  if (driver->session()->evaluation() != nullptr || context_->solve(*driver)) {
    results = context_->perform_statements(*driver);
  }
  const std::string text = rendered(full_report_of(*driver, std::move(results)), *format);
  if (path.empty()) {
    say(text);
  } else {
    context_->write_file(unquoted(path), text);
    say(printable(fmt::format("Wrote {}.\n", unquoted(path))));
  }
}

void Repl::save(const std::string& path) {
  const Input& file = design_.workbook().file();
  const std::string target = path.empty() ? file.path.string() : unquoted(path);
  if (target.empty()) {
    throw WrongCall("name the file, as in ':save design.sysd'");
  }
  std::error_code ignored;
  const bool is_loaded_file = std::filesystem::equivalent(target, file.path, ignored);
  if (is_loaded_file && Input::read(target).text != file.text) {
    throw WrongCall(fmt::format("'{}' has changed since it was read; :reload it, or save under another name", target));
  }
  auto [text, unsaved] = design_.workbook().saved_as(target);
  text += statements_that_hold(true);
  for (const std::string& setting : unsaved) {
    text += as_comment(fmt::format("Run this with --set '{}'.", setting)) + "\n";
    *context_->console().err << printable(
        fmt::format("An imported param cannot be saved; run it with --set '{}'.\n", setting));
  }
  replace_file(target, text);
  say(printable(fmt::format("Wrote {}.\n", target)));
  if (is_loaded_file) {
    design_.change_to(design_.workbook().saved_into({file.name, text, file.path}), true);
  }
}

}  // namespace sysd
