#pragma once

#include <memory>
#include <vector>

#include "runtime/model/geometry.h"
#include "runtime/organise/hashed_file.h"
#include "runtime/simulate/keys.h"

namespace sysd::runtime {

/// The working model of a design's keyed file, with made-up records.
class WorkingFile {
 public:
  /// It is loaded, and then grows as `growth` says. Throws FileFull.
  WorkingFile(const File& file, const Geometry& geometry, const Growth& growth, const KeyPattern& pattern,
              Chance& chance);

  /// A key for this verb: a new one to insert, or else one that the file should have.
  Key draw(Verb verb);
  /// The keys of a batch, in the order in which they lie on the device. Uniform keys are all different, as far as the
  /// file has enough.
  std::vector<Key> draw_sorted(Verb verb, std::size_t count);
  /// Throws FileFull.
  void perform(Verb verb, Key key, Medium& medium);

  [[nodiscard]] const KeyedFile& structure() const { return *structure_; }
  [[nodiscard]] const Geometry& geometry() const { return geometry_; }

 private:
  [[nodiscard]] std::size_t any_below(std::size_t count);

  Geometry geometry_;
  Chance* chance_;
  KeyDrawer drawer_;
  std::unique_ptr<KeyedFile> structure_;
  const HashedFile* hashed_ = nullptr;
  std::vector<Key> present_;  ///< in no order; kept up only for uniform keys
};

}  // namespace sysd::runtime
