#pragma once

#include <cstddef>
#include <vector>

#include "runtime/model/reader.h"

namespace sysd::runtime {

constexpr std::size_t kMostBlocksToOrder = 10;

struct ReadOrder {
  std::vector<std::size_t> blocks;  ///< counted from 0
  double time = 0;
};

/// Tries every order of reading a few blocks of one cylinder, which are processed in the file's order.
/// Of equals, it gives the one nearest to that order.
[[nodiscard]] ReadOrder best_read_order(const Reading& reading, std::size_t buffers);

}  // namespace sysd::runtime
