#include "runtime/optimise/conflict.h"

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include "runtime/model/sort.h"

namespace sysd::runtime {
namespace {

using enum Limit::Kind;
using Concession = Conflict::Concession;

/// Each question gets this share of a solve's effort, and all together so many solves' worth.
constexpr double kEffortPerQuestion = 0.15;
constexpr std::int64_t kEffortInAll = 6'000'000'000;
constexpr std::size_t kMostConcessions = 4;

std::vector<Limit> limits_of(const Problem& problem) {
  std::set<Limit> limits;
  for (std::size_t run = 0; run < problem.system.runs.size(); ++run) {
    if (problem.system.runs[run].memory < kUnlimited) {
      limits.insert({kMemory, run});
    }
  }
  for (std::size_t device = 0; device < problem.system.devices.size(); ++device) {
    if (problem.system.devices[device].units < kUnlimited) {
      limits.insert({kUnits, device});
    }
  }
  for (const Condition& condition : problem.conditions) {
    limits.insert({kRequirement, condition.requirement});
  }
  // Requirements first, since the search keeps the earliest limits that conflict, and those say most to the user.
  return {limits.rbegin(), limits.rend()};
}

void lift_memory_limit(System& system, std::size_t index) {
  Run& run = system.runs[index];
  run.memory = kUnlimited;
  run.sort = run.sort ? best_sort(system, run, run.sort->work) : std::nullopt;
}

Problem with_only(Problem problem, std::span<const Limit> limits) {
  const std::set<Limit> kept(limits.begin(), limits.end());
  for (std::size_t run = 0; run < problem.system.runs.size(); ++run) {
    if (!kept.contains({kMemory, run})) {
      lift_memory_limit(problem.system, run);
    }
  }
  for (std::size_t device = 0; device < problem.system.devices.size(); ++device) {
    problem.system.devices[device].units =
        kept.contains({kUnits, device}) ? problem.system.devices[device].units : kUnlimited;
  }
  std::erase_if(problem.conditions,
                [&](const Condition& condition) { return !kept.contains({kRequirement, condition.requirement}); });
  problem.objective = {};
  return problem;
}

/// The least memory of a run on its own. A file that it uses twice has one device for both.
double least_memory(const System& system, const Run& run) {
  std::map<std::size_t, std::vector<std::size_t>> uses_by_file;
  for (const std::size_t use : run.uses) {
    uses_by_file[system.uses[use].file].push_back(use);
  }
  double total = run.sort && run.sort->memory > run.memory ? run.sort->memory : 0;
  for (const auto& [index, uses] : uses_by_file) {
    const File& file = system.files[index];
    double least = kUnlimited;
    for (const std::size_t device : file.devices) {
      double buffers = 0;
      for (const std::size_t use : uses) {
        buffers += std::ranges::min(system.buffer_options(system.uses[use], device));
      }
      least = std::min(least, (run.sort ? 1 : buffers) *
                                  Blocking(file, system.devices[device]).smallest_legal().value_or(kUnlimited));
    }
    total = run.sort ? std::max(total, least) : total + least;
  }
  return total;
}

class Finder {
 public:
  Finder(const Problem& problem, const Options& options) : problem_(&problem), interrupt_(options.interrupt) {}

  Conflict find() {
    const std::vector<Limit> all = limits_of(*problem_);
    Conflict conflict;
    std::vector<Limit> kept;
    conflict.limits = all.empty() ? all : narrow(kept, false, all);
    conflict.is_minimal = is_certain_;
    for (const Limit& limit : conflict.limits) {
      if (conflict.concessions.size() == kMostConcessions || spent_ > 2 * kEffortInAll) {
        break;
      }
      std::optional<Concession> found = concession(limit, all);
      if (!found && all.size() > conflict.limits.size()) {
        found = concession(limit, conflict.limits);
        if (found) {
          found->settles_all = false;
        }
      }
      if (found) {
        conflict.concessions.push_back(*found);
      }
    }
    std::ranges::sort(conflict.limits);
    return conflict;
  }

