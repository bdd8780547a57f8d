#pragma once

#include <vector>

#include "runtime/measure/scratch_file.h"
#include "runtime/model/evaluation.h"

namespace sysd::runtime {

/// The requests of one use, or of a sort's work files in one direction.
struct ReplayStream {
  std::size_t run = 0;
  double block = 0;   ///< as designed
  double blocks = 0;  ///< in full
  double predicted = 0;
  Transfer sample;  ///< the part that is performed, with the block rounded up for direct I/O

  [[nodiscard]] double sample_bytes() const {
    return static_cast<double>(sample.block) * static_cast<double>(sample.requests);
  }
};

/// A design's sequential I/O, without its processing and mounts. Uses of keyed files are left out.
class Replay {
 public:
  struct Times {
    double measured = 0;  ///< scaled up from the samples
    double predicted = 0;
  };

  /// On a device that `has_queue`, each buffer has a request under way.
  /// Samples are cut to fit `cap` bytes in all, but each still fills its queue once.
  Replay(const Evaluation& design, const std::vector<bool>& has_queue, double cap);

  [[nodiscard]] const std::vector<ReplayStream>& streams() const { return streams_; }
  /// More than the cap, if that is too small.
  [[nodiscard]] double sample_bytes() const;
  [[nodiscard]] double full_bytes() const;
  /// The size of a scratch file that no sample goes round twice.
  [[nodiscard]] double largest_sample() const;
  /// By run. The streams go one after another. Throws CannotMeasure.
  [[nodiscard]] std::vector<Times> perform(ScratchFile& file, const Watcher& watcher) const;

 private:
  void add(std::size_t run, bool writing, const Layout& layout, double depth, double predicted);

  std::size_t runs_;
  std::vector<ReplayStream> streams_;
};

}  // namespace sysd::runtime
