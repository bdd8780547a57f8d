#pragma once

#include "tools/exchange/jcl/allocation.h"
#include "tools/exchange/jcl/units.h"

namespace sysd::jcl {

constexpr double kBlockLimit = 32'760;
constexpr double kDescriptor = 4;

/// The arithmetic of one data set's blocks on its device. Its attributes have a RECFM and an LRECL.
class Blocks {
 public:
  Blocks(Units& units, std::string device, Attributes attributes, double mean_record)
      : units_(&units), device_(std::move(device)), attributes_(std::move(attributes)), mean_record_(mean_record) {}

  /// The smallest that is legal, and the one for a single record.
  [[nodiscard]] double least() const;
  [[nodiscard]] double unblocked() const;
  /// What the system determines for blocked records.
  [[nodiscard]] double usual() const;
  [[nodiscard]] double limit() const;
  /// The largest legal block up to this size.
  [[nodiscard]] double legal(double size) const;

  [[nodiscard]] double records_in(double block) const;
  [[nodiscard]] double count(double records, double block) const;
  /// These are for a disk.
  [[nodiscard]] double tracks(double records, double block) const;
  [[nodiscard]] double records_on(double tracks, double block) const;
  /// Of so many of a SPACE's units.
  [[nodiscard]] double tracks_of(const Space& space, double amount, double block) const;

 private:
  [[nodiscard]] double per_track(double block) const;

  Units* units_;
  std::string device_;
  Attributes attributes_;
  double mean_record_;
};

}  // namespace sysd::jcl
