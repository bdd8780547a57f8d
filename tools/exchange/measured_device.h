#pragma once

#include <span>
#include <string>
#include <vector>

#include "runtime/measure/fit.h"

namespace sysd {

/// Those that the timings allow, reads first.
[[nodiscard]] std::vector<runtime::Fit> fits_of(std::span<const runtime::Timing> timings);

/// A `solid` device, under comments that hold the notes and each fit's residuals. There must be a fit.
[[nodiscard]] std::string measured_device(const std::string& name, const std::string& source,
                                          std::span<const runtime::Fit> fits, std::vector<std::string> notes);

}  // namespace sysd
