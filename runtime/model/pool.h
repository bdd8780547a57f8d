#pragma once

#include <span>

namespace sysd::runtime {

/// Blocks of one kind, each as likely to be needed as any other.
struct Demand {
  double blocks = 1;
  double share = 1;    ///< the reads of each operation that ask for one of them
  double buffers = 1;  ///< that each takes
  double misses = 1;   ///< a result: the share of those reads that go to the device
};

/// Fills in the misses of a pool that starts empty and keeps what was last used. A block is taken to stay for as many
/// operations as it takes to touch a pool's worth of others, which is Che's approximation.
void find_misses(std::span<Demand> demands, double buffers, double operations);

}  // namespace sysd::runtime
