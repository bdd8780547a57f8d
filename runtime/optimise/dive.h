#pragma once

#include "runtime/optimise/relaxation.h"

namespace sysd::runtime {

/// Fixes one file after another at the candidate that its runs, solved again, like best. It never goes back, so the
/// result may break a limit; it is then still left in `current`. Sums and maxima are held under `target`.
[[nodiscard]] std::optional<Found> dive(Relaxation& relaxation, Region region, Depth depth, double target = kUnlimited);

}  // namespace sysd::runtime
