#pragma once

#include "runtime/model/geometry.h"

/// What each step of a keyed use takes.
namespace sysd::runtime {

/// A rewrite directly follows a read of the same place. Each includes any check, but no seek.
struct TransferPrices {
  double block_read = 0;
  double block_write = 0;
  double block_rewrite = 0;
  double track_read = 0;
  double track_write = 0;
  double track_rewrite = 0;
  double index_read = 0;
  double index_write = 0;
};

[[nodiscard]] TransferPrices transfer_prices(const File& file, const Device& device, const Geometry& geometry,
                                             double block, bool verify);

/// Mean seeks, which are all zero unless the device has an arm.
class SeekPrices {
 public:
  /// `away` is the share of the operations that end in the overflow area.
  SeekPrices(const Device& device, const Geometry& geometry, bool is_shared, double away);

  /// To a random cylinder of the data, from wherever the last operation ended.
  [[nodiscard]] double home() const { return home_; }
  /// From the data to the overflow area, back again, and within it.
  [[nodiscard]] double out() const { return out_; }
  [[nodiscard]] double back() const { return back_; }
  [[nodiscard]] double within() const { return within_; }
  /// All the seeks of one pass that stops at so many areas, and there at so many blocks or tracks in all.
  [[nodiscard]] double sweep(double areas, double stops) const;

 private:
  const Device* device_;
  const Geometry* geometry_;
  bool is_shared_;
  double home_ = 0;
  double out_ = 0;
  double back_ = 0;
  double within_ = 0;
};

}  // namespace sysd::runtime
