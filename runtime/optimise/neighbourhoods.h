#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "runtime/optimise/relaxation.h"

namespace sysd::runtime {

/// Improves a design a few runs at a time: it opens their files, fixes the rest, and searches that small problem.
/// The design is `current`, and must lie within the region.
class Neighbourhoods {
 public:
  Neighbourhoods(Relaxation& relaxation, const Region& region, double margin)
      : relaxation_(&relaxation), region_(&region), margin_(margin) {}

  /// Searches round each factor, the most wasteful first, until the budget is spent or `on_gain` returns false.
  void improve(std::size_t runs, std::uint64_t seed, const std::function<bool(double)>& on_gain);
  /// Searches round one factor, and gives what it saved.
  double improve_at(Index factor, std::size_t runs);
  /// Mends each factor that the design breaks. False if one could not be.
  bool repair();

 private:
  [[nodiscard]] std::vector<double> waste() const;
  [[nodiscard]] std::vector<Index> grow(Index factor, std::size_t runs);
  /// What was saved: infinite for a mend, and nothing if no better design was found.
  std::optional<double> search(std::span<const Index> factors);

  Relaxation* relaxation_;
  const Region* region_;
  double margin_;
  std::vector<double> waste_;
  std::uint64_t random_ = 1;
};

}  // namespace sysd::runtime
