#include "runtime/organise/directory_cost.h"

#include <algorithm>
#include <cmath>

#include "runtime/model/occupancy.h"

namespace sysd::runtime {
namespace {

/// Of the number of entries in the overflow area.
struct Overflow {
  double mean = 0;
  double square = 0;  ///< the mean of its square
  double chance = 0;  ///< that it is not zero
  double variance_if_any = 0;
};

Overflow overflow_of(const Loading& loading) {
  const auto [entries, buckets, per_bucket] = loading;
  const Occupancy bucket = occupancy_of(entries, buckets, per_bucket);
  const double spills = std::min(1.0, occupancy_of(entries, buckets, per_bucket + 1).full);
  const double mean = buckets * bucket.overflow;
  if (spills == 0 || spills == 1 || buckets == 1) {
    return {mean, mean * mean, mean > 0 ? 1.0 : 0.0};
  }
  // What one bucket gains the others lose, which cancels the part of its excess that goes in step with its load.
  const double load = entries / buckets;
  const double square = (2 * bucket.chain) - bucket.overflow;
  const double with_load = square + ((per_bucket - load) * bucket.overflow);
  const double cancelled = with_load * with_load / (load * (1 - (1 / buckets)));
  const double variance = std::max(0.0, buckets * (square - (bucket.overflow * bucket.overflow) - cancelled));
  const double chance = entries > buckets * per_bucket ? 1 : -std::expm1(buckets * std::log1p(-spills));
  const double mean_if_any = mean / chance;
  return {mean, variance + (mean * mean), chance, (variance / chance) - ((1 - chance) * mean_if_any * mean_if_any)};
}

/// The mean of `figure(count, spare)` over the entries in overflow and the free slots of their last block, taking it
/// as zero for an empty area. The count is given a gamma distribution.
template <typename Figure>
double mean_over(const Overflow& overflow, double per_block, Figure figure) {
  constexpr int kMostPoints = 1000;
  constexpr double kLeastVariance = 0.01;
  const double mean = overflow.mean / overflow.chance;
  const double variance = std::max(overflow.variance_if_any, kLeastVariance);
  const double deviation = std::sqrt(variance);
  // Over more than a few blocks the last one is as likely to have any fill as another, so a narrower spread will do.
  const double reach = (8 * std::min(deviation, 2 * per_block)) + 1;
  const double shape = mean * mean / std::pow((reach - 1) / 8, 2);
  const double first = std::max(1.0, std::floor(mean - reach));
  const double stride = std::ceil(2 * reach / kMostPoints);
  double sum = 0;
  double total = 0;
  for (int point = 0; point <= kMostPoints && first + (point * stride) <= mean + reach; ++point) {
    const double count = first + (point * stride);
    const double offset = (count - mean) / mean;
    const double weight = std::exp(shape * (std::log1p(offset) - offset)) / count;
    sum += weight * figure(count, (per_block * std::ceil(count / per_block)) - count);
    total += weight;
  }
  return overflow.chance * sum / total;
}

}  // namespace

double expected_block_reads(const Loading& loading, SearchOrder order) {
  const Overflow overflow = overflow_of(loading);
  if (overflow.mean == 0) {
    return 1;
  }
  const double entries = loading.entries;
  const double block = loading.per_bucket;
  // To find each of x overflow entries once takes (x (x + block) + spare (block - spare)) / (2 block) reads there.
  const double rounding = mean_over(overflow, block, [&](double, double spare) { return spare * (block - spare); });
  const double within_overflow = (overflow.square + (block * overflow.mean) + rounding) / (2 * block);
  if (order == SearchOrder::kHomeFirst) {
    return 1 + (within_overflow / entries);
  }
  // Each of the other entries is found after all (x + spare) / block overflow blocks, and its own.
  const double passed_spare =
      mean_over(overflow, block, [&](double count, double spare) { return (entries - count) * spare; });
  const double passed = ((entries * overflow.mean) - overflow.square + passed_spare) / block;
  return (within_overflow + passed + entries - overflow.mean) / entries;
}

double aged_overflow(const Loading& loading) {
  constexpr double kNegligible = 1e-18;
  constexpr double kHuge = 1e200;
  if (loading.entries == 0) {
    return 0;
  }
  // The reciprocal of the loss is the sum of per_bucket! / ((per_bucket - k)! load^k) over k.
  const double load = loading.entries / loading.buckets;
  double reciprocal = 0;
  double term = 1;
  double factor = loading.per_bucket;
  while (term > kNegligible * reciprocal) {
    reciprocal += term;
    if (reciprocal > kHuge) {
      return 0;
    }
    term *= factor / load;
    --factor;
  }
  return loading.entries / reciprocal;
}

}  // namespace sysd::runtime
