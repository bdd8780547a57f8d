#pragma once

#include <cstddef>
#include <cstdint>

namespace sysd::runtime {

/// Where a search of the identifier file begins. Rado describes both.
enum class SearchOrder : std::uint8_t { kHomeFirst, kOverflowFirst };

/// The shape of a LabelDirectory. The defaults are those of Rado's installation.
struct DirectoryFormat {
  std::size_t files = 4291;    ///< the most that it holds, with a label block each
  std::size_t per_block = 80;  ///< entries in a block of the identifier file
  std::size_t main_blocks = 59;
  std::size_t overflow_blocks = 6;
  SearchOrder order = SearchOrder::kHomeFirst;
  std::size_t blocks_per_track = 1;  ///< the main blocks, the overflow blocks and the labels follow one another

  [[nodiscard]] std::size_t main_slots() const { return main_blocks * per_block; }
  [[nodiscard]] std::size_t slots() const { return (main_blocks + overflow_blocks) * per_block; }
};

/// MASTER's sizing rule. Past the end of its list of primes, the next prime of the same form, 4j + 3, is taken.
/// Throws std::invalid_argument if a block holds no entry.
[[nodiscard]] DirectoryFormat directory_for(std::size_t files, std::size_t per_block,
                                            SearchOrder order = SearchOrder::kHomeFirst);

}  // namespace sysd::runtime
