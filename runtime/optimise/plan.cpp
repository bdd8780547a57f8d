#include "runtime/optimise/plan.h"

#include <algorithm>
#include <map>

#include "runtime/model/use_cost.h"

namespace sysd::runtime {
namespace {

using enum Measure::Kind;

/// Far more than rounding, and far less than any difference that matters.
constexpr double kStrictMargin = 1e-11;

std::optional<std::size_t> only_file_of(const Scope& scope) {
  return scope.uses.empty() && scope.files.size() == 1 ? std::optional(scope.files.front()) : std::nullopt;
}

}  // namespace

std::vector<MeasureId> Goal::all_measures(const Measures& measures) const {
  std::vector<MeasureId> roots{measure};
  std::ranges::transform(rows, std::back_inserter(roots), &Row::measure);
  return measures.reachable(roots);
}

void Goal::limit(const Measures& measures, MeasureId id, double limit) {
  // From the whole to its parts, so that a part that several share is met once, with its tightest limit.
  std::map<MeasureId, double, std::greater<>> pending{{id, limit}};
  const auto pass_on = [&](MeasureId part, double its_limit) {
    double& tightest = pending.try_emplace(part, kUnlimited).first->second;
    tightest = std::min(tightest, its_limit);
  };
  while (!pending.empty()) {
    const auto [next, most] = *pending.begin();
    pending.erase(pending.begin());
    const Measure& limited = measures[next];
    if (most == kUnlimited) {
      continue;
    }
    if (limited.kind == kRunTime || limited.kind == kRunMemory) {
      double& cap = (limited.kind == kRunTime ? time_caps : memory_caps)[limited.subject];
      cap = std::min(cap, most);
    } else if (limited.kind == kMax) {
      for (const Measure::Part& part : limited.parts) {
        pass_on(part.measure, most);
      }
    } else if (limited.parts.size() == 1) {
      pass_on(limited.parts.front().measure, (most - limited.constant) / limited.parts.front().weight);
    } else {
      rows.push_back({next, most});
    }
  }
}

Plan::Plan(const Problem& problem, double margin)
    : system(&problem.system),
      measures(problem.measures),
      roles(system->files.size()),
      watched_uses(system->uses.size()) {
  const Objective& objective = problem.objective;
  goal.measure = objective.measure ? *objective.measure : measures.time(*system);
  if (objective.value) {
    goal.opaque = &objective;
    goal.is_bounded = objective.measure.has_value();
    watch(objective.scope);
  }
  goal.time_caps.assign(system->runs.size(), kUnlimited);
  for (const Run& run : system->runs) {
    goal.memory_caps.push_back(is_whole(run.memory) ? run.memory : run.memory * (1 + kForgiven));
  }
  for (std::size_t file = 0; file < roles.size(); ++file) {
    roles[file].wants_every_block = system->files[file].keyed.has_value();
  }
  for (const Use& use : system->uses) {
    // A reader can lose fewer turns with a block that is larger and saves none.
    roles[use.file].wants_every_block |= may_have_reader(*system, use);
    if (const Run& run = system->runs[use.run]; run.sort) {
      roles[use.file].ceiling = std::min(roles[use.file].ceiling, run.memory);
    }
  }
  for (std::size_t device = 0; device < system->devices.size(); ++device) {
    const Device& disk = system->devices[device];
    if (disk.units == kUnlimited || disk.capacity == kUnlimited) {
      continue;
    }
    std::vector<Measure::Part> spaces;
    for (std::size_t file = 0; file < roles.size(); ++file) {
      if (std::ranges::count(system->files[file].devices, device) > 0) {
        spaces.push_back({measures.leaf(kSpaceOn, file, device)});
      }
    }
    const MeasureId space = measures.sum(spaces).value();
    goal.limit(measures, space, with_slack(disk.units * disk.capacity));
  }
  for (const Condition& condition : problem.conditions) {
    add_condition(condition, margin);
  }
  move_rows_to_files();

  for (const MeasureId id : goal.all_measures(measures)) {
    if (measures[id].is_of_file()) {
      roles[measures[id].subject].leaves.push_back(id);
      note_leaf(id);
    }
  }
}

void Plan::add_condition(const Condition& condition, double margin) {
  for (const auto& [measure, limit, is_strict] : condition.bounds) {
    // `a < b` arrives as `a - b < 0`, which has no size of its own to take a margin from.
    const double size = std::max(std::abs(limit), std::abs(measures[measure].constant));
    const double strict_margin = size == 0 ? 1e-7 : kStrictMargin * size;
    goal.limit(measures, measure, limit - (is_strict ? strict_margin : (margin - kSlack) * size));
  }
  for (const Tie& tie : condition.ties) {
    if (tie.first != tie.second) {
      ties.push_back(tie);
      const auto flag = tie.kind == Tie::Kind::kBlock ? &Role::has_block_tie : &Role::has_device_tie;
      roles[tie.first].*flag = roles[tie.second].*flag = true;
    }
  }
  if (condition.is_exact) {
    return;
  }
  if (const std::optional<std::size_t> file = only_file_of(condition.scope)) {
    roles[*file].filters.push_back({condition.scope, condition.holds});
    roles[*file].wants_every_block = true;
  } else {
    goal.checks.push_back({condition.scope, condition.holds});
    watch(condition.scope);
  }
}

void Plan::watch(const Scope& scope) {
  for (const std::size_t file : scope.files) {
    roles[file].is_watched = roles[file].wants_every_block = true;
  }
  for (const std::size_t use : scope.uses) {
    watched_uses[use] = true;
  }
}

/// A limit on one result of one file is met by leaving candidates out.
void Plan::move_rows_to_files() {
  std::erase_if(goal.rows, [&](const Goal::Row& row) {
    const Measure& leaf = measures[row.measure];
    if (!leaf.is_of_file()) {
      return false;
    }
    Role& role = roles[leaf.subject];
    if (leaf.kind == kBlock && leaf.is_negated) {
      role.floor = std::max(role.floor, -row.limit);
    } else if (leaf.kind == kBlock) {
      role.ceiling = std::min(role.ceiling, row.limit);
    } else {
      role.caps.push_back(row);
      note_leaf(row.measure);
    }
    return true;
  });
}

void Plan::note_leaf(MeasureId id) {
  const Measure& leaf = measures[id];
  const bool grows = leaf.kind != kCustom || measures.custom_of(leaf).grows_with_block;
  roles[leaf.subject].wants_every_block |= (leaf.is_negated && leaf.kind != kIsOn) || !grows;
}

}  // namespace sysd::runtime
