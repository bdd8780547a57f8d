#pragma once

#include <string>

#include "tools/report/report.h"

namespace sysd {

/// One fact on each row, for filters and pivot tables: section, name, item, measure, value, unit, text.
[[nodiscard]] std::string csv_of(const Report& report);

}  // namespace sysd
