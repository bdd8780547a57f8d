#pragma once

#include <array>

#include "runtime/optimise/relaxation.h"

namespace sysd::runtime {

/// Branch and bound, depth first, with parts that fall apart searched each on its own.
class Brancher {
 public:
  /// A design must beat the best so far by `margin` to be worth finding.
  Brancher(Relaxation& relaxation, Depth depth, double margin)
      : relaxation_(&relaxation), depth_(depth), margin_(margin) {}

  /// The best design under `cutoff` that it finds before the budget is spent.
  [[nodiscard]] std::optional<Found> search(Region region, double cutoff) {
    return search(std::move(region), cutoff, margin_, 0);
  }
  /// Whether every search so far ran to its end.
  [[nodiscard]] bool is_complete() const { return is_complete_; }

 private:
  /// The values of a file or a use, in two halves, the likelier first.
  struct Branching {
    bool is_file = true;
    Index subject = 0;  ///< a domain or a factor
    Index place = 0;
    std::array<Range, 2> halves;
  };

  std::optional<Found> search(Region region, double cutoff, double margin, int level);
  std::optional<Found> search_parts(const Region& region, double cutoff, double margin, int level);
  std::optional<Branching> choose(Region& region);
  std::optional<Branching> choose_watched(Region& region);
  [[nodiscard]] std::optional<Branching> choose_disputed(const Region& region) const;
  [[nodiscard]] std::optional<Branching> choose_use(const Region& region, bool is_last_resort) const;

  Relaxation* relaxation_;
  Depth depth_;
  double margin_;
  bool is_complete_ = true;
};

}  // namespace sysd::runtime
