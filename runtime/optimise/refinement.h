#pragma once

#include <memory>

#include "runtime/optimise/search.h"

namespace sysd::runtime {

/// The best design for a goal, and the table that its assignment refers to.
struct Attempt {
  Outcome outcome;
  std::shared_ptr<const Table> table;
};

[[nodiscard]] bool has_ranges(const Cells& cells);

/// Minimises over cells of which some are ranges. Their best cases give a bound and rule ranges out, their first
/// candidates give designs, and the ranges that are left are split, until there are none.
[[nodiscard]] Attempt refine(const Plan& plan, const Goal& goal, Cells cells, Attempt known, Budget& budget,
                             const Options& options);

}  // namespace sysd::runtime
