#pragma once

#include <span>
#include <vector>

#include "runtime/optimise/budget.h"
#include "runtime/optimise/region.h"

namespace sysd::runtime {

/// One run, with what the rest of the system charges for each candidate of its files. With a price on each row the
/// files part company, and the sum of their cheapest candidates, less the worth of the limits, bounds the run's cost.
class Knapsack {
 public:
  struct Slot {
    const FileTable* file = nullptr;
    Range domain;
    std::vector<double> outside;  ///< over the domain; infinite for the dead
    Range range;                  ///< of the case that was last priced
    std::vector<double> priced;   ///< over that range, each with its cheapest modes
    Index cheapest = 0;

    [[nodiscard]] double least() const { return priced[cheapest - range.first]; }
  };

  Knapsack(const Table& table, Budget& budget) : table_(&table), budget_(&budget) {}

  /// Without `is_linked`, the rest of the system charges nothing.
  void load(const Region& region, const Factor& factor, const RunTerms& terms, bool is_linked);
  /// Rules out each candidate that breaks a limit even beside the least of all the others. False if one slot has none.
  bool rule_out_misfits(const Factor& factor);
  /// Prices every candidate of a case, and gives the bound. It is infinite if the case has no design.
  double price(const Case& which);
  /// Whether the case's prices prove that no design in it meets the limits. It leaves the priced values spoilt.
  bool is_refuted_by_prices(const Case& which);

  /// At the last prices.
  [[nodiscard]] double priced_mode(Index use, Index mode, Index candidate) const;
  [[nodiscard]] Index cheapest_mode(const Case& which, Index use, Index candidate) const;
  /// Adds what a use takes to `rows`.
  void add_use(Index use, Index mode, Index candidate, std::span<double> rows) const;
  /// A use's part of the objective, apart from the run's time.
  [[nodiscard]] double use_cost(Index use, Index mode, Index candidate) const;

  [[nodiscard]] const RunTable& run() const { return *run_; }
  [[nodiscard]] const RunTerms& terms() const { return *terms_; }
  [[nodiscard]] std::span<const Slot> slots() const { return {slots_.data(), run_->slots.size()}; }
  [[nodiscard]] std::span<Slot> slots() { return {slots_.data(), run_->slots.size()}; }
  /// What the run costs whatever its files choose, apart from its loads.
  [[nodiscard]] double own_cost() const {
    return (terms_->time_weight * run_->setup) + (terms_->memory_weight * run_->base[RunTable::kMemory]);
  }
  /// For a load, the most that the run's cap on time allows.
  [[nodiscard]] double limit(Index row) const { return limits_[row]; }
  [[nodiscard]] Budget& budget() const { return *budget_; }

 private:
  void add_priced_use(Index use, Range modes, const Slot& slot, std::span<double> values);
  void add_priced_mode(Index use, Index mode, const Slot& slot, std::span<double> values) const;
  bool price_slots(const Case& which, bool is_charged);

  const Table* table_;
  Budget* budget_;
  const RunTable* run_ = nullptr;
  const RunTerms* terms_ = nullptr;
  std::vector<Slot> slots_;
  std::vector<double> limits_;
  std::vector<double> row_weights_;
  bool weighs_uses_ = true;
  std::vector<double> best_mode_;
  std::vector<double> one_mode_;
  Case hull_;
};

}  // namespace sysd::runtime
