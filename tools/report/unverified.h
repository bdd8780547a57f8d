#pragma once

#include <string>

#include "backend/bridge/session.h"

namespace sysd {

/// One sentence that names the catalogue's unconfirmed figures behind a solved design. Empty if there are none.
[[nodiscard]] std::string unverified_note(Session& session);

}  // namespace sysd
