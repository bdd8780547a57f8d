#pragma once

#include "runtime/model/system.h"

namespace sysd::runtime {

/// The sort of a run's input files with a given work block. The first pass makes runs of a memory load each, and every
/// later one merges as many as there are buffers, less the one for output. Nothing if the block will not do.
[[nodiscard]] std::optional<Sort> sort_with(const System& system, const Run& run, std::size_t work, double block);

/// The quickest. If the run's memory is too small for any, the one that needs least, whose `memory` says how much.
/// Nothing if the work device has no block for the records.
[[nodiscard]] std::optional<Sort> best_sort(const System& system, const Run& run, std::size_t work);

/// The records of all of a sort's inputs, as one file in the first one's format.
[[nodiscard]] File work_file_of(const System& system, const Run& run);

}  // namespace sysd::runtime
