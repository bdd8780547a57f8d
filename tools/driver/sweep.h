#pragma once

#include "backend/bridge/session.h"
#include "tools/driver/results.h"

namespace sysd {

/// Solves the design once for each point. A point that fails is a row that says why.
[[nodiscard]] SweepResult run_sweep(const Sweep& sweep, Session& session, const Sources& sources);

}  // namespace sysd
