#pragma once

#include "runtime/model/geometry.h"

namespace sysd::runtime {

/// The expected time that one use of a keyed file keeps its device busy, by what it is spent on.
struct KeyedCost {
  double seeks = 0;  ///< to the data
  double index = 0;
  double data = 0;
  double overflow = 0;  ///< seeks to it and splits included
  double requests = 0;
  bool whole_tracks = false;      ///< the faster mode, for a sorted use
  bool holds_processing = false;  ///< the disk turns on meanwhile, so the times include it

  [[nodiscard]] double time() const { return seeks + index + data + overflow; }
};

/// For any verb. Mounts are left out.
[[nodiscard]] KeyedCost keyed_cost(const Use& use, const File& file, const Device& device, double block,
                                   double buffers);

/// The blocks that a `read` or a `write` passes in order, which is all but an indexed file's overflow.
[[nodiscard]] Layout sequential_part(const Use& use, const File& file, const Geometry& geometry, double block);

}  // namespace sysd::runtime