 private:
  Solution ask(const Problem& problem, double gap) {
    Solution solution =
        solve(problem, {.gap = gap, .effort = kEffortPerQuestion, .breaks_ties = false, .interrupt = interrupt_});
    spent_ += solution.effort + (50'000 * static_cast<std::int64_t>(problem.system.uses.size()));
    return solution;
  }

  bool conflicts(std::span<const Limit> limits) {
    const Status status =
        spent_ < kEffortInAll ? ask(with_only(*problem_, limits), kUnlimited).status : Status::kUnknown;
    is_certain_ &= status != Status::kUnknown;
    return status == Status::kInfeasible;
  }

  /// The part of `suspects` that is needed, beside `kept`, for a conflict (Junker's QuickXplain).
  std::vector<Limit> narrow(std::vector<Limit>& kept, bool has_grown, std::span<const Limit> suspects) {
    if (has_grown && conflicts(kept)) {
      return {};
    }
    if (suspects.size() == 1) {
      return {suspects.front()};
    }
    const std::size_t base = kept.size();
    const std::span<const Limit> first = suspects.first(suspects.size() / 2);
    kept.insert(kept.end(), first.begin(), first.end());
    const std::vector<Limit> from_second = narrow(kept, true, suspects.subspan(first.size()));
    kept.resize(base);
    kept.insert(kept.end(), from_second.begin(), from_second.end());
    std::vector<Limit> needed = narrow(kept, !from_second.empty(), first);
    kept.resize(base);
    needed.insert(needed.end(), from_second.begin(), from_second.end());
    return needed;
  }

  /// How far a limit must give for the rest of `kept` to be met. Nothing if no amount is found to be enough.
  std::optional<Concession> concession(const Limit& limit, std::span<const Limit> kept) {
    switch (limit.kind) {
      case kUnits: return more_units(limit, kept);
      case kMemory: return more_memory(limit, kept);
      case kRequirement: break;
    }
    return wider_bound(limit, kept);
  }

  std::optional<Concession> more_memory(const Limit& limit, std::span<const Limit> kept) {
    Problem eased = with_only(*problem_, kept);
    lift_memory_limit(eased.system, limit.index);
    eased.objective.measure = eased.measures.leaf(Measure::Kind::kRunMemory, limit.index);
    const Solution least = ask(eased, 0);
    // A sort takes all the memory that helps it, so its figure is only enough.
    const bool is_least = least.status == Status::kOptimal && !eased.system.runs[limit.index].sort;
    return least.design ? std::optional(Concession{limit, 0, least.objective, is_least}) : std::nullopt;
  }

  std::optional<Concession> wider_bound(const Limit& limit, std::span<const Limit> kept) {
    for (std::size_t index = 0; index < problem_->conditions.size(); ++index) {
      const Condition& condition = problem_->conditions[index];
      if (condition.requirement != limit.index || condition.bounds.size() != 1 || !condition.is_exact ||
          spent_ > 2 * kEffortInAll) {
        continue;
      }
      Problem eased = *problem_;
      eased.conditions.erase(eased.conditions.begin() + static_cast<std::ptrdiff_t>(index));
      eased = with_only(std::move(eased), kept);
      eased.objective.measure = condition.bounds.front().measure;
      if (const Solution least = ask(eased, 0); least.design) {
        return Concession{limit, index, least.objective - condition.bounds.front().limit,
                          least.status == Status::kOptimal};
      }
    }
    return std::nullopt;
  }

  /// Halves the range between too few and enough.
  std::optional<Concession> more_units(const Limit& limit, std::span<const Limit> kept) {
    Problem eased = with_only(*problem_, kept);
    double& units = eased.system.devices[limit.index].units;
    double too_few = std::exchange(units, kUnlimited);
    const Solution unlimited = ask(eased, kUnlimited);
    if (!unlimited.design) {
      return std::nullopt;
    }
    double enough = units_needed(Evaluation(eased.system, *unlimited.design), limit.index);
    bool is_least = true;
    while (enough - too_few > 1) {
      units = std::floor((too_few + enough) / 2);
      const Solution tried = ask(eased, kUnlimited);
      (tried.design ? enough : too_few) = units;
      is_least &= tried.status != Status::kUnknown;
    }
    return Concession{limit, 0, enough, is_least};
  }

  const Problem* problem_;
  const std::atomic<bool>* interrupt_;
  std::int64_t spent_ = 0;
  bool is_certain_ = true;
};

}  // namespace

std::vector<Conflict> conflicts_of(const Problem& problem, const Options& options) {
  std::vector<Conflict> conflicts;
  for (std::size_t run = 0; run < problem.system.runs.size(); ++run) {
    const double needed = least_memory(problem.system, problem.system.runs[run]);
    if (!at_most(needed, problem.system.runs[run].memory)) {
      const Limit memory{kMemory, run};
      conflicts.push_back({.limits = {memory}, .concessions = {{memory, 0, needed, true}}});
    }
  }
  return conflicts.empty() ? std::vector{Finder(problem, options).find()} : conflicts;
}

}  // namespace sysd::runtime
