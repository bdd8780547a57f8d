#include "runtime/organise/upper_index.h"

#include <algorithm>
#include <span>

namespace sysd::runtime {

UpperIndex::UpperIndex(std::vector<Key> highest, Limits limits)
    : entries_(std::max<std::size_t>(limits.intermediate_entries, 2)) {
  levels_.push_back(std::move(highest));
  while (levels_.back().size() > std::max<std::size_t>(limits.prime_entries, 1)) {
    const std::vector<Key>& below = levels_.back();
    std::vector<Key> above;
    for (std::size_t first = 0; first < below.size(); first += entries_) {
      above.push_back(below[std::min(first + entries_, below.size()) - 1]);
    }
    levels_.push_back(std::move(above));
  }
}

std::size_t UpperIndex::find(Key key, Medium& medium) const {
  const auto search = [key = std::min(key, kAllNines)](std::span<const Key> keys) {
    return static_cast<std::size_t>(std::ranges::lower_bound(keys, key) - keys.begin());
  };
  std::size_t entry = search(levels_.back());
  for (std::size_t level = levels_.size() - 1; level-- > 0;) {
    // Module 0 of the distant indexes is left for a sequence set.
    medium.read(
        {Access::Part::kDistantIndex, {static_cast<std::uint32_t>(level + 1), static_cast<std::uint32_t>(entry)}});
    const std::span<const Key> rest = std::span(levels_[level]).subspan(entry * entries_);
    entry = (entry * entries_) + search(rest.first(std::min(entries_, rest.size())));
  }
  return entry;
}

}  // namespace sysd::runtime
