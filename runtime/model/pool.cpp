#include "runtime/model/pool.h"

#include <algorithm>
#include <cmath>

namespace sysd::runtime {
namespace {

/// The chance that so many operations leave one block alone.
double untouched(const Demand& demand, double operations) {
  const double chance = std::min(1.0, demand.share / std::max(demand.blocks, 1.0));
  return operations == 0 ? 1 : std::exp(operations * std::log1p(-chance));
}

double buffers_touched(std::span<const Demand> demands, double buffers, double operations) {
  double touched = 0;
  for (const Demand& demand : demands) {
    touched += demand.buffers <= buffers ? demand.buffers * demand.blocks * (1 - untouched(demand, operations)) : 0;
  }
  return touched;
}

double lifetime(std::span<const Demand> demands, double buffers, double operations) {
  constexpr int kHalvings = 24;
  const auto fits = [&](double span) { return buffers_touched(demands, buffers, span) <= buffers * (1 + 1e-9); };
  if (fits(operations) || !fits(1)) {
    return fits(1) ? operations : 0;
  }
  double low = 1;
  double high = operations;
  for (int step = 0; step < kHalvings; ++step) {
    const double middle = std::sqrt(low * high);
    (fits(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace

void find_misses(std::span<Demand> demands, double buffers, double operations) {
  const double stay = lifetime(demands, buffers, operations);
  for (Demand& demand : demands) {
    const double reads = demand.share * operations;
    const double evicted = untouched(demand, stay);
    const double misses = (demand.blocks * (1 - evicted)) + (demand.share * (operations - stay) * evicted);
    demand.misses = demand.buffers <= buffers && reads > 0 ? std::min(1.0, misses / reads) : 1;
  }
}

}  // namespace sysd::runtime
