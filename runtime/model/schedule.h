#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "runtime/model/system.h"

namespace sysd::runtime {

/// For each run, the earlier runs that it waits for: the last writer of each file that it uses, and, if it writes
/// the file, its readers since.
using Dependencies = std::vector<std::vector<std::size_t>>;

[[nodiscard]] Dependencies dependencies_of(const System& system);

struct Schedule {
  std::vector<double> starts;
  double window = 0;
  /// Each of these starts when the one before it ends, and the last ends the window.
  std::vector<std::size_t> critical_path;
  /// Initiators held a run back, and another order might be shorter.
  bool is_heuristic = false;
};

/// Each run once. A free initiator takes the ready run with the longest path ahead of it.
[[nodiscard]] Schedule schedule_of(const Dependencies& waits_for, std::span<const double> times, double initiators);

}  // namespace sysd::runtime
