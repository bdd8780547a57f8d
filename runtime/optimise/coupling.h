#pragma once

#include <optional>
#include <vector>

#include "runtime/optimise/run_solver.h"
#include "runtime/optimise/scorer.h"

namespace sysd::runtime {

/// The sums and maxima that span runs. Weights on each row and on the parts of each maximum turn them into one sum over
/// runs and files, which bounds the objective; and what the least of the other parts leave is a cap on each part.
class Coupling {
 public:
  Coupling(const Plan& plan, const Goal& goal, const Table& table, Scorer& scorer, Budget& budget);

  /// With no rows and no maxima, the sum is the objective itself.
  [[nodiscard]] bool is_plain_sum() const { return dual_count_ == 0; }
  /// More than the measure of any design.
  [[nodiscard]] double ceiling() const { return ceiling_; }

  /// Gives a region its first duals, and weighs it.
  void start(Region& region);
  /// Sets the weights of the region's runs and files, with the rows' duals multiplied by `caution`.
  /// Its bound is then no bound until every factor has been updated.
  void weigh(Region& region, double caution = 1);
  /// Moves each dual towards what the region's last updates would pay for.
  void adapt(Region& region);
  /// Tightens caps and rules candidates out. False if no design in the region meets the rows and is under `cutoff`.
  bool propagate(Region& region, double cutoff, RunSolver& solver, Depth depth);
  /// The bound on the measure that the last `propagate` found.
  [[nodiscard]] double floor() const { return values_[goal_->measure]; }

  /// Whatever lies outside a region is taken from this assignment.
  void surround(const Assignment& assignment);
  /// The measure of an assignment that differs from the surrounding one only within the region.
  /// Nothing if it breaks a row.
  [[nodiscard]] std::optional<double> evaluate(const Region& region, const Assignment& assignment);

 private:
  static constexpr MeasureId kNone = UINT32_MAX;

  /// Calls `on_time(factor, leaf)`, `on_memory(factor, leaf)`, `on_use(factor, use, leaf)` and
  /// `on_file(domain, column, leaf)` of a visitor, for each leaf in the region.
  template <typename RegionType, typename Visitor>
  void visit_leaves(RegionType& region, Visitor visitor) const;
  void add_up(std::vector<double>& values) const;
  [[nodiscard]] std::vector<double> extremes(bool is_highest) const;
  void pass_caps_down(double cutoff);
  /// The least handling time of a use with a candidate, over the modes that it may still have.
  [[nodiscard]] double least_handling(const Factor& factor, Index use, Index candidate) const;

  const Measures* measures_;
  const Goal* goal_;
  const Table* table_;
  Scorer* scorer_;
  Budget* budget_;
  std::vector<MeasureId> order_;  ///< all that the goal uses, parts first
  std::vector<MeasureId> time_leaves_;
  std::vector<MeasureId> memory_leaves_;
  std::vector<MeasureId> use_leaves_;
  std::vector<bool> is_used_;
  std::vector<std::size_t> first_dual_;  ///< of each maximum; the rows' come first
  std::size_t dual_count_ = 0;
  double ceiling_ = 0;
  // By measure.
  std::vector<double> surroundings_;
  std::vector<double> values_;
  std::vector<double> passed_down_;
};

}  // namespace sysd::runtime
