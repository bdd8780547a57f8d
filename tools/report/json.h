#pragma once

#include <string>

#include "tools/report/report.h"

namespace sysd {

/// One object, with a line end after it. Keys may be added, and never changed.
[[nodiscard]] std::string json_of(const Report& report);

}  // namespace sysd
