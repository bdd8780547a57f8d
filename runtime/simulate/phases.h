#pragma once

#include <span>
#include <vector>

#include "runtime/model/evaluation.h"
#include "runtime/simulate/drive.h"

namespace sysd::runtime {

/// The streams that go on side by side: all of a run's, or those of one pass of a sort.
using Phase = std::vector<Stream>;

[[nodiscard]] std::vector<Phase> phases_of(const Evaluation& design, std::span<const Mechanism> mechanisms,
                                           const Run& run);

/// Whether some of it is played on the working model of a keyed file.
[[nodiscard]] bool needs_model(const System& system, const Use& use);

}  // namespace sysd::runtime
