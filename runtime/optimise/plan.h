#pragma once

#include <vector>

#include "runtime/model/problem.h"

namespace sysd::runtime {

/// How far a sum may pass its limit, relative to that limit, before the search takes it to be broken.
constexpr double kSlack = 1e-13;

[[nodiscard]] inline double with_slack(double limit) {
  return limit + (kSlack * std::abs(limit));
}

/// A condition that the search can only test.
struct Check {
  Scope scope;
  std::function<bool(const Evaluation&)> holds;
};

/// What one search minimises, and under which limits.
struct Goal {
  struct Row {
    MeasureId measure;
    double limit;
  };

  /// Guides the search; if `is_bounded`, it is also never more than the objective.
  MeasureId measure = 0;
  bool is_bounded = true;
  const Objective* opaque = nullptr;  ///< if the measure is not the objective itself
  std::vector<double> time_caps;      ///< by run
  std::vector<double> memory_caps;
  std::vector<Row> rows;  ///< the limits that are no cap on one run
  std::vector<Check> checks;

  /// The objective, the rows, and all that they are made of, parts first.
  [[nodiscard]] std::vector<MeasureId> all_measures(const Measures& measures) const;
  /// Adds `measure <= limit`, taken apart as far as it goes.
  void limit(const Measures& measures, MeasureId id, double limit);
};

/// What the goal has to say about one file.
struct Role {
  double floor = 0;
  double ceiling = kUnlimited;
  std::vector<MeasureId> leaves;  ///< in the objective or in a row
  std::vector<Goal::Row> caps;    ///< on single leaves
  std::vector<Check> filters;     ///< checks of this file alone
  /// A larger block might be wanted even though it saves no block.
  bool wants_every_block = false;
  /// Other files' choices decide which of its own will do, so none can be dropped for being worse.
  bool is_watched = false;
  bool has_block_tie = false;
  bool has_device_tie = false;

  [[nodiscard]] bool is_mentioned() const { return !leaves.empty() || is_watched || has_block_tie || has_device_tie; }
};

/// A problem, sorted by the way in which each of its parts is dealt with.
struct Plan {
  /// `margin` tightens every bound by that fraction.
  Plan(const Problem& problem, double margin);

  const System* system;
  Measures measures;
  Goal goal;
  std::vector<Tie> ties;
  std::vector<Role> roles;  ///< by file
  std::vector<bool> watched_uses;

 private:
  void add_condition(const Condition& condition, double margin);
  void watch(const Scope& scope);
  void move_rows_to_files();
  void note_leaf(MeasureId id);
};

}  // namespace sysd::runtime
