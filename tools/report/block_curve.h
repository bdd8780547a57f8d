#pragma once

#include "runtime/model/evaluation.h"
#include "tools/report/report.h"

namespace sysd {

/// What other blocks would do for one file, with all else as chosen. It passes through the chosen block and the current
/// one, and leaves out any block that the device refuses or fails on.
[[nodiscard]] std::vector<Report::CurvePoint> block_curve_of(const runtime::Evaluation& evaluation, std::size_t file);

}  // namespace sysd
