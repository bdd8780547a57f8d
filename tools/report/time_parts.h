#pragma once

#include <span>

#include "runtime/model/evaluation.h"
#include "tools/report/report.h"

namespace sysd {

/// Follows whatever holds the run up, so work that overlaps with that has no part. `rates` are by device.
[[nodiscard]] Report::TimeParts time_parts_of(const runtime::Evaluation& evaluation, std::size_t run,
                                              std::span<const std::optional<double>> rates);

}  // namespace sysd
