#include "backend/bridge/warnings.h"

#include <algorithm>

#include <fmt/core.h>

namespace sysd {
namespace {

bool is_unbounded(const runtime::System& system, const runtime::File& file) {
  const auto has_no_ceiling = [&](std::size_t device) {
    return runtime::Blocking(file, system.devices[device]).ceiling() == kUnlimited;
  };
  const auto has_no_limit = [&](std::size_t use) { return system.runs[system.uses[use].run].memory == kUnlimited; };
  return file.blocks.empty() && !file.uses.empty() && file.records > 1 &&
         std::ranges::any_of(file.devices, has_no_ceiling) && std::ranges::all_of(file.uses, has_no_limit);
}

std::vector<bool> files_in_goals(const runtime::Problem& problem) {
  std::vector<bool> is_in(problem.system.files.size());
  const auto mark = [&](const runtime::Scope& scope) {
    for (const std::size_t file : scope.files) {
      is_in[file] = true;
    }
  };
  mark(problem.objective.scope);
  for (const runtime::Condition& condition : problem.conditions) {
    mark(condition.scope);
  }
  return is_in;
}

}  // namespace

void warn_about(const Program& program, const Model& model, Diagnostics& diagnostics) {
  const runtime::System& system = model.system();
  const std::vector<bool> is_in_goal = files_in_goals(model.problem);
  for (std::size_t place = 0; place < system.files.size(); ++place) {
    const runtime::File& file = system.files[place];
    const Entity& entity = *model.files[place];
    if (file.uses.empty() && !system.runs.empty()) {
      diagnostics.report(
          {Code::kUnusedFile, entity.span, fmt::format("no run uses file '{}'", file.name),
           fmt::format("add 'read {}' to a run; if it is only a parent, write 'abstract file'", file.name)});
    }
    if (!is_in_goal[place] && is_unbounded(system, file)) {
      diagnostics.report({Code::kUnboundedBlock, entity.span,
                          fmt::format("nothing but its own size bounds the block of '{}'", file.name),
                          "give its runs a 'memory', or its device a 'max_block'"});
    }
    if (file.format == runtime::Format::kFixed && !at_most(file.max_record, file.record)) {
      diagnostics.report(
          {Code::kIgnoredField, span_of(program, entity, "max_record"),
           fmt::format("the records of '{}' are of fixed length, so 'max_record' has no effect", file.name),
           "add 'format = variable'"});
    }
  }
}

}  // namespace sysd
