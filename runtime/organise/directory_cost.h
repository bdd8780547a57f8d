#pragma once

#include "runtime/organise/directory_format.h"

/// What to expect of a LabelDirectory whose overflow area is large enough, without building one.
/// Each takes time in proportion to the square root of the entries in a bucket.
namespace sysd::runtime {

struct Loading {
  double entries = 0;
  double buckets = 1;
  double per_bucket = 1;
};

/// The identifier blocks read to find an entry, as a mean over all of them, when none has been deleted. It rests on
/// the mean and variance of the whole overflow, and on an estimate of how full its last block is.
[[nodiscard]] double expected_block_reads(const Loading& loading, SearchOrder order);

/// The entries in overflow once all have been replaced many times. An entry that finds its bucket full never comes
/// home, like a call that finds every line busy, so this is Erlang's loss formula. It holds for many buckets.
[[nodiscard]] double aged_overflow(const Loading& loading);

}  // namespace sysd::runtime
