#pragma once

#include <chrono>
#include <ostream>

namespace sysd {

class Interrupts;

/// The world outside a command.
struct Console {
  std::ostream* out;
  std::ostream* err;
  bool out_is_terminal = false;
  bool err_is_terminal = false;
  bool allows_colour = true;  ///< unless --color overrides it
  Interrupts* interrupts = nullptr;
  std::chrono::milliseconds progress_delay{400};
};

}  // namespace sysd
