#pragma once

#include <optional>

#include "semantics/node.h"

/// The little arithmetic that checking needs: the values of units, and exponents.
namespace sysd {

/// `number` times a unit, rounded as if the product had been written out: 1.1 kB is 1100 B, and 20 ms is 0.02 s.
[[nodiscard]] double in_base_units(double number, double unit);

/// The simple ratio that `exponent` is, if any.
[[nodiscard]] std::optional<Dimension::Power> as_ratio(double exponent);

/// Throws a Failure unless the formula of a unit is a quantity, and above zero if its value is known.
void require_usable_unit(const Node& formula, std::optional<double> value);

}  // namespace sysd
