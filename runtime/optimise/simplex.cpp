#include "runtime/optimise/simplex.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sysd::runtime {
namespace {

constexpr double kLeastGain = 1e-13;
constexpr double kLeastPivot = 1e-12;
constexpr std::size_t kPivotsPerRow = 20;

double dot(std::span<const double> first, const double* second) {
  return std::inner_product(first.begin(), first.end(), second, 0.0);
}

}  // namespace

void Simplex::reset(std::span<const double> limits, double penalty, std::size_t soft_rows) {
  rows_ = limits.size();
  costs_.clear();
  matrix_.clear();
  values_.clear();
  basis_.clear();
  inverse_.assign(rows_ * rows_, 0);
  duals_.assign(rows_, 0);
  direction_.resize(rows_);
  for (std::size_t row = 0; row < rows_; ++row) {
    add_column(0)[row] = 1;
    add_column(penalty)[row] = row < soft_rows ? -1 : 0;
    const bool is_broken = limits[row] < 0;
    basis_.push_back((2 * row) + (is_broken ? 1 : 0));
    values_[basis_.back()] = std::abs(limits[row]);
    inverse_[(row * rows_) + row] = is_broken ? -1 : 1;
  }
}

std::span<double> Simplex::add_column(double cost) {
  costs_.push_back(cost);
  values_.push_back(0);
  matrix_.resize(matrix_.size() + rows_);
  return std::span(matrix_).last(rows_);
}

std::size_t Simplex::solve() {
  std::size_t pivots = 0;
  for (update_duals(); pivots < kPivotsPerRow * rows_; update_duals()) {
    ++pivots;
    const std::size_t column = entering();
    if (column == costs_.size() || !pivot(column)) {
      break;
    }
  }
  return pivots * rows_ * (costs_.size() + rows_) / 2;
}

void Simplex::update_duals() {
  std::ranges::fill(duals_, 0);
  for (std::size_t row = 0; row < rows_; ++row) {
    if (const double cost = costs_[basis_[row]]; cost != 0) {
      for (std::size_t i = 0; i < rows_; ++i) {
        duals_[i] += cost * inverse_[(row * rows_) + i];
      }
    }
  }
}

std::size_t Simplex::entering() const {
  std::size_t best = costs_.size();
  double best_gain = kLeastGain;
  for (std::size_t column = 0; column < costs_.size(); ++column) {
    const double worth =
        column < 2 * rows_ ? entries(column)[column / 2] * duals_[column / 2] : dot(entries(column), duals_.data());
    if (const double gain = worth - costs_[column];
        gain > best_gain && std::ranges::find(basis_, column) == basis_.end()) {
      best = column;
      best_gain = gain;
    }
  }
  return best;
}

bool Simplex::pivot(std::size_t column) {
  std::size_t leaving = rows_;
  double step = 0;
  for (std::size_t row = 0; row < rows_; ++row) {
    direction_[row] = dot(entries(column), &inverse_[row * rows_]);
    if (direction_[row] <= kLeastPivot) {
      continue;
    }
    const double ratio = values_[basis_[row]] / direction_[row];
    if (leaving == rows_ || ratio < step || (ratio == step && direction_[row] > direction_[leaving])) {
      leaving = row;
      step = ratio;
    }
  }
  if (leaving == rows_) {
    return false;
  }
  const std::span<double> pivot_row = std::span(inverse_).subspan(leaving * rows_, rows_);
  const double scale = 1 / direction_[leaving];
  for (double& entry : pivot_row) {
    entry *= scale;
  }
  for (std::size_t row = 0; row < rows_; ++row) {
    values_[basis_[row]] = std::max(0.0, values_[basis_[row]] - (step * direction_[row]));
    if (row != leaving && direction_[row] != 0) {
      for (std::size_t i = 0; i < rows_; ++i) {
        inverse_[(row * rows_) + i] -= direction_[row] * pivot_row[i];
      }
    }
  }
  values_[basis_[leaving]] = 0;
  basis_[leaving] = column;
  values_[column] = step;
  return true;
}

double Simplex::objective() const {
  double total = 0;
  for (const std::size_t column : basis_) {
    total += costs_[column] * values_[column];
  }
  return total;
}

bool Simplex::breaks_a_row() const {
  return std::ranges::any_of(
      basis_, [&](std::size_t column) { return column < 2 * rows_ && column % 2 == 1 && values_[column] > 0; });
}

}  // namespace sysd::runtime
