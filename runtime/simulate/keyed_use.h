#pragma once

#include "runtime/organise/buffers.h"
#include "runtime/simulate/access_timer.h"
#include "runtime/simulate/working_file.h"

namespace sysd::runtime {

/// Plays a keyed use on its working file, one operation at a time. It has the file's arms to itself.
/// For a `read`, the one operation is the fetching of the overflow records.
class KeyedUse {
 public:
  KeyedUse(const Stream& stream, WorkingFile& file, Chance& chance);
  KeyedUse(const KeyedUse&) = delete;
  KeyedUse& operator=(const KeyedUse&) = delete;
  ~KeyedUse() = default;

  /// Whether the disk turns on during processing, which `play_next` then includes.
  [[nodiscard]] bool holds_processing() const;
  /// How long the next operation takes. Throws FileFull.
  double play_next(double processing);

 private:
  void note(const Disk::Transfer& transfer);

  const Stream* stream_;
  WorkingFile* file_;
  Chance* chance_;
  AccessTimer timer_;
  Disk disk_;
  Pool pool_;
  Sweep sweep_;
  std::vector<Key> batch_;  ///< of a sorted use
  std::size_t played_ = 0;
  double elapsed_ = 0;
  bool is_in_overflow_ = false;
  bool arm_is_taken_ = false;
};

}  // namespace sysd::runtime
