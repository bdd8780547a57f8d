#include "runtime/organise/directory_format.h"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace sysd::runtime {
namespace {

constexpr std::array<std::size_t, 14> kListedPrimes{3,    7,    11,   31,   59,    127,   503,
                                                    1019, 2039, 4091, 8191, 16319, 32719, 65519};

bool has_odd_factor(std::size_t number) {
  for (std::size_t factor = 3; factor * factor <= number; factor += 2) {
    if (number % factor == 0) {
      return true;
    }
  }
  return false;
}

std::size_t prime_from(std::size_t least) {
  if (least <= kListedPrimes.back()) {
    return *std::ranges::lower_bound(kListedPrimes, least);
  }
  std::size_t candidate = least - (least % 4) + 3;
  while (has_odd_factor(candidate)) {
    candidate += 4;
  }
  return candidate;
}

}  // namespace

DirectoryFormat directory_for(std::size_t files, std::size_t per_block, SearchOrder order) {
  if (per_block == 0) {
    throw std::invalid_argument("a block must hold at least one entry");
  }
  // The paper says both to round up and to round down. Only this reading gives both of its examples.
  const std::size_t slots = files + (files / 10);
  const std::size_t main_blocks = prime_from((slots + per_block - 1) / per_block);
  return {files, per_block, main_blocks, (main_blocks + 9) / 10, order};
}

}  // namespace sysd::runtime
