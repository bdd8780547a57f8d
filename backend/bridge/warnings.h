#pragma once

#include "backend/bridge/model.h"
#include "frontend/diagnostic.h"

namespace sysd {

/// Reports what is legal in a problem but is probably not meant.
void warn_about(const Program& program, const Model& model, Diagnostics& diagnostics);

}  // namespace sysd
