#pragma once

#include <vector>

#include "backend/bridge/session.h"
#include "runtime/simulate/mechanism.h"

namespace sysd {

/// The physical figures of each device of a solved design, for the simulation.
[[nodiscard]] std::vector<runtime::Mechanism> mechanisms_of(Session& session);

/// The library's `simulate`. Its arguments are a run, its predicted time, a distribution's name, a seed and the
/// repeats.
Word simulate_run(Machine& machine, const Node& node, std::span<const Word> arguments);

}  // namespace sysd
