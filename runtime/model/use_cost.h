#pragma once

#include "runtime/model/blocking.h"

/// What one use takes from its run.
namespace sysd::runtime {

/// The time that the use keeps its device and channel busy, mounts included.
[[nodiscard]] double handling_time(const Use& use, const Device& device, const Layout& layout, const UseChoice& choice);
[[nodiscard]] double mount_time(const Device& device, const Layout& layout, const UseChoice& choice);
/// The time that the use states for its processing.
[[nodiscard]] double processing_time(const Use& use, const File& file, const Layout& layout);
/// With one buffer, the processor waits for every transfer.
[[nodiscard]] inline bool holds_processor(const UseChoice& choice) {
  return choice.buffers == 1;
}

}  // namespace sysd::runtime
