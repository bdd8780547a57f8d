#pragma once

#include <string>

#include "tools/driver/results.h"

namespace sysd {

/// A few lines of block characters for each of a sweep's first columns that is a quantity and varies. Empty if none is.
[[nodiscard]] std::string text_chart(const SweepResult& sweep);

}  // namespace sysd
