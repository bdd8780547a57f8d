#include "runtime/organise/keyed_file.h"

#include <algorithm>

namespace sysd::runtime {

void require_loadable(std::span<const Record> records) {
  if (std::ranges::adjacent_find(records, std::greater_equal(), &Record::key) != records.end()) {
    throw std::invalid_argument("the keys to load must ascend");
  }
  if (!records.empty() && records.back().key >= kAllNines) {
    throw std::invalid_argument("a key must be below all nines");
  }
}

}  // namespace sysd::runtime
