#pragma once

#include "tools/report/figures/figure.h"
#include "tools/report/report.h"

namespace sysd {

/// The files that go into and out of each run. The runs must be in the order of execution.
[[nodiscard]] Figure flow_figure(const Report::Design& design);
[[nodiscard]] Figure time_figure(const Report::Design& design);
[[nodiscard]] Figure memory_figure(const Report::Design& design);
[[nodiscard]] Figure timeline_figure(const Report::Design& design);
/// Time and space against block size, for each file that has a curve.
[[nodiscard]] Figure block_figure(const Report::Design& design);
/// A panel for each column of numbers.
[[nodiscard]] Figure sweep_figure(const SweepResult& sweep);

}  // namespace sysd
