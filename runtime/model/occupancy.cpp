#include "runtime/model/occupancy.h"

#include <algorithm>
#include <cmath>

namespace sysd::runtime {
namespace {

constexpr double kNegligible = 1e-20;

Occupancy of_whole(double entries, double buckets, double capacity) {
  const double mean = entries / buckets;
  const double variance = mean * (1 - (1 / buckets));
  const double reach = variance == 0 ? 0 : (10 * std::sqrt(variance)) + 40;
  if (capacity > mean + reach) {
    return {};
  }
  if (const double excess = mean - capacity; excess >= reach) {
    return {excess, 1, (variance + (excess * (excess + 1))) / 2};
  }
  Occupancy sums;
  double total = 0;
  const auto add = [&](double count, double weight) {
    const double excess = std::max(0.0, count - capacity);
    total += weight;
    sums.overflow += weight * excess;
    sums.full += count >= capacity ? weight : 0;
    sums.chain += weight * excess * (excess + 1) / 2;
  };
  // Outwards from the likeliest count, whose weight is taken as 1, so that no factorial is needed.
  const double odds = 1 / (buckets - 1);
  double count = std::floor(mean);
  double weight = 1;
  while (weight > kNegligible) {
    add(count, weight);
    weight *= odds * (entries - count) / (count + 1);
    ++count;
  }
  count = std::floor(mean);
  weight = 1;
  while (count > 0 && weight > kNegligible) {
    weight *= count / (odds * (entries - count + 1));
    add(--count, weight);
  }
  return {sums.overflow / total, sums.full / total, sums.chain / total};
}

}  // namespace

Occupancy occupancy_of(double entries, double buckets, double capacity) {
  const double whole = std::floor(entries);
  const Occupancy below = of_whole(whole, buckets, capacity);
  if (whole == entries) {
    return below;
  }
  const Occupancy above = of_whole(whole + 1, buckets, capacity);
  const auto between = [&](double Occupancy::* figure) {
    return std::lerp(below.*figure, above.*figure, entries - whole);
  };
  return {between(&Occupancy::overflow), between(&Occupancy::full), between(&Occupancy::chain)};
}

}  // namespace sysd::runtime
