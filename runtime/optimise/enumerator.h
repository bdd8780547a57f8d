#pragma once

#include <span>
#include <vector>

#include "runtime/optimise/knapsack.h"

namespace sysd::runtime {

/// Lists the whole designs of a priced case that cost little more than its bound. A design's excess over the bound is
/// the sum of what its choices cost beyond the cheapest, and the worth of all that it leaves unused.
class Enumerator {
 public:
  explicit Enumerator(Knapsack& knapsack) : knapsack_(&knapsack) {}

  /// Lists the designs within `reach`, which shrinks once `nodes` have been visited.
  void list(const Case& which, double reach, std::size_t nodes);

  /// Every design with less excess than this was seen.
  [[nodiscard]] double reach() const { return reach_; }
  [[nodiscard]] std::size_t nodes() const { return nodes_; }
  /// Infinite if none was found.
  [[nodiscard]] double least_excess() const { return least_excess_; }
  /// The design with the least excess, by place, and its rows.
  void read_best(std::vector<Index>& places) const;
  [[nodiscard]] std::span<const double> best_rows() const { return best_rows_; }
  /// Lowers each of `excess`, which is over the slot's range, to the least of any design seen with that candidate.
  void lower_to_seen(Index slot, std::span<double> excess) const;

 private:
  /// A candidate of a slot, with a mode for each of its uses.
  struct Option {
    double excess;
    double memory;
    double least_seen;
    Index candidate;
    Index modes;  ///< where they begin in `modes_`
    Index rows;   ///< likewise in `option_rows_`
  };
  struct Level {
    Index slot = 0;
    std::vector<Option> options;
  };

  void gather(const Case& which, Level& level);
  void gather_modes(const Case& which, Level& level, Index candidate, double excess);
  void keep_cheapest(Level& level);
  void arrange();
  /// Each gives the least excess that it saw.
  double descend(std::size_t depth, double excess);
  double finish(double excess);
  double visit(std::size_t depth, Option& option, double excess);
  /// The least worth that a design from here on leaves unused; infinite if none meets the limits.
  [[nodiscard]] double unused_worth(std::size_t depth) const;

  Knapsack* knapsack_;
  std::span<const double> prices_;
  std::size_t rows_ = 0;
  std::size_t depths_ = 0;
  double price_of_cap_ = 0;  ///< the loads' prices less the weight of time
  double reach_ = 0;
  double widest_ = 0;  ///< the largest excess met, from which a vast reach shrinks
  std::size_t nodes_ = 0;
  std::size_t next_shrink_ = 0;
  std::size_t shrink_step_ = 0;
  int shrinks_ = 0;

  std::vector<Level> levels_;
  std::vector<Index> level_of_slot_;
  std::vector<Index> modes_;
  std::vector<Index> open_modes_;
  std::vector<double> option_rows_;
  // By depth and then by row.
  std::vector<double> so_far_;
  std::vector<double> least_ahead_;
  std::vector<double> most_ahead_;

  std::vector<const Option*> path_;
  std::vector<const Option*> best_path_;
  std::vector<double> best_rows_;
  double least_excess_ = kUnlimited;
};

}  // namespace sysd::runtime
