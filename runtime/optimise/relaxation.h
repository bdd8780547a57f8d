#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "runtime/optimise/coupling.h"

namespace sysd::runtime {

/// A value for every variable of a region, and what the region then costs.
struct Found {
  double cost = 0;
  std::vector<std::pair<Index, Index>> values;

  void write_to(Assignment& assignment) const {
    for (const auto& [variable, value] : values) {
      assignment[variable] = value;
    }
  }
};

/// Raises the bound of a region and narrows its domains. Every function that returns a bool returns false if the
/// region has no design under the cutoff.
class Relaxation {
 public:
  Relaxation(const Plan& its_plan, const Goal& its_goal, const Table& its_table, Budget& its_budget);

  /// Whether the cost is a sum over runs and files, so that a region's cost is its own share of it.
  /// If not, it is the whole objective.
  [[nodiscard]] bool is_separable() const { return coupling.is_plain_sum() && goal->opaque == nullptr; }
  [[nodiscard]] bool can_split(const Region& region) const {
    return is_separable() && region.checks.empty() && region.is_divisible();
  }
  /// What the measure of a design under `cutoff` is under.
  [[nodiscard]] double measure_cutoff(double cutoff) const;

  bool update(Region& region, Factor& factor, Depth depth, double cutoff);
  /// Updates every factor once, and gives the best bound that it saw.
  std::optional<double> sweep(Region& region, Depth depth, double cutoff);
  /// Tests each check that has one open choice left, or none.
  bool apply_checks(Region& region);
  bool propagate(Region& region, Depth depth, double cutoff);
  /// Sweeps while that closes a fair part of the gap.
  bool tighten(Region& region, Depth depth, double cutoff);

  /// The region's variables as `current` has them, without their cost.
  [[nodiscard]] Found values_of(const Region& region) const;
  /// With their cost; nothing if they break a limit.
  [[nodiscard]] std::optional<Found> score(const Region& region);
  /// Each file's favourite, with each run's best modes.
  [[nodiscard]] std::optional<Found> read_off(const Region& region);

  struct Opening {
    Domain* domain = nullptr;
    Factor* factor = nullptr;
    Index place = 0;  ///< of a use in that factor
  };
  /// Up to `most` of a scope's open choices. The fixed ones that it meets go into `current`.
  [[nodiscard]] std::vector<Opening> openings(Region& region, const Scope& scope, std::size_t most);

  const Plan* plan;
  const Goal* goal;
  const Table* table;
  Budget* budget;
  Scorer scorer;
  Coupling coupling;
  RunSolver solver;
  /// Scratch within a region; outside it, the choices that it is surrounded by.
  Assignment current;

 private:
  bool update_tie(Region& region, Factor& factor, double cutoff) const;
  bool filter(Region& region, Index check, const Opening& opening);

  bool sweeps_backwards_ = false;
};

}  // namespace sysd::runtime
