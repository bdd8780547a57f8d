#pragma once

#include <map>

#include "runtime/model/system.h"

namespace sysd::runtime {

/// What decides a use's overflow: insertions since loading, less any deletions whose space is used again.
[[nodiscard]] double net_growth(const File& file, const Growth& growth);

/// What one execution of a run does to each keyed file that it uses.
[[nodiscard]] std::map<std::size_t, Growth> changes_of(const System& system, const Run& run);

/// Tells each use of a keyed file, and the file, what the runs insert and delete.
void note_growth(System& system);

}  // namespace sysd::runtime
