#include "runtime/model/problem.h"

#include <algorithm>

namespace sysd::runtime {
namespace {

template <typename Value>
bool is_among(const std::vector<Value>& options, Value value) {
  return std::ranges::find(options, value) != options.end();
}

bool file_is_legal(const System& system, const File& file, const FileChoice& choice) {
  return is_among(file.devices, choice.device) && (file.blocks.empty() || is_among(file.blocks, choice.block)) &&
         !Blocking(file, system.devices[choice.device]).fault(choice.block);
}

bool run_is_legal(const Evaluation& evaluation, std::size_t run) {
  const System& system = evaluation.system();
  double spare_drives = 0;
  for (const std::size_t index : system.runs[run].uses) {
    const Use& use = system.uses[index];
    const UseChoice& choice = evaluation.design().uses[index];
    if (!is_among(system.buffer_options(use, evaluation.design().files[use.file].device), choice.buffers) ||
        !is_among(use.channels, choice.channel) ||
        !at_most(evaluation.layout(use.file).block, system.runs[run].memory)) {
      return false;
    }
    spare_drives += choice.has_spare_drive ? 1 : 0;
  }
  return spare_drives <= system.runs[run].spare_drives && at_most(evaluation.run(run).memory, system.runs[run].memory);
}

}  // namespace

bool satisfies(const Problem& problem, const Condition& condition, const Evaluation& evaluation) {
  if (condition.holds) {
    return condition.holds(evaluation);
  }
  const auto is_kept = [&](const Bound& bound) {
    const double value = problem.measures.value(bound.measure, evaluation);
    return bound.is_strict ? !at_most(bound.limit, value) : at_most(value, bound.limit);
  };
  const auto is_tied = [&](const Tie& tie) {
    const FileChoice& first = evaluation.design().files[tie.first];
    const FileChoice& second = evaluation.design().files[tie.second];
    return tie.kind == Tie::Kind::kBlock ? first.block == second.block : first.device == second.device;
  };
  return std::ranges::all_of(condition.bounds, is_kept) && std::ranges::all_of(condition.ties, is_tied);
}

double objective_value(const Problem& problem, const Evaluation& evaluation) {
  const Objective& objective = problem.objective;
  if (objective.value) {
    return objective.value(evaluation);
  }
  return objective.measure ? problem.measures.value(*objective.measure, evaluation) : evaluation.time();
}

double units_needed(const Evaluation& evaluation, std::size_t device) {
  const System& system = evaluation.system();
  const auto is_on_it = [&](std::size_t file) { return evaluation.design().files[file].device == device; };
  double units = 0;
  if (system.devices[device].capacity < kUnlimited) {
    double space = 0;
    for (std::size_t file = 0; file < system.files.size(); ++file) {
      space += is_on_it(file) ? evaluation.space(file) : 0;
    }
    units = space == 0 ? 0 : ceil_of(space, system.devices[device].capacity);
  }
  if (system.devices[device].exclusive) {
    for (const Run& run : system.runs) {
      const auto uses =
          std::ranges::count_if(run.uses, [&](std::size_t use) { return is_on_it(system.uses[use].file); });
      units = std::max(units, static_cast<double>(uses));
    }
  }
  return units;
}

bool is_legal(const Problem& problem, const Design& design) {
  const System& system = problem.system;
  for (std::size_t file = 0; file < system.files.size(); ++file) {
    if (!file_is_legal(system, system.files[file], design.files[file])) {
      return false;
    }
  }
  const Evaluation evaluation(system, design);
  for (std::size_t run = 0; run < system.runs.size(); ++run) {
    if (!run_is_legal(evaluation, run)) {
      return false;
    }
  }
  for (std::size_t device = 0; device < system.devices.size(); ++device) {
    if (system.devices[device].units < kUnlimited && units_needed(evaluation, device) > system.devices[device].units) {
      return false;
    }
  }
  return std::ranges::all_of(problem.conditions,
                             [&](const Condition& condition) { return satisfies(problem, condition, evaluation); });
}

}  // namespace sysd::runtime
