#pragma once

#include "tools/report/report.h"

namespace sysd {

/// `report_of`, with what a summary has no use for: the parts of each run's time, the block-size curves, the params and
/// the devices.
[[nodiscard]] Report full_report_of(Driver& driver, std::vector<StatementResult> statements);

}  // namespace sysd
