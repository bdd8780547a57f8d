#pragma once

#include "runtime/optimise/table.h"

/// Leaves out whatever is no better than something else in any respect.
namespace sysd::runtime {

void drop_dominated_candidates(const Role& role, FileTable& file);
void drop_dominated_modes(const FileTable& file, std::vector<Mode>& modes);

}  // namespace sysd::runtime
