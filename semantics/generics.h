#pragma once

#include <optional>
#include <span>
#include <vector>

#include "semantics/definition.h"

namespace sysd {

/// The dimension that the arguments give to each variable of a generic function, where they give one.
[[nodiscard]] std::vector<std::optional<Dimension>> infer_dimensions(const Instance& general,
                                                                     std::span<const std::optional<Node>> arguments);

}  // namespace sysd
