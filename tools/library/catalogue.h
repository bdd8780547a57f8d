#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tools/driver/results.h"

namespace sysd {

struct CatalogueEntry {
  /// A block size worth having, and what it gives to a long pass with the device's own buffers.
  struct Block {
    double size = 0;
    std::optional<double> per_track;
    double utilisation = 0;
    std::optional<double> per_volume;  ///< in bytes
    double rate = 0;
  };

  std::string name;
  std::string module;
  std::string kind;
  std::string doc;
  std::string source;
  std::vector<std::string> unverified;
  std::vector<std::pair<std::string, Shown>> figures;
  std::vector<Block> blocks;
};

/// Each of its quantities that is neither zero nor unlimited.
[[nodiscard]] std::vector<std::pair<std::string, Shown>> device_figures(Machine& machine, const Entity& device);

/// Every device of the library. Only the one named `detailed` has its figures and blocks.
[[nodiscard]] std::vector<CatalogueEntry> catalogue(const std::string& detailed);

}  // namespace sysd
