#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "runtime/optimise/enumerator.h"
#include "runtime/optimise/pricer.h"

namespace sysd::runtime {

/// How hard an update works.
struct Depth {
  std::size_t nodes = 0;  ///< for listing whole designs; with none, only prices are passed on
  std::size_t cases = 1;  ///< the most that a run is split into
};

/// Solves one run against what the rest of the system believes of its files, and tells them what it found.
class RunSolver {
 public:
  RunSolver(const Table& table, Budget& budget)
      : knapsack_(table, budget), pricer_(knapsack_), enumerator_(knapsack_) {}
  RunSolver(const RunSolver&) = delete;
  RunSolver& operator=(const RunSolver&) = delete;
  ~RunSolver() = default;

  /// Replaces the factor's messages, and rules out what cannot be part of a design under `cutoff`.
  /// False if there is no such design; the region is then unchanged, but for the prices and splits of its cases.
  bool update(Region& region, Factor& factor, Depth depth, double cutoff);
  /// A bound on the run alone, under other weights.
  double floor(const Region& region, const Factor& factor, const RunTerms& terms, Depth depth);

  /// After an update, how much dearer the run is with this candidate than its message admits.
  [[nodiscard]] double withheld(Index slot, Index candidate) const;

 private:
  struct Tally {
    bool is_shared = false;
    std::vector<double> marginal;  ///< a bound on the run's cost with each candidate
    std::vector<double> share;     ///< the same, but such that the slots' shares can be added up
  };
  struct Pending {
    double bound;
    Case which;
  };

  /// The bound on the run; infinite if it has no design under the cutoff.
  double solve(std::vector<Case>& cases, Depth depth, double cutoff);
  /// False if the case was split instead.
  bool solve_case(Case& which, Depth depth, double cutoff, bool may_split);
  void record(double bound, double excess, double reach, bool was_listed);
  void pass_on(Region& region, Factor& factor, double cutoff);

  Knapsack knapsack_;
  Pricer pricer_;
  Enumerator enumerator_;
  std::vector<Tally> tallies_;
  std::vector<Pending> pending_;
  std::vector<Case> kept_;
  std::vector<double> excess_;
  double sharers_ = 1;
  double least_ = kUnlimited;
  double best_cost_ = kUnlimited;
  double best_reach_ = 0;
  std::vector<Index> best_;
  double time_ = 0;
  double memory_ = 0;
};

}  // namespace sysd::runtime
