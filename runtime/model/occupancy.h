#pragma once

namespace sysd::runtime {

/// Expected figures for one bucket, when each entry falls into any bucket with equal chance.
struct Occupancy {
  double overflow = 0;  ///< the entries beyond its capacity
  double full = 0;      ///< the chance that it has no room
  double chain = 0;     ///< the sum of 1, 2, … over its overflow entries: the reads to find each once along a chain
};

/// By the binomial distribution. It takes time in proportion to the square root of the entries in a bucket.
[[nodiscard]] Occupancy occupancy_of(double entries, double buckets, double capacity);

}  // namespace sysd::runtime
