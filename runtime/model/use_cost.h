#pragma once

#include "runtime/model/blocking.h"
#include "runtime/model/reader.h"

/// What one use takes from its run.
namespace sysd::runtime {

/// The time that the use keeps its device and channel busy, mounts included.
[[nodiscard]] double handling_time(const Use& use, const Device& device, const Layout& layout, const UseChoice& choice);
[[nodiscard]] double mount_time(const Device& device, const Layout& layout, const UseChoice& choice);
/// The time that the use states for its processing.
[[nodiscard]] double processing_time(const Use& use, const File& file, const Layout& layout);
/// Whether a use on this device is paced by the disk's turning as well as by its own processing.
[[nodiscard]] bool has_reader(const System& system, const Use& use, const Device& device);
[[nodiscard]] bool may_have_reader(const System& system, const Use& use);
/// These two are for a use that has a reader.
[[nodiscard]] Reading reading_of(const Use& use, const File& file, const Device& device, const Layout& layout);
[[nodiscard]] double reader_time(const Reading& reading, double buffers);
[[nodiscard]] inline double buffer_memory(const Run& run, const Layout& layout, const UseChoice& choice) {
  return run.sort ? 0 : choice.buffers * layout.block;
}
/// With one buffer, the processor waits for every transfer.
[[nodiscard]] inline bool holds_processor(const UseChoice& choice) {
  return choice.buffers == 1;
}

}  // namespace sysd::runtime
