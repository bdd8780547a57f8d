#pragma once

#include <string>

namespace sysd::runtime {

/// Which program last changed something, and on what day.
struct Signature {
  std::string date;
  std::string program;

  friend bool operator==(const Signature&, const Signature&) = default;
};

}  // namespace sysd::runtime
