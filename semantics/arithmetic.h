#pragma once

#include "semantics/node.h"

namespace sysd {

/// `left op right`, under a kFinite. Overflow passes up through sums and products, so only the top is checked.
[[nodiscard]] Node arithmetic(Op op, Span span, Type type, Node left, Node right);

/// Throws a Failure for a dimension whose powers have run wild.
[[nodiscard]] Type tame_quantity(const std::optional<Dimension>& dimension, Span span);

}  // namespace sysd
