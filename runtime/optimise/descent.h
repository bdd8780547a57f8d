#pragma once

#include "runtime/optimise/relaxation.h"

namespace sysd::runtime {

/// Changes one or two choices of `current` at a time while that improves it. This needs no bound, so it serves an
/// objective that can only be evaluated. Gives the objective of the result.
double descend(Relaxation& relaxation);

/// Changes one choice of `current` at a time while that keeps the objective, and lowers the system's time, or else its
/// handling time, or else its memory, or else the space and then the blocks of a file that no run uses.
void shed_waste(Relaxation& relaxation);

}  // namespace sysd::runtime
