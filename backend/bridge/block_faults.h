#pragma once

#include "backend/bridge/model.h"

namespace sysd {

/// Throws a Failure that says why, unless one of the file's devices takes one of its block sizes.
void require_legal_block(const Program& program, const Entity& entity, const runtime::File& file,
                         const runtime::System& system);

}  // namespace sysd
