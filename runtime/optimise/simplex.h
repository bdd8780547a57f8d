#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace sysd::runtime {

/// A very small linear programme that gains columns between solves: minimise cost x, with A x <= limits and x >= 0.
/// A row may be broken at a penalty, so there is always a solution. Its figures should be of the order of one.
/// It only suggests prices: no bound depends on its being right.
class Simplex {
 public:
  /// Only the first `soft_rows` may be broken; the limits of the others must not be negative.
  void reset(std::span<const double> limits, double penalty, std::size_t soft_rows);
  /// The new column's entries, all zero, to be filled in at once.
  std::span<double> add_column(double cost);
  /// The work done.
  std::size_t solve();

  /// Of the added columns, counted from 0.
  [[nodiscard]] double value(std::size_t column) const { return values_[column + (2 * rows_)]; }
  [[nodiscard]] double price(std::size_t row) const { return std::max(0.0, -duals_[row]); }
  [[nodiscard]] double objective() const;
  [[nodiscard]] bool breaks_a_row() const;

 private:
  [[nodiscard]] std::span<const double> entries(std::size_t column) const { return {&matrix_[column * rows_], rows_}; }
  void update_duals();
  [[nodiscard]] std::size_t entering() const;
  bool pivot(std::size_t column);

  std::size_t rows_ = 0;
  std::vector<double> costs_;   ///< first each row's slack and excess, then the added columns
  std::vector<double> matrix_;  ///< by column
  std::vector<double> values_;
  std::vector<std::size_t> basis_;
  std::vector<double> inverse_;  ///< by row
  std::vector<double> duals_;
  std::vector<double> direction_;
};

}  // namespace sysd::runtime
