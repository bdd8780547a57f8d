#pragma once

#include <optional>
#include <vector>

#include "runtime/optimise/knapsack.h"
#include "runtime/optimise/simplex.h"

namespace sysd::runtime {

/// Finds the prices that give a case its highest bound, by column generation: a small linear programme mixes the
/// candidates seen so far, its prices make other candidates cheapest, and those join it.
class Pricer {
 public:
  /// Where the best mix straddles two devices or two modes.
  struct Split {
    Index place;
    Index at;
  };

  explicit Pricer(Knapsack& knapsack) : knapsack_(&knapsack) {}

  /// Makes a case's prices valid for the run's present weights and caps.
  void adapt(Case& which) const;
  /// Improves the case's prices, and gives its bound, which is infinite if it has no design. It stops early at
  /// `enough`. The knapsack is left priced at them.
  double improve(Case& which, double enough);

  // Of the last mix.
  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] double memory() const { return memory_; }
  [[nodiscard]] std::optional<Split> split() const;

 private:
  /// A large run's slots are dealt into this many groups, to keep the programme small.
  static constexpr std::size_t kGroups = 10;

  void start(const Case& which);
  /// Picks each slot's cheapest candidate, or the one so many places from it, and gives the cost.
  [[nodiscard]] double pick(const Case& which, std::size_t group, int shift, std::span<Index> places,
                            std::span<double> rows) const;
  void add_column(const Case& which, std::size_t group, int shift);
  void read_prices(Case& which) const;
  void read_mix();
  [[nodiscard]] std::size_t rows() const { return knapsack_->run().rows(); }
  [[nodiscard]] std::span<const Index> picks_of(std::size_t column) const;

  Knapsack* knapsack_;
  Simplex simplex_;
  std::size_t groups_ = 0;
  double cost_scale_ = 1;
  double first_cost_ = 0;
  std::vector<double> row_scales_;
  /// Columns are differences from each group's first pick.
  std::vector<double> first_costs_;
  std::vector<double> first_rows_;  ///< by group
  std::vector<double> totals_;
  std::vector<std::size_t> column_groups_;
  std::vector<double> column_memory_;
  std::vector<Index> picks_;  ///< the places of the first picks, and then of each column
  std::vector<double> scratch_;
  std::vector<double> best_prices_;
  double time_ = 0;
  double memory_ = 0;
};

}  // namespace sysd::runtime
