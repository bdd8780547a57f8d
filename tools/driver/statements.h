#pragma once

#include "tools/driver/sweep.h"

namespace sysd {

/// Runs a formula of a solved design. Throws a Failure.
[[nodiscard]] Shown evaluate(Session& session, FunctionId formula);

/// A false assertion is reported, and any other error is thrown as a Failure.
[[nodiscard]] StatementResult perform(const Statement& statement, Session& session, const Sources& sources,
                                      Diagnostics& diagnostics, const SweepProgress& on_sweep);

[[nodiscard]] std::string_view name_of(runtime::Status status);

}  // namespace sysd
