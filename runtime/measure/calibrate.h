#pragma once

#include <vector>

#include "runtime/measure/fit.h"
#include "runtime/measure/scratch_file.h"

namespace sysd::runtime {

/// A smaller scratch file has room for too few block sizes.
constexpr std::size_t kLeastCalibrationFile = 64 * kDirectUnit;

/// Times sequential reads and writes at several block sizes and depths, in a few seconds. Throws CannotMeasure.
[[nodiscard]] std::vector<Timing> time_blocks(ScratchFile& file, const Watcher& watcher);

}  // namespace sysd::runtime
