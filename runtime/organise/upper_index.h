#pragma once

#include <cstddef>
#include <limits>
#include <vector>

#include "runtime/organise/keyed_file.h"

namespace sysd::runtime {

/// The prime index, which is in memory, and as many levels of intermediate indexes as keep it within its limit.
class UpperIndex {
 public:
  struct Limits {
    std::size_t prime_entries = std::numeric_limits<std::size_t>::max();
    std::size_t intermediate_entries = 2;
  };

  UpperIndex() = default;
  /// From the highest key of each cylinder, of which the last is kAllNines.
  UpperIndex(std::vector<Key> highest, Limits limits);

  /// The cylinder where a key belongs, by its place in `highest`.
  [[nodiscard]] std::size_t find(Key key, Medium& medium) const;
  /// The prime index is the last.
  [[nodiscard]] const std::vector<std::vector<Key>>& levels() const { return levels_; }

 private:
  std::size_t entries_ = 2;
  std::vector<std::vector<Key>> levels_;
};

}  // namespace sysd::runtime
